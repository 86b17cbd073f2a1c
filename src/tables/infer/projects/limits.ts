// Limits and targets on all projects or on groups of them, from a flag or from a table of their own.

import { listSome } from "../../../model/naming.js";
import { didYouMean } from "../../../model/validation/suggestions.js";
import { isSumName, keyOf, looseKeyOf, wordsOf } from "../../../sheets/headers.js";
import { isAbsent } from "../../../sheets/marks.js";
import { asName } from "../../problem/formula/parse.js";
import { asText } from "../../problem/formula/write.js";
import type { LimitSpec } from "../../problem/schema.js";
import { type Column, cellsOf, holdsMarks, isAmount, type Source, textOf } from "../column.js";
import { keysOf, refersTo, shareIn } from "../links/keys.js";
import { withoutSums } from "../sums.js";
import type { Table } from "../table.js";
import type { View, Views } from "../views.js";

/** A limit or a target on a column. */
export interface Bound {
  readonly name: string;
  readonly source: Source;
  readonly side: number;
  /** The formula that looks the side up, where a table has it. */
  readonly lookup?: string;
  readonly isTarget?: boolean;
  /** Only the projects with this label in this column count. */
  readonly group?: Group;
  /** The bounds of one family are one entry of the problem, with these fields, unless an option has changed some. */
  readonly family?: { readonly size: number; readonly spec: Omit<LimitSpec, "use"> };
  /** Its numbers are meant as they stand, whatever their signs. */
  readonly isLiteral?: boolean;
}

type Amount = Pick<Bound, "name" | "source">;

const UPPER =
  /\b(budgets?|limits?|max|maximum|available|availability|cap|capacity|at most|ceiling|funds|allocation)\b/g;
const LOWER = /\b(min|minimum|at least|target|required|floor)\b/g;
const COUNT = /^((number|no|num|count)( of)? ?)?(projects?|items?|initiatives?)?( count| chosen| selected)?$/;
const EACH_PROJECT: Amount = { name: "projects", source: { columns: [], formula: { type: "number", value: 1 } } };

const meansAll = (label: string) => /^(all|overall|any)$/i.test(label) || isSumName(label);

export const amountOf = (source: Source, text = "cost"): Amount => ({
  name: source.formula ? text : source.columns[0].header,
  source,
});

/** A header, a formula, or a word for the number of projects. */
function amountNamed(table: Table, label: string, text: string): Amount {
  const column = table.named(text);
  return COUNT.test(wordsOf(text)) && wordsOf(text) !== "" && !(column && isAmount(column))
    ? EACH_PROJECT
    : amountOf(table.parse(label, text), text);
}

interface Group {
  readonly label: string;
  readonly column: Column;
}

/** Each group of a column, by its key. */
function groupsIn(table: Table, column: Column): Map<string, Group> {
  const cells = cellsOf(table.use("group", column).columns[0]);
  const groups = new Map<string, Group>();
  for (const label of cells)
    if (label !== "" && !groups.has(looseKeyOf(label))) groups.set(looseKeyOf(label), { label, column });
  if (cells.includes(""))
    column.sheet.warn(`projects without a "${column.header}" count for no group`, column.rows[cells.indexOf("")]);
  return groups;
}

/** "region" is each group of that column. "North" and "region North" are one. */
function groupsNamed(table: Table, text: string) {
  const column = table.named(text.replace(/^(each|every) /i, ""));
  if (column) return [...groupsIn(table, column).values()];
  const found = table.columns.flatMap((own) => {
    const key = looseKeyOf(
      keyOf(text).startsWith(`${keyOf(own.header)} `) ? text.slice(own.header.length) : isAmount(own) ? "" : text,
    );
    return key !== "" && cellsOf(own).some((cell) => looseKeyOf(cell) === key) ? { own, key } : [];
  });
  if (found.length > 1)
    table.sheet.fail(
      `"${text}" stands under ${found.map(({ own }) => `"${own.header}"`).join(" and ")}; write "${found[0].own.header} ${text}"`,
    );
  const known = table.columns.flatMap((own) => (isAmount(own) ? [] : [own.header, ...cellsOf(own)]));
  if (found.length === 0) table.sheet.fail(`there is no column or group "${text}"${didYouMean(text, new Set(known))}`);
  return [groupsIn(table, found[0].own).get(found[0].key) as Group];
}

const inGroup = (bound: Bound, group: Group): Bound => ({ ...bound, name: `${bound.name} in ${group.label}`, group });

/** Of bounds with the same key, only one holds. */
export const keyOfBound = ({ name, group, isTarget = false }: Bound) =>
  JSON.stringify([name, group?.column.header, isTarget]);

