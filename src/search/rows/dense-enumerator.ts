// One stretch of enumeration in the kernel. The subgraph's rows are propagated and its LP is solved. It then goes to meet-in-the-middle
// if that is expected to be quicker, and otherwise to the depth-first tree. The kernel returns for each solution and for each node that
// it cannot finish. It counts only the rarer causes of pruning, and the ledger gets the rest by subtraction.

import * as native from "../../kernel/generated/handles.js";
import type { Kernel } from "../../kernel/kernel.js";
import { dualBound, WIDE } from "../../lp/dual-bound.js";
import { Tableau } from "../../lp/tableau.js";
import { type Box, variantBox } from "../../model/formulation/box.js";
import { extendBox, type Program } from "../../model/formulation/program.js";
import type { Steps } from "../../model/steps.js";
import { type Count, countVariants } from "../count.js";
import type { Incumbent } from "../incumbent.js";
import { Cause, type Ledger } from "../ledger.js";
import { type Subgraph, subgraphOf } from "../subgraph.js";
import type { RowEvaluator } from "./evaluator.js";
import { MeetInTheMiddlePlanner } from "./meet-in-the-middle.js";
import { offerRounded, withoutNoise } from "./rounding.js";

/** By the codes of kernel/rows/enumeration.ts. */
const EVENTS = ["exhausted", "whole point", "undecided", "postponed", "paused"] as const;
/** Each subgraph left over will need a first LP of its own, so a stretch is at least this many times as long as one. */
const FIRST_LPS = 60;
const MOST_WORK = 4e7;

/** A subgraph that is to be split at this point, as the tableau cannot decide it or it is too large for meet-in-the-middle. */
export interface UndecidedNode {
  readonly subgraph: Subgraph;
  readonly point: Float64Array;
}

export interface DenseEnumeration {
  readonly open: Subgraph[];
  readonly undecided: UndecidedNode[];
  nodes: number;
  /** Variants that were evaluated. */
  evaluated: number;
}

export interface Stretch {
  readonly work: number;
  /** Look for any solution rather than for a proof. */
  readonly dives?: boolean;
  /** Only scores above this are wanted. */
  readonly aim?: number;
}

/** Enumerates subgraphs in the kernel, by the tree or by meet-in-the-middle, and accounts for their variants. */
export class DenseEnumerator {
  private readonly tableau: Tableau;
  private readonly tree: native.Enumeration;
  private readonly meetInTheMiddle: MeetInTheMiddlePlanner;
  private readonly counts: boolean;
  /** Of the stretch at hand. */
  private aim = -Infinity;

  constructor(
    kernel: Kernel,
    private readonly program: Program,
    /** Of x, which are the first columns. */
    private readonly integer: Uint8Array,
    private readonly incumbent: Incumbent,
    private readonly evaluator: RowEvaluator,
    { twinClass, megabytes }: { twinClass?: Int32Array; megabytes: number },
  ) {
    this.tableau = new Tableau(kernel, program, twinClass);
    this.tree = native.newEnumeration(kernel, this.tableau.node);
    this.meetInTheMiddle = new MeetInTheMiddlePlanner(
      this.tableau,
      this.tree,
      incumbent,
      program.profit.length,
      megabytes,
    );
    // A multiplier on the count could make turning a gate's level down pay while the gate is free.
    this.counts = program.gate.every((x) => x < 0);
  }

  get work(): number {
    return this.tableau.work;
  }

  /** What has been learned about splitting, in the kernel. */
  get pseudoCosts(): Float64Array {
    return this.tree.branching.pseudoCost.view;
  }

  /** What the rows leave of a box. Undefined if one of them cannot hold. */
  propagate(box: Box): Box | undefined {
    this.tableau.setBox(box);
    return this.tableau.propagate(this.integer.length);
  }

