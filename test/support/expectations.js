import { expect } from "vitest";
import { plainForm } from "./plain-form.js";
import { dot } from "./random.js";

export function expectClose(actual, expected, relative = 1e-7, context = "") {
  const isClose = typeof actual === "number" && Math.abs(actual - expected) <= relative * Math.abs(expected) + 1e-8;
  if (!isClose) expect.fail(`expected ${expected}, got ${actual} ${context}`);
}

/** Works on a result from the library and on one parsed from JSON. */
export function expectWholeLedger({ variants, limit }, context = "") {
  const parts = [...Object.values(variants.pruned), variants.enumerated, variants.open].map(BigInt);
  expect(
    parts.reduce((total, part) => total + part),
    context,
  ).toBe(BigInt(variants.total));
  expect(
    parts.every((part) => part >= 0n),
    context,
  ).toBe(true);
  expect(BigInt(variants.open) > 0n, context).toBe(limit !== null);
}

function columnsOf(model, { values, levels = [], flows }) {
  const amountOf = (i, j) => flows.find(({ site, customer }) => site === i && customer === j)?.amount ?? 0;
  const amounts = flows
    ? model.unitCost.flatMap((costs, i) => costs.flatMap((cost, j) => (cost === null ? [] : amountOf(i, j))))
    : [];
  return [...values, ...levels, ...amounts];
}

/** An independent check of a result's solution and objective. */
export function expectValidSolution(model, { solution, objective }, context = "") {
  const form = plainForm(model);
  const columns = columnsOf(model, solution);
  const slack = (entries) =>
    1e-6 +
    1e-6 *
      dot(
        entries.map(Math.abs),
        columns.map((value, j) => (form.integer[j] ? 1e-7 : 1) * Math.abs(value)),
      );
  const fits = (value, j) =>
    value >= form.lower[j] - 1e-6 && value <= form.upper[j] + 1e-6 && (!form.integer[j] || Number.isInteger(value));
  const holds = ({ entries, lower, upper }) =>
    dot(entries, columns) <= upper + slack(entries) && dot(entries, columns) >= lower - slack(entries);
  expect(columns.length === form.objective.length && columns.every(fits) && form.rows.every(holds), context).toBe(true);
  expect(Math.abs(dot(form.objective, columns) + form.constant - objective), context).toBeLessThan(
    slack(form.objective),
  );
}
