import type { Box } from "../model/formulation/box.js";
import { type Count, countVariants } from "./count.js";

/** The split that made a subgraph, kept until its effect on the bound is known. */
export interface Origin {
  readonly variable: number;
  /** How far the split moved the variable from the parent's fractional point: negative is down. */
  readonly shift: number;
}

/** The paths of the variant graph within a box. Plain data, and never changed once made. */
export interface Subgraph {
  readonly box: Box;
  readonly count: Count;
  /** No variant in it scores more. */
  readonly bound: number;
  /** The multipliers of the nearest ancestor that was bounded. */
  readonly warmStart?: Float64Array;
  readonly origin?: Origin;
  /** For the root, while it is bounded again in place of being split: how often it has been. */
  readonly rounds?: number;
  /** And what its level method has left. */
  readonly memory?: Float64Array;
}

export function subgraphOf(
  box: Box,
  integer: Uint8Array,
  bound: number,
  warmStart?: Float64Array,
  origin?: Origin,
): Subgraph {
  return { box, count: countVariants(box, integer), bound, warmStart, origin };
}

export function bestBound(subgraphs: Iterable<Subgraph>): number {
  let best = -Infinity;
  for (const { bound } of subgraphs) best = Math.max(best, bound);
  return best;
}
