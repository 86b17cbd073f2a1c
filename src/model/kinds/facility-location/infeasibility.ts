import { listSome } from "../../naming.js";
import { findContradiction } from "../../presolve/contradiction.js";
import { indices, sum } from "../../vectors.js";
import { customerNames, siteBox, siteNames } from "../site-model.js";
import { type FacilityLocationModel, mayGoUnmet, ruleRows } from "./model.js";

export const rounded = (value: number) => Number(value.toPrecision(12));
export const isShort = (held: number, needed: number) => held < needed * (1 - 1e-12);

type CountedSites = Pick<FacilityLocationModel, "capacity" | "open" | "count">;

const usableSites = ({ capacity, open }: CountedSites) =>
  indices(capacity.length).filter((site) => open?.[site] !== false);
const sizeOf = ({ capacity }: CountedSites, site: number) => capacity[site] ?? Infinity;

export const requiredDemand = (model: FacilityLocationModel) =>
  sum(model.demand.filter((_, j) => !mayGoUnmet(model, j)));

/** Says that these customers need more than the sites with a lane to them can give. */
export function describeShortage(model: FacilityLocationModel, stranded: readonly number[]): string {
  const names = customerNames(model);
  const customers = stranded.filter((j) => !mayGoUnmet(model, j));
  const sites = usableSites(model).filter((i) => customers.some((j) => model.unitCost[i][j] !== null));
  const needed = sum(customers.map((j) => model.demand[j]));
  const within = sum(sites.map((site) => sizeOf(model, site)));
  const cause =
    sites.length === 0
      ? `no site ${model.open?.includes(false) ? "that may open " : ""}has a lane to them`
      : `they need ${rounded(needed)} and the sites with a lane to them have ${rounded(within)}`;
  return `these customers cannot be served: ${listSome(customers.map((j) => names[j]))}; ${cause}`;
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

function customerContradiction(model: FacilityLocationModel): string | undefined {
  const { demand, unitCost, singleSource } = model;
  const usable = usableSites(model);
  const required = indices(demand.length).filter((j) => demand[j] > 0 && !mayGoUnmet(model, j));
  const cutOff = required.filter((j) => usable.every((site) => unitCost[site][j] === null));
  if (cutOff.length > 0) return describeShortage(model, cutOff);
  const isTooLarge = (j: number) =>
    usable.every((site) => unitCost[site][j] === null || isShort(sizeOf(model, site), demand[j]));
  const large = singleSource ? required.find(isTooLarge) : undefined;
  return large === undefined ? undefined : `no site can hold all of ${customerNames(model)[large]}'s ${demand[large]}`;
}

/** For a rule that only limits, such as a budget: the least that it takes to hold the demand, even in parts of sites. */
function budgetContradiction(model: FacilityLocationModel): string | undefined {
  const demand = requiredDemand(model);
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
export function contradictionOf(model: FacilityLocationModel): string | undefined {
  const integer = new Uint8Array(model.capacity.length).fill(1);
  return (
    countContradiction(model, requiredDemand(model)) ??
    customerContradiction(model) ??
    findContradiction(siteBox(model), integer, siteNames(model), ruleRows(model)) ??
    budgetContradiction(model)
  );
}

/** The reason to give if only the search can tell that there is no plan. */
export function searchedReason(model: FacilityLocationModel): string {
  const rules = ruleRows(model).map(({ name }) => (name === "open sites" ? "the number of open sites" : name));
  const each = model.singleSource ? ", each from one site" : "";
  return `no choice of sites can serve all the customers${each}${rules.length > 0 ? `, and keep to ${listSome(rules, 5)}` : ""}`;
}
