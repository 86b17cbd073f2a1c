import "dmethod/highs-worker";
import { InputError } from "dmethod";
import { plainly } from "#editor";
import type { Reply, Request } from "../protocol.js";
import { packedHighs } from "./highs.js";
import { type Control, tasksUnder } from "./tasks.js";

const reply = (message: Reply) => self.postMessage(message);
let controller = new AbortController();

self.onmessage = async ({ data }: MessageEvent<Request>) => {
  if (data === "stop") {
    controller.abort();
    controller = new AbortController();
  } else if ("highs" in data) {
    packedHighs.text = data.highs;
  } else if ("id" in data) {
    const { id, task, given } = data;
    let step = 0;
    const control: Control = {
      signal: controller.signal,
      onProgress: (progress) => reply({ advance: { ...progress, step } }),
      onStep: () => step++,
    };
    try {
      const tasks = tasksUnder(control) as unknown as Record<string, (...given: unknown[]) => unknown>;
      reply({ id, value: await tasks[task](...given) });
    } catch (error) {
      reply({
        id,
        error:
          error instanceof InputError
            ? plainly(error.message, { isOfTasks: false })
            : String((error as Error)?.message ?? error),
        isOurs: !(error instanceof InputError),
      });
    }
  }
};
