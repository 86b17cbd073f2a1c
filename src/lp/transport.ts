import type { Network } from "./network.js";

/** The transportation problem of a set of open sites. The algorithm is in kernel/location/transport.ts. */
export class Transport {
  private readonly address: number;
  /** The sites of the last solve, in the kernel. */
  readonly open: number;

  constructor(private readonly network: Network) {
    const { call } = network.kernel;
    this.address = call.newTransport(network.address);
    this.open = call.newDoubles(network.structure.capacity.length);
  }

  /** Counted work, over all solves. */
  get work(): number {
    return this.network.kernel.call.transportWork(this.address);
  }

  /** The price of each site's capacity after the last solve, in the kernel. */
  get toll(): number {
    return this.network.kernel.call.transportToll(this.address);
  }

  /**
   * The least transport cost from the sites with isOpen[i] > 0, or ∞ if they cannot serve everyone.
   * Rounding errs downwards. The cost only rises on the way, so at `limit` it stops and returns what it has reached.
   */
  solve(isOpen: ArrayLike<number>, limit = Infinity): number {
    this.network.setSites(this.open, isOpen);
    return this.network.kernel.call.solveTransport(this.address, this.open, limit);
  }

  /** (site, customer, amount) for each flow of the last solve. */
  flows(): Float64Array {
    const { kernel } = this.network;
    const length = kernel.call.listFlows(this.address);
    return kernel.doubles(kernel.call.transportFlows(this.address)).slice(0, length);
  }

  /** After an infeasible solve: customers who together need more than their open sites have. */
  stranded(): number[] {
    const { kernel } = this.network;
    const marks = kernel.bytes(kernel.call.transportIsStranded(this.address));
    return [...marks.keys()].filter((j) => marks[j]);
  }
}
