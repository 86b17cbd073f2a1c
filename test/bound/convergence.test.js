// Converged bounds against the LP over the enumerated convex hull of the knapsack.
import { expect, test } from "vitest";
import { createBounder } from "../../dist/bound/index.js";
import { generate } from "../../dist/index.js";
import { Kernel } from "../../dist/kernel/kernel.js";
import { DenseLp } from "../../dist/lp/dense-lp.js";
import { formulatedModelOf } from "../../dist/model/formulation/formulated-model.js";
import { expectClose } from "../support/expectations.js";
import { highsOptimum } from "../support/highs-oracle.js";
import { plainForm } from "../support/plain-form.js";
import { dot, list } from "../support/random.js";

const kernel = await Kernel.create();

function variantsOf({ size, lower, upper }) {
  const extend = (points, j) => points.flatMap((x) => list(upper[j] - lower[j] + 1, (k) => [...x, lower[j] + k]));
  return list(size, (j) => j).reduce(extend, [[]]);
}

/** The LP with these rows and x held to the convex hull of `points`. */
function hullOptimum(form, rows, points) {
  const zeros = points.map(() => 0);
  const unit = (j) => form.objective.map((_, k) => Number(k === j));
  return highsOptimum({
    sign: form.sign,
    objective: [...form.objective, ...zeros],
    lower: [...form.lower, ...zeros],
    upper: [...form.upper, ...points.map(() => 1)],
    rows: [
      ...rows.map((row) => ({ ...row, entries: [...row.entries, ...zeros] })),
      ...list(form.size, (j) => ({ entries: [...unit(j), ...points.map((x) => -x[j])], lower: 0, upper: 0 })),
      { entries: [...unit(-1), ...points.map(() => 1)], lower: 1, upper: 1 },
    ],
  });
}

/** The variants that meet the surrogate of some rows, under the LP's multipliers. */
function surrogatePoints(model, form, rows) {
  const { program } = formulatedModelOf(model).structure;
  const { multipliers } = new DenseLp(kernel, program).solve(program);
  const excess = (x, i) => dot(x, form.rows[i].entries) - Math.min(form.rows[i].upper, Math.abs(form.rows[i].lower));
  return variantsOf(form).filter(
    (x) =>
      dot(
        rows.map((i) => (Math.abs(multipliers[i]) > 1e-12 ? multipliers[i] : 0)),
        rows.map((i) => excess(x, i)),
      ) <= 1e-9,
  );
}

async function expectConverged(model, method, expected) {
  const bounder = await createBounder(model, { method });
  const { bound } = bounder.bound({ iterations: 3000 });
  bounder.dispose();
  expectClose(bound, expected, 1e-5, method);
  expect(plainForm(model).sign * (bound - expected)).toBeGreaterThan(-1e-6);
}

const SEEDS = [1, 2, 3, 4, 5, 6];

test.each(SEEDS)("fixed-charge, seed %i", async (seed) => {
  const model = generate("fixed-charge", { variables: 9, rows: 2, tightness: 0.4, seed });
  const form = plainForm(model);
  const expected = hullOptimum(
    form,
    form.rows,
    variantsOf(form).filter((x) => dot(x, model.weight) <= model.budget),
  );
  for (const method of ["priced", "paper"]) await expectConverged(model, method, expected);
  await expectConverged(model, "lp", highsOptimum({ ...form, integer: [] }));
});

test.each(SEEDS)("binary-program, seed %i", async (seed) => {
  const model = generate("binary-program", { variables: 9, rows: 3, tightness: 0.4, seed });
  const form = plainForm(model);
  for (const method of ["priced", "paper"])
    await expectConverged(model, method, hullOptimum(form, form.rows, surrogatePoints(model, form, [0, 1, 2])));
});

test.each(SEEDS)("facility-location, seed %i", async (seed) => {
  const model = generate("facility-location", { sites: 6, customers: 8, ratio: 2.5, seed });
  const form = plainForm(model);
  const covers = variantsOf(form).filter(
    (x) =>
      dot(x, model.capacity) >=
      dot(
        model.demand,
        list(8, () => 1),
      ),
  );
  const link = (k) =>
    form.objective.map((_, j) => Number(j === 6 + k) - model.demand[k % 8] * Number(j === Math.floor(k / 8)));
  const linked = [...form.rows, ...list(48, (k) => ({ entries: link(k), lower: -Infinity, upper: 0 }))];
  await expectConverged(model, "paper", hullOptimum(form, form.rows, covers));
  await expectConverged(model, "priced", hullOptimum(form, linked, covers));
  await expectConverged(model, "lp", highsOptimum({ ...form, rows: linked, integer: [] }));
});

test("investment-program: priced takes the smaller of two hulls, and paper the hull of their union", async () => {
  let checked = 0;
  for (let seed = 0; checked < 8; seed++) {
    const generated = generate("investment-program", { projects: 5, periods: 1, seed });
    const required = generated.targets.required.map((side) => Math.round(0.9 * side));
    const model = { ...generated, targets: { ...generated.targets, required } };
    const form = plainForm(model);
    const [limited, targeted] = [surrogatePoints(model, form, [2, 3]), surrogatePoints(model, form, [4, 5])];
    const hulls = [limited, targeted].map((points) => hullOptimum(form, form.rows, points));
    if (hulls.includes("infeasible")) continue;
    await expectConverged(model, "priced", Math.min(...hulls));
    await expectConverged(model, "paper", hullOptimum(form, form.rows.slice(0, 2), [...limited, ...targeted]));
    checked++;
  }
});
