// HiGHS's MIP solver blocks its thread, so it gets a worker of its own, with the same script. Stop can end that one.

import type { Request } from "../protocol.js";
import { packedHighs } from "./highs.js";

export const script = { address: "" };

export function highsWorker(): Worker {
  const worker = new Worker(script.address);
  worker.postMessage({ highs: packedHighs.text } satisfies Request);
  return worker;
}
