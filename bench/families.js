// The families that the benchmark solves. Those that need no public data are generated.

import { generate } from "../dist/index.js";
import { indices } from "../dist/model/vectors.js";
import { assignmentInstances } from "./assignment-data.js";
import { locationInstances } from "./location-data.js";
import { networkInstances } from "./network-data.js";
import { publicInstances } from "./public-data.js";
import { generatedMap, serviceInstances } from "./service-data.js";

const generated = (kind, parameters, seeds = [1, 2, 3]) =>
  seeds.map((seed) => ({ name: `seed ${seed}`, load: async () => generate(kind, { ...parameters, seed }) }));
const from21 = (instances) => instances.filter(({ reading }) => reading.index > 20);

/** Plants, hubs, depots, customers and products. */
const MAPS = [
  [10, 0, 40, 150, 1],
  [15, 0, 50, 200, 1],
  [20, 0, 60, 300, 1],
  [8, 12, 40, 150, 1],
  [8, 12, 40, 150, 2],
  [10, 0, 40, 150, 3],
  [10, 0, 40, 150, 5],
];

/** Departments, and the projects of each. */
const DEPARTMENTS = [
  [10, 10],
  [10, 20],
  [15, 15],
  [15, 30],
  [20, 20],
  [25, 10],
  [25, 30],
];
const departments = (parameters) =>
  DEPARTMENTS.map(([count, projects], seed) => ({
    name: `${count} × ${projects}`,
    load: async () => generate("departments", { departments: count, projects, seed, ...parameters }),
  }));

/** At most `count` of the instances, evenly spread. */
export const spread = (instances, count) =>
  count >= instances.length
    ? instances
    : Array.from({ length: count }, (_, k) => instances[Math.floor(((k + 0.5) * instances.length) / count)]);

/** One family for each of the paper's models, and networks: public instances if there is a data folder, else small generated ones. */
export function familiesOf(data) {
  if (!data) {
    return {
      "P2: generated 40×80": generated("facility-location", { sites: 40, customers: 80 }),
      "network: generated 5 + 15 × 50": generated("network", { plants: 5, depots: 15, customers: 50 }),
      "P3: generated 50×5": generated("binary-program", { variables: 50 }),
      "P1: generated 40×5": generated("fixed-charge", { variables: 40 }),
      "T2: generated, 25 projects": generated("investment-program", { projects: 25 }),
    };
  }
  return {
    "P2: T200x100": publicInstances(data, /T200x100/),
    "network: 10 + 40 × 150": generated("network", { plants: 10, depots: 40, customers: 150 }, [1, 2, 3, 4, 5]),
    "P3: mknapcb1": publicInstances(data, /mknapcb1/),
    "P1: 80×5": [...publicInstances(data, /fixed-charge-80x5/), ...generated("fixed-charge", { variables: 80 })],
    "T2: 35 projects": [
      ...publicInstances(data, /investment-35/),
      ...generated("investment-program", { projects: 35 }, [1, 2]),
    ],
  };
}

/** The headline's rows: one family for each kind of model, on which the best peer needs seconds. */
export function raceFamilies(data) {
  if (!data) return familiesOf(data);
  const [, , binary, fixedCharge, investment] = Object.values(familiesOf(data));
  const seeds = [1, 2, 3, 4, 5];
  return {
    "facility location (P2): 50 × 100": generated("facility-location", { sites: 50, customers: 100 }, seeds),
    "siting for service: p-median, pmed1 to pmed9": locationInstances(data, /pmed\d\./),
    "network: 8 + 25 × 80": generated("network", { plants: 8, depots: 25, customers: 80 }, seeds),
    "assignment: types B, C, E": assignmentInstances(data, "assignment", /^[bc]..[12]00|^e05/),
    "0-1 program (P3): mknapcb1": binary,
    "fixed charge (P1): 80 × 5": fixedCharge,
    "investment program (T2): 35 projects": investment,
    "general linear: small MIPLIB": publicInstances(data, /miplib\/(enigma|flugpl|egout|rgn|khb05250)/),
  };
}

/** For each of those, two larger instances, on which it needs about a minute. They are picked by the peers' times alone. */
export const longRaceFamilies = (data) => ({
  "facility location (P2): 100 sites": [
    ...publicInstances(data, /T200x100_5_3/),
    ...generated("facility-location", { sites: 100, customers: 300 }, [1]),
  ],
  "siting for service: p-median, pmed17 and pmed21": locationInstances(data, /pmed(17|21)\./),
  "network: 15 + 50 × 200": generated("network", { plants: 15, depots: 50, customers: 200 }, [1, 2]),
  "assignment: d05100 and e20100": assignmentInstances(data, "assignment", /d05100|e20100/),
  "0-1 program (P3): mknapcb4": publicInstances(data, /mknapcb4/).filter(({ reading }) =>
    [4, 6].includes(reading.index),
  ),
  "fixed charge (P1): 150 × 5": generated("fixed-charge", { variables: 150 }, [1, 5]),
  "investment program (T2): 60 projects": generated(
    "investment-program",
    { projects: 60, periods: 3, resources: 3 },
    [3, 5],
  ),
  "general linear: mas74 and pk1": publicInstances(data, /miplib\/(mas74|pk1)/),
});

