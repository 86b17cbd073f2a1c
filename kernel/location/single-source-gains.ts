// With one site a customer, each site's gain is a 0-1 knapsack over the customers with a positive margin. That makes
// the bound much tighter than the LP's. Customers with one lane left have no multiplier: they are served, and use up room.
// A margin is what a customer earns the site for each unit of its use. A limit that must be met exactly adds its
// penalty to every margin, and takes it off the gain for all the room.
// A site that the selection has never chosen gets only its knapsack's LP bound, which keeps it out just as well.

import { Bytes, bytes, Doubles, doubles, Ints, ints, larger, smaller } from "../arrays";
import { ExpandingCore } from "../knapsack/core";
import { CoreTable } from "../knapsack/core-table";
import { FlipTables } from "../knapsack/flip-tables";
import { Selection } from "../knapsack/selection";
import { Facilities } from "../lanes/facilities";
import { BlockGains } from "../sites/block-gains";
import { LaneSet } from "./lane-set";
import { affordableMoves, MarginSort } from "./margin-sort";

const KNAPSACK_WORK_LIMIT: f64 = 20000;

@exposed
export class SingleSourceGains extends BlockGains {
  @exposed lanes: LaneSet;
  /** Site i's lanes are start[i] … start[i + 1] − 1: first those with a positive margin, the best one first. */
  start: Ints;
  /** By lane: the customer's place among the dualised ones, the unit cost, and the share that the site takes. */
  member: Ints;
  cost: Doubles;
  taken: Doubles;
  /** By site·customers + place: how often the lane was used, with later evaluations counting more. */
  usage: Doubles;
  usageTotal: f64 = 0;
  /** By place. */
  demand: Doubles;
  positives: Ints;
  /** At site·stride + place: the use, and the demand for each unit of it. The stride is 0 if uses are demands. */
  private use: Doubles;
  private density: Doubles;
  private stride: i32;
  private evaluations: i32 = 0;
  private margin: Doubles;
  private multiplier: Doubles;
  private ownGain: Doubles;
  private wantsExact: Bytes;
  private isExact: Bytes;
  private core: ExpandingCore = new ExpandingCore();
  private coreTable: CoreTable;
  private tables: FlipTables;
  private sorter: MarginSort;
  /** What the bound loses if a lane is forced, and by place, if the customer leaves every open site. */
  private lossOfLane: Doubles;
  private lossOfLeaving: Doubles;

  /** `relaxed`: take each knapsack's LP. `useUnit` divides every use, or is 0. */
  constructor(
    private facilities: Facilities,
    private relaxed: bool,
    useUnit: f64,
  ) {
    super(facilities.customers);
    const laneCount = facilities.laneStart[facilities.customers];
    this.lanes = new LaneSet(facilities);
    this.start = ints(facilities.sites + 2);
    this.member = ints(laneCount);
    this.cost = doubles(laneCount);
    this.taken = doubles(laneCount);
    this.margin = doubles(laneCount);
    this.lossOfLane = doubles(laneCount);
    this.usage = doubles(facilities.cost.length);
    this.demand = doubles(facilities.customers);
    const stride = facilities.siteStride * facilities.customers;
    const density = doubles(facilities.customers + (facilities.sites - 1) * stride);
    this.stride = stride;
    this.density = density;
    this.use = doubles(density.length);
    this.lossOfLeaving = doubles(facilities.customers);
    this.multiplier = doubles(0);
    this.positives = ints(facilities.sites);
    this.ownGain = doubles(facilities.sites);
    this.wantsExact = bytes(facilities.sites);
    this.isExact = bytes(facilities.sites);
    this.coreTable = new CoreTable(useUnit);
    this.sorter = new MarginSort(facilities.customers, density);
    this.tables = new FlipTables(useUnit);
  }

