import { LaneMap } from "../../formulation/lane-table.js";
import { isShort } from "../../formulation/rounding.js";
import { listSome } from "../../naming.js";
import { findContradiction } from "../../presolve/contradiction.js";
import { indices, sum } from "../../vectors.js";
import { distanceUnit, radiusFor, type ServiceFields } from "../service.js";
import { customerNames, siteBox, siteNames } from "../site-model.js";
import { distancesOf, measureOf } from "./lanes.js";
import { type FacilityFields, ruleRows } from "./model.js";
import { hasPacking, isAssignment, useOf } from "./packing.js";
import { mayGoUnmet, serviceAmount, termsOf } from "./terms.js";

export const rounded = (value: number) => Number(value.toPrecision(12));

type CountedSites = Pick<FacilityFields, "capacity" | "open" | "count">;

const usableSites = ({ capacity, open }: CountedSites) =>
  indices(capacity.length).filter((site) => open?.[site] !== false);
const sizeOf = ({ capacity }: CountedSites, site: number) => capacity[site] ?? Infinity;

/** By customer: the largest site that may open and has a lane to it, or −1. */
function largestWithLane(model: FacilityFields, lanes = termsOf(model).costs, most?: number): Float64Array {
  const [largest, usable] = [new Float64Array(model.demand.length).fill(-1), usableSites(model)];
  if (lanes instanceof LaneMap && most === undefined)
    return largest.fill(usable.reduce((size, site) => Math.max(size, sizeOf(model, site)), -1));
  let left = largest.length;
  for (const site of usable.toSorted((one, other) => sizeOf(model, other) - sizeOf(model, one) || 0)) {
    const size = sizeOf(model, site);
    const reach = (j: number) => {
      if (largest[j] >= 0) return;
      largest[j] = size;
      left--;
    };
    if (left > 0) lanes.each(site, reach, most);
  }
  return largest;
}

/** The customer's name, with the nearest site that may open. */
function withNearest(model: FacilityFields, customer: number): string {
  const [measure, name] = [measureOf(model), customerNames(model)[customer]];
  let [nearest, least] = [-1, Infinity];
  for (const site of measure ? usableSites(model) : []) {
    const distance = Number(measure?.at(site, customer));
    if (distance < least) [nearest, least] = [site, distance];
  }
  const away = `${Number(least.toPrecision(6))} ${distanceUnit(model) ?? ""}`.trim();
  return nearest < 0 ? name : `${name} (the nearest site is ${siteNames(model)[nearest]}, ${away} away)`;
}

const listCutOff = (model: FacilityFields, customers: readonly number[]) =>
  listSome(customers.map((j, k) => (k < 10 ? withNearest(model, j) : "")));

/** Says that these customers need more than the sites with a lane to them can give. */
export function describeShortage(model: FacilityFields, stranded: readonly number[]): string {
  const [names, terms] = [customerNames(model), termsOf(model)];
  if (terms.isWithin && terms.unmetCost)
    return `the sites within ${model.within} of the customers cannot hold ${share(model)}`;
  const customers = stranded.filter((j) => !mayGoUnmet(terms, j));
  const sites = usableSites(model).filter((i) => customers.some((j) => terms.costs.at(i, j) < Infinity));
  const needed = sum(customers.map((j) => model.demand[j]));
  const held = sum(sites.map((site) => sizeOf(model, site)));
  if (hasPacking(model) && sites.length > 0)
    return `these do not all fit: ${listSome(customers.map((j) => names[j]))}; they can only go to ${listSome(sites.map((site) => siteNames(model)[site]))}`;
  const [link, links] = terms.isWithin
    ? [`is within ${model.within} of`, `within ${model.within} of`]
    : ["has a lane to", "with a lane to"];
  return sites.length === 0
    ? `these customers cannot be served: ${listCutOff(model, customers)}; no site ${model.open?.includes(false) ? "that may open " : ""}${link} them`
    : `these customers cannot be served: ${listSome(customers.map((j) => names[j]))}; they need ${rounded(needed)} and the sites ${links} them have ${rounded(held)}`;
}

