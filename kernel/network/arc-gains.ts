// Each site owns the arcs that leave it. At multipliers π its gain is max Σ (π_head − π_outlet − cost)·y, with each y within
// its arc's limit, each product within its outlet's, and their sum from the site's minimum to its capacity. Those
// limits are nested, so the greedy choice is the best. The gain is computed in the dual form, which no rounding of a
// load can make too small: t·(capacity or minimum) + Σ u·outlet limit + Σ max(0, margin − t − u)·limit, where t is
// the multiplier of the capacity and u that of the outlet.

import { copyDoubles, Doubles, doubles, Ints, ints, larger, smaller } from "../arrays";
import { Selection } from "../knapsack/selection";
import { CAPACITY_SLACK } from "../lanes/facilities";
import { BlockGains } from "../sites/block-gains";
import { BestArcs } from "./best-arcs";
import { Network } from "./network";

@exposed
export class ArcGains extends BlockGains {
  /** By site: the multiplier of its capacity, or below 0 of its minimum. By outlet: that of its own limit. */
  capacityMultiplier: Doubles;
  @exposed outletMultiplier: Doubles;
  /** By arc: its cost, less what it earns in the rows on the flows. */
  cost: Doubles;
  /** By row: its multiplier, and what a unit is worth on arriving there; −∞ where none may. */
  multiplier: Doubles;
  protected worth: Doubles;
  /** By row: what the chosen sites put into it. */
  protected activity: Doubles;
  /** By site. */
  protected minimum: Doubles;
  private best: BestArcs;
  /** By place in the lists. */
  private amount: Doubles;
  /** By product, while a site's lists are merged: the next place. */
  private next: Ints;
  /** By product: the highest worth of a customer's need, and of an arrival at a site. */
  private topOfNeeds: Doubles;
  private topOfSites: Doubles;
  /** By site: bit 1 if it has arcs to customers, bit 2 if to sites. */
  private reach: Ints;
  private productOfNeed: Ints;
  private ownWork: f64 = 0;

  /** Until `begin`, every row is dualised. */
  constructor(public network: Network) {
    super(network.demand.length);
    const rows = network.demand.length;
    this.capacityMultiplier = doubles(network.sites);
    this.outletMultiplier = doubles(network.sites * network.products);
    this.cost = network.rows.row.length > 0 ? doubles(network.arcs.cost.length) : network.arcs.cost;
    this.multiplier = doubles(rows);
    this.worth = doubles(rows);
    this.activity = doubles(rows);
    this.minimum = network.throughput.minimum;
    this.best = new BestArcs(network.arcs);
    this.amount = doubles(network.arcs.cost.length);
    this.next = ints(network.products);
    this.topOfNeeds = doubles(network.products);
    this.topOfSites = doubles(network.products);
    this.reach = ints(network.sites);
    this.productOfNeed = ints(network.needs);
    for (let outlet = 0; outlet < this.outletMultiplier.length; outlet++) {
      for (let a = network.arcs.start[outlet]; a < network.arcs.start[outlet + 1]; a++) {
        const head = network.arcs.head[a];
        this.reach[outlet / network.products] |= head < network.needs ? 1 : 2;
        if (head < network.needs) this.productOfNeed[head] = outlet % network.products;
      }
    }
    this.dualisedCount = rows;
    for (let row = 0; row < rows; row++) this.dualised[row] = row;
  }

  begin(lower: Doubles, upper: Doubles): bool {
    const network = this.network;
    // Downstream first, since a site that is closed takes nothing from those before it.
    for (let k = network.sites - 1; k >= 0; k--) {
      const site = network.order[k];
      if (upper[site] === 0 || this.mayReachMinimum(site, upper)) continue;
      if (lower[site] > 0) return false;
      upper[site] = 0;
    }
    this.dualisedCount = 0;
    for (let row = 0; row < network.demand.length; row++)
      if (this.isDualised(row, upper)) this.dualised[this.dualisedCount++] = row;
    return true;
  }

