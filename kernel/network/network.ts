import { Bytes, Doubles, Ints, larger } from "../arrays";
import { DualisedModel } from "../sites/dualised-model";

/** An outlet is one product at one site, at site·products + product. Its arcs are start[outlet] … start[outlet + 1] − 1. */
@exposed
export class Arcs {
  constructor(
    public start: Ints,
    public head: Ints,
    public cost: Doubles,
    public limit: Doubles,
  ) {}
}

/** Rows Σ weight·flow + siteWeight·x ≥ demand, or =. Arc a's entries are start[a] … start[a + 1] − 1. A row without a site has −1. */
@exposed
export class FlowRows {
  constructor(
    public start: Ints,
    public row: Ints,
    public weight: Doubles,
    public site: Ints,
    public siteWeight: Doubles,
    public isEquality: Bytes,
  ) {}
}

/** What may leave each site and each outlet, and what must leave an open site. */
@exposed
export class Throughput {
  constructor(
    public capacity: Doubles,
    public minimum: Doubles,
    public outletLimit: Doubles,
    public isSource: Bytes,
  ) {}
}

/**
 * Sites in tiers, with several products. Its rows are the needs, each a customer's demand for a product; then the
 * balance of each outlet; then the rows on the flows. An arc's head is a need or an outlet.
 */
@exposed
export class Network extends DualisedModel {
  products: i32;
  needs: i32;
  firstFlowRow: i32;

  /** `order` has the sites upstream first, and `customerOf` the customer of each need. */
  constructor(
    fixedCost: Doubles,
    demand: Doubles,
    public throughput: Throughput,
    public arcs: Arcs,
    public rows: FlowRows,
    public order: Ints,
    public customerOf: Ints,
  ) {
    super(fixedCost, demand);
    this.products = throughput.outletLimit.length / fixedCost.length;
    this.needs = customerOf.length;
    this.firstFlowRow = customerOf.length + throughput.outletLimit.length;
  }

  worstCost(): f64 {
    const arcs = this.arcs;
    let total = 0.0;
    for (let site = 0; site < this.sites; site++) {
      let dearest = 0.0;
      for (let a = arcs.start[site * this.products]; a < arcs.start[(site + 1) * this.products]; a++)
        dearest = larger(dearest, arcs.cost[a]);
      total += larger(0, this.fixedCost[site]) + dearest * this.throughput.capacity[site];
    }
    return total;
  }

  isInequality(row: i32): bool {
    return row >= this.firstFlowRow && !this.rows.isEquality[row - this.firstFlowRow];
  }
}
