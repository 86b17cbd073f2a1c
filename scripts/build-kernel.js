// Compiles kernel/ into src/kernel/generated: the WebAssembly as text, its handles, and a JavaScript translation for
// where WebAssembly is forbidden. Nothing is done while the sources are as they were.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { bindingsOf } from "./kernel-bindings.js";

const OUT = "src/kernel/generated";
const FLAGS = [
  "--runtime",
  "stub",
  "--uncheckedBehavior",
  "always",
  "--noAssert",
  "--use",
  "abort=kernel/arrays/fail",
  "-O3",
];
/** Names for a CPU profile. */
const DEBUG = process.env.KERNEL_NAMES ? ["--debug"] : [];

async function compile(exports, ...features) {
  const [{ default: asc }, { default: binaryen }] = await Promise.all([
    import("assemblyscript/asc"),
    import("assemblyscript/binaryen"),
  ]);
  // The vector helpers are short loops, which the optimiser would otherwise leave as calls.
  binaryen.setAllowInliningFunctionsWithLoops(true);
  binaryen.setFlexibleInlineMaxSize(90);
  binaryen.setAlwaysInlineMaxSize(50);
  let binary;
  const writeFile = (name, content) => {
    if (name.endsWith(".wasm")) binary = content;
  };
  const readFile = (name) =>
    name === "kernel/exports.ts" ? exports : existsSync(name) ? readFileSync(name, "utf8") : null;
  const { error, stderr } = await asc.main(["kernel/index.ts", "-o", "kernel.wasm", ...FLAGS, ...features], {
    readFile,
    writeFile,
  });
  if (error) throw new Error(`the kernel does not compile:\n${stderr}`);
  return binary;
}

/** A function of the imports that returns the exports, as an instance would have them. */
async function translate(binary) {
  const { default: binaryen } = await import("assemblyscript/binaryen");
  const module = binaryen.readBinary(binary);
  module.setFeatures(binaryen.Features.All);
  const source = module.emitAsmjs();
  const body = source.slice(0, source.lastIndexOf("var retasmFunc"));
  return `// @ts-nocheck\nexport function instantiate(): unknown {\n${body}\nreturn asmFunc({});\n}\n`;
}

export async function buildKernel() {
  const files = readdirSync("kernel", { recursive: true })
    .map((file) => `kernel/${file.replaceAll("\\", "/")}`)
    .filter((file) => file.endsWith(".ts"))
    .sort();
  const read = (names) => names.map((file) => readFileSync(file, "utf8")).join("\n");
  const stamp = createHash("sha256")
    .update(read([...files, "scripts/build-kernel.js", "scripts/kernel-bindings.js", "package.json"]) + DEBUG)
    .digest("hex");
  if (existsSync(`${OUT}/stamp`) && readFileSync(`${OUT}/stamp`, "utf8") === stamp) return;
  const { exports, handles } = bindingsOf(files.map((file) => [file, read([file])]));
  const base64 = Buffer.from(await compile(exports, "--enable", "simd", ...DEBUG)).toString("base64");
  if (!DEBUG.length) rmSync(OUT, { recursive: true, force: true });
  mkdirSync(OUT, { recursive: true });
  writeFileSync(`${OUT}/binary.ts`, `export const BINARY: string = "${base64}";\n`);
  writeFileSync(`${OUT}/handles.ts`, handles);
  if (!process.env.KERNEL_NAMES)
    writeFileSync(
      `${OUT}/fallback.ts`,
      await translate(await compile(exports, "--disable", "nontrapping-f2i,sign-extension")),
    );
  writeFileSync(`${OUT}/stamp`, stamp);
}
