// A model has one period. Of tables with several, it takes one, or the sum of the demands.

import { listSome } from "../../../model/naming.js";
import { didYouMean } from "../../../model/validation/suggestions.js";
import { looseKeyOf } from "../../../sheets/headers.js";
import type { Column } from "../column.js";
import { combinationsOf, type Key, keysOf } from "../links/keys.js";
import { hasDemand, isRecordId } from "../links/shapes.js";
import type { Table } from "../table.js";

const MOST_ANSWERS = 4;

/** The keys that tell apart the rows which `identity` leaves alike. */
function periodKeys(table: Table, identity: readonly Key[]): Key[] {
  const others = keysOf(table).filter((key) => !identity.includes(key) && key.values.size > 1);
  const known = [...identity, ...others.filter(({ kind }) => kind && kind !== "period")];
  const periods = others.filter(({ kind }) => kind === "period");
  const records = periods.length === 0 && hasDemand(table) ? others.filter(isRecordId) : [];
  if (periods.length + records.length === 0 || combinationsOf(known) === table.rows.length) return [];
  return periods.length > 0
    ? periods.filter((key) => combinationsOf([...known, key]) > combinationsOf(known))
    : records;
}

const givenPeriods = ({ sheet }: Table) => [sheet.options.period ?? []].flat();

function askForPeriod(table: Table, key: Key): string {
  const [labels, { header, heading }] = [[...key.values.values()], key.column as Column];
  const one = labels
    .toReversed()
    .slice(0, MOST_ANSWERS)
    .map((period) => ({ change: { period }, meaning: "only that one" }));
  const meaning = "add them up; capacities and fixed costs must then be for the whole time";
  const sum = hasDemand(table) && !/scenario/.test(heading.words) ? [{ change: { period: "sum" }, meaning }] : [];
  // Years are more often plans of their own, and shorter periods parts of one.
  const remedies = key.kind !== "period" ? sum : areYears(key) ? [one[0], ...sum, ...one.slice(1)] : [...sum, ...one];
  table.ask(
    "which-period",
    key.kind === "period"
      ? `it has several periods under "${header}" (${listSome(labels, 3)}), and a model has one, without stock between them: sum them, or take one`
      : `a customer has a row for each "${header}"; are they to be summed?`,
    remedies,
    key.kind !== "period",
  );
  return remedies[0].change.period;
}

const areYears = ({ values, column }: Key) =>
  column?.heading.words === "year" || [...values.values()].every((label) => /^\D*(19|20)\d\d$/.test(label));

/** Each `--period` must be a value of some table. */
export function checkPeriods(tables: readonly Table[]): void {
  const keys = tables.flatMap(keysOf).filter(({ kind }) => kind === "period");
  const isKnown = (period: string) =>
    keys.some(({ values }) => values.has(looseKeyOf(period))) || tables.some((table) => table.named(period));
  const stray = tables
    .slice(0, 1)
    .flatMap(givenPeriods)
    .find((period) => period !== "sum" && !isKnown(period));
  if (stray === undefined || keys.length === 0) return;
  const [labels, { sheet, header }] = [[...keys[0].values.values()], keys[0].column as Column];
  sheet.fail(`--period: "${header}" has no "${stray}", but ${listSome(labels, 5)}${didYouMean(stray, labels)}`);
}

/** The rows of the chosen periods, which are to be summed if `isSummed`. `identity` are the keys of the places that a row is about. */
export function inOnePeriod(whole: Table, identity: readonly Key[]): { table: Table; isSummed: boolean } {
  const [{ sheet }, given] = [whole, givenPeriods(whole)];
  const isGiven = ({ values }: Key) => given.some((period) => values.has(looseKeyOf(period)));
  const keys = periodKeys(whole, identity).sort(
    (left, right) => Number(isGiven(right)) - Number(isGiven(left)) || left.values.size - right.values.size,
  );
  let [rows, isSummed] = [whole.rows, given.includes("sum")];
  if (isSummed && hasDemand(whole)) sheet.diagnostics?.claim("period sum");
  for (const [k, key] of keys.entries()) {
    const { header, heading, index } = whole.use("period", key.column as Column).columns[0];
    const [named, other] = [...new Set(given)].filter((period) => key.values.has(looseKeyOf(period)));
    if (other !== undefined)
      sheet.fail(
        `--period: "${named}" and "${other}" are both values of "${header}"; take one, or their sum with --period sum`,
      );
    const columns = keysOf(whole).filter(
      (own) => identity.includes(own) || own === key || (own.kind && own.kind !== "period"),
    );
    const differ = (own: readonly Key[]) =>
      new Set(rows.map(({ cells }) => own.map(({ column }) => cells[Number(column?.index)]).join("\n"))).size;
    if (named === undefined && k > 0 && differ(columns) === differ(columns.filter((own) => own !== key))) continue;
    // The months of a year that was chosen are its parts. Scenarios are never that.
    const isScenario = /scenario/.test(heading.words);
    const isPart = isSummed ? !isScenario : k > 0 && hasDemand(whole) && !isScenario && !areYears(key);
    const period = named ?? (isPart ? "sum" : askForPeriod(whole, key));
    if (period === "sum" && !hasDemand(whole))
      sheet.fail(`only demands can be summed, and it has rows for each "${header}"; take one period`);
    sheet.diagnostics?.claim(`period ${period}`);
    sheet.warn(
      `of the ${key.values.size} values of "${header}", ${period === "sum" ? "the demands are summed" : `only ${period} is used`}`,
    );
    if (period === "sum") isSummed = true;
    else rows = rows.filter(({ cells }) => looseKeyOf(cells[index] ?? "") === looseKeyOf(period));
  }
  if (rows.length === 0) sheet.fail(`--period: no row has ${given.join(" and ")}`);
  return { table: rows === whole.rows ? whole : whole.select({ rows }), isSummed };
}
