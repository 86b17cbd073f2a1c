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
  { readonly highs: string } | "stop" | { readonly id: number; readonly task: string; readonly given: unknown[] };

/** An event of HiGHS's worker, as the page passes it on. */
export type HighsEvent =
  { readonly type: "message"; readonly data: unknown } | { readonly type: "error"; readonly message?: string };

export type Reply =
  /** Asks for a worker for HiGHS at the other end of this port. The message "end" ends it. */
  | { readonly highsPort: MessagePort }
  | { readonly advance: Advance }
  | { readonly id: number; readonly value: unknown }
  | { readonly id: number; readonly error: string; readonly isOurs: boolean };
