// The stored form of a stopped solve. A fingerprint ties it to the model's numbers, and a checksum guards its content. Version 2 added
// the search's statistics. Version 3 hashes the numbers as bytes, and keeps the split that made each subgraph. All versions still open.

import * as v from "valibot";
import { BOUND_METHODS, type BoundMethod } from "../bound/bounder.js";
import { at, InputError } from "../model/errors.js";
import { ownMatrix } from "../model/kinds/facility-location/lanes.js";
import type { Model } from "../model/kinds/index.js";
import { isForService } from "../model/kinds/service.js";
import { RECOGNITION_VERSION, type RecognitionScope, scopeSchema } from "../model/recognition/scope.js";
import { MAX_ENTRIES } from "../model/validation/limits.js";
import { index, parse } from "../model/validation/schema.js";
import { indices } from "../model/vectors.js";
import type { SearchState } from "../search/state.js";
import type { SearchStatistics } from "../search/statistics.js";
import {
  orNull,
  restoreSnapshot,
  type StoredSnapshot,
  storedSnapshot,
  storeSnapshot,
} from "../search/stored-snapshot.js";

const FORMAT = "dmethod-checkpoint";
const VERSION = 3;

/** A stopped solve as plain JSON data. Store it whole; only `format` and `version` are meant to be read. */
export interface Checkpoint {
  readonly format: typeof FORMAT;
  readonly version: number;
  /** SHA-256 of the model's numbers, and of `search`, `alternatives`, `experience`, `highs`, `scope`, `columns` and `cutoff`. */
  readonly fingerprint: string;
  readonly checksum: string;
  /** The method that the warm starts belong to. */
  readonly bound: BoundMethod;
  /** The version of recognition that gave the formulation. Version 1 of the format has none, and means 1. */
  readonly recognition?: number;
  /** Of a linear model: what else decided the formulation, and the model's column of each x, by which a later release can move the boxes. */
  readonly scope?: RecognitionScope;
  readonly columns?: readonly number[];
  /** The search has allowed for the model's rounded numbers. Those of earlier releases took them as exact. */
  readonly rounding?: true;
  /** The runners-up that the search has kept. Without the field, none. */
  readonly alternatives?: number;
  /** The search has pruned what is no better than this objective. */
  readonly cutoff?: number;
  readonly search: StoredSnapshot;
  /** The statistics that steer the search, such as its pseudo-costs. */
  readonly experience?: SearchStatistics;
  /** What HiGHS has done, if it was called. null is infinite. */
  readonly highs?: { nodes: number; bound: number | null; score: number | null; hasSettled: boolean; wasted: number };
}

const shape = v.strictObject({
  format: v.literal(FORMAT),
  version: v.picklist([1, 2, VERSION]),
  fingerprint: v.string(),
  checksum: v.string(),
  bound: v.picklist(BOUND_METHODS),
  recognition: v.optional(v.picklist(indices(RECOGNITION_VERSION, 1))),
  scope: v.optional(scopeSchema),
  columns: v.optional(v.array(v.number())),
  rounding: v.optional(v.literal(true)),
  alternatives: v.optional(index),
  cutoff: v.optional(v.number()),
  search: storedSnapshot,
  experience: v.optional(v.record(v.string(), v.array(v.number()))),
  highs: v.optional(
    v.strictObject({
      nodes: index,
      bound: v.nullable(v.number()),
      score: v.nullable(v.number()),
      hasSettled: v.boolean(),
      wasted: v.number(),
    }),
  ),
});

async function sha256(content: string | Uint8Array<ArrayBuffer>): Promise<string> {
  const digest = await crypto.subtle.digest(
    "SHA-256",
    typeof content === "string" ? new TextEncoder().encode(content) : content,
  );
  return Array.from(new Uint8Array(digest), (byte) => byte.toString(16).padStart(2, "0")).join("");
}

function checksumOf({ search, alternatives, experience, highs, scope, columns, cutoff }: Partial<Checkpoint>) {
  return sha256(
    [search, alternatives, experience, highs, scope, columns, cutoff].map((part) => JSON.stringify(part)).join(""),
  );
}

const DESCRIPTIVE = new Set([
  "version",
  "name",
  "names",
  "ids",
  "sizes",
  "coordinates",
  "warnings",
  "units",
  "handlingInCost",
]);

/** It starts the fingerprints that hash lists of numbers as bytes. Older ones hash their JSON, which takes ten times as long. */
const OF_BYTES = "bytes:";

/** Neither names nor the order of keys change a fingerprint, nor do coordinates that only draw the map. */
export async function fingerprintOf(model: Model): Promise<string> {
  const lists: (readonly number[])[] = [];
  const text = canonicalText(model, (list) => {
    if (!list.every((entry) => typeof entry === "number")) return list;
    lists.push(list);
    return { numbers: list.length };
  });
  const numbers = new Float64Array(lists.reduce((count, { length }) => count + length, 0));
  let at = 0;
  // Adding 0 makes −0 the same as 0, as it is in JSON.
  for (const list of lists) for (let k = 0; k < list.length; k++) numbers[at++] = list[k] + 0;
  return OF_BYTES + (await sha256(text + (await sha256(new Uint8Array(numbers.buffer)))));
}

