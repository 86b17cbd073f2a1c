import { parentPort } from "node:worker_threads";
import { serveMip } from "../mip/run.js";

parentPort?.on("message", (request) => serveMip(request, (report) => parentPort?.postMessage(report)));
