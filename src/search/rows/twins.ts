import type { Program } from "../../model/program.js";

/** Links identical integer columns among the first `size` into cycles. Undefined if there are none. */
export function findTwins(program: Program, size: number): Int32Array | undefined {
  const { rowStart, column, coefficient, gate, integer } = program;
  const profits = program.profit.subarray(0, size);
  if (new Set(profits).size === size) return undefined;
  const entries = Array.from(program.profit, (profit) => [profit]);
  for (let i = 0; i < program.rowLower.length; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) entries[column[k]].push(i, coefficient[k]);
  }
  const keys = entries.map(String);
  for (const [y, x] of gate.entries()) if (x >= 0) keys[x] += `;${keys[y]}`;
  const twins = Int32Array.from(profits.keys());
  const firstWith = new Map<string, number>();
  for (let j = 0; j < size; j++) {
    if (!integer[j]) continue;
    const first = firstWith.get(keys[j]) ?? j;
    firstWith.set(keys[j], first);
    [twins[j], twins[first]] = [twins[first], j];
  }
  return twins.some((twin, j) => twin !== j) ? twins : undefined;
}
