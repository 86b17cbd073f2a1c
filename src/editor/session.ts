// From a piece of work to its problem, its model and what the page shows of them.

import { InputError } from "../model/errors.js";
import type { Model } from "../model/kinds/index.js";
import { diagnosticOf } from "../options/diagnostics.js";
import { flagsOf, merged } from "../options/option-table.js";
import type { ReadOptions } from "../options/read-options.js";
import { type Outline, outlineOf } from "../tables/outline.js";
import { optionsIn, rulesOf, scenariosIn } from "../tables/problem/rules.js";
import type { ModelProblem, Problem } from "../tables/problem/schema.js";
import { modelWithMessages } from "./building.js";
import { PLACE, ProblemDrawer } from "./drawing.js";
import { fieldsFor } from "./form.js";
import { describeOptions, type Message, messageOf, plainly } from "./messages.js";
import type { RuleField } from "./rule-fields.js";
import { tableViews } from "./table-views.js";
import { guessesIn, type TableView } from "./view-types.js";
import type { KeptScenario, Work } from "./work.js";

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

/** Keeps what it has read, since most changes leave the files and the guess as they are. */
export class Session {
  private readonly drawer = new ProblemDrawer();
  private last?: { key: string; view: WorkView; model?: Model };

  async view(work: Work): Promise<WorkView> {
    return (await this.read(work)).view;
  }

  /** `rules` take the place of the work's own. */
  async model(work: Work, rules?: ReadOptions): Promise<Model> {
    const { model, messages } = rules
      ? await modelWithMessages(work, { ...(await this.drawer.draw(work)), rules }, this.drawer.cacheOf(work))
      : await this.read(work).then((own) => ({ ...own, ...own.view }));
    if (model) return model;
    const { source, text } = messages.find(({ kind }) => kind === "fault" || kind === "question") ?? {
      text: "There is no model yet.",
    };
    throw new InputError(source ? `${source}: ${text}` : text);
  }

  /** The problem as it stands, with its rules, its open questions and the roles that are only guesses. */
  async problem(work: Work, confirmed: readonly string[]): Promise<Problem | ModelProblem> {
    const [{ problem, rules, ids, sketch }, { tables, messages }] = [
      await this.drawer.draw(work),
      await this.view(work),
    ];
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

  private async read(work: Work): Promise<{ view: WorkView; model?: Model }> {
    const key = JSON.stringify({ ...work, files: work.files.map(({ id }) => id) });
    if (this.last?.key === key) return this.last;
    const drawn = await this.drawer
      .draw(work)
      .catch((error) => (error instanceof InputError ? error : Promise.reject(error)));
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
    const [{ problem, ids, rules }, { model, messages, details }] = [
      drawn,
      await modelWithMessages(work, drawn, this.drawer.cacheOf(work)),
    ];
    const plain = model && outlineOf(model);
    const outline = plain && { ...plain, sentence: plainly(plain.sentence, { isOfTasks: plain.subject === "tasks" }) };
    const stored = optionsIn("rules", problem.rules);
    const scenarios = scenariosIn(problem).map(([name, own]) => ({
      name,
      rules: merged(own.standsAlone ? {} : stored, optionsIn(name, own), "scenario"),
    }));
    const tables =
      problem.kind === "model"
        ? []
        : await tableViews(problem, ids, { ...work, rules }, this.drawer.cacheOf(work), !model);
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
