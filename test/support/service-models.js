// Models of siting for service in each way to state lanes, and oracles that know nothing of the package.
import { highsOptimum } from "./highs-oracle.js";
import { rowsOnSites } from "./location-models.js";
import { dice, dot, list } from "./random.js";

export const GOALS = ["most-covered", "fewest-sites", "longest-distance", "cost"];
const total = (values) => values.reduce((all, value) => all + value, 0);

function arc([lon1, lat1], [lon2, lat2]) {
  const [a, b, east] = [lat1, lat2, lon2 - lon1].map((degrees) => (degrees * Math.PI) / 180);
  const across = Math.hypot(
    Math.cos(b) * Math.sin(east),
    Math.cos(a) * Math.sin(b) - Math.sin(a) * Math.cos(b) * Math.cos(east),
  );
  return 6371.0088 * Math.atan2(across, Math.sin(a) * Math.sin(b) + Math.cos(a) * Math.cos(b) * Math.cos(east));
}

/** `model` is for the package. `plain` is the same with full matrices of distances and costs. */
export function serviceModel(seed, { sites = [1, 5], customers = [1, 7], objective = GOALS[seed % 4], isPlain } = {}) {
  const die = dice(`service ${seed}`);
  const [m, n] = [die.int(...sites), die.int(...customers)];
  const [form, measure] = [
    die.pick(["matrix", "list", "map"]),
    die.pick([{}, { rounded: true }, { geographic: true }]),
  ];
  const place = () =>
    measure.geographic ? [die.real(10, 10.3), die.real(50, 50.2)] : [die.int(0, 20), die.int(0, 20)];
  const coordinates = { sites: list(m, place), customers: list(n, place), ...measure };
  const between = (from, to) =>
    measure.geographic
      ? arc(from, to)
      : (measure.rounded ? Math.floor : Number)(Math.sqrt((from[0] - to[0]) ** 2 + (from[1] - to[1]) ** 2));
  const maxDistance = die.chance(0.2) ? 16.5 : undefined;
  const lengths = coordinates.sites.map((from) =>
    coordinates.customers.map((to) => (form !== "map" && die.chance(0.1) ? null : between(from, to))),
  );
  const demand = list(n, () => (die.chance(0.1) ? 0 : die.int(1, 9) * (seed % 3 === 0 ? 0.37 : 1)));
  const all = list(m, (i) => i);
  const fixedCost = all.map(() => die.int(0, 30));
  const most = die.int(1, Math.min(m, 2 + Math.floor(m / 6)));
  const budget = { variables: all, coefficients: fixedCost, upper: die.int(10, 50) };
  const pair = {
    variables: die.shuffle(all).slice(0, 2),
    coefficients: [1, die.pick([1, -1])].slice(0, m),
    upper: die.int(0, 1),
  };
  const limits = [
    { count: { min: most, max: most } },
    { count: { max: most } },
    { rules: [budget] },
    { count: { min: most, max: most }, rules: [pair] },
    { count: { min: 1 }, rules: [budget, pair] },
  ];
  const isFree = !/most|longest/.test(objective) && die.chance(0.6);
  const common = {
    kind: "facility-location",
    capacity:
      !isPlain && die.chance(0.5)
        ? all.map(() => die.pick([null, 0, ...list(6, () => die.int(2, (8 * n) / most))]))
        : all.map(() => null),
    fixedCost,
    demand,
    objective,
    ...(!isFree && die.pick(limits)),
    ...(die.chance(0.25) && { open: all.map(() => die.pick([null, null, null, null, null, m < 9, false]) ?? null) }),
    ...(die.chance(0.35) && { singleSource: true }),
    ...(objective !== "longest-distance" && { within: die.int(5, 16) / (m > 20 ? 2 : 1) }),
    ...(!/most|longest/.test(objective) &&
      die.chance(0.6) &&
      !(isPlain && objective === "cost") && { service: die.pick([0, 0.5, 0.7, 0.9, 1]) }),
    ...(objective === "cost" && die.chance(0.3) && { unmetCost: demand.map(() => die.pick([null, 12, 40])) }),
  };
  const [rate, handlingCost] = [die.pick([0.5, 1]), all.map(() => die.int(0, 8))];
  const pairs = die.shuffle(
    all.flatMap((i) => lengths[i].flatMap((length, j) => (length === null ? [] : [[i, j, length]]))),
  );
  const lanes = { from: pairs.map(([i]) => i), to: pairs.map(([, j]) => j), distance: pairs.map((own) => own[2]) };
  const distance = lengths.map((own) => own.map((length) => (length > maxDistance ? null : length)));
  return {
    model: {
      ...common,
      rate,
      handlingCost,
      maxDistance,
      ...{ matrix: { distance: lengths }, list: { lanes }, map: { coordinates } }[form],
    },
    plain: {
      ...common,
      distance,
      unitCost: distance.map((own, i) =>
        own.map((length) => (length === null ? null : rate * length + handlingCost[i])),
      ),
    },
  };
}

