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

export const PLANNER_FIELDS = ["yield", "units", "resources", "range", "total", "groups", "charge", "lot", "trucks"];

/** A tiny network with some of the other fields, and those of `fields`. */
export function plannersNetwork(fields, seed, size = { mostInTier: 2, mostCustomers: 3 }) {
  const die = dice(`planner ${fields} ${seed}`);
  const has = (field) => fields.includes(field);
  const others = NETWORK_FIELDS.reduce((bits, _, k) => bits | (die.chance(k === 0 ? 0.6 : 0.2) << k), 0);
  const [model, hasCycles] = [tinyNetwork(others, seed, size), others >> NETWORK_FIELDS.indexOf("transfers")];
  const { capacity, demand, lanes, singleSource } = model;
  const [sites, total] = [capacity.length, Math.ceil(demand.flat().reduce((all, amount) => all + amount, 1))];
  const byLane = (make) => lanes.from.map((_, lane) => make(lane));
  const byNeed = (make) => demand.map((own) => own.map(make));
  const maxUnits = list(sites, () => die.pick([1, 2, 3]));
  const truckload = byLane(() => die.pick([null, 4, 6.5]));
  const group = () => ({
    sites: die.shuffle(list(sites, (i) => i)).slice(0, die.int(1, 3)),
    ...die.pick([
      { count: { min: 1 } },
      { count: { max: 1 } },
      { share: { min: 0.3 } },
      { share: { min: 0.1, max: 0.7 }, count: { max: 2 } },
    ]),
  });
  const limits = capacity.map((most, site) => {
    const own = most ?? (hasCycles ? 2 * total : null);
    return own && has("units") ? Math.max(model.minimum?.[site] ?? 0, Math.ceil((1.3 * own) / maxUnits[site])) : own;
  });
  return {
    ...model,
    capacity: limits,
    ...(has("yield") && {
      yield: list(sites, (i) => (lanes.to.includes(i) ? die.pick([1, 0.9, 0.75, hasCycles ? 1 : 1.25]) : 1)),
    }),
    ...(has("units") && { maxUnits }),
    ...(has("resources") && {
      resources: list(die.int(1, 2), () => {
        const use = () => demand[0].map(() => die.pick([0, 0.5, 1, 2]));
        return {
          capacity: list(sites, () => die.pick([null, die.int(4, total)])),
          use: die.pick([use(), list(sites, use)]),
        };
      }),
    }),
    ...(has("range") && {
      minDemand: demand.map((own) => {
        const share = die.pick(singleSource ? [0, 1] : [0, 0.5, 1]);
        return own.map((amount) => share * amount);
      }),
      ...(die.chance(0.8) && { objective: "profit", margin: byNeed(() => die.pick([0, 9, 17.5, 40])) }),
    }),
    ...(has("total") && {
      total: die.pick([{ min: total >> 1 }, { min: 3, max: 3 + (total >> 1) }, { min: 7, max: 7 }]),
    }),
    ...(has("groups") && { groups: list(die.int(1, 2), group) }),
    lanes: {
      ...lanes,
      ...(has("charge") && { charge: byLane(() => die.pick([0, 5, 22.5])) }),
      ...(has("lot") && { minimum: byLane((lane) => Math.min(die.pick([0, 0, 3, 5.5]), lanes.capacity[lane] ?? 9)) }),
      ...(has("trucks") && { truckload, truckCost: truckload.map((load) => (load ? die.pick([0, 3, 11]) : 0)) }),
    },
  };
}

