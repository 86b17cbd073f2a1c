import { InputError } from "../model/errors.js";
import type { BoundRequest } from "./bounder.js";

export function readNumbers(name: string, given: ArrayLike<number>, length: number, finite = true): Float64Array {
  if (given?.length !== length)
    throw new InputError(
      `${name}: expected ${length} numbers, found ${given?.length ?? "no list; Array.from makes one that JSON can store"}`,
    );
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

const KEYS = ["box", "warmStart", "cutoff", "iterations", "onIteration"];

/** A caller's node may be spread into a request, so a further key is a fault only where it is clearly meant as one of these. */
export function checkRequest(request: BoundRequest): void {
  const { box, cutoff, iterations, onIteration } = request;
  if (!box && "lower" in request && "upper" in request)
    throw new InputError("request: lower and upper belong in its box, as in { box: { lower, upper } }");
  for (const key of Object.keys(request)) {
    const meant = KEYS.find((own) => own.toLowerCase() === key.toLowerCase() && !(own in request));
    if (meant) throw new InputError(`request: write "${key}" as "${meant}"`);
  }
  if (cutoff !== undefined && (typeof cutoff !== "number" || Number.isNaN(cutoff))) {
    throw new InputError(`cutoff: expected a number, found ${cutoff}`);
  }
  if (iterations !== undefined && !(Number.isInteger(iterations) && iterations >= 1)) {
    throw new InputError(`iterations: expected a whole number from 1, found ${iterations}`);
  }
  if (onIteration !== undefined && typeof onIteration !== "function")
    throw new InputError(`onIteration: expected a function, found ${onIteration}`);
}
