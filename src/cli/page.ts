// Puts the web page together from what the package has: its own two bundles, the charts, the outlines, HiGHS and the examples.

import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { gunzipSync, gzipSync } from "node:zlib";
import { Command } from "commander";
import { writeAtomically } from "../io/node/files.js";
import { InputError } from "../model/errors.js";
import { checkTargets, isDevice } from "./outputs.js";
import { interruptibly, print } from "./terminal.js";

const EXAMPLES = ["bakery", "dairy", "projects.csv", "towns.csv", "team"];

const inPackage = (path: string) => new URL(`../../${path}`, import.meta.url);
const textOf = (path: string) => readFileSync(inPackage(path), "utf8");
const packed = (content: string | Uint8Array) => gzipSync(content, { level: 9 }).toString("base64");

/** A bundled module as a function that returns its exports, since a worker on a `file:` address cannot import. */
function asFunction(name: string): string {
  const [, body, names] = /^(.*)export\{([^}]*)\}/s.exec(textOf(`dist/reports/${name}.js`)) ?? [];
  return `${name}(){"use strict";${body};return{${names.replace(/([\w$]+) as (\w+)/g, "$2:$1")}}}`;
}

function exampleFiles(name: string) {
  const [folder, files] = name.includes(".") ? ["", [name]] : [`${name}/`, readdirSync(inPackage(`instances/${name}`))];
  return files.map((file) => ({ name: file, content: textOf(`instances/${folder}${file}`) }));
}

async function assemble(): Promise<string> {
  const { escapeHtml, SCRIPT, STYLE } = await import("../reports/html.js");
  const highs = pathToFileURL(createRequire(import.meta.url).resolve("highs/runtime"));
  const worker = `self.sharedModules={${["charts", "globe"].map(asFunction)}};${gunzipSync(readFileSync(inPackage("dist/page/worker.js.gz")))}`;
  const notices = ["page/", "reports/charts.", "reports/globe.", "plans/excel."].map((own) =>
    textOf(`dist/${own}LICENSES.txt`),
  );
  const data = {
    worker: packed(worker),
    highs: packed(readFileSync(highs)),
    examples: JSON.stringify(Object.fromEntries(EXAMPLES.map((name) => [name, exampleFiles(name)]))).replaceAll(
      "<",
      "\\u003c",
    ),
  };
  const script = `${SCRIPT}\n${textOf("dist/page/main.js")}`;
  const hash = createHash("sha256").update(script).digest("base64");
  const policy = `default-src 'none'; connect-src 'none'; form-action 'none'; base-uri 'none'; style-src 'unsafe-inline'; worker-src blob:; script-src 'sha256-${hash}' 'wasm-unsafe-eval'`;
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<title>dmethod</title><style>${STYLE}\n${textOf("dist/page/main.css")}</style></head>
<body><div id="app"></div><noscript>This page needs JavaScript. Save it, and open it in a browser.</noscript>
${Object.entries(data)
  .map(([id, text]) => `<script type="text/plain" id="${id}">${text}</script>\n`)
  .join("")}<template id="licences">${escapeHtml(notices.join("\n\n"))}</template>
<script>${script}</script></body></html>
`;
}

async function run({ output }: { output: string }): Promise<void> {
  if (!/\.html?$/i.test(output) && !isDevice(output)) throw new InputError(`${output}: the ending must be .html`);
  await checkTargets([output]);
  await interruptibly(async () => writeAtomically(output, await assemble()));
  if (!isDevice(output))
    print(
      `Wrote ${output}. Double-click it, or open this in a browser:\n${pathToFileURL(resolve(output))}\nIt needs no network, so it can be mailed or put on any static host. The data stays on the computer that opens it.`,
    );
}

export const pageCommand = new Command("page")
  .description("write the solver as one web page, which works from disk")
  .option("-o, --output <file>", "where to write it", "dmethod.html")
  .action(run);
