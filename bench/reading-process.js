// Reads one model in this fresh process. Prints the time and the peak memory.
import { readModel } from "../dist/io/index.js";
import { peakMegabytes } from "./memory.js";

const { path, reading } = JSON.parse(process.argv[2]);
const began = performance.now();
await readModel(path, reading);
console.log(JSON.stringify({ seconds: (performance.now() - began) / 1000, megabytes: peakMegabytes() }));
