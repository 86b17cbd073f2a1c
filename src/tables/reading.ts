// From tables to a model: by a problem file, or by the problem that they are guessed to state. The outcome is plain data.

import { at, InputError } from "../model/errors.js";
import { withUnitCost } from "../model/kinds/facility-location/model.js";
import type { Model } from "../model/kinds/index.js";
import { MAX_ENTRIES } from "../model/validation/limits.js";
import { type Diagnostic, Diagnostics, diagnosticOf, noteOf } from "../options/diagnostics.js";
import { flagsOf, merged, refuseOptions } from "../options/option-table.js";
import { OpenQuestions, type Question, questionOf } from "../options/questions.js";
import type { ReadOptions } from "../options/read-options.js";
import { type Assumption, recordBasis } from "../plans/assumptions.js";
import { SheetCache } from "../sheets/sheet-cache.js";
import { type Files, filesIn, type TableFile } from "../text/files.js";
import { type BuildRequest, type Built, build } from "./build/build.js";
import { type Inference, infer } from "./infer/infer.js";
import { namingLimits } from "./infer/leftovers.js";
import { describeTable, type TableReading } from "./infer/preview.js";
import type { Table } from "./infer/table.js";
import { withEmbedded } from "./problem/embedded.js";
import { locateTables } from "./problem/locate.js";
import { optionsIn } from "./problem/rules.js";
import { validateProblem } from "./problem/schema.js";
import { assumptionsOf, summarise } from "./summary.js";

/** Answers may raise further questions, so often. */
const MOST_ROUNDS = 8;

/** What was understood of some tables. It has a model, or questions, or a fault. */
export interface Reading {
  readonly tables: readonly TableReading[];
  /** What was chosen or assumed, with the warnings among it. */
  readonly notes: readonly string[];
  /** What could change the plan. */
  readonly warnings: readonly string[];
  /** Unless there is a fault, their first answers together give a model. */
  readonly questions: readonly Question[];
  readonly fault?: string;
  readonly model?: Model;
  /** All of those messages as data. */
  readonly diagnostics: readonly Diagnostic[];
}

/** One pass from the cells to the model. */
export interface Attempt {
  readonly diagnostics: Diagnostics;
  readonly tables: readonly Table[];
  readonly inference?: Inference;
  readonly built?: Built;
  /** A finished model that a problem file names. */
  readonly model?: Model;
  readonly fault?: Diagnostic;
  /** What the model was built from, once that is known. */
  readonly request?: BuildRequest;
}

type Progress = { -readonly [Part in "inference" | "built" | "request" | "model"]?: Attempt[Part] };

async function attempt(
  tables: () => readonly Table[],
  run: (diagnostics: Diagnostics, progress: Progress) => Promise<void>,
): Promise<Attempt> {
  const [diagnostics, progress] = [new Diagnostics(), {}];
  const error = await run(diagnostics, progress).then(
    () => (diagnostics.unclaimed ? new InputError(diagnostics.unclaimed) : undefined),
    (thrown) => (thrown instanceof InputError ? thrown : Promise.reject(thrown)),
  );
  return { ...progress, diagnostics, tables: tables(), fault: error && diagnosticOf(error) };
}

function guessed(cache: SheetCache, given: ReadOptions): Promise<Attempt> {
  const seen = { tables: [] as Table[], leftOut: [] as Table[] };
  return attempt(
    () => [...seen.tables, ...seen.leftOut],
    async (diagnostics, progress) => {
      progress.inference = await infer(cache, given, diagnostics, seen);
      const { problem, views, options, kind, placeTables, review } = progress.inference;
      progress.built = namingLimits(placeTables, () => {
        progress.request = {
          problem,
          frames: views.frames,
          place: cache.files.place,
          options,
          diagnostics,
          isStated: false,
          kind,
        };
        return build(progress.request);
      });
      review?.(progress.built);
    },
  );
}

/** The first attempt, the last one, and the questions that the likeliest remedies raise on the way. */
export async function guessedWithQuestions(cache: SheetCache, given: ReadOptions) {
  const first = await guessed(cache, given);
  const questions: Diagnostic[] = [];
  let [last, options] = [first, given];
  for (let round = 0; ; round++) {
    const open = last.diagnostics.all("question");
    if (open.length === 0) return { first, last, questions, options, fault: last.fault };
    const isAsked = ({ remedies }: Diagnostic) =>
      questions.some((own) => String(flagsOf(own.remedies[0].change)) === String(flagsOf(remedies[0].change)));
    if (round === MOST_ROUNDS || open.some(isAsked))
      return {
        first,
        last,
        questions,
        options,
        fault: last.fault ?? diagnosticOf(new InputError("some of these questions stay open")),
      };
    questions.push(...open);
    options = open.reduce((so, { remedies }) => merged(so, remedies[0].change, "remedy"), options);
    last = await guessed(cache, options);
  }
}

/** What a problem file holds, before it is checked; and how to read the finished model that it may name. */
export interface Stated {
  readonly problem: object;
  readModel?(name: string, content: Uint8Array | string, options: ReadOptions): Promise<Model>;
}

