// From a piece of work to its problem, its model and what the page shows of them.

import { InputError } from "../../model/errors.js";
import type { Model } from "../../model/kinds/index.js";
import { SheetCache } from "../cells/sheet-cache.js";
import { type Diagnostic, diagnosticOf } from "../diagnostics.js";
import { filesIn } from "../files.js";
import { isTableFile } from "../infer/table-set.js";
import { flagsOf, merged, type OptionKey } from "../options.js";
import { type Outline, outlineOf } from "../outline.js";
import { modelsIn, readFinished } from "../parse-model.js";
import { rulesNote } from "../plan/sentences.js";
import { optionsIn, rulesOf, scenariosIn } from "../problem/rules.js";
import { type ModelProblem, PROBLEM_VERSION, type Problem, type TableSpec } from "../problem/schema.js";
import { BLANK } from "../questions.js";
import { readingFrom, stated } from "../reading.js";
import type { ReadOptions } from "../source.js";
import { rolesSentence } from "../summary.js";
import { edited, tableIds } from "./edits.js";
import { fieldsFor } from "./form.js";
import { type Guess, Guesser } from "./guessing.js";
import { type Audience, describeOptions, type Message, messageOf, plainly, plainMessage } from "./messages.js";
import {
  copiedAlready,
  hoursOfTasks,
  mayBeTasks,
  missingIn,
  needsOf,
  rateQuestion,
  strayEdits,
  WHICH_KIND,
} from "./needs.js";
import { rolesFor } from "./roles.js";
import type { RuleField } from "./rule-fields.js";
import { withSpareTables } from "./saving.js";
import { plainFrameOf, type TableView, tableViews } from "./table-views.js";
import { guessesIn, type KeptScenario, type Work } from "./work.js";

/** What messages of the library call the problem. No file is called so. */
const PLACE = "the problem";

export interface WorkView {
  /** None for a finished model. */
  readonly kind?: Problem["kind"];
  readonly tables: readonly TableView[];
  readonly messages: readonly Message[];
  readonly rules: ReadOptions;
  /** Those of the data. */
  readonly scenarios: readonly KeptScenario[];
  readonly fields: readonly RuleField[];
  /** With a model: what it is, and the rest of the problem in words. */
  readonly outline?: Outline;
  readonly details: readonly string[];
  /** The files of settings and scenarios, which a stored problem does not need. */
  readonly copied?: readonly string[];
}

interface Drawn {
  readonly problem: Problem | ModelProblem;
  readonly ids: ReadonlyMap<string, string>;
  readonly rules: ReadOptions;
  /** Those that a sheet of settings has, and the user's do not. */
  readonly dropped?: ReadOptions;
  readonly sketch?: Guess;
  /** Of the guessing, as far as no edit has made them needless. */
  readonly said: readonly Diagnostic[];
}

const withoutBlanks = (problem: Problem) =>
  Object.fromEntries(
    Object.entries(problem).filter(([, part]) => !JSON.stringify(part).includes(`"${BLANK}"`)),
  ) as Problem;

/** The building asks these again, about the problem as it is after the edits. */
const isAskedAgain = ({ remedies: [{ change }] }: Diagnostic) =>
  (change.rate ?? change.discountRate ?? change.forceClosed) !== undefined;

/** Keeps what it has read, since most changes leave the files and the guess as they are. */
export class Session {
  private files?: { key: string; cache: SheetCache; guesser: Guesser };
  private last?: { key: string; view: WorkView; model?: Model };

  async view(work: Work): Promise<WorkView> {
    return (await this.read(work)).view;
  }

  /** `rules` take the place of the work's own. */
  async model(work: Work, rules?: ReadOptions): Promise<Model> {
    const { model, messages } = rules
      ? await this.build(work, { ...(await this.draw(work)), rules })
      : await this.read(work).then((own) => ({ ...own, ...own.view }));
    if (model) return model;
    const { source, text } = messages.find(({ kind }) => kind === "fault" || kind === "question") ?? {
      text: "There is no model yet.",
    };
    throw new InputError(source ? `${source}: ${text}` : text);
  }

