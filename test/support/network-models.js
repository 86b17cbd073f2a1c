// Small networks with every combination of their optional fields, and oracles that know nothing of the package.
import { highsOptimum } from "./highs-oracle.js";
import { dice, dot, list } from "./random.js";

export const NETWORK_FIELDS = [
  "products",
  "minimum",
  "byProduct",
  "laneCapacity",
  "flowRules",
  "unmetCost",
  "singleSource",
  "siteRules",
  "transfers",
];

function lanesOf(die, tiers, places, has, products) {
  const lanes = [];
  const add = (from, to) => {
    const own =
      has("products") && die.chance(0.3) ? list(products, (product) => product).filter(() => die.chance(0.8)) : [null];
    for (const product of own) {
      const capacity = has("laneCapacity") && die.chance(0.4) ? die.int(0, 25) : null;
      lanes.push({ from, to, product, capacity, cost: die.int(has("transfers") ? 0 : -2, 12) });
    }
  };
  for (const [t, tier] of tiers.entries()) {
    for (const from of tier) {
      for (const to of tiers[t + 1] ?? places) if (die.chance(0.9) || from === tier[0]) add(from, to);
      for (const to of t + 1 < tiers.length ? (tiers[t + 2] ?? places) : []) if (die.chance(0.15)) add(from, to);
      for (const to of t > 0 && has("transfers") ? tier : []) if (to !== from && die.chance(0.5)) add(from, to);
    }
  }
  return Object.fromEntries(
    ["from", "to", "cost", "product", "capacity"].map((key) => [key, lanes.map((lane) => lane[key])]),
  );
}

/** The network with the fields whose bits are set in `combination`. */
export function tinyNetwork(combination, seed, { mostInTier = 3, mostCustomers = 4 } = {}) {
  const die = dice(`network ${combination} ${seed}`);
  const has = (field) => Boolean(combination & (1 << NETWORK_FIELDS.indexOf(field)));
  const scale = die.pick([1, 1, 1.37]);
  const products = has("products") ? die.int(2, 3) : 1;
  let sites = 0;
  const tiers = list(die.pick([1, 2, 2, 3]), () => list(die.int(2, mostInTier), () => sites++));
  const demand = list(die.int(2, mostCustomers), () => list(products, () => scale * die.pick([0, 3, 4, 7, 9, 12])));
  const total = Math.ceil(demand.flat().reduce((all, amount) => all + amount, 1));
  const lanes = lanesOf(
    die,
    tiers,
    list(demand.length, (j) => sites + j),
    has,
    products,
  );
  const capacity = list(sites, () => (die.chance(0.25) ? null : die.int(total >> 1, total)));
  const fixedCost = list(sites, () => (die.chance(0.15) ? 0 : die.int(1, 90) * scale));
  const byProduct = (make) => list(sites, () => list(products, make));
  const flowRule = () => {
    const own = [...lanes.from.keys()].filter(
      (lane) => die.chance(0.5) && (!has("transfers") || lanes.to[lane] >= sites),
    );
    const sides = die.pick([
      { upper: die.int(total >> 1, 3 * total) },
      { lower: die.int(0, total >> 1) },
      { lower: 2, upper: 2 * total },
      { lower: 6, upper: 6 },
    ]);
    return {
      lanes: own,
      products: own.map(() => die.pick([null, null, 0])),
      coefficients: own.map(() => die.pick([1, 1, 2.5, -0.5])),
      ...sides,
    };
  };
  return {
    kind: "network",
    capacity,
    fixedCost,
    tier: tiers.flatMap((tier, t) => tier.map(() => `t${t}`)),
    demand,
    lanes,
    ...(has("minimum") && {
      minimum: capacity.map((most) => (die.chance(0.5) ? die.int(0, Math.min(most ?? total, total >> 1)) : 0)),
    }),
    ...(has("byProduct") && {
      handlingCost: list(sites, () => die.int(0, 3)),
      productCapacity: byProduct(() => die.pick([null, null, null, 0, die.int(5, 30), die.int(15, 40)])),
      productCost: byProduct(() => die.int(0, 4)),
    }),
    ...(has("flowRules") && { flowRules: list(die.int(1, 2), flowRule) }),
    ...(has("unmetCost") && {
      unmetCost: demand.map((own) => own.map(() => (die.chance(0.2) ? null : die.pick([8, 20, 40, 1e4])))),
    }),
    ...(has("singleSource") && { singleSource: true }),
    ...(has("siteRules") && {
      count: [
        {
          tier: `t${die.int(0, tiers.length - 1)}`,
          ...die.pick([{ min: 2 }, { max: 2 }, { min: 1, max: 1 }, { min: 2, max: 2 }]),
        },
      ],
      open: list(sites, () => die.pick([null, null, null, null, null, null, true, false])),
      rules: [
        {
          variables: die.shuffle(list(sites, (i) => i)).slice(0, 2),
          coefficients: [1, die.pick([1, -1])],
          upper: die.int(0, 1),
        },
      ],
    }),
  };
}

