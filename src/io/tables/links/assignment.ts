// Tasks, people and hours. Where no table has a demand, the hours beside a task and a person are what the task takes of
// that person's own hours. Such columns get the headings "use" and "capacity", and the rest is read like sites and customers.

import { isForService } from "../../../model/kinds/service.js";
import type { ReadOptions } from "../../source.js";
import { type Column, isAmount } from "../column.js";
import { type Heading, headingOf } from "../headers.js";
import { EFFORT, isMoney } from "../roles.js";
import type { Table } from "../table.js";
import { combinationsOf, isWorker, keysOf, nounsOf, placeKeysOf, sideOf } from "./keys.js";
import { hasDemand } from "./shapes.js";

const AVAILABLE = /\b(availab\w+|capacity|max|maximum|limit)\b/;

const isEffort = (heading: Heading) =>
  EFFORT.test(heading.allWords) &&
  !isMoney(heading) &&
  !AVAILABLE.test(heading.allWords) &&
  !/\b(rate|lead)\b/.test(heading.words);
const isAvailable = (heading: Heading) =>
  (AVAILABLE.test(heading.words) || isEffort(heading)) && !isMoney(heading) && !/\bmin(imum)?\b/.test(heading.words);

function pairsThings(table: Table): boolean {
  const keys = placeKeysOf(table).filter(({ isDistinct }) => !isDistinct);
  return keys.length > 1 && combinationsOf(keys, 5000) === Math.min(5000, table.rows.length);
}

const amountsOf = (table: Table, test: (heading: Heading) => boolean) =>
  table.columns.filter(
    (own) => isAmount(own) && test(own.heading) && !keysOf(table).some(({ column }) => column === own),
  );

/** In a matrix it is the first column that gets the heading. */
function usesIn(table: Table): Column[] {
  if (table.has("use")) return table.columnsFor("use");
  if (pairsThings(table)) return amountsOf(table, isEffort);
  const isNamedSo = isEffort(headingOf(`${table.sheet.data.name} ${table.columns[0]?.header}`));
  return isNamedSo && table.columns.length > 2 && amountsOf(table, isAvailable).length === 0 ? [table.columns[0]] : [];
}

const withHeading = (table: Table, columns: readonly Column[], words: string) =>
  table.withColumns(
    table.columns.map((own) => (columns.includes(own) ? { ...own, heading: { ...own.heading, words } } : own)),
  );

export function withUsesKnown(tables: readonly Table[], options: ReadOptions): readonly Table[] {
  const isOfDistances =
    isForService(options) || (options.rate ?? options.within ?? options.columns?.distance) !== undefined;
  if (isOfDistances || options.columns?.use === "none" || tables.some(hasDemand)) return tables;
  const uses = tables.map(usesIn);
  const limits = tables.map((table) => {
    const isOfTasks =
      !pairsThings(table) && keysOf(table).some((key) => key.isDistinct && sideOf(nounsOf(key)) === "customer");
    return isOfTasks
      ? []
      : amountsOf(table, (heading) => isAvailable(heading) && !(pairsThings(table) && isEffort(heading)));
  });
  // Hours of driving between a depot and a town take nothing of the depot's capacity.
  const isOfWork =
    options.columns?.use !== undefined ||
    tables.some((table) => table.has("use") || keysOf(table).some((key) => nounsOf(key).some(isWorker))) ||
    limits.flat().some(({ heading }) => EFFORT.test(heading.allWords));
  if (!isOfWork || uses.every((own) => own.length === 0)) return tables;
  return tables.map((table, k) => {
    const own = withHeading(table, uses[k], "use");
    return table.has("capacity") ? own : withHeading(own, limits[k], "capacity");
  });
}

/** A list of projects may have a column "use" too. */
export const listsUses = (table: Table) =>
  table.has("use") && (pairsThings(table) || table.columnsFor("use")[0] === table.columns[0]);
