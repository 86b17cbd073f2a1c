import { InputError } from "../model/errors.js";
import type { BoundRequest } from "./bounder.js";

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

export function checkRequest({ cutoff, iterations, onIteration }: BoundRequest): void {
  if (cutoff !== undefined && (typeof cutoff !== "number" || Number.isNaN(cutoff))) {
    throw new InputError(`cutoff: expected a number, found ${cutoff}`);
  }
  if (iterations !== undefined && !(Number.isInteger(iterations) && iterations >= 1)) {
    throw new InputError(`iterations: expected a whole number from 1, found ${iterations}`);
  }
  if (onIteration !== undefined && typeof onIteration !== "function")
    throw new InputError(`onIteration: expected a function, found ${onIteration}`);
}
