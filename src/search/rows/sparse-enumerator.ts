import { dualBound, narrowByReducedProfit } from "../../lp/dual-bound.js";
import type { HighsLp } from "../../lp/highs.js";
import { copyBox } from "../../model/formulation/box.js";
import { extendBox, type Program } from "../../model/formulation/program.js";
import { STRICT } from "../../model/solutions/check.js";
import type { Incumbent } from "../incumbent.js";
import { Cause, type Ledger } from "../ledger.js";
import type { Splitter } from "../split.js";
import type { Enumeration } from "../structure-handler.js";
import { type Subgraph, subgraphOf } from "../subgraph.js";
import { offerRounded, WHOLE } from "./rounding.js";

/** Work after which the rest of a subgraph goes back to the frontier. */
const STRETCH = 1.5e7;

/** Depth-first enumeration with one call to HiGHS's LP at each node, for programs that do not suit the dense simplex. */
export class SparseEnumerator {
  work = 0;

  constructor(
    private readonly program: Program,
    private readonly lp: HighsLp,
    private readonly incumbent: Incumbent,
    private readonly splitter: Splitter,
  ) {}

  /** Subgraphs that stay undecided are returned as `unsettled`. */
  enumerate(subgraph: Subgraph, ledger: Ledger): Enumeration {
    const [open, unsettled] = [[subgraph], [] as Subgraph[]];
    let nodes = 0;
    for (const limit = this.work + STRETCH; open.length > 0 && this.work < limit; nodes++) {
      const node = open.pop() as Subgraph;
      const children = this.visit(node, ledger);
      if (children === "unbounded") return { open: [...open, node], unsettled, nodes, unbounded: true };
      if (children === "unsettled") unsettled.push(node);
      else open.push(...children);
    }
    return { open, unsettled, nodes };
  }

  private visit(node: Subgraph, ledger: Ledger): Subgraph[] | "unbounded" | "unsettled" {
    const { program, lp, incumbent } = this;
    const settle = (cause: number) => {
      ledger.record(node.count === 1 ? Cause.enumerated : cause, node.count);
      return [];
    };
    const columns = extendBox(program, node.box);
    const { status, multipliers, point, work } = lp.solve(columns);
    this.work += work;
    if (status === "unfinished") return [node];
    if (status === "unbounded") return "unbounded";
    if (status === "infeasible") return settle(Cause.infeasible);
    const { bound, reducedProfit } = dualBound(program, columns, multipliers);
    this.splitter.learn(node, bound);
    const isWhole = point.every((value, j) => !program.integer[j] || Math.abs(value - Math.round(value)) <= WHOLE);
    if (status === "optimal" && isWhole && bound > incumbent.cutoff) {
      offerRounded(incumbent, program, point, STRICT);
    }
    if (bound <= incumbent.cutoff) return settle(Cause.prices);
    // Splitting an endless range without a bound would never stop.
    if (node.count === 1 || (node.count === Infinity && (bound === Infinity || status === "failed")))
      return "unsettled";

    const box = copyBox(node.box);
    const integer = program.integer.subarray(0, box.lower.length);
    narrowByReducedProfit(box, integer, bound - incumbent.cutoff, (j) => reducedProfit[j]);
    const narrowed = subgraphOf(box, integer, Math.min(bound, node.bound), node.warmStart);
    ledger.record(Cause.prices, node.count, narrowed.count);
    return narrowed.count === 1 ? [narrowed] : this.splitter.split(narrowed, point, ledger);
  }
}
