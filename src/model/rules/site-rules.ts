// Applies the user's rules to a finished model of any kind. Each rule is obeyed or refused, and changes only the limit that it names. In a
// linear model, rules on the sites add rows and bounds. Rules that change the flows need the model of sites that is recognised in it.

import { at, InputError } from "../errors.js";
import type { Row } from "../formulation/program.js";
import type { FacilityLocationModel } from "../kinds/facility-location/model.js";
import { kindOf, type Model, validateModel } from "../kinds/index.js";
import type { LinearModel } from "../kinds/kind.js";
import { columnsOf } from "../kinds/linear-view.js";
import { type NetworkModel, productCount, type TierCount } from "../kinds/network/model.js";
import { sitesOfTier, tierNames } from "../kinds/network/tiers.js";
import { checkSides, countRows, siteNames } from "../kinds/site-model.js";
import { type SizedSite, sizesInNames, sizesInRules } from "../kinds/sizes.js";
import { recogniseKind, recogniseModel } from "../recognition/pipeline.js";
import { didYouMean, nearestName } from "../validation/suggestions.js";
import { sum } from "../vectors.js";
import { limitedRows, withBudget, withForced, withMinimums } from "./budgets.js";
import { type FlowRules, facilityFlows, networkFlows } from "./flow-rules.js";

type Located = FacilityLocationModel | NetworkModel;

/** What a user may add to a model, or change in it. */
export interface Rules extends FlowRules {
  /** Gives every site this capacity. */
  readonly capacity?: number;
  /** How many sites are open: exactly so many, or a range. In a network it counts the tier that serves the customers, or the named ones. */
  readonly open?: number | TierCount | readonly TierCount[];
  /** Names or ids of sites, or names of projects. */
  readonly forceOpen?: readonly string[];
  readonly forceClosed?: readonly string[];
  /** These are open and the others of their tiers closed, whatever a count or a forced site says: today's network. */
  readonly onlyOpen?: readonly string[];
  /** The limit on the sites' fixed costs, or on the one cost column or row; or limits by header or row name. */
  readonly budget?: number | Readonly<Record<string, number>>;
  /** The lower limits of rows or rules by name; for tables also of a column, or of "sites by COLUMN". */
  readonly minimum?: Readonly<Record<string, number>>;
  /** False lifts the rule where the model has it. */
  readonly singleSource?: boolean;
}

type RuleOption = Exclude<keyof Rules, "onNote">;

/** A rule that is missing here would be ignored, so the type asks for all. */
const FLAGS: Readonly<Record<RuleOption, string>> = {
  capacity: "--capacity",
  open: "--open",
  forceOpen: "--force-open",
  forceClosed: "--force-closed",
  onlyOpen: "--only-open",
  budget: "--budget",
  minimum: "--minimum",
  singleSource: "--single-source",
  unmetCost: "--unmet-cost",
  maxDistance: "--max-distance",
  demandFactor: "--demand-factor",
  objective: "--objective",
  within: "--within",
  service: "--service",
};

export const RULE_NAMES = Object.keys(FLAGS);

/** These change the flows, which a linear model's rows cannot be edited for. */
const ON_FLOWS: readonly RuleOption[] = [
  "capacity",
  "singleSource",
  "unmetCost",
  "maxDistance",
  "demandFactor",
  "objective",
  "within",
  "service",
];

/** Each name by which x can be meant, with those x. The lists are in the order in which they count: the ids, the names, and the sites that have sizes. */
function namedSites(model: Model): SizedSite[][] {
  const lists = [(hasSites(model) && model.ids?.sites) || [], kindOf(model).variableNames(model)];
  const sizes = (hasSites(model) && model.sizes) || [];
  return [
    ...lists.map((names) => names.map((name, x) => ({ name, variables: [x] }))),
    sizes.flatMap(({ id, variables }) => (id ? { name: id, variables } : [])),
    [...sizes],
    sizesInRules((hasSites(model) && model.rules) || []),
    ...lists.map(sizesInNames),
  ];
}