/** By HiGHS. The columns are x, the lanes' shares, and the shares that are not served. */
function optimumWithin(plain, radius) {
  const { objective, capacity, demand, distance, unitCost, within, service, unmetCost, singleSource = false } = plain;
  const sites = [...capacity.keys()];
  const mayGoUnmet = (j) =>
    objective === "most-covered" || (objective === "fewest-sites" && service < 1) || (unmetCost?.[j] ?? null) !== null;
  const lanes = [
    ...sites.flatMap((i) =>
      distance[i].flatMap((length, j) =>
        length !== null && length <= radius ? { i, j, length, cost: unitCost[i][j] } : [],
      ),
    ),
    ...demand.flatMap((_, j) => (mayGoUnmet(j) ? { j, cost: unmetCost?.[j] } : [])),
  ];
  const row = (onSites, onLanes, lower, upper) => ({
    entries: [...sites.map(onSites), ...lanes.map(onLanes)],
    lower,
    upper,
  });
  const near = ({ j, length }) => (length <= within ? demand[j] : 0);
  const [onSites, onLanes] = {
    cost: [(i) => plain.fixedCost[i], ({ j, cost }) => cost * demand[j]],
    "most-covered": [() => 0, near],
  }[objective] ?? [() => 1, () => 0];
  return highsOptimum(
    {
      sign: objective === "most-covered" ? 1 : -1,
      objective: row(onSites, onLanes).entries,
      lower: row(
        (i) => +(plain.open?.[i] === true),
        () => 0,
      ).entries,
      upper: row(
        (i) => +(plain.open?.[i] !== false),
        () => 1,
      ).entries,
      integer: row(
        () => true,
        () => singleSource,
      ).entries,
      rows: [
        ...sites.map((own) =>
          row(
            (i) => (i === own ? -(capacity[i] ?? total(demand)) : 0),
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
        ...rowsOnSites(plain).map(({ entries, lower, upper }) =>
          row(
            (i) => entries[i],
            () => 0,
            lower,
            upper,
          ),
        ),
        ...(service === undefined ? [] : [row(() => 0, near, service * total(demand) - 1e-11, Infinity)]),
      ],
    },
    { presolve: "off" },
  );
}

export function serviceOptimum(plain) {
  if (plain.objective !== "longest-distance")
    return optimumWithin(plain, plain.objective === "cost" ? Infinity : plain.within);
  const radii = [...new Set([0, ...plain.distance.flat().map(Number)])].sort((left, right) => left - right);
  let [low, high] = [0, radii.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (optimumWithin(plain, radii[middle]) === "infeasible") low = middle + 1;
    else high = middle;
  }
  return radii[low] ?? "infeasible";
}

/** Without capacities, and without a service level beside the cost: the objective of these sites, or null. */
export function objectiveOf(plain, open) {
  const { objective, demand, within, service = 1 } = plain;
  const isAllowed =
    open.every((value, i) => (plain.open?.[i] ?? value) === value || plain.open[i] === Boolean(value)) &&
    rowsOnSites(plain).every(({ entries, lower, upper }) => dot(entries, open) >= lower && dot(entries, open) <= upper);
  const least = (matrix, j) =>
    demand[j] === 0 ? 0 : Math.min(...matrix.map((own, i) => (open[i] ? (own[j] ?? Infinity) : Infinity)));
  const nearest = demand.map((_, j) => least(plain.distance, j));
  const reached = total(demand.filter((_, j) => nearest[j] <= within));
  const value = {
    "most-covered": () => reached,
    "fewest-sites": () => (reached >= service * total(demand) - 1e-11 ? total(open) : Infinity),
    "longest-distance": () => Math.max(...nearest),
    cost: () =>
      dot(plain.fixedCost, open) +
      dot(
        demand,
        demand.map((_, j) => Math.min(least(plain.unitCost, j), plain.unmetCost?.[j] ?? Infinity)),
      ),
  }[objective]();
  return isAllowed && value < Infinity ? value : null;
}

export const allChoices = (sites) => list(2 ** sites, (bits) => list(sites, (i) => (bits >> i) & 1));
