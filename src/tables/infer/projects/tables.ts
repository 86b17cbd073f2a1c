// Finds the list of projects among the tables, and joins on those that say more about them.

import { didYouMean } from "../../../model/validation/suggestions.js";
import { headingOf, looseKeyOf, mentions, saysTotal } from "../../../sheets/headers.js";
import type { SheetRow } from "../../../sheets/rows.js";
import { asName } from "../../problem/formula/parse.js";
import { type Column, cellsOf, isAmount, textOf } from "../column.js";
import { rowsFor, withColumnsOf } from "../join.js";
import type { InferContext } from "../links/evidence.js";
import { type Key, keysOf, shareIn } from "../links/keys.js";
import type { Role } from "../roles.js";
import { withoutSums } from "../sums.js";
import type { Table } from "../table.js";
import { isCost, isLimitLabel } from "./budgets.js";
import { holdsLimits } from "./limits.js";
import { periodOf } from "./values.js";

const LOGIC: readonly Role[] = ["requires", "exclusive-group", "mandatory"];

const hasValues = (table: Table) =>
  table.columnsFor("value").some(isAmount) || table.columns.filter((own) => !Number.isNaN(periodOf(own))).length > 1;

/** A table with values, cash flows or the names of projects, and nothing of places. */
export function holdsProjects(table: Table): boolean {
  const isOfPlaces =
    table.columnsFor("demand").some(({ heading }) => /demand/.test(heading.words)) ||
    table.has("latitude") ||
    new Set(table.columnsFor("from", "to")).size > 1;
  const hasPlaceData =
    table.has("capacity", "demand") || table.columns.some(({ heading }) => /\bfixed\b/.test(heading.words));
  return !isOfPlaces && (hasValues(table) || (table.has("project", "value") && !hasPlaceData));
}

/** A row for each pair, such as a project and what it requires, as a column that lists them for each project. */
function asColumn(main: Table, own: Key, other: Table, theirs: Key, column: Column): Table {
  const lists = new Map<string, SheetRow>();
  for (const [k, { number }] of other.rows.entries()) {
    const name = textOf(theirs.column as Column, k);
    if (!own.values.has(looseKeyOf(name)))
      other.sheet.fail(`unknown project "${name}"${didYouMean(name, own.values.values())}`, other.rows[k]);
    const earlier = lists.get(looseKeyOf(name))?.cells ?? [];
    lists.set(looseKeyOf(name), { number, cells: [[...earlier, textOf(column, k)].filter(Boolean).join("; ")] });
  }
  const rows = cellsOf(main.columns.find(({ index }) => index === own.column?.index) as Column).map(
    (name) => lists.get(looseKeyOf(name)) ?? { number: other.layout.header.number, cells: [""] },
  );
  const sheet = other.sheet.withRows(rows);
  sheet.take("projects");
  other.use("project", theirs.column as Column, column);
  const formula = (nameOf: (table: Table) => string) => {
    const [listed, key] = [column, theirs.column as Column].map(
      ({ header }) => `${asName(nameOf(other))}.${asName(header)}`,
    );
    return `list(${listed}, ${key} = ${asName(String(own.column?.header))})`;
  };
  return withColumnsOf(main, [{ ...column, sheet, index: 0, formula }], rows);
}