function canonicalText(model: Model, standIn: (list: readonly unknown[]) => unknown = (list) => list): string {
  const canonical = (value: unknown): unknown => {
    if (typeof value !== "object" || value === null) return value;
    if (Array.isArray(value)) return typeof value[0] === "object" ? value.map(canonical) : standIn(value);
    const entries = Object.entries(value).filter(([key]) => !DESCRIPTIVE.has(key));
    return Object.fromEntries(
      entries.sort(([left], [right]) => (left < right ? -1 : 1)).map(([key, part]) => [key, canonical(part)]),
    );
  };
  const isPlaced =
    "within" in model || (model.kind === "facility-location" && (isForService(model) || !ownMatrix(model)));
  const places = isPlaced && "coordinates" in model && { places: model.coordinates };
  // Beside their own costs, distances are only reported.
  const isIdle = model.kind === "facility-location" && !isPlaced && model.maxDistance === undefined;
  return JSON.stringify(canonical({ ...model, ...places, ...(isIdle && { distance: undefined }) }));
}

/** The model's fingerprint in the form that this checkpoint has. Those up to version 3 of recognition know a model of costs only with its full matrix. */
export async function fingerprintFor(data: unknown, model: Model, own: string): Promise<string> {
  const { recognition = 1, fingerprint } = (data ?? {}) as Partial<Checkpoint>;
  if (String(fingerprint).startsWith(OF_BYTES)) return own;
  if (
    recognition > 3 ||
    model.kind !== "facility-location" ||
    ownMatrix(model) ||
    model.capacity.length * model.demand.length > MAX_ENTRIES
  )
    return sha256(canonicalText(model));
  const { lanes: _, rate, handlingCost, maxDistance, ...rest } = model;
  return sha256(canonicalText({ ...rest, unitCost: model.unitCost }));
}

/** The state is read at once; only the hashing waits. */
export async function checkpointOf(
  state: SearchState,
  { fingerprint, bound, experience, cutoff }: Pick<Checkpoint, "fingerprint" | "bound" | "experience" | "cutoff">,
): Promise<Checkpoint> {
  const { alternatives } = state.incumbent;
  const { hasRun, nodes, bound: highsBound, score, hasSettled, wasted } = state.highs;
  const {
    model,
    columns,
    scope: { version = RECOGNITION_VERSION, ...scope },
  } = state.formulated;
  const content = {
    ...(model.kind === "linear" && { scope, columns }),
    ...(alternatives > 0 && { alternatives }),
    ...(cutoff !== undefined && { cutoff }),
    search: storeSnapshot(state.snapshot(), state.formulated),
    ...(experience && { experience }),
    ...(hasRun && { highs: { nodes, bound: orNull(highsBound), score: orNull(score), hasSettled, wasted } }),
  };
  return {
    format: FORMAT,
    version: VERSION,
    fingerprint,
    checksum: await checksumOf(content),
    bound,
    recognition: version,
    rounding: true,
    ...content,
  };
}

/** Throws unless `data` is a whole checkpoint of the model with this fingerprint. */
export async function verifyCheckpoint(data: unknown, fingerprint: string, place: string): Promise<Checkpoint> {
  const { format, version } = (data ?? {}) as Partial<Checkpoint>;
  if (format !== FORMAT) throw new InputError(`${place}: not a dmethod checkpoint`);
  if (typeof version === "number" && version > VERSION) {
    throw new InputError(
      `${place}: the checkpoint has version ${version}; this release reads up to version ${VERSION}`,
    );
  }
  const checkpoint = at(`${place}: the checkpoint is damaged`, () => parse(shape, data, "checkpoint"));
  if (checkpoint.fingerprint !== fingerprint) throw new InputError(`${place}: the checkpoint belongs to another model`);
  if (checkpoint.checksum !== (await checksumOf(checkpoint))) {
    throw new InputError(`${place}: the checkpoint is damaged: its checksum does not match`);
  }
  return checkpoint;
}

/** Fills an empty state from a verified checkpoint. */
export function restore(state: SearchState, checkpoint: Checkpoint, bound: BoundMethod, total: bigint | null): void {
  const fits = (checkpoint.bound === "paper") === (bound === "paper");
  const snapshot = restoreSnapshot({ ...checkpoint.search, ...(!fits && { warmStarts: [] }) }, state.formulated, total);
  if (snapshot.point && state.incumbent.adopt(snapshot.point) === -Infinity) {
    throw new InputError("its solution is not feasible");
  }
  state.absorb(snapshot);
  const { highs } = checkpoint;
  if (highs)
    Object.assign(state.highs, highs, {
      hasRun: true,
      bound: highs.bound ?? Infinity,
      score: highs.score ?? -Infinity,
    });
}
