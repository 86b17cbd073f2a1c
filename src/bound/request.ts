import { InputError } from "../model/errors.js";
import type { Box } from "../model/formulation/box.js";
import type { Formulation } from "../model/formulation/formulation.js";
import type { BoundRequest, Ranges } from "./bounder.js";

export function readNumbers(name: string, given: ArrayLike<number>, length: number, finite = true): Float64Array {
  if (given?.length !== length)
    throw new InputError(`${name}: expected ${length} numbers, found ${given?.length ?? "none"}`);
  const numbers = new Float64Array(length);
  for (let k = 0; k < length; k++) {
    const value = given[k];
    if (typeof value !== "number" || (finite ? !Number.isFinite(value) : Number.isNaN(value))) {
      throw new InputError(`${name}[${k}]: expected a number, found ${value}`);
    }
    numbers[k] = value;
  }
  return numbers;
}

/** A copy of the caller's box, within the model's and rounded inwards where x is integer. It may be empty. */
export function readBox({ box: root, integer }: Formulation, given: Ranges = root): Box {
  const lower = readNumbers("box.lower", given.lower, integer.length, false);
  const upper = readNumbers("box.upper", given.upper, integer.length, false);
  for (let j = 0; j < integer.length; j++) {
    lower[j] = Math.max(root.lower[j], integer[j] ? Math.ceil(lower[j]) : lower[j]);
    upper[j] = Math.min(root.upper[j], integer[j] ? Math.floor(upper[j]) : upper[j]);
  }
  if (!root.lanes) return { lower, upper };
  const { bits } = given.lanes ?? root.lanes;
  if (bits?.length !== root.lanes.bits.length) throw new InputError("box.lanes: they are not this model's");
  const allowed = root.lanes.bits.slice();
  for (let at = 0; at < allowed.length; at++) allowed[at] &= bits[at];
  return { lower, upper, lanes: { ...root.lanes, bits: allowed } };
}

export function checkRequest({ cutoff, iterations }: BoundRequest): void {
  if (cutoff !== undefined && (typeof cutoff !== "number" || Number.isNaN(cutoff))) {
    throw new InputError(`cutoff: expected a number, found ${cutoff}`);
  }
  if (iterations !== undefined && !(Number.isInteger(iterations) && iterations >= 1)) {
    throw new InputError(`iterations: expected a whole number from 1, found ${iterations}`);
  }
}
