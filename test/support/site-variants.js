// Models of sites with every rule, in awkward numbers: decimals, zeros, and tiers that no demand has to pass.

import { assignmentModel } from "./assignment-models.js";
import { withFields } from "./location-models.js";
import { tinyNetwork } from "./network-models.js";
import { dice } from "./random.js";
import { tinyModel } from "./tiny-models.js";

const tenths = (die, most) => die.int(0, 10 * most) / 10;

/** Half of them can leave all demand unmet, or serve it straight from the first tier, so that a whole tier may stay shut. */
export function awkwardNetwork(seed) {
  const die = dice(`awkward ${seed}`);
  const model = tinyNetwork(die.int(0, 511), `awkward ${seed}`, { mostInTier: die.pick([2, 2, 3]), mostCustomers: 2 });
  const { capacity, minimum, demand, lanes } = model;
  const shortcuts = die.chance(0.3) ? demand.map((_, j) => capacity.length + j) : [];
  const direct = shortcuts.filter((to) => !lanes.to.some((own, lane) => own === to && lanes.from[lane] === 0));
  const added = { from: 0, cost: 1, product: null, capacity: null };
  return {
    ...model,
    capacity: capacity.map((most, site) => (most === null ? null : (minimum?.[site] ?? 0) + tenths(die, most))),
    demand: demand.map((own) => own.map((amount) => (amount === 0 ? 0 : tenths(die, amount)))),
    lanes: Object.fromEntries(
      Object.entries(lanes).map(([key, list]) => [key, [...list, ...direct.map((to) => ({ ...added, to })[key])]]),
    ),
    ...(die.chance(0.4) && { unmetCost: demand.map((own) => own.map(() => tenths(die, 15))) }),
  };
}

export function awkwardLocation(seed) {
  const die = dice(`awkward ${seed}`);
  const model = withFields(tinyModel("facility-location", `awkward ${seed}`, ["fractions"]), seed % 32, seed);
  return die.chance(0.3) ? { ...model, unmetCost: model.demand.map(() => tenths(die, 6)) } : model;
}

export function awkwardAssignment(seed) {
  const model = assignmentModel(`awkward ${seed}`, { customers: [2, 4] });
  return dice(seed).chance(0.5) ? { ...model, unmetCost: model.demand.map(() => 0) } : model;
}
