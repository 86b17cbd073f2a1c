// Reads one model in this fresh process. Prints the time and the peak memory.
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";

const { path, reading, baseline } = JSON.parse(process.argv[2]);
const { readModel } = await import(
  baseline ? pathToFileURL(resolve(baseline, "dist/io/index.js")) : "../dist/io/index.js"
);
const began = performance.now();
await readModel(path, reading);
console.log(
  JSON.stringify({ seconds: (performance.now() - began) / 1000, megabytes: process.resourceUsage().maxRSS / 1024 }),
);
