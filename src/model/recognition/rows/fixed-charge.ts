import type { FixedChargeModel } from "../../kinds/fixed-charge/model.js";
import { coefficientsOn, type Inequality, isBinary, type LinearView } from "../../kinds/linear-view.js";
import { indices } from "../../vectors.js";
import { Mismatch, type Recognition } from "../recognition.js";
import { asLink, inequalitiesOf, MOST_DENSE_ENTRIES, rowNamesOf } from "./inequalities.js";

/** Pairs y ≤ most·x, at most one row on the x, and rows without negative entries on the y. */
export function asFixedCharge(view: LinearView): Recognition<FixedChargeModel> | Mismatch | undefined {
  const all = view.columns;
  const columns = indices(all.profit.length).filter((j) => isBinary(all, j));
  const rows = columns.length > 0 && 2 * columns.length === all.profit.length && inequalitiesOf(view);
  if (!rows) return undefined;

  const linkOf = new Map<number, { y: number; most: number }>();
  const budgets: Inequality[] = [];
  const resources: Inequality[] = [];
  let stray: Inequality | undefined;
  for (const row of rows) {
    const link = asLink(row, all);
    if (link && !linkOf.has(link.x) && all.lower[link.y] === 0) linkOf.set(link.x, link);
    else if (row.variables.every((j) => all.integer[j])) budgets.push(row);
    else if (row.variables.every((j, k) => !all.integer[j] && row.coefficients[k] > 0)) resources.push(row);
    else stray ??= row;
  }
  const links = columns.flatMap((x) => linkOf.get(x) ?? []);
  const levelColumns = links.map(({ y }) => y);
  if (new Set(levelColumns).size < columns.length) return undefined;
  if (stray) return new Mismatch(`row ${stray.name} mixes choices and levels, or has a negative use`);
  if (budgets.length > 1) return new Mismatch(`row ${budgets[1].name} is a second row on the choices`);
  // A level is y as a share of the most that it can be.
  const unit = links.map(({ y, most }) => Math.min(most, all.upper[y]));
  if (unit.some((most) => most < 0) || resources.length * columns.length > MOST_DENSE_ENTRIES) return undefined;

  const [budget] = budgets;
  return {
    model: {
      kind: "fixed-charge",
      revenue: levelColumns.map((y, j) => all.profit[y] * unit[j]),
      charge: columns.map((x) => 0 - all.profit[x]),
      weight: budget ? coefficientsOn(budget, columns) : columns.map(() => 0),
      budget: budget?.upper ?? 0,
      usage: resources.map((row) => coefficientsOn(row, levelColumns).map((use, j) => use * unit[j])),
      available: resources.map((row) => row.upper),
      names: { rows: rowNamesOf(resources) },
    },
    columns,
    expand({ values, levels = [] }) {
      const expanded = all.profit.map(() => 0);
      for (const [j, x] of columns.entries()) {
        expanded[x] = values[j];
        expanded[levelColumns[j]] = levels[j] * unit[j];
      }
      return expanded;
    },
  };
}
