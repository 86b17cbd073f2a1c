// The p-centre model minimises one column W, with rows Σ d·z ≤ W. Without W, and with d as the costs, it is a p-median.

import { unrounded } from "../../formulation/rounding.js";
import { withUnitCost } from "../../kinds/facility-location/model.js";
import { hasScarcity, isUncapacitated } from "../../kinds/facility-location/terms.js";
import { asInequality, type LinearView, type NamedRow, viewOf } from "../../kinds/linear-view.js";
import type { Steps } from "../../steps.js";
import { dot, indices, withoutNoise } from "../../vectors.js";
import { Mismatch } from "../recognition.js";
import { asFacilities } from "../transport/facilities.js";
import type { Located } from "../transport/tier.js";

/** As Σ lengths·z ≤ W. */
function asLength(row: NamedRow, longest: number, place: (j: number) => number) {
  const { variables = [], coefficients = [], upper } = asInequality(row) ?? {};
  const scale = -coefficients[variables.indexOf(longest)];
  const lengths = coefficients.filter((_, k) => variables[k] !== longest).map((weight) => unrounded(weight / scale));
  const isSound = upper === 0 && scale > 0 && lengths.every((length) => length > 0);
  return isSound ? { flows: variables.filter((j) => j !== longest).map(place), lengths } : undefined;
}

export function* asCentre({ model: linear, rows, columns: all }: LinearView): Steps<Located | undefined> {
  const longest = all.profit.findIndex(Boolean);
  const weight = -all.profit[longest];
  if (!(weight > 0) || all.profit.findLastIndex(Boolean) !== longest || all.lower[longest] > 0) return undefined;
  const place = (j: number) => (j > longest ? j - 1 : j);
  const without = <T>(list?: readonly T[]) => list?.filter((_, j) => j !== longest);
  const bounds = rows
    .filter(({ variables }) => variables.includes(longest))
    .map((row) => asLength(row, longest, place));
  if (bounds.length === 0 || !bounds.every((bound) => bound !== undefined)) return undefined;
  const objective = indices(all.profit.length - 1).map(() => 0);
  for (const { flows, lengths } of bounds) {
    if (
      flows.some((z) => objective[z] > 0) ||
      lengths.some((length) => all.integer[longest] && !Number.isInteger(length))
    )
      return undefined;
    for (const [k, z] of flows.entries()) objective[z] = weight * lengths[k];
  }
  const withoutLongest = viewOf({
    kind: "linear",
    sense: "min",
    objective,
    lower: without(linear.lower),
    upper: without(linear.upper),
    integer: without(linear.integer),
    rows: rows
      .filter(({ variables }) => !variables.includes(longest))
      .map((row) => ({ ...row, variables: row.variables.map(place) })),
    names: { variables: without(linear.names?.variables) },
  });
  const found = yield* asFacilities(withoutLongest);
  if (found instanceof Mismatch || !found?.customerOf) return undefined;
  const { unitCost, ...median } = found.model;
  const owners = bounds.flatMap(({ flows }) => [...new Set(flows.map((z) => Number(found.customerOf?.[z])))]);
  // Shares give the mean distance. That is least at the nearest site, if all may go there and one row holds all of a customer's.
  const isExact =
    median.singleSource || (isUncapacitated(median) && !all.integer[longest] && new Set(owners).size === owners.length);
  const distance = unitCost.map((costs) => costs.map((cost, j) => cost && withoutNoise(cost * median.demand[j])));
  const fits = distance.every((own) => own.every((length) => Number(length) <= weight * all.upper[longest]));
  const isOfOne = owners.length === bounds.filter(({ flows }) => flows.length > 0).length && !owners.includes(-1);
  if (!isExact || !fits || !isOfOne || median.unmetCost || !hasScarcity(median)) return undefined;
  return {
    model: withUnitCost({ ...median, distance, objective: "longest-distance" }),
    columns: found.columns.map((x) => (x >= longest ? x + 1 : x)),
    expand(solution) {
      const values = found.expand(solution);
      const value = bounds.reduce(
        (most, { flows, lengths }) =>
          Math.max(
            most,
            dot(
              lengths,
              flows.map((z) => values[z]),
            ),
          ),
        0,
      );
      return values.toSpliced(longest, 0, value);
    },
    contract:
      found.contract && ((values) => (found.contract as NonNullable<Located["contract"]>)(without(values) ?? [])),
  };
}
