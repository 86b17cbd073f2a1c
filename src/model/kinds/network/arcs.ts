// A network as the solver and the export see it. An outlet is one product at one site, and a need one customer's demand
// for one product. An arc is a lane for one product, from an outlet to a need or another outlet. Arcs that can carry
// nothing are left out. If demand may go unmet, one more site follows the model's, with an arc to each such need.

import { InputError } from "../../errors.js";
import type { ArcTable, Need } from "../../formulation/arc-table.js";
import { lowerOf, upperOf } from "../../formulation/program.js";
import { isShort } from "../../formulation/rounding.js";
import { checkSize } from "../../validation/limits.js";
import { indices, largestOf, memoised, sum } from "../../vectors.js";
import type { NamedRow } from "../linear-view.js";
import { siteNames } from "../site-model.js";
import { flowRulesOf } from "./flow-rules.js";
import { leastDemand, type NetworkModel, placeNames, productCount, unitCostOf } from "./model.js";
import { siteGraphOf } from "./tiers.js";

/**
 * What may go round in cycles on top of the demand. Unless a cycle earns something, flow goes round only to meet a
 * minimum or a least lot; if one does, the capacities must stop it. They must also where a yield loses goods on the way round, and getting rid of goods could pay.
 */
export const mostCirculation = memoised((model: NetworkModel): number => {
  const { lanes, capacity, minimum = [], maxUnits } = model;
  const unitsOf = (site: number) => maxUnits?.[site] ?? 1;
  const { cycle, lanesOut } = siteGraphOf(model);
  const onCycles = indices(lanes.from.length).filter((lane) => cycle[lanes.from[lane]] === cycle[lanes.to[lane]]);
  if (onCycles.length === 0) return 0;
  const helpsRule = new Set(
    flowRulesOf(model).flatMap((rule) =>
      rule.lanes.filter(
        (_, k) =>
          rule.coefficients[k] !== 0 &&
          Number.isFinite(rule.coefficients[k] > 0 ? (rule.lower ?? Number.NaN) : (rule.upper ?? Number.NaN)),
      ),
    ),
  );
  const products = indices(productCount(model));
  const pays = (lane: number) =>
    helpsRule.has(lane) || products.some((product) => unitCostOf(model, lane, product) < 0);
  const converting = onCycles.find((lane) => (model.yield?.[lanes.to[lane]] ?? 1) !== 1);
  const wantsWaste = () =>
    [...minimum, ...(lanes.minimum ?? [])].some(Boolean) ||
    lanes.to.some((to, lane) => to < capacity.length && pays(lane));
  const earning = onCycles.find(pays) ?? (converting !== undefined && wantsWaste() ? converting : undefined);
  const sites = [...new Set(onCycles.map((lane) => lanes.from[lane]))];
  if (earning === undefined)
    return (
      sum(sites.map((site) => unitsOf(site) * (minimum[site] ?? 0))) +
      sum(onCycles.map((lane) => lanes.minimum?.[lane] ?? 0))
    );
  const isOnCycle = new Set(onCycles);
  const mostFrom = (site: number) => {
    const onLanes = lanesOut[site].map((lane) => (isOnCycle.has(lane) ? (lanes.capacity?.[lane] ?? Infinity) : 0));
    const byProduct = products.map((product) => model.productCapacity?.[site][product] ?? Infinity);
    return Math.min(sum(onLanes), unitsOf(site) * Math.min(capacity[site] ?? Infinity, sum(byProduct)));
  };
  const unlimited = sites.find((site) => mostFrom(site) === Infinity);
  if (unlimited === undefined) return sum(sites.map(mostFrom));
  const [from, to] = [lanes.from, lanes.to].map((end) => placeNames(model)[end[earning]]);
  throw new InputError(
    `the lane from ${from} to ${to} lies on a cycle, where more flow may pay without end; give ${siteNames(model)[unlimited]} a capacity`,
  );
});

