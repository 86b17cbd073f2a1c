import type { BoundReport } from "../bound/bounder.js";
import type { Steps } from "../level/level-method.js";
import type { Box } from "../model/box.js";
import type { Incumbent } from "./incumbent.js";
import type { Ledger } from "./ledger.js";
import type { Subgraph } from "./subgraph.js";

/** Where an explorer puts what it finds. */
export interface Books {
  readonly incumbent: Incumbent;
  readonly ledger: Ledger;
}

/** What is left of a subgraph after a stretch of enumeration. With the ledger's new entries it is the whole. */
export interface Enumeration {
  /** In the order to be added to the frontier: the one to go on with comes last. */
  readonly open: readonly Subgraph[];
  /** Subgraphs whose LP no solver could settle. */
  readonly unsettled?: readonly Subgraph[];
  /** The LP relaxation has no finite optimum. */
  readonly unbounded?: boolean;
  readonly nodes: number;
}

/** All that the search knows about a structure, besides its bounder. No call may take more than a moment. */
export interface Explorer {
  /** Counted work so far, in the bounder's unit. */
  readonly work: number;
  /** The root inherits no multipliers, so it gets this many times the iteration cap. */
  readonly rootFactor: number;
  /** Before anything is learned, splitting a variable is taken to move the bound in proportion to this. */
  readonly splitWeight: Float64Array;
  /** The next variable in each one's cycle of identical variables: itself if it has no twin. */
  readonly twins?: Int32Array;
  /** The work of enumeration per variant, where it must price nearly each one; absent if it bounds as it goes. */
  variantWork?(): number;
  /** Offers the best solution with the integer variables of `values`, if there is one. */
  price(values: ArrayLike<number>): Promise<void>;
  /** Looks for a first solution. Returns why there is none, if that comes to light. */
  begin(): Steps<string | undefined>;
  /** For an endless graph, after `begin`: a finite part that holds a best solution if there is any. */
  finitePart?(): Box | undefined;
  /** Looks for better solutions near what the bound of a subgraph suggests. */
  improve(report: BoundReport): void;
  enumerate(subgraph: Subgraph): Promise<Enumeration>;
  dispose(): void;
}
