import type { Knapsack } from "./knapsack.js";

/**
 * Fixes each two-valued variable whose other value keeps the knapsack at or below `floor`. It starts from a
 * solved knapsack and narrows its box in place. A probe that beats the floor clears all the values that it uses.
 */
export function fixByProbing(knapsack: Knapsack, integer: Uint8Array, floor: number, workLimit: number): void {
  const { lower, upper } = knapsack.box;
  const best = knapsack.solution.slice();
  const cleared = new Uint8Array(best.length);
  for (let j = 0; j < integer.length && knapsack.work < workLimit; j++) {
    if (cleared[j] || upper[j] - lower[j] !== 1 || !integer[j]) continue;
    const [least, most] = [lower[j], upper[j]];
    if (best[j] !== least && best[j] !== most) continue;
    lower[j] = upper[j] = least + most - best[j];
    if (knapsack.exceeds(floor)) {
      lower[j] = least;
      upper[j] = most;
      for (let k = j + 1; k < best.length; k++) if (knapsack.solution[k] !== best[k]) cleared[k] = 1;
    } else lower[j] = upper[j] = best[j];
  }
}