/** The most that must leave a site for each unit that arrives in the end: the worst yield of each level, one after another. */
function mostLoss(model: NetworkModel): number {
  const { level, cycle } = siteGraphOf(model);
  // A way may pass all the sites of a cycle.
  const [kept, worst] = [new Map<number, number>(), new Map<number, number>()];
  for (const [site, own] of model.yield?.entries() ?? []) {
    kept.set(cycle[site], (kept.get(cycle[site]) ?? 1) * Math.min(1, own));
    worst.set(level[site], Math.min(worst.get(level[site]) ?? 1, Number(kept.get(cycle[site]))));
  }
  return [...worst.values()].reduce((factor, own) => factor / own, 1);
}

type ArcVisitor = (lane: number, product: number, head: number) => void;

class ArcBuilder {
  readonly needs: Need[];
  readonly outletLimit: Float64Array;
  private readonly sites: number;
  private readonly products: number;
  /** At customer·products + product, or −1. */
  private readonly needOf: Int32Array;
  /** With one site a customer: at site·customers + customer, whether the site can serve all of it. */
  private canServe: Uint8Array | undefined;

  constructor(private readonly model: NetworkModel) {
    const { capacity, demand, unmetCost, productCapacity } = model;
    const products = productCount(model);
    this.sites = capacity.length;
    this.products = products;
    checkSize("sites", this.sites, products);
    this.needs = demand.flatMap((amounts, customer) =>
      amounts.flatMap((amount, product) => {
        const least = leastDemand(model, customer, product);
        return amount > 0
          ? {
              customer,
              product,
              amount,
              least,
              unmetCost: least < amount ? (unmetCost?.[customer][product] ?? 0) : null,
            }
          : [];
      }),
    );
    this.needOf = new Int32Array(demand.length * products).fill(-1);
    for (const [need, { customer, product }] of this.needs.entries()) this.needOf[customer * products + product] = need;
    const circulation = mostCirculation(model);
    const most = indices(products).map(
      (product) => mostLoss(model) * (circulation + sum(demand.map((amounts) => amounts[product]))),
    );
    this.outletLimit = Float64Array.from(
      capacity.flatMap((size, site) =>
        most.map((own, p) =>
          Math.min(
            own,
            (model.maxUnits?.[site] ?? 1) * Math.min(size ?? Infinity, productCapacity?.[site][p] ?? Infinity),
          ),
        ),
      ),
    );
    if (circulation === 0) this.dropUnreached();
    if (model.singleSource) this.findWholeLanes();
    for (const site of siteGraphOf(model).order.toReversed()) this.cutToHeads(site);
  }

  /** The arcs of a site whose two ends can both carry something. */
  visit(site: number, visitor: ArcVisitor): void {
    const { sites, products, outletLimit, needs } = this;
    const { lanes, demand } = this.model;
    for (const lane of siteGraphOf(this.model).lanesOut[site]) {
      const [to, only] = [lanes.to[lane], lanes.product?.[lane] ?? null];
      if (lanes.capacity?.[lane] === 0 || (to >= sites && this.canServe?.[site * demand.length + to - sites] === 0))
        continue;
      for (let product = only ?? 0; product <= (only ?? products - 1); product++) {
        const head =
          to < sites ? needs.length + to * products + product : this.needOf[(to - sites) * products + product];
        if (head >= 0 && outletLimit[site * products + product] > 0 && this.limitOf(lane, head) > 0)
          visitor(lane, product, head);
      }
    }
  }

  limitOf(lane: number, head: number): number {
    const { needs } = this;
    const { lanes, yield: yields } = this.model;
    return Math.min(
      lanes.capacity?.[lane] ?? Infinity,
      head < needs.length
        ? needs[head].amount
        : this.outletLimit[head - needs.length] / (yields?.[lanes.to[lane]] ?? 1),
    );
  }

