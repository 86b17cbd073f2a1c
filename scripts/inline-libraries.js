// Some files use a small part of a large library. Each is replaced by a bundle with that part, and the licences beside it.
// docs/architecture.md says what each step of the build buys.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { build, transform } from "esbuild";

const INLINED = [
  "dist/reports/charts.js",
  "dist/reports/globe.js",
  "dist/plans/excel.js",
  // A thread starts in half the time from one file.
  "dist/parallel/thread-worker.js",
];

/** The licences and notices of the packages that went into a bundle. */
export function noticesOf({ inputs }) {
  const folders = new Set(
    Object.keys(inputs).flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []),
  );
  const noticesIn = (folder) => {
    const files = readdirSync(folder, { withFileTypes: true }).flatMap((entry) => (entry.isFile() ? entry.name : []));
    const notices = files.filter((name) => /^(licen[sc]e|notice)/i.test(name));
    // A package without such a file states its licence in its README.
    return (notices.length > 0 ? notices : files.filter((name) => /^readme/i.test(name))).map(
      (name) =>
        `===== ${folder.replace(/^.*node_modules\//, "")}: ${name}\n\n${readFileSync(`${folder}/${name}`, "utf8")}`,
    );
  };
  return [...folders].sort().flatMap(noticesIn).join("\n\n");
}

/** The kernel's translation to JavaScript is large and seldom needed, so it stays where it is. */
const withoutFallback = {
  name: "without-fallback",
  setup: ({ onResolve }) =>
    onResolve({ filter: /\/fallback\.js$/ }, () => ({ path: "../kernel/generated/fallback.js", external: true })),
};

export async function inlineLibraries() {
  for (const file of INLINED) {
    const { metafile } = await build({
      entryPoints: [file],
      outfile: file,
      allowOverwrite: true,
      bundle: true,
      format: "esm",
      minify: true,
      metafile: true,
      external: ["fflate", "highs", "node:*"],
      plugins: [withoutFallback],
    });
    writeFileSync(file.replace(/js$/, "LICENSES.txt"), noticesOf(metafile));
  }
  // Nobody reads this generated code, and it takes less than a third of the room when minified.
  const fallback = "dist/kernel/generated/fallback.js";
  writeFileSync(fallback, (await transform(readFileSync(fallback, "utf8"), { minify: true })).code);
}
