// The public sets with rules: one site a customer, and the p-median problems, whose models are built here.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { publicInstances } from "./public-data.js";

export const numbersOf = (path) => readFileSync(path, "utf8").trim().split(/\s+/).map(Number);
export const listOf = (length, make) => Array.from({ length }, (_, k) => make(k));

/** `vertices edges p`, then `i j cost`; a distance is a shortest path. */
export function medianModel(path) {
  const [size, edges, p, ...rest] = numbersOf(path);
  const distance = listOf(size, (i) => Float64Array.from({ length: size }, (_, j) => (i === j ? 0 : Infinity)));
  for (let k = 0; k < edges; k++) {
    const [i, j] = [rest[3 * k] - 1, rest[3 * k + 1] - 1];
    distance[i][j] = distance[j][i] = rest[3 * k + 2];
  }
  for (const [via, onward] of distance.entries()) {
    for (const row of distance)
      for (let j = 0; j < size; j++) if (row[via] + onward[j] < row[j]) row[j] = row[via] + onward[j];
  }
  const all = (value) => listOf(size, () => value);
  const unitCost = distance.map((row) => Array.from(row));
  return {
    kind: "facility-location",
    capacity: all(null),
    fixedCost: all(0),
    demand: all(1),
    unitCost,
    count: { min: p, max: p },
  };
}

/** `number value`, `n p capacity`, then `id x y demand`; a customer's whole cost is its distance, rounded down. */
function capacitatedMedianModel(path) {
  const [, , size, p, capacity, ...rest] = numbersOf(path);
  const places = listOf(size, (k) => rest.slice(4 * k + 1, 4 * k + 4));
  return {
    kind: "facility-location",
    capacity: places.map(() => capacity),
    fixedCost: places.map(() => 0),
    demand: places.map(([, , demand]) => demand),
    unitCost: places.map(([x, y]) => places.map(([u, v, demand]) => Math.floor(Math.hypot(x - u, y - v)) / demand)),
    count: { min: p, max: p },
    singleSource: true,
  };
}

/** The instances of `single-source` and `median` whose path matches, in a form that can be sent to another process. */
export const locationInstances = (data, pattern) =>
  ["single-source", "median"]
    .flatMap((folder) => publicInstances(join(data, folder), pattern))
    .map((instance) => ({ ...instance, load: () => loadLocation(instance) }));

async function loadLocation({ path }) {
  if (/pmedcap/.test(path)) return capacitatedMedianModel(path);
  if (/pmed/.test(path)) return medianModel(path);
  const { readModel } = await import("../dist/io/index.js");
  return { ...(await readModel(path, { format: "holmberg" })), singleSource: true };
}
