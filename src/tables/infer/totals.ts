import { sum } from "../../model/vectors.js";
import { roughNumber } from "../../sheets/amounts.js";
import { saysTotal } from "../../sheets/headers.js";
import type { Column } from "./column.js";

export const isClose = (left: number, right: number, tolerance = 1e-6) =>
  left !== 0 && Math.abs(left - right) <= tolerance * Math.abs(left);

/** The column that is the sum of the others, by its header or by its numbers. */
export function totalAmong(columns: readonly Column[]): Column | undefined {
  const at = ({ rows, index }: Column, k: number) => roughNumber(rows[k].cells[index]);
  const addsUp = (own: Column) =>
    own.rows.slice(0, 50).every((_, k) => isClose(2 * at(own, k), sum(columns.map((column) => at(column, k)))));
  return (columns.length > 2 ? columns.find(addsUp) : undefined) ?? columns.find(({ header }) => saysTotal(header));
}
