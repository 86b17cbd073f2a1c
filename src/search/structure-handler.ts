import type { ScoreReport } from "../bound/bounder.js";
import type { Decomposition } from "../bound/decomposition.js";
import type { Box } from "../model/formulation/box.js";
import type { Program } from "../model/formulation/program.js";
import type { Steps } from "../model/steps.js";
import type { Ledger } from "./ledger.js";
import type { Part } from "./rows/parts.js";
import type { Splitter } from "./split.js";
import type { StatisticArrays } from "./statistics.js";
import type { Subgraph } from "./subgraph.js";

/** What is left of a subgraph after a stretch of enumeration. With the ledger's new entries it is the whole. */
export interface Enumeration {
  /** In the order to be added to the frontier: the one to go on with comes last. */
  readonly open: readonly Subgraph[];
  /** Subgraphs whose LP no solver could settle. */
  readonly unsettled?: readonly Subgraph[];
  /** The LP relaxation has no finite optimum. */
  readonly unbounded?: boolean;
  readonly nodes: number;
  /** Where enumeration bounds as it goes: the work of its tree. */
  readonly work?: number;
}

/** What the search for a first solution has brought to light. */
export interface RootFindings {
  /** Why there is no solution. */
  readonly refutation?: string;
  /** Of an endless graph: a finite part that holds a best solution if there is any. */
  readonly finitePart?: Box;
  /** A part outside of which the LP's multipliers rule out anything better. */
  readonly promisingPart?: Box;
}

/** All that the search knows about a structure, besides its bounder. No call may take more than a moment. */
export interface StructureHandler {
  /** Counted work so far, in the bounder's unit. */
  readonly work: number;
  /** The root inherits no multipliers, so it gets this many times the iteration cap. */
  readonly rootFactor: number;
  /** Splits the subgraphs that were bounded. */
  readonly splitter: Splitter;
  /** Once many sites are shut, the search may go on in a smaller model of the others. */
  readonly hasCores?: boolean;
  /** Dives, and passes that aim at a score, are worth their work. */
  readonly dives?: boolean;
  /** The parts of the box that share no row, if there are several. */
  partsOf?(box: Box): { readonly program: Program; readonly parts: readonly Part[] } | undefined;
  /** Besides the splitter's. The arrays are good until the next call. */
  statisticArrays(): StatisticArrays;
  /** The work of enumeration per variant, where the w-bound is the main tool; undefined where enumeration bounds as it goes. */
  variantWork?(): number | undefined;
  /** Offers the best solution with the integer variables of `values`, if there is one. */
  evaluate(values: ArrayLike<number>): Steps<void>;
  /** A similar x that meets the rules, if one is found. */
  repair?(values: Float64Array): Float64Array | undefined;
  /** Looks for a first solution. `onBound` hears at once of a bound on the whole graph. */
  begin(onBound: (bound: number) => void): Steps<RootFindings>;
  /** Takes up the heuristics of `begin` where they were left, once `statisticArrays` has been filled. */
  resume?(): void;
  /** May bound boxes of its own before a split, to choose it better. Returns their work. `root` is given for the whole graph. */
  prepareSplit?(decomposition: Decomposition, root: Subgraph | undefined): Steps<number> | undefined;
  /** Looks for better solutions near what the bound of a subgraph suggests. */
  improve(report: ScoreReport): Steps<void> | undefined;
  /** A part of the graph around the best solution, worth a short search of its own. `size` is a rough count of variables. */
  neighbourhood?(size: number): Box | undefined;
  /** It may skip the variants that score at most `aim`. */
  enumerate(subgraph: Subgraph, ledger: Ledger, aim?: number): Steps<Enumeration>;
  dispose(): void;
}