/** The textbook form: x, a flow for each lane and product, unmet demand, and with one site a customer a choice for each pair. */
export function networkForm(model) {
  const { capacity, demand, lanes } = model;
  const [sites, products] = [capacity.length, demand[0].length];
  const big =
    (model.yield ? 6 : 3) * demand.flat().reduce((all, amount) => all + amount, 1) +
    [...(model.minimum ?? []), ...(lanes.minimum ?? [])].reduce((all, own) => all + 3 * own, 0);
  const unitsOf = (site) => model.maxUnits?.[site] ?? 1;
  const leastOf = (j, p) =>
    model.minDemand?.[j][p] ?? (model.total || (model.unmetCost?.[j][p] ?? null) !== null ? 0 : demand[j][p]);
  const flows = lanes.from.flatMap((from, lane) =>
    list(products, (product) => ({ lane, from, to: lanes.to[lane], product })).filter(
      ({ product }) => (lanes.product?.[lane] ?? product) === product,
    ),
  );
  const unmet = demand.flatMap((own, j) =>
    own.flatMap((amount, product) => {
      const most = amount - leastOf(j, product);
      return most > 0 ? { from: -1, to: sites + j, product, most } : [];
    }),
  );
  const choices = model.singleSource
    ? demand.flatMap((_, j) => list(sites + 1, (i) => ({ by: i - 1, of: sites + j })))
    : [];
  const helpers = [
    ...(model.maxUnits ? list(sites, (isOpen) => ({ isOpen })) : []),
    ...((lanes.charge ?? lanes.minimum) ? lanes.from.map((_, used) => ({ used })) : []),
    ...(lanes.truckload ?? []).flatMap((load, trucks) => (load ? { trucks, most: 1000 } : [])),
  ];
  const columns = [...list(sites, (site) => ({ site })), ...flows, ...unmet, ...choices, ...helpers];
  const openOf = (column) => (model.maxUnits ? column.isOpen : column.site);
  const rows = [];
  const row = (lower, upper, entry) =>
    rows.push({ lower, upper, entries: columns.map((column) => +entry(column) || 0) });
  for (let i = 0; i < sites; i++) {
    row(-Infinity, 0, ({ from, site }) => (site === i ? -(capacity[i] ?? big) : from === i));
    row(0, Infinity, ({ from, site }) => (site === i ? -model.minimum?.[i] : from === i));
    for (let p = 0; p < products; p++) {
      const most = model.productCapacity?.[i][p] ?? null;
      if (most !== null)
        row(-Infinity, 0, ({ site, from, product }) => (site === i ? -most : from === i && product === p));
      const share = model.yield?.[i] ?? 1;
      if (lanes.to.includes(i))
        row(0, 0, ({ from, to, product }) => (product === p) * (share * (to === i) - (from === i)));
    }
    for (const { capacity: most, use } of (model.resources ?? []).filter((own) => own.capacity[i] !== null))
      row(-Infinity, 0, ({ site, from, product }) =>
        site === i ? -most[i] : from === i && (use[i]?.[product] ?? use[product]),
      );
  }
  for (const helper of helpers) {
    const { isOpen, used, trucks } = helper;
    const [least, most] =
      isOpen !== undefined
        ? [1, unitsOf(isOpen)]
        : used !== undefined
          ? [lanes.minimum?.[used] ?? 0, big]
          : [0, lanes.truckload[trucks]];
    const isCounted = ({ site, lane }) => (isOpen === undefined ? lane === (used ?? trucks) : site === isOpen);
    row(0, Infinity, (own) => (own === helper ? -least : isCounted(own)));
    row(-Infinity, 0, (own) => (own === helper ? -most : isCounted(own)));
  }
  if (model.total) row(model.total.min ?? 0, model.total.max ?? Infinity, ({ from, to }) => from >= 0 && to >= sites);
  for (const { sites: members, count, share } of model.groups ?? []) {
    const beyond = (part) => (own) =>
      members.includes(own.from) - part * members.some((site) => model.tier[site] === model.tier[own.from]);
    if (count) row(count.min ?? 0, count.max ?? Infinity, (own) => members.includes(openOf(own)));
    if (share) row(0, Infinity, beyond(share.min ?? 0));
    if (share) row(-Infinity, 0, beyond(share.max ?? 1));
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
    row(min ?? 0, max ?? Infinity, (own) => model.tier[openOf(own)] === tier);
  for (const { variables, coefficients, lower, upper } of model.rules ?? [])
    row(lower ?? -Infinity, upper ?? Infinity, ({ site }) => coefficients[variables.indexOf(site)]);
  const costOf = ({ site, lane, from, to, product, used, trucks }) => {
    if (from === -1) return model.unmetCost?.[to - sites][product] ?? 0;
    if (lane === undefined) return model.fixedCost[site] ?? lanes.charge?.[used] ?? lanes.truckCost?.[trucks] ?? 0;
    const atSite = (model.handlingCost?.[from] ?? 0) + (model.productCost?.[from][product] ?? 0);
    return lanes.cost[lane] + atSite - (model.margin?.[to - sites]?.[product] ?? 0);
  };
  const integer = columns.map(({ product }) => product === undefined);
  const sign = model.objective === "profit" ? 1 : -1;
  const mostOf = ({ site, most }, j) =>
    most ?? (integer[j] ? +(model.open?.[site] !== false) * unitsOf(site) : Infinity);
  return {
    sign,
    objective: columns.map((column) => -sign * costOf(column)),
    lower: columns.map(({ site }) => +(model.open?.[site] === true)),
    upper: columns.map(mostOf),
    integer,
    rows,
  };
}

/** With large constants in its rows HiGHS now and then misses the best plan, with its presolve or without. */
export function networkOptimum(model) {
  const form = networkForm(model);
  const found = ["on", "off"].map((presolve) => highsOptimum(form, { presolve })).filter(Number.isFinite);
  return found.length === 0 ? "infeasible" : form.sign * Math.max(...found.map((value) => form.sign * value));
}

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
