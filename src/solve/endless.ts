import { endlessVariables } from "../model/formulation/box.js";
import { denseRow } from "../model/formulation/program.js";
import { columnsOf, effectiveRows } from "../model/kinds/linear-view.js";
import { listSome, namesOr } from "../model/naming.js";
import { closeOpenBounds } from "../model/presolve/implied-bounds.js";
import type { SearchState } from "../search/state.js";

/** A warning if the search is about to start on endless ranges that not even the best solution so far closes. */
export function endlessSearchNote(
  { formulated, frontier, incumbent }: SearchState,
  hasTimeLimit: boolean,
): string | undefined {
  const { model } = formulated;
  if (model.kind !== "linear" || frontier.list().every(({ count }) => count < Infinity)) return undefined;
  const columns = columnsOf(model);
  const improving = incumbent.point ? [denseRow(columns.profit, { lower: incumbent.score })] : [];
  closeOpenBounds(columns, [...effectiveRows(model), ...improving]);
  const box = { lower: Float64Array.from(columns.lower), upper: Float64Array.from(columns.upper) };
  const names = namesOr(model.names?.variables, "x", box.lower.length);
  const endless = endlessVariables(box, columns.integer).map((j) => names[j]);
  if (endless.length === 0) return undefined;
  const advice = `give ${listSome(endless, 5)} a finite lower and upper bound`;
  return `this search may never end: ${advice}${hasTimeLimit ? "" : ", or set a time limit"}`;
}
