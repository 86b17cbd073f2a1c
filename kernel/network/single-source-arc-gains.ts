// With one site a customer, a site takes each customer whole, with all its products. That is facility location's 0-1
// knapsack, on costs that include the multipliers of the site's outlets. The arcs between sites stay continuous. What ties
// the two together, such as a minimum, must be among the rows on the flows.

import { Doubles, doubles, Ints, ints } from "../arrays";
import { Selection } from "../knapsack/selection";
import { SingleSourceGains } from "../location/single-source-gains";
import { ArcGains } from "./arc-gains";
import { Network } from "./network";

@exposed
export class SingleSourceArcGains extends ArcGains {
  /** At site·needs + need: the arc between them. */
  private arcAt: Ints;
  /** Customer j's needs are firstNeed[j] … firstNeed[j + 1] − 1. By need: its product. */
  private firstNeed: Ints;
  private productOf: Ints;
  private unitMultiplier: Doubles;
  /** By site: the two parts of its gain. */
  private upstreamGain: Doubles;
  private wholeGain: Doubles;
  private unused: Doubles;

  /** `ownMinimum` is 0 for the sites that serve customers. */
  constructor(
    network: Network,
    private single: SingleSourceGains,
    ownMinimum: Doubles,
  ) {
    super(network);
    const customers = single.demand.length;
    const arcs = network.arcs;
    this.minimum = ownMinimum;
    this.arcAt = ints(network.sites * network.needs);
    this.firstNeed = ints(customers + 1);
    this.productOf = ints(network.needs);
    this.unitMultiplier = doubles(customers);
    this.unused = doubles(customers);
    this.upstreamGain = doubles(network.sites);
    this.wholeGain = doubles(network.sites);
    for (let need = 0; need < network.needs; need++) this.firstNeed[network.customerOf[need] + 1] += 1;
    for (let j = 0; j < customers; j++) this.firstNeed[j + 1] += this.firstNeed[j];
    for (let outlet = 0; outlet + 1 < arcs.start.length; outlet++) {
      for (let a = arcs.start[outlet]; a < arcs.start[outlet + 1]; a++) {
        if (arcs.head[a] >= network.needs) continue;
        this.arcAt[(outlet / network.products) * network.needs + arcs.head[a]] = a;
        this.productOf[arcs.head[a]] = outlet % network.products;
      }
    }
  }

  begin(lower: Doubles, upper: Doubles): bool {
    if (!this.single.begin(lower, upper)) return false;
    return super.begin(lower, upper);
  }

  findGains(multiplier: Doubles, upper: Doubles, gain: Doubles): void {
    const network = this.network;
    const single = this.single;
    super.findGains(multiplier, upper, this.upstreamGain);
    this.settledCost = 0;
    for (let j = 0; j < this.unitMultiplier.length; j++)
      if (single.lanes.assigned[j] >= 0) this.settledCost += this.costOf(single.lanes.assigned[j], j);
    this.magnitude += abs(this.settledCost);
    for (let place = 0; place < single.dualisedCount; place++) {
      const j = single.dualised[place];
      let payment = 0.0;
      for (let need = this.firstNeed[j]; need < this.firstNeed[j + 1]; need++)
        payment += this.multiplier[need] * network.demand[need];
      this.unitMultiplier[place] = payment / single.demand[place];
    }
    for (let site = 0; site < network.sites; site++) {
      for (let lane = single.start[site]; lane < single.start[site + 1]; lane++)
        single.cost[lane] =
          this.costOf(site, single.dualised[single.member[lane]]) / single.demand[single.member[lane]];
    }
    single.findGains(this.unitMultiplier, upper, this.wholeGain);
    this.work += 6 * network.products * single.start[network.sites];
    this.addUp(gain);
  }

  refine(chosen: Doubles, gain: Doubles): bool {
    const hasChanged = this.single.refine(chosen, this.wholeGain);
    this.addUp(gain);
    return hasChanged;
  }

  addDeliveries(chosen: Doubles, delivered: Doubles): void {
    const single = this.single;
    single.addDeliveries(chosen, this.unused);
    for (let j = 0; j < this.unitMultiplier.length; j++)
      if (single.lanes.assigned[j] >= 0) this.serve(single.lanes.assigned[j], j, 1);
    for (let site = 0; site < this.network.sites; site++) {
      for (
        let lane = single.start[site];
        chosen[site] > 0 && lane < single.start[site] + single.positives[site];
        lane++
      )
        this.serve(site, single.dualised[single.member[lane]], chosen[site] * single.taken[lane]);
    }
    super.addDeliveries(chosen, delivered);
  }

  narrow(selection: Selection, value: f64, floor: f64): void {
    this.single.narrow(selection, value, floor);
  }

  protected isDualised(row: i32, upper: Doubles): bool {
    const network = this.network;
    return row < network.needs ? this.single.lanes.assigned[network.customerOf[row]] < 0 : super.isDualised(row, upper);
  }

  protected setMultipliers(multiplier: Doubles, upper: Doubles): void {
    super.setMultipliers(multiplier, upper);
    this.worth.fill(-Infinity, 0, this.network.needs);
  }

  private addUp(gain: Doubles): void {
    for (let site = 0; site < gain.length; site++) gain[site] = this.upstreamGain[site] + this.wholeGain[site];
    this.work += this.single.work;
    this.single.work = 0;
  }

  /** Of the whole customer. */
  private costOf(site: i32, j: i32): f64 {
    const network = this.network;
    const firstOutlet = network.needs + site * network.products;
    let total = 0.0;
    for (let need = this.firstNeed[j]; need < this.firstNeed[j + 1]; need++)
      total +=
        network.demand[need] *
        (this.cost[this.arcAt[site * network.needs + need]] + this.multiplier[firstOutlet + this.productOf[need]]);
    return total;
  }

  private serve(site: i32, j: i32, share: f64): void {
    const network = this.network;
    for (let need = this.firstNeed[j]; need < this.firstNeed[j + 1]; need++)
      this.ship(
        site * network.products + this.productOf[need],
        this.arcAt[site * network.needs + need],
        share * network.demand[need],
      );
  }
}