/** From `HEADER=V`, `HEADER by COLUMN=V` and `HEADER in GROUP=V`. A later one takes the place of an earlier one. */
export function boundsFrom(view: View, sides: Readonly<Record<string, number>>, isTarget: boolean): Bound[] {
  const { table } = view;
  const label = isTarget ? "minimum" : "budget";
  const bounds = Object.entries(sides).flatMap(([text, side]): Bound[] => {
    const splits = table.parses(text)
      ? []
      : [...text.matchAll(/ (by|per|in|for) /gi)].map(({ index = 0, 0: word }) => [
          text.slice(0, index),
          text.slice(index + word.length),
        ]);
    const [what, group] = splits.findLast(([own]) => table.parses(own) || COUNT.test(wordsOf(own))) ?? [text];
    const amount = { ...amountNamed(table, label, what), side, isTarget };
    if (group === undefined) return [amount];
    const groups = groupsNamed(table, group);
    const family =
      groups.length > 1
        ? { size: groups.length, spec: { name: amount.name, by: view.text(groups[0].column) } }
        : undefined;
    return groups.map((own) => inGroup({ ...amount, family }, own));
  });
  return [...new Map(bounds.map((bound) => [keyOfBound(bound), bound])).values()];
}

/** The projects' column whose header has all these words, as "cost 2027" has 2027. */
function columnWith(projects: Table, text: string): Column | undefined {
  const words = wordsOf(text).split(" ").filter(Boolean);
  const found = projects.columns.filter(
    (own) =>
      isAmount(own) &&
      words.every((word) =>
        own.heading.allWords.split(" ").some((other) => other.replace(/s$/, "") === word.replace(/s$/, "")),
      ),
  );
  return projects.named(text) ?? (words.length > 0 && found.length === 1 ? found[0] : undefined);
}

/** What a table of limits says: which of its columns are limits, and which name an amount or a group. */
function layoutOf(table: Table, projects: Table) {
  const keys = keysOf(table);
  const ours = limitOnColumn(table);
  const isOurs = ours !== undefined;
  const isBudget = (label: string) =>
    /^(total |annual |available )?(budget|capacity)( limit| available)?$/.test(wordsOf(label));
  const group = isOurs
    ? undefined
    : keys.flatMap((key) =>
        keysOf(projects).flatMap((own) =>
          (refersTo(key, own) ||
            (keyOf(own.column?.header ?? "") === keyOf(key.column?.header ?? "") && shareIn(key, own) > 0)) &&
          !projects.columnsFor("project").includes(own.column as Column) &&
          (!own.isDistinct || keyOf(own.column?.header ?? "") === keyOf(key.column?.header ?? ""))
            ? { key, own }
            : [],
        ),
      )[0];
  const namesAmounts = ({ values }: (typeof keys)[0]) =>
    [...values.values()].some(isBudget) ||
    2 * [...values.values()].filter((label) => columnWith(projects, label)).length >= values.size;
  const what = ours ?? keys.find((key) => key !== group?.key && namesAmounts(key))?.column;
  const amounts = table.columns.filter(
    (own) => own !== what && (isOurs || isAmount(own)) && !keys.some(({ column }) => column === own),
  );
  const isSide = ({ heading }: Column) => heading.words.search(UPPER) >= 0 || heading.words.search(LOWER) >= 0;
  const isOnlyAmount =
    amounts.length === 1 &&
    (wordsOf(table.sheet.data.name).search(UPPER) >= 0 || (what && cellsOf(what).some(isBudget)));
  const isAlone = table.rows.length === 1 && keys.length === 0;
  return {
    isOurs,
    isBudget,
    what,
    group,
    sides: what || group || isAlone ? amounts.filter((own) => isSide(own) || isOnlyAmount) : [],
  };
}

export const holdsLimits = (table: Table, projects: Table) =>
  table.rows.length > 0 && layoutOf(table, projects).sides.length > 0;

