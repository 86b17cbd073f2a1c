// The public sets of siting for service and of large maps, whose models are built here.

import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { dice } from "../test/support/random.js";
import { listOf, medianModel, numbersOf } from "./location-data.js";
import { readTsv } from "./public-data.js";

const sectionOf = (path, name) =>
  new RegExp(`${name}_SECTION([^A-Z]*)`).exec(readFileSync(path, "utf8"))[1].trim().split(/\s+/).map(Number);

function plainSites(sites, p) {
  const all = (value) => listOf(sites, () => value);
  return { kind: "facility-location", capacity: all(null), fixedCost: all(0), count: { min: p, max: p } };
}

/** Every place is a site and a customer. */
const mapModel = (places, p, measure, demand = places.map(() => 1)) => ({
  ...plainSites(places.length, p),
  demand,
  coordinates: { sites: places, customers: places, ...measure },
});

/** `rows columns`, the costs, then a count and the columns for each row. As a linear model, to be recognised. */
function setCoverModel(path) {
  const [rowCount, size, ...rest] = numbersOf(path);
  let next = size;
  const rows = listOf(rowCount, () => {
    const variables = rest.slice(next + 1, next + 1 + rest[next]).map((column) => column - 1);
    next += variables.length + 1;
    return { variables, coefficients: variables.map(() => 1), lower: 1 };
  });
  const [upper, integer] = [listOf(size, () => 1), listOf(size, () => true)];
  return { kind: "linear", sense: "min", objective: rest.slice(0, size), upper, integer, rows };
}

const BUILDERS = {
  median({ path }) {
    const { unitCost, ...model } = medianModel(path);
    return { ...model, distance: unitCost, objective: "longest-distance" };
  },
  /** The radius is in metres on a sphere of 6,378.1 km. */
  covering({ path, n, p, radius }) {
    const numbers = sectionOf(path, "COORD");
    const places = listOf(n, (k) => [numbers[2 * k + 1], numbers[2 * k]]);
    const within = (radius / 1000) * (6371.0088 / 6378.1);
    return {
      ...mapModel(places, p, { geographic: true }, sectionOf(path, "DEMAND")),
      objective: "most-covered",
      within,
    };
  },
  "set-cover": ({ path }) => setCoverModel(path),
  "median-large"({ path, n, p }) {
    const numbers = sectionOf(path, "COORD");
    return {
      ...mapModel(
        listOf(n, (k) => numbers.slice(3 * k + 1, 3 * k + 3)),
        p,
        { rounded: true },
      ),
      rate: 1,
    };
  },
};

/** Those of a folder whose name matches. */
export function serviceInstances(data, set, pattern = /./) {
  const all = readTsv(join(data, set, set === "median" ? "radii.tsv" : "optima.tsv")).map(
    ({ file, parameters, value, status }) => {
      const numbers = Object.fromEntries(
        parameters.split(" ").map((pair) => [pair.split("=")[0], Number(pair.split("=")[1])]),
      );
      const name = `${basename(file).replace(/\.\w+$/, "")}${numbers.p ? `, ${numbers.p} sites` : ""}`;
      const instance = { name, path: join(data, set, file), ...numbers, value: Number(value), tolerance: 1e-6, status };
      return { ...instance, load: (changes) => BUILDERS[set]({ ...instance, ...changes }) };
    },
  );
  return all.filter(({ name }) => pattern.test(name));
}

/** Places all over a square, with demands from 1 to 100. */
export function generatedMap(size, p) {
  const die = dice(size);
  const load = () => ({
    ...mapModel(
      listOf(size, () => [die.real(0, 1000), die.real(0, 1000)]),
      p,
      {},
      listOf(size, () => die.int(1, 100)),
    ),
    rate: 1,
  });
  return { name: `${size} places, ${p} sites`, load };
}
