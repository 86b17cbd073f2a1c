// Says which problem was solved, and what of its tables was not used.

import { isForService } from "../model/kinds/service.js";
import { listSome } from "../model/naming.js";
import { sum } from "../model/vectors.js";
import type { Diagnostic } from "../options/diagnostics.js";
import type { Assumption } from "../plans/assumptions.js";
import { SOLVED } from "../plans/sentences.js";
import { keyOf, wordsOf } from "../sheets/headers.js";
import type { BuildRequest, Built } from "./build/build.js";
import { outlineOf } from "./outline.js";
import { type Field, rowsBy } from "./problem/row-set.js";
import type { Problem, ProjectsProblem } from "./problem/schema.js";

const MOST_ROLES = 8;
const MOST_UNUSED = 30;
/** The roles that tell one problem from another, and the fields that are no formulas. */
const MAIN_ROLES = /^(capacity|fixedCost|handlingCost|demand|margin|unmetCost|cost|value|rate|distance|use)$/;
const NO_FORMULAS =
  /^(table|id|name|aliases|tier|between|from|to|agent|task|site|fromKey|toKey|adds|distinct|skipUnknown)$/;

interface RoleUse {
  /** The field's path, and its last part. */
  readonly path: readonly string[];
  readonly role: string;
  readonly formula: string;
  readonly table?: string;
}

const spaced = (name: string) => name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);

function rolesIn(value: unknown, path: readonly string[], table?: string): RoleUse[] {
  const role = path[path.length - 1];
  if (value === undefined || NO_FORMULAS.test(role)) return [];
  if (Array.isArray(value) && value.every((own) => typeof own === "object"))
    return value.flatMap((own) => rolesIn(own, path, table));
  if (typeof value !== "object" || Array.isArray(value))
    return [{ path, role, formula: [value].flat().join(", ").replaceAll("`", ""), table }];
  const { table: own = table, name } = value as { table?: string; name?: string };
  return Object.entries(value as object).flatMap(([key, part]) =>
    rolesIn(part, [...(path[0] === "limits" && name ? ["limit", name] : path), key], own),
  );
}

function rolesOf({
  version,
  $schema,
  kind,
  questions,
  tables,
  rules,
  scenarios,
  data,
  guessed,
  answers,
  ...roles
}: Problem): RoleUse[] {
  return Object.entries(roles).flatMap(([key, value]) => (key === "units" ? [] : rolesIn(value, [key])));
}

export function rolesSentence({ problem, frames, options }: BuildRequest): string {
  const describe = ({ path, role, formula, table }: RoleUse) => {
    const text = `"${formula.length > 70 ? `${formula.slice(0, 69)}…` : formula}"`;
    if (path[0] === "limit") return `a limit on ${formula === "1" ? "their number" : text}`;
    const frame = frames.get(table ?? "");
    const noun = `the ${/^(lanes|pairs)$/.test(path[0]) ? `${path[0]}' ` : ""}${spaced(role)}`;
    return frame?.isMatrix && formula === role ? `${noun} from ${frame.sheet.label}` : `${text} as ${noun}`;
  };
  // A column that is called what it is taken for needs no word.
  const roles = rolesOf(problem).filter(
    ({ role, formula, table }) =>
      MAIN_ROLES.test(role) &&
      !(isForService(options) && /^(cost|value|rate)$/.test(role)) &&
      (wordsOf(formula) !== spaced(role) || frames.get(table ?? "")?.isMatrix),
  );
  const providers =
    problem.kind === "projects" ? [] : problem.kind === "assignment" ? [problem.agents] : [problem.sites].flat();
  const lacks = (role: "capacity" | "fixedCost") =>
    providers.length > 0 && providers.every((own) => (own[role] ?? own.sizes) === undefined);
  const parts = [
    ...new Set(roles.map(describe)),
    ...(lacks("capacity") && options.capacity === undefined ? ["no capacity"] : []),
    ...(lacks("fixedCost") && !isForService(options) && problem.kind !== "assignment" ? ["no fixed cost"] : []),
    ...(options.rate === undefined ? [] : [`a rate of ${options.rate} for each unit of distance`]),
  ];
  return parts.length > 0
    ? ` It takes ${listSome(parts, MOST_ROLES).replace(/, (?=[^,"]*("[^"]*"[^,"]*)?$)/, " and ")}.`
    : "";
}

/** By table: its columns that no formula names, here or in another table of the same sheet. */
export function unusedColumns({ tables }: Pick<Built, "tables">): Map<string, string[]> {
  const placesOf = ({ frameColumn }: Field) =>
    frameColumn?.columns
      .slice(0, 1)
      .map((column) => `${frameColumn.sheet.file}\n${frameColumn.rows[0]?.number}\n${column}`) ?? [];
  const used = new Set(
    tables.all.flatMap(({ fields }) => [...fields.values()].filter(({ use }) => use.isUsed).flatMap(placesOf)),
  );
  const isUnused = (field: Field) => {
    const { frameColumn } = field;
    if (!frameColumn || frameColumn.labelAt || used.has(placesOf(field)[0])) return false;
    return (
      tables.isStated ||
      !(
        frameColumn.columns.some((column) => frameColumn.sheet.uses.has(column)) ||
        /^(|unnamed 0)$/.test(frameColumn.heading.words)
      )
    );
  };
  return new Map(
    tables.all.map(({ name, fields }) => [
      name,
      [...new Set([...fields.values()].filter(isUnused).map(({ header }) => header))],
    ]),
  );
}

