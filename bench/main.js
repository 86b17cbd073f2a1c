// npm run bench                     quick run on generated instances, into bench/out
// npm run bench -- --data FOLDER    full run, into bench/results and the docs; --only a,b picks sections
//   --thorough                       no samples, and longer limits
//   --baseline FOLDER                only compare with a built checkout of an earlier commit, into bench/out
// npm run bench -- --render         the docs' tables and charts from bench/results, without measuring
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { PAGES } from "../test/support/pages.js";
import { log } from "./timing.js";

const SECTIONS = [
  "peers",
  "scale",
  "planning",
  "networks",
  "service",
  "maps",
  "knapsacks",
  "explain",
  "variations",
  "tradeoff",
  "long",
  "general",
  "engines",
  "cluster",
  "reading",
  "files",
  "hardest",
];

const { data, only, render, thorough, baseline } = parseArgs({
  options: {
    data: { type: "string" },
    only: { type: "string" },
    render: { type: "boolean" },
    thorough: { type: "boolean" },
    baseline: { type: "string" },
  },
}).values;
const chosen = baseline ? ["baseline"] : (only?.split(",") ?? SECTIONS);
const unknown = only?.split(",").find((name) => !SECTIONS.includes(name));
if (unknown) throw new Error(`unknown section ${unknown}; there are ${SECTIONS.join(", ")}`);
const updatesDocs = Boolean(data || render) && !baseline;
const [resultFolder, chartFolder] = updatesDocs ? ["bench/results", "docs/charts"] : ["bench/out", "bench/out"];

/** A table stands between <!-- bench:NAME --> and <!-- /bench --> in the README or a docs page. */
function updateDocs(tables) {
  for (const file of PAGES) {
    const fill = (block, name) => (name in tables ? `<!-- bench:${name} -->\n${tables[name]}\n<!-- /bench -->` : block);
    writeFileSync(file, readFileSync(file, "utf8").replace(/<!-- bench:([\w-]+) -->[\s\S]*?<!-- \/bench -->/g, fill));
  }
}

mkdirSync(resultFolder, { recursive: true });
for (const name of chosen) {
  const section = await import(`./sections/${name}.js`);
  const file = `${resultFolder}/${name}.json`;
  if (!render) {
    if ((section.needsData && !data) || section.isAvailable?.() === false) continue;
    log(name);
    const machine = `${cpus()[0].model}, ${cpus().length} cores, Node ${process.versions.node}`;
    writeFileSync(
      file,
      `${JSON.stringify({ machine, ...(await section.measure({ data, thorough, baseline })) }, null, 1)}\n`,
    );
  }
  const { tables, charts = {}, pages = {} } = section.render(JSON.parse(readFileSync(file, "utf8")));
  for (const [chart, svg] of Object.entries(charts)) writeFileSync(`${chartFolder}/${chart}.svg`, svg);
  for (const [page, text] of Object.entries(pages)) writeFileSync(`${resultFolder}/${page}.md`, text);
  if (updatesDocs) updateDocs(tables);
  for (const [title, text] of Object.entries(tables)) console.log(`## ${title}\n\n${text}\n`);
}
