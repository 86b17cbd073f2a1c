import type { Row } from "../../../model/formulation/program.js";
import type { Model } from "../../../model/kinds/index.js";
import { listSome } from "../../../model/naming.js";
import { sum } from "../../../model/vectors.js";
import { formatAmount } from "../../text/display.js";
import { type Column, cellsOf, holdsMarks, isAmount, isNumeric, type Source, textOf } from "../column.js";
import { keyOf, NameIndex } from "../../cells/headers.js";
import { isId, keysOf } from "../links/keys.js";
import type { Context } from "../links/structure.js";
import type { Table } from "../table.js";
import { costSources, entryOf, findBudgets, inShares, isCost } from "./budgets.js";
import { type Bound, boundsFrom, boundsInTable, keyOfBound, limitOnColumn } from "./limits.js";
import { exclusiveGroups, findNamingColumns, mandatoryMarks, type Projects, prerequisiteRows } from "./logic.js";
import { programOf, withGroups } from "../../build/projects/program.js";
import { projectTables } from "./tables.js";
import { findValues } from "./values.js";

/** The names, told apart by their rows where they repeat. Prerequisites may also use a column of ids. */
function readNames(table: Table): Omit<Projects, "mostUnits"> {
  const usual = table.candidates("project");
  const [best] = [
    ...usual.filter(({ heading }) => /name|title/.test(heading.words)),
    ...usual.filter((own) => !isNumeric(own)),
    ...table.columns.filter((own) => !isNumeric(own) && !table.used.has(own)),
    ...usual,
  ];
  const column = table.findColumn("project", best ? [best] : []);
  const given = table.rows.map((row, k) =>
    column ? textOf(column, k) || table.sheet.fail("the project has no name", row) : `row ${row.number}`,
  );
  const rowsOf = new NameIndex<number[]>();
  const list = (name: string, k: number) => {
    const rows = rowsOf.get(keyOf(name)) ?? [];
    if (!rows.includes(k)) rowsOf.set(keyOf(name), [...rows.slice(0, 4), k]);
  };
  given.forEach(list);
  const repeats = [...given.keys()].filter((k) => rowsOf.get(keyOf(given[k]))?.[0] !== k);
  for (const k of repeats) {
    const merge = column && table.sheet.mergeAt(table.rows[k], column.index);
    if (merge && merge.top < table.rows[k].number)
      table.sheet.fail(`"${given[k]}" is merged over rows ${merge.top} to ${merge.bottom}; give each project one row`);
  }
  const names = [...given];
  for (const k of repeats) names[k] = `${given[k]} (row ${table.rows[k].number})`;
  if (repeats.length > 0)
    table.sheet.note(
      `warning: repeated names, each taken as a project of its own: ${listSome(
        repeats.map((k) => names[k]),
        5,
      )}`,
    );
  for (const other of usual.filter((own) => own !== column))
    for (const [k, id] of cellsOf(other).entries()) if (id !== "") list(id, k);
  for (const { column: other } of keysOf(table).filter(
    (key) => key.isDistinct && isId(key) && !table.used.has(key.column as Column),
  ))
    for (const [k, id] of cellsOf(other as Column).entries()) if (id !== "" && !rowsOf.has(keyOf(id))) list(id, k);
  return { names, rowsOf };
}

function unitsIn(
  table: Table,
  source: Source | undefined,
  usual: number,
  isDivisible: readonly boolean[] | undefined,
  isLiteral: boolean,
): number[] {
  return table.rows.map((row, k) => {
    if (!source || (!source.formula && textOf(source.columns[0], k) === "")) return usual;
    const units = table.number(source, k, "the units");
    return isDivisible?.[k] || (Number.isInteger(units) && (units >= 0 || isLiteral))
      ? units
      : table.sheet.fail(`expected a whole number of units, found ${units}`, row);
  });
}

/** A column of outflows, all negative, counts by their size. */
function usesOf(table: Table, { name, source, isLiteral, isTarget }: Bound): number[] {
  const uses = table.rows.map((_, k) => entryOf(table, source, k, `"${name}"`));
  if (isLiteral || isTarget || !uses.some((use) => use < 0) || uses.some((use) => use > 0)) return uses;
  table.sheet.note(`"${name}" is never positive, so its numbers are taken as outflows`);
  return uses.map(Math.abs);
}

/** Notes the projects that cost nothing or less. Returns those that a percentage makes no sense for. */
function checkCosts(table: Table, uses: readonly (readonly number[])[], isShareOfCost: boolean): Set<number> {
  const free = [...table.rows.keys()].filter((k) => uses.length > 0 && uses.every((own) => own[k] <= 0));
  const treatment = isShareOfCost ? "left out, as their return is a share of that" : "taken as they are";
  if (free.length > 0)
    table.sheet.note(
      `warning: rows ${listSome(
        free.map((k) => String(table.rows[k].number)),
        8,
      )} have a cost of zero or less; ${treatment}`,
    );
  return new Set(isShareOfCost ? free : []);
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
    table.answer("max-units", column.header, "so many can be chosen"),
    table.answer("max-units", "none", "each is chosen once at most"),
  ];
  if (!/^(units|copies|stock)$/.test(column.heading.words) && table.sheet.options.projects === undefined)
    table.ask(`is "${column.header}" the most units of each that can be chosen?`, answers);
  else
    column.sheet.note(
      `warning: "${column.header}" is not used; if so many can be chosen, pass --column max-units=${column.header}`,
    );
  return undefined;
}

