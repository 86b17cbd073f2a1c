import { isLogicRow } from "../../lp/tableau.js";
import { type Box, clamp, copyBox } from "../../model/formulation/box.js";
import type { Program } from "../../model/formulation/program.js";

/** The first core has this many variables, and each further one this many times as many. */
const FIRST_CORE = 16;
const GROWTH = 1.4;

export interface RootLp {
  readonly point: Float64Array;
  readonly multipliers: Float64Array;
  readonly reducedProfit: Float64Array;
}

/** The variables of the logic rows that bind. One without a reduced profit merely follows the others of its row. */
function boundByLogic(program: Program, multipliers: Float64Array): Set<number> {
  const { rowStart, column } = program;
  const rows = [...multipliers.keys()].filter((i) => multipliers[i] !== 0 && isLogicRow(program, i));
  return new Set(rows.flatMap((i) => [...column.subarray(rowStart[i], rowStart[i + 1])]));
}

/**
 * The integer variables by how little it loses to move them from the LP's point. Good solutions differ from it in
 * the first few. Among equals, those at their two ends take turns, so that a core can exchange some for others.
 */
function byLoss(program: Program, root: Box, { point, multipliers, reducedProfit }: RootLp): number[] {
  const followers = boundByLogic(program, multipliers);
  const turns = [0, 0];
  const keys = [];
  for (let j = 0; j < root.lower.length; j++) {
    if (!program.integer[j] || root.lower[j] === root.upper[j]) continue;
    const isFractional = Math.abs(point[j] - Math.round(point[j])) > 1e-6;
    const loss = Math.abs(reducedProfit[j]) > 1e-9 * Math.abs(program.profit[j]) ? Math.abs(reducedProfit[j]) : 0;
    if (loss === 0 && followers.has(j)) continue;
    keys.push({ j, loss: isFractional ? -1 : loss, turn: loss === 0 ? turns[Number(point[j] > root.lower[j])]++ : 0 });
  }
  return keys.sort((left, right) => left.loss - right.loss || left.turn - right.turn).map(({ j }) => j);
}

/** Ever larger boxes in which the variables that the LP is surest of are fixed at its point. The last frees about half. */
export function* coresOf(program: Program, root: Box, lp: RootLp, skipped = 0): Generator<Box, undefined> {
  const order = byLoss(program, root, lp);
  const largest = Math.max(order.length / 2, Math.min(44, order.length - 12));
  for (let size = FIRST_CORE, k = 0; size <= largest; size = Math.round(GROWTH * size)) {
    if (k++ < skipped) continue;
    const core = copyBox(root);
    for (const j of order.slice(size))
      core.lower[j] = core.upper[j] = clamp(Math.round(lp.point[j]), root.lower[j], root.upper[j]) + 0;
    yield core;
  }
}
