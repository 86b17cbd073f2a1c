import { SAFETY, usableMultiplier } from "../../lp/dual-bound.js";
import type { RowStructure } from "../../model/formulation/formulation.js";
import { addRow, type Program } from "../../model/formulation/program.js";
import type { Vector } from "../../model/vectors.js";

/** The row groups that make knapsacks. With no rows at all there is one, which constrains nothing. */
export function knapsackGroups({ knapsacks }: RowStructure): readonly Vector[] {
  const groups = knapsacks.filter((rows) => rows.length > 0);
  return groups.length > 0 ? groups : [[]];
}

/** Adds Σ λ_i·a_i to `weight`, and returns the capacity Σ λ_i·b_i, which covers rounding. A lone row needs no multiplier. */
export function addSurrogate(
  weight: Float64Array,
  program: Program,
  magnitudes: Float64Array,
  rows: Vector,
  multipliers: Float64Array,
): number {
  let capacity = 0;
  for (const i of rows) {
    const lone = rows.length === 1 ? usableMultiplier(program, i, 1) || -1 : 0;
    const multiplier = usableMultiplier(program, i, multipliers[i]) || lone;
    if (multiplier === 0) continue;
    addRow(program, i, multiplier, weight);
    capacity += multiplier * (multiplier > 0 ? program.rowUpper[i] : program.rowLower[i]);
    capacity += SAFETY * Math.abs(multiplier) * magnitudes[i];
  }
  return capacity;
}
