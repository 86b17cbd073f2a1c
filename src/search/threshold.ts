import { bitsOf, type Count } from "./count.js";
import type { Explorer } from "./explorer.js";

/** Where enumeration bounds as it goes, the w-bound gets this share of the work to try its luck with. */
const RATION = 0.01;
/** How much longer a unit of that bound's work takes than one of the vectorised enumeration. */
const DEARER = 6;
const LEARNING = 0.1;
/** Elsewhere the threshold is the break-even. A small subgraph is cut off early, for this share of the mean work. */
const SMALL_BOUND = 0.2;

/** Decides which subgraphs are representative. `auto` goes by counted work, so a run repeats exactly. */
export class Threshold {
  private bounds = 0;
  private boundWork = 0;
  private earned = 0;
  private usualEnumeration = 0;

  constructor(
    private readonly bits: number | "auto",
    private readonly explorer: Explorer,
  ) {}

  /** `hasPruned`: the knapsack settled what the LP had left open. That saves an enumeration, whose mean work the bound earns. */
  recordBound(work: number, hasPruned: boolean): void {
    this.bounds++;
    this.boundWork += work;
    if (hasPruned) this.earned += this.usualEnumeration;
  }

  /** For a subgraph that one stretch has finished: the kind that a bound might have pruned. */
  recordEnumeration(work: number): void {
    this.usualEnumeration += LEARNING * (work - this.usualEnumeration);
  }

  isRepresentative(count: Count): boolean {
    if (this.bits === Infinity) return false;
    const bits = bitsOf(count);
    if (this.bits !== "auto") return bits >= this.bits;
    if (this.bounds === 0) return true;
    const perBound = this.boundWork / this.bounds;
    const perVariant = this.explorer.variantWork?.();
    if (perVariant !== undefined) return 2 ** bits * perVariant >= SMALL_BOUND * perBound;
    return DEARER * (this.boundWork + perBound) <= RATION * this.explorer.work + this.earned;
  }
}