  findGains(multiplier: Doubles, upper: Doubles, gain: Doubles): void {
    const network = this.network;
    const rows = network.rows;
    this.setMultipliers(multiplier, upper);
    for (let site = 0; site < network.sites; site++) gain[site] = upper[site] > 0 ? this.solveSite(site) : 0;
    for (let r = 0; r < rows.site.length; r++) {
      if (rows.site[r] < 0 || upper[rows.site[r]] === 0) continue;
      gain[rows.site[r]] += this.multiplier[network.firstFlowRow + r] * rows.siteWeight[r];
      this.magnitude += abs(this.multiplier[network.firstFlowRow + r] * rows.siteWeight[r]);
    }
    this.work += this.best.work + this.ownWork;
    this.best.work = this.ownWork = 0;
  }

  refine(_chosen: Doubles, _gain: Doubles): bool {
    return false;
  }

  addDeliveries(chosen: Doubles, delivered: Doubles): void {
    const network = this.network;
    const rows = network.rows;
    for (let outlet = 0; outlet < this.outletMultiplier.length; outlet++) {
      const share = chosen[outlet / network.products];
      const first = network.arcs.start[outlet];
      for (let place = first; share > 0 && place < first + this.best.count[outlet]; place++)
        this.ship(outlet, this.best.arc[place], share * this.amount[place]);
    }
    for (let r = 0; r < rows.site.length; r++)
      if (rows.site[r] >= 0) this.activity[network.firstFlowRow + r] += chosen[rows.site[r]] * rows.siteWeight[r];
    for (let place = 0; place < this.dualisedCount; place++) delivered[place] += this.activity[this.dualised[place]];
    this.activity.fill(0);
  }

  narrow(_selection: Selection, _value: f64, _floor: f64): void {}

  protected isDualised(row: i32, upper: Doubles): bool {
    const network = this.network;
    if (row < network.needs || row >= network.firstFlowRow) return true;
    const outlet = row - network.needs;
    const site = outlet / network.products;
    return upper[site] > 0 && !network.throughput.isSource[site] && network.throughput.outletLimit[outlet] > 0;
  }

  protected setMultipliers(multiplier: Doubles, upper: Doubles): void {
    const network = this.network;
    const rows = network.rows;
    this.multiplier.fill(0);
    for (let place = 0; place < this.dualisedCount; place++) this.multiplier[this.dualised[place]] = multiplier[place];
    copyDoubles(this.worth, this.multiplier, network.firstFlowRow);
    for (let site = 0; site < network.sites; site++) {
      const first = network.needs + site * network.products;
      if (upper[site] === 0) this.worth.fill(-Infinity, first, first + network.products);
      if (network.throughput.isSource[site]) this.multiplier.fill(0, first, first + network.products);
    }
    this.magnitude = 0;
    this.findTops();
    if (rows.row.length === 0) return;
    for (let a = 0; a < this.cost.length; a++) {
      let cost = network.arcs.cost[a];
      for (let k = rows.start[a]; k < rows.start[a + 1]; k++)
        cost -= this.multiplier[network.firstFlowRow + rows.row[k]] * rows.weight[k];
      this.cost[a] = cost;
    }
    this.ownWork += this.cost.length + 2 * rows.row.length;
  }

  @inline protected ship(outlet: i32, a: i32, amount: f64): void {
    const network = this.network;
    const rows = network.rows;
    this.activity[network.arcs.head[a]] += amount;
    this.activity[network.needs + outlet] -= amount;
    for (let k = rows.start[a]; k < rows.start[a + 1]; k++)
      this.activity[network.firstFlowRow + rows.row[k]] += amount * rows.weight[k];
  }

  private findTops(): void {
    const network = this.network;
    const least = network.rows.row.length > 0 ? Infinity : -Infinity;
    this.topOfNeeds.fill(least);
    this.topOfSites.fill(least);
    for (let row = 0; row < network.firstFlowRow; row++) {
      const tops = row < network.needs ? this.topOfNeeds : this.topOfSites;
      const product = row < network.needs ? this.productOfNeed[row] : (row - network.needs) % network.products;
      tops[product] = larger(tops[product], this.worth[row]);
    }
  }

  private mayReachMinimum(site: i32, upper: Doubles): bool {
    const network = this.network;
    const arcs = network.arcs;
    let lacking = network.throughput.minimum[site] * (1 - CAPACITY_SLACK);
    for (let outlet = site * network.products; lacking > 0 && outlet < (site + 1) * network.products; outlet++) {
      let most = 0.0;
      for (let a = arcs.start[outlet]; a < arcs.start[outlet + 1] && most < lacking; a++) {
        const head = arcs.head[a] - network.needs;
        if (head < 0 || upper[head / network.products] > 0) most += arcs.limit[a];
      }
      lacking -= smaller(most, network.throughput.outletLimit[outlet]);
    }
    return lacking <= 0;
  }