const share = ({ service = 1 }: ServiceFields) => `${rounded(100 * service)}% of the demand`;

export const serviceShortfall = (model: ServiceFields, reached: number, means: string) =>
  `${share(model)} is asked for, and only ${Math.floor(1000 * reached + 1e-9) / 10}% has a ${means} within ${model.within}`;

function serviceContradiction(model: FacilityFields): string | undefined {
  const { demand, service } = model;
  if (service === undefined) return undefined;
  const [distances, radius, { costs, isWithin }] = [
    distancesOf(model, "--service"),
    radiusFor("--service", model),
    termsOf(model),
  ];
  // Beside the cost, a near site may have no lane.
  const lanes = isWithin
    ? distances
    : distances.select((site, j, length) => (costs.at(site, j) < Infinity ? length : Infinity), radius);
  const largest = largestWithLane(model, lanes, radius);
  const cutOff = indices(demand.length).filter((j) => demand[j] > 0 && largest[j] < 0);
  const reached = sum(demand.filter((_, j) => largest[j] >= 0));
  if (!isShort(reached, serviceAmount(model))) return undefined;
  return `${serviceShortfall(model, reached / sum(demand), "site")}; these have none: ${listCutOff(model, cutOff)}`;
}

export function countContradiction(model: CountedSites, demand: number): string | undefined {
  const { min = 0, max = Infinity } = model.count ?? {};
  const usable = usableSites(model);
  const forced = usable.filter((site) => model.open?.[site]);
  if (forced.length > max) return `${forced.length} sites are forced open, but at most ${max} may open`;
  if (usable.length < min) return `at least ${min} sites must open, but only ${usable.length} can`;
  const free = usable
    .filter((site) => !model.open?.[site])
    .sort((left, right) => sizeOf(model, right) - sizeOf(model, left) || 0);
  const held = sum([...forced, ...free].slice(0, max).map((site) => sizeOf(model, site)));
  if (!isShort(held, demand)) return undefined;
  if (max >= usable.length) {
    const closed = usable.length < model.capacity.length ? " of the sites that may open" : "";
    return `total capacity ${rounded(held)}${closed} is short of total demand ${rounded(demand)} by ${rounded(demand - held)}`;
  }
  const largest = max === 1 ? "the largest site holds" : `the ${max} largest sites hold`;
  const which =
    max === 0
      ? "no site may open, so they hold"
      : forced.length > 0
        ? `with those forced open, the best ${max} sites hold`
        : largest;
  return `${which} ${rounded(held)}, demand is ${rounded(demand)}`;
}

/** A customer that is too large for every site that it has a lane to. */
function misfitAmong(model: FacilityFields, customers: readonly number[]): string | undefined {
  const [{ costs }, usable] = [termsOf(model), usableSites(model)];
  for (const j of customers) {
    const sites = usable.filter((site) => costs.at(site, j) < Infinity);
    if (!sites.every((site) => isShort(sizeOf(model, site), useOf(model, site, j)))) continue;
    const needs = sites.map(
      (site) => `${useOf(model, site, j)} at ${siteNames(model)[site]}, which has ${sizeOf(model, site)}`,
    );
    return `${customerNames(model)[j]} fits nowhere: it takes ${needs.slice(0, 3).join("; ")}${needs.length > 3 ? "; and too much at the others" : ""}`;
  }
  return undefined;
}

/** Each customer takes at least its smallest use. */
function useContradiction(model: FacilityFields): string | undefined {
  const [terms, usable] = [termsOf(model), usableSites(model)];
  const least = model.demand.map((amount, j) => (amount > 0 && !mayGoUnmet(terms, j) ? Infinity : 0));
  for (const site of usable)
    terms.costs.each(site, (j) => {
      least[j] = Math.min(least[j], useOf(model, site, j));
    });
  const held = sum(usable.map((site) => sizeOf(model, site)));
  return isShort(held, sum(least))
    ? `total capacity ${rounded(held)} is short of ${rounded(sum(least))}, which is needed even if each goes where it takes least`
    : undefined;
}

