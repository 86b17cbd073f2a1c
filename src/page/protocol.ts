// What the page and its worker say to each other. The page keeps everything, so a new worker can take over at any time.

import type { Progress, Result, SolveOptions } from "dmethod";
import type { Work } from "#forms";

/** When to stop, and who solves. It is no part of the problem. */
export type Search = Pick<SolveOptions, "timeLimit" | "gap" | "engine">;

/** What a task works on. `name` is that of the saved file, without its ending. */
export interface Input {
  readonly name: string;
  readonly work: Work;
  readonly search: Search;
}

export interface Solved {
  readonly input: Input;
  readonly result: Result;
}

export const ENDING = ".dmethod.json";

/** `step` counts the solves of a series that are done. */
export type Advance = Progress & { readonly step: number };

export type Request =
  | { readonly highs: string; readonly script?: Blob }
  | "stop"
  | { readonly id: number; readonly task: string; readonly given: unknown[] };

export type Reply =
  | { readonly advance: Advance }
  | { readonly id: number; readonly value: unknown }
  | { readonly id: number; readonly error: string; readonly isOurs: boolean };
