// What the page and its worker say to each other. The page keeps everything, so a new worker can take over at any time.

import type { Progress, Result } from "dmethod";

export interface InputFile {
  /** Another for each file that is added. */
  readonly id: number;
  readonly name: string;
  readonly content: Blob;
}

/** One of the command's flags, without its dashes. */
export type Flag = readonly [name: string, value?: string];

export interface Input {
  readonly files: readonly InputFile[];
  readonly flags: readonly Flag[];
}

export interface Solved {
  readonly name: string;
  readonly input: Input;
  readonly result: Result;
}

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
