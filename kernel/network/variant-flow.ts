// The flows of a set of open sites, as a minimum-cost flow. Each outlet is two nodes, with an arc between them that
// carries its limit. With one product and no rows on the flows that is the whole problem. Otherwise what ties the
// products together is charged at the multipliers of the gains, so the value is a bound, and the flows a guess for the LP.

import { Doubles, doubles, Ints, ints, SAFETY, smaller, withRoom } from "../arrays";
import { ArcGains } from "./arc-gains";
import { MinCostFlow } from "./min-cost-flow";
import { Network } from "./network";

/** A flow below this share of its arc's limit, and below this amount, is rounding. */
const TRACE: f64 = 1e-10;

@exposed
export class VariantFlow {
  /** With one site a customer: the lanes that are allowed, as LaneSet has them. */
  @exposed lanes: Ints;
  /** After `listFlows`: site, arc and amount for each flow. */
  @exposed flows: Doubles = doubles(0);
  /** After `findSlacks`, by arc: its reduced cost, −1 if it has flow, and ∞ if it is no part of the variant. */
  @exposed slack: Doubles = doubles(0);
  private solver: MinCostFlow;
  private network: Network;
  /** By the solver's arc: the network's, or −1. */
  private arcOf: Ints;
  private source: i32;
  private words: i32;
  private constant: f64 = 0;

  /** `gains` must have been found for the sites that are to be evaluated. */
  constructor(
    private gains: ArcGains,
    singleCustomers: i32,
  ) {
    const network = gains.network;
    const outlets = gains.outletMultiplier.length;
    const words = (network.sites + 31) >> 5;
    const mostArcs = network.arcs.head.length + outlets;
    this.network = network;
    this.words = words;
    this.lanes = ints(words * singleCustomers);
    this.source = network.firstFlowRow + outlets;
    this.solver = new MinCostFlow(network.firstFlowRow + outlets + 1, mostArcs);
    this.arcOf = ints(mostArcs);
  }

  @exposed get work(): f64 {
    return this.solver.work;
  }

  /** No flows cost less. */
  @exposed get bound(): f64 {
    return this.constant + this.solver.bound;
  }

  /** By row of the network, the multiplier of a unit there; and after them by outlet, that of one that has left it. */
  @exposed get potential(): Doubles {
    return this.solver.potential;
  }

  /** Without `hasMinimums` it only asks what could be served. */
  @exposed begin(isOpen: Doubles, hasMinimums: bool): void {
    const network = this.network;
    const solver = this.solver;
    solver.clear();
    solver.potential.fill(Infinity);
    solver.potential[this.source] = this.constant = 0;
    for (let need = 0; need < network.needs; need++) this.require(need, this.source, network.demand[need]);
    for (let row = network.firstFlowRow; row < network.demand.length; row++)
      this.charge(this.gains.multiplier[row], network.demand[row]);
    for (let k = 0; k < network.sites; k++)
      if (isOpen[network.order[k]] > 0) this.addSite(network.order[k], isOpen, hasMinimums);
    for (let v = 0; v < this.source; v++) if (solver.potential[v] === Infinity) solver.potential[v] = 0;
    solver.begin();
  }

  @exposed advance(limit: f64, work: f64): bool {
    return this.solver.advance(limit - this.constant, work);
  }

  /** Returns the length of `flows`. */
  @exposed listFlows(): i32 {
    const solver = this.solver;
    let size = 0;
    for (let a = 0; a < solver.count; a++) {
      if (this.arcOf[a] < 0 || solver.flow[a] <= TRACE * smaller(1, solver.limit[a])) continue;
      this.flows = withRoom(this.flows, size + 3);
      this.flows[size++] = (solver.tail[a] - this.network.firstFlowRow) / this.network.products;
      this.flows[size++] = this.arcOf[a];
      this.flows[size++] = solver.flow[a];
    }
    return size;
  }

  @exposed findSlacks(): void {
    const solver = this.solver;
    this.slack = withRoom(this.slack, this.network.arcs.head.length).fill(Infinity);
    for (let a = 0; a < solver.count; a++)
      if (this.arcOf[a] >= 0) this.slack[this.arcOf[a]] = solver.flow[a] > 0 ? -1 : solver.reducedCost(a);
  }

  /** After a solve without flows: marks the needs that together lack more than can reach them, and returns by how much. */
  @exposed findShortage(isStranded: Doubles): f64 {
    const solver = this.solver;
    let lack = 0.0;
    for (let k = 0; k < solver.settledCount; k++) {
      lack -= solver.excess[solver.settled[k]];
      if (solver.settled[k] < this.network.needs) isStranded[solver.settled[k]] = 1;
    }
    return lack;
  }

  private require(node: i32, supplier: i32, amount: f64): void {
    this.solver.excess[node] -= amount;
    this.solver.excess[supplier] += amount;
  }

  private charge(multiplier: f64, side: f64): void {
    this.constant += multiplier * side - SAFETY * abs(multiplier * side);
  }

  /** The first potentials are the shortest paths at the gains' multipliers of capacities and outlets, which the best ones are near. */
  private addSite(site: i32, isOpen: Doubles, hasMinimums: bool): void {
    const network = this.network;
    const throughput = network.throughput;
    const solver = this.solver;
    const capacityMultiplier = hasMinimums ? this.gains.capacityMultiplier[site] : 0;
    const isJoint = network.products > 1;
    const least = hasMinimums && !isJoint ? throughput.minimum[site] : 0;
    if (isJoint)
      this.charge(-capacityMultiplier, capacityMultiplier > 0 ? throughput.capacity[site] : throughput.minimum[site]);
    for (let outlet = site * network.products; outlet < (site + 1) * network.products; outlet++) {
      const entrance = throughput.isSource[site] ? this.source : network.needs + outlet;
      const exit = network.firstFlowRow + outlet;
      this.require(entrance, exit, least);
      this.arcOf[solver.count] = -1;
      solver.addArc(entrance, exit, isJoint ? capacityMultiplier : 0, max(0, throughput.outletLimit[outlet] - least));
      solver.potential[exit] = solver.potential[entrance] + capacityMultiplier + this.gains.outletMultiplier[outlet];
      for (let a = network.arcs.start[outlet]; a < network.arcs.start[outlet + 1]; a++) {
        const head = network.arcs.head[a];
        if (head < network.needs ? !this.mayServe(site, head) : isOpen[(head - network.needs) / network.products] === 0)
          continue;
        this.arcOf[solver.count] = a;
        solver.addArc(exit, head, this.gains.cost[a], network.arcs.limit[a]);
        solver.potential[head] = smaller(solver.potential[head], solver.potential[exit] + this.gains.cost[a]);
      }
    }
  }

  @inline private mayServe(site: i32, need: i32): bool {
    return (
      this.lanes.length === 0 ||
      ((this.lanes[this.network.customerOf[need] * this.words + (site >> 5)] >> (site & 31)) & 1) === 1
    );
  }
}
