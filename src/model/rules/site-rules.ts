import { InputError } from "../errors.js";
import { recognise } from "../formulation/problem.js";
import { distanceFor } from "../kinds/facility-location/distance.js";
import type { FacilityLocationModel } from "../kinds/facility-location/model.js";
import { type Model, validateModel } from "../kinds/index.js";
import type { LinearModel } from "../kinds/kind.js";
import { columnsOf } from "../kinds/linear-view.js";
import { siteNames } from "../kinds/site-model.js";
import { nearestName } from "../validation/suggestions.js";
import { withBudget } from "./budgets.js";

/** What a user may add to a model, or change in it. */
export interface Rules {
  /** Gives every site this capacity. */
  readonly capacity?: number;
  /** How many sites are open: exactly so many, or a range. */
  readonly open?: number | { readonly min?: number; readonly max?: number };
  /** Names of sites. */
  readonly forceOpen?: readonly string[];
  readonly forceClosed?: readonly string[];
  /** The limit on the sites' fixed costs, or on the one cost column or row; or limits by header or row name. */
  readonly budget?: number | Readonly<Record<string, number>>;
  readonly singleSource?: boolean;
  /** The cost of each unit of demand that is left unserved. */
  readonly unmetCost?: number;
  /** Drops longer lanes. It needs distances or coordinates. */
  readonly maxDistance?: number;
  /** Multiplies every demand. */
  readonly demandFactor?: number;
  /** Hears what was chosen or assumed. */
  readonly onNote?: (note: string) => void;
}

const FLAGS = {
  capacity: "--capacity",
  open: "--open",
  forceOpen: "--force-open",
  forceClosed: "--force-closed",
  budget: "--budget",
  singleSource: "--single-source",
  unmetCost: "--unmet-cost",
  maxDistance: "--max-distance",
  demandFactor: "--demand-factor",
} as const;

type RuleOption = keyof typeof FLAGS;

/** These change the flows, which a linear model's rows cannot be edited for. */
const ON_FLOWS: readonly RuleOption[] = ["capacity", "singleSource", "unmetCost", "maxDistance", "demandFactor"];

/** A name matches exactly, or else whatever its letter case. A size of a site is `site (size)`. */
function sitesNamed(name: string, names: readonly string[], flag: string): number[] {
  const lower = name.trim().toLowerCase();
  const tests = [
    (own: string) => own === name,
    (own: string) => own.toLowerCase() === lower,
    (own: string) => own.toLowerCase().startsWith(`${lower} (`),
  ];
  const found = tests
    .map((test) => [...names.keys()].filter((site) => test(names[site])))
    .find((sites) => sites.length > 0);
  if (found) return found;
  const nearest = nearestName(name, names);
  throw new InputError(
    `${flag}: there is no site "${name}"${nearest ? `; the nearest name is "${nearest.name}"` : ""}`,
  );
}

/** The fields that the options add to the sites of a model. */
function siteFields(model: FacilityLocationModel, { open: count, forceOpen = [], forceClosed = [], budget }: Rules) {
  const names = siteNames(model);
  const { min = 0, max = Infinity } = typeof count === "number" ? { min: count, max: count } : (count ?? {});
  if (min > max) throw new InputError(`--open: the minimum ${min} is above the maximum ${max}`);
  if (typeof budget === "object")
    throw new InputError("--budget: for sites it is one number, the limit on their fixed costs");
  const open = names.map((): boolean | null => null);
  const rules =
    budget === undefined
      ? []
      : [{ name: "budget", variables: [...names.keys()], coefficients: model.fixedCost, upper: budget }];
  for (const name of forceClosed) for (const site of sitesNamed(name, names, FLAGS.forceClosed)) open[site] = false;
  for (const name of forceOpen) {
    const sites = sitesNamed(name, names, FLAGS.forceOpen);
    if (sites.every((site) => open[site] === false)) throw new InputError(`"${name}" is forced both open and closed`);
    if (sites.length === 1) open[sites[0]] = true;
    else rules.push({ name: `${name} is open`, variables: sites, coefficients: sites.map(() => -1), upper: -1 });
  }
  return {
    count: count === undefined ? undefined : { ...(min > 0 && { min }), ...(max < Infinity && { max }) },
    open,
    rules,
  };
}

