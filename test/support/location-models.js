// Facility location with every combination of its optional fields, and oracles that know nothing of the package.
import { bruteForce } from "./brute-force.js";
import { highsOptimum } from "./highs-oracle.js";
import { dice, dot, list } from "./random.js";

export const FIELDS = ["count", "open", "rules", "singleSource", "unmetCost"];

/** The model with the fields whose bits are set in `combination`. */
export function withFields(model, combination, seed) {
  const die = dice(`fields ${seed}`);
  const sites = model.capacity.length;
  const all = list(sites, (i) => i);
  const [min, max] = [die.int(0, sites), die.int(1, sites)].sort((left, right) => left - right);
  const budget = () => ({
    variables: all,
    coefficients: model.fixedCost,
    upper: dot(
      model.fixedCost,
      all.map(() => +die.chance(0.7)),
    ),
  });
  const pair = () => ({
    variables: die.shuffle(all).slice(0, 2),
    coefficients: [1, die.pick([1, -1, 2.5])].slice(0, sites),
    ...die.pick([{ upper: 0 }, { upper: 1 }, { lower: 1 }, { lower: 1, upper: 1 }]),
  });
  const fields = {
    count: die.pick([{ min }, { max }, { min, max }, { min: max, max }]),
    open: all.map(() => die.pick([null, null, null, null, true, false])),
    rules: list(die.int(1, 2), () => die.pick([budget, pair])()),
    singleSource: true,
    unmetCost: model.demand.map((_, j) =>
      die.chance(0.3) ? null : die.int(0, 3) + 2 * Math.ceil(model.unitCost[0][j] ?? 5),
    ),
  };
  return {
    ...model,
    ...Object.fromEntries(FIELDS.filter((_, k) => combination & (1 << k)).map((field) => [field, fields[field]])),
  };
}

export function rowsOnSites({ count, rules = [], capacity }) {
  const counting = count && {
    variables: [...capacity.keys()],
    coefficients: capacity.map(() => 1),
    lower: count.min,
    upper: count.max,
  };
  return [...rules, ...(counting ? [counting] : [])].map(({ variables, coefficients, lower, upper }) => ({
    entries: capacity.map((_, i) => coefficients[variables.indexOf(i)] ?? 0),
    lower: lower ?? -Infinity,
    upper: upper ?? Infinity,
  }));
}

/** Unmet demand as one more site. */
const withPenaltySite = (model) => ({
  kind: model.kind,
  capacity: [...model.capacity, null],
  fixedCost: [...model.fixedCost, 0],
  demand: model.demand,
  unitCost: [...model.unitCost, model.unmetCost ?? model.demand.map(() => null)],
});

function cheapestAssignment({ capacity, demand, unitCost }, open) {
  const room = capacity.map((size, i) => (open[i] ? Math.round(1000 * (size ?? Infinity)) : -1));
  const from = (j) => {
    if (j === demand.length) return 0;
    if (demand[j] === 0) return from(j + 1);
    let best = Infinity;
    for (const [i, costs] of unitCost.entries()) {
      room[i] -= Math.round(1000 * demand[j]);
      if (costs[j] !== null && room[i] >= 0) best = Math.min(best, costs[j] * demand[j] + from(j + 1));
      room[i] += Math.round(1000 * demand[j]);
    }
    return best;
  };
  return from(0);
}

/** Each choice of sites that `open` allows, with its least cost or null. */
export function siteVariants(model) {
  const extended = withPenaltySite(model);
  const holds = (values) => (row) => {
    const slack = 1e-14 * dot(row.entries.map(Math.abs), values);
    return dot(row.entries, values) >= row.lower - slack && dot(row.entries, values) <= row.upper + slack;
  };
  return bruteForce(extended)
    .variants.filter(
      ({ values }) =>
        values.at(-1) === 1 && (model.open ?? []).every((state, i) => state === null || +state === values[i]),
    )
    .map(({ values, objective }) => {
      const cost = model.singleSource ? cheapestAssignment(extended, values) + dot(model.fixedCost, values) : objective;
      const isFeasible = cost !== Infinity && rowsOnSites(model).every(holds(values));
      return { values: values.slice(0, -1), objective: isFeasible ? cost : null };
    });
}

/** The ways to give each customer a site that may open, or none where that is allowed. */
export function assignmentCount(model) {
  const { unitCost, capacity } = withPenaltySite(model);
  const choices = (j) =>
    unitCost.filter((costs, i) => costs[j] !== null && capacity[i] !== 0 && model.open?.[i] !== false).length;
  return model.demand.reduce(
    (count, amount, j) => (model.singleSource && amount > 0 ? count * BigInt(choices(j)) : count),
    1n,
  );
}

/** By HiGHS, with flows as shares. */
export function locationOptimum(model) {
  const { capacity, demand, unitCost } = withPenaltySite(model);
  const lanes = unitCost.flatMap((costs, i) => costs.flatMap((cost, j) => (cost === null ? [] : { i, j, cost })));
  const sites = [...model.capacity.keys()];
  const total = demand.reduce((all, amount) => all + amount, 0);
  const row = (onSites, onLanes, lower, upper) => ({
    entries: [...sites.map(onSites), ...lanes.map(onLanes)],
    lower,
    upper,
  });
  return highsOptimum({
    sign: -1,
    objective: [...model.fixedCost, ...lanes.map(({ j, cost }) => cost * demand[j])],
    lower: [...sites.map((i) => +(model.open?.[i] === true)), ...lanes.map(() => 0)],
    upper: [...sites.map((i) => +(model.open?.[i] !== false)), ...lanes.map(() => 1)],
    integer: [...sites.map(() => true), ...lanes.map(() => model.singleSource === true)],
    rows: [
      ...sites.map((own) =>
        row(
          (i) => (i === own ? -(capacity[i] ?? total) : 0),
          ({ i, j }) => (i === own ? demand[j] : 0),
          -Infinity,
          0,
        ),
      ),
      ...demand.map((amount, own) =>
        row(
          () => 0,
          ({ j }) => +(j === own),
          +(amount > 0),
          +(amount > 0),
        ),
      ),
      ...rowsOnSites(model).map(({ entries, lower, upper }) =>
        row(
          (i) => entries[i],
          () => 0,
          lower,
          upper,
        ),
      ),
    ],
  });
}
