import { type LinearView, type NamedRow, viewOf } from "../../kinds/linear-view.js";
import type { Steps } from "../../steps.js";
import { closingsOf } from "../gates.js";
import { Mismatch } from "../recognition.js";
import { asFacilities } from "../transport/facilities.js";
import type { Located } from "../transport/tier.js";

/**
 * The textbook p-median has no x: y_jj opens site j and serves customer j. Each such column is parted into an x and a
 * free lane. Without capacities and negative costs nothing is lost by that, as an open site may as well serve itself.
 */
export function* asSelfService(view: LinearView): Steps<Located | undefined> {
  const [{ model: linear, rows, columns: all, names }, { isHead }] = [view, closingsOf(view)];
  const size = all.profit.length;
  const isOwnDemand = ({ variables, coefficients, lower, upper }: NamedRow) =>
    lower === upper &&
    variables.length > 1 &&
    coefficients.every((weight) => weight === lower) &&
    variables.filter((j) => isHead[j]).length === 1;
  const own = rows.filter(isOwnDemand).map((row) => ({ row, x: Number(row.variables.find((j) => isHead[j])) }));
  const laneOf = new Map(own.map(({ row }, k) => [row, size + k]));
  if (own.length < 2 || new Set(own.map(({ x }) => x)).size < own.length) return undefined;
  if (own.some(({ row, x }) => row.variables.some((y) => y !== x && all.profit[y] > 0))) return undefined;
  const parted = viewOf({
    ...linear,
    objective: [...linear.objective, ...own.map(() => 0)],
    lower: [...all.lower, ...own.map(() => 0)],
    upper: [...all.upper, ...own.map(() => 1)],
    integer: [...all.integer, ...own.map(({ row, x }) => row.variables.some((y) => y !== x && all.integer[y]))],
    names: { variables: [...names, ...own.map(({ x }) => names[x])] },
    rows: [
      ...rows.map((row) =>
        laneOf.has(row)
          ? { ...row, variables: row.variables.map((j) => (isHead[j] ? Number(laneOf.get(row)) : j)) }
          : row,
      ),
      ...own.map(({ x }, k) => ({ variables: [size + k, x], coefficients: [1, -1], upper: 0 })),
    ],
  });
  const found = yield* asFacilities(parted);
  if (!found || found instanceof Mismatch || found.model.capacity.some((limit) => limit !== null)) return undefined;
  return {
    model: found.model,
    columns: found.columns,
    expand(solution) {
      const values = found.expand(solution).slice(0, size);
      for (const { row, x } of own) for (const y of values[x] === 1 ? row.variables : []) values[y] = Number(y === x);
      return values;
    },
  };
}