function customerContradiction(model: FacilityFields): string | undefined {
  const { demand, singleSource } = model;
  const required = indices(demand.length).filter((j) => demand[j] > 0 && !mayGoUnmet(termsOf(model), j));
  const largest = required.length > 0 ? largestWithLane(model) : [];
  const cutOff = required.filter((j) => largest[j] < 0);
  if (cutOff.length > 0) return describeShortage(model, cutOff);
  if (hasPacking(model)) return singleSource ? misfitAmong(model, required) : undefined;
  const large = singleSource ? required.find((j) => isShort(largest[j], demand[j])) : undefined;
  return large === undefined ? undefined : `no site can hold all of ${customerNames(model)[large]}'s ${demand[large]}`;
}

/** For a rule that only limits, such as a budget: the least that it takes to hold the demand, even in parts of sites. */
function budgetContradiction(model: FacilityFields): string | undefined {
  const demand = termsOf(model).required;
  const heldBy = (sites: readonly number[]) => sum(sites.map((site) => Math.min(sizeOf(model, site), demand)));
  const held = heldBy(usableSites(model));
  for (const { name, variables, coefficients, upper } of ruleRows({ ...model, count: undefined })) {
    if (typeof upper !== "number" || coefficients.some((weight) => weight < 0)) continue;
    // The sites outside a small rule mostly hold the demand alone.
    if (held - heldBy(variables) >= demand) continue;
    const weightOf = new Map(variables.map((site, k) => [site, coefficients[k]]));
    const offers = usableSites(model)
      .map((site) => ({ size: Math.min(sizeOf(model, site), demand), weight: weightOf.get(site) ?? 0 }))
      .filter(({ size }) => size > 0);
    let [lacking, least] = [demand, 0];
    for (const { size, weight } of offers.sort((left, right) => left.weight / left.size - right.weight / right.size)) {
      least += (weight * Math.min(size, lacking)) / size;
      lacking -= Math.min(size, lacking);
    }
    if (least > upper * (1 + 1e-9))
      return `sites that hold the demand of ${rounded(demand)} need at least ${Number(least.toPrecision(6))} of ${name}, whose limit is ${upper}`;
  }
  return undefined;
}

/** Why there is no plan, in the user's words, where the data alone show it. */
export function contradictionOf(model: FacilityFields): string | undefined {
  const integer = new Uint8Array(model.capacity.length).fill(1);
  // With uses, capacities and demands are in different units.
  const isPacked = hasPacking(model);
  return (
    countContradiction(model, isPacked ? 0 : termsOf(model).required) ??
    customerContradiction(model) ??
    serviceContradiction(model) ??
    findContradiction(siteBox(model), integer, siteNames(model), ruleRows(model)) ??
    (isPacked ? useContradiction(model) : budgetContradiction(model))
  );
}

/** The reason to give if only the search can tell that there is no plan. */
export function searchedReason(model: FacilityFields): string {
  const rules = ruleRows(model).map(({ name }) => (name === "open sites" ? "the number of open sites" : name));
  if (isAssignment(model))
    return model.filled?.includes(true)
      ? "no assignment uses up the capacities exactly"
      : "no assignment keeps to all the capacities";
  const each = model.singleSource ? ", each from one site" : "";
  const near = `${model.service === undefined ? "all the customers" : share(model)} within ${model.within}`;
  const whom = termsOf(model).isWithin ? near : `all the customers${model.service === undefined ? "" : `, ${near}`}`;
  return `no choice of sites can serve ${whom}${each}${rules.length > 0 ? `, and keep to ${listSome(rules, 5)}` : ""}`;
}
