import * as v from "valibot";
import { parse } from "../model/validation/schema.js";
import { optionRules, type SolveOptions } from "../solve/options.js";

export interface StudyOptions extends Pick<SolveOptions, "signal" | "start"> {
  /** Seconds for each solve. Default: 3. */
  readonly timeLimit?: number;
  /** Hears what is being measured. */
  readonly onStep?: (step: string) => void;
}

const { timeLimit, signal, start } = optionRules;
const shape = v.strictObject({ timeLimit, signal, start, onStep: v.optional(v.function()) });

export const TIME_LIMIT = 3;

export function completeStudyOptions(options: StudyOptions): StudyOptions & { timeLimit: number } {
  parse(shape, options, "options");
  return { ...options, timeLimit: options.timeLimit ?? TIME_LIMIT };
}
