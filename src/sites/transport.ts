import * as native from "../kernel/generated/handles.js";
import type { Doubles } from "../kernel/kernel.js";
import type { Steps } from "../model/steps.js";
import type { LoadedFacilities } from "./facilities.js";
import { SLICE } from "./sites.js";

/** The transportation problem of a set of open sites. The algorithm is in kernel/location/transport.ts. */
export class Transport {
  /** The sites of the last solve. */
  readonly open: Doubles;
  private readonly inner: native.Transport;

  constructor(private readonly facilities: LoadedFacilities) {
    this.inner = native.newTransport(facilities.kernel, facilities.inner);
    this.open = facilities.kernel.doubles(facilities.structure.capacity.length);
  }

  /** Counted work, over all solves. */
  get work(): number {
    return this.inner.work;
  }

  /** Of the last solve. */
  get cost(): number {
    return this.inner.cost;
  }

  /** The multiplier of each site's capacity after the last solve. */
  get capacityMultiplier(): Doubles {
    return this.inner.capacityMultiplier;
  }

  /**
   * The least transport cost from the sites with isOpen[i] > 0, ∞ if they cannot serve everyone, or undefined if it was
   * told to stop. Rounding errs downwards. The cost only rises on the way, so at `limit` it returns what it has reached.
   */
  *solve(isOpen: ArrayLike<number>, limit = Infinity): Steps<number | undefined> {
    this.facilities.setSites(this.open, isOpen);
    this.inner.begin(this.open);
    while (!this.inner.advance({ limit, work: SLICE })) if (yield) return undefined;
    return this.inner.cost;
  }

  /** (site, customer, amount) for each flow of the last solve. */
  flows(): Float64Array {
    const length = this.inner.listFlows();
    return this.inner.flows.copy(length);
  }

  /** After an infeasible solve: customers who together need more than their open sites have. */
  stranded(): number[] {
    const marks = this.inner.isStranded.view;
    return [...marks.keys()].filter((j) => marks[j]);
  }
}
