// Prints the memory in use after 3,000 solves, when every cache is filled, and after 10,000 more. One in five holds a HiGHS model,
// and one in seven ends in a callback that throws.
import { solve } from "../../dist/index.js";
import { loadHighs } from "../../dist/lp/highs.js";
import { KINDS, TAME, tinyModel } from "./tiny-models.js";

const highs = await loadHighs();
const fail = () => {
  throw new Error("a callback fails");
};
const readings = [];
for (const solves of [3000, 10_000]) {
  for (let k = 0; k < solves; k++) {
    const bound = k % 25 < 5 ? "paper" : "priced";
    const onSubgraph = k % 7 === 0 ? fail : undefined;
    await solve(tinyModel(KINDS[k % KINDS.length], k % 500, TAME), { bound, iterations: 1, onSubgraph }).catch(
      (error) => {
        if (!onSubgraph) throw error;
      },
    );
  }
  globalThis.gc();
  await new Promise((resolve) => setTimeout(resolve, 50));
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  readings.push({ heap: heapUsed + arrayBuffers, wasm: highs.memoryBytes });
}
console.log(JSON.stringify(readings));
