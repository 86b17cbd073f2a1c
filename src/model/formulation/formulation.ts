import type { Solution } from "../solutions/solution.js";
import type { Vector } from "../vectors.js";
import type { ArcTable } from "./arc-table.js";
import type { Box } from "./box.js";
import type { LaneTable } from "./lane-table.js";
import type { Objective } from "./objective.js";
import type { Program, Row } from "./program.js";

/** A linear program whose first columns are x. A point is a value for each column. */
export interface RowStructure {
  readonly type: "rows";
  readonly program: Program;
  /** Those of the program, with their names. */
  readonly rows: readonly Row[];
  /** The rows of each knapsack. Several rows are merged into a surrogate; they may hold x only. */
  readonly knapsacks: readonly Vector[];
}

/** A shift moves the multipliers of many rows together. A dualised row has a bit for each shift that moves it. */
export const MOST_SHIFTS = 31;

/** Sites that together must hold some demand, and how many of them are open. */
export interface Tier {
  readonly sites: Vector;
  readonly demand: number;
  readonly count?: { readonly min: number; readonly max: number };
}

/**
 * Sites whose flows meet some rows. A point is x, then (site, key, amount) for each flow.
 * If demand may go unmet, there is one more site than x has: it is always open, and its flows cost the penalties.
 */
export interface SiteStructure {
  /** Finite. */
  readonly capacity: Float64Array;
  readonly fixedCost: Float64Array;
  /** The sides of the rows that the flows must meet. */
  readonly demand: Float64Array;
  /** The size of x. Each of those sites is in one tier. */
  readonly sites: number;
  readonly tiers: readonly Tier[];
  /** Further rows on x: the user's, and ≥ rows that the flows imply. */
  readonly rules: readonly Row[];
  readonly impliedRules?: readonly Row[];
  /** Each customer has one site, and that makes a difference. The box then has `lanes`. */
  readonly singleSource: boolean;
  /** Some x can be above 1. */
  readonly hasUnits?: boolean;
}

/** With one site a customer: limits that are not on the demand. The structure's capacity is then the most demand that can fit. */
export interface Packing {
  /** What all of a customer's demand takes of a site's limit, at customer·sites + site. */
  readonly use: Float64Array;
  readonly limit: Float64Array;
  /** By site: if open, it must be used up exactly. */
  readonly filled: readonly boolean[];
}

/** One tier that supplies customers. Those are the rows, and a flow's key. No capacity is above the total demand. */
export interface TransportStructure extends SiteStructure {
  readonly type: "transport";
  /** Of a unit. */
  readonly costs: LaneTable;
  /** No capacity can bind but that of unmet demand, so each customer takes its cheapest open site. */
  readonly isUncapacitated: boolean;
  readonly packing?: Packing;
  /** Explains in the user's names that these customers need more than can reach them. */
  describeShortage(customers: Vector): string;
}

/** What the whole customer takes of the site's limit. */
export const useIn = ({ packing, demand, capacity }: TransportStructure, site: number, customer: number) =>
  packing ? packing.use[customer * capacity.length + site] : demand[customer];

/** Σ weights·(the arcs' flows) + siteWeight·x ≥ demand, or =. */
export interface FlowRow {
  readonly arcs: Vector;
  readonly weights: Vector;
  readonly demand: number;
  readonly isEquality: boolean;
  /** It is `factor` times the model's row of this name. */
  readonly name?: string;
  readonly factor?: number;
  readonly site?: number;
  readonly siteWeight?: number;
}

/** The rows are the needs, the outlets' balances and `flowRows`. A flow's key is its arc. */
export interface NetworkStructure extends SiteStructure {
  readonly type: "network";
  readonly arcs: ArcTable;
  /** By site. A level is the place of its tier. */
  readonly minimum: Vector;
  readonly isSource: readonly boolean[];
  readonly level: Vector;
  /** The sites, upstream first. */
  readonly order: Vector;
  /** The first `ownFlowRows` are the model's. The others restate sites' limits for the bound. */
  readonly flowRows: readonly FlowRow[];
  readonly ownFlowRows: number;
  /** A variant is more than a minimum-cost flow. */
  readonly needsLp: boolean;
  /** With one site a customer: the last leg. */
  readonly delivery?: TransportStructure;
  /** Explains in the user's names that these needs are `lack` more than can reach them. */
  describeShortage(needs: Vector, lack: number): string;
}