  /** Unless flow goes round, an outlet that no source leads to sends nothing. */
  private dropUnreached(): void {
    const { products, outletLimit, needs } = this;
    const { isSource, order } = siteGraphOf(this.model);
    const isReached = Uint8Array.from(outletLimit, (_, outlet) => Number(isSource[Math.floor(outlet / products)]));
    const waiting = new Set(order);
    // A set's iterator also meets what is added anew.
    for (const site of waiting) {
      waiting.delete(site);
      this.visit(site, (_, product, head) => {
        if (head < needs.length || !isReached[site * products + product] || isReached[head - needs.length]) return;
        isReached[head - needs.length] = 1;
        waiting.add(Math.floor((head - needs.length) / products));
      });
    }
    for (let outlet = 0; outlet < isReached.length; outlet++) outletLimit[outlet] *= isReached[outlet];
  }

  private findWholeLanes(): void {
    const { model, needs, sites, products } = this;
    const customers = model.demand.length;
    checkSize("sites", sites, needs.length);
    const canServe = new Uint8Array(sites * customers);
    for (let site = 0; site < sites; site++) {
      const lacking = model.demand.map((amounts) => amounts.filter((amount) => amount > 0).length);
      const seen = new Set<number>();
      this.visit(site, (lane, product, head) => {
        if (head >= needs.length) return;
        const { customer, amount } = needs[head];
        if (seen.size === seen.add(head).size)
          throw new InputError(
            `singleSource: ${siteNames(model)[site]} has two lanes for one product to ${placeNames(model)[sites + customer]}`,
          );
        const fits = !isShort(Math.min(this.limitOf(lane, head), this.outletLimit[site * products + product]), amount);
        if (fits && --lacking[customer] === 0) canServe[site * customers + customer] = 1;
      });
    }
    this.canServe = canServe;
  }

  private cutToHeads(site: number): void {
    const { products, outletLimit } = this;
    const taken = new Float64Array(products);
    this.visit(site, (lane, product, head) => {
      taken[product] += this.limitOf(lane, head);
    });
    for (const [product, amount] of taken.entries())
      outletLimit[site * products + product] = Math.min(outletLimit[site * products + product], amount);
  }
}

/** With one site a customer, demand goes unmet whole or not at all. */
function unmetNeeds({ singleSource }: NetworkModel, needs: readonly Need[]): number[] {
  const mustBeServed = new Set(
    singleSource ? needs.filter(({ unmetCost }) => unmetCost === null).map(({ customer }) => customer) : [],
  );
  return [...needs.keys()].filter((need) => needs[need].unmetCost !== null && !mustBeServed.has(needs[need].customer));
}

export const arcTableOf = memoised((model: NetworkModel): ArcTable => {
  const builder = new ArcBuilder(model);
  const { needs } = builder;
  const [sites, products, unmet] = [model.capacity.length, productCount(model), unmetNeeds(model, needs)];
  const all = sites + Math.sign(unmet.length);
  const outletLimit = new Float64Array(all * products);
  outletLimit.set(builder.outletLimit);
  for (const need of unmet)
    outletLimit[sites * products + needs[need].product] += needs[need].amount - needs[need].least;
  const visitAll = (visitor: (outlet: number, lane: number, head: number) => void) => {
    for (let site = 0; site < sites; site++)
      builder.visit(site, (lane, product, head) => visitor(site * products + product, lane, head));
    for (const need of unmet) visitor(sites * products + needs[need].product, -1, need);
  };
  const start = new Int32Array(outletLimit.length + 1);
  visitAll((outlet) => start[outlet + 1]++);
  for (let outlet = 0; outlet < outletLimit.length; outlet++) start[outlet + 1] += start[outlet];
  const [outlet, head, lane] = [0, 1, 2].map(() => new Int32Array(start[outletLimit.length]));
  const [cost, limit, next] = [new Float64Array(head.length), new Float64Array(head.length), start.slice()];
  visitAll((own, ownLane, ownHead) => {
    const arc = next[own]++;
    outlet[arc] = own;
    head[arc] = ownHead;
    lane[arc] = ownLane;
    const need: Need | undefined = needs[ownHead];
    const margin = need ? (model.margin?.[need.customer][need.product] ?? 0) : 0;
    cost[arc] = ownLane < 0 ? Number(need.unmetCost) : unitCostOf(model, ownLane, own % products) - margin;
    limit[arc] = Math.min(ownLane < 0 ? need.amount - need.least : builder.limitOf(ownLane, ownHead), outletLimit[own]);
  });
  const capacity = Float64Array.from(indices(all), (site) =>
    Math.min(
      (model.maxUnits?.[site] ?? 1) * (model.capacity[site] ?? Infinity),
      sum(outletLimit.subarray(site * products, (site + 1) * products)),
    ),
  );
  return { products, needs, capacity, outletLimit, start, outlet, head, lane, cost, limit };
});

