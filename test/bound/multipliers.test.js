// What a report says of the level method: its warm start, its iterations and its multipliers.
import { expect, test } from "vitest";
import { createBounder } from "../../dist/bound/index.js";
import { generate } from "../../dist/index.js";
import { formatModel, parseModel } from "../../dist/io/index.js";
import { expectClose } from "../support/expectations.js";
import { dice, dot, list } from "../support/random.js";

const MODELS = {
  "facility-location": { sites: 40, customers: 80, ratio: 3 },
  network: { plants: 4, depots: 12, customers: 30 },
  "fixed-charge": { variables: 40 },
  "binary-program": { variables: 40 },
  "investment-program": { projects: 20 },
};
const sum = (values) => values.reduce((total, value) => total + value, 0);

test.each(Object.entries(MODELS))("%s: twelve runs of 5 close most of what one of 60 closes", async (kind, size) => {
  const shares = [];
  for (let seed = 1; seed <= 10; seed++) {
    const bounder = await createBounder(generate(kind, { ...size, seed }));
    const [first, long] = [1, 60].map((iterations) => bounder.bound({ iterations }).bound);
    let report;
    for (let run = 0; run < 12; run++)
      report = bounder.bound({ iterations: 5, warmStart: report && JSON.parse(JSON.stringify([...report.warmStart])) });
    if (long !== first) shares.push((report.bound - first) / (long - first));
    bounder.dispose();
  }
  expect(shares.sort((left, right) => left - right)[(shares.length - 1) >> 1]).toBeGreaterThan(0.8);
});

test("a warm start of the multipliers alone is taken, and one of any numbers gives a valid bound", async () => {
  const bounder = await createBounder(generate("facility-location", { sites: 10, customers: 20 }));
  const [{ bound, warmStart }, best, die] = [bounder.bound(), bounder.enumerate().objective, dice("any")];
  expectClose(bounder.bound({ warmStart: warmStart.slice(0, 20), iterations: 1 }).bound, bound);
  for (const scale of [1e-300, 1, 1e6, 1e300]) {
    const noise = warmStart.map((own, k) => (k < 22 ? own : scale * die.real(-1, 1)));
    expect(bounder.bound({ warmStart: noise, iterations: 50 }).bound).toBeLessThanOrEqual(best);
  }
  bounder.dispose();
});

test.each(Object.entries(MODELS))("%s: each iteration is told, and listening changes nothing", async (kind, size) => {
  const [model, told] = [generate(kind, size), []];
  const [quiet, heard] = [await createBounder(model), await createBounder(model)];
  const report = heard.bound({ iterations: 25, onIteration: (own) => told.push(own) });
  expect(report).toEqual(quiet.bound({ iterations: 25 }));
  expect(told.map(({ iteration }) => iteration)).toEqual(list(report.iterations, (k) => k + 1));
  const sign = heard.sense === "max" ? 1 : -1;
  for (const [k, { bound, best }] of told.entries())
    expect(sign * best).toBeLessThanOrEqual(Math.min(sign * bound, sign * (told[k - 1] ?? told[0]).best));
  expectClose(told.at(-1).best, report.bound, 1e-9);
  expect(() => heard.bound({ onIteration: () => heard.bound() })).toThrow("has begun another one");
  for (const bounder of [quiet, heard]) bounder.dispose();
});

/** The paper's bound for facility location at these prices of the demands, by trying all sets of sites. */
function boundAt({ capacity, fixedCost, demand, unitCost }, prices) {
  const net = capacity.map((most, i) => {
    let [room, gain] = [most, 0];
    const margins = demand
      .map((amount, j) => [prices[j] - unitCost[i][j], amount])
      .sort(([left], [right]) => right - left);
    for (const [margin, amount] of margins)
      [gain, room] = [gain + Math.max(0, margin) * Math.min(room, amount), Math.max(0, room - amount)];
    return fixedCost[i] - gain;
  });
  const sets = list(2 ** capacity.length, (bits) => capacity.map((_, i) => (bits >> i) & 1));
  return dot(prices, demand) + Math.min(...sets.filter((x) => dot(capacity, x) >= sum(demand)).map((x) => dot(net, x)));
}

test("the multipliers of facility location give its bound, however a linear model writes the rows", async () => {
  const model = generate("facility-location", { sites: 7, customers: 12, seed: 3 });
  const plain = await createBounder(model);
  const { multipliers, bound } = plain.bound({ iterations: 20 });
  expect(multipliers.map(({ customer }) => customer)).toEqual(list(12, (j) => j));
  expectClose(
    boundAt(
      model,
      multipliers.map(({ value }) => value),
    ),
    bound,
  );

  const linear = await parseModel(formatModel(model, "lp"), { format: "lp" });
  const factors = linear.rows.map((row, i) => (row.lower === row.upper ? [1, -2, 0.5][i % 3] : 1));
  const rows = linear.rows.map(({ lower, upper, ...row }, i) => ({
    ...row,
    coefficients: row.coefficients.map((own) => factors[i] * own),
    lower: lower && factors[i] * lower,
    upper: upper && factors[i] * upper,
  }));
  const profit = { ...linear, sense: "max", objective: linear.objective.map((cost) => -cost), rows };
  const [general, onRows] = [await createBounder(profit, { recognise: true }), await createBounder(profit)];
  const report = general.bound({ iterations: 20 });
  expect([general.isRecognised, onRows.isRecognised, report.point.length]).toEqual([
    true,
    false,
    linear.objective.length,
  ]);
  const demands = report.multipliers.filter(({ row }) => rows[row].lower === rows[row].upper);
  expect(demands.map(({ name }) => name)).toEqual(rows.flatMap((row) => (row.lower === row.upper ? row.name : [])));
  expectClose(
    -boundAt(
      model,
      demands.map(({ row, value }) => -factors[row] * value),
    ),
    report.bound,
  );
  const narrowed = { lower: general.box.lower.with(9, 1), upper: general.box.upper };
  expect(() => general.bound({ box: narrowed })).toThrow("variable 9 is continuous");
  for (const bounder of [plain, general, onRows]) bounder.dispose();
});

test("on rows, and in a network, a multiplier is what a unit more on its row's side adds to the bound", async () => {
  const boundOf = async (model) => {
    const bounder = await createBounder(model, { method: "lp" });
    const report = bounder.bound();
    bounder.dispose();
    return report;
  };
  const program = generate("binary-program", { variables: 20, rows: 3 });
  const { bound, multipliers } = await boundOf(program);
  expect(multipliers.map(({ row }) => row)).toEqual([0, 1, 2]);
  for (const { row, value } of multipliers) {
    const wider = await boundOf({ ...program, available: program.available.with(row, program.available[row] + 0.125) });
    expectClose(wider.bound - bound, value / 8, 1e-6);
  }
  const lanes = { from: [0, 0, 1, 2], to: [1, 2, 3, 3], cost: [1, 2, 3, 7] };
  const flowRules = [{ name: "cheap way", lanes: [2], coefficients: [1], upper: 4 }];
  const network = { kind: "network", capacity: [99, 99, 99], fixedCost: [0, 0, 0], demand: [[10]], lanes, flowRules };
  const byName = Object.fromEntries((await boundOf(network)).multipliers.map(({ name, value }) => [name, value]));
  expect(byName["cheap way"]).toBeCloseTo(-5, 3);
  expect(byName["demand of customer1"]).toBeGreaterThan(8.999);
});