/** Continuous columns that share one capacity: Σ loads·y ≤ base + Σ capacities·x, over some gates x. */
export interface Block {
  readonly columns: Vector;
  readonly loads: Vector;
  readonly base: number;
  readonly gates: Vector;
  readonly capacities: Vector;
}

/** Σ coefficients·column ≥ side, or =. */
export interface DualisedRow extends Pick<Row, "name" | "variables" | "coefficients"> {
  /** It is this multiple of the model's row. */
  readonly factor: number;
  readonly side: number;
  readonly isEquality: boolean;
}

/**
 * The general form: integer gates, blocks of continuous columns, and dualised rows. Its sites are the gates, and one more that is
 * always 1. A site's capacity is its weight in its tier's covering knapsack. A point is a value for each column.
 */
export interface GeneralStructure extends SiteStructure {
  readonly type: "general";
  /** The whole model. Its first columns are the gates, and all its bounds are finite. */
  readonly program: Program;
  /** Each continuous column is in exactly one. */
  readonly blocks: readonly Block[];
  readonly rows: readonly DualisedRow[];
  /** By row: a first multiplier, about how much passes it, and a bit for each tier that lies before it. */
  readonly start: Float64Array;
  readonly amounts: Vector;
  /** By dualised row: the shifts that move its multiplier. */
  readonly shiftBits: Int32Array;
}

/** Where the longest lane in use is minimised: the question whether some plan keeps to a radius, as a model of its own. */
export interface Coverings {
  /** The answer is yes if that model has a plan that costs at most this. */
  readonly limit: number;
  /** Its plans may have fewer sites than this, and must then be filled up. */
  readonly least: number;
  /** It has the same x. A demand of 0 leaves a customer out. */
  at(radius: number, demand: Vector): Formulation;
  /** The model itself on the lanes up to a radius, at costs that rise steeply with their lengths. */
  steep(radius: number): Formulation;
}

/** A model as the solver sees it. Bound and search know the structures, and no kinds. */
export interface Formulation {
  readonly objective: Objective;
  readonly box: Box;
  /** For an endless `box`: a part of it that holds all its solutions. */
  readonly searchBox?: Box;
  /** The x that `box` fixes at 1 only because 0 is never better. */
  readonly simplyOpen?: Vector;
  /** The sites are fixed, and alternatives differ in the assignment. */
  readonly isAssignment?: boolean;
  readonly integer: Uint8Array;
  /** Of each x: its column in the linear form of the model. Default: the first ones. */
  readonly columns?: Vector;
  /** So many of the first x make a plan's choice, and the others follow from its flows. Default: all. */
  readonly choices?: number;
  readonly structure: RowStructure | TransportStructure | NetworkStructure | GeneralStructure;
  /** Of a transport structure: every score is a multiple of this, or it is 0. */
  readonly step?: number;
  /** With these, the structure's costs are lengths, and the score is minus the longest in use. */
  readonly coverings?: Coverings;
  /** The part of x's score that stays in the knapsack, which maximises (ownProfit − wSign·w)·x. */
  readonly ownProfit: Vector;
  readonly wSign: 1 | -1;
  /** The knapsacks are z2 and z3 and the LP is z1, as in the paper's section 4. */
  readonly lpIsZ1?: boolean;
  /** How many of the model's variants each variant of `box` stands for: the best of them is found when it is evaluated. */
  readonly variantsEach?: bigint;
  /** Why there is no solution, where the data alone show it. */
  readonly contradiction?: string;
  /** Some of its rows or limits have room for rounded numbers, which earlier releases did not give. */
  readonly isLoosened?: boolean;
  /** The LP subproblem as printed. Its first columns are v, with no profit of their own. */
  printedLp(): Program;
  solution(point: Float64Array): Solution;
  /** Where x alone does not decide a solution: the point of a whole one. */
  pointOf?(solution: Solution): Float64Array | undefined;
  /** The reason to give if the search finds no solution. */
  readonly whyInfeasible?: string;
}
