import { Transport } from "../../lp/transport.js";
import { LENIENT } from "../../model/check.js";
import type { TransportStructure } from "../../model/formulation.js";
import { dot } from "../../model/vectors.js";
import type { Incumbent } from "../incumbent.js";

/** Finds what a set of open sites costs, and offers it if it is the best so far. */
export class Pricer {
  readonly transport: Transport;
  pricings = 0;

  constructor(
    private readonly structure: TransportStructure,
    private readonly incumbent: Incumbent,
  ) {
    this.transport = new Transport(structure);
  }

  /** The cost, or some amount of at least `limit`; ∞ if the sites cannot serve everyone. */
  price(open: Float64Array, limit = -this.incumbent.score): number {
    const { transport, incumbent } = this;
    const fixed = dot(this.structure.fixedCost, open);
    const variable = transport.solve(open, limit - fixed);
    this.pricings++;
    if (variable < limit - fixed && fixed + variable < -incumbent.score) {
      const score = incumbent.offer(Float64Array.from([...open, ...transport.flows()]), LENIENT);
      if (score === -Infinity) throw new Error("the transport solver's flows failed the check");
    }
    return fixed + variable;
  }
}