/** A list of projects, with its further tables, as a binary or an investment program. */
export function projectsFrom(
  tables: readonly Table[],
  named: Table | undefined,
  context: Context,
  kind?: string,
): Model {
  const { table, limitRow, limits: limitTables } = projectTables(tables, named, context, kind !== undefined);
  const { sheet } = table;
  // The layout of `convert` says what each column is, so nothing is guessed about those.
  const [exact, loose] = [true, false].map((isExact) =>
    limitTables.filter((own) => (limitOnColumn(own) !== undefined) === isExact),
  );
  const stated = exact.flatMap((own) => boundsInTable(own, table, () => []));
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
  const { names, rowsOf } = readNames(table);
  const limited = stated
    .filter(({ source, isTarget }) => !isTarget && !source.formula && isCost(source.columns[0]))
    .map(({ source }) => source.columns[0]);
  const values = findValues(table, () =>
    ((own) => (own.length > 0 ? own : [...new Set(limited)].map((column) => ({ columns: [column] }))))(
      costSources(table),
    ),
  );
  const costs = values.costs.length === 0 && values.outlay ? [values.outlay] : values.costs;
  const listed = [...stated, ...loose.flatMap((own) => boundsInTable(own, table, () => costs))];
  const flagged = [
    ...boundsFrom(table, sheet.options.minimum ?? {}, true),
    ...findBudgets(table, costs, limitRow, kind !== undefined || listed.some(({ isTarget }) => !isTarget)),
  ];
  const replaced = new Set(flagged.map(keyOfBound));
  const bounds = [...flagged, ...listed.filter((bound) => !replaced.has(keyOfBound(bound)))].map((bound) =>
    bound.isLiteral ? bound : inShares(table, bound),
  );
  const [budgets, targets] = [bounds.filter(({ isTarget }) => !isTarget), bounds.filter(({ isTarget }) => isTarget)];
  const most = findMostUnits(table);
  findNamingColumns(table, { rowsOf }, [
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
  const known = new Map<unknown, number[]>();
  const amountsOf = (bound: Bound) => {
    const { source, members, isLiteral, isTarget } = bound;
    const key = isLiteral || isTarget ? source : (source.formula ?? source.columns[0]);
    const name = members && !source.formula ? source.columns[0].header : bound.name;
    return known.get(key) ?? (known.set(key, usesOf(table, { ...bound, name })).get(key) as number[]);
  };
  const valueColumns = [...table.used].filter(([, label]) => label === "value from").map(([column]) => column);
  const multipliesCost =
    /\*/.test(table.given("value") ?? "") && budgets.some(({ source }) => valueColumns.includes(source.columns[0]));
  const spent = budgets.filter(({ source, isLiteral }) => source.columns.length > 0 && !isLiteral).map(amountsOf);
  const leftOut = checkCosts(table, [...new Set(spent)], values.isShareOfCost || multipliesCost);
  const [marks, isDivisible] = [mandatory, divisible].map((column) => column && mandatoryMarks(column));
  const mostUnits = unitsIn(table, most, 1, isDivisible, kind !== undefined);
  const leastUnits = unitsIn(table, least, 0, isDivisible, kind !== undefined).map((units, k) =>
    marks?.[k] ? Math.max(units, 1) : units,
  );
  const impossible = leastUnits.findIndex((units, k) => units > mostUnits[k]);
  if (impossible >= 0)
    sheet.fail(
      `at least ${leastUnits[impossible]} units are needed, but at most ${mostUnits[impossible]} allowed`,
      table.rows[impossible],
    );
  const projects = { names, rowsOf, mostUnits };
  const prerequisites = requires ? prerequisiteRows(requires, projects) : [];
  const groups = group ? exclusiveGroups(group, projects) : [];
  const unlessLeftOut = (amount: number, k: number) => (leftOut.has(k) ? 0 : amount);
  const rowOf = (bound: Bound): Row => {
    const { name, side, isTarget, members = [...names.keys()] } = bound;
    const amounts = amountsOf(bound);
    const variables = members.filter((k) => unlessLeftOut(amounts[k], k) !== 0);
    return { name, variables, coefficients: variables.map((k) => amounts[k]), [isTarget ? "lower" : "upper"]: side };
  };
  const limits = budgets.map(rowOf);
  const counts = {
    prerequisites: prerequisites.length,
    "exclusive groups": groups.length,
    mandatory: leastUnits.filter(Boolean).length,
  };
  sheet.note(
    [
      [
        `${formatAmount(names.length)} project${names.length === 1 ? "" : "s"}`,
        ...Object.entries(counts).flatMap(([what, count]) =>
          count > 0 ? `${count} ${count === 1 ? what.replace(/s$/, "") : what}` : [],
        ),
      ].join(", "),
      ...limits
        .slice(0, 12)
        .map(
          ({ name, upper, coefficients }) =>
            `"${name}": ${formatAmount(sum(coefficients))} asked, ${formatAmount(Number(upper))} available`,
        ),
    ].join("; "),
  );
  const portfolio = {
    names,
    value: names.map((_, k) => unlessLeftOut(values.read(k), k)),
    leastUnits,
    mostUnits,
    isDivisible,
    limits: [...limits, ...prerequisites],
    targets: targets.map(rowOf),
  };
  return programOf(withGroups(portfolio, groups), kind);
}
