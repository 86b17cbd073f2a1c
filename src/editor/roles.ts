// The parts of a problem and their roles, in a planner's words.

import type { Role } from "../tables/infer/roles.js";
import type { Problem } from "../tables/problem/schema.js";

export type Entry = Record<string, unknown> & { table?: string };

const NAMES = { id: "name or id", name: "name to show" };
const POSITION = { x: "x", y: "y", latitude: "latitude", longitude: "longitude" };

/** By the problem's field. */
export const ROLE_LABELS: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  sites: {
    ...NAMES,
    capacity: "capacity",
    fixedCost: "fixed cost",
    handlingCost: "handling cost",
    minimum: "least throughput",
    status: "open or closed",
    mustOpen: "must be open",
    mustClose: "must be closed",
    size: "size",
    tierBy: "tier",
    yield: "yield",
    maxUnits: "most units",
    ...POSITION,
  },
  customers: {
    ...NAMES,
    demand: "demand",
    unmetCost: "cost if unserved",
    minDemand: "least demand",
    margin: "margin",
    product: "product",
    ...POSITION,
  },
  lanes: {
    from: "from",
    to: "to",
    cost: "cost of a unit",
    distance: "distance",
    rate: "cost per unit and distance",
    value: "value of a unit",
    capacity: "most on the lane",
    product: "product",
    mode: "mode",
    charge: "charge if used",
    minimum: "least if used",
    truckload: "load of a truck",
    truckCost: "cost of a truck",
    use: "capacity used",
  },
  agents: {
    ...NAMES,
    capacity: "hours available",
    handlingCost: "hourly rate",
    fixedCost: "cost if busy",
    minimum: "fewest tasks",
  },
  tasks: { ...NAMES, use: "hours needed", unmetCost: "cost if left out" },
  pairs: { agent: "person", task: "task", use: "hours needed", cost: "cost", value: "value" },
  projects: {
    ...NAMES,
    value: "value",
    requires: "requires",
    excludes: "excludes",
    exclusiveGroup: "exclusive group",
    mandatory: "mandatory",
    minUnits: "fewest units",
    maxUnits: "most units",
    divisible: "divisible",
  },
  siteProducts: { site: "site", product: "product", capacity: "capacity", cost: "cost of a unit" },
  products: NAMES,
  periods: { id: NAMES.id },
  linearRules: {},
};

/** The roles whose cells are no numbers. */
export const TEXT_ROLES =
  /^(id|name|from|to|agent|task|site|product|mode|size|tierBy|status|mustOpen|mustClose|requires|excludes|exclusiveGroup|mandatory|divisible)$/;

/** The problem's fields for the sites, the customers and the lanes, and the lanes' for their ends. */
export const fieldsOfKind = (kind: Problem["kind"]) =>
  kind === "assignment"
    ? ({ sites: "agents", customers: "tasks", lanes: "pairs", from: "agent", to: "task" } as const)
    : ({ sites: "sites", customers: "customers", lanes: "lanes", from: "from", to: "to" } as const);

/** Each entry that can have a table, with its field. */
export const entriesWithRoles = (problem: Problem) =>
  Object.keys(ROLE_LABELS).flatMap((field) =>
    [(problem as Record<string, unknown>)[field] ?? []].flat().map((entry) => ({ field, entry: entry as Entry })),
  );

/** Hours that a task takes of anyone stand in the table of tasks, and are the pairs' use. */
export const OF_TASK = "task.";

const GUESSED_AS: Readonly<Record<string, readonly string[]>> = {
  site: ["id"],
  customer: ["id"],
  project: ["id"],
  from: ["from", "agent"],
  to: ["to", "task"],
  "unit-cost": ["handlingCost"],
  "minimum-throughput": ["minimum"],
  tier: ["tierBy"],
  open: ["status"],
  "lane-capacity": ["capacity"],
};

/** What the problem may call a role of the guessing. */
export const rolesFor = (role: Role | string) =>
  GUESSED_AS[role] ?? [role.replace(/-(.)/g, (_, letter) => letter.toUpperCase())];

/** As the start of some lanes: the places that only their own table names. */
export const OWN_TIER = "\nown";
