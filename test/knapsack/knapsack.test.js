import { expect, test } from "vitest";
import { Kernel } from "../../dist/kernel/kernel.js";
import { Knapsack } from "../../dist/knapsack/knapsack.js";
import { dice, dot, list, runs } from "../support/random.js";

const kernel = await Kernel.create();

function knapsackOf({ profit, weight, capacity, lower, upper, integer }, options) {
  const knapsack = new Knapsack(kernel, Uint8Array.from(integer, Number), options);
  knapsack.profit.set(profit);
  knapsack.weight.set(weight);
  knapsack.capacity = capacity;
  knapsack.setBox({ lower: Float64Array.from(lower), upper: Float64Array.from(upper) });
  return knapsack;
}

/** Some optimum has every continuous item at an end of its range, except for one that fills the row. */
function bruteForce({ profit, weight, capacity, lower, upper, integer }) {
  let points = [[]];
  for (const [j, least] of lower.entries()) {
    const choices = integer[j] ? list(upper[j] - least + 1, (k) => least + k) : [least, upper[j]];
    points = points.flatMap((point) => choices.map((value) => [...point, value]));
  }
  const filled = (x, j) =>
    x.with(j, Math.min(upper[j], Math.max(lower[j], x[j] + (capacity - dot(weight, x)) / weight[j])));
  const all = points.flatMap((x) => [x, ...x.flatMap((_, j) => (integer[j] || weight[j] === 0 ? [] : [filled(x, j)]))]);
  return Math.max(...all.filter((x) => dot(weight, x) <= capacity + 1e-11).map((x) => dot(profit, x)));
}

function randomKnapsack(seed) {
  const die = dice(seed);
  const size = die.int(0, 7);
  const number = die.pick([
    () => die.int(-2, 5),
    () => die.real(-5, 20),
    () => die.real(1, 20),
    () => die.real(-20, -1),
  ]);
  const [weight, lower] = [list(size, number), list(size, () => die.pick([0, 0, 1, -2]))];
  const upper = lower.map((least) => least + die.pick([0, 1, 1, 1, 2, 5]));
  const capacity =
    dot(
      weight,
      lower.map((least, j) => die.int(least, upper[j])),
    ) + die.pick([1e-12, 0.5, -3.5]);
  const profit = die.chance(0.3) ? weight.map((own) => own + 1) : list(size, number);
  return { profit, weight, capacity, lower, upper, integer: list(size, () => seed % 2 === 0 || die.chance(0.6)) };
}

test("matches brute force with any signs, fixed variables, bounded integers and continuous items", () => {
  for (let seed = 0; seed < runs(3000); seed++) {
    const data = randomKnapsack(seed);
    const [knapsack, optimum] = [knapsackOf(data), bruteForce(data)];
    expect(knapsack.solve(), `seed ${seed}`).toBeCloseTo(optimum, 8);
    if (optimum === -Infinity) continue;
    const x = [...knapsack.solution];
    expect(dot(data.profit, x)).toBeCloseTo(optimum, 8);
    expect(dot(data.weight, x)).toBeLessThanOrEqual(data.capacity + 1e-9);
    expect(
      x.every(
        (value, j) =>
          value >= data.lower[j] - 1e-9 &&
          value <= data.upper[j] + 1e-9 &&
          (!data.integer[j] || Number.isInteger(value)),
      ),
    ).toBe(true);
    const box = { lower: Float64Array.from(data.lower), upper: Float64Array.from(data.upper) };
    knapsack.narrow(optimum - 1e-6, box);
    expect(bruteForce({ ...data, lower: [...box.lower], upper: [...box.upper] })).toBeCloseTo(optimum, 8);
    expect(knapsackOf(data, { workLimit: 1 }).solve()).toBeGreaterThanOrEqual(optimum - 1e-9);
    expect(knapsackOf(data, { relaxed: true }).solve()).toBeCloseTo(bruteForce({ ...data, integer: [] }), 8);
  }
});

test("a strongly correlated knapsack takes no order of magnitude more work when its numbers are 2^30 times as large", () => {
  const die = dice(1);
  const weights = list(400, () => die.int(1, 1000));
  const best = new Float64Array(50_001);
  for (const own of weights)
    for (let room = 50_000; room >= own; room--) best[room] = Math.max(best[room], best[room - own] + own + 100);
  const [small, large] = [1, 2 ** 30].map((scale) => {
    const [profit, weight] = [weights.map((own) => (own + 100) * scale), weights.map((own) => own * scale)];
    const knapsack = knapsackOf({
      profit,
      weight,
      capacity: 50_000 * scale,
      lower: list(400, () => 0),
      upper: list(400, () => 1),
      integer: list(400, () => true),
    });
    expect(knapsack.solve()).toBe(best[50_000] * scale);
    expect(dot(profit, knapsack.solution)).toBe(best[50_000] * scale);
    return knapsack.work;
  });
  expect(large).toBeLessThan(5 * small);
});

test("with whole weights and nearly equal rates, where the band takes over, it matches a plain table", () => {
  for (let seed = 0; seed < runs(300); seed++) {
    const die = dice(`band ${seed}`);
    const [size, heaviest, noise] = [die.int(15, 50), die.pick([60, 400]), die.pick([0, 0.5, 8])];
    const weight = list(size, () => die.int(1, heaviest) * die.pick([2, 2, 2, 1]));
    const profit = weight.map((own) => own + die.real(0, noise));
    const capacity = die.real(0.2, 0.8) * size * (heaviest / 2);
    const best = new Float64Array(Math.floor(capacity) + 1);
    for (const [j, own] of weight.entries())
      for (let room = best.length - 1; room >= own; room--)
        best[room] = Math.max(best[room], best[room - own] + profit[j]);
    const all = (value) => list(size, () => value);
    const data = { profit, weight, capacity, lower: all(0), upper: all(1), integer: all(true) };
    const knapsack = knapsackOf(data);
    expect(knapsack.solve(), `seed ${seed}`).toBeCloseTo(best.at(-1), 7);
    expect(dot(profit, knapsack.solution)).toBeCloseTo(best.at(-1), 7);
    expect(dot(weight, knapsack.solution)).toBeLessThanOrEqual(capacity);
    expect(knapsackOf(data, { workLimit: 700 }).solve()).toBeGreaterThan(best.at(-1) - 1e-7);
  }
});
