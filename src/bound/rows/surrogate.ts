import type { Knapsack } from "../../knapsack/knapsack.js";
import { SAFETY, usablePrice } from "../../lp/dual-bound.js";
import type { RowStructure } from "../../model/formulation/formulation.js";
import { addRow, type Program } from "../../model/formulation/program.js";
import type { Vector } from "../../model/vectors.js";

/** The row groups that make knapsacks. With no rows at all there is one, which constrains nothing. */
export function knapsackGroups({ knapsacks }: RowStructure): readonly Vector[] {
  const groups = knapsacks.filter((rows) => rows.length > 0);
  return groups.length > 0 ? groups : [[]];
}

/** Gives the knapsack the row Σ λ_i·a_i·x ≤ Σ λ_i·b_i. A lone row needs no price. The capacity covers rounding. */
export function setSurrogate(
  knapsack: Knapsack,
  program: Program,
  magnitudes: Float64Array,
  rows: Vector,
  prices: Float64Array,
) {
  knapsack.weight.fill(0);
  knapsack.capacity = 0;
  for (const i of rows) {
    const lone = rows.length === 1 ? usablePrice(program, i, 1) || -1 : 0;
    const price = usablePrice(program, i, prices[i]) || lone;
    if (price === 0) continue;
    addRow(program, i, price, knapsack.weight);
    knapsack.capacity += price * (price > 0 ? program.rowUpper[i] : program.rowLower[i]);
    knapsack.capacity += SAFETY * Math.abs(price) * magnitudes[i];
  }
}