  begin(lower: Doubles, upper: Doubles): bool {
    const facilities = this.facilities;
    const lanes = this.lanes;
    const start = this.start.fill(0);
    if (!lanes.propagate(lower, upper)) return false;
    this.dualisedCount = this.evaluations = 0;
    this.settledCost = this.magnitude = this.usageTotal = 0;
    for (let j = 0; j < facilities.customers; j++) {
      if (lanes.assigned[j] >= 0) {
        const cost = facilities.demand[j] * facilities.cost[j * facilities.sites + lanes.assigned[j]];
        this.settledCost += cost;
        this.magnitude += abs(cost);
      } else if (facilities.demand[j] > 0) {
        this.demand[this.dualisedCount] = facilities.demand[j];
        this.dualised[this.dualisedCount++] = j;
        for (let i = lanes.next(j, 0); i >= 0; i = lanes.next(j, i + 1)) start[i + 2] += 1;
      }
    }
    // start[i + 1] runs from site i's first lane to its last as the lists are filled.
    for (let i = 0; i < facilities.sites; i++) {
      start[i + 2] += start[i + 1];
      this.wantsExact[i] = u8(lower[i] > 0 && !this.relaxed);
      this.magnitude += facilities.lackPenaltyOf(i) * facilities.limit[i];
    }
    for (let place = 0; place < this.dualisedCount; place++) {
      const j = this.dualised[place];
      this.setUse(0, place);
      for (let i = lanes.next(j, 0); i >= 0; i = lanes.next(j, i + 1)) {
        const lane = start[i + 1];
        start[i + 1] = lane + 1;
        this.member[lane] = place;
        this.cost[lane] = facilities.cost[j * facilities.sites + i];
        this.usage[i * facilities.customers + place] = 0;
        if (this.stride > 0) this.setUse(i, place);
      }
    }
    this.work += 12 * start[facilities.sites] + 10 * facilities.customers;
    return true;
  }

  @inline private setUse(site: i32, place: i32): void {
    const use = this.facilities.useOf(site, this.dualised[place]);
    this.use[site * this.stride + place] = use;
    this.density[site * this.stride + place] = this.demand[place] / use;
  }

  findGains(multiplier: Doubles, upper: Doubles, gain: Doubles): void {
    this.multiplier = multiplier;
    for (let site = 0; site < this.facilities.sites; site++) {
      this.sortPositives(site, true);
      gain[site] = upper[site] > 0 ? this.solveSite(site) : 0;
    }
  }

  refine(chosen: Doubles, gain: Doubles): bool {
    let hasChanged = false;
    for (let site = 0; site < this.facilities.sites && !this.relaxed; site++) {
      if (chosen[site] === 0 || this.isExact[site]) continue;
      this.wantsExact[site] = 1;
      gain[site] = this.solveSite(site);
      hasChanged = true;
    }
    return hasChanged;
  }

  addDeliveries(chosen: Doubles, delivered: Doubles): void {
    const weight = f64(++this.evaluations);
    this.usageTotal += weight;
    for (let site = 0; site < this.facilities.sites; site++) {
      if (chosen[site] === 0) continue;
      const first = this.start[site];
      for (let lane = first; lane < first + this.positives[site]; lane++) {
        const place = this.member[lane];
        const share = chosen[site] * this.taken[lane];
        delivered[place] += share * this.demand[place];
        this.usage[site * this.facilities.customers + place] += share * weight;
      }
    }
  }

  /**
   * Sending customer j to site i costs that site what it must drop for j, costs every other open site j's place in
   * its knapsack, and costs the selection the opening of i. Lanes whose sum uses up the surplus are removed.
   */
  narrow(selection: Selection, value: f64, floor: f64): void {
    const sites = this.facilities.sites;
    this.lossOfLeaving.fill(0, 0, this.dualisedCount);
    for (let site = 0; site < sites; site++)
      if (selection.upper[site] > 0) this.findLosses(site, selection.lower[site] > 0);
    for (let site = 0; site < sites; site++) {
      const isOut = selection.lower[site] === 0 && selection.solution[site] === 0;
      const surplus = (isOut ? smaller(value, selection.flippedValue[site]) : value) - floor;
      for (let lane = this.start[site]; lane < this.start[site + 1]; lane++) {
        const place = this.member[lane];
        if (selection.upper[site] === 0 || this.lossOfLane[lane] + this.lossOfLeaving[place] > surplus)
          this.lanes.remove(this.dualised[place], site);
      }
    }
  }

  /** The LP's reduced profits; for a site that is surely open and full, the tables, which are exact. */
  private findLosses(site: i32, isOpen: bool): void {
    const first = this.start[site];
    const positives = this.positives[site];
    const gain = this.ownGain[site];
    const room = this.lanes.room[site];
    const slack = this.packGreedily(site);
    const whole = this.core.whole;
    const rate = whole.nextRate();
    let relaxedGain = slack * rate;
    for (let k = 0; k < whole.taken; k++) relaxedGain += whole.gain[k];
    const bonus = this.facilities.lackPenaltyOf(site);
    const usesTables = isOpen && rate > 0 && !this.relaxed;
    if (usesTables) this.tables.build(whole, room);
    for (let lane = first; lane < this.start[site + 1]; lane++) {
      const place = this.member[lane];
      const use = this.use[site * this.stride + place];
      const margin = (this.multiplier[place] - this.cost[lane]) * this.density[site * this.stride + place] + bonus;
      const reduced = (margin - rate) * use;
      let withIt = relaxedGain + smaller(0, reduced);
      let withoutIt = relaxedGain - larger(0, reduced);
      if (usesTables && lane - first < positives) {
        withIt = smaller(withIt, this.tables.with[lane - first]);
        withoutIt = smaller(withoutIt, this.tables.without[lane - first]);
      } else if (usesTables) withIt = smaller(withIt, margin * use + this.tables.besides(use));
      const leaving = isOpen ? larger(0, gain - withoutIt) : 0;
      this.lossOfLeaving[place] += leaving;
      this.lossOfLane[lane] = larger(0, gain - withIt) - leaving;
    }
    this.work += 10 * (this.start[site + 1] - first) + this.tables.work;
    this.tables.work = 0;
  }

