import { namesOr } from "../../../naming.js";
import type { LinearModel, Recognition } from "../../kind.js";
import type { LinearColumns, NamedRow } from "../../linear-view.js";
import type { FacilityLocationModel } from "../model.js";

type Found = Recognition<FacilityLocationModel>;

/**
 * The textbook p-median has no x: y_jj opens site j and serves customer j. Each such column is parted into an x and a
 * free lane. Without capacities and negative costs nothing is lost by that, as an open site may as well serve itself.
 */
export function recogniseSelfService(
  linear: LinearModel,
  rows: readonly NamedRow[],
  all: LinearColumns,
  heads: ReadonlySet<number>,
  recognise: (parted: LinearModel) => Found | undefined,
): Found | undefined {
  const size = all.profit.length;
  const isOwnDemand = ({ variables, coefficients, lower, upper }: NamedRow) =>
    lower === upper &&
    variables.length > 1 &&
    coefficients.every((weight) => weight === lower) &&
    variables.filter((j) => heads.has(j)).length === 1;
  const own = rows.filter(isOwnDemand).map((row) => ({ row, x: Number(row.variables.find((j) => heads.has(j))) }));
  const laneOf = new Map(own.map(({ row }, k) => [row, size + k]));
  if (own.length < 2 || new Set(own.map(({ x }) => x)).size < own.length) return undefined;
  if (own.some(({ row, x }) => row.variables.some((y) => y !== x && all.profit[y] > 0))) return undefined;
  const names = namesOr(linear.names?.variables, "x", size);
  const found = recognise({
    ...linear,
    objective: [...linear.objective, ...own.map(() => 0)],
    lower: [...all.lower, ...own.map(() => 0)],
    upper: [...all.upper, ...own.map(() => 1)],
    integer: [...all.integer, ...own.map(({ row, x }) => row.variables.some((y) => y !== x && all.integer[y]))],
    names: { variables: [...names, ...own.map(({ x }) => names[x])] },
    rows: [
      ...rows.map((row) =>
        laneOf.has(row)
          ? { ...row, variables: row.variables.map((j) => (heads.has(j) ? Number(laneOf.get(row)) : j)) }
          : row,
      ),
      ...own.map(({ x }, k) => ({ variables: [size + k, x], coefficients: [1, -1], upper: 0 })),
    ],
  });
  if (!found || found.model.capacity.some((limit) => limit !== null)) return undefined;
  return {
    model: found.model,
    columns: found.columns,
    firstVersion: 2,
    expand(solution) {
      const values = found.expand(solution).slice(0, size);
      for (const { row, x } of own) for (const y of values[x] === 1 ? row.variables : []) values[y] = Number(y === x);
      return values;
    },
  };
}
