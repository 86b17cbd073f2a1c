// What the page can ask of its worker.

import {
  type Checkpoint,
  InputError,
  type Progress,
  type Result,
  type SolveOptions,
  type SweepRange,
  solve,
  sweep,
} from "dmethod";
import {
  comparePlans,
  describeDifference,
  formatCommand,
  formatComparisonReport,
  formatComparisonWorkbook,
  formatReport,
  formatSolution,
  formatSweepReport,
  formatTemplate,
  outlineOf,
} from "dmethod/io";
import { openedWork, plainly, Session, savedWork, type WorkView, withCell, withOtherFiles } from "#editor";
import {
  describeOptions,
  flagFor,
  isShare,
  type KeptScenario,
  labelOf,
  type RuleField,
  sameRules,
  type Work,
  type WorkFile,
  withAmount,
} from "#forms";
import { ENDING, type Input, type Solved } from "../protocol.js";
import { highsWorker } from "./highs-worker.js";

export interface Control {
  readonly signal: AbortSignal;
  onProgress(progress: Progress): void;
  onStep(): void;
}

export type Extras = Pick<SolveOptions, "alternatives" | "explain">;

/** Longer tables would hold up the page while it draws them. */
const MOST_ROWS = 300;

const session = new Session();

function commandFor(command: string, { name, search }: Input, ...more: (string | false | undefined)[]): string {
  const { timeLimit, gap, engine } = search;
  const flags = Object.entries({ "time-limit": timeLimit, gap, engine }).flatMap(([flag, value]) =>
    value === undefined ? [] : [`--${flag}`, String(value)],
  );
  const rest = more.filter((word) => typeof word === "string");
  return formatCommand(["dmethod", command, name.replace(/^-/, "./-") + ENDING, ...flags, ...rest]);
}

const withModel = async ({ input, result }: Solved, name: string) => ({
  name,
  result,
  model: await session.model(input.work),
});

export const tasksUnder = ({ onStep, ...control }: Control) => ({
  view: (work: Work): Promise<WorkView & { readonly hasFailed?: boolean }> => session.view(work),
  opened: openedWork,
  async saved(work: Work, confirmed: readonly string[], scenarios: readonly KeptScenario[]) {
    const [problem, { copied = [] }] = [await session.problem(work, confirmed), await session.view(work)];
    const isNeeded = ({ name }: WorkFile) => ("answers" in problem && problem.answers) || !copied.includes(name);
    return savedWork(problem, work.files.filter(isNeeded), scenarios);
  },
  withOtherFiles: async (work: Work, confirmed: readonly string[], names: [string, string | undefined][]) =>
    withOtherFiles(await session.problem(work, confirmed), new Map(names)),
  withCell,

  async solve(input: Input, more: Extras & Pick<SolveOptions, "start" | "resume">, before?: Solved) {
    const [model, notes] = [await session.model(input.work), [] as string[]];
    const [outline, { rules }] = [outlineOf(model), await session.view(input.work)];
    const inWords = (text: string) => plainly(text, { isOfTasks: outline.subject === "tasks" });
    let checkpoint: Checkpoint | undefined;
    const keep = (own: Checkpoint) => {
      checkpoint = own;
    };
    const found = await solve(model, {
      ...{ ...input.search, ...more, ...control, highsWorker },
      // A checkpoint has a checksum, which a page from an unencrypted host cannot compute.
      checkpoint: crypto.subtle && !more.explain ? keep : undefined,
      trace: true,
      onNote: (note) => notes.push(inWords(note)),
    });
    const result: Result = { ...found, ...(found.reason && { reason: inWords(found.reason).replace(/\.$/, "") }) };
    const flags = more.alternatives ? ["--alternatives", String(more.alternatives)] : [];
    return {
      ...{ result, notes, outline },
      rules: describeOptions(rules, { isOfTasks: outline.subject === "tasks" }),
      checkpoint: result.limit ? checkpoint : undefined,
      html: await formatReport(model, result, input.name, { mostRows: MOST_ROWS, showsSearch: false }),
      difference: before && describeDifference(await withModel(before, "the one before"), { name: "", model, result }),
      command: commandFor("solve", input, ...flags, more.explain && "--explain"),
    };
  },

  /** A share's range is in percent. */
  async sweep(input: Input, field: RuleField, range: Required<Pick<SweepRange, "from" | "to" | "step">>) {
    const { rules, kind } = await session.view(input.work);
    const modelAt = (value: number) =>
      session.model(input.work, withAmount(rules, field, isShare(field) ? value / 100 : value));
    const steps = await sweep(modelAt, range, { ...input.search, ...control, highsWorker, onStep });
    const label = labelOf(field, kind === "assignment").replace(/^./, (first) => first.toLowerCase());
    return {
      html: await formatSweepReport(steps, `${label}${isShare(field) ? " (%)" : ""}`, input.name),
      command: commandFor("sweep", input, ...flagFor(field, `${range.from}..${range.to}:${range.step}`)),
    };
  },

  /** A proven plan among `known` that has a scenario's rules is not solved again. */
  async compare(input: Input, scenarios: readonly KeptScenario[], known: readonly Solved[]) {
    const { rules: usual } = await session.view({ ...input.work, rules: undefined });
    const plans = [];
    for (const { name, rules } of scenarios) {
      const model = await session.model(input.work, rules).catch((error) => {
        throw error instanceof InputError ? new InputError(`The scenario “${name}”: ${error.message}`) : error;
      });
      const solved = known.find((own) => !own.result.limit && sameRules(own.input.work.rules ?? usual, rules));
      if (control.signal.aborted) break;
      const result = solved?.result ?? (await solve(model, { ...input.search, ...control, highsWorker }));
      plans.push({ name, model, result });
      onStep();
    }
    if (plans.length === 0) throw new InputError("It was stopped before the first scenario.");
    const rows = comparePlans(plans);
    return {
      html: await formatComparisonReport(rows),
      workbook: await formatComparisonWorkbook(rows),
      command: commandFor("compare", input),
    };
  },

  report: async ({ input, result }: Solved) => formatReport(await session.model(input.work), result, input.name),
  workbook: async ({ input, result }: Solved) => formatSolution(await session.model(input.work), result, "xlsx"),
  template: formatTemplate,
});

export type Tasks = ReturnType<typeof tasksUnder>;
export type Outcome<Name extends keyof Tasks> = Awaited<ReturnType<Tasks[Name]>>;
