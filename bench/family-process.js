// Solves a family, or a sample of it, once in this fresh process. Prints each outcome and the peak memory.
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { namedFamilies, spread } from "./families.js";

import { peakMegabytes } from "./memory.js";
import { agreesWith, verify } from "./timing.js";

const { data, family, sample, options, peer, baseline } = JSON.parse(process.argv[2]);
const { solve } = await import(baseline ? pathToFileURL(resolve(baseline, "dist/index.js")) : "../dist/index.js");
// Naming the threshold asks for the D-method alone, in a way that earlier releases accept too.
const alone = { threshold: "auto" };
const runs = [];
for (const instance of spread(namedFamilies(data)[family], sample ?? Infinity)) {
  const model = await instance.load();
  if (peer) {
    const run = (await import("./peers.js")).solveWithPeer(peer, model, options.timeLimit);
    runs.push({ name: instance.name, value: instance.value, ...run, agrees: agreesWith(instance, model, run) });
    continue;
  }
  if (runs.length === 0) await solve(model, { timeLimit: 0.3 });
  const { status, objective, bound, seconds, subgraphs } = verify(
    instance,
    model,
    await solve(model, { ...options, ...alone }),
  );
  runs.push({
    name: instance.name,
    value: instance.value,
    status: instance.status,
    proven: status === "optimal",
    objective,
    bound,
    seconds,
    subgraphs: subgraphs.visited,
  });
}
if (runs.length === 0) throw new Error(`the data folder has no instance of ${family}`);
console.log(JSON.stringify({ runs, megabytes: peakMegabytes() }));
