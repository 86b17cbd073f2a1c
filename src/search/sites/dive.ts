import type { Decomposition } from "../../bound/decomposition.js";
import type { Box } from "../../model/formulation/box.js";
import { assignLane, copyLanes, laneCountOf } from "../../model/formulation/lanes.js";
import type { Steps } from "../../model/steps.js";
import { GOLDEN, indices } from "../../model/vectors.js";

/** Each step settles this share of the undecided customers, until so few are left. */
const SETTLED_SHARE = 0.07;
const FEWEST_UNDECIDED = 36;
const ITERATIONS = 60;
/** The level method needs a target near the bound: this share of it below, unless the cutoff is nearer. */
const TARGET_SHARE = 0.002;
const NOISE = 0.1;

export interface DiveStart {
  readonly box: Box;
  readonly warmStart?: Float64Array;
  readonly bound: number;
  readonly cutoff: number;
  /** Each gives another dive. */
  readonly turn: number;
}

/** Sends the customers that the bound is surest of to their favourite sites, and bounds again. Ends in a small box, or in none. */
export function* dive(
  bounder: Decomposition,
  start: DiveStart,
): Steps<{ box?: Box; warmStart?: Float64Array; work: number }> {
  const { cutoff, turn } = start;
  let { box, warmStart, bound } = start;
  for (let [work, distance] = [0, TARGET_SHARE * Math.abs(bound) || Infinity]; ; ) {
    const target = Math.max(cutoff, bound - distance || -Infinity);
    const report = yield* bounder.steps({ box, warmStart, cutoff: target, iterations: ITERATIONS });
    work += report.work;
    if (report.bound <= cutoff || !report.lanes || (yield)) return { work };
    warmStart = report.warmStart;
    if (report.bound <= target) {
      distance *= 4;
      continue;
    }
    const { allowed, favourite, share } = report.lanes;
    const lanes = copyLanes(target === cutoff || !box.lanes ? allowed : box.lanes);
    const undecided = indices(share.length).filter((j) => laneCountOf(lanes, j) > 1);
    [box, bound] = [{ ...box, lanes }, report.bound];
    if (undecided.length <= FEWEST_UNDECIDED) return { box, warmStart, work };
    if (undecided.some((j) => favourite[j] < 0)) return { work };
    const sureness = share.map((own, j) => own + NOISE * ((turn * (j + 1) * GOLDEN) % 1));
    undecided.sort((left, right) => sureness[right] - sureness[left]);
    for (const j of undecided.slice(0, Math.ceil(SETTLED_SHARE * undecided.length))) assignLane(lanes, j, favourite[j]);
  }
}