  private solveSite(site: i32): f64 {
    const capacity = this.network.throughput.capacity[site];
    const minimum = this.minimum[site];
    const load = this.fillOutlets(site, capacity, 0);
    let capacityMultiplier = 0.0;
    if (load > capacity) capacityMultiplier = this.shareOut(site, capacity);
    else if (load < minimum) {
      this.fillOutlets(site, minimum, -Infinity);
      capacityMultiplier = smaller(0, this.shareOut(site, minimum));
    }
    this.capacityMultiplier[site] = capacityMultiplier;
    let gain = capacityMultiplier * (capacityMultiplier > 0 ? capacity : minimum);
    this.magnitude += abs(gain);
    for (let product = 0; product < this.network.products; product++)
      gain += this.outletGain(site * this.network.products + product, capacityMultiplier);
    return gain;
  }

  /** Fills each outlet by itself, with at most `most`. Leaves its threshold in `outletMultiplier`, and returns the sum of the loads. */
  private fillOutlets(site: i32, most: f64, floor: f64): f64 {
    const network = this.network;
    const best = this.best;
    let load = 0.0;
    for (let outlet = site * network.products; outlet < (site + 1) * network.products; outlet++) {
      const room = smaller(most, network.throughput.outletLimit[outlet]);
      const first = network.arcs.start[outlet];
      const product = outlet - site * network.products;
      const top = larger(
        this.reach[site] & 1 ? this.topOfNeeds[product] : -Infinity,
        this.reach[site] & 2 ? this.topOfSites[product] : -Infinity,
      );
      this.outletMultiplier[outlet] = best.fill(
        outlet,
        room,
        floor,
        this.worth,
        this.cost,
        this.multiplier[network.needs + outlet],
        top,
      );
      let rest = room;
      for (let place = first; place < first + best.count[outlet]; place++) {
        this.amount[place] = smaller(rest, network.arcs.limit[best.arc[place]]);
        rest -= this.amount[place];
      }
      load += room - rest;
    }
    return load;
  }

  /** Cuts the outlets' amounts down to the best `total` of them all. Returns the margin of the last one. */
  private shareOut(site: i32, total: f64): f64 {
    const products = this.network.products;
    const start = this.network.arcs.start;
    const best = this.best;
    const next = this.next;
    const first = site * products;
    for (let p = 0; p < products; p++) next[p] = start[first + p];
    let last = 0.0;
    for (let rest = total; rest > 0; this.ownWork += 3 * products) {
      let chosen = -1;
      let highest = -Infinity;
      for (let p = 0; p < products; p++) {
        if (next[p] === start[first + p] + best.count[first + p] || best.margin[best.arc[next[p]]] <= highest) continue;
        chosen = p;
        highest = best.margin[best.arc[next[p]]];
      }
      if (chosen < 0) break;
      last = highest;
      this.amount[next[chosen]] = smaller(rest, this.amount[next[chosen]]);
      rest -= this.amount[next[chosen]];
      next[chosen] += 1;
    }
    for (let p = 0; p < products; p++) this.amount.fill(0, next[p], start[first + p] + best.count[first + p]);
    return last;
  }

  private outletGain(outlet: i32, capacityMultiplier: f64): f64 {
    const network = this.network;
    const best = this.best;
    const threshold = larger(this.outletMultiplier[outlet], capacityMultiplier);
    const paid = abs(this.multiplier[network.needs + outlet]);
    const first = network.arcs.start[outlet];
    this.outletMultiplier[outlet] = threshold - capacityMultiplier;
    let gain = (threshold - capacityMultiplier) * network.throughput.outletLimit[outlet];
    for (let place = first; place < first + best.count[outlet]; place++) {
      const a = best.arc[place];
      gain += larger(0, best.margin[a] - threshold) * network.arcs.limit[a];
      this.magnitude += this.amount[place] * (paid + abs(this.cost[a]));
    }
    return gain;
  }
}