  /** The problem as it stands, with its rules, its open questions and the roles that are only guesses. */
  async problem(work: Work, confirmed: readonly string[]): Promise<Problem | ModelProblem> {
    const [{ problem, rules, ids, sketch }, { tables, messages }] = [await this.draw(work), await this.view(work)];
    const open = messages.filter(({ kind, buttons }) => kind === "question" && !buttons[0]?.change.settles);
    const assumed = (sketch?.questions ?? []).flatMap(({ remedies }) =>
      describeOptions(remedies[0].change, { isOfTasks: problem.kind === "assignment" }),
    );
    const texts = open.map(
      ({ text }) => `${text}${assumed.length > 0 ? ` Taken for now: ${assumed.join("; ")}.` : ""}`,
    );
    const isUnfinished = open.length > 0 && sketch !== undefined && work.edits.length === 0;
    const guessed = [...ids].flatMap(([name, id]) => {
      const view = tables.find((own) => own.id === id);
      return (view ? guessesIn(view) : [])
        .filter(({ key }) => !confirmed.includes(key))
        .map(({ header }) => `${name}:${header}`);
    });
    const questions = [...(problem.questions ?? []), ...texts];
    return {
      ...problem,
      rules: rulesOf(rules),
      questions: questions.length > 0 ? questions : undefined,
      ...(problem.kind !== "model" && {
        guessed: guessed.length > 0 ? guessed : undefined,
        answers: isUnfinished ? flagsOf(work.answers) : undefined,
      }),
    };
  }

  private readersOf({ files }: Work) {
    const key = String(files.map(({ id }) => id));
    if (this.files?.key === key) return this.files;
    const cache = new SheetCache({ ...filesIn(files, files.length > 1), place: PLACE });
    this.files = { key, cache, guesser: new Guesser(cache) };
    return this.files;
  }

  private cacheOf(work: Work): SheetCache {
    return this.readersOf(work).cache;
  }

  private async isFinished(work: Work): Promise<boolean> {
    const [{ files }, [{ name }, other]] = [this.cacheOf(work), work.files];
    const stranger = work.files.find((own) => !isTableFile(own.name) && !/\.(xls|xlsb|ods|numbers)$/i.test(own.name));
    if (other && stranger)
      throw new InputError(`${stranger.name}: of several files, each must be a table in .csv, .tsv, .txt or .xlsx`);
    if (other || /\.(xls\w?|ods|numbers|tsv|csv)$/i.test(name)) return false;
    return (
      stranger !== undefined ||
      (await files
        .load(name)
        .then((content) => modelsIn(name, content, {}))
        .then(Array.isArray, () => true))
    );
  }

  private async baseOf(work: Work): Promise<{ base: Problem | ModelProblem; sketch?: Guess }> {
    const { stored, answers, files } = work;
    const { format, index, decimal, encoding } = answers;
    const cache = this.cacheOf(work);
    if (stored?.kind === "model") return { base: merged(stored, { format, index, decimal, encoding }) as ModelProblem };
    if (stored) return { base: await withSpareTables(stored, files, cache, { decimal, encoding }) };
    if (await this.isFinished(work))
      return {
        base: { version: PROBLEM_VERSION, kind: "model", model: files[0].name, format, index, decimal, encoding },
      };
    const sketch = await this.readersOf(work).guesser.guess(work);
    return { base: withoutBlanks(sketch.problem), sketch };
  }