/** A name or an id matches exactly, or else whatever its letter case. */
export function siteFinder(model: Model, flag: string): (name: string) => number[] {
  const [names, lists] = [kindOf(model).variableNames(model), namedSites(model)];
  const exact = new Map([...lists[1], ...lists[0]].map((own) => [own.name, own.variables]));
  return (name) => {
    const lower = name.trim().toLowerCase();
    const matchesIn = (list: SizedSite[]) =>
      list.flatMap((own) => (own.name.toLowerCase() === lower ? own.variables : []));
    const found = exact.get(name) ?? lists.map(matchesIn).find((matches) => matches.length > 0);
    if (found) return [...found];
    const nearest = nearestName(name, names);
    throw new InputError(
      `${flag}: there is no ${hasSites(model) ? "site" : "choice"} "${name}"${nearest ? `; the nearest name is "${nearest.name}"` : ""}`,
    );
  };
}

/** A name with commas that is nobody's is a list. */
function listedNames(model: Model, given: readonly string[]): string[] {
  const isKnown = (name: string) =>
    namedSites(model)
      .flat()
      .some((own) => own.name.toLowerCase() === name.toLowerCase());
  return given.flatMap((name) => (name.includes(",") && !isKnown(name) ? name.split(/\s*,\s*/).filter(Boolean) : name));
}

/** Each with the sites that it counts. */
function countsOf(model: Located, { open = [] }: Rules) {
  return [typeof open === "number" ? { min: open, max: open } : open]
    .flat()
    .map(({ tier, min = 0, max = Infinity }: TierCount) => {
      checkSides(FLAGS.open, min, max);
      if (model.kind !== "network" && tier !== undefined)
        throw new InputError(`--open: this model has one tier, so leave out "${tier}="`);
      const sites =
        model.kind === "network" ? at(FLAGS.open, () => sitesOfTier(model, tier)) : [...model.capacity.keys()];
      return {
        sites,
        count: { ...(tier !== undefined && { tier }), ...(min > 0 && { min }), ...(max < Infinity && { max }) },
      };
    });
}

/** The fields that the options add to the sites of a model. */
function siteFields(model: Located, { forceOpen = [], forceClosed = [], onlyOpen = [], budget }: Rules) {
  const names = siteNames(model);
  const open = names.map((): boolean | null => null);
  const rules =
    typeof budget !== "number"
      ? []
      : [{ name: "budget", variables: [...names.keys()], coefficients: model.fixedCost, upper: budget }];
  for (const site of forceClosed.flatMap(siteFinder(model, FLAGS.forceClosed))) open[site] = false;
  const only = onlyOpen.map(siteFinder(model, FLAGS.onlyOpen));
  const [tiers, listed] = [model.kind === "network" ? tierNames(model) : [], new Set(only.flat())];
  const settled = new Set([...listed].map((site) => tiers[site]));
  for (const site of forceOpen.flatMap(siteFinder(model, FLAGS.forceOpen))) listed.add(site);
  for (const site of names.keys()) if (settled.has(tiers[site]) && !listed.has(site)) open[site] = false;
  const opened = [...forceOpen.map(siteFinder(model, FLAGS.forceOpen)), ...only];
  for (const [k, name] of [...forceOpen, ...onlyOpen].entries()) {
    const sites = opened[k];
    if (sites.every((site) => open[site] === false)) throw new InputError(`"${name}" is forced both open and closed`);
    if (sites.length === 1) open[sites[0]] = true;
    else rules.push({ name: `${name} is open`, variables: sites, coefficients: sites.map(() => -1), upper: -1 });
  }
  return { open, rules, isSettled: (site: number) => settled.has(tiers[site]) };
}

