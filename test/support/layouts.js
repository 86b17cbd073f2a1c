// Random networks, laid out in tables the many ways that people do it, each with the model that it means.
import { dice, list } from "./random.js";

const NOUNS = [["factory", "plant", "supplier"], ["hub"], ["depot", "warehouse", "dc"]];
const TOWNS =
  "Ash Bay Cove Dale Elm Fen Glen Hill Isle Jetty Kiln Loom Mint Nook Oak Pier Quay Ridge Sand Tor Vale Wick".split(
    " ",
  );
const csv = (rows) => `${rows.map((row) => row.join(",")).join("\n")}\n`;

function tiersOf(die) {
  const depth = die.pick([1, 1, 2, 2, 3]);
  const nouns = [...[NOUNS[0], NOUNS[1]].slice(0, depth - 1), NOUNS[2], ["customer", "client", "store"]].map(die.pick);
  const [naming, towns] = [die.pick(["numbers", "codes", "towns"]), [...TOWNS]];
  return nouns.map((noun, t) => {
    const size = t === depth ? die.int(2, 5) : die.int(2, 3);
    const names = list(size, () => towns.splice(die.int(0, towns.length - 1), 1)[0]);
    const ids = names.map(
      (town, k) => ({ numbers: k + 1, codes: `${noun.slice(0, 2).toUpperCase()}${k + 1}`, towns: town })[naming],
    );
    return {
      noun,
      naming,
      ids,
      names,
      capacity: list(size, () => die.int(70, 160)),
      fixedCost: list(size, () => die.int(20, 200)),
    };
  });
}

function siteFiles(die, tier) {
  const { noun, naming, ids, names, capacity, fixedCost } = tier;
  const key = naming === "towns" ? noun : die.pick([noun, `${noun}_id`]);
  const rows = (headers, cells) => csv([[key, ...headers], ...ids.map((id, k) => [id, ...cells(k)])]);
  if (die.chance(0.6)) {
    const named = naming !== "towns" && die.chance(0.5);
    const extra = die.pick([[], ["region"], ["zip"]]);
    const extraAt = (k) => extra.map((own) => (own === "zip" ? 10115 + 37 * k : ["N", "S"][k % 2]));
    return {
      [`${noun}s.csv`]: rows([...(named ? ["name"] : []), ...extra, "capacity", "fixed cost"], (k) => [
        ...(named ? [names[k]] : []),
        ...extraAt(k),
        capacity[k],
        fixedCost[k],
      ]),
    };
  }
  return {
    [`capacity_${noun}s.csv`]: rows([die.pick(["capacity", "value"])], (k) => [capacity[k]]),
    [`fixed_cost_${noun}s.csv`]: rows([die.pick(["fixed_cost", "cost"])], (k) => [fixedCost[k]]),
  };
}

function demandFile(die, { noun, ids }, demand, products) {
  const each = (cells) => ids.flatMap((id, j) => products.map((product, p) => cells(id, product, demand[j][p])));
  if (products.length === 1)
    return csv([[noun, die.pick(["demand", "quantity"])], ...each((id, _, amount) => [id, amount])]);
  return die.pick([
    () => csv([[noun, "product", "demand"], ...each((...cells) => cells)]),
    () => csv([["sku", noun, "demand"], ...each((id, product, amount) => [product, id, amount])]),
    () => csv([[noun, ...products], ...ids.map((id, j) => [id, ...demand[j]])]),
    () => csv([[noun, ...products.map((own) => `demand ${own}`)], ...ids.map((id, j) => [id, ...demand[j]])]),
    () => csv([["product", ...ids], ...products.map((own, p) => [own, ...demand.map((amounts) => amounts[p])])]),
  ])();
}

function legFile(die, from, to, costs) {
  const each = (cells) => from.ids.flatMap((start, i) => to.ids.map((end, j) => cells(start, end, costs[i][j])));
  const [down, across] =
    from.naming === "numbers"
      ? [from.noun, to.noun]
      : die.pick([
          ["", ""],
          [from.noun, to.noun],
        ]);
  return die.pick([
    () => csv([[from.noun, to.noun, "cost"], ...each((...cells) => cells)]),
    () => csv([[`${to.noun}_id`, `${from.noun}_id`, "unit cost"], ...each((start, end, cost) => [end, start, cost])]),
    () => csv([["from", "to", "cost"], ...each((...cells) => cells)]),
    () => csv([[down, ...to.ids], ...from.ids.map((id, i) => [id, ...costs[i]])]),
    () => csv([[across, ...from.ids], ...to.ids.map((id, j) => [id, ...costs.map((own) => own[j])])]),
  ])();
}

/** The files by name, and the network that they stand for. */
export function laidOutNetwork(seed) {
  const die = dice(seed);
  const all = tiersOf(die);
  const [tiers, customers] = [all.slice(0, -1), all.at(-1)];
  const products = die.pick([["Ale"], ["Ale"], ["Ale", "Gin"]]);
  const demand = customers.ids.map(() => products.map(() => die.int(1, 12)));
  const costs = tiers.map((tier, t) => tier.ids.map(() => all[t + 1].ids.map(() => die.int(1, 9))));
  const making = tiers[0].ids.map(() => products.map(() => (products.length > 1 ? die.int(1, 6) : 0)));
  const files = Object.assign(
    { "demand.csv": demandFile(die, customers, demand, products) },
    ...tiers.map((tier) => siteFiles(die, tier)),
  );
  if (die.chance(0.3))
    files[`${customers.noun}s.csv`] = csv([
      ["id", "name"],
      ...customers.ids.map((id, j) => [id, `The ${customers.names[j]}`]),
    ]);
  if (die.chance(0.3)) files["staff.csv"] = "role,people\nDriver,4\nClerk,2\n";
  if (products.length > 1) {
    const { noun, ids } = tiers[0];
    files["production_costs.csv"] = die.chance(0.5)
      ? csv([[noun, ...products], ...ids.map((id, i) => [id, ...making[i]])])
      : csv([[noun, "product", "cost"], ...ids.flatMap((id, i) => products.map((own, p) => [id, own, making[i][p]]))]);
  }
  const lanes = tiers.flatMap((tier, t) =>
    tier.ids.flatMap((_, i) => all[t + 1].ids.map((_, j) => ({ t, i, j, cost: costs[t][i][j] }))),
  );
  if (customers.naming !== "numbers" && die.chance(0.3))
    files["lanes.csv"] = csv([
      ["origin", "destination", "cost"],
      ...lanes.map(({ t, i, j, cost }) => [all[t].ids[i], all[t + 1].ids[j], cost]),
    ]);
  else
    for (const [t, tier] of tiers.entries())
      files[`transport_${tier.noun}_${all[t + 1].noun}.csv`] = legFile(die, tier, all[t + 1], costs[t]);
  const first = (t) => all.slice(0, t).reduce((count, { ids }) => count + ids.length, 0);
  const model = {
    kind: "network",
    capacity: tiers.flatMap((tier) => tier.capacity),
    fixedCost: tiers.flatMap((tier) => tier.fixedCost),
    productCost: tiers.flatMap((tier, t) => (t === 0 ? making : tier.ids.map(() => products.map(() => 0)))),
    demand,
    lanes: {
      from: lanes.map(({ t, i }) => first(t) + i),
      to: lanes.map(({ t, j }) => first(t + 1) + j),
      cost: lanes.map(({ cost }) => cost),
    },
  };
  return { files, model };
}
