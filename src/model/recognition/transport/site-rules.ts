import { lowerOf, upperOf } from "../../formulation/program.js";
import { AGREEMENT, loosenedRows, unrounded, wholeRange } from "../../formulation/rounding.js";
import type { FacilityLocationModel } from "../../kinds/facility-location/model.js";
import { asInequality, type LinearColumns, type NamedRow } from "../../kinds/linear-view.js";

/** Is this row on x implied by (14), Σ min(a_i, total)·x_i ≥ total? Modellers often add it. */
function isCapacityCover(row: NamedRow, capacity: readonly (number | null)[], total: number): boolean {
  const cover = asInequality(row);
  if (!cover || cover.upper >= 0 || total === 0) return false;
  const share = new Map(cover.variables.map((site, k) => [site, cover.coefficients[k] / cover.upper]));
  return capacity.every(
    (size, site) => (share.get(site) ?? 0) >= Math.min(1, (size ?? total) / total) * (1 - AGREEMENT),
  );
}

/** The fewest and the most sites that a row allows, if they all have its first coefficient. */
function countsWithin(row: NamedRow): [number, number] {
  const loosened = loosenedRows([row]);
  const ranges = loosened.map((own) => {
    const ends = [lowerOf(own), upperOf(own)].map((side) => side / own.coefficients[0]);
    // Substituting a helper column hides the digits that show a number to be rounded.
    return (own === row ? ends.map(unrounded) : ends).sort((left, right) => left - right);
  });
  return wholeRange(Math.max(...ranges.map(([least]) => least)), Math.min(...ranges.map(([, most]) => most)));
}

/** The rows on the sites as a count and rules. The first `columns` sites have a column, and the others are always open. */
export function rulesOf(
  rows: readonly NamedRow[],
  capacity: readonly (number | null)[],
  columns: number,
  requiredDemand: number,
): Pick<FacilityLocationModel, "count" | "rules"> {
  const rules: NamedRow[] = [];
  let count: { min: number; max: number } | undefined;
  for (const row of rows.filter((own) => !isCapacityCover(own, capacity, requiredDemand))) {
    const [weight] = row.coefficients;
    const [least, most] = countsWithin(row).map((end) => end + capacity.length - columns);
    const min = Math.max(count?.min ?? 0, least);
    const max = Math.min(count?.max ?? capacity.length, most);
    if (row.variables.length === columns && row.coefficients.every((own) => own === weight) && min <= max)
      count = { min, max };
    else rules.push(row);
  }
  return { ...(count && { count }), ...(rules.length > 0 && { rules }) };
}

/** The sites that their columns' bounds fix. One with the column −1 is always open. */
export function openOf(
  columns: readonly number[],
  { lower, upper }: LinearColumns,
): Pick<FacilityLocationModel, "open"> {
  const open = columns.map((x) => (x < 0 || lower[x] === 1 ? true : upper[x] === 0 ? false : null));
  return open.some((state) => state !== null) ? { open } : {};
}
