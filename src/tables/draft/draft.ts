// Writes down what the guessing has understood, as a problem file. The draft is then read back, to see that it states the same model.

import { InputError, unlessBadInput } from "../../model/errors.js";
import { listSome } from "../../model/naming.js";
import type { Diagnostic, Diagnostics } from "../../options/diagnostics.js";
import { flagsOf } from "../../options/option-table.js";
import { BLANK, formatCommand } from "../../options/questions.js";
import type { ReadOptions } from "../../options/read-options.js";
import { mentions } from "../../sheets/headers.js";
import { Sheet, tabOf } from "../../sheets/sheet.js";
import { SheetCache } from "../../sheets/sheet-cache.js";
import { fingerprintOf } from "../../solve/checkpoint.js";
import type { Files } from "../../text/files.js";
import type { Inference } from "../infer/infer.js";
import { isScenarios, readScenarioTable } from "../infer/scenarios.js";
import { isExplanation, isSettings } from "../infer/settings.js";
import { Table } from "../infer/table.js";
import { asName } from "../problem/formula/parse.js";
import { rowsBy } from "../problem/row-set.js";
import { rulesOf } from "../problem/rules.js";
import { PROBLEM_VERSION, type Problem, type TableSpec } from "../problem/schema.js";
import { guessedWithQuestions, stated } from "../reading.js";
import { unusedColumns } from "../summary.js";
import { type Described, Describer } from "./describe.js";

export interface Draft {
  /** It is a problem once it has no questions. */
  readonly problem: Problem;
  /** What the guessing has assumed. */
  readonly warnings: readonly string[];
}

const MOST_TITLE_ROWS = 4;

type Entry = Record<string, unknown>;

/** A problem with nothing filled in, by its kind. */
const SKELETONS = {
  sites: {
    sites: { table: BLANK, capacity: BLANK, fixedCost: BLANK },
    customers: { table: BLANK, demand: BLANK },
    lanes: { table: BLANK, from: BLANK, to: BLANK, cost: BLANK },
  },
  network: {
    sites: [
      { table: BLANK, capacity: BLANK },
      { table: BLANK, capacity: BLANK, fixedCost: BLANK },
    ],
    customers: { table: BLANK, demand: BLANK },
    lanes: [0, 1].map(() => ({ table: BLANK, from: BLANK, to: BLANK, cost: BLANK })),
  },
  assignment: { agents: { capacity: 1 }, pairs: { table: BLANK, agent: BLANK, task: BLANK, cost: BLANK } },
  projects: { projects: { table: BLANK, value: BLANK }, limits: [{ name: "budget", use: BLANK, max: BLANK }] },
};
/** The fields that may be a list, and are plainer as their one entry. */
const ONE_OR_MORE = /^(sites|lanes|pairs|siteProducts|key|\d)$/;

function tidied(value: unknown, key = ""): unknown {
  if (Array.isArray(value))
    return value.length === 1 && ONE_OR_MORE.test(key)
      ? tidied(value[0])
      : value.map((own, k) => tidied(own, key === "between" ? String(k) : ""));
  // A formula that is just a header needs no backticks.
  if (typeof value === "string")
    return /^`[^`]*\p{L}[^`]*`$/u.test(value) && !/Key$|^formula$/.test(key) ? value.slice(1, -1) : value;
  if (typeof value !== "object" || value === null) return value;
  if (key === "scenarios") return value;
  const entries = Object.entries(value).map(([name, part]) => [name, tidied(part, name)] as const);
  return Object.fromEntries(
    entries.filter(
      ([name, part]) =>
        part !== undefined && (/^(unused|agents|headerRows)$/.test(name) || !/^(\[]|\{})$/.test(JSON.stringify(part))),
    ),
  );
}

const entriesIn = (roles: object) =>
  Object.values(roles)
    .flat()
    .filter((own): own is Entry => typeof own === "object" && own !== null);

/** All the texts in a part of a problem, but for the names of tables. */
export const formulasIn = (value: unknown): string[] =>
  typeof value === "string"
    ? [value]
    : Object.entries(value ?? {}).flatMap(([key, part]) =>
        /^(table|between|tier|each|file|sheet|unused|guessed|scenarios|rules|questions)$/.test(key)
          ? []
          : formulasIn(part),
      );

