import { at, InputError } from "../model/errors.js";
import { type Model, validateModel } from "../model/kinds/index.js";
import { withRules } from "../model/rules/site-rules.js";
import type { Change } from "../model/solutions/changes.js";
import type { ModelInput } from "../model/validation/input.js";
import { didYouMean } from "../model/validation/suggestions.js";
import { listOf } from "../model/vectors.js";
import type { Host } from "./host.js";
import type { Result } from "./result.js";
import { type SeriesOptions, solveSeries } from "./series.js";

const MOST_STEPS = 1000;
const PARAMETERS = [
  "open",
  "budget",
  "demandFactor",
  "capacity",
  "unmetCost",
  "maxDistance",
  "within",
  "service",
] as const;

export interface SweepRange {
  /** What to vary in a model. Leave it out if a function makes the models. */
  readonly parameter?: (typeof PARAMETERS)[number];
  /** For `budget` in a model with several rows: the row's name. For `open` in a network: the tier's. */
  readonly row?: string;
  readonly from: number;
  readonly to: number;
  /** Default: 1. */
  readonly step?: number;
}

/** The limits hold for each step. */
export interface SweepOptions extends SeriesOptions {
  readonly onStep?: (step: SweepStep) => void;
}

export interface SweepStep {
  readonly value: number;
  readonly result: Result;
  /** Against the last step that had a solution. For the first such step: all that it chooses. */
  readonly changes: readonly Change[];
}

/** A function also gets the values of all the steps. */
export type SweepSource = ModelInput | ((value: number, all: readonly number[]) => ModelInput | Promise<ModelInput>);

function sweepValues({ from, to, step = 1 }: SweepRange): number[] {
  if (![from, to, step].every(Number.isFinite) || step <= 0)
    throw new InputError("a range needs the numbers from and to, and a step above 0");
  const steps = Math.floor(Math.abs(to - from) / step + 1e-9) + 1;
  if (steps > MOST_STEPS)
    throw new InputError(`${from}..${to} in steps of ${step} makes ${steps} solves; the limit is ${MOST_STEPS}`);
  if (steps === 1 && from !== to)
    throw new InputError(`a step of ${step} is longer than the range ${from}..${to}; give a shorter one`);
  return listOf(steps, (k) => Number((from + Math.sign(to - from) * k * step).toPrecision(14)));
}

function modelMaker(
  source: SweepSource,
  { parameter, row }: SweepRange,
  all: readonly number[],
): (value: number) => Promise<Model> {
  if (typeof source === "function") return async (value) => validateModel(await source(value, all));
  if (!parameter || !PARAMETERS.includes(parameter))
    throw new InputError(
      `parameter: expected one of ${PARAMETERS.join(", ")}, found ${parameter}${didYouMean(String(parameter), PARAMETERS)}`,
    );
  const model = validateModel(source);
  const named = (name: string, value: number): Record<string, unknown> => ({
    budget: { [name]: value },
    open: { tier: name, min: value, max: value },
  });
  return async (value) =>
    at(`${parameter} ${value}`, () =>
      withRules(model, { [parameter]: (row && named(row, value)[parameter as string]) || value }),
    );
}

/** If the signal aborts, the steps so far are returned. */
export async function runSweep(
  source: SweepSource,
  range: SweepRange,
  { onStep, ...options }: SweepOptions,
  host: Host,
): Promise<SweepStep[]> {
  const values = sweepValues(range);
  const modelAt = modelMaker(source, range, values);
  const steps: SweepStep[] = [];
  for await (const outcome of solveSeries(values, modelAt, "last", options, host)) {
    steps.push({ value: values[steps.length], ...outcome });
    onStep?.(steps[steps.length - 1]);
  }
  return steps;
}