/** Further families for the study of bounding against enumeration. */
export const studyFamilies = (data) => ({
  ...(data && {
    "single sourcing: Holmberg": locationInstances(data, /holmberg\/p(13|29|57)$/),
    "p-median": locationInstances(data, /pmed(1|7|11)\./),
    "assignment: 5 × 100": assignmentInstances(data, "assignment", /[bce]05100/),
  }),
  "network: 6 + 20 × 60": generated("network", { plants: 6, depots: 20, customers: 60 }),
  "portfolio: generated, 200": generated("portfolio", {}),
  "tight budget: generated, 200": generated("tight-budget", {}),
  "departments: generated, 10 × 20": generated("departments", { overall: 0.9 }),
});

export const namedFamilies = (data) => ({
  "capa, capb, capc": publicInstances(data, /orlib\/cap[abc]/),
  T200x100: publicInstances(data, /T200x100/),
  T500x100: publicInstances(data, /T500x100/),
  T500x200: publicInstances(data, /T500x200/),
  "T500x100 and T500x200": publicInstances(data, /T500x/),
  "Avella i300": publicInstances(data, /i300/),
  "generated P2, 1000 × 300": generated("facility-location", { sites: 300, customers: 1000 }, [1]),
  T1500x300_5_1: publicInstances(data, /T1500x300_5_1/),
  mknapcb1: publicInstances(data, /mknapcb1/),
  mknapcb2: publicInstances(data, /mknapcb2/),
  mknapcb3: publicInstances(`${data}/knapsack-large`, /mknapcb3/),
  mknapcb4: publicInstances(data, /mknapcb4/),
  "mknapcb5, 21 to 30": from21(publicInstances(`${data}/knapsack-large`, /mknapcb5/)),
  "mknapcb7, 21 to 30": from21(publicInstances(data, /mknapcb7/)),
  mdmkp_ct1: publicInstances(data, /mdmkp_ct1/),
  "generated P1, 150 × 5": generated("fixed-charge", { variables: 150 }),
  "generated T2, 50 projects": generated("investment-program", { projects: 50 }),
  Holmberg: locationInstances(data, /holmberg/),
  "Díaz and Fernández": locationInstances(data, /diaz/),
  Yang: locationInstances(data, /yang/),
  "pmed1 to pmed15": locationInstances(data, /pmed(\d|1[0-5])\./),
  "pmed17 to pmed39": locationInstances(data, /pmed(1[6-9]|[2-4]\d)\./),
  pmedcap: locationInstances(data, /pmedcap/),
  portfolios: publicInstances(`${data}/budgets`, /portfolio/),
  "tight budgets, subset sum": publicInstances(`${data}/budgets`, /tight|subset/),
  "networks on a map": MAPS.map(([plants, hubs, depots, customers, products]) => ({
    name: `${[plants, hubs, depots].filter(Boolean).join(" + ")} sites, ${customers} customers, ${products} products`,
    load: async () => generate("network", { plants, hubs, depots, customers, products, seed: 11 }),
  })),
  "two-stage 50, classes 1, 2, 4": networkInstances(data, "two-stage", /C[124]-50/),
  "two-stage 50, classes 3, 5": networkInstances(data, "two-stage", /C[35]-50/),
  "two-stage 100": networkInstances(data, "two-stage", /-100/),
  "two-stage, 5 products": networkInstances(data, "two-stage-products", /PSC/),
  "p-centre, pmed1 to pmed9": serviceInstances(data, "median", /pmed\d,/),
  "p-centre, pmed11 to pmed39": serviceInstances(data, "median", /pmed\d\d,/),
  "set covering": serviceInstances(data, "set-cover"),
  "most covered, New York": serviceInstances(data, "covering", /NewYork/),
  "most covered, Bronx": serviceInstances(data, "covering", /Bronx/),
  ...Object.fromEntries(
    ["rl1304", "fl1400", "pcb3038", "rl5934"].map((map) => [
      `p-median, ${map}`,
      serviceInstances(data, "median-large", new RegExp(map)),
    ]),
  ),
  "p-median, 10,000 generated places": [generatedMap(10_000, 100)],
  "assignment B, C, E": assignmentInstances(data, "assignment", /^[bce]..[12]00/),
  "assignment D, and 400 jobs": assignmentInstances(data, "assignment", /^d|400/),
  "multiple knapsacks": assignmentInstances(data, "multiple-knapsack"),
  departments: departments({}),
  "departments, overall budget": departments({ overall: 0.9 }),
  "departments, prerequisites": departments({ prerequisites: 0.05 }),

  "P1, 80 × 5": publicInstances(data, /fixed-charge-80x5/),
  "T2, 35 projects": publicInstances(data, /investment-35/),
  "long P2": generated("facility-location", { sites: 250, customers: 700, ratio: 5 }, indices(12, 1)),
  "long P3": generated("binary-program", { variables: 160, rows: 10 }, indices(12, 1)),
});
