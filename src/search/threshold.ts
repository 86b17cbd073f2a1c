import { bitsOf, type Count } from "./count.js";
import type { Explorer } from "./explorer.js";

/** Where enumeration bounds as it goes, the w-bound gets this share of the work. */
const RATION = 0.02;
/** Elsewhere the threshold is the break-even. A small subgraph is cut off early, for this share of the mean work. */
const SMALL_BOUND = 0.2;

/** Decides which subgraphs are representative. `auto` goes by counted work, so a run repeats exactly. */
export class Threshold {
  private bounds = 0;
  private boundWork = 0;
  private largestBits = 0;

  constructor(
    private readonly bits: number | "auto",
    private readonly explorer: Explorer,
  ) {}

  recordBound(work: number): void {
    this.bounds++;
    this.boundWork += work;
  }

  isRepresentative(count: Count): boolean {
    if (count === 1 || this.bits === Infinity) return false;
    const bits = bitsOf(count);
    if (this.bits !== "auto") return bits >= this.bits;
    this.largestBits = Math.max(this.largestBits, bits);
    if (this.bounds === 0) return true;
    const perBound = this.boundWork / this.bounds;
    const perVariant = this.explorer.variantWork?.();
    if (perVariant !== undefined) return 2 ** bits * perVariant >= SMALL_BOUND * perBound;
    return bits >= this.largestBits / 2 && this.boundWork + perBound <= RATION * this.explorer.work;
  }
}
