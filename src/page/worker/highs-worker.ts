// HiGHS's MIP solver blocks its thread, so it gets a worker of its own, with the same script. Stop can end that one.
// The page starts it and passes its messages on, because Firefox can hang in a worker that starts a worker.

import type { SolveOptions } from "dmethod";
import type { HighsEvent, Reply } from "../protocol.js";

export const highsWorker: SolveOptions["highsWorker"] = () => {
  const { port1: port, port2: highsPort } = new MessageChannel();
  self.postMessage({ highsPort } satisfies Reply, { transfer: [highsPort] });
  port.start();
  return {
    postMessage: (message) => port.postMessage(message),
    terminate: () => port.postMessage("end"),
    addEventListener: (type, listener) =>
      port.addEventListener("message", ({ data }: MessageEvent<HighsEvent>) => data.type === type && listener(data)),
  };
};