function questionText(question: Diagnostic): string {
  const [first, ...others] = question.remedies.map(
    ({ change, meaning }) => `${formatCommand(flagsOf(change))}${meaning ? ` (${meaning})` : ""}`,
  );
  return `${question.text.replace(/[^.?]$/, "$&.")} For now the draft has what ${first} gives.${others.length > 0 ? ` Other answers: ${listSome(others, 5)}.` : ""}`;
}

async function describeAll({ problem, views }: Inference, describer: Describer): Promise<object> {
  const { tables: _, ...roles } = structuredClone(problem);
  for (const view of views.all) {
    const entries = entriesIn(roles).filter(({ table }) => table === view.name);
    const isNamed = (header: string) => {
      const own = [
        ...entries,
        ...entriesIn(roles).filter((entry) => entry.table === undefined),
        ...view.columns.values(),
        view.fields,
      ];
      const name = asName(header);
      return (
        formulasIn(own).some((text) => mentions(text, header)) ||
        formulasIn(roles).some((text) => text.includes(`.${name}`)) ||
        entriesIn(roles).some(({ fromKey, toKey }) => [fromKey, toKey].includes(name))
      );
    };
    const renamed = await describer.describe(view, isNamed);
    const own = describer.tables.get(view.name) as Described;
    for (const [header, located] of renamed) {
      for (const entry of entries)
        for (const [role, formula] of Object.entries(entry))
          if (formula === asName(header) && role !== "table") entry[role] = asName(located);
      if (isNamed(header)) own.state(header, { formula: asName(located) });
    }
    for (const entry of entries) if (own.hasRepeats && "id" in entry && !entry.sum) entry.distinct = true;
  }
  // One tier of sites has only one way for its lanes to go.
  if (roles.kind === "sites" && [roles.sites].flat().length === 1)
    for (const lanes of [roles.lanes ?? []].flat()) {
      lanes.between = lanes.table === undefined ? undefined : lanes.between && [lanes.between[0], "customers"];
      lanes.toSite = undefined;
    }
  // The agents and the tasks that only a list of pairs names need no table of their own.
  if (roles.kind === "assignment") {
    const [pairs] = [roles.pairs].flat();
    for (const [own, id] of [
      [roles.agents, pairs.agent],
      [roles.tasks, pairs.task],
    ] as const) {
      const isUnlisted = views.all.find(({ name }) => name === own?.table)?.table.sheet.data.name === "";
      const [spec, theirs] = [own?.table, pairs.table].map((name) => describer.tables.get(String(name))?.spec);
      if (
        !own ||
        !isUnlisted ||
        own.id !== id ||
        spec?.file !== theirs?.file ||
        spec?.sheet !== theirs?.sheet ||
        theirs?.matrix
      )
        continue;
      describer.tables.delete(String(own.table));
      Object.assign(own, { table: undefined, id: undefined, distinct: undefined });
    }
  }
  return roles;
}

async function scenariosIn(files: Files, tables: readonly Table[], options: ReadOptions, diagnostics: Diagnostics) {
  const scenarios =
    tables.some(({ sheet }) => /^scenarios$/i.test(sheet.data.name)) && tables.some(isScenarios)
      ? await readScenarioTable(files, undefined, options)
      : [];
  const byPeriod = scenarios.find(({ period }) => period !== undefined);
  if (byPeriod)
    diagnostics.warn(
      { table: files.place },
      `the scenarios are left out, as "${byPeriod.name}" changes the period, and a problem has one`,
    );
  return byPeriod ? undefined : Object.fromEntries(scenarios.map((own) => [own.name, rulesOf(own)]));
}

/** What the guessing makes of some tables, as a problem and as messages. */
export interface Sketch {
  readonly problem: Problem;
  /** Otherwise the problem has only the tables, and blanks. */
  readonly isGuessed: boolean;
  readonly questions: readonly Diagnostic[];
  readonly warnings: readonly Diagnostic[];
  readonly fault?: Diagnostic;
  /** Why the problem may not be the one that was guessed. */
  readonly mismatch?: string;
  /** The sheets of settings and scenarios, whose content it has taken over. */
  readonly copied: readonly string[];
}

