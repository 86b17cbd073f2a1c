import { lowerOf, upperOf } from "../../../formulation/program.js";
import { namesOr } from "../../../naming.js";
import { scaled, type Vector } from "../../../vectors.js";
import { type Closings, canBeSite } from "../../facility-location/recognise/roles.js";
import type { LinearModel } from "../../kind.js";
import { Obstacle } from "../../kind.js";
import type { LinearColumns, NamedRow } from "../../linear-view.js";

/** lower ≤ Σ weight·flow ≤ upper, with a first weight above 0. With an x, both sides are multiples of it. */
export interface FlowLimit {
  readonly name: string;
  readonly flows: Vector;
  readonly weights: Vector;
  readonly lower: number;
  readonly upper: number;
  readonly x?: number;
}

/** A linear model's columns as sites and flows, and its rows as rules and limits. */
export interface SortedRows {
  readonly all: LinearColumns;
  readonly names: readonly string[];
  readonly sites: Vector;
  /** Without those that must stay 0. */
  readonly flows: Vector;
  readonly rules: readonly NamedRow[];
  readonly limits: readonly FlowLimit[];
}

/** A row that only bars flows may leave another that does. */
const MOST_PASSES = 20;

export const isSum = ({ weights }: FlowLimit) => weights.every((weight) => weight > 0);

/** A site closes flows, or is binary and has nothing to do with them. */
function findSites(rows: readonly NamedRow[], all: LinearColumns, { heads, closed }: Closings): boolean[] {
  const isSite = all.profit.map((_, j) => canBeSite(all, j));
  const isFlow = (j: number) => closed.has(j) || !canBeSite(all, j);
  for (const { variables } of rows) if (variables.some(isFlow)) for (const j of variables) isSite[j] = heads.has(j);
  return isSite;
}

function limitOf(row: NamedRow, isSite: readonly boolean[], isBarred: readonly boolean[]): FlowLimit | undefined {
  const { name, variables, coefficients } = row;
  const isFlow = (_: number, k: number) => !isSite[variables[k]] && !isBarred[variables[k]];
  const [flows, weights, sites] = [
    variables.filter(isFlow),
    coefficients.filter(isFlow),
    variables.filter((j) => isSite[j]),
  ];
  if (flows.length === 0) return undefined;
  const sign = Math.sign(weights[0]);
  const [lower, upper] = sign > 0 ? [lowerOf(row), upperOf(row)] : [0 - upperOf(row), 0 - lowerOf(row)];
  const limit = { name, flows, weights: scaled(weights, sign), lower, upper };
  if (sites.length === 0) return limit;
  const amount = -sign * coefficients[variables.indexOf(sites[0])];
  if (
    sites.length > 1 ||
    amount < 0 ||
    !isSum(limit) ||
    [lower, upper].some((side) => side !== 0 && Number.isFinite(side))
  )
    throw new Obstacle(`row ${name} has sites and flows, and is no capacity, minimum or link of one site`);
  return { ...limit, lower: lower + amount, upper: upper + amount, x: sites[0] };
}

export function sortRows(
  linear: LinearModel,
  rows: readonly NamedRow[],
  all: LinearColumns,
  closings: Closings,
): SortedRows {
  const names = namesOr(linear.names?.variables, "x", all.profit.length);
  const isSite = findSites(rows, all, closings);
  const odd = names.findIndex((_, j) => !isSite[j] && !(all.lower[j] >= 0 && all.lower[j] <= all.upper[j]));
  if (odd >= 0) throw new Obstacle(`column ${names[odd]} is a flow whose range does not start at 0`);
  const isBarred = all.upper.map((most, j) => most === 0 && !isSite[j]);
  let limits: (FlowLimit | undefined)[] = [];
  for (let pass = 0, hasBarred = true; hasBarred; pass++) {
    limits = rows.map((row) => limitOf(row, isSite, isBarred));
    const barring = limits.flatMap((limit) =>
      pass < MOST_PASSES && limit?.upper === 0 && isSum(limit) ? limit.flows : [],
    );
    hasBarred = barring.some((j) => all.lower[j] === 0);
    for (const j of barring) isBarred[j] = all.lower[j] === 0;
  }
  const rules = rows.flatMap((row, i) => {
    if (limits[i]) return [];
    const isKept = (_: number, k: number) => isSite[row.variables[k]];
    const coefficients = row.coefficients.filter(isKept);
    const [least, most] = [Math.min, Math.max].map((end) =>
      coefficients.reduce((total, weight) => total + end(0, weight), 0),
    );
    return least >= lowerOf(row) && most <= upperOf(row)
      ? []
      : { ...row, variables: row.variables.filter(isKept), coefficients };
  });
  const flows = [...names.keys()].filter((j) => !isSite[j] && !isBarred[j]);
  const floors = flows.flatMap((j) =>
    all.lower[j] > 0
      ? { name: `the bound of ${names[j]}`, flows: [j], weights: [1], lower: all.lower[j], upper: Infinity }
      : [],
  );
  const sites = [...names.keys()].filter((j) => isSite[j]);
  return { all, names, sites, flows, rules, limits: [...limits.filter((limit) => limit !== undefined), ...floors] };
}
