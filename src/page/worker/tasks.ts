// What the page can ask of its worker.

import {
  type Compared,
  compare,
  InputError,
  type Progress,
  type Solution,
  type SweepRange,
  solve,
  sweep,
} from "dmethod";
import {
  comparePlans,
  describeDifference,
  formatComparisonReport,
  formatComparisonWorkbook,
  formatModelWorkbook,
  formatReport,
  formatSolution,
  formatSweepReport,
  formatTemplate,
  outlineOf,
  parseScenarios,
  ROLES,
} from "dmethod/io";
import type { Flag, Input, Solved } from "../protocol.js";
import { commandFor, limitsOf, modelOf, modelWith, readingOf, readOptionsOf } from "./models.js";

export interface Control {
  readonly signal: AbortSignal;
  onProgress(progress: Progress): void;
  onStep(): void;
}

export interface Extras {
  readonly alternatives?: number;
  readonly explain?: boolean;
}

/** A flag's value is `prefix`, the number and `unit`. */
export interface Swept extends SweepRange {
  readonly flag: string;
  readonly prefix: string;
  readonly unit: string;
  readonly label: string;
}

/** Longer tables and lists would hold up the page while it draws them. */
const [MOST_ROWS, MOST_COLUMNS] = [300, 200];

const titleOf = ({ files }: Input) =>
  files.length > 3 ? `${files.length} files` : files.map(({ name }) => name).join(", ");
const withModel = async (plan: Solved) => ({ ...plan, model: await modelOf(plan.input) });

async function comparison(rows: readonly Compared[], command?: string) {
  return { html: await formatComparisonReport(rows), workbook: await formatComparisonWorkbook(rows), command };
}

export const tasksUnder = ({ onStep, ...control }: Control) => ({
  async read(input: Input) {
    limitsOf(input.flags);
    const { model, tables, ...reading } = await readingOf(input);
    return {
      ...reading,
      tables: tables.map((table) => ({
        ...table,
        width: table.columns.length,
        columns: table.columns.slice(0, Math.max(MOST_COLUMNS, (table.faulty?.column ?? 0) + 1)),
      })),
      outline: model && outlineOf(model),
      roles: ROLES,
    };
  },

  async solve(input: Input, extras: Extras, start?: Solution, before?: Solved) {
    const [model, notes] = [await modelOf(input), [] as string[]];
    const result = await solve(model, {
      ...limitsOf(input.flags),
      ...extras,
      ...control,
      start,
      trace: true,
      onNote: (note) => notes.push(note),
    });
    const more: Flag[] = Object.entries(extras).map(([name, value]) =>
      value === true ? [name] : [name, String(value)],
    );
    return {
      result,
      notes,
      outline: outlineOf(model),
      html: await formatReport(model, result, titleOf(input), { mostRows: MOST_ROWS }),
      difference: before && describeDifference(await withModel(before), { name: "", model, result }),
      command: commandFor("solve", input, more),
    };
  },

  async sweep(input: Input, { flag, prefix, unit, label, ...range }: Swept) {
    const flagAt = (value: number | string): Flag => [flag, `${prefix}${value}${unit}`];
    const modelAt = (value: number) => modelOf({ ...input, flags: [...input.flags, flagAt(value)] });
    const steps = await sweep(modelAt, range, { ...limitsOf(input.flags), ...control, onStep });
    const command = commandFor("sweep", input, [flagAt(`${range.from}..${range.to}:${range.step}`)]);
    return { html: await formatSweepReport(steps, label, titleOf(input)), command };
  },

  async compareKept(plans: readonly Solved[]) {
    return comparison(comparePlans(await Promise.all(plans.map(withModel))));
  },

  async compareListed(input: Input) {
    const scenarios = await parseScenarios(input.files, readOptionsOf(input.flags));
    const rows = await compare(({ name, ...options }) => modelWith(input.files, options), scenarios, {
      ...limitsOf(input.flags),
      ...control,
      onStep,
    });
    if (rows.length === 0) throw new InputError("it was stopped before the first scenario");
    return comparison(rows, commandFor("compare", input));
  },

  report: async ({ input, result }: Solved) => formatReport(await modelOf(input), result, titleOf(input)),
  workbook: async ({ input, result }: Solved) => formatSolution(await modelOf(input), result, "xlsx"),
  modelWorkbook: async (input: Input) => formatModelWorkbook(await modelOf(input)),
  template: formatTemplate,
});

export type Tasks = ReturnType<typeof tasksUnder>;
export type Outcome<Name extends keyof Tasks> = Awaited<ReturnType<Tasks[Name]>>;
