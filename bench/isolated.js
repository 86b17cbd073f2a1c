// Reads one instance and, if options or a peer are given, solves it. Prints the outcome and the peak memory.
import { solve } from "../dist/index.js";
import { readModel } from "../dist/io/index.js";
import { verify } from "./timing.js";

const { instance, options, peer, limit } = JSON.parse(process.argv[2]);
const began = performance.now();
const model = await readModel(instance.path, instance.reading);
let outcome = { seconds: (performance.now() - began) / 1000 };
if (peer) outcome = (await import("./peers.js")).solveWithPeer(peer, model, limit);
else if (options) {
  const { status, objective, bound, gap, seconds, subgraphs, kind } = verify(
    instance,
    model,
    await solve(model, options),
  );
  outcome = { status, objective, bound, gap, seconds, subgraphs: subgraphs.visited, kind };
}
console.log(
  JSON.stringify({
    name: instance.name,
    value: instance.value,
    ...outcome,
    megabytes: process.resourceUsage().maxRSS / 1024,
  }),
);
