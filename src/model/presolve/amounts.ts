// Single sourcing is often written with two columns for a lane: a binary that assigns it, and an amount y = demand·assigned.
// The amounts are put in terms of the binaries. With y ≤ M·assigned that is right too, if a demand row Σ y = demand needs one of
// those binaries and another row allows only one.

import { lowerOf, type Row, upperOf } from "../formulation/program.js";
import { isShort, unrounded } from "../formulation/rounding.js";
import { isBinary, type LinearView, type NamedRow } from "../kinds/linear-view.js";
import { indices } from "../vectors.js";
import { added, asBounds, hidesRounding, onColumns, type Reducer } from "./reduction.js";

/** y = or ≤ factor·binary */
interface Link {
  readonly row: NamedRow;
  readonly binary: number;
  readonly factor: number;
}

/** By the amount. */
function linksOf({ rows, columns }: LinearView): Map<number, Link> {
  const links = new Map<number, Link>();
  for (const row of rows) {
    const { variables, coefficients } = row;
    const k = columns.integer[variables[0]] ? 1 : 0;
    const [y, binary, factor] = [variables[k], variables[1 - k], -coefficients[1 - k] / coefficients[k]];
    const [near, far] = coefficients[k] > 0 ? [upperOf(row), lowerOf(row)] : [lowerOf(row), upperOf(row)];
    if (variables.length !== 2 || columns.integer[y] || columns.lower[y] !== 0 || !isBinary(columns, binary)) continue;
    if (near === 0 && (far === 0 || !Number.isFinite(far)) && factor > 0)
      links.set(y, { row, binary, factor: unrounded(factor) });
  }
  // A binary with several links is a gate.
  const uses = new Int32Array(columns.lower.length);
  for (const { binary } of links.values()) uses[binary]++;
  return new Map([...links].filter(([, { binary }]) => uses[binary] === 1));
}

/** The least and the most of Σ |coefficient|·x, if all coefficients have one sign. */
function sidesOfSum(row: Row): [number, number] | undefined {
  if (row.coefficients.every((own) => own > 0)) return [lowerOf(row), upperOf(row)];
  return row.coefficients.every((own) => own < 0) ? [-upperOf(row), -lowerOf(row)] : undefined;
}

/** The links that hold as equalities in every plan. */
function tightLinks({ rows, columns }: LinearView, links: ReadonlyMap<number, Link>): Map<number, Link> {
  const tight = new Map([...links].filter(([, { row }]) => row.lower === row.upper));
  const choiceOf = new Map<number, Row>();
  for (const row of rows) {
    const most = sidesOfSum(row)?.[1];
    const allowsOne = row.variables.every((j, k) => isBinary(columns, j) && Math.abs(row.coefficients[k]) === most);
    for (const j of allowsOne ? row.variables : [])
      if (row.variables.length > (choiceOf.get(j)?.variables.length ?? 0) || row.lower === row.upper)
        choiceOf.set(j, row);
  }
  for (const row of rows) {
    const [least = 0, most] = sidesOfSum(row) ?? [];
    if (!(least > 0) || row.variables.length === 0 || !row.variables.every((y) => links.has(y) && !tight.has(y)))
      continue;
    const own = row.variables.map((y, k) => ({
      y,
      ...(links.get(y) as Link),
      whole: unrounded(least / Math.abs(row.coefficients[k])),
    }));
    const choice = choiceOf.get(own[0].binary);
    const isForced = own.every(
      ({ binary, factor, whole }) =>
        choiceOf.get(binary) === choice && (factor === whole || (factor > whole && least === most)),
    );
    for (const { y, whole, ...link } of choice && isForced ? own : []) tight.set(y, { ...link, factor: whole });
  }
  return tight;
}

export const withoutAmounts: Reducer = (view) => {
  const { model, columns, rows } = view;
  const links = linksOf(view);
  const tight = links.size > 0 ? tightLinks(view, links) : links;
  if (tight.size === 0) return undefined;
  const [profit, upper] = [[...columns.profit], [...columns.upper]];
  for (const [y, { binary, factor }] of tight) {
    profit[binary] = added(profit[binary], profit[y] * factor);
    if (isShort(upper[y], factor)) upper[binary] = 0;
  }
  const substituted = (row: NamedRow): NamedRow => {
    const terms = new Map<number, number>();
    for (const [k, j] of row.variables.entries()) {
      const { binary = j, factor = 1 } = tight.get(j) ?? {};
      terms.set(
        binary,
        added(terms.get(binary) ?? 0, tight.has(j) ? unrounded(factor * row.coefficients[k]) : row.coefficients[k]),
      );
    }
    return { ...row, variables: [...terms.keys()], coefficients: [...terms.values()] };
  };
  const gone = new Set([...tight.values()].map(({ row }) => row));
  const left = rows
    .filter((row) => !gone.has(row))
    .map((row) => (row.variables.some((j) => tight.has(j)) ? substituted(row) : row));
  const kept = indices(profit.length).filter((j) => !tight.has(j));
  const { placeOf, ...reduced } = onColumns({ ...model, upper: asBounds(upper) }, kept, profit, left, 0);
  return {
    ...reduced,
    restore: (values) =>
      profit.map((_, j) => {
        const { binary = j, factor = 1 } = tight.get(j) ?? {};
        return factor * values[placeOf[binary]];
      }),
    hidesRounding: hidesRounding(rows, left),
  };
};
