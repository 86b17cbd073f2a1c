import { listSome } from "../../../model/naming.js";
import { keyOf, NameIndex } from "../../../sheets/headers.js";
import { isAbsent } from "../../../sheets/marks.js";
import type { SheetRow } from "../../../sheets/rows.js";
import { asFactor, isOneOf } from "../../problem/formula/write.js";
import { rowsBy } from "../../problem/row-set.js";
import type { LimitSpec, ProjectsProblem } from "../../problem/schema.js";
import { type Column, holdsMarks, isAmount, isNumeric, type Source, textOf } from "../column.js";
import type { InferContext } from "../links/evidence.js";
import { isId, keysOf } from "../links/keys.js";
import type { Table } from "../table.js";
import type { View } from "../views.js";
import { AS_ZERO, costSources, findBudgets, inShares, isCost } from "./budgets.js";
import { type Bound, boundsFrom, boundsInTable, keyOfBound, limitOnColumn } from "./limits.js";
import { exclusionsIn, findNamingColumns, type RowsByName } from "./logic.js";
import { projectTables } from "./tables.js";
import { findValues } from "./values.js";

/** The column of the names, and those of the ids by which a prerequisite may be called too. */
function findNames(table: Table) {
  const usual = table.candidates("project");
  const [best] = [
    ...usual.filter(({ heading }) => /name|title/.test(heading.words)),
    ...usual.filter((own) => !isNumeric(own)),
    ...table.columns.filter((own) => !isNumeric(own) && !table.used.has(own)),
    ...usual,
  ];
  const column = table.findColumn("project", best ? [best] : []);
  for (const [k, row] of column ? table.rows.entries() : []) {
    const merge = table.sheet.mergeAt(row, Number(column?.index));
    if (merge && merge.top < row.number && merge.top >= table.rows[0].number)
      table.sheet.fail(
        `"${textOf(column as Column, k)}" is merged over rows ${merge.top} to ${merge.bottom}; give each project one row`,
      );
  }
  const ids = keysOf(table).flatMap((key) =>
    key.isDistinct && isId(key) && !table.used.has(key.column as Column) ? (key.column as Column) : [],
  );
  const aliases = [...new Set([...usual, ...ids])].filter((own) => own !== column);
  const rowsOf: RowsByName = new NameIndex();
  for (const own of [column ?? [], aliases].flat())
    for (const [key, rows] of rowsBy(table.rows.keys(), (k) => keyOf(textOf(own, k))))
      if (key !== "" && !rowsOf.has(key)) rowsOf.set(key, rows.slice(0, 5));
  return { column, aliases, rowsOf };
}

/** A column of outflows, all negative, counts by their size. */
function useOf(view: View, { name, source, isLiteral, isTarget }: Bound): { formula: string; amounts: number[] } {
  const [formula, amounts] = [
    view.amount(source, AS_ZERO),
    view.table.numbers(source, `"${source.formula ? name : source.columns[0].header}"`),
  ];
  if (isLiteral || isTarget || !amounts.some((use) => use < 0) || amounts.some((use) => use > 0))
    return { formula, amounts };
  view.table.sheet.note(
    `"${source.formula ? name : source.columns[0].header}" is never positive, so its numbers are taken as outflows`,
  );
  return { formula: `-${asFactor(formula)}`, amounts: amounts.map(Math.abs) };
}

/** Warns of the projects that cost nothing or less. If a percentage makes no sense for them, it returns the condition for the others. */
function checkCosts(
  table: Table,
  uses: readonly ReturnType<typeof useOf>[],
  isShareOfCost: boolean,
): string | undefined {
  const free = table.rows.filter((_, k) => uses.length > 0 && uses.every(({ amounts }) => amounts[k] <= 0));
  const costs = [...table.used].flatMap(([column, role]) => (/^(cost|budget)\b/.test(role) ? column : []));
  const hasGap = ({ cells }: SheetRow) => costs.some(({ index }) => isAbsent(cells[index] ?? ""));
  const treatment = isShareOfCost ? "left out, as their return is a share of that" : "taken as they are";
  const numbers = free.map(({ number }) => String(number));
  if (free.length > 0)
    table.sheet.warn(
      `${free.length > 1 ? `rows ${listSome(numbers, 8)} have` : `row ${numbers[0]} has`} a cost of zero or less${free.some(hasGap) ? ", or an empty cell, which counts as 0" : ""}; ${treatment}`,
    );
  return isShareOfCost && free.length > 0 ? uses.map(({ formula }) => `${formula} > 0`).join(" or ") : undefined;
}

/** `counted` is the condition for the projects that count at all. */
function limitSpecs(
  view: View,
  bounds: readonly Bound[],
  formulaOf: (bound: Bound) => string,
  counted?: string,
): LimitSpec[] {
  const families = rowsBy(bounds.keys(), (k) => JSON.stringify([bounds[k].family?.spec ?? k, bounds[k].isTarget]));
  const isWhole = (own: readonly number[]) => own.length === bounds[own[0]].family?.size;
  const [wholes, members] = [
    [...families.values()].filter(isWhole),
    new Set([...families.values()].filter(isWhole).flat()),
  ];
  return bounds.flatMap((bound, k) => {
    const { name, group, family, lookup, side, isTarget } = bound;
    const own = { name, use: formulaOf(bound), [isTarget ? "min" : "max"]: lookup ?? side };
    if (members.has(k) && !wholes.some(([first]) => first === k)) return [];
    const spec = members.has(k)
      ? { ...own, ...family?.spec }
      : { ...own, where: group && isOneOf(view.text(group.column), [group.label]) };
    return { ...spec, where: counted && spec.where ? `${spec.where} and (${counted})` : (counted ?? spec.where) };
  });
}

