// Reads tables until it has a model, or answers that are known to give one. The outcome is plain data.

import { InputError } from "../../model/errors.js";
import { withUnitCost } from "../../model/kinds/facility-location/model.js";
import type { Model } from "../../model/kinds/index.js";
import { tierNames } from "../../model/kinds/network/tiers.js";
import { MAX_ENTRIES } from "../../model/validation/limits.js";
import { sum } from "../../model/vectors.js";
import { type Files, filesIn, type TableFile } from "../files.js";
import { withFlags } from "../options.js";
import type { ReadOptions } from "../source.js";
import { describeTable, type TableReading } from "./preview.js";
import { firstAnswers, Inquiry, OpenQuestions, type Question } from "../questions.js";
import { readOnce } from "./read.js";
import { Library } from "./table-set.js";
import type { Table } from "./table.js";

/** So many readings may be tried for answers that work. */
const MOST_TRIALS = 24;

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
}

/** Programs count on the matrix of a model of costs, in its copies too, up to the size that a matrix may have. */
const forCaller = (model: Model): Model =>
  model.kind === "facility-location"
    ? withUnitCost({ ...model }, !model.units && model.capacity.length * model.demand.length <= MAX_ENTRIES)
    : model;

async function attempt(library: Library, options: ReadOptions): Promise<Reading> {
  const [inquiry, tables, leftOut] = [new Inquiry(), [] as Table[], [] as Table[]];
  const outcome: { model?: Model; fault?: string } = await readOnce(library, options, inquiry, {
    tables,
    leftOut,
  }).then(
    (model) => (inquiry.unclaimed ? { fault: inquiry.unclaimed } : { model }),
    (error) => (error instanceof InputError ? { fault: error.message } : Promise.reject(error)),
  );
  const withUnread = (text: string) => [text, ...inquiry.unread].join("\n");
  const questions = inquiry.questions.map((own, k) => (k === 0 ? { ...own, text: withUnread(own.text) } : own));
  const failure = inquiry.failure && outcome.fault?.includes(inquiry.failure.message) ? inquiry.failure : undefined;
  const [notes, warnings] = [[...inquiry.notes], [...inquiry.warnings]];
  const model =
    questions.length === 0 &&
    outcome.model &&
    forCaller({ ...outcome.model, ...(warnings.length > 0 && { warnings }) });
  return {
    tables: [...tables, ...leftOut].map((table) => describeTable(table, failure)),
    notes,
    warnings,
    questions,
    ...(outcome.fault && { fault: withUnread(outcome.fault) }),
    ...(model && { model }),
  };
}

/** Whether the sites of the customers' tier, or the sources, cannot hold the demand. */
function lacksCapacity(model: Model): boolean {
  if ((model.kind !== "facility-location" && model.kind !== "network") || model.unmetCost) return false;
  const tiers = model.kind === "network" ? tierNames(model) : model.capacity.map(() => "");
  const heldBy = (tier: string) =>
    sum(model.capacity.map((own, site) => (tiers[site] === tier ? (own ?? Infinity) : 0)));
  return [...new Set(tiers)].some((tier) => heldBy(tier) < sum([model.demand].flat(2)));
}

interface Answered {
  readonly questions: readonly Question[];
  readonly fault?: string;
  readonly isShort?: boolean;
}

/**
 * Reads with the first answers, and so on with the questions that those raise. If that fails, or leaves too little
 * capacity, it tries each other answer in turn, and puts first the one that does better.
 */
async function answered(
  library: Library,
  options: ReadOptions,
  reading: Reading,
  trials: { left: number },
): Promise<Answered> {
  const { questions, fault, model } = reading;
  if (questions.length === 0) return { questions, fault, isShort: model && lacksCapacity(model) };
  const tried = async (chosen: readonly Question[]): Promise<Answered> => {
    const own = withFlags(options, firstAnswers(chosen));
    const next = trials.left-- > 0 ? await attempt(library, own) : undefined;
    const isStuck = next?.questions.some((question) =>
      chosen.some((other) => String(other.answers[0].flags) === String(question.answers[0].flags)),
    );
    if (!next || isStuck) return { questions: chosen, fault: next?.fault ?? "some of these questions stay open" };
    const rest = await answered(library, own, next, trials);
    return { ...rest, questions: [...chosen, ...rest.questions] };
  };
  const first = await tried(questions);
  if (first.fault === undefined && !first.isShort) return first;
  for (const [k, { text, answers }] of questions.entries()) {
    for (const answer of answers.slice(1, 4)) {
      // Leaving a column out would only hide a fault in it.
      if (first.fault !== undefined && answer.flags.at(-1)?.endsWith("=none")) continue;
      const passed = { ...answers[0], meaning: first.fault ?? "then the capacity is below the demand" };
      const other = await tried([
        ...questions.slice(0, k),
        { text, answers: [answer, passed, ...answers.slice(1).filter((own) => own !== answer)] },
      ]);
      if (other.fault === undefined && (!other.isShort || first.fault !== undefined)) return other;
    }
  }
  return first;
}

export async function readingOf(files: Files, options: ReadOptions): Promise<Reading> {
  const library = new Library(files);
  const { fault, ...reading } = await attempt(library, options);
  const rest = await answered(library, options, { ...reading, fault, model: undefined }, { left: MOST_TRIALS });
  return { ...reading, questions: rest.questions, ...(rest.fault !== undefined && { fault: rest.fault }) };
}

/** A model from planners' tables: a list of projects, or sites, customers and lanes. */
export async function readTables(files: Files, options: ReadOptions): Promise<Model> {
  const { model, questions, fault, notes } = await readingOf(files, options);
  if (!model) throw questions.length > 0 ? new OpenQuestions(questions, fault) : new InputError(fault);
  for (const note of notes) options.onNote?.(note);
  return model;
}

/** Reads CSV files and workbooks that are in memory. It never throws for bad input. */
export const readSheets = (files: readonly TableFile[], options: ReadOptions = {}) =>
  readingOf(filesIn(files), options);
