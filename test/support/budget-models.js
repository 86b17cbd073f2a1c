// Models for the kernel's own paths: the join, the count of items and the logic rows. They are too large for the
// exact brute force, so all numbers are whole and a plain walk over the variants is exact too.
import { dice, dot, list } from "./random.js";

const STYLES = {
  plain: (die) => die.int(1, 1000),
  ties: (die) => 10 * die.int(1, 4),
  signed: (die) => die.int(-300, 1000),
  huge: (die) => die.int(1, 1e6) * 1e5 + die.int(0, 9),
};

/** `model` is `whole` with its budgets and objective divided by `scale`. */
export function budgetModel(seed) {
  const die = dice(`budget ${seed}`);
  const draw = die.pick(Object.values(STYLES));
  const upper = die.chance(0.3) ? list(die.int(6, 8), () => die.int(1, 4)) : list(die.int(12, 16), () => 1);
  const usage = list(die.int(1, 4), () => upper.map(() => draw(die)));
  const isTight = die.chance(0.5);
  const profit = upper.map((_, j) => (isTight ? usage[0][j] + die.pick([0, 100, 100]) : draw(die)));
  const distinct = die.pick([3, 5, 20, 20]);
  for (const row of [profit, upper, ...usage]) for (let j = distinct; j < row.length; j++) row[j] = row[j % distinct];
  const variables = [...upper.keys()];
  const known = upper.map((most) => die.int(0, most));
  const rows = usage.map((coefficients) => {
    const use = dot(coefficients, known);
    const sides = [
      { upper: use },
      { upper: use + die.int(0, 50) },
      { lower: use - die.int(0, 50) },
      { lower: use, upper: use },
    ];
    return { variables, coefficients, ...die.pick(sides) };
  });
  const logic = list(die.pick([0, 0, 3, 8]), () => {
    const some = die.shuffle(variables);
    return die.chance(0.5)
      ? { variables: some.slice(0, 2), coefficients: [1, -1], upper: 0 }
      : { variables: some.slice(0, 3), coefficients: [1, 1, 1], upper: 1 };
  });
  const whole = {
    kind: "linear",
    sense: "max",
    objective: profit,
    upper,
    integer: upper.map(() => true),
    rows: [...rows, ...logic],
  };
  const scale = die.pick([1, 1, 8, 100]);
  const scaled = (row) => ({
    ...row,
    coefficients: row.coefficients.map((entry) => entry / scale),
    lower: row.lower === undefined ? null : row.lower / scale,
    upper: row.upper === undefined ? null : row.upper / scale,
  });
  return {
    whole,
    scale,
    model: { ...whole, objective: profit.map((gain) => gain / scale), rows: [...rows.map(scaled), ...logic] },
  };
}

/** The objectives of all feasible variants of a whole-number model, best first. */
export function allObjectives({ objective, upper, rows }) {
  const columns = upper.map((_, j) => rows.map((row) => row.coefficients[row.variables.indexOf(j)] ?? 0));
  const use = rows.map(() => 0);
  const holds = (row, i) => use[i] >= (row.lower ?? -Infinity) && use[i] <= (row.upper ?? Infinity);
  const add = (j, steps) => {
    for (let i = 0; i < use.length; i++) use[i] += steps * columns[j][i];
  };
  const found = [];
  const walk = (j, value) => {
    if (j === upper.length) return rows.every(holds) && found.push(value);
    for (let units = 0; units <= upper[j]; units++) {
      walk(j + 1, value + units * objective[j]);
      add(j, 1);
    }
    add(j, -upper[j] - 1);
  };
  walk(0, 0);
  return Float64Array.from(found).sort().reverse();
}