/** The model with new sides on the rules that the options name. A budget that it has no rule for is left over. */
function withSides(model: Located, { budget, minimum = {} }: Rules): { model: Located; budget?: number } {
  const { "": plain, ...named } = typeof budget === "number" ? { "": budget } : { ...budget };
  const isCalled = (name: string) => (rule: Row) => rule.name?.toLowerCase() === name.toLowerCase();
  const limits = Object.entries({ ...(plain !== undefined && { budget: plain }), ...named });
  const added = model.rules?.some(isCalled("budget")) ? undefined : limits.findLast(([name]) => /^budget$/i.test(name));
  let { rules = [] } = model;
  for (const [flag, end, sides] of [
    [FLAGS.budget, "upper", limits],
    [FLAGS.minimum, "lower", Object.entries(minimum)],
  ] as const)
    for (const [name, side] of sides.filter(([own]) => !(added && end === "upper" && /^budget$/i.test(own)))) {
      const known = rules.flatMap((rule) => rule.name ?? []);
      const use =
        end === "upper"
          ? "for sites it is one number, the limit on their fixed costs"
          : 'for sites in tables it is a count such as "sites by region=1"';
      if (!rules.some(isCalled(name)))
        throw new InputError(`${flag}: there is no rule "${name}"${didYouMean(name, known) || `; ${use}`}`);
      rules = rules.map((rule) => (isCalled(name)(rule) ? { ...rule, [end]: side } : rule));
    }
  return { model: rules.length > 0 ? { ...model, rules } : model, budget: added?.[1] };
}

function editSites(given: Located, stated: Rules): Model {
  const { model, budget } = withSides(given, stated);
  const options = { ...stated, budget };
  const { capacity, singleSource, within } = options;
  const { objective = ("objective" in model && model.objective) || "cost", service = model.service } = options;
  if (within !== undefined && service === undefined && objective !== "most-covered" && objective !== "fewest-sites")
    options.onNote?.("--within alone only reports who is reached; --service or --max-distance makes it a rule");
  if (options.budget !== undefined && !model.fixedCost.some(Boolean))
    options.onNote?.("--budget limits nothing, as no site has a fixed cost; --open limits their number");
  const [{ open, rules, isSettled }, counts] = [siteFields(model, options), countsOf(model, options)];
  const common = {
    ...(capacity !== undefined && { capacity: model.capacity.map(() => capacity) }),
    ...(open.some((state) => state !== null) && {
      open: open.map((state, site) => state ?? model.open?.[site] ?? null),
    }),
    ...(rules.length > 0 && { rules: [...(model.rules ?? []), ...rules] }),
    ...((singleSource || (singleSource === false && model.singleSource)) && { singleSource }),
  };
  if (model.kind !== "network")
    return validateModel({
      ...model,
      ...common,
      ...facilityFlows(model, options),
      ...(counts.length > 0 && { count: counts.at(-1)?.count }),
      ...(isSettled(0) && { count: undefined }),
    });
  // A later count of a tier takes the place of an earlier one.
  const byTier = new Map(
    [...countsOf(model, { open: model.count }), ...counts].flatMap(({ sites, count }) =>
      sites.some(isSettled) ? [] : [[String(sites), count]],
    ),
  );
  return validateModel({
    ...model,
    ...common,
    ...networkFlows(model, options),
    ...((byTier.size > 0 || model.count) && { count: [...byTier.values()] }),
  });
}

