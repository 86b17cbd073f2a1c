// A caller speaks of the model's own variables. Where a linear model was recognised, the formulation's x are only some of them, in
// another order, and a few may be 1 less their variable.

import type { Report } from "../bound/bounder.js";
import { InputError } from "../model/errors.js";
import { type Box, clamp, copyBox } from "../model/formulation/box.js";
import { type FormulatedModel, turn } from "../model/formulation/formulated-model.js";
import { columnsOf } from "../model/kinds/linear-view.js";
import { indices, type Vector } from "../model/vectors.js";
import type { Ranges } from "./bounder.js";
import { readNumbers } from "./request.js";

export class CallersVariables {
  readonly box: Box;
  readonly integer: readonly boolean[];
  /** By x: its variable, or −1. And by variable: its x, or −1. */
  private readonly variableOf: Vector;
  readonly xOf: Int32Array;
  /** The model's own bounds, for the variables that are no x. */
  private readonly stated: Box;

  constructor(private readonly formulated: FormulatedModel) {
    const { model, box, integer } = formulated;
    const columns = model.kind === "linear" ? columnsOf(model) : undefined;
    const { lower, upper } = columns ?? box;
    this.variableOf = columns ? formulated.columns : indices(integer.length);
    this.integer = columns?.integer ?? Array.from(integer, Boolean);
    this.stated = { lower: Float64Array.from(lower), upper: Float64Array.from(upper) };
    this.xOf = new Int32Array(lower.length).fill(-1);
    for (const [j, variable] of this.variableOf.entries()) if (variable >= 0) this.xOf[variable] = j;
    this.box = this.outward(box);
  }

  /** Each integer variable that can vary is an x, so that a box can say all there is to say. */
  get isComplete(): boolean {
    const { lower, upper } = this.stated;
    return this.integer.every(
      (isInteger, variable) => !isInteger || this.xOf[variable] >= 0 || lower[variable] === upper[variable],
    );
  }

  outward({ lower, upper, lanes }: Box): Box {
    const box = copyBox(this.stated);
    for (const [j, variable] of this.variableOf.entries())
      if (variable >= 0) [box.lower[variable], box.upper[variable]] = this.turned(j, lower[j], upper[j]);
    return lanes ? { ...box, lanes: { ...lanes, bits: lanes.bits.slice() } } : box;
  }

  /** The caller's box on x, within `root` and rounded inwards where x is integer. It may be empty. */
  inward(given: Ranges = this.box, root = this.formulated.box): Box {
    const { stated, integer, xOf } = this;
    const [least, most] = (["lower", "upper"] as const).map((end) =>
      readNumbers(`box.${end}`, given?.[end], xOf.length, false),
    );
    const { lower, upper } = copyBox(root);
    for (let variable = 0; variable < xOf.length; variable++) {
      const [from, to] = integer[variable]
        ? [Math.ceil(least[variable]), Math.floor(most[variable])]
        : [least[variable], most[variable]];
      const j = xOf[variable];
      if (j >= 0) {
        const [ownFrom, ownTo] = this.turned(j, from, to);
        [lower[j], upper[j]] = [Math.max(lower[j], ownFrom), Math.min(upper[j], ownTo)];
      } else if (from > stated.upper[variable] || to < stated.lower[variable]) lower.fill(Number.MAX_VALUE);
      else if (from > stated.lower[variable] || to < stated.upper[variable])
        throw new InputError(
          `box: variable ${variable} is continuous, and in the general form only the ranges of the integer ones can be narrowed`,
        );
    }
    if (!root.lanes) return { lower, upper };
    const { bits } = given.lanes ?? root.lanes;
    if (bits?.length !== root.lanes.bits.length) throw new InputError("box.lanes: they are not this model's");
    return { lower, upper, lanes: { ...root.lanes, bits: root.lanes.bits.map((word, at) => word & bits[at]) } };
  }

  /** Values of x as those of the variables. Any other variable is as near to 0 as it may be. */
  pointOutward(x: Float64Array): Float64Array {
    const { lower, upper } = this.stated;
    return Float64Array.from(this.xOf, (j, variable) =>
      j < 0 ? clamp(0, lower[variable], upper[variable]) : turn(this.formulated, j, x[j]),
    );
  }

  /** The same for slopes and multipliers, and the way back. */
  slopesOutward(slopes: Float64Array): Float64Array {
    return Float64Array.from(this.xOf, (j) => (j < 0 ? 0 : this.signOf(j) * slopes[j] + 0));
  }

  slopesInward(slopes: Float64Array): Float64Array {
    return Float64Array.from(this.variableOf, (variable, j) => this.signOf(j) * (slopes[variable] ?? 0));
  }

  reportOutward({ outcome, bound, iterations, w, fixings, point, candidate, lanes, work }: Report): Report {
    return {
      outcome,
      bound: this.formulated.objective.fromScore(bound),
      iterations,
      w: this.slopesOutward(w),
      fixings: fixings.flatMap(({ variable: j, ...range }) => {
        const [lower, upper] = this.turned(j, range.lower, range.upper);
        return this.variableOf[j] < 0 ? [] : { variable: this.variableOf[j], lower, upper };
      }),
      point: this.pointOutward(point),
      candidate: this.pointOutward(candidate),
      work,
      ...(lanes && { lanes: structuredClone(lanes) }),
    };
  }

  signOf(j: number): number {
    return this.formulated.turned?.has(j) ? -1 : 1;
  }

  private turned(j: number, lower: number, upper: number): [number, number] {
    return this.signOf(j) > 0 ? [lower, upper] : [1 - upper, 1 - lower];
  }
}
