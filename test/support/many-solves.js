// Prints the memory in use after 3,000 solves, when every cache is filled, and after 10,000 more. One in five holds a HiGHS model.
import { solve } from "../../dist/index.js";
import { loadHighs } from "../../dist/lp/highs.js";
import { KINDS, TAME, tinyModel } from "./tiny-models.js";

const highs = await loadHighs();
const readings = [];
for (const solves of [3000, 10_000]) {
  for (let k = 0; k < solves; k++) {
    const bound = k % 25 < 5 ? "paper" : "priced";
    await solve(tinyModel(KINDS[k % KINDS.length], k % 500, TAME), { bound, iterations: 1 });
  }
  globalThis.gc();
  await new Promise((resolve) => setTimeout(resolve, 50));
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  readings.push({ heap: heapUsed + arrayBuffers, wasm: highs.memoryBytes });
}
console.log(JSON.stringify(readings));
