import { addRow, type Program } from "../../model/formulation/program.js";
import { cyclesOf } from "../split.js";

/** The identical integer columns. */
export interface Twins {
  /** The next one in each column's cycle of twins: itself if it has none. */
  readonly next: Int32Array;
  /** The same number for twins, or −1. */
  readonly classOf: Int32Array;
}

/** Among the first `size` columns. Undefined if there are none. */
export function findTwins(program: Program, size: number): Twins | undefined {
  const { rowStart, column, coefficient, gate, integer } = program;

  // Two columns can only be twins if these sums agree.
  const sums = program.profit.slice();
  for (let i = 0; i < program.rowLower.length; i++) addRow(program, i, Math.sqrt(i + 2), sums);
  if (new Set(sums.subarray(0, size)).size === size) return undefined;
  const entries = Array.from(program.profit, (profit) => [profit]);
  for (let i = 0; i < program.rowLower.length; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) entries[column[k]].push(i, coefficient[k]);
  }
  const keys = entries.map(String);
  for (const [y, x] of gate.entries()) if (x >= 0) keys[x] += `;${keys[y]}`;
  const twins = cyclesOf(size, (j) => (integer[j] ? keys[j] : `column ${j}`));
  const classes = new Map(keys.slice(0, size).map((key, j) => [key, j]));
  const classOf = twins.map((twin, j) => (twin === j ? -1 : Number(classes.get(keys[j]))));
  return classOf.some((own) => own >= 0) ? { next: twins, classOf } : undefined;
}
