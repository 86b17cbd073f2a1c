import type { ScoreReport } from "../bound/bounder.js";
import { clamp, copyBox } from "../model/formulation/box.js";
import { countVariants } from "./count.js";
import { Cause, type Ledger } from "./ledger.js";
import { PseudoCosts } from "./pseudo-costs.js";
import { type Subgraph, subgraphOf } from "./subgraph.js";

/** Each variable's next one in the cycle of its twins: itself if it has none. Twins have one key, and `areAlike`. */
export function cyclesOf(
  size: number,
  keyOf: (j: number) => string,
  areAlike = (_first: number, _other: number) => true,
): Int32Array {
  const [next, firstWith] = [new Int32Array(size).map((_, j) => j), new Map<string, number>()];
  for (let j = 0; j < size; j++) {
    const first = firstWith.get(keyOf(j));
    if (first === undefined) firstWith.set(keyOf(j), j);
    else if (areAlike(first, j)) [next[j], next[first]] = [next[first], j];
  }
  return next;
}

/** One child has the variable at most at the value's floor, and the other above that. At the upper end, that end is a child by itself. */
export interface Split {
  readonly variable: number;
  readonly value: number;
}

/** Splits a subgraph in two at a fractional point. */
export class Splitter {
  readonly costs: PseudoCosts;

  constructor(
    protected readonly integer: Uint8Array,
    weight: Float64Array,
    private readonly twins?: Int32Array,
    /** Scales each variable's merit, unless a split has a focus of its own. */
    private readonly usualFocus?: Float64Array,
  ) {
    this.costs = new PseudoCosts(weight);
  }

  /** To be called with a child's own bound, once known. */
  learn({ origin, bound }: Subgraph, ownBound: number): void {
    if (origin) this.costs.learn(origin.variable, origin.shift, bound - ownBound);
  }

  /** The children of a subgraph that was bounded; undefined if the report gives nothing to split by. */
  splitBounded(subgraph: Subgraph, report: ScoreReport, ledger: Ledger): Subgraph[] | undefined {
    return this.split(subgraph, report.point, ledger);
  }

  /** The subgraph needs two variants or more. The child nearer to the point comes last. `focus` scales each variable's merit. */
  split(subgraph: Subgraph, point: Float64Array, ledger: Ledger, focus = this.usualFocus): Subgraph[] {
    const { lower, upper } = subgraph.box;
    const variable = this.choose(subgraph, point, focus);
    return this.splitAt(
      subgraph,
      { variable, value: clamp(point[variable] || 0, lower[variable], upper[variable]) },
      ledger,
    );
  }

  splitAt({ box, bound, warmStart }: Subgraph, { variable, value }: Split, ledger: Ledger): Subgraph[] {
    const floor = Math.min(Math.floor(value), box.upper[variable] - 1);
    const [down, up] = [copyBox(box), copyBox(box)];
    down.upper[variable] = floor;
    up.lower[variable] = floor + 1;
    if (this.twins) {
      // A variant with a twin above the floor is a mirror image of one in the upper child.
      const before = countVariants(down, this.integer);
      for (let twin = this.twins[variable]; twin !== variable; twin = this.twins[twin]) {
        if (box.lower[twin] === box.lower[variable] && box.upper[twin] === box.upper[variable])
          down.upper[twin] = floor;
      }
      ledger.record(Cause.symmetry, before, countVariants(down, this.integer));
    }
    const children = [
      subgraphOf(down, this.integer, bound, warmStart, { variable, shift: floor - value - 1e-9 }),
      subgraphOf(up, this.integer, bound, warmStart, { variable, shift: floor + 1 - value + 1e-9 }),
    ];
    return value - floor < 0.5 ? children.reverse() : children;
  }

  private choose({ box }: Subgraph, point: Float64Array, focus?: Float64Array): number {
    let [best, bestMerit] = [-1, -1];
    for (let j = 0; j < this.integer.length; j++) {
      if (!this.integer[j] || box.lower[j] === box.upper[j]) continue;
      const value = clamp(point[j] || 0, box.lower[j], box.upper[j]);
      const merit = (focus?.[j] ?? 1) * this.costs.merit(j, clamp(value - Math.floor(value), 1e-12, 1 - 1e-12));
      if (merit > bestMerit || best < 0) [best, bestMerit] = [j, merit];
    }
    return best;
  }
}