/** The textbook form: x, a flow for each lane and product, unmet demand, and with one site a customer a choice for each pair. */
export function networkForm(model) {
  const { capacity, demand, lanes } = model;
  const [sites, products] = [capacity.length, demand[0].length];
  const big =
    3 * demand.flat().reduce((all, amount) => all + amount, 1) +
    (model.minimum ?? []).reduce((all, own) => all + own, 0);
  const flows = lanes.from.flatMap((from, lane) =>
    list(products, (product) => ({ lane, from, to: lanes.to[lane], product })).filter(
      ({ product }) => (lanes.product?.[lane] ?? product) === product,
    ),
  );
  const unmet = demand.flatMap((own, j) =>
    own.flatMap((_, product) =>
      (model.unmetCost?.[j][product] ?? null) === null ? [] : { from: -1, to: sites + j, product },
    ),
  );
  const choices = model.singleSource
    ? demand.flatMap((_, j) => list(sites + 1, (i) => ({ by: i - 1, of: sites + j })))
    : [];
  const columns = [...list(sites, (site) => ({ site })), ...flows, ...unmet, ...choices];
  const rows = [];
  const row = (lower, upper, entry) =>
    rows.push({ lower, upper, entries: columns.map((column) => +entry(column) || 0) });
  for (let i = 0; i < sites; i++) {
    row(-Infinity, 0, ({ from, site }) => (site === i ? -(capacity[i] ?? big) : from === i));
    row(0, Infinity, ({ from, site }) => (site === i ? -model.minimum?.[i] : from === i));
    for (let p = 0; p < products; p++) {
      row(0, model.productCapacity?.[i][p] ?? Infinity, ({ from, product }) => from === i && product === p);
      if (lanes.to.includes(i)) row(0, 0, ({ from, to, product }) => (product === p) * ((to === i) - (from === i)));
    }
  }
  for (const [j, own] of demand.entries()) {
    for (const [p, amount] of own.entries())
      row(amount, amount, ({ to, product }) => to === sites + j && product === p);
    if (model.singleSource) row(1, 1, ({ of }) => of === sites + j);
  }
  for (const choice of choices)
    row(-Infinity, 0, (own) => (own === choice ? -big : own.from === choice.by && own.to === choice.of));
  for (const [k, most] of lanes.capacity?.entries() ?? []) if (most !== null) row(0, most, ({ lane }) => lane === k);
  for (const { lanes: own, products: only, coefficients, lower, upper } of model.flowRules ?? [])
    row(lower ?? -Infinity, upper ?? Infinity, ({ lane, product }) =>
      dot(
        coefficients,
        own.map((each, k) => +(each === lane && (only?.[k] ?? product) === product)),
      ),
    );
  for (const { tier, min, max } of model.count ?? [])
    row(min ?? 0, max ?? Infinity, ({ site }) => model.tier[site] === tier);
  for (const { variables, coefficients, lower, upper } of model.rules ?? [])
    row(lower ?? -Infinity, upper ?? Infinity, ({ site }) => coefficients[variables.indexOf(site)]);
  const costOf = ({ site, lane, from, to, product }) => {
    if (lane !== undefined)
      return lanes.cost[lane] + (model.handlingCost?.[from] ?? 0) + (model.productCost?.[from][product] ?? 0);
    return from === -1 ? model.unmetCost[to - sites][product] : (model.fixedCost[site] ?? 0);
  };
  const integer = columns.map(({ product }) => product === undefined);
  return {
    sign: -1,
    objective: columns.map(costOf),
    lower: columns.map(({ site }) => +(model.open?.[site] === true)),
    upper: columns.map(({ site }, j) => (integer[j] ? +(model.open?.[site] !== false) : Infinity)),
    integer,
    rows,
  };
}

export const networkOptimum = (model) => highsOptimum(networkForm(model), { presolve: "off" });

/** Each choice of sites that `open` allows, with its least cost or null. */
export function networkVariants(model) {
  const form = networkForm(model);
  const sites = model.capacity.length;
  return list(2 ** sites, (bits) => list(sites, (i) => (bits >> i) & 1))
    .filter((values) => values.every((value, i) => form.lower[i] <= value && value <= form.upper[i]))
    .map((values) => {
      const fix = (bounds) => bounds.map((bound, j) => values[j] ?? bound);
      const cost = highsOptimum(
        { ...form, integer: model.singleSource ? form.integer : [], lower: fix(form.lower), upper: fix(form.upper) },
        { presolve: "off" },
      );
      return { values, objective: typeof cost === "number" ? cost : null };
    });
}