/** In a problem file, a column that has come since it was written, or a row that no formula finds, may be a slip. */
function warnOfLeftovers(
  { problem, diagnostics }: BuildRequest,
  { tables }: Built,
  unused: ReadonlyMap<string, readonly string[]>,
): void {
  for (const [name, headers] of unused) {
    const known = problem.tables[name].unused?.map(keyOf);
    const added = headers.filter((header) => known && !known.includes(keyOf(header)));
    const { file } = tables.whole(name).frame.sheet;
    if (added.length > 0)
      diagnostics.warn(
        { table: file },
        `it has columns that the problem neither uses nor lists as unused: ${listSome(added)}`,
        "unused",
        added,
      );
  }
  // Tables that share out the rows of one sheet.
  const lists = tables.all.filter(({ frame }) => !frame.isMatrix && frame.size > 0);
  for (const own of rowsBy(lists.keys(), (k) => `${lists[k].placeOf(0)} ${lists[k].frame.size}`).values()) {
    const [{ frame, rows }, taken] = [
      lists[own[0]],
      own.length > 1 ? own.map((k) => tables.get(lists[k].name).rows) : [],
    ];
    const all = new Set(taken.flat());
    const left =
      all.size === sum(taken.map(({ length }) => length))
        ? rows.find((row) => all.size > 0 && !all.has(row))
        : undefined;
    if (left !== undefined)
      frame.sheet.warn(
        "no table of the problem takes this row, though they share out the others",
        frame.rowAt(left),
        "unused",
      );
  }
  const indexes = [...tables.sums, ...tables.lookups.values()];
  for (const set of new Set(indexes.map((own) => own.set))) {
    const own = indexes.filter((index) => index.set === set);
    const isListed = JSON.stringify(problem)
      .match(/"(table|each|cross)":"(\\.|[^"])*"/g)
      ?.some((field) => keyOf(field).endsWith(`:${keyOf(JSON.stringify(set.name))}`));
    if (isListed || !own.every(({ isExhaustive }) => isExhaustive)) continue;
    const read = new Set(own.flatMap(({ rows, asked }) => [...asked].flatMap((key) => rows.get(key) ?? [])));
    const unread = set.rows.filter((row) => !read.has(row));
    if (unread.length > 0)
      set.frame.sheet.warn(
        `no formula reads this row${unread.length > 1 ? `, nor ${unread.length - 1} more` : ""}; is a name in it misspelt, or new?`,
        set.frame.rowAt(unread[0]),
        "unused",
      );
  }
}

/** Nothing if nothing was assumed or left out. */
export function summarise(request: BuildRequest, built: Built): Diagnostic[] {
  const unused = unusedColumns(built);
  if (request.isStated) warnOfLeftovers(request, built, unused);
  const byFile = new Map<string, Set<string>>();
  for (const [name, headers] of unused)
    for (const header of headers) {
      const label = String(built.tables.whole(name).fields.get(keyOf(header))?.frameColumn?.sheet.label);
      byFile.set(label, (byFile.get(label) ?? new Set<string>()).add(header));
    }
  const used = new Set([...request.frames.values()].map(({ sheet }) => sheet.file));
  const passedOver = request.diagnostics
    .all("note")
    .flatMap(({ code, place: { table = "" } }) =>
      code === "unused" && !used.has(table) ? table.replace(/^[^#]*[\\/]/, "") : [],
    );
  if (byFile.size + passedOver.length + request.diagnostics.all("warning").length === 0) return [];
  const lists = [...byFile].map(
    ([label, headers]) =>
      `${listSome(
        [...headers].map((header) => `"${header}"`),
        MOST_UNUSED,
      )} in ${label}`,
  );
  if (passedOver.length > 0)
    lists.push(`the table${passedOver.length > 1 ? "s" : ""} ${listSome(passedOver, MOST_ROLES)}`);
  const aim = outlineOf(built.model).sentence.replace(/^./, (letter) => letter.toLowerCase());
  const { periods, projects } = request.problem.kind === "projects" ? request.problem : ({} as ProjectsProblem);
  const task = periods && projects ? "choose projects and their starts for the most value." : aim;
  const text = `${SOLVED} ${task}${rolesSentence(request)}${lists.length > 0 ? ` It does not use ${lists.join("; nor ")}.` : ""}`;
  return [
    {
      severity: "warning",
      code: "solved",
      place: {},
      text,
      values: [...byFile.values()].flatMap((own) => [...own]),
      remedies: [],
    },
  ];
}

/** The formulas, filters and factors of a problem. */
export function assumptionsOf({ problem, frames }: BuildRequest): Assumption[] {
  const ofTables = Object.entries(problem.tables).flatMap(([name, { where, columns = {} }]): Assumption[] => {
    const label = frames.get(name)?.sheet.label;
    const ofColumns = Object.entries(columns).flatMap(([header, { formula, scale, empty, words = {} }]) =>
      [
        formula !== undefined && String(formula),
        scale !== undefined && `multiplied by ${scale}`,
        empty !== undefined && `an empty cell is ${empty}`,
        ...Object.entries(words).map(([word, meaning]) => `"${word}" is ${meaning}`),
      ].flatMap((text): Assumption[] =>
        text ? [[`"${header}" in ${label}`, text.replace(/ is skip$/, " is left out")]] : [],
      ),
    );
    return [...(where === undefined ? [] : [[`rows of ${label}`, String(where)] as const]), ...ofColumns];
  });
  return [
    ...rolesOf(problem).map(
      ({ path, formula }): Assumption => [
        path.map((part, k) => (path[0] === "limit" && k === 1 ? `"${part}"` : spaced(part))).join(": "),
        formula,
      ],
    ),
    ...ofTables,
  ];
}