  private async draw(work: Work): Promise<Drawn> {
    const [{ base, sketch }, cache] = [await this.baseOf(work), this.cacheOf(work)];
    const provisional = sketch?.questions.flatMap(({ remedies }) => Object.keys(remedies[0].change)) ?? [];
    const own = Object.entries(optionsIn("rules", base.rules)).filter(([key]) => !provisional.includes(key));
    const rules: ReadOptions = work.rules ?? Object.fromEntries(own);
    if (base.kind === "model") return { problem: base, ids: new Map(), rules, said: [] };
    const [ids, headers] = [tableIds(base), new Map<string, string[]>()];
    const editsOn = (source: string | undefined) =>
      work.edits.filter(({ table }) =>
        [...ids].some(([name, id]) => id === table && source?.replace(/@\w+$/, "") === sourceOf(base.tables[name])),
      );
    for (const [name, id] of ids)
      if (work.edits.some(({ table }) => table === id))
        headers.set(
          name,
          await plainFrameOf(base, name, cache).then(
            ({ strips }) => strips.map(({ header }) => header),
            () => [],
          ),
        );
    const problem = edited(base, work.edits, (name) => headers.get(name) ?? []);
    for (const spec of Object.values(problem.tables)) spec.unused = undefined;
    const hasOwnParts = work.edits.some(({ type }) => type === "part" || type === "lanes");
    const isOpen = (own: Diagnostic) => {
      const [edits, { columns = {} }] = [editsOn(own.place.table), own.remedies[0]?.change ?? {}];
      const roles = Object.keys(columns).flatMap((key) => rolesFor(key.replace(/^.*:/, "")));
      if (own.remedies.length === 0) return edits.length === 0 && !(own.place.table === PLACE && hasOwnParts);
      if (isAskedAgain(own) || (own.place.table === PLACE && hasOwnParts && own.code !== "which-aim")) return false;
      return !edits.some(
        (edit) =>
          edit.type === "part" ||
          (edit.type === "lanes" && own.code === "meaning") ||
          ("role" in edit && roles.includes(edit.role)),
      );
    };
    const said = [...(sketch?.questions ?? []), ...(sketch?.warnings ?? [])].filter(isOpen);
    const aim = said.filter(({ code }) => code === "which-aim");
    const dropped = sketch && Object.fromEntries(own.filter(([key]) => rules[key as OptionKey] === undefined));
    return { problem, ids, rules, dropped, sketch, said: aim.length > 0 ? aim : said };
  }