/** The table with what the other says about its projects; undefined if that is nothing which the model needs. */
function extended(table: Table, names: readonly Key[], other: Table, isNamed: boolean): Table | undefined {
  const { budget, minimum = {}, columns = {} } = table.sheet.options;
  const pairs = keysOf(other).flatMap((theirs) =>
    names.flatMap((own) => (2 * shareIn(theirs, own) > 1 ? { own, theirs } : [])),
  );
  const logic = other.columnsFor(...LOGIC);
  const pair = pairs.find(({ theirs }) => !logic.includes(theirs.column as Column));
  if (!pair) return undefined;
  const { own, theirs } = pair;
  const isWhole = theirs.isDistinct && shareIn(own, theirs) === 1;
  const saysExclusion = /exclus|conflict|incompat/i.test(other.sheet.data.name);
  const second = pairs.find((each) => each.theirs !== theirs)?.theirs.column;
  const [listed] =
    logic.length > 0 ? logic : second && saysExclusion ? [{ ...second, heading: headingOf("exclusive with") }] : [];
  if (listed && !(isWhole && logic.length > 0))
    return table.columns.some(({ heading }) => heading.words === listed.heading.words)
      ? undefined
      : asColumn(table, own, other.take("projects"), theirs, listed);
  const asked = [
    ...Object.keys(typeof budget === "object" ? budget : {}),
    ...Object.keys(minimum),
    ...Object.values(columns),
  ];
  const isAsked = other.columns.some(
    ({ header }) =>
      !table.named(header) &&
      asked.some((text) => mentions(text.replace(/ (by|per|in|for) .*/, ""), header) || text.endsWith(` ${header}`)),
  );
  const isNeeded =
    logic.length > 0 ||
    (!table.columns.some(isCost) && other.columns.some(isCost)) ||
    (!isNamed && holdsProjects(other) && !hasValues(other));
  if (!theirs.isDistinct || 2 * shareIn(own, theirs) <= 1 || !(isAsked || isNeeded)) return undefined;
  const rest = withoutSums(other.take("projects"), () => false, true);
  const key = rest.use("project", rest.columns[other.columns.indexOf(theirs.column as Column)]).columns[0];
  const rows = rowsFor(table, rest, [
    [cellsOf(table.columns.find(({ index }) => index === own.column?.index) as Column), key],
  ]);
  return withColumnsOf(
    table,
    rest.columns.filter((column) => column !== key),
    rows,
  );
}

/** `named` is the table that the user has named. `isLiteral`: `convert` has written it, so any name may be a project's. */
export function projectTables(
  tables: readonly Table[],
  named: Table | undefined,
  { place, diagnostics }: InferContext,
  isLiteral: boolean,
) {
  const lists = tables.filter(
    (own) =>
      holdsProjects(own) && !tables.some((other) => other !== own && holdsProjects(other) && holdsLimits(own, other)),
  );
  const found = named
    ? [named]
    : lists.some(hasValues)
      ? lists.filter(hasValues)
      : lists.length > 0
        ? [lists.find((own) => own.columns.some(isCost)) ?? lists[0]]
        : tables;
  const [whole] = found.toSorted(
    (left, right) =>
      Number(right.columns.some(isCost)) - Number(left.columns.some(isCost)) ||
      Number(right.has("project")) - Number(left.has("project")),
  );
  const isLimitRow = ({ cells }: SheetRow) => !isLiteral && isLimitLabel(cells.find(Boolean) ?? "");
  const limitRow = whole.take("projects").rows.slice(-2).find(isLimitRow);
  const rest = whole.select({ rows: whole.rows.filter((row) => row !== limitRow) });
  const totals = isLiteral ? rest.rows.filter(({ cells }) => saysTotal(cells[0] ?? "")) : [];
  for (const row of totals)
    rest.sheet.warn(`"${row.cells[0]}" is read as a project; delete the row if it is a sum`, row);
  let table = isLiteral ? rest : withoutSums(rest, () => false);
  if (table.rows.length === 0) table.sheet.fail("there are no rows under the header");
  const names = keysOf(table).filter(({ isDistinct, kind }) => isDistinct && !kind);
  const others = tables.filter((own) => own !== whole);
  for (const other of others.filter((own) => !(hasValues(own) && own.columns.some(isCost))))
    if (!holdsLimits(other, table)) table = extended(table, names, other, named !== undefined) ?? table;
  const limits = others.filter((own) => own.sheet.parts.size === 0 && holdsLimits(own, table));
  const rivals = [
    whole,
    ...found.filter(
      (own) =>
        own.sheet.parts.size === 0 &&
        !limits.includes(own) &&
        (own.columns.some(isCost) || !whole.columns.some(isCost)),
    ),
  ];
  if (rivals.length > 1)
    diagnostics.ask(
      "which-table",
      { table: place },
      "which table holds the projects?",
      rivals.map(({ sheet }) => sheet.remedyAs("projects")),
    );
  table.isOfProjects = true;
  return { table, limitRow: limitRow && { row: limitRow, whole }, limits };
}