function withinDistance({ unitCost, coordinates }: FacilityLocationModel, { maxDistance = Infinity, onNote }: Rules) {
  if (!coordinates) throw new InputError("--max-distance needs distances or coordinates, and this model has neither");
  onNote?.(
    `--max-distance is taken as the straight distance between the model's coordinates${coordinates.geographic ? ", in km" : ""}`,
  );
  const distance = distanceFor(coordinates.geographic);
  return coordinates.sites.map((from, site) =>
    coordinates.customers.map((to, customer) => (distance(from, to) > maxDistance ? null : unitCost[site][customer])),
  );
}

function editFacility(model: FacilityLocationModel, options: Rules): FacilityLocationModel {
  const { capacity, singleSource, unmetCost, maxDistance, demandFactor } = options;
  const { count, open, rules } = siteFields(model, options);
  return {
    ...model,
    ...(capacity !== undefined && { capacity: model.capacity.map(() => capacity) }),
    ...(maxDistance !== undefined && { unitCost: withinDistance(model, options) }),
    ...(demandFactor !== undefined && {
      demand: model.demand.map((amount) => Number((demandFactor * amount).toPrecision(15))),
    }),
    ...(count && { count }),
    ...(open.some((state) => state !== null) && {
      open: open.map((state, site) => state ?? model.open?.[site] ?? null),
    }),
    ...(rules.length > 0 && { rules: [...(model.rules ?? []), ...rules] }),
    ...(singleSource && { singleSource }),
    ...(unmetCost !== undefined && { unmetCost: model.demand.map(() => unmetCost) }),
  };
}

/** The same rules as rows and bounds, so that the solution keeps the linear model's variables. */
function editLinear(
  linear: LinearModel,
  found: FacilityLocationModel,
  columns: readonly number[],
  options: Rules,
): LinearModel {
  const { count, open, rules } = siteFields(found, options);
  const counting = count && {
    name: "open_sites",
    variables: [...columns.keys()],
    coefficients: columns.map(() => 1),
    lower: count.min,
    upper: count.max,
  };
  const rows = [...(counting ? [counting] : []), ...rules].map((row) => {
    const standing = row.variables.reduce((total, site, k) => total + (columns[site] < 0 ? row.coefficients[k] : 0), 0);
    const [lower, upper] = ["lower" in row ? row.lower : undefined, row.upper].map((side) =>
      side === undefined ? null : side - standing,
    );
    const hasColumn = (_: number, k: number) => columns[row.variables[k]] >= 0;
    return {
      name: row.name,
      variables: row.variables.filter(hasColumn).map((site) => columns[site]),
      coefficients: row.coefficients.filter(hasColumn),
      lower,
      upper,
    };
  });
  const { lower, upper } = columnsOf(linear);
  for (const [site, state] of open.entries()) {
    if (state === false && columns[site] < 0)
      throw new InputError(`--force-closed: the model has no variable to close ${siteNames(found)[site]} by`);
    if (state !== null && columns[site] >= 0) lower[columns[site]] = upper[columns[site]] = Number(state);
  }
  const finite = (bound: number) => (Number.isFinite(bound) ? bound : null);
  return { ...linear, lower: lower.map(finite), upper: upper.map(finite), rows: [...linear.rows, ...rows] };
}

/** Applies the options that state rules, to a model from any format. All but the budget are for facility location. */
export function withRules(model: Model, options: Rules): Model {
  const given = (Object.keys(FLAGS) as RuleOption[]).filter(
    (key) => options[key] !== undefined && options[key] !== false,
  );
  if (given.length === 0) return model;
  if (model.kind === "facility-location") return validateModel(editFacility(model, options));
  if (model.kind === "network") return model;
  const { found, nearMiss } = model.kind === "linear" ? recognise(model) : {};
  if (found?.model.kind !== "facility-location" && options.budget !== undefined && given.length === 1)
    return validateModel(withBudget(model, options.budget));
  if (model.kind !== "linear" || found?.model.kind !== "facility-location")
    throw new InputError(
      `${FLAGS[given[0]]} is for facility location, not for a ${model.kind} model${nearMiss ? `; ${nearMiss}` : ""}`,
    );
  const onFlows = given.find((key) => ON_FLOWS.includes(key));
  if (!onFlows) return validateModel(editLinear(model, found.model, found.columns, options));
  const rest =
    model.sense === "max" || model.constant
      ? "; the objective is then the cost, without the file's sign and constant"
      : "";
  const total = found.model.demand.reduce((all, amount) => all + amount, 0);
  options.onNote?.(`for ${FLAGS[onFlows]} it is solved as sites and flows, with a total demand of ${total}${rest}`);
  return validateModel(editFacility(found.model, options));
}