/** `listsAll`: tables that seem not to matter are listed too. */
export async function sketchOf(cache: SheetCache, given: ReadOptions, listsAll = false): Promise<Sketch> {
  const { files } = cache;
  const { last, questions, options, fault } = await guessedWithQuestions(cache, given);
  const { inference, built, tables: seen, diagnostics } = last;
  if (fault && seen.length === 0) throw new InputError(fault.text);
  const isCopied = (table: Table) => isSettings(table) || isScenarios(table);
  const describer = new Describer(
    cache,
    inference?.options ?? options,
    inference?.views.all.map(({ name }) => name) ?? [],
  );
  const kind = options.problem ?? ((options.budget ?? options.projects) === undefined ? "sites" : "projects");
  const roles = inference ? await describeAll(inference, describer) : { kind, ...SKELETONS[kind] };
  // A table that may matter is listed, so that a formula can name it.
  const mayMatter = ({ sheet }: Table) =>
    sheet.parts.size === 0 &&
    (listsAll || diagnostics.all("warning").some(({ code, place }) => code === "unused" && place.table === sheet.file));
  const spare = new Map<string, string[]>();
  const others = rowsBy(seen.keys(), (k) => String(seen[k].sheet.data.origin?.whole.file));
  for (const pieces of [...others.values()].map((own) => own.map((k) => seen[k]))) {
    const [first, { origin }] = [pieces[0], pieces[0].sheet.data];
    if (!origin || isCopied(first) || isExplanation(first) || (inference && !pieces.every(mayMatter))) continue;
    // How a sheet that is not used was cut or turned is a poor guess.
    const whole = new Sheet({ ...origin.whole, origin: { file: origin.file, whole: origin.whole } }, {});
    const table =
      pieces.length > 1 || origin.shape || first.layout.header.number > MOST_TITLE_ROWS
        ? Table.of(whole, whole.rows[0], false)
        : first;
    if (
      [...describer.tables.values()].some(({ spec }) => spec.file === origin.file && spec.sheet === tabOf(origin.whole))
    )
      continue;
    const name = await describer.lender(table).catch(unlessBadInput);
    if (name) spare.set(name, table.columns.map(({ header }) => header).filter(Boolean));
  }
  const tables: Record<string, TableSpec> = Object.fromEntries(
    [...describer.tables].map(([name, { spec }]) => [name, { ...spec, unused: spare.get(name) }]),
  );
  const rules = rulesOf(inference?.options ?? options);
  const problem = tidied({
    version: PROBLEM_VERSION,
    kind,
    name: inference?.problem.name,
    tables,
    ...roles,
    rules,
    scenarios: await scenariosIn(files, seen, options, diagnostics),
  }) as Problem;
  const again = inference && (await stated({ problem }, cache, {}));
  for (const [name, headers] of again?.built ? unusedColumns(again.built) : []) problem.tables[name].unused = headers;
  const isSame = async () =>
    built && again?.built && (await fingerprintOf(built.model)) === (await fingerprintOf(again.built.model));
  const mismatch = fault || (await isSame()) ? undefined : (again?.fault?.text ?? "");
  const copied = seen.filter(isCopied).map(({ sheet }) => sheet.file);
  return {
    problem,
    isGuessed: inference !== undefined,
    questions,
    warnings: diagnostics.all("warning"),
    fault,
    mismatch,
    copied,
  };
}

/** `pathOf` gives a file's path as the problem file is to have it. */
export async function draftOf(files: Files, given: ReadOptions, pathOf: (file: string) => string): Promise<Draft> {
  const {
    problem,
    isGuessed,
    questions: open,
    warnings,
    fault,
    mismatch,
    copied,
  } = await sketchOf(new SheetCache(files), given);
  if (fault?.text.startsWith("--")) throw new InputError(fault.text);
  const questions = [
    ...open.map(questionText),
    fault?.text,
    !isGuessed &&
      `No problem could be guessed, so the draft has only the tables. Put their names and columns in place of each ${BLANK}.`,
    mismatch !== undefined &&
      `The draft does not give the model that the tables were guessed to state, so check where each table lies and which of its rows count${mismatch ? `: ${mismatch}` : "."}`,
  ].filter((text) => typeof text === "string");
  for (const spec of Object.values(problem.tables)) spec.file = pathOf(spec.file);
  const { version, kind, name, ...rest } = problem;
  return {
    problem: { version, kind, ...(name && { name }), ...(questions.length > 0 && { questions }), ...rest } as Problem,
    warnings: [
      ...warnings.map(({ text }) => text),
      ...copied.map((file) => `${file}: the draft has what this table says today, and does not read it again`),
    ],
  };
}
