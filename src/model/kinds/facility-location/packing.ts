// Capacities that a customer takes more or less of at different sites, or that must be used up: generalised assignment.

import type { Packing } from "../../formulation/formulation.js";
import type { LaneTable } from "../../formulation/lane-table.js";
import { AGREEMENT, isShort } from "../../formulation/rounding.js";
import { indices, sum } from "../../vectors.js";
import type { FacilityFields, PackingFields } from "./model.js";

export const hasPacking = ({ use, filled }: PackingFields) => use !== undefined || filled?.includes(true) === true;

export const useOf = ({ use, demand }: FacilityFields, site: number, customer: number) =>
  demand[customer] > 0 ? (use?.[site]?.[customer] ?? demand[customer]) : 0;

/** The capacity that this part of the customer's demand takes. */
export const loadOf = (model: FacilityFields, site: number, customer: number, amount: number) =>
  model.use ? useOf(model, site, customer) * (amount / (model.demand[customer] || 1)) : amount;

/** What the site would need for all the customers. */
export const fullLoad = (model: FacilityFields, site: number) =>
  sum(model.use ? model.demand.map((_, j) => useOf(model, site, j)) : model.demand);

/** No site is a choice: none costs anything to open, and one that must be filled is forced. All that is decided is who does what. */
export function isAssignment(model: FacilityFields): boolean {
  const { fixedCost, open, filled, count, rules = [], objective = "cost" } = model;
  const isSettled = (cost: number, site: number) => cost === 0 && (!filled?.[site] || (open?.[site] ?? null) !== null);
  return hasPacking(model) && objective === "cost" && !count && rules.length === 0 && fixedCost.every(isSettled);
}

/** The most demand that the site can hold, even if customers came in parts. */
export function mostDemand(model: FacilityFields, costs: LaneTable, site: number): number {
  const { demand, capacity, singleSource } = model;
  let [room, held] = [capacity[site] ?? Infinity, 0];
  const offers: { amount: number; use: number }[] = [];
  costs.each(site, (j) => {
    const use = useOf(model, site, j);
    if (demand[j] > 0 && (!singleSource || !isShort(room, use))) offers.push({ amount: demand[j], use });
  });
  for (const { amount, use } of offers.sort((left, right) => left.use / left.amount - right.use / right.amount)) {
    held += use <= room ? amount : (amount * room) / use;
    room = Math.max(0, room - use);
  }
  return held * (1 + AGREEMENT);
}

/** `spare` is the capacity of the site of unmet demand, if there is one. */
export function packingOf(model: FacilityFields, spare?: number): Packing {
  const own = model.capacity.map((size, site) => size ?? fullLoad(model, site));
  const limit = Float64Array.from(spare === undefined ? own : [...own, spare]);
  const sites = limit.length;
  const use = new Float64Array(sites * model.demand.length).map((_, at) =>
    useOf(model, at % sites, Math.floor(at / sites)),
  );
  return { use, limit, filled: indices(sites).map((site) => limit[site] > 0 && model.filled?.[site] === true) };
}
