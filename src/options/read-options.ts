import type { Model } from "../model/kinds/index.js";
import type { Rules } from "../model/rules/site-rules.js";

export const PROBLEM_KINDS = ["sites", "network", "assignment", "projects"] as const;

export interface ReadOptions extends Rules {
  /** Tables: what they state. Default: told from their headers. */
  readonly problem?: (typeof PROBLEM_KINDS)[number];
  /** Default: told from the content. */
  readonly format?: string;
  /** Which problem of a file with several, counted from 1. */
  readonly index?: number;
  /** The decimal mark, where the numbers leave it open. */
  readonly decimal?: "point" | "comma";
  /** A WHATWG encoding label, for a file that is neither UTF-8 nor UTF-16. Default: windows-1252. */
  readonly encoding?: string;
  /** Tables: a file, `FILE#SHEET` or a sheet's name. Several are joined, or are tiers; costs may be "none". */
  readonly sites?: string | readonly string[];
  readonly customers?: string | readonly string[];
  readonly costs?: string | readonly string[];
  readonly projects?: string;
  /** Tables to leave out. */
  readonly ignore?: readonly string[];
  /** Tables: what the numbers of a table or of a column are multiplied by, such as { "fixed_cost.csv": 1000 }. */
  readonly scale?: Readonly<Record<string, number>>;
  /** Tables: what to do with a row that is the sum of all the others, and is not called a total. Default: ask. */
  readonly totals?: "drop" | "keep";
  /** Projects: a cell such as NA or 0 that stands for no exclusive group; or "none", if those are groups. Default: ask. */
  readonly ungrouped?: string;
  /** Tables with several periods: the one to take, or "sum". Where several columns tell the rows apart, one for each. */
  readonly period?: string | readonly string[];
  /** Tables of a network: sites that are meant to have no lane in, though others of their tier have. */
  readonly source?: readonly string[];
  /** Tables: the header or the formula for a role, such as { demand: "Pallets", "fixed-cost": "rent + staff" }. `TABLE:ROLE` is for one table. */
  readonly columns?: Readonly<Record<string, string>>;
  /** A problem file: none of its own rules hold. */
  readonly standsAlone?: boolean;
  /** A problem file: numbers that its formulas use by their names. */
  readonly set?: Readonly<Record<string, number>>;
  /** Projects: the yearly rate for cash flows, such as 0.08. */
  readonly discountRate?: number;
  /** Tables: the cost of one unit over one unit of distance. */
  readonly rate?: number;
  /** Tables: a cost is for the customer's whole demand, not for a unit. Default: as its header says. */
  readonly totalCosts?: boolean;
}

/** Turns decoded text into the problems that it holds. Errors name the line. */
export type Reader = (text: string, options: ReadOptions) => Model[];

/** `name` is what messages call the content. */
export type NamedOptions = ReadOptions & { readonly name?: string };
