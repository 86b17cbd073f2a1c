// Stands in for the package `highs` in the worker: the same loader, with the WebAssembly that the page carries.

import { unpack } from "../unpack.js";

export const packedHighs = { text: "" };

export default async function load(options: object) {
  const [{ default: loader }, module] = await Promise.all([
    import("highs"),
    unpack(packedHighs.text).then(WebAssembly.compile),
  ]);
  return new Promise((resolve, reject) => {
    const instantiateWasm = (imports: WebAssembly.Imports, receive: (instance: WebAssembly.Instance) => void) =>
      WebAssembly.instantiate(module, imports).then(receive, reject);
    loader({ ...options, instantiateWasm } as object).then(resolve, reject);
  });
}
