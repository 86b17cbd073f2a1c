import * as native from "../../kernel/generated/handles.js";
import type { Doubles } from "../../kernel/kernel.js";
import type { Steps } from "../../model/steps.js";
import type { LoadedFacilities } from "../../sites/facilities.js";
import { SLICE } from "../../sites/sites.js";

/** The usual work of one search, for each customer and at most. */
const WORK_A_CUSTOMER = 1500;
const MOST_WORK = 2e7;
/** A search may finish its descent, or look for any plan in haste, until it has done this many times its work. */
const OVERRUN = 20;
/** While the best plan costs this share more than the sites would with demand split, any assignment to them is welcome. */
const FAR_OFF = 0.1;

export interface AssignmentTask {
  readonly open: Doubles;
  /** The multiplier of each site's capacity with demand split. */
  readonly capacityMultiplier: Doubles;
  readonly start: Int32Array;
  readonly effort: number;
  /** Of these sites with demand split, and of the best plan so far. */
  readonly splitCost: number;
  readonly bestCost: number;
}

/** By customer: the site that sends it most, or −1. A flow's three numbers are its site, a key and its amount. */
export function largestFlows(
  flows: ArrayLike<number>,
  customers: number,
  customerOf: (key: number) => number,
): Int32Array {
  const [largest, siteOf] = [new Float64Array(customers), new Int32Array(customers).fill(-1)];
  for (let k = 0; k < flows.length; k += 3) {
    const customer = customerOf(flows[k + 1]);
    if (flows[k + 2] > largest[customer]) [siteOf[customer], largest[customer]] = [flows[k], flows[k + 2]];
  }
  return siteOf;
}

/** Gives each customer one of the open sites, by the search of kernel/location/assignment-search.ts. */
export class AssignmentFinder {
  private readonly search: native.AssignmentSearch;

  constructor(private readonly facilities: LoadedFacilities) {
    this.search = native.newAssignmentSearch(facilities.kernel, facilities.inner);
  }

  get work(): number {
    return this.search.work;
  }

  /** The best assignment that it finds, and its cost. */
  *find({
    open,
    capacityMultiplier,
    start,
    effort,
    splitCost,
    bestCost,
  }: AssignmentTask): Steps<{ siteOf: Int32Array; cost: number } | undefined> {
    const { search } = this;
    const work = effort * Math.min(WORK_A_CUSTOMER * this.facilities.structure.demand.length, MOST_WORK);
    const [workBefore, isHasty] = [search.work, bestCost - splitCost > FAR_OFF * Math.abs(splitCost)];
    search.site.set(start);
    if (!search.begin({ open, capacityMultiplier, isHasty })) return undefined;
    const isWanted = (hasEnded: boolean) =>
      search.work - workBefore < (hasEnded && !(isHasty && search.bestCost === Infinity) ? 1 : OVERRUN) * work;
    for (let hasEnded = true, pauseAt = search.work + SLICE; isWanted(hasEnded); ) {
      hasEnded = search.descend(SLICE);
      if (search.work < pauseAt) continue;
      if (yield) break;
      pauseAt = search.work + SLICE;
    }
    return search.bestCost < Infinity ? { siteOf: search.best.copy(), cost: search.bestCost } : undefined;
  }
}
