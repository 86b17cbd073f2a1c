import { generate, solve } from "dmethod";

let controller;

self.onmessage = async ({ data }) => {
  if (data === "stop") return controller?.abort();
  controller = new AbortController();
  try {
    const model = generate("binary-program", { variables: data.variables, rows: 10 });
    const onProgress = (progress) => self.postMessage({ progress });
    self.postMessage({ result: await solve(model, { bound: data.bound, signal: controller.signal, onProgress }) });
  } catch (error) {
    self.postMessage({ error: error.message });
  }
};
