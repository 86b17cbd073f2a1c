import { DenseLp } from "../../lp/dense-lp.js";
import { dualBound } from "../../lp/dual-bound.js";
import { type Box, clamp, copyBox } from "../../model/box.js";
import type { Program } from "../../model/program.js";

/** A core is a third of the integer variables, within these sizes. */
const SMALLEST = 10;
const LARGEST = 24;

/** The variables that the LP is least sure about, with the others fixed at its optimum. Good solutions lie there. */
export function coreOf(program: Program, root: Box): Box | undefined {
  const variables = [...root.lower.keys()].filter((j) => program.integer[j]);
  const size = Math.min(Math.floor(variables.length / 3), LARGEST);
  if (size < SMALLEST) return undefined;
  const { status, prices, point } = new DenseLp(program).solve(program);
  if (status !== "optimal") return undefined;
  const { reducedProfit } = dualBound(program, program, prices);
  variables.sort((left, right) => Math.abs(reducedProfit[left]) - Math.abs(reducedProfit[right]));
  const core = copyBox(root);
  for (const j of variables.slice(size))
    core.lower[j] = core.upper[j] = clamp(Math.round(point[j]), root.lower[j], root.upper[j]);
  return core;
}
