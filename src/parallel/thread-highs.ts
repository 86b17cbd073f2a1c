import { parentPort } from "node:worker_threads";
import { loadHighs } from "../lp/highs.js";
import { serveMip } from "../mip/run.js";

// A failure is reported with the first task.
loadHighs().catch(() => {});
parentPort?.on("message", (request) => serveMip(request, (report) => parentPort?.postMessage(report)));
