// A model has one period. Of tables with several, it takes one, or the sum of the demands.

import { listSome } from "../../../model/naming.js";
import { didYouMean } from "../../../model/validation/suggestions.js";
import type { Column } from "../column.js";
import { looseKeyOf } from "../../cells/headers.js";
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

function askForPeriod(table: Table, key: Key): string {
  const [labels, { header, heading }] = [[...key.values.values()], key.column as Column];
  const one = labels
    .toReversed()
    .slice(0, MOST_ANSWERS)
    .map((label) => ({ flags: ["--period", label], meaning: "only that one" }));
  const sum =
    hasDemand(table) && !/scenario/.test(heading.words)
      ? [
          {
            flags: ["--period", "sum"],
            meaning: "add them up; capacities and fixed costs must then be for the whole time",
          },
        ]
      : [];
  // Years are more often plans of their own, and shorter periods parts of one.
  const areYears = labels.every((label) => /^\D*(19|20)\d\d$/.test(label)) || heading.words === "year";
  const answers = key.kind !== "period" ? sum : areYears ? [one[0], ...sum, ...one.slice(1)] : [...sum, ...one];
  table.ask(
    key.kind === "period"
      ? `it has several periods under "${header}" (${listSome(labels, 3)}), and a model has one, without stock between them: sum them, or take one`
      : `a customer has a row for each "${header}"; are they to be summed?`,
    answers,
  );
  return answers[0].flags[1];
}

/** The rows of the chosen period; or all, and `isSummed`. `identity` are the keys of the places that a row is about. */
export function inOnePeriod(table: Table, identity: readonly Key[]): { table: Table; isSummed: boolean } {
  const { sheet } = table;
  const keys = periodKeys(table, identity);
  const given = sheet.options.period;
  if (given === "sum" && hasDemand(table)) sheet.inquiry?.claim("period");
  if (keys.length === 0) return { table, isSummed: given === "sum" };
  const period =
    given ??
    askForPeriod(
      table,
      keys.reduce((fewest, own) => (own.values.size < fewest.values.size ? own : fewest)),
    );
  const key = keys.find(({ values }) => values.has(looseKeyOf(period)));
  const { header, index } = (key ?? keys[0]).column as Column;
  const labels = [...keys[0].values.values()];
  if (period === "sum" ? !hasDemand(table) : !key)
    sheet.fail(
      period === "sum"
        ? `only demands can be summed, and it has rows for each "${header}"; take one period`
        : `--period: "${header}" has no "${period}", but ${listSome(labels, 5)}${didYouMean(period, labels)}`,
    );
  sheet.inquiry?.claim("period");
  sheet.note(
    `warning: of the ${(key ?? keys[0]).values.size} values of "${header}", ${key ? `only ${period} is used` : "the demands are summed"}`,
  );
  table.use("period", ...keys.map(({ column }) => column as Column));
  if (!key) return { table, isSummed: true };
  return {
    table: table.select({
      rows: table.rows.filter(({ cells }) => looseKeyOf(cells[index] ?? "") === looseKeyOf(period)),
    }),
    isSummed: hasDemand(table) && keys.length > 1,
  };
}