  /** Stops opening nodes after about `stretch`. What is then left is returned, deepest last. Undefined if the subgraph does not suit. */
  *enumerate(subgraph: Subgraph, ledger: Ledger, stretch: Stretch): Steps<DenseEnumeration | undefined> {
    const { tableau, integer } = this;
    const result: DenseEnumeration = { open: [], undecided: [], nodes: 1, evaluated: 0 };
    this.aim = stretch.aim ?? -Infinity;
    const feasible = this.propagate(subgraph.box);
    const isWide = feasible?.upper.some((most, j) => most - feasible.lower[j] > WIDE);
    const box = isWide ? tableau.propagate(integer.length, this.cutoff) : feasible;
    if (box && !tableau.select(this.counts)) return undefined;
    const feasibleCount = feasible ? countVariants(feasible, integer) : 0;
    const count = isWide ? (box ? countVariants(box, integer) : 0) : feasibleCount;
    ledger.record(Cause.infeasible, subgraph.count, feasibleCount);
    ledger.record(Cause.prices, feasibleCount, count);
    if (!box) return result;
    const workBefore = tableau.work;
    const first = yield* this.solveFirst(subgraph.bound, stretch.dives ?? false);
    if (first === "paused") result.open.push({ ...subgraph, box, count });
    else if (first === "undecided") this.takeUndecided(subgraph, result);
    else if (first === "postponed") {
      const firstWork = tableau.work - workBefore;
      const outcome = stretch.dives ? "tree" : yield* this.meetInTheMiddle.pass(subgraph.bound, this.aim);
      if (outcome === "tree")
        this.walk(subgraph, result, Math.max(stretch.work, Math.min(FIRST_LPS * firstWork, MOST_WORK)));
      else if (outcome === "split") result.undecided.push(this.currentNode(subgraph));
      else if (outcome > this.cutoff) result.open.push({ ...this.currentNode(subgraph).subgraph, bound: outcome });
    }
    result.nodes = Math.max(1, this.tree.nodes);
    this.account(count, result, ledger);
    return result;
  }

  private get cutoff(): number {
    return Math.max(this.aim, this.incumbent.cutoff);
  }

  private *solveFirst(bound: number, dives: boolean): Steps<(typeof EVENTS)[number]> {
    this.tree.branching.isDiving = dives;
    this.tree.begin(bound);
    for (;;) {
      const event = EVENTS[this.tree.solveFirst(this.cutoff)];
      if (event !== "paused" || (yield)) return event;
    }
  }

  private walk(subgraph: Subgraph, result: DenseEnumeration, work: number): void {
    for (const workLimit = this.work + work; ; ) {
      const event = EVENTS[this.tree.run({ cutoff: this.cutoff, workLimit })];
      if (event === "exhausted") break;
      if (event === "postponed") result.open.push(this.currentNode(subgraph).subgraph);
      else if (event === "whole point") this.takeWholePoint(subgraph, result);
      else this.takeUndecided(subgraph, result);
    }
    result.open.reverse();
  }

  private currentNode({ bound, warmStart }: Subgraph): UndecidedNode & { multipliers: Float64Array } {
    const { box, point, multipliers } = this.tableau.describe(this.integer.length);
    const own = Math.min(bound, this.tree.bound);
    return { subgraph: subgraphOf(box, this.integer, own, warmStart), point, multipliers };
  }

  /** The LP's optimum is a variant. Unless rounding interferes, or runners-up are wanted, nothing else in the node counts. */
  private takeWholePoint(parent: Subgraph, result: DenseEnumeration): void {
    const { program, incumbent } = this;
    const node = this.currentNode(parent);
    const isBeaten = () => node.subgraph.bound <= this.cutoff || this.isBeatenClosely(node);
    const score = offerRounded(incumbent, program, node.point.map(withoutNoise));
    if (score === -Infinity || (score <= this.cutoff && !isBeaten()))
      this.evaluator.evaluateQuickly(variantBox(program, program.integer, node.point));
    if (isBeaten()) result.evaluated++;
    else result.undecided.push(node);
  }

  private takeUndecided(parent: Subgraph, result: DenseEnumeration): void {
    const node = this.currentNode(parent);
    if (!this.isBeatenClosely(node)) result.undecided.push(node);
  }

  /** The kernel's margin for rounding is that of the whole subgraph. This one is that of the terms that count. */
  private isBeatenClosely({ subgraph, multipliers }: UndecidedNode & { multipliers: Float64Array }): boolean {
    return dualBound(this.program, extendBox(this.program, subgraph.box), multipliers).bound <= this.cutoff;
  }

  /** The kernel counts the rarer causes. Whatever else is no longer open was skipped by multipliers. */
  private account(count: Count, { open, undecided, evaluated }: DenseEnumeration, ledger: Ledger): void {
    if (count === Infinity) return;
    const [infeasible, mirrored] = [this.tree.infeasible, this.tree.mirrored].map(({ multiples, length }) =>
      multiples
        .copy(length)
        .reduce((total, multiple, power) => (multiple === 0 ? total : total + (BigInt(multiple) << BigInt(power))), 0n),
    );
    const left = [...open, ...undecided.map(({ subgraph }) => subgraph)].reduce(
      (total, own) => total + BigInt(own.count),
      0n,
    );
    const all = BigInt(count);
    ledger.record(Cause.infeasible, all, all - infeasible);
    ledger.record(Cause.symmetry, all, all - mirrored);
    ledger.record(Cause.enumerated, all, all - BigInt(evaluated));
    ledger.record(Cause.prices, all, left + infeasible + mirrored + BigInt(evaluated));
  }
}