/** `costs` gives what a bare "budget" is about. */
export function boundsInTable(whole: Table, listed: View, views: Views, costs: () => readonly Source[]): Bound[] {
  const projects = listed.table;
  const { isOurs } = layoutOf(whole.take("limits"), projects);
  const table = isOurs ? whole : withoutSums(whole, isSumName, true);
  const { isBudget, what, group, sides } = layoutOf(table, projects);
  const { sheet } = table;
  const groups = group && groupsIn(projects, group.own.column as Column);
  const [labels] = table.use(
    "group",
    ...(group
      ? [group.key.column as Column]
      : isOurs
        ? table.columns.filter(({ heading }) => heading.words === "group")
        : []),
  ).columns;
  if (what) table.use("name", what);
  const theCost = (column: Column) => {
    const found = costs();
    if (found.length !== 1)
      sheet.fail(
        `"${column.header}" could limit ${found.length > 1 ? "several columns" : "no column"} of the projects; pass --column cost=HEADER`,
      );
    return amountOf({ ...found[0], ...projects.use("budget", ...found[0].columns) });
  };
  const amountFor = (column: Column, k: number, label: string): Amount | undefined => {
    if (isOurs) return amountNamed(projects, label, textOf(what as Column, k));
    const rest = column.heading.words
      .replace(UPPER, "")
      .replace(LOWER, "")
      .replace(/\b(total|annual|value|amount|per|each|for)\b/g, "")
      .replace(wordsOf(labels?.header ?? ""), "")
      .trim();
    const text = what ? textOf(what, k) : rest;
    const named = columnWith(projects, `${rest} ${what ? text : ""}`.trim()) ?? columnWith(projects, text);
    if (text !== "" && COUNT.test(wordsOf(text))) return EACH_PROJECT;
    if (named && (isAmount(named) || holdsMarks(named))) return amountOf(projects.use(label, named));
    if (
      what
        ? isBudget(text)
        : /^(|spend|spending|usd|eur|investment|cost)$/.test(rest) &&
          /budget|funds|alloc|spend|avail|limit|capacity|invest|cost/.test(
            `${column.heading.words} ${sheet.data.name.toLowerCase()}`,
          )
    )
      return theCost(column);
    sheet.warn(
      `"${what ? text : column.header}" is not used, as it names no column of the projects${what ? "" : `; write such as "${column.header} projects" or "${column.header} cost"`}`,
    );
    return undefined;
  };
  const sources = sides.map((column) =>
    table.use(column.heading.words.search(LOWER) >= 0 ? "minimum" : "budget", column),
  );
  table.isOfProjects = true;
  const [view, keys] = [views.add("limits", table), [what, labels].flatMap((column) => column ?? [])];
  const keyAt = (k: number) => keys.map((column) => asText(textOf(column, k))).join(", ");
  // Rows that nothing tells apart are known by their numbers.
  const isKeyed = keys.length > 0 && new Set(table.rows.map((_, k) => keyOf(keyAt(k)))).size === table.rows.length;
  if (!isKeyed) view.state("line", { formula: "row" });
  view.fields.key = isKeyed ? keys.map((column) => view.headerOf(column)) : "line";
  const bounds = table.rows.flatMap((row, k) =>
    sources.flatMap((source): Bound[] => {
      const [column] = source.columns;
      const isTarget = table.used.get(column) === "minimum";
      const amount = isAbsent(textOf(column, k)) ? undefined : amountFor(column, k, isTarget ? "minimum" : "budget");
      if (!amount) return [];
      const unit =
        isOurs || column.heading.scale === 1
          ? 1
          : column.heading.scale / (amount.source.columns[0]?.heading.scale ?? 1);
      const cell = `${view.amount(source)}${unit === 1 ? "" : ` * ${unit}`}`;
      const lookup = `${asName(view.name)}[${isKeyed ? keyAt(k) : row.number}].${cell}`;
      const bound = { ...amount, side: unit * table.cell(column, k, "the limit"), lookup, isTarget, isLiteral: isOurs };
      const label = labels ? textOf(labels, k) : "";
      if (label === "" || (!groups?.has(looseKeyOf(label)) && meansAll(label))) return [bound];
      if (!group) return groupsNamed(projects, label).map((each) => inGroup(bound, each));
      const own = groups?.get(looseKeyOf(label)) ?? { label, column: group.own.column as Column };
      const spec = {
        name: amount.name,
        each: view.name,
        where: `${listed.text(own.column)} = ${asName(view.name)}.${view.text(labels)}`,
        [isTarget ? "min" : "max"]: cell,
      };
      return [inGroup({ ...bound, family: what || !isKeyed ? undefined : { size: table.rows.length, spec } }, own)];
    }),
  );
  if (!isOurs && sources.some(({ columns }) => cellsOf(columns[0]).includes("")) && sources.length === 1)
    sheet.warn(
      `an empty cell under "${sides[0].header}" is taken as no limit`,
      table.rows[cellsOf(sides[0]).indexOf("")],
    );
  const free = [...(groups ?? [])].flatMap(([key, { label }]) => (group?.key.values.has(key) ? [] : label));
  const stranger = [...(group?.key.values ?? [])].find(([key]) => !groups?.has(key) && !meansAll(key))?.[1];
  if (stranger && didYouMean(stranger, free)) sheet.fail(`no project is in "${stranger}"${didYouMean(stranger, free)}`);
  if (free.length > 0) sheet.warn(`it has no row for ${listSome(free, 5)}, which therefore have no limit here`);
  table.noteColumns();
  return bounds;
}

/** The column that marks a table of limits as `convert` writes it. */
export const limitOnColumn = ({ columns }: Table) => columns.find(({ heading }) => heading.words === "limit on");