  private async build(
    work: Work,
    { problem, ids, rules, dropped = {}, sketch, said }: Drawn,
  ): Promise<{ model?: Model; messages: Message[]; details: string[] }> {
    const specs = problem.kind === "model" ? {} : problem.tables;
    const sources = [...new Set(Object.values(specs).map(sourceOf))].sort((left, right) => right.length - left.length);
    const audience: Audience = {
      isOfTasks: problem.kind === "assignment",
      isGuessed: sketch !== undefined,
      rules,
      sources,
      place: PLACE,
    };
    const messages = [
      ...(problem.questions ?? []).map((text) =>
        plainMessage("question", text, {
          buttons: [{ label: "It is right as it stands below", change: { settles: text } }],
        }),
      ),
      ...said.map((own) => messageOf(own, audience)),
    ];
    const unused = describeOptions(dropped, audience).join("; ");
    if (unused)
      messages.push(
        plainMessage("warning", `Your files have settings that are not among the rules. ${unused}.`, {
          buttons: [{ label: "Use them", change: { rules: dropped } }],
        }),
      );
    if (sketch?.losesCosts) messages.push(rateQuestion(Number(rules.rate)));
    messages.push(...strayEdits(work, ids), ...copiedAlready(work));
    const isUntouched = sketch && work.edits.length === 0;
    if (isUntouched && !work.answers.problem && problem.kind === "sites" && mayBeTasks(problem, rules))
      return { messages: [WHICH_KIND], details: [] };
    if (isUntouched && !sketch.isGuessed && sketch.fault) {
      const isLost = /no (table of|projects or places)/.test(sketch.fault.text);
      if (isLost && !work.answers.problem) return { messages: [WHICH_KIND], details: [] };
      if (!isLost) messages.push(messageOf(sketch.fault, audience));
    }
    if (isUntouched && sketch.mismatch === "")
      messages.push(
        plainMessage(
          "warning",
          "The layout of these tables is unusual, so check the rows and the roles below with care.",
        ),
      );
    const isBlocked = () => messages.some(({ kind }) => kind === "question" || kind === "fault");
    if (!isBlocked() && problem.kind !== "model")
      messages.push(...missingIn(problem, ids, (table) => sourceOf(specs[table])));
    if (!isBlocked() && problem.kind === "assignment" && (sketch || work.edits.length > 0))
      messages.push(...(await hoursOfTasks(problem, ids, this.cacheOf(work))));
    if (isBlocked()) return { messages, details: [] };
    const attempt = await stated(
      { problem: { ...problem, rules: undefined }, readModel: readFinished },
      this.cacheOf(work),
      rules,
    );
    const { model, diagnostics } = readingFrom(attempt, attempt.diagnostics.all("question"), attempt.fault);
    const [summary] = diagnostics.filter(({ code }) => code === "solved");
    const all = [...messages, ...diagnostics.filter((own) => own !== summary).map((own) => messageOf(own, audience))];
    const unique = [...new Map(all.map((own) => [`${own.source} ${own.text}`, own])).values()];
    if (!model) return { messages: unique.filter(({ kind }) => kind !== "note"), details: [] };
    const needs = needsOf(model, rules, sketch !== undefined);
    if (needs.some(({ kind }) => kind === "question")) return { messages: needs, details: [] };
    unique.push(...needs);
    const summed = summary && plainly(summary.text, audience);
    const warnings = [
      ...(summed ? [summed] : []),
      ...unique
        .filter(({ kind }) => kind === "warning")
        .map(({ source, text }) => (source ? `${source}: ${text}` : text)),
    ];
    const own = attempt.request
      ? Object.assign(model, { warnings: warnings.length > 0 ? warnings : undefined })
      : model;
    const details = [
      attempt.request && plainly(rolesSentence(attempt.request).trim() || ".", audience),
      summed?.match(/It does not use .*/s)?.[0],
      rulesNote(own),
    ];
    return {
      model: own,
      messages: unique,
      details: details.filter((text): text is string => Boolean(text) && text !== "."),
    };
  }

  private async read(work: Work): Promise<{ view: WorkView; model?: Model }> {
    const key = JSON.stringify({ ...work, files: work.files.map(({ id }) => id) });
    if (this.last?.key === key) return this.last;
    const drawn = await this.draw(work).catch((error) => (error instanceof InputError ? error : Promise.reject(error)));
    if (drawn instanceof InputError) {
      const audience = { isOfTasks: false, isGuessed: true, rules: work.rules ?? {}, sources: [], place: PLACE };
      return {
        view: {
          tables: [],
          messages: [messageOf(diagnosticOf(drawn), audience)],
          rules: audience.rules,
          scenarios: [],
          fields: [],
          details: [],
        },
      };
    }
    const [{ problem, ids, rules }, { model, messages, details }] = [drawn, await this.build(work, drawn)];
    const plain = model && outlineOf(model);
    const outline = plain && { ...plain, sentence: plainly(plain.sentence, { isOfTasks: plain.subject === "tasks" }) };
    const stored = optionsIn("rules", problem.rules);
    const scenarios = scenariosIn(problem).map(([name, own]) => ({
      name,
      rules: merged(own.standsAlone ? {} : stored, optionsIn(name, own), "scenario"),
    }));
    const tables =
      problem.kind === "model" ? [] : await tableViews(problem, ids, { ...work, rules }, this.cacheOf(work), !model);
    const view = {
      kind: problem.kind === "model" ? undefined : problem.kind,
      tables,
      messages,
      rules,
      scenarios,
      fields: fieldsFor(problem, rules, model, outline),
      outline,
      details,
      copied: drawn.sketch?.copied,
    };
    this.last = { key, view, model };
    return this.last;
  }
}

const sourceOf = ({ file, sheet }: TableSpec) => (sheet === undefined ? file : `${file}#${sheet}`);
