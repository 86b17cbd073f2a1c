// Each kind as dense rows, written from the models' definitions without the package's help.
import { list } from "./random.js";

const row = (entries, lower, upper) => ({ entries, lower: lower ?? -Infinity, upper: upper ?? Infinity });

const FORMS = {
  "facility-location"({ capacity, fixedCost, demand, unitCost }) {
    const lanes = unitCost.flatMap((costs, i) => costs.flatMap((cost, j) => (cost === null ? [] : { i, j, cost })));
    const total = demand.reduce((sum, amount) => sum + amount, 0);
    const own = (i, value) => capacity.map((_, site) => (site === i ? value : 0));
    return {
      sign: -1,
      size: capacity.length,
      objective: [...fixedCost, ...lanes.map(({ cost }) => cost)],
      upper: [...capacity.map(() => 1), ...lanes.map(({ j }) => demand[j])],
      rows: [
        ...capacity.map((most, i) =>
          row([...own(i, -(most ?? total)), ...lanes.map((lane) => Number(lane.i === i))], null, 0),
        ),
        ...demand.map((amount, j) => row([...own(-1), ...lanes.map((lane) => Number(lane.j === j))], amount, amount)),
      ],
    };
  },

  "fixed-charge"({ revenue, charge, weight, budget, usage, available }) {
    const size = revenue.length;
    const zeros = list(size, () => 0);
    return {
      size,
      objective: [...charge.map((cost) => -cost), ...revenue],
      rows: [
        row([...weight, ...zeros], null, budget),
        ...usage.map((use, i) => row([...zeros, ...use], null, available[i])),
        ...list(size, (j) =>
          row(
            list(2 * size, (k) => Number(k === size + j) - Number(k === j)),
            null,
            0,
          ),
        ),
      ],
    };
  },

  "binary-program": ({ profit, usage, available }) => ({
    objective: profit,
    rows: usage.map((use, i) => row(use, null, available[i])),
  }),

  "investment-program": ({ profit, lower, upper, integer, resourceUse = [], resourceMax, limits, targets }) => ({
    objective: profit,
    lower,
    upper,
    integer,
    rows: [
      ...resourceUse.flatMap((period, t) => period.map((use, i) => row(use, null, resourceMax[t][i]))),
      ...(limits?.usage ?? []).map((use, l) => row(use, null, limits.available[l])),
      ...(targets?.contribution ?? []).map((gain, l) => row(gain, targets.required[l], null)),
    ],
  }),

  linear: ({ sense, objective, constant, lower, upper, integer, rows }) => ({
    sign: sense === "max" ? 1 : -1,
    objective,
    constant,
    lower: objective.map((_, j) => (lower ? (lower[j] ?? -Infinity) : 0)),
    upper: objective.map((_, j) => upper?.[j] ?? Infinity),
    integer: integer ?? objective.map(() => false),
    rows: rows.map((own) =>
      row(
        objective.map((_, j) => own.coefficients[own.variables.indexOf(j)] ?? 0),
        own.lower,
        own.upper,
      ),
    ),
  }),
};

/** `sign` is +1 to maximise; the first `size` columns are x. */
export function plainForm(model) {
  const form = FORMS[model.kind](model);
  const { objective, rows, sign = 1, constant = 0, size = objective.length } = form;
  const {
    lower = objective.map(() => 0),
    upper = objective.map(() => 1),
    integer = objective.map((_, j) => j < size),
  } = form;
  return { sign, size, objective, constant, lower, upper, integer, rows };
}
