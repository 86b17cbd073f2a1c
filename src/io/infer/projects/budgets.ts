import { memoised, sum } from "../../../model/vectors.js";
import { CellReader } from "../../cells/cell-reader.js";
import { type Column, cellsOf, isAmount, isNumeric, type Source, textOf } from "../column.js";
import { keyOf } from "../../cells/headers.js";
import { isAbsent } from "../../cells/marks.js";
import type { Answer } from "../../questions.js";
import { byBudget, ranked } from "../ranking.js";
import type { SheetRow } from "../../cells/rows.js";
import type { Table } from "../table.js";
import { roughNumber, totalAmong } from "../totals.js";
import { amountOf, type Bound, boundsFrom } from "./limits.js";

const COST =
  /\b(costs?|capex|investments?|invest|outlays?|price|spend|spending|expenditures?|capital|funding|budget|requested|amount|weight|cout|prix|investissement|kosten|investition|costo|inversion)\b/;

/** An empty cell is 0: in a year's column, most projects have one. */
export function entryOf(table: Table, source: Source, k: number, what: string): number {
  const isEmpty = !source.formula && /^(|-|–|—)$/.test(textOf(source.columns[0], k));
  return isEmpty ? 0 : table.number(source, k, what);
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

/** The sheet's own row of limits, such as "Available". */
function boundsInRow(table: Table, row: SheetRow): Bound[] {
  const columns = table.columns.filter(
    (column) =>
      isNumeric(column) &&
      column.sheet === table.sheet &&
      !isAbsent(row.cells[column.index] ?? "") &&
      !/^(value|project)$/.test(table.used.get(column) ?? ""),
  );
  const reader = new CellReader(
    table.sheet,
    [...table.rows, row],
    columns.map(({ index }) => index),
  );
  table.sheet.note("taken as the budgets", row);
  return columns.map((column: Column) => ({
    name: column.header,
    source: table.use("budget", column),
    side: reader.read(row, column.index, "the budget", column.heading),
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
function groupBudgets(table: Table, costs: readonly string[]): Answer[] {
  return table.columns.flatMap((limits) => {
    const isNamed = (own: Column) =>
      own !== limits && ` ${limits.heading.words} `.includes(` ${own.heading.words} `) && !isAmount(own);
    const group =
      /budget|limit/.test(limits.heading.words) && isAmount(limits) ? table.columns.find(isNamed) : undefined;
    const name = costs.find((own) => own !== limits.header);
    if (!group || !name) return [];
    const [names, cells] = [cellsOf(group), cellsOf(limits)];
    const stated = new Set(
      names.flatMap((own, k) =>
        own && cells[k] ? `${name} in ${own}=${table.number({ columns: [limits] }, k, "the budget")}` : [],
      ),
    );
    const flags = [...stated].flatMap((own) => ["--budget", own]);
    return stated.size === new Set(names.filter(Boolean)).size ? { flags, meaning: `as "${limits.header}" says` } : [];
  });
}

/** Asks for the limits, with half of what all projects would take as an example. */
function askForBudgets(table: Table, sources: readonly Source[], given: number | undefined, isSure: boolean): Bound[] {
  for (const source of sources) table.use("budget", ...source.columns);
  const totalOf = (source: Source) =>
    table.rows.reduce((total, _, k) => total + Math.abs(entryOf(table, source, k, "the cost")), 0);
  const beside = sources.length === 1 || !isSure ? statedBudget(table) : undefined;
  const bounds = sources.map((source) => ({
    ...amountOf(source),
    side: given ?? (beside ? beside.amount : Number((totalOf(source) / 2).toPrecision(2))),
  }));
  const flagsOf = ({ name, side }: Bound) => [
    "--budget",
    isSure && bounds.length === 1 ? String(side) : `${name}=${side}`,
  ];
  const each = bounds.map((bound) => ({
    flags: flagsOf(bound),
    meaning: `${beside && given === undefined ? `as "${beside.label}" says; ` : ""}all projects together take ${Number(totalOf(bound.source).toPrecision(10))}`,
  }));
  const together = bounds.length > 1 && isSure ? [{ flags: bounds.flatMap(flagsOf), meaning: "a limit on each" }] : [];
  if (given === undefined)
    table.ask("what is the budget? Put in your own limit, in the column's unit", [
      ...groupBudgets(
        table,
        bounds.map(({ name }) => name),
      ),
      ...together,
      ...each,
    ]);
  else table.ask(`which column does the budget of ${given} limit?`, [...each, ...together]);
  return bounds;
}

const holdsShares = memoised((column: Column) => cellsOf(column).some((cell) => cell.endsWith("%")));

/** Beside cells such as 30%, a limit of 100 is 100% and not 10,000%, if all projects together stay below that. */
export function inShares(table: Table, bound: Bound): Bound {
  const { name, source, side } = bound;
  if (source.formula || !holdsShares(source.columns[0])) return bound;
  const shares = table.rows.map((_, k) => Math.abs(entryOf(table, source, k, `"${name}"`)));
  if (side <= sum(shares) || !shares.some((share) => share > 0 && 100 * share <= side)) return bound;
  table.sheet.note(`"${name}" holds percentages, so its limit of ${side} is taken as ${side}%`);
  return { ...bound, side: side / 100 };
}

/** `hasLimits`: a table of limits makes a budget needless. */
export function findBudgets(
  table: Table,
  costs: readonly Source[],
  limitRow: SheetRow | undefined,
  hasLimits: boolean,
): Bound[] {
  const { budget } = table.sheet.options;
  if (budget === undefined && limitRow) return boundsInRow(table, limitRow);
  if (limitRow) table.sheet.note("left out, as --budget is given", limitRow);
  if (typeof budget !== "object") return budget === undefined && hasLimits ? [] : plainBudget(table, costs, budget);
  const { "": plain, ...named } = budget;
  const bounds = boundsFrom(table, named, false);
  const overall = bounds.filter(({ members }) => !members);
  if (plain === undefined) return bounds;
  if (overall.length === 0 || (costs.length === 1 && overall.every(({ name }) => name !== amountOf(costs[0]).name)))
    return [...plainBudget(table, costs, plain), ...bounds];
  // The same amount again, with a header, is the answer to "which column?".
  if (!overall.some(({ side }) => side === plain))
    table.sheet.note(`warning: the budget of ${plain} names no column, and gives way to those that do`);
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
