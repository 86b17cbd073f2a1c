import { denseRow } from "../../../model/formulation/program.js";
import type { Model } from "../../../model/kinds/index.js";
import { listSome } from "../../../model/naming.js";
import { sum } from "../../../model/vectors.js";
import { formatAmount } from "../../text/display.js";
import { headingOf, keyOf, NameIndex } from "../headers.js";
import { findHeader, roleCount } from "../layout.js";
import { yesOrNo } from "../marks.js";
import type { Role } from "../roles.js";
import type { Sheet } from "../sheet.js";
import { type Column, cellsOf, isNumeric, type Source, Table, textOf } from "../table.js";
import { type Bound, costSources, entryOf, findBudgets, findTargets, inShares, isLimitLabel } from "./budgets.js";
import { exclusiveGroups, mandatoryMarks, type Projects, prerequisiteRows } from "./logic.js";
import { programOf, withGroups } from "./program.js";
import { findValues, periodOf } from "./values.js";

const PROJECT_ROLES: readonly Role[] = [
  "project",
  "value",
  "cost",
  "requires",
  "exclusive-group",
  "mandatory",
  "max-units",
];

/** A sheet with values or cash flows, and nothing of places. */
export function holdsProjects(sheet: Sheet): boolean {
  const header = findHeader(sheet, PROJECT_ROLES);
  if (!header || roleCount(header, ["demand", "latitude"], sheet) > 0 || roleCount(header, ["from", "to"], sheet) > 1)
    return false;
  const hasFlows = header.cells.filter((cell) => !Number.isNaN(periodOf({ heading: headingOf(cell) }))).length > 1;
  return hasFlows || roleCount(header, ["value", "project"], sheet) > 0;
}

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
  return { names, rowsOf };
}

function unitsIn(table: Table, source: Source | undefined, usual: number): number[] {
  return table.rows.map((row, k) => {
    if (!source || (!source.formula && textOf(source.columns[0], k) === "")) return usual;
    const units = table.number(source, k, "the units");
    return Number.isInteger(units) && units >= 0
      ? units
      : table.sheet.fail(`expected a whole number of units, found ${units}`, row);
  });
}

/** A column of outflows, all negative, counts by their size. */
function usesOf(table: Table, { name, source }: Bound): number[] {
  const uses = table.rows.map((_, k) => entryOf(table, source, k, `"${name}"`));
  if (!uses.some((use) => use < 0) || uses.some((use) => use > 0)) return uses;
  table.sheet.note(`"${name}" is never positive, so its numbers are taken as outflows`);
  return uses.map(Math.abs);
}

/** Notes the projects that cost nothing or less. Returns those that a percentage makes no sense for. */
function checkCosts(table: Table, uses: readonly (readonly number[])[], isShareOfCost: boolean): Set<number> {
  const free = [...table.rows.keys()].filter((k) => uses.every((own) => own[k] <= 0));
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

function tableOf(sheet: Sheet) {
  const whole = Table.of(sheet, PROJECT_ROLES);
  const limitRow = whole.rows.slice(-2).find(({ cells }) => isLimitLabel(cells.find(Boolean) ?? ""));
  const table = new Table(sheet, { ...whole.layout, body: whole.rows.filter((row) => row !== limitRow) });
  // A budget is typed in the unit that the user sees in its column.
  table.isScaled = false;
  return { table, limitRow };
}

/** A project table as a binary or an investment program. */
export function projectsFrom(sheet: Sheet): Model {
  const { table, limitRow } = tableOf(sheet);
  const holdsMarks = (column: Column) => cellsOf(column).every((cell) => yesOrNo(cell) !== undefined);
  const mandatory = table.findColumn(
    "mandatory",
    table.candidates("mandatory").filter((own) => own.heading.words !== "required" || holdsMarks(own)),
  );
  const [requires, group] = [table.findColumn("requires"), table.findColumn("exclusive-group")];
  const [most, least] = [table.find("max-units"), table.find("min-units")];
  const { names, rowsOf } = readNames(table);
  const values = findValues(table, () => costSources(table));
  const targets = findTargets(table);
  const budgets = findBudgets(
    table,
    values.costs.length === 0 && values.outlay ? [values.outlay] : values.costs,
    limitRow,
  );
  for (const { header, heading } of table.unused) {
    if (heading.words === "group")
      sheet.note(
        `"${header}" is not used; if at most one of a group may be chosen, pass --column exclusive-group=${header}`,
      );
  }
  table.noteColumns();

  const uses = budgets.map((budget) => usesOf(table, budget));
  const valueColumns = [...table.used].filter(([, label]) => label === "value from").map(([column]) => column);
  const multipliesCost =
    /\*/.test(table.given("value") ?? "") && budgets.some(({ source }) => valueColumns.includes(source.columns[0]));
  const leftOut = checkCosts(table, uses, values.isShareOfCost || multipliesCost);
  const [mostUnits, marks] = [unitsIn(table, most, 1), mandatory && mandatoryMarks(mandatory)];
  const leastUnits = unitsIn(table, least, 0).map((units, k) => Math.max(units, Number(marks?.[k] ?? 0)));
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
  const limits = budgets
    .map((bound) => inShares(table, bound))
    .map(({ name, side }, r) => denseRow(uses[r].map(unlessLeftOut), { name, upper: side }));
  const counts = {
    prerequisites: prerequisites.length,
    "exclusive groups": groups.length,
    mandatory: leastUnits.filter(Boolean).length,
  };
  sheet.note(
    [
      [
        `${formatAmount(names.length)} projects`,
        ...Object.entries(counts).flatMap(([what, count]) => (count > 0 ? `${count} ${what}` : [])),
      ].join(", "),
      ...limits.map(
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
    limits: [...limits, ...prerequisites],
    targets: targets
      .map((bound) => inShares(table, bound))
      .map(({ name, source, side }) =>
        denseRow(
          names.map((_, k) => unlessLeftOut(entryOf(table, source, k, `"${name}"`), k)),
          { name, lower: side },
        ),
      ),
  };
  return programOf(withGroups(portfolio, groups));
}
