import { expect, test } from "vitest";
import { generate } from "../../dist/index.js";
import { formatModel } from "../../dist/io/index.js";
import { parseModels } from "../../dist/io/parse-model.js";
import { expectClose, expectValidSolution } from "../support/expectations.js";
import { mipOptimum } from "../support/highs-oracle.js";
import { dice, list, runs } from "../support/random.js";
import { solve } from "../support/solve.js";
import { KINDS, TAME, tinyModel } from "../support/tiny-models.js";

const through = (format, model, options) => parseModels(formatModel(model, format, options))[0];

/** The same model with its rows and columns in another order and under other names. */
function shuffled(linear, die) {
  const order = die.shuffle(list(linear.objective.length, (j) => j));
  const placeOf = new Map(order.map((j, place) => [j, place]));
  const [objective, lower, upper, integer] = ["objective", "lower", "upper", "integer"].map((field) =>
    order.map((j) => linear[field][j]),
  );
  const rows = die
    .shuffle(linear.rows)
    .map((row) => ({ ...row, name: undefined, variables: row.variables.map((j) => placeOf.get(j)) }));
  return through("mps", { ...linear, objective, lower, upper, integer, rows, names: undefined });
}

/** The same model with each continuous column in a unit of its own and each row scaled, some by a negative factor. */
function rescaled(linear, die) {
  const unit = linear.integer.map((whole) => (whole ? 1 : die.pick([1, 7, 0.25, 30])));
  const per = (bound, j) => bound && bound / unit[j];
  const rows = linear.rows.map(({ variables, coefficients, lower, upper }) => {
    const factor = die.pick([1, 3, -1, -0.5]);
    const sides = (factor > 0 ? [lower, upper] : [upper, lower]).map((side) => side && side * factor);
    return {
      variables,
      coefficients: coefficients.map((value, k) => value * factor * unit[variables[k]]),
      lower: sides[0],
      upper: sides[1],
    };
  });
  return {
    ...linear,
    objective: linear.objective.map((cost, j) => cost * unit[j]),
    lower: linear.lower.map(per),
    upper: linear.upper.map(per),
    rows,
  };
}

test.each([
  [generate("facility-location", { sites: 40, customers: 80 }), {}],
  [generate("facility-location", { sites: 40, customers: 80 }), { links: true }],
  [generate("fixed-charge", { variables: 60 }), {}],
  [generate("binary-program", { variables: 70 }), {}],
  [generate("investment-program", { continuous: 0.1 }), {}],
])("$0.kind $1 is recognised in a shuffled MPS file, with about the same effort", async (model, options) => {
  const [direct, found] = [await solve(model), await solve(shuffled(through("mps", model, options), dice(1)))];
  expect(found).toMatchObject({
    kind: model.kind,
    recognised: true,
    status: "optimal",
    variants: { total: direct.variants.total },
  });
  expectClose(found.objective, direct.objective);
  expect(found.subgraphs.visited).toBeLessThan(2 * direct.subgraphs.visited + 20);
});

test.each([false, true])(
  "facility location is recognised with flows in any unit, as shares too; links: %s",
  async (links) => {
    const capacitated = generate("facility-location", { sites: 6, customers: 9 });
    for (const model of [capacitated, { ...capacitated, capacity: capacitated.capacity.map(() => null) }]) {
      const linear = rescaled(through("lp", model, { links }), dice(2));
      const result = await solve({
        ...linear,
        sense: "max",
        objective: linear.objective.map((cost) => -cost),
        constant: 100,
      });
      expect(result.kind).toBe("facility-location");
      expectClose(result.objective, 100 - (await solve(model)).objective);
      expect(result.solution.names).toEqual(linear.names.variables);
    }
  },
);

test.each(KINDS)("any tiny %s keeps its optimum through each format", async (kind) => {
  for (let seed = 0; seed < runs(80); seed++) {
    const model = tinyModel(kind, `format ${seed}`, TAME);
    const { status, objective } = await solve(model);
    expect(through("json", model)).toEqual(model);
    for (const format of ["mps", "lp"]) {
      const result = await solve(through(format, model, { links: seed % 2 === 0 }));
      expect(result.status, `seed ${seed} ${format}`).toBe(status);
      if (status === "optimal") expectClose(result.objective, objective, 1e-7, `seed ${seed} ${format}`);
    }
  }
});

/** One change that may well take the model out of its kind. */
function disturb(linear, die) {
  const [row, j] = [die.pick(linear.rows), die.int(0, linear.objective.length - 1)];
  const changes = [
    () => row.coefficients.splice(0, 1, die.pick([2, 0.5, -1]) * row.coefficients[0]),
    () => Object.assign(row, { upper: (row.upper ?? 0) + die.pick([3, -3]) }),
    () => Object.assign(row, die.pick([{ upper: null }, { lower: row.upper }])),
    () => linear.rows.splice(linear.rows.indexOf(row), 1),
    () => linear.rows.push({ variables: [0, 1], coefficients: [1, 1], ...die.pick([{ upper: 1 }, { lower: 2 }]) }),
    () => linear.upper.splice(j, 1, die.pick([0, 0.5, 2])),
    () => linear.lower.splice(j, 1, 1),
    () => linear.integer.splice(j, 1, !linear.integer[j]),
    () => linear.objective.splice(j, 1, -linear.objective[j]),
  ];
  die.pick(changes)();
}

test.each([
  ["facility-location", { sites: 3, customers: 3, ratio: 2 }],
  ["fixed-charge", { variables: 4, rows: 2, tightness: 0.6 }],
  ["investment-program", { projects: 4, targets: 0 }],
])("a near miss of a %s is never solved as the wrong model", async (kind, parameters) => {
  const kinds = new Set();
  for (let seed = 0; seed < runs(80); seed++) {
    const die = dice(seed);
    const linear = through("mps", generate(kind, { ...parameters, seed }), { links: die.chance(0.5) });
    disturb(linear, die);
    const model = rescaled(linear, die);
    const [result, optimum] = [await solve(model), mipOptimum(model, { presolve: "off" })];
    kinds.add(result.kind);
    expect(result.status, `seed ${seed}`).toBe(typeof optimum === "string" ? optimum : "optimal");
    if (typeof optimum === "string") continue;
    expectClose(result.objective, optimum, 1e-6, `seed ${seed}`);
    expectValidSolution(model, result);
  }
  expect([kinds.has(kind), kinds.size > 1]).toEqual([true, true]);
});
