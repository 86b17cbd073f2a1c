// Imports run one way between the folders of src, never in a circle between its files, and only the outer ones use Node's modules.
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";

/** A folder may import from itself and from lower layers. "." holds the entry points, and that of the bound counts as one of them. */
const LAYERS = [
  ["model", "kernel"],
  ["knapsack", "level", "lp"],
  ["sites"],
  ["bound"],
  ["search"],
  ["embedding", "mip"],
  ["parallel"],
  ["solve"],
  ["options"],
  ["text"],
  ["formats", "sheets"],
  ["plans"],
  ["tables", "reports"],
  ["io"],
  ["editor", "study"],
  ["cluster", "."],
  ["cli", "page"],
];
const MAY_USE_NODE = /^(io\/node\/|cli\/|cluster\/|parallel\/thread)/;
/** The bound and the search know structures, and no kind's own folder. */
const [KNOWS_NO_KIND, OF_ONE_KIND] = [/^(sites|bound|search)\//, /^model\/kinds\/[^/]+\//];

const folderOf = (file) => (file.includes("/") && file !== "bound/index.ts" ? file.split("/")[0] : ".");
const layerOf = (folder) => LAYERS.findIndex((layer) => layer.includes(folder));
const stemOf = (file) => file.replace(/\.(tsx?|js)$/, "");

const root = process.argv[2] ?? "src";
const files = readdirSync(root, { recursive: true })
  .map((file) => file.replaceAll("\\", "/"))
  .filter((file) => /\.tsx?$/.test(file) && !file.includes("/generated/"));
const faults = [];
const importsOf = new Map(files.map((file) => [stemOf(file), []]));
for (const file of files) {
  const own = folderOf(file);
  if (layerOf(own) < 0) faults.push(`${file}: the folder ${own} has no layer`);
  for (const [, specifier] of readFileSync(`${root}/${file}`, "utf8").matchAll(/(?:from |import ?\(?)"([^"]+)"/g)) {
    if (specifier.startsWith("node:") && !MAY_USE_NODE.test(file)) faults.push(`${file}: uses ${specifier}`);
    if (!specifier.startsWith(".")) continue;
    const target = posix.join(posix.dirname(file), specifier);
    const other = folderOf(target);
    importsOf.get(stemOf(file)).push(stemOf(target));
    if (own === "page" && other !== own) faults.push(`${file}: imports from ${other}, and not from a public entry`);
    else if (other !== own && layerOf(other) >= layerOf(own))
      faults.push(`${file}: imports from ${other}, which is not below ${own}`);
    else if (KNOWS_NO_KIND.test(file) && OF_ONE_KIND.test(target))
      faults.push(`${file}: imports from one kind's folder`);
  }
}

const finished = new Set();
function findCircles(file, path) {
  if (path.includes(file)) faults.push(`a circle: ${[...path.slice(path.indexOf(file)), file].join(" → ")}`);
  else if (!finished.has(file)) {
    for (const other of importsOf.get(file) ?? []) findCircles(other, [...path, file]);
    finished.add(file);
  }
}
for (const file of importsOf.keys()) findCircles(file, []);

for (const fault of faults) console.error(fault);
console.log(`imports: ${files.length} files, ${faults.length} faults`);
process.exitCode = faults.length > 0 ? 1 : 0;
