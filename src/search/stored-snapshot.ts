import * as v from "valibot";
import { fromCheckedBase64, toBase64 } from "../kernel/base64.js";
import { InputError } from "../model/errors.js";
import type { Box } from "../model/formulation/box.js";
import type { FormulatedModel } from "../model/formulation/formulated-model.js";
import { copyLanes, type Lanes } from "../model/formulation/lanes.js";
import * as schema from "../model/validation/schema.js";
import { LEDGER_CAUSES, totalOf } from "./ledger.js";
import type { Snapshot } from "./state.js";
import { type Subgraph, subgraphOf } from "./subgraph.js";

const finite = v.pipe(v.number(), v.finite());
/** null is infinite. */
const end = v.nullable(finite);

/** A snapshot as JSON, for checkpoints and for jobs that cross a network. */
export const storedSnapshot = v.strictObject({
  open: v.array(
    v.strictObject({
      /** variable, lower, upper for each range that differs from the subgraph before; for the first, from the model. */
      changes: v.array(end),
      /** With one site a customer: place and new value of each word of the lanes that differs likewise. */
      lanes: v.optional(v.array(v.pipe(v.number(), v.integer()))),
      bound: end,
      /** An index into `warmStarts`. */
      warmStart: v.optional(schema.index),
      origin: v.optional(v.strictObject({ variable: schema.index, shift: finite })),
      rounds: v.optional(schema.index),
    }),
  ),
  /** Little-endian float32 in base64. Any multipliers give valid bounds, so the lost digits cost nothing. */
  warmStarts: v.array(v.string()),
  settled: v.array(
    v.strictObject({
      fate: v.picklist(LEDGER_CAUSES),
      bits: schema.index,
      variants: v.pipe(v.string(), v.digits("digits")),
    }),
  ),
  counts: v.strictObject({ visited: schema.index, representative: schema.index }),
  point: v.optional(v.array(finite)),
  runnersUp: v.optional(v.array(v.array(finite))),
});
export type StoredSnapshot = v.InferOutput<typeof storedSnapshot>;

export const orNull = (value: number) => (Number.isFinite(value) ? value : null);

const encodeFloats = (values: Float64Array) => toBase64(new Uint8Array(new Float32Array(values).buffer));

function decodeFloats(base64: string): Float64Array {
  const bytes = fromCheckedBase64(base64);
  if (!bytes || bytes.length % 4 !== 0) throw new InputError("a warm start is cut short, or is not base64");
  const values = new Float64Array(new Float32Array(new Uint8Array(bytes).buffer));
  for (let k = 0; k < values.length; k++) if (!Number.isFinite(values[k])) values[k] = 0;
  return values;
}

/** A continuous range is narrowed only to what the rows imply, which is found again. */
function changesBetween(before: Box, { lower, upper }: Box, integer: Uint8Array): (number | null)[] {
  const changes = [];
  for (let j = 0; j < lower.length; j++) {
    if (integer[j] && (lower[j] !== before.lower[j] || upper[j] !== before.upper[j]))
      changes.push(j, orNull(lower[j]), orNull(upper[j]));
  }
  return changes;
}

function applyChanges(before: Box, changes: readonly (number | null)[], { box: root, integer }: FormulatedModel): Box {
  const [lower, upper] = [before.lower.slice(), before.upper.slice()];
  for (let at = 0; at < changes.length; at += 3) {
    const [j, least, most] = [changes[at] ?? -1, changes[at + 1] ?? -Infinity, changes[at + 2] ?? Infinity];
    const isWhole = Math.floor(least) === least && Math.floor(most) === most;
    if (!(integer[j] && isWhole && root.lower[j] <= least && least <= most && most <= root.upper[j])) {
      throw new InputError(`a subgraph gives variable ${j} a range that the model does not have`);
    }
    lower[j] = least;
    upper[j] = most;
  }
  return { lower, upper };
}

function laneChangesBetween(before: Lanes, { bits }: Lanes): number[] {
  const changes = [];
  for (let at = 0; at < bits.length; at++) if (bits[at] !== before.bits[at]) changes.push(at, bits[at]);
  return changes;
}

function applyLaneChanges(before: Lanes, changes: readonly number[], root: Lanes): Lanes {
  const lanes = copyLanes(before);
  for (let k = 0; k < changes.length; k += 2) {
    const [at, word] = [changes[k], changes[k + 1]];
    if ((word & root.bits[at]) !== word) throw new InputError("a subgraph has a lane that the model does not have");
    lanes.bits[at] = word;
  }
  return lanes;
}

export function storeSnapshot(
  { open, settled, counts, point, runnersUp }: Snapshot,
  formulated: FormulatedModel,
): StoredSnapshot {
  const places = new Map<Float64Array, number>();
  for (const { warmStart } of open) if (warmStart && !places.has(warmStart)) places.set(warmStart, places.size);
  return {
    open: open.map(({ box, bound, warmStart, origin, rounds }, k) => ({
      changes: changesBetween(open[k - 1]?.box ?? formulated.box, box, formulated.integer),
      ...(box.lanes && { lanes: laneChangesBetween((open[k - 1]?.box ?? formulated.box).lanes as Lanes, box.lanes) }),
      bound: orNull(bound),
      ...(warmStart && { warmStart: places.get(warmStart) }),
      ...(Number.isFinite(origin?.shift) && { origin }),
      ...(rounds !== undefined && { rounds }),
    })),
    warmStarts: [...places.keys()].map(encodeFloats),
    settled: settled.map((entry) => ({ ...entry, variants: String(entry.variants) })),
    counts,
    ...(point && { point: Array.from(point) }),
    ...(runnersUp && { runnersUp: runnersUp.map((own) => Array.from(own)) }),
  };
}

/** The variants of these subgraphs, or null if one is unbounded. */
export function variantsIn(subgraphs: readonly Subgraph[]): bigint | null {
  if (subgraphs.some(({ count }) => count === Infinity)) return null;
  return subgraphs.reduce((total, { count }) => total + BigInt(count), 0n);
}

/** Rebuilds a snapshot, and checks that it accounts for exactly `expected` variants where that is known. */
export function restoreSnapshot(
  stored: StoredSnapshot,
  formulated: FormulatedModel,
  expected: bigint | null,
): Snapshot {
  const warmStarts = stored.warmStarts.map(decodeFloats);
  let box = formulated.box;
  const open = stored.open.map(({ changes, lanes = [], bound, warmStart, origin, rounds }) => {
    const ranges = applyChanges(box, changes, formulated);
    box = box.lanes ? { ...ranges, lanes: applyLaneChanges(box.lanes, lanes, formulated.box.lanes as Lanes) } : ranges;
    const subgraph = subgraphOf(box, formulated.integer, bound ?? Infinity, warmStarts[warmStart ?? -1], origin);
    return rounds === undefined || !subgraph.warmStart ? subgraph : { ...subgraph, rounds };
  });
  const settled = stored.settled.map((entry) => ({ ...entry, variants: BigInt(entry.variants) }));
  if (expected !== null && variantsIn(open) !== expected - totalOf(settled)) {
    throw new InputError("its variants do not add up");
  }
  const runnersUp = stored.runnersUp?.map((own) => Float64Array.from(own));
  return { open, settled, runnersUp, counts: stored.counts, point: stored.point && Float64Array.from(stored.point) };
}
