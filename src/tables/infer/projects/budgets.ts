import { InputError } from "../../../model/errors.js";
import { memoised, sum } from "../../../model/vectors.js";
import type { Remedy } from "../../../options/diagnostics.js";
import { roughNumber } from "../../../sheets/amounts.js";
import { keyOf } from "../../../sheets/headers.js";
import { isAbsent, isDash } from "../../../sheets/marks.js";
import type { SheetRow } from "../../../sheets/rows.js";
import { asName } from "../../problem/formula/parse.js";
import { asText } from "../../problem/formula/write.js";
import { type Column, cellsOf, isAmount, isNumeric, type Source } from "../column.js";
import { byBudget, ranked } from "../ranking.js";
import type { Table } from "../table.js";
import { totalAmong } from "../totals.js";
import type { Gaps, View, Views } from "../views.js";
import { amountOf, type Bound, boundsFrom, keyOfBound } from "./limits.js";

const COST =
  /\b(costs?|capex|investments?|invest|outlays?|price|spend|spending|expenditures?|capital|funding|budget|requested|amount|weight|cout|prix|investissement|kosten|investition|costo|inversion)\b/;

/** An empty cell is 0: in a year's column, most projects have one. */
export const AS_ZERO: Gaps = { are: isDash, mean: 0 };

/** The sheet's own row of limits, such as "Available", and the table that still has it. */
export interface LimitRow {
  readonly row: SheetRow;
  readonly whole: Table;
}

/** The budget itself, written once beside the projects or repeated in each row. */
function isLimitBeside(column: Column): boolean {
  const [first, ...rest] = cellsOf(column);
  return (
    /\b(capacity|budget|limit|available|max)\b/.test(column.heading.words) &&
    isNumeric(column) &&
    rest.length > 2 &&
    (rest.every((cell) => cell === "") || rest.every((cell) => cell === first))
  );
}

export const isCost = (column: Column) =>
  isNumeric(column) && COST.test(column.heading.words) && !column.heading.isPercent;

/** The columns that look like what a project costs: the user's, or those with a usual header. One in a formula keeps this role. */
export function costSources(table: Table): Source[] {
  const given = table.given("cost");
  if (given !== undefined) return given === "none" ? [] : [table.parse("cost", given)];
  const free = table.unused.filter(isCost);
  const own = free.filter((column) => !isLimitBeside(column));
  return (own.length > 0 ? own : free.length > 0 ? free : table.inFormulas.filter(isCost)).map((column) => ({
    columns: [column],
  }));
}

function boundsInRow(table: Table, { row, whole }: LimitRow, views: Views): Bound[] {
  const mayBeLimited = (column: Column) =>
    isNumeric(column) && column.sheet === table.sheet && !/^(value|project)$/.test(table.used.get(column) ?? "");
  const columns = table.columns.filter((column) => mayBeLimited(column) && !isAbsent(row.cells[column.index] ?? ""));
  const view = views.add("available", whole.select({}));
  const twinOf = (index: number) => view.table.columns.find((own) => own.index === index) as Column;
  const names = twinOf(row.cells.findIndex(Boolean));
  const [label, sources] = [
    asText(table.sheet.text(row, names.index)),
    columns.map(({ index }) => view.table.use("budget", twinOf(index))),
  ];
  view.table.isOfProjects = true;
  Object.assign(view.fields, { key: view.headerOf(names), where: `${view.text(names)} = ${label}` });
  table.sheet.note("taken as the budgets", row);
  const free = table.columns.find((column) => mayBeLimited(column) && isCost(column) && !row.cells[column.index]);
  if (free) table.sheet.warn(`"${free.header}" is empty here, which is taken as no limit`, row);
  return columns.map((column, k) => ({
    name: column.header,
    source: table.use("budget", column),
    side: view.table.cell(sources[k].columns[0], whole.rows.indexOf(row), "the budget"),
    lookup: `${asName(view.name)}[${label}].${view.amount(sources[k])}`,
  }));
}

/** A budget that stands above the table or beside it. */
function statedBudget(table: Table): { label: string; amount: number } | undefined {
  const above = table.sheet.top
    .filter(({ number }) => number < table.layout.header.number)
    .map(({ cells }) => cells.filter(Boolean));
  const beside = table.unused.filter(isLimitBeside).map((own) => [own.header, cellsOf(own)[0]]);
  const [label, cell] =
    [...above, ...beside].find(
      ([own, amount]) => /budget|capac|limit|available|max/i.test(own) && roughNumber(amount) > 0,
    ) ?? [];
  return label ? { label, amount: roughNumber(cell) } : undefined;
}

/** A column such as "department budget" repeats its group's limit in each row. As flags on the first of the costs. */
function groupBudgets(table: Table, costs: readonly string[]): Remedy[] {
  return table.columns.flatMap((limits) => {
    const isNamed = (own: Column) =>
      own !== limits && ` ${limits.heading.words} `.includes(` ${own.heading.words} `) && !isAmount(own);
    const group =
      /budget|limit/.test(limits.heading.words) && isAmount(limits) ? table.columns.find(isNamed) : undefined;
    const name = costs.find((own) => own !== limits.header);
    if (!group || !name) return [];
    const [names, cells] = [cellsOf(group), cellsOf(limits)];
    const stated = names.flatMap((own, k) =>
      own && cells[k] ? [[`${name} in ${own}`, table.cell(limits, k, "the budget")] as const] : [],
    );
    const isSteady = new Set(stated.map(String)).size === new Set(names.filter(Boolean)).size;
    return isSteady ? { change: { budget: Object.fromEntries(stated) }, meaning: `as "${limits.header}" says` } : [];
  });
}

