import { generate, solve } from "dmethod";

const highsWorker = () => new Worker(new URL("./highs.js", import.meta.url), { type: "module" });
let controller;

self.onmessage = async ({ data }) => {
  if (data === "stop") return controller?.abort();
  controller = new AbortController();
  try {
    const model = generate("binary-program", { variables: data.variables, rows: 10 });
    const onProgress = (progress) => self.postMessage({ progress });
    const options = { ...data.method, signal: controller.signal, onProgress, highsWorker };
    self.postMessage({ result: await solve(model, options) });
  } catch (error) {
    self.postMessage({ error: error.message });
  }
};
