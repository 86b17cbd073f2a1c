// Bundles the command into one script for src/cli/launch.cts. Node starts that in a fraction of the time that it takes to
// resolve and load a hundred modules. What a plain solve does not need stays outside, or runs when it is first imported.
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, relative } from "node:path";
import { build } from "esbuild";
import { noticesOf } from "./inline-libraries.js";

const FOLDER = "dist/cli";
const BUNDLED_PACKAGES = ["commander", "heap-js", "seedrandom", "valibot"];
/** Slow to load and seldom needed: each of these functions loads its module when it is first called. */
const LAZY = {
  "node:module": ["createRequire"],
  "node:crypto": ["randomBytes", "randomUUID", "createHash"],
  "node:fs/promises": [
    "access",
    "open",
    "readdir",
    "readFile",
    "readlink",
    "realpath",
    "rename",
    "stat",
    "unlink",
    "writeFile",
  ],
};
const fromFolder = (file) => relative(FOLDER, file).replaceAll("\\", "/");

const lazyExport = (path, name) => `export const ${name} = (...given) => require("${path}").${name}(...given);`;

const plugin = {
  name: "dmethod",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /\/(fallback|charts|globe|excel)\.js$/ }, ({ path, resolveDir }) => ({
      path: fromFolder(`${resolveDir}/${path}`),
      external: true,
    }));
    // These are slow to load. Commander wants the first for subcommands that are programs, and seedrandom the second for a missing seed.
    onResolve({ filter: /^(node:child_process|crypto)$/ }, ({ path }) => ({ path, namespace: "unused" }));
    onLoad({ filter: /./, namespace: "unused" }, () => ({ contents: "" }));
    onResolve({ filter: /^[^.]/ }, ({ path, namespace }) =>
      LAZY[path] && namespace !== "lazy" ? { path, namespace: "lazy" } : undefined,
    );
    onLoad({ filter: /./, namespace: "lazy" }, ({ path }) => ({
      contents: LAZY[path].map((name) => lazyExport(path, name)).join("\n"),
    }));
    onResolve({ filter: /^[^.]/ }, ({ path }) =>
      BUNDLED_PACKAGES.includes(path) ? undefined : { path, external: true },
    );
    // A module still finds its neighbours in dist.
    onLoad({ filter: /dist.*\.js$/ }, ({ path }) => {
      const url = `require("node:url").pathToFileURL(__dirname + "/${fromFolder(path)}").href`;
      return { contents: readFileSync(path, "utf8").replaceAll("import.meta.url", url), resolveDir: dirname(path) };
    });
  },
};

export async function bundleCommand() {
  const { outputFiles, metafile } = await build({
    entryPoints: ["./dist/cli/main.js"],
    write: false,
    metafile: true,
    bundle: true,
    platform: "node",
    mainFields: ["module", "main"],
    minifyWhitespace: true,
    plugins: [plugin],
  });
  const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const body = outputFiles[0].text
    .replace(/^#!.*/, "")
    .replace(/\bimport\(/g, "importModule(")
    .replace(/[\x80-\uffff]/g, escaped);
  mkdirSync(`${FOLDER}/bundle`);
  writeFileSync(
    `${FOLDER}/bundle/main.js`,
    `(function (require, __dirname, importModule, performance) {"use strict";${body}})`,
  );
  writeFileSync(`${FOLDER}/bundle/LICENSES.txt`, noticesOf(metafile));
  for (const cache of ["files", "tables"])
    execFileSync(process.execPath, ["scripts/keep-bytecode.js", cache], { stdio: "pipe" });
}