  /** An insertion sort, since the order of the last multipliers is nearly right. */
  private sortPositives(site: i32, mayGiveUp: bool): void {
    const member = this.member;
    const cost = this.cost;
    const margin = this.margin;
    const multiplier = this.multiplier;
    const density = this.density;
    const row = site * this.stride;
    const bonus = this.facilities.lackPenaltyOf(site);
    const least = bonus > 0 ? -Infinity : 0.0;
    const first = this.start[site];
    const end = this.start[site + 1];
    let next = first;
    let movesLeft = affordableMoves(end - first);
    for (let lane = first; lane < end; lane++) {
      const own = member[lane];
      const ownCost = cost[lane];
      if (multiplier[own] - ownCost <= least) continue;
      const ownMargin = (multiplier[own] - ownCost) * density[row + own] + bonus;
      if (ownMargin <= 0) continue;
      member[lane] = member[next];
      cost[lane] = cost[next];
      let k = next++;
      for (; k > first && margin[k - 1] < ownMargin; k--) {
        margin[k] = margin[k - 1];
        member[k] = member[k - 1];
        cost[k] = cost[k - 1];
      }
      margin[k] = ownMargin;
      member[k] = own;
      cost[k] = ownCost;
      movesLeft -= next - k;
      if (movesLeft >= 0 || !mayGiveUp) continue;
      this.work += this.sorter.sort(member, cost, first, end, multiplier, row);
      this.sortPositives(site, false);
      return;
    }
    this.positives[site] = next - first;
    this.work += end - first + 12 * (next - first);
  }

  /** Makes the site's positive lanes the core's pieces, and takes them while they fit. Returns the room that is left. */
  private packGreedily(site: i32): f64 {
    const whole = this.core.whole;
    const first = this.start[site];
    let slack = this.lanes.room[site];
    whole.clear();
    for (let lane = first; lane < first + this.positives[site]; lane++) {
      const use = this.use[site * this.stride + this.member[lane]];
      whole.add(lane, 1, use, use * this.margin[lane], this.margin[lane]);
    }
    while (whole.taken < whole.count && whole.weight[whole.taken] <= slack) slack -= whole.weight[whole.taken++];
    return slack;
  }

  private gainOverGreedy(slack: f64, rate: f64): f64 {
    const core = this.core;
    let gain = this.coreTable.solve(core.whole, slack, this.taken);
    if (gain === -1) {
      gain = core.run(slack, rate, 0, Infinity, KNAPSACK_WORK_LIMIT);
      core.applyBest(this.taken);
      this.work += 6 * core.work;
    }
    this.work += this.coreTable.work;
    this.coreTable.work = 0;
    return gain;
  }

  private solveSite(site: i32): f64 {
    const taken = this.taken;
    const row = site * this.stride;
    const end = this.start[site] + this.positives[site];
    let slack = this.lanes.room[site];
    let gain = 0.0;
    let lane = this.start[site];
    for (; lane < end; lane++) {
      const use = this.use[row + this.member[lane]];
      if (use > slack) break;
      slack -= use;
      gain += use * this.margin[lane];
      taken[lane] = 1;
    }
    for (let rest = lane; rest < end; rest++) taken[rest] = 0;
    this.isExact[site] = u8(lane === end) | this.wantsExact[site];
    if (lane < end && this.wantsExact[site]) {
      gain += this.gainOverGreedy(this.packGreedily(site), this.margin[lane]);
    } else if (lane < end) {
      gain += slack * this.margin[lane];
      taken[lane] = slack / this.use[row + this.member[lane]];
    }
    this.ownGain[site] = gain;
    return gain - this.facilities.lackPenaltyOf(site) * this.lanes.lackOf(site);
  }
}