/** The arc of a lane and a product, if it has one. */
export const arcFinder = memoised(({ lane, outlet, products }: ArcTable) => {
  const [first, next] = [new Int32Array(largestOf(lane) + 1).fill(-1), new Int32Array(lane.length)];
  for (let arc = 0; arc < lane.length; arc++) {
    if (lane[arc] < 0) continue;
    next[arc] = first[lane[arc]];
    first[lane[arc]] = arc;
  }
  return (own: number, product: number): number | undefined => {
    for (let arc = first[own]; arc >= 0; arc = next[arc]) if (outlet[arc] % products === product) return arc;
    return undefined;
  };
});

/** The rules on the flows, and the lanes' capacities that several arcs share, as rows on the arcs. */
export const flowRows = memoised((model: NetworkModel): readonly (NamedRow & { readonly site?: number })[] => {
  const table = arcTableOf(model);
  const { lanes } = model;
  const every = indices(table.products);
  const arcsOn = (lane: number, products = every) =>
    products.flatMap((product) => arcFinder(table)(lane, product) ?? []);
  const rules = flowRulesOf(model).map((rule, r) => {
    const weights = new Map<number, number>();
    for (const [k, lane] of rule.lanes.entries()) {
      const product = rule.products?.[k] ?? null;
      for (const arc of arcsOn(lane, product === null ? every : [product]))
        weights.set(arc, (weights.get(arc) ?? 0) + rule.coefficients[k]);
    }
    const variables = [...weights.keys()].filter((arc) => weights.get(arc) !== 0);
    return {
      name: rule.name ?? `flow rule${r + 1}`,
      variables,
      coefficients: variables.map((arc) => Number(weights.get(arc))),
      lower: rule.lower,
      upper: rule.upper,
      site: rule.site,
    };
  });
  const shared = (every.length > 1 ? (lanes.capacity ?? []) : []).flatMap((upper, lane) => {
    const variables = upper === null ? [] : arcsOn(lane);
    const canBind = sum(variables.map((arc) => table.limit[arc])) > Number(upper);
    return canBind ? { name: `lane${lane + 1}`, variables, coefficients: variables.map(() => 1), upper } : [];
  });
  return [...rules.filter((row) => lowerOf(row) > -Infinity || upperOf(row) < Infinity), ...shared];
});

/** Whether a variant is more than a minimum-cost flow: there are rows on the flows, or products share a site's limits. */
export function needsLp(model: NetworkModel): boolean {
  const { products, capacity, outletLimit } = arcTableOf(model);
  const isShared = (most: number, site: number) =>
    model.minimum?.[site] || most < sum(outletLimit.subarray(site * products, (site + 1) * products));
  return flowRows(model).length > 0 || (products > 1 && capacity.some(isShared));
}

/** The pairs of an arc and its amount, in a list that has (site, arc, amount) for each flow from `first` on. */
export const amountsIn = (list: ArrayLike<number>, first = 0) =>
  indices((list.length - first) / 3).map((k): [number, number] => [list[first + 3 * k + 1], list[first + 3 * k + 2]]);