/** Asks for the limits, with half of what all projects would take as an example. */
function askForBudgets(table: Table, sources: readonly Source[], given: number | undefined, isSure: boolean): Bound[] {
  for (const source of sources) table.use("budget", ...source.columns);
  const totalOf = (source: Source) => sum(table.numbers(source, "the cost").map(Math.abs));
  const beside = sources.length === 1 || !isSure ? statedBudget(table) : undefined;
  const bounds = sources.map((source) => ({
    ...amountOf(source),
    side: given ?? (beside ? beside.amount : Number((totalOf(source) / 2).toPrecision(2))),
  }));
  const isExample = given === undefined && !beside;
  const changeFor = (own: readonly Bound[]) => ({
    budget: isSure && bounds.length === 1 ? own[0].side : Object.fromEntries(own.map(({ name, side }) => [name, side])),
  });
  const each = bounds.map((bound) => ({
    change: changeFor([bound]),
    meaning: `${beside && given === undefined ? `as "${beside.label}" says; ` : ""}all projects together take ${Number(totalOf(bound.source).toPrecision(10))}`,
    isExample,
  }));
  const together =
    bounds.length > 1 && isSure ? [{ change: changeFor(bounds), meaning: "a limit on each", isExample }] : [];
  if (given === undefined) {
    const grouped = groupBudgets(
      table,
      bounds.map(({ name }) => name),
    );
    const hasEvidence = bounds.length === 1 && (grouped.length > 0 || beside !== undefined);
    table.ask(
      "which-amount",
      "what is the budget? Put in your own limit, in the column's unit",
      [...grouped, ...together, ...each],
      hasEvidence,
    );
  } else
    table.ask(
      "which-column",
      `which column does the budget of ${given} limit?`,
      [...each, ...together],
      bounds.length === 1,
    );
  return bounds;
}

const holdsShares = memoised((column: Column) => cellsOf(column).some((cell) => cell.endsWith("%")));

/** Beside cells such as 30%, a limit of 100 is 100% and not 10,000%, if all projects together stay below that. */
export function inShares(table: Table, bound: Bound): Bound {
  const { name, source, side } = bound;
  if (source.formula || !holdsShares(source.columns[0])) return bound;
  const shares = table.numbers(source, `"${name}"`).map(Math.abs);
  if (side <= sum(shares) || !shares.some((share) => share > 0 && 100 * share <= side)) return bound;
  table.sheet.note(`"${name}" holds percentages, so its limit of ${side} is taken as ${side}%`);
  return { ...bound, side: side / 100, lookup: bound.lookup && `${bound.lookup} / 100`, family: undefined };
}

/** `hasLimits`: a table of limits makes a budget needless. A flag changes only the limit that it names, so the others of the sheet's row still hold. */
export function findBudgets(
  view: View,
  views: Views,
  costs: readonly Source[],
  limitRow: LimitRow | undefined,
  hasLimits: boolean,
): Bound[] {
  const [{ table }, { budget }] = [view, view.table.sheet.options];
  if (!limitRow) return budgetsGiven(view, costs, hasLimits);
  const stated = boundsInRow(table, limitRow, views);
  const limited = stated.length > 0 ? stated.map(({ source }) => source) : costs;
  const flagged = new Map(
    (budget === undefined ? [] : budgetsGiven(view, limited, true)).map((bound) => [keyOfBound(bound), bound]),
  );
  return [...new Map([...stated.map((bound) => [keyOfBound(bound), bound] as const), ...flagged]).values()];
}

function budgetsGiven(view: View, costs: readonly Source[], hasLimits: boolean): Bound[] {
  const [{ table }, { budget }] = [view, view.table.sheet.options];
  if (typeof budget !== "object") return budget === undefined && hasLimits ? [] : plainBudget(table, costs, budget);
  const { "": plain, ...named } = budget;
  const bounds = boundsFrom(view, named, false);
  const overall = bounds.filter(({ group }) => !group);
  if (plain === undefined) return bounds;
  if (overall.length === 0 || (costs.length === 1 && overall.every(({ name }) => name !== amountOf(costs[0]).name)))
    return [...plainBudget(table, costs, plain), ...bounds];
  // The same amount again, with a header, is the answer to "which column?".
  if (!overall.some(({ side }) => side === plain))
    throw new InputError(
      `--budget ${plain} names no column, and the others do; write it as "HEADER=${plain}", or leave it out`,
    );
  return bounds;
}

function plainBudget(table: Table, costs: readonly Source[], budget: number | undefined): Bound[] {
  if (budget !== undefined && costs.length === 1)
    return [{ ...amountOf({ ...costs[0], ...table.use("budget", ...costs[0].columns) }), side: budget }];
  const total = totalAmong(costs.flatMap(({ columns }) => columns));
  const [likeliest, ...rest] = byBudget(
    table,
    [...table.unused, ...table.inFormulas].filter((own) => isAmount(own) && !isLimitBeside(own)),
  );
  const others = likeliest
    ? ranked("cost", budget === undefined ? [...rest.reverse(), likeliest] : [likeliest, ...rest.reverse()])
    : [];
  const candidates =
    costs.length > 0
      ? costs.toSorted((left, right) => Number(right.columns[0] === total) - Number(left.columns[0] === total))
      : others.map((column) => ({ columns: [column] }));
  if (candidates.length === 0)
    table.sheet.fail('no column for the cost; pass --budget "HEADER=AMOUNT"', table.layout.header);
  return askForBudgets(table, candidates, budget, costs.length > 0);
}

export const isLimitLabel = (cell: string) =>
  /^((total |available )?(budgets?|funds|capital)( available| limit)?|available|limits?|capacity|maximum|max)\s?:?$/.test(
    keyOf(cell),
  );
