import * as v from "valibot";
import { BOUND_METHODS, type BoundMethod } from "../bound/bounder.js";
import type { HighsWorker } from "../mip/channel.js";
import { InputError } from "../model/errors.js";
import type { SolutionInput } from "../model/validation/input.js";
import { parse } from "../model/validation/schema.js";
import type { NumberArray } from "../model/vectors.js";
import type { Checkpoint } from "./checkpoint.js";
import type { Progress } from "./result.js";
import type { Strategy, SubgraphEvent } from "./strategy.js";

export const ENGINES = ["auto", "dmethod", "highs"] as const;
export type Engine = (typeof ENGINES)[number];

export interface SolveOptions {
  /** Seconds. */
  readonly timeLimit?: number;
  /** Stop once |objective − bound| / |objective| is at most this. */
  readonly gap?: number;
  /** Stop once this many subgraphs have been visited. */
  readonly subgraphLimit?: number;
  /** Only plans with a better objective are of interest. If there is none, the status is `cutoff`. Default: as in the checkpoint that is resumed. */
  readonly cutoff?: number;
  /** Decides in the search's place. With this or `onSubgraph`, the D-method runs alone on one thread. */
  readonly strategy?: Strategy;
  /** Called once for each subgraph that is settled or split. */
  readonly onSubgraph?: (event: SubgraphEvent) => void;
  readonly signal?: AbortSignal;
  /** Called about ten times a second, after better solutions, and at the end. */
  readonly onProgress?: (progress: Progress) => void;
  /** Hears of what the user should know, such as a search that may not end, or a checkpoint that was set aside. */
  readonly onNote?: (note: string) => void;
  /** A feasible solution, or just its `values`. Its continuous part is optimised anew. */
  readonly start?: SolutionInput | readonly number[] | NumberArray;
  /** Also find this many next best choices of x. Default: none, or as in the checkpoint that is resumed. */
  readonly alternatives?: number;
  /** Also find, for each site or yes-or-no decision, the best plan with it reversed. The time limit is for all together. */
  readonly explain?: boolean;
  /**
   * `auto` lets HiGHS's MIP solver take over where the D-method cannot help, and `dmethod` never calls it.
   * Default: `auto`, or `dmethod` if `bound` or `threshold` is given.
   */
  readonly engine?: Engine;
  /** For a browser: starts a worker whose script imports `dmethod/highs-worker`. Without one, HiGHS blocks the thread. */
  readonly highsWorker?: () => HighsWorker;
  /** Default: `priced`. */
  readonly bound?: BoundMethod;
  /** Subgraphs with at least 2^threshold variants are bounded: 0 is all of them, Infinity none. Default: `auto`. */
  readonly threshold?: number | "auto";
  /** The cap on level iterations for a subgraph. Default: 30; for facility location it grows with the customers. */
  readonly iterations?: number;
  /** Start the level method from the parent's multipliers. Default: true. */
  readonly warmStart?: boolean;
  /** Default: 1, which repeats exactly. */
  readonly threads?: number;
  /** Megabytes of open subgraphs past which the search goes depth first. */
  readonly memory?: number;
  /** A file to write, or a function to call, at intervals and at every stop. */
  readonly checkpoint?: string | ((checkpoint: Checkpoint) => void | Promise<void>);
  /** A checkpoint of the same model, or its file. */
  readonly resume?: string | Checkpoint;
  /** Add `trace` to the result, which the HTML report draws. */
  readonly trace?: boolean;
}

export const DEFAULTS = {
  engine: "auto",
  bound: "priced",
  threshold: "auto",
  warmStart: true,
  threads: 1,
  memory: 128,
} as const;

const rule = (test: (value: unknown) => boolean, expected: string) => v.optional(v.custom(test, expected));
const isAmount = (value: unknown) => typeof value === "number" && value >= 0;
const amount = rule(isAmount, "a number that is not negative");
const count = (most: number, least = 1) =>
  rule(
    (value) => Number.isInteger(value) && Number(value) >= least && Number(value) <= most,
    `a whole number from ${least} to ${most}`,
  );

const callback = v.optional(v.function());
const STRATEGY_PARTS = ["isRepresentative", "split", "bound"];

export const optionRules = {
  timeLimit: amount,
  gap: amount,
  subgraphLimit: amount,
  cutoff: rule((value) => typeof value === "number" && !Number.isNaN(value), "a number"),
  strategy: v.optional(v.object({ isRepresentative: callback, split: callback, bound: callback })),
  onSubgraph: callback,
  signal: rule((value) => typeof (value as AbortSignal | null)?.aborted === "boolean", "an AbortSignal"),
  onProgress: callback,
  onNote: callback,
  start: rule((value) => typeof value === "object" && value !== null, "a solution"),
  alternatives: count(1000, 0),
  explain: v.optional(v.boolean()),
  engine: v.optional(v.picklist(ENGINES)),
  highsWorker: callback,
  bound: v.optional(v.picklist(BOUND_METHODS)),
  threshold: rule((value) => value === "auto" || isAmount(value), '"auto" or a number of bits'),
  iterations: count(1e9),
  warmStart: v.optional(v.boolean()),
  threads: count(256),
  memory: amount,
  checkpoint: v.optional(v.union([v.pipe(v.string(), v.nonEmpty("a file")), v.function()])),
  resume: v.optional(v.unknown()),
  trace: v.optional(v.boolean()),
} satisfies Record<keyof SolveOptions, unknown>;
const shape = v.strictObject(optionRules);

export type FullOptions = SolveOptions & Required<Pick<SolveOptions, keyof typeof DEFAULTS>>;

export const isSteered = ({ strategy, onSubgraph }: SolveOptions) => Boolean(strategy ?? onSubgraph);

export function completeOptions(options: SolveOptions): FullOptions {
  parse(shape, options, "options");
  const given: SolveOptions = Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
  const namesMethod = "bound" in given || "threshold" in given;
  if (namesMethod && given.engine === "highs")
    throw new InputError("options: bound and threshold steer the D-method, so they do not go with the engine highs");
  if (isSteered(given) && given.engine === "highs")
    throw new InputError(
      "options: strategy and onSubgraph follow the D-method, so they do not go with the engine highs",
    );
  // A strategy may keep data of its own, but a function under another name is a slip.
  for (const [name, part] of Object.entries(given.strategy ?? {}))
    if (typeof part === "function" && !STRATEGY_PARTS.includes(name))
      throw new InputError(`options.strategy: it has no part "${name}"; its parts are ${STRATEGY_PARTS.join(", ")}`);
  const alone = isSteered(given) && { engine: "dmethod" as const, threads: 1 };
  return { ...DEFAULTS, ...(namesMethod && { engine: "dmethod" }), ...given, ...alone };
}
