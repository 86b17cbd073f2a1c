import type { LaneReport, ScoreReport } from "../../bound/bounder.js";
import { clamp } from "../../model/formulation/box.js";
import type { TransportStructure } from "../../model/formulation/formulation.js";
import {
  assignLane,
  copyLanes,
  type Lanes,
  laneCountOf,
  removeLane,
  withoutClosedSites,
} from "../../model/formulation/lanes.js";
import { sum } from "../../model/vectors.js";
import { Cause, type Ledger } from "../ledger.js";
import { type Split, Splitter } from "../split.js";
import { type Subgraph, subgraphOf } from "../subgraph.js";
import type { SiteTwins } from "./site-twins.js";

/** With one site a customer: splits on sites while any is free, then on lanes. Customer j is variable sites + j. */
export class LaneSplitter extends Splitter {
  constructor(
    integer: Uint8Array,
    { capacity, demand, sites, packing }: TransportStructure,
    private readonly siteTwins?: SiteTwins,
  ) {
    const meanUse = (j: number) =>
      sum(packing?.use.subarray(j * capacity.length, j * capacity.length + sites) ?? []) / sites;
    // Large customers go first: the small ones can still be fitted in around them.
    super(
      integer,
      Float64Array.from(
        [...capacity.subarray(0, sites), ...demand.map((amount, j) => (packing ? meanUse(j) : amount) ** 2)],
        (size) => size + 1e-9,
      ),
      siteTwins?.identical,
    );
  }

  override splitBounded(subgraph: Subgraph, report: ScoreReport, ledger: Ledger): Subgraph[] | undefined {
    const { lower, upper, lanes } = subgraph.box;
    if (lower.some((least, site) => least < upper[site])) return this.split(subgraph, report.point, ledger);
    return lanes && report.lanes && this.splitLane(subgraph, lanes, report.lanes, ledger);
  }

  override splitAt(subgraph: Subgraph, split: Split, ledger: Ledger): Subgraph[] {
    return super.splitAt(subgraph, split, ledger).flatMap((child) => this.withoutDeadLanes(child, ledger));
  }

  private withoutDeadLanes({ box, count, bound, warmStart, origin }: Subgraph, ledger: Ledger): Subgraph[] {
    const child = subgraphOf(
      { ...box, lanes: withoutClosedSites(box.lanes as Lanes, box.upper) },
      this.integer,
      bound,
      warmStart,
      origin,
    );
    ledger.record(Cause.infeasible, count, child.count);
    return child.count > 0 ? [child] : [];
  }

  /** One child gives the customer its favourite site, and the other forbids that. */
  private splitLane(
    { box, bound, warmStart }: Subgraph,
    lanes: Lanes,
    { favourite, share }: LaneReport,
    ledger: Ledger,
  ): Subgraph[] {
    const sites = this.integer.length;
    let [customer, bestMerit] = [-1, -1];
    for (let j = 0; j < favourite.length; j++) {
      if (laneCountOf(lanes, j) < 2) continue;
      const merit = this.costs.merit(sites + j, clamp(share[j], 1e-6, 1 - 1e-6));
      if (merit > bestMerit || customer < 0) [customer, bestMerit] = [j, merit];
    }
    const [without, only] = [copyLanes(lanes), copyLanes(lanes)];
    removeLane(without, customer, favourite[customer]);
    assignLane(only, customer, favourite[customer]);
    const child = (own: Lanes, shift: number) =>
      subgraphOf({ ...box, lanes: own }, this.integer, bound, warmStart, { variable: sites + customer, shift });
    // A variant that sends the customer to a twin is a mirror image of one in the other child.
    const twins = this.siteTwins?.interchangeable(box, lanes, favourite[customer]) ?? [];
    const before = twins.length > 0 ? child(without, 0).count : 0;
    for (const twin of twins) removeLane(without, customer, twin);
    const children = [child(without, -share[customer] - 1e-9), child(only, 1 - share[customer] + 1e-9)];
    if (twins.length > 0) ledger.record(Cause.symmetry, before, children[0].count);
    return children.filter(({ count }) => count > 0);
  }
}
