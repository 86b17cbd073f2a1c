// Tasks, people and hours. Where no table has a demand, the hours beside a task and a person are what the task takes of
// that person's own hours. Such columns get the headings "use" and "capacity", and the rest is read like sites and customers.

import { isForService } from "../../../model/kinds/service.js";
import type { ReadOptions } from "../../../options/read-options.js";
import { holdsDuration } from "../../../sheets/amounts.js";
import { type Heading, headingOf, saysTotal } from "../../../sheets/headers.js";
import { Sheet } from "../../../sheets/sheet.js";
import { type Column, cellsOf, isAmount } from "../column.js";
import { originOf } from "../origin.js";
import { EFFORT, GAIN, isHourly, isMoney } from "../roles.js";
import { Table } from "../table.js";
import { combinationsOf, isWorker, keysOf, nounsOf, placeKeysOf, refersTo, sideOf } from "./keys.js";
import { hasDemand } from "./shapes.js";

const AVAILABLE = /\b(availab\w+|capacity|max|maximum|limit)\b/;

const MOST_PAIRS = 2_000_000;

const isPrice = (heading: Heading) => isMoney(heading) || isHourly(heading);
const isEffort = (heading: Heading) =>
  EFFORT.test(heading.allWords) &&
  !isPrice(heading) &&
  !AVAILABLE.test(heading.allWords) &&
  !/\blead\b/.test(heading.words);
const isAvailable = (heading: Heading) =>
  (AVAILABLE.test(heading.words) || isEffort(heading)) && !isPrice(heading) && !/\bmin(imum)?\b/.test(heading.words);

export function pairsThings(table: Table): boolean {
  const keys = placeKeysOf(table).filter(({ isDistinct }) => !isDistinct);
  return keys.length > 1 && combinationsOf(keys, 5000) === Math.min(5000, table.rows.length);
}

const amountsOf = (table: Table, test: (heading: Heading) => boolean) =>
  table.columns.filter(
    (own) =>
      (isAmount(own) || holdsDuration(own.rows[0]?.cells[own.index])) &&
      test(own.heading) &&
      !keysOf(table).some(({ column }) => column === own),
  );

const isOfPeople = (table: Table) =>
  keysOf(table)[0]?.isDistinct &&
  (nounsOf(keysOf(table)[0]).some(isWorker) || /^(people|team|crew)$/i.test(table.sheet.data.name));
const isOfTasks = (table: Table) => keysOf(table)[0]?.isDistinct && sideOf(nounsOf(keysOf(table)[0])) === "customer";

/** In a matrix it is the first column that gets the heading. */
function usesIn(table: Table): Column[] {
  if (table.has("use")) return table.columnsFor("use");
  if (pairsThings(table)) return amountsOf(table, isEffort);
  const isNamedSo = isEffort(headingOf(`${table.sheet.data.name} ${table.columns[0]?.header}`));
  return isNamedSo && table.columns.length > 2 && amountsOf(table, isAvailable).length === 0 ? [table.columns[0]] : [];
}

/** A task that takes the same hours of anyone gets a row for each person, with its value or cost. */
function withPairs(tables: readonly Table[]): readonly Table[] {
  const people = tables.find((table) => isOfPeople(table) && amountsOf(table, isAvailable).length > 0);
  const tasks = tables.find((table) => table !== people && isOfTasks(table) && amountsOf(table, isEffort).length === 1);
  if (!people || !tasks || people.rows.length * tasks.rows.length > MOST_PAIRS) return tables;
  const [[task], [person]] = [keysOf(tasks), keysOf(people)];
  if (keysOf(tasks).some((key) => refersTo(key, person))) return tables;
  const { sheet, layout } = tasks.take("customers");
  const columns = [
    task.column as Column,
    ...amountsOf(tasks, (heading) => isEffort(heading) || isMoney(heading) || GAIN.test(heading.words)),
  ];
  const header = { number: layout.header.number, cells: ["person", ...columns.map((own) => own.header)] };
  const names = cellsOf(person.column as Column).filter((name) => name !== "" && !saysTotal(name));
  const rows = tasks.rows.flatMap(({ number, cells }) =>
    names.map((name) => ({ number, cells: [name, ...columns.map(({ index }) => cells[index] ?? "")] })),
  );
  const pairs = Table.of(
    new Sheet(
      { ...sheet.data, rows: [header, ...rows], origin: originOf(tasks, {}, people.sheet) },
      sheet.options,
      sheet.diagnostics,
    ),
    header,
    false,
  );
  return [...tables.filter((table) => table !== tasks), pairs];
}

/** The tables, of which a list of tasks may have become one of pairs. */
export function withUsesKnown(given: readonly Table[], options: ReadOptions): readonly Table[] {
  const isOfDistances =
    isForService(options) || (options.rate ?? options.within ?? options.columns?.distance) !== undefined;
  const isOfSites = (options.problem ?? "assignment") !== "assignment";
  if (isOfDistances || isOfSites || options.columns?.use === "none" || given.some(hasDemand)) return given;
  const tables = given.some((table) => usesIn(table).length > 0) ? given : withPairs(given);
  const uses = tables.map(usesIn);
  const limits = tables.map((table) =>
    isOfTasks(table)
      ? []
      : amountsOf(table, (heading) => isAvailable(heading) && !(pairsThings(table) && isEffort(heading))),
  );
  // Hours of driving between a depot and a town take nothing of the depot's capacity.
  const isOfWork =
    (options.problem ?? options.columns?.use) !== undefined ||
    tables.some(
      (table) => table.has("use") || isOfPeople(table) || keysOf(table).some((key) => nounsOf(key).some(isWorker)),
    ) ||
    limits.flat().some(({ heading }) => EFFORT.test(heading.allWords));
  if (!isOfWork || uses.every((own) => own.length === 0)) return given;
  return tables.map((table, k) => {
    const rates = limits[k].length > 0 && !pairsThings(table) ? amountsOf(table, isHourly) : [];
    const headingFor = (own: Column): Partial<Heading> | false =>
      (uses[k].includes(own) && { words: "use" }) ||
      (rates.includes(own) && { words: "unit cost", allWords: "unit cost", isPerUnit: true }) ||
      (limits[k].includes(own) && !table.has("capacity") && { words: "capacity" });
    return table.withColumns(table.columns.map((own) => ({ ...own, heading: { ...own.heading, ...headingFor(own) } })));
  });
}

/** A list of projects may have a column "use" too. */
export const listsUses = (table: Table) =>
  table.has("use") && (pairsThings(table) || table.columnsFor("use")[0] === table.columns[0]);
