import { lowerOf, type Row, upperOf } from "../formulation/program.js";
import type { LinearColumns } from "../kinds/linear-view.js";

const PASSES = 10;
/** An implied bound beyond this only harms the arithmetic. */
const USEFUL = 1e9;

/** Bounds the open ends of variables in Σ sign·a_j·x_j ≤ side by what the other terms leave. */
function closeByRow(row: Row, sign: number, side: number, { lower, upper, integer }: LinearColumns): boolean {
  const least = row.variables.map((j, k) => {
    const weight = sign * row.coefficients[k];
    return weight * (weight > 0 ? lower[j] : upper[j]);
  });
  const open = least.filter((term) => term === -Infinity).length;
  if (open > 1 || side === Infinity) return false;
  const finite = least.filter(Number.isFinite);
  const rounding = 1e-12 * finite.reduce((total, term) => total + Math.abs(term), Math.abs(side));
  const room = finite.reduce((rest, term) => rest - term, side + rounding);
  let closed = false;
  for (const [k, j] of row.variables.entries()) {
    const weight = sign * row.coefficients[k];
    const bounds = weight > 0 ? upper : lower;
    if (Number.isFinite(bounds[j]) || (open === 1 && least[k] > -Infinity)) continue;
    const bound = (open === 1 ? room : room + least[k]) / weight;
    if (!(Math.abs(bound) < USEFUL)) continue;
    // A continuous bound is left loose, so that the row and not the bound decides the LP's vertex.
    const end = integer[j] ? (weight > 0 ? Math.floor : Math.ceil)(bound) : bound + Math.sign(weight);
    bounds[j] = weight > 0 ? Math.max(end, lower[j]) : Math.min(end + 0, upper[j]);
    closed = true;
  }
  return closed;
}

/** Replaces infinite bounds by ones that the rows imply. Finite bounds stay, so the variants are the user's. */
export function closeOpenBounds(columns: LinearColumns, rows: readonly Row[]): void {
  for (let pass = 0, closed = true; closed && pass < PASSES; pass++) {
    closed = false;
    for (const row of rows) {
      if (closeByRow(row, 1, upperOf(row), columns)) closed = true;
      if (closeByRow(row, -1, -lowerOf(row), columns)) closed = true;
    }
  }
}

/** The upper bounds that each row whose coefficients have one sign puts on its columns. */
export function limitsByRows(rows: readonly Row[], { lower, upper }: LinearColumns): number[] {
  const limits = [...upper];
  for (const row of rows) {
    const sign = Math.sign(row.coefficients[0]);
    if (!row.coefficients.every((own) => sign * own > 0)) continue;
    const side = sign > 0 ? upperOf(row) : -lowerOf(row);
    const room = row.variables.reduce((rest, j, k) => rest - sign * row.coefficients[k] * lower[j], side);
    for (const [k, j] of room < Infinity ? row.variables.entries() : [])
      limits[j] = Math.min(limits[j], lower[j] + room / (sign * row.coefficients[k]));
  }
  return limits;
}
