import type { Box } from "../model/formulation/box.js";
import { countAssignments } from "../model/formulation/lanes.js";

/**
 * An exact number of variants. It is a `number` while all that `rescale` can make of it is exact in a double:
 * up to 2^52, or a product of ranges of two. Infinity is a range too wide for a double to count.
 */
export type Count = number | bigint;

const SAFE = 2n ** 52n;

export function countVariants(box: Box, integer: Uint8Array): Count {
  if (!box.lanes) return countPoints(box, integer);
  const exact = BigInt(countPoints(box, integer)) * countAssignments(box.lanes);
  return exact <= SAFE ? Number(exact) : exact;
}

function countPoints({ lower, upper }: Box, integer: Uint8Array): Count {
  let [binaries, others] = [0, 1];
  for (let j = 0; j < integer.length; j++) {
    if (!integer[j]) continue;
    const range = upper[j] - lower[j] + 1;
    if (range <= 0) return 0;
    if (range === 2) binaries++;
    else others *= range;
  }
  const count = others * 2 ** binaries;
  if (count <= 2 ** 52 || (others === 1 && count < Infinity)) return count;
  let exact = 1n << BigInt(binaries);
  for (let j = 0; j < integer.length; j++) {
    const steps = integer[j] ? upper[j] - lower[j] : 0;
    if (steps > 2 ** 52) return Infinity;
    if (steps > 1) exact *= BigInt(steps + 1);
  }
  return exact;
}

/** The count after one variable's range of `before` values has shrunk to `after`. */
export function rescale(count: Count, before: number, after: number): Count {
  if (typeof count === "number") return count < Infinity ? (count / before) * after : count;
  const exact = (count / BigInt(before)) * BigInt(after);
  return exact <= SAFE ? Number(exact) : exact;
}

/** log2 of a positive count. */
export function bitsOf(count: Count): number {
  if (typeof count === "number") return Math.log2(count);
  const dropped = Math.max(0, 4 * count.toString(16).length - 64);
  return dropped + Math.log2(Number(count >> BigInt(dropped)));
}
