import { AGREEMENT } from "../formulation/rounding.js";
import type { NamedRow } from "../kinds/linear-view.js";
import type { Vector } from "../vectors.js";

/** lower ≤ Σ weight·flow ≤ upper, with a first weight above 0. With a gate x, both sides are multiples of it. */
export interface FlowLimit {
  readonly name: string;
  /** As it was stated, and its place among the model's rows. */
  readonly row: NamedRow;
  readonly place: number;
  readonly flows: Vector;
  readonly weights: Vector;
  readonly lower: number;
  readonly upper: number;
  readonly x: number | undefined;
  /** It holds gates in some other way, which only `row` tells. */
  readonly isMixed: boolean;
}

export const isSum = ({ weights }: FlowLimit) => weights.every((weight) => weight > 0);

export const agree = (left: number, right: number) => Math.abs(left - right) <= AGREEMENT * Math.abs(right);
