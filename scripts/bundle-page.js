// Bundles the web page's view and its worker. What the package has anyway stays outside, for src/cli/page.ts to add.
import { mkdirSync, writeFileSync } from "node:fs";
import { basename, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { noticesOf } from "./inline-libraries.js";

const FOLDER = "dist/page";
const STAND_INS = {
  charts: "module.exports = self.sharedModules.charts();",
  globe: "module.exports = self.sharedModules.globe();",
  fallback: 'throw new Error("this browser has no WebAssembly, or has it turned off");',
};

const plugin = {
  name: "dmethod",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /\/(charts|globe|fallback)\.js$/ }, ({ path }) => ({
      path: basename(path, ".js"),
      namespace: "stand-in",
    }));
    onLoad({ filter: /./, namespace: "stand-in" }, ({ path }) => ({ contents: STAND_INS[path] }));
    onResolve({ filter: /^highs$/ }, ({ importer }) =>
      importer.endsWith(".js") ? { path: resolve("src/page/worker/highs.ts") } : undefined,
    );
  },
};

export async function bundlePage() {
  const { outputFiles, metafile } = await build({
    entryPoints: { main: "src/page/main.tsx", worker: "src/page/worker/main.ts" },
    outdir: FOLDER,
    write: false,
    metafile: true,
    bundle: true,
    minify: true,
    target: ["chrome111", "firefox115", "safari16.4"],
    // HiGHS's loader has a branch for Node, and looks for its file, neither of which runs here.
    external: ["node:*"],
    define: { "import.meta.url": '""' },
    plugins: [plugin],
  });
  mkdirSync(FOLDER);
  for (const { path, contents } of outputFiles)
    if (basename(path) === "worker.js") writeFileSync(`${path}.gz`, gzipSync(contents, { level: 9 }));
    else writeFileSync(path, contents);
  writeFileSync(`${FOLDER}/LICENSES.txt`, noticesOf(metafile));
}
