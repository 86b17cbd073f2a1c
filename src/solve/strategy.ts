import type { Report } from "../bound/bounder.js";
import type { CauseName } from "../search/ledger.js";
import type { Outcome } from "../search/steering.js";

/** A part of the variant graph, in the model's own variables and objective. It is a copy, so changing it changes nothing. */
export interface SubgraphView {
  readonly box: { readonly lower: Readonly<Float64Array>; readonly upper: Readonly<Float64Array> };
  /** The splits between the root and it. What an enumeration hands back is one deeper. */
  readonly depth: number;
  /** null if an integer variable has no finite range. */
  readonly variants: bigint | null;
  /** What it has inherited from its parent. Infinite at the root. */
  readonly bound: number;
  /** The objective of the best plan so far. */
  readonly incumbent: number | null;
}

/** What the bound of a subgraph has shown: a bounder's report without its multipliers. */
export type SubgraphReport = Report;

/** Each part is optional, and may return undefined to leave a decision to dmethod. */
export interface Strategy {
  /** True: bound it. False: enumerate it. A single variant is evaluated without asking. */
  isRepresentative?(subgraph: SubgraphView): boolean | undefined;
  /**
   * For a subgraph that was bounded and narrowed. The variable must be integer, and free in the box; the value must be in its range.
   * One child has the variable at most at that value, and the other above it. At the upper end, that end is a child by itself.
   */
  split?(
    subgraph: SubgraphView,
    report: SubgraphReport,
  ): { readonly variable: number; readonly value: number } | undefined;
  /** No variant of the box may be better than this objective. The stronger of this and dmethod's bound is used. */
  bound?(subgraph: SubgraphView): number | undefined;
}

export interface SubgraphEvent {
  readonly subgraph: SubgraphView;
  readonly outcome: Outcome;
  /** The variants that were settled here, in all and by the ledger's causes. The others are in later subgraphs. */
  readonly variants: bigint;
  readonly settled: Readonly<Partial<Record<CauseName, bigint>>>;
  /** If it was bounded. */
  readonly report?: SubgraphReport;
}