/** "quantity" may be how many can be had, or something else. */
function findMostUnits(table: Table): Source | undefined {
  const usual = table.find("max-units");
  const column = table.unused.find(
    (own) =>
      isAmount(own) &&
      /^(quantity|qty|units|copies|stock|cantidad|quantidade|quantite|anzahl)$/.test(own.heading.words),
  );
  if (usual || !column || table.given("max-units") !== undefined) return usual;
  const answers = [
    table.remedy("max-units", column.header, "so many can be chosen"),
    table.remedy("max-units", "none", "each is chosen once at most"),
  ];
  if (!/^(units|copies|stock)$/.test(column.heading.words) && table.sheet.options.projects === undefined)
    table.ask("meaning", `is "${column.header}" the most units of each that can be chosen?`, answers);
  else
    column.sheet.warn(
      `"${column.header}" is not used; if so many can be chosen, pass --column max-units=${column.header}`,
    );
  return undefined;
}

/** The problem that a list of projects states, with its further tables. `kind` is given where `convert` has written them. */
export function inferProjects(
  tables: readonly Table[],
  named: Table | undefined,
  context: InferContext,
  kind?: string,
): Omit<ProjectsProblem, "version" | "tables"> {
  const { table, limitRow, limits: limitTables } = projectTables(tables, named, context, kind !== undefined);
  const [{ sheet }, { views }] = [table, context];
  const view = views.add("projects", table);
  // The layout of `convert` says what each column is, so nothing is guessed about those.
  const [exact, loose] = [true, false].map((isExact) =>
    limitTables.filter((own) => (limitOnColumn(own) !== undefined) === isExact),
  );
  const stated = exact.flatMap((own) => boundsInTable(own, view, views, () => []));
  for (const own of table.columns)
    if (own.header === "value" || table.used.get(own) === "group") table.used.delete(own);
  const mandatory = table.findColumn(
    "mandatory",
    table.candidates("mandatory").filter((own) => own.heading.words !== "required" || holdsMarks(own)),
  );
  const [requires, group, divisible] = [
    table.findColumn("requires"),
    table.findColumn("exclusive-group"),
    table.findColumn("divisible"),
  ];
  const least = table.find("min-units");
  const { column: names, aliases, rowsOf } = findNames(table);
  const limited = stated
    .filter(({ source, isTarget }) => !isTarget && !source.formula && isCost(source.columns[0]))
    .map(({ source }) => source.columns[0]);
  const values = findValues(view, () =>
    ((own) => (own.length > 0 ? own : [...new Set(limited)].map((column) => ({ columns: [column] }))))(
      costSources(table),
    ),
  );
  const costs = values.costs.length === 0 && values.outlay ? [values.outlay] : values.costs;
  const listed = [...stated, ...loose.flatMap((own) => boundsInTable(own, view, views, () => costs))];
  const flagged = [
    ...boundsFrom(view, sheet.options.minimum ?? {}, true),
    ...findBudgets(view, views, costs, limitRow, kind !== undefined || listed.some(({ isTarget }) => !isTarget)),
  ];
  const replaced = new Set(flagged.map(keyOfBound));
  const bounds = [...flagged, ...listed.filter((bound) => !replaced.has(keyOfBound(bound)))].map((bound) =>
    bound.isLiteral ? bound : inShares(table, bound),
  );
  const [budgets, targets] = [bounds.filter(({ isTarget }) => !isTarget), bounds.filter(({ isTarget }) => isTarget)];
  const most = findMostUnits(table);
  findNamingColumns(table, rowsOf, [
    ...(requires ? [] : ["requires" as const]),
    ...(group ? [] : ["exclusive-group" as const]),
  ]);
  for (const { header, heading } of table.unused) {
    if (heading.words === "group")
      sheet.note(
        `"${header}" is not used; if at most one of a group may be chosen, pass --column exclusive-group=${header}`,
      );
  }
  table.noteColumns();

  // The groups of one column share its numbers.
  const known = new Map<unknown, ReturnType<typeof useOf>>();
  const usesOf = (bound: Bound) => {
    const key = bound.isLiteral || bound.isTarget ? bound.source : (bound.source.formula ?? bound.source.columns[0]);
    return known.get(key) ?? (known.set(key, useOf(view, bound)).get(key) as ReturnType<typeof useOf>);
  };
  const valueColumns = [...table.used].filter(([, label]) => label === "value from").map(([column]) => column);
  const multipliesCost =
    /\*/.test(table.given("value") ?? "") && budgets.some(({ source }) => valueColumns.includes(source.columns[0]));
  const spent = budgets.filter(({ source, isLiteral }) => source.columns.length > 0 && !isLiteral).map(usesOf);
  const counted = checkCosts(table, [...new Set(spent)], values.isShareOfCost || multipliesCost);
  const unitsOf = (source: Source | undefined, mean: number) =>
    view.amount(source, { are: (cell) => cell === "", mean });
  const value = values.formula();
  return {
    kind: "projects",
    projects: {
      table: view.name,
      id: view.text(names) ?? "concat('row ', row)",
      aliases: (requires ?? group) && aliases.length > 0 ? aliases.map((own) => view.text(own)) : undefined,
      value: counted ? `if(${counted}, ${value}, 0)` : value,
      mandatory: view.text(mandatory),
      minUnits: unitsOf(least, 0),
      maxUnits: unitsOf(most, 1),
      divisible: view.text(divisible),
      requires: view.text(requires),
      ...(group && exclusionsIn(view, group, rowsOf)),
    },
    limits: limitSpecs(view, [...budgets, ...targets], (bound) => usesOf(bound).formula, counted),
  };
}
