import { bitsOf, type Count } from "./count.js";
import type { StructureHandler } from "./structure-handler.js";

/** Where enumeration bounds as it goes, the w-bound gets this share of the work to try its luck with. */
const WORK_SHARE = 0.01;
/** How much longer a unit of that bound's work takes than one of the vectorised enumeration. */
const DEARER = 6;
const LEARNING = 0.1;
/** Elsewhere the threshold is the break-even. A small subgraph is cut off early, for this share of the mean work. */
const SMALL_BOUND = 0.2;
const [BOUNDS, BOUND_WORK, CREDIT, USUAL_ENUMERATION] = [0, 1, 2, 3];

/** Decides which subgraphs are representative. `auto` goes by counted work, so a run repeats exactly. */
export class Threshold {
  /** The number of bounds and their work, the work that they may still take, and the mean work of an enumeration. */
  readonly state = new Float64Array(4);
  /** The handler's work that has been credited. */
  private credited = 0;

  constructor(
    private readonly bits: number | "auto",
    private readonly handler: StructureHandler,
  ) {}

  /** `hasPruned`: the knapsack settled what the LP had left open. That saves an enumeration, whose mean work the bound earns. */
  recordBound(work: number, hasPruned: boolean): void {
    const { state } = this;
    state[BOUNDS]++;
    state[BOUND_WORK] += work;
    state[CREDIT] += (hasPruned ? state[USUAL_ENUMERATION] : 0) - DEARER * work;
  }

  /** For a subgraph that one stretch has finished: the kind that a bound might have pruned. */
  recordEnumeration(work: number): void {
    this.state[USUAL_ENUMERATION] += LEARNING * (work - this.state[USUAL_ENUMERATION]);
  }

  isRepresentative(count: Count): boolean {
    if (this.bits === Infinity) return false;
    const bits = bitsOf(count);
    if (this.bits !== "auto") return bits >= this.bits;
    const { state, handler } = this;
    if (state[BOUNDS] === 0) return true;
    const perBound = state[BOUND_WORK] / state[BOUNDS];
    const perVariant = handler.variantWork?.();
    if (perVariant !== undefined) return 2 ** bits * perVariant >= SMALL_BOUND * perBound;
    state[CREDIT] += WORK_SHARE * (handler.work - this.credited);
    this.credited = handler.work;
    return DEARER * perBound <= state[CREDIT];
  }
}
