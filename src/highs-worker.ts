// The script of a web worker in which HiGHS runs. See the option `highsWorker` of `solve`.

import { type MipReport, type MipRequest, serveMip } from "./mip/run.js";

const scope = globalThis as unknown as {
  addEventListener(type: "message", listener: (event: { data: MipRequest }) => void): void;
  postMessage(report: MipReport): void;
};

scope.addEventListener(
  "message",
  ({ data }) => data.task?.program && serveMip(data, (report) => scope.postMessage(report)),
);
