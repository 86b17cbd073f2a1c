import { isRounded } from "../../formulation/rounding.js";
import { type InvestmentProgramModel, WIDEST_BOUND } from "../../kinds/investment-program/model.js";
import { asInequality, coefficientsOn, type Inequality, type LinearView } from "../../kinds/linear-view.js";
import { indices, scaled } from "../../vectors.js";
import { Mismatch, type Recognition } from "../recognition.js";
import { inequalitiesOf, MOST_DENSE_ENTRIES, rowNamesOf } from "./inequalities.js";

/** The first of a few columns and rows that keep a model of some size from being bounded inequalities. */
function obstacleIn({ names, rows }: LinearView, isBounded: (j: number) => boolean): Mismatch | undefined {
  const [open, twoSided] = [names.filter((_, j) => !isBounded(j)), rows.filter((row) => !asInequality(row))];
  const faults = open.length + twoSided.length;
  if (names.length < 10 || faults === 0 || faults > 2 || rows.length <= faults) return undefined;
  return new Mismatch(
    open.length > 0 ? `column ${open[0]} has no finite range` : `row ${twoSided[0].name} has two sides`,
  );
}

/** Bounded columns, some of them integer, and inequalities. A supply y is continuous, free of cost and eases one row. */
export function asInvestmentProgram(view: LinearView): Recognition<InvestmentProgramModel> | Mismatch | undefined {
  const all = view.columns;
  const size = all.profit.length;
  const rows = inequalitiesOf(view);
  const isSafe = (bound: number) => Math.abs(bound) <= WIDEST_BOUND;
  const isBounded = (j: number) => isSafe(all.lower[j]) && isSafe(all.upper[j]);
  if (!all.integer.includes(true) || all.lower.some((lower, j) => lower > all.upper[j])) return undefined;
  if (!rows || !all.lower.every((_, j) => isBounded(j))) return obstacleIn(view, isBounded);
  if (size * rows.length > MOST_DENSE_ENTRIES) return undefined;

  const appearances = new Int32Array(size);
  for (const row of rows) for (const j of row.variables) appearances[j]++;
  const resources: { row: Inequality; y: number; unit: number }[] = [];
  const limits: Inequality[] = [];
  const targets: Inequality[] = [];
  for (const row of rows) {
    const isSupply = (j: number, k: number) =>
      !all.integer[j] && all.profit[j] === 0 && appearances[j] === 1 && row.coefficients[k] < 0;
    // The sum of a side and a supply would no longer show that it was rounded.
    const k = row.variables.findIndex(isSupply);
    const isSum = k >= 0 && (row.upper !== 0 || row.coefficients[k] !== -1);
    if (k >= 0 && !(isSum && isRounded({ ...row, lower: all.upper[row.variables[k]] })))
      resources.push({ row, y: row.variables[k], unit: -row.coefficients[k] });
    else (row.flipped ? targets : limits).push(row);
  }
  const supplies = new Set(resources.map(({ y }) => y));
  const columns = indices(size).filter((j) => !supplies.has(j));
  const pick = <T>(list: readonly T[]) => columns.map((j) => list[j]);
  return {
    model: {
      kind: "investment-program",
      profit: pick(all.profit),
      lower: pick(all.lower),
      upper: pick(all.upper),
      integer: pick(all.integer),
      resourceUse: [resources.map(({ row }) => coefficientsOn(row, columns))],
      resourceMin: [resources.map(({ row, y, unit }) => row.upper + unit * all.lower[y])],
      resourceMax: [resources.map(({ row, y, unit }) => row.upper + unit * all.upper[y])],
      limits: { usage: limits.map((row) => coefficientsOn(row, columns)), available: limits.map((row) => row.upper) },
      targets: {
        contribution: targets.map((row) => scaled(coefficientsOn(row, columns), -1)),
        required: targets.map((row) => 0 - row.upper),
      },
      names: { rows: rowNamesOf([...resources.map(({ row }) => row), ...limits, ...targets]) },
    },
    columns,
    expand({ values, resources: supplied = [] }) {
      const expanded = all.profit.map(() => 0);
      for (const [k, j] of columns.entries()) expanded[j] = values[k];
      for (const [r, { row, y, unit }] of resources.entries()) expanded[y] = (supplied[0][r] - row.upper) / unit;
      return expanded;
    },
  };
}