/** The same rules as rows and bounds, so that the solution keeps the linear model's variables. */
function editLinear(linear: LinearModel, found: Located, columns: readonly number[], options: Rules): LinearModel {
  const { open, rules } = siteFields(found, options);
  if (options.open !== undefined && columns.every((column) => column < 0))
    throw new InputError("--open: the model has no variables that open or close its sites");
  const counting = countsOf(found, options).flatMap(({ sites, count }) =>
    countRows(`open_sites${count.tier ? `_${count.tier}` : ""}`, sites, count),
  );
  const rows = [...counting, ...rules].map((row) => {
    const standing = row.variables.reduce((total, site, k) => total + (columns[site] < 0 ? row.coefficients[k] : 0), 0);
    const [lower, upper] = ["lower" in row ? row.lower : undefined, row.upper].map((side) =>
      side === undefined || side === null ? null : side - standing,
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

export const hasSites = (model: Model): model is Located =>
  model.kind === "facility-location" || model.kind === "network";

function isSingleSource(model: Model): boolean {
  const inner = model.kind === "linear" ? recogniseModel(model).found?.model : model;
  return inner !== undefined && hasSites(inner) && inner.singleSource === true;
}

/** Applies the options that state rules, to a model from any format. All but the budget and forced choices are for models of sites. */
export function withRules(model: Model, stated: Rules): Model {
  const [forceOpen, forceClosed, onlyOpen] = [stated.forceOpen, stated.forceClosed, stated.onlyOpen].map(
    (own) => own && listedNames(model, own),
  );
  const options = { ...stated, forceOpen, forceClosed, onlyOpen };
  const given = (Object.keys(FLAGS) as RuleOption[]).filter(
    (key) => options[key] !== undefined && (options[key] !== false || isSingleSource(model)),
  );
  if (given.length === 0) return model;
  if (hasSites(model)) return editSites(model, options);
  if (options.minimum)
    return withRules(validateModel(withMinimums(model, options.minimum)), { ...options, minimum: undefined });
  const { found, nearMiss } = model.kind === "linear" ? recogniseModel(model) : {};
  const { budget } = options;
  const isForcing = (key: RuleOption) => key === "forceOpen" || key === "forceClosed" || key === "onlyOpen";
  const isOfChoices = !found || !hasSites(found.model) || ("use" in found.model && found.columns.includes(-1));
  if (isOfChoices && model.kind !== "fixed-charge" && given.some(isForcing)) {
    const { forceOpen = [], forceClosed = [], onlyOpen, ...rest } = options;
    const [chosen, leftOut] = [
      [...forceOpen, ...(onlyOpen ?? [])].map(siteFinder(model, FLAGS.forceOpen)),
      forceClosed.flatMap(siteFinder(model, FLAGS.forceClosed)),
    ];
    const others = onlyOpen
      ? [...kindOf(model).variableNames(model).keys()].filter((j) => !chosen.flat().includes(j))
      : [];
    return withRules(validateModel(withForced(model, chosen, [...leftOut, ...others])), rest);
  }
  // A budget is for the row that it names or that is called so. Beside helper columns, the only row with a limit will do too.
  const usual = found && budget !== undefined ? limitedRows(model).usual : undefined;
  if (
    found &&
    budget !== undefined &&
    (typeof budget === "object" || (found.reduction ? usual !== undefined : usual?.toLowerCase() === "budget"))
  )
    return withRules(validateModel(withBudget(model, budget)), { ...options, budget: undefined });
  const isOfCosts =
    found?.model.kind === "facility-location" && found.hasFlows !== false && !found.model.objective && !found.model.use;
  // In a network's linear model, --budget is still for the row that it names, or the one that is called so.
  const isForRow = () =>
    found?.model.kind !== "network" || typeof budget === "object" || limitedRows(model).usual !== undefined;
  if (!isOfCosts && budget !== undefined && given.length === 1 && isForRow())
    return validateModel(withBudget(model, budget));
  const onFlows = given.find((key) => ON_FLOWS.includes(key));
  // Behind a modeller's idioms the sites can still be counted and forced, in the file's own columns.
  const located = model.kind === "linear" && !found ? recogniseKind(model).found : found;
  if (model.kind !== "linear" || !located || !hasSites(located.model))
    throw new InputError(
      `${FLAGS[given[0]]} is for facility location and networks, not for this ${model.kind} model${nearMiss ? `; ${nearMiss}` : ""}`,
    );
  if (located.reduction?.turned?.length)
    throw new InputError(
      `${FLAGS[given[0]]}: this file's variables close its sites and do not open them; state the rule in the file`,
    );
  if (!onFlows) return validateModel(editLinear(model, located.model, located.columns, options));
  if (!found || found.hasYields)
    throw new InputError(
      `${FLAGS[onFlows]}: this file ${found ? "has yields" : "is not written as plain sites and flows"}, so the flag could change its amounts wrongly; make the change in the file`,
    );
  if (options.singleSource && located.model.kind === "network" && productCount(located.model) > 1)
    throw new InputError(
      "--single-source: this file does not say which products go to the same customer; make the change in the file",
    );
  const rest =
    (model.sense === "max" && !("sense" in found.model)) || model.constant || found.offset
      ? "; the objective is then the cost, without the file's sign and constant"
      : "";
  const total = sum([located.model.demand].flat(2));
  options.onNote?.(`for ${FLAGS[onFlows]} it is solved as sites and flows, with a total demand of ${total}${rest}`);
  return editSites(located.model, options);
}
