import { lowerOf, type Row, upperOf } from "../../../formulation/program.js";
import { unrounded } from "../../../formulation/rounding.js";
import { namesOr } from "../../../naming.js";
import { ROWS_A_STEP, type Steps } from "../../../steps.js";
import type { LinearModel } from "../../kind.js";
import { Obstacle } from "../../kind.js";
import { asInequality, type LinearColumns, type NamedRow } from "../../linear-view.js";

/** Σ weight·y ≤ limit·x. Without an x, it is a plain capacity, and links or nothing at all close the site. */
export interface SupplyRow {
  readonly name: string;
  readonly flows: readonly number[];
  readonly weights: readonly number[];
  readonly limit: number;
  readonly x?: number;
}

/** A linear model's columns and rows by their roles. A demand row is Σ_i y_ij / whole[y] = 1. */
export interface Roles {
  readonly all: LinearColumns;
  readonly names: readonly string[];
  readonly isSite: Uint8Array;
  readonly customers: NamedRow[];
  readonly customerOf: Int32Array;
  /** The value of y at which it serves its whole customer; 0 for a flow that must stay 0. */
  readonly whole: Float64Array;
  readonly supplies: SupplyRow[];
  /** The rows on x alone. */
  readonly rules: NamedRow[];
}

/** The columns that close others, and those that they close. */
export interface Closings {
  readonly heads: ReadonlySet<number>;
  readonly closed: ReadonlySet<number>;
}

export const canBeSite = ({ integer, lower, upper }: LinearColumns, j: number) =>
  (integer[j] || (lower[j] === upper[j] && Number.isInteger(lower[j]))) &&
  0 <= lower[j] &&
  lower[j] <= upper[j] &&
  upper[j] <= 1;

/** For a row Σ weight·y ≤ limit·x with x binary: that x. */
function headOf(row: Row, all: LinearColumns): number | undefined {
  const sign =
    lowerOf(row) === -Infinity && row.upper === 0 ? 1 : upperOf(row) === Infinity && row.lower === 0 ? -1 : 0;
  const k = row.coefficients.findIndex((weight) => sign * weight < 0);
  const isAlone = k >= 0 && k === row.coefficients.findLastIndex((weight) => sign * weight < 0);
  return isAlone && canBeSite(all, row.variables[k]) ? row.variables[k] : undefined;
}

export function findClosings(rows: readonly Row[], all: LinearColumns): Closings {
  const [heads, closed] = [new Set<number>(), new Set<number>()];
  for (const row of rows) {
    const head = headOf(row, all);
    if (head === undefined) continue;
    heads.add(head);
    for (const j of row.variables) closed.add(j);
  }
  for (const head of heads) closed.delete(head);
  return { heads, closed };
}

/** Beside continuous flows every integer is a site. Beside whole ones, a site closes flows or has nothing to do with them. */
function findSites(rows: readonly Row[], all: LinearColumns, { heads, closed }: Closings): Uint8Array {
  const wholeFlows = [...closed].filter((y) => all.integer[y]).length;
  const isSite = Uint8Array.from(all.integer, Number);
  for (const { variables } of 2 * wholeFlows > closed.size ? rows : []) {
    if (variables.some((j) => closed.has(j))) for (const j of variables) isSite[j] = 0;
  }
  for (const head of heads) isSite[head] = 1;
  return isSite;
}

/** Takes an equality, or a ≥ row that costs make tight, as the demand of a new customer. */
function takeDemandRow(row: NamedRow, roles: Roles): boolean {
  const sign = Math.sign(row.coefficients[0]);
  const [least, most] = sign > 0 ? [lowerOf(row), upperOf(row)] : [-upperOf(row), -lowerOf(row)];
  const isTight = least === most || (most === Infinity && row.variables.every((y) => roles.all.profit[y] <= 0));
  const isNew = (y: number, k: number) => roles.customerOf[y] < 0 && sign * row.coefficients[k] > 0;
  if (!isTight || least < 0 || !row.variables.every(isNew)) return false;
  for (const [k, y] of row.variables.entries()) {
    roles.customerOf[y] = roles.customers.length;
    roles.whole[y] = unrounded(least / (sign * row.coefficients[k]));
  }
  roles.customers.push(row);
  return true;
}

function asSupplyRow(row: NamedRow, { isSite }: Roles): SupplyRow | undefined {
  const { variables, coefficients, upper } = asInequality(row) ?? {};
  if (!variables || !coefficients || upper === undefined) return undefined;
  const isFlow = (_: number, k: number) => !isSite[variables[k]];
  const own = { name: row.name, flows: variables.filter(isFlow), weights: coefficients.filter(isFlow) };
  const k = variables.findIndex((j) => isSite[j]);
  if (own.weights.some((weight) => weight < 0) || variables.length > own.flows.length + 1) return undefined;
  if (k < 0) return upper >= 0 ? { ...own, limit: upper } : undefined;
  return upper === 0 && coefficients[k] < 0 ? { ...own, limit: -coefficients[k], x: variables[k] } : undefined;
}

function checkColumns({ all, names, isSite, customerOf }: Roles): void {
  for (const [j, name] of names.entries()) {
    if (isSite[j] && !canBeSite(all, j)) throw new Obstacle(`column ${name} is an integer that is not binary`);
    if (!isSite[j] && (all.lower[j] !== 0 || all.upper[j] < 0))
      throw new Obstacle(`column ${name} is a flow whose range does not start at 0`);
    if (!isSite[j] && customerOf[j] < 0) throw new Obstacle(`column ${name} lies in no demand row`);
  }
}

/** Throws an Obstacle at the first row or column that has no role. */
export function* assignRoles(
  linear: LinearModel,
  rows: readonly NamedRow[],
  all: LinearColumns,
  closings: Closings,
): Steps<Roles> {
  const size = all.profit.length;
  const roles: Roles = {
    all,
    names: namesOr(linear.names?.variables, "x", size),
    isSite: findSites(rows, all, closings),
    customers: [],
    customerOf: new Int32Array(size).fill(-1),
    whole: new Float64Array(size),
    supplies: [],
    rules: [],
  };
  for (const [i, row] of rows.entries()) {
    if (i % ROWS_A_STEP === 0) yield;
    const sites = row.variables.filter((j) => roles.isSite[j]).length;
    if (row.variables.length === 0) throw new Obstacle(`row ${row.name} is empty and cannot hold`);
    if (sites === 0 && takeDemandRow(row, roles)) continue;
    const supply = asSupplyRow(row, roles);
    if (supply) roles.supplies.push(supply);
    else if (sites === row.variables.length) roles.rules.push(row);
    else throw new Obstacle(`row ${row.name} is neither a demand, a capacity or a link, nor a rule on the sites alone`);
  }
  checkColumns(roles);
  // A site without capacity has no lanes.
  for (const { flows, limit } of roles.supplies) for (const y of limit === 0 ? flows : []) roles.whole[y] = 0;
  return roles;
}
