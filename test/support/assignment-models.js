import { dice, dot, list } from "./random.js";

/** A small assignment with any of: openings, rules, missing lanes, items left out, exact fills, twins, decimals and zero uses. */
export function assignmentModel(seed, { sites: siteRange = [2, 4], customers: customerRange = [3, 7] } = {}) {
  const { int, chance, pick } = dice(`assignment ${seed}`);
  const [sites, customers] = [int(...siteRange), int(...customerRange)];
  const [isPooled, hasTwins, hasOpenings, isMax, unit] = [
    chance(0.3),
    chance(0.3),
    chance(0.3),
    chance(0.4),
    pick([1, 1, 0.1]),
  ];
  const row = (make) => list(customers, make);
  const rows = (make) => ((first) => list(sites, (i) => (isPooled || (hasTwins && i < 2) ? first : make())))(make());
  const use = rows(() => row(() => (chance(0.05) ? 0 : Number((unit * int(1, 20)).toFixed(1)))));
  const unitCost = rows(() => row(() => (chance(0.1) ? null : (isMax ? -1 : 1) * int(0, 30))));
  const home = row(() => int(0, sites - 1));
  const load = list(sites, (i) =>
    Number(
      dot(
        use[i],
        row((j) => Number(home[j] === i)),
      ).toFixed(1),
    ),
  );
  const filled = list(sites, () => seed % 4 === 0 && chance(0.6));
  const mayBeLeft = isPooled || chance(0.25);
  const capacity = load
    .map((own, i) => (filled[i] ? own : Number((own + unit * int(mayBeLeft ? -8 : -2, 6)).toFixed(1))))
    .map((own) => Math.max(0, own));
  if (hasTwins) [capacity[1], filled[1]] = [capacity[0], filled[0]];
  return {
    kind: "facility-location",
    capacity,
    fixedCost: list(sites, () => (hasOpenings ? (hasTwins ? 12 : int(0, 25)) : 0)),
    demand: row(() => (seed % 5 === 0 ? int(1, 3) : 1)),
    unitCost,
    use,
    filled,
    singleSource: true,
    ...(!hasOpenings && filled.includes(true) && { open: filled.map(() => true) }),
    ...(hasOpenings && chance(0.3) && { count: { max: sites - 1 } }),
    ...(mayBeLeft && { unmetCost: row(() => (chance(0.1) ? null : isMax ? 0 : 35)) }),
    ...(isMax && { sense: "max" }),
  };
}

/** The objective of every feasible assignment, each with its best sites; the best first. */
export function allAssignments({ capacity, fixedCost, demand, unitCost, use, filled, unmetCost, open, count, sense }) {
  const sites = capacity.length;
  const objectives = [];
  const visit = (j, load, isUsed, cost) => {
    if (load.some((own, i) => own > capacity[i] + 1e-9)) return;
    if (j === demand.length) {
      const isOpen = isUsed.map((own, i) => own || open?.[i] === true);
      const isShort = isOpen.some((own, i) => own && filled[i] && load[i] < capacity[i] - 1e-9);
      if (!isShort && isOpen.filter(Boolean).length <= (count?.max ?? sites))
        objectives.push(cost + dot(fixedCost, isOpen.map(Number)));
      return;
    }
    if (typeof unmetCost?.[j] === "number") visit(j + 1, load, isUsed, cost + demand[j] * unmetCost[j]);
    for (let i = 0; i < sites; i++)
      if (unitCost[i][j] !== null)
        visit(j + 1, load.with(i, load[i] + use[i][j]), isUsed.with(i, true), cost + demand[j] * unitCost[i][j]);
  };
  visit(
    0,
    list(sites, () => 0),
    list(sites, () => false),
    0,
  );
  return objectives.sort((left, right) => left - right).map((cost) => (sense === "max" ? 0 - cost : cost));
}

/** The textbook model, written here and not by the package. With `isSplit` the columns are shares. */
export function assignmentAsLinear(
  { capacity, fixedCost, demand, unitCost, use, filled, unmetCost, open, count, sense = "min" },
  isSplit = false,
) {
  const sign = sense === "max" ? -1 : 1;
  const hasOpenings = count !== undefined || fixedCost.some(Boolean) || (filled.includes(true) && !open);
  const first = hasOpenings ? capacity.length : 0;
  const pairs = unitCost.flatMap((costs, i) => costs.flatMap((cost, j) => (cost === null ? [] : { i, j, cost })));
  for (const [j, cost] of unmetCost?.entries() ?? []) if (cost) pairs.push({ j, cost });
  const columns = (test) => pairs.flatMap((pair, k) => (test(pair) ? first + k : []));
  const ones = (variables) => ({ variables, coefficients: variables.map(() => 1) });
  const items = demand.map((_, j) => ({
    ...ones(columns((pair) => pair.j === j)),
    upper: 1,
    ...(unmetCost?.[j] !== 0 && { lower: 1 }),
  }));
  const agents = capacity.map((size, i) => {
    const variables = columns((pair) => pair.i === i);
    const coefficients = variables.map((y) => use[i][pairs[y - first].j]);
    const side = hasOpenings ? 0 : size;
    const terms = hasOpenings
      ? { variables: [...variables, i], coefficients: [...coefficients, -size] }
      : { variables, coefficients };
    return { ...terms, upper: side, ...(filled[i] && { lower: side }) };
  });
  const links = columns(({ i }) => hasOpenings && i !== undefined).map((y) => ({
    variables: [y, pairs[y - first].i],
    coefficients: [1, -1],
    upper: 0,
  }));
  const objective = [...fixedCost.slice(0, first), ...pairs.map(({ j, cost }) => cost * demand[j])].map(
    (cost) => sign * cost + 0,
  );
  return {
    kind: "linear",
    sense,
    objective,
    upper: objective.map(() => 1),
    integer: objective.map((_, k) => k < first || !isSplit),
    rows: [...items, ...agents, ...links, ...(count ? [{ ...ones(list(first, (i) => i)), upper: count.max }] : [])],
  };
}
