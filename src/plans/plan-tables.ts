import type { Model } from "../model/kinds/index.js";
import type { Result } from "../solve/result.js";
import { explanationTable, logicTable, projectTables } from "./decisions.js";
import {
  alternativesTable,
  chosenTable,
  costsTable,
  countsCosts,
  isIdle,
  limitsTable,
  sitesTable,
  type Table,
  unreachedTable,
  unservedTable,
} from "./tables.js";

/** The tables that have something to say, in the order of interest. */
export function planTables(model: Model, result: Result): Table[] {
  const { breakdown, solution } = result;
  if (!breakdown || !solution) return [];
  const [chosen = chosenTable(breakdown.chosen), ...leftOut] = projectTables(model, solution) ?? [];
  const isRecognised = breakdown.sites !== undefined && model.kind === "linear";
  return [
    sitesTable({
      ...breakdown,
      sites: breakdown.sites?.toSorted((left, right) => Number(isIdle(left)) - Number(isIdle(right))),
    }),
    costsTable(breakdown),
    ...(countsCosts(breakdown) ? [unservedTable(breakdown)] : []),
    unreachedTable(breakdown),
    ...(isRecognised && breakdown.chosen ? [] : [chosen, limitsTable(model, breakdown)]),
    ...(isRecognised ? [] : [logicTable(model, solution)]),
    ...leftOut,
    alternativesTable(model, result),
    explanationTable(result),
  ].filter(({ rows }) => rows.length > 0);
}
