import type { BoundReport } from "../../bound/bounder.js";
import type { Steps } from "../../level/level-method.js";
import type { TransportStructure } from "../../model/formulation.js";
import type { Books, Enumeration, Explorer } from "../explorer.js";
import type { Incumbent } from "../incumbent.js";
import type { Subgraph } from "../subgraph.js";
import { SiteEnumerator } from "./enumerator.js";
import { Pricer } from "./pricer.js";

/** Pricing candidates gets this share of the work of bounding, and for each success the work of this many more. */
const RATION = 0.2;
const REWARD = 8;
const MOST_REMEMBERED = 200_000;

export class TransportExplorer implements Explorer {
  readonly rootFactor = 4;
  readonly splitWeight: Float64Array;
  private readonly incumbent: Incumbent;
  private allowance = 0;
  private readonly pricer: Pricer;
  private readonly enumerator: SiteEnumerator;
  /** Hashes of the candidates tried. A collision only skips a heuristic. */
  private readonly tried = new Set<number>();

  /** `inheritsPrices`: the warm starts are prices of the demand rows. */
  constructor(
    private readonly structure: TransportStructure,
    books: Books,
    private readonly inheritsPrices: boolean,
  ) {
    this.splitWeight = structure.capacity.map((capacity) => capacity + 1e-9);
    this.incumbent = books.incumbent;
    this.pricer = new Pricer(structure, books.incumbent);
    this.enumerator = new SiteEnumerator(structure, books, this.pricer);
  }

  get work(): number {
    return this.enumerator.work;
  }

  variantWork(): number {
    const { transport, pricings } = this.pricer;
    const onePass = 10 * (this.structure.demand.length + this.structure.capacity.length);
    return (transport.work + onePass) / (pricings + 1);
  }

  async price(values: ArrayLike<number>): Promise<void> {
    this.pricer.price(Float64Array.from(values));
  }

  /** With all sites open, the model is feasible if it is at all. */
  *begin(): Steps<string | undefined> {
    const { pricer, structure } = this;
    const allOpen = structure.capacity.map(() => 1);
    if (pricer.price(allOpen, Infinity) < Infinity) return undefined;
    return structure.describeShortage(pricer.transport.stranded());
  }

  /** Prices the knapsack's sites. Bounding earns the work for that, and a better solution earns more. */
  improve({ candidate, work }: BoundReport): void {
    const { pricer, incumbent } = this;
    const open = candidate.map(Math.ceil);
    this.allowance += RATION * work;
    if (this.allowance < 0 || !this.isNew(open)) return;
    const [workBefore, scoreBefore] = [pricer.transport.work, incumbent.score];
    pricer.price(open);
    const spent = pricer.transport.work - workBefore;
    this.allowance += incumbent.score > scoreBefore ? REWARD * spent : -spent;
  }

  async enumerate(subgraph: Subgraph): Promise<Enumeration> {
    return this.enumerator.enumerate(subgraph, this.inheritsPrices ? subgraph.warmStart : undefined);
  }

  dispose(): void {}

  private isNew(open: Float64Array): boolean {
    let hash = 0;
    for (let i = 0; i < open.length; i++) if (open[i]) hash = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + i + 1;
    if (this.tried.size > MOST_REMEMBERED) this.tried.clear();
    return this.tried.size < this.tried.add(hash >> 1).size;
  }
}