/** Flags go on top of the problem's rules. */
export function stated(given: Stated, outer: SheetCache, flags: ReadOptions): Promise<Attempt> {
  const { place } = outer.files;
  const named = (error: unknown) =>
    at(place, () => {
      throw error;
    });
  return attempt(
    () => [],
    async (diagnostics, progress) => {
      const {
        data,
        guessed: _,
        ...problem
      } = { guessed: undefined, ...at(place, () => validateProblem(given.problem)) };
      refuseOptions(
        flags,
        ({ stage }) =>
          stage === "hint" &&
          `tells how to guess at tables, and ${place} says what they mean; make the change in that file`,
      );
      const cache = data ? new SheetCache(at(place, () => withEmbedded(outer.files, data))) : outer;
      const options = merged(flags.standsAlone ? {} : at(place, () => optionsIn("rules", problem.rules)), flags);
      if (problem.kind === "model") {
        const [{ format, index, decimal, encoding }, file] = [problem, await cache.files.locate(problem.model)];
        if (!file)
          throw new InputError(
            `${place}: model: there is no file "${problem.model}"; its path starts from the problem file's folder`,
          );
        const onNote = (note: string) => diagnostics.note({}, note);
        progress.model = await given.readModel?.(file, await cache.files.load(file), {
          ...merged({ format, index, decimal, encoding }, options),
          onNote,
        });
        return;
      }
      const frames = await locateTables(problem, cache, options, diagnostics).catch(named);
      const request = { problem, frames, place, options, diagnostics, isStated: true };
      progress.request = request;
      try {
        progress.built = at(place, () => build(request));
      } catch (error) {
        if (!(error instanceof RangeError && /stack/i.test(error.message))) throw error;
        throw new InputError(`${place}: its formulas and new columns together are nested too deeply`);
      }
    },
  );
}

/** Programs count on the matrix of a model of costs, in its copies too, up to the size that a matrix may have. */
const forCaller = (model: Model): Model =>
  model.kind === "facility-location"
    ? withUnitCost({ ...model }, !model.units && model.capacity.length * model.demand.length <= MAX_ENTRIES)
    : model;

export function readingFrom(
  { diagnostics, tables, built, request, fault: ownFault, model: finished }: Attempt,
  open: readonly Diagnostic[],
  fault?: Diagnostic,
): Reading {
  const withUnread = (own: Diagnostic) => ({ ...own, text: [own.text, ...diagnostics.unread].join("\n") });
  const questions = open.map((own, k) => (k === 0 ? withUnread(own) : own));
  const solvable = questions.length === 0 && !fault && request && built;
  const summary = solvable ? summarise(request, built) : [];
  const said = diagnostics.all("note", "warning");
  const warnings = [...summary, ...diagnostics.all("warning")].map(({ text }) => text);
  const model = solvable && forCaller({ ...built.model, ...(warnings.length > 0 && { warnings }) });
  if (model) {
    const files = [...request.frames.values()].flatMap(({ frameColumns }) =>
      frameColumns.map(({ sheet }) => sheet.file),
    );
    const periods = [request.options.period ?? []].flat().map((period): Assumption => ["period", period]);
    recordBasis(
      model,
      [...new Set([...(request.isStated && /\.json$/i.test(request.place) ? [request.place] : []), ...files])],
      request.options,
      [...periods, ...assumptionsOf(request)],
    );
  }
  return {
    tables: tables.map((table) => describeTable(table, ownFault)),
    notes: said.map(noteOf),
    warnings,
    questions: questions.map(questionOf),
    ...(fault && { fault: withUnread(fault).text }),
    ...((model || finished) && { model: model || finished }),
    diagnostics: [...summary, ...said, ...questions, ...(fault ? [withUnread(fault)] : [])],
  };
}

/** Without a problem file, the problem is guessed. */
export async function readingOf(files: Files, options: ReadOptions, problem?: Stated): Promise<Reading> {
  const cache = new SheetCache(files);
  if (problem)
    return stated(problem, cache, options).then((own) => readingFrom(own, own.diagnostics.all("question"), own.fault));
  const { first, questions, fault } = await guessedWithQuestions(cache, options);
  return readingFrom(first, questions, fault);
}

/** A model from planners' tables: a list of projects, or sites, customers and lanes. */
export async function readTables(files: Files, options: ReadOptions, problem?: Stated): Promise<Model> {
  const { model, questions, fault, notes, diagnostics } = await readingOf(files, options, problem);
  const open = diagnostics.filter(({ severity }) => severity === "question");
  const isOpenFault =
    !problem && diagnostics.some(({ code, text }) => code === "bad-input" && !/dmethod draft|^--/.test(text));
  const advice = isOpenFault
    ? '\nIf the tables were misread, "dmethod draft" starts a file that says what they mean.'
    : "";
  if (!model)
    throw questions.length > 0
      ? new OpenQuestions(questions, fault, open, problem !== undefined)
      : new InputError(fault + advice);
  for (const note of notes) options.onNote?.(note);
  return model;
}

/** Reads CSV files and workbooks that are in memory. It never throws for bad input. */
export const readSheets = (files: readonly TableFile[], options: ReadOptions = {}) =>
  readingOf(filesIn(files), options);
