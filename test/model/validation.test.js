import { expect, test } from "vitest";
import { check, generate, InputError, solve } from "../../dist/index.js";

const FACILITY = {
  kind: "facility-location",
  capacity: [5, null],
  fixedCost: [1, 2],
  demand: [3, 4],
  unitCost: [
    [1, 2],
    [3, null],
  ],
};
const CHARGE = {
  kind: "fixed-charge",
  revenue: [5],
  charge: [1],
  weight: [1],
  budget: 1,
  usage: [[2]],
  available: [1],
};
const INVESTMENT = {
  kind: "investment-program",
  profit: [1],
  lower: [0],
  upper: [3],
  resourceUse: [[[2]]],
  resourceMin: [[1]],
  resourceMax: [[5]],
};
const LINEAR = { kind: "linear", sense: "min", objective: [1, 1] };

test.each([
  [null, "a model must be an object"],
  [
    { kind: "toString" },
    'kind: expected one of facility-location, network, fixed-charge, binary-program, investment-program, linear, found "toString"',
  ],
  [{ ...FACILITY, unitCost: [[1, 2], [3]] }, "unitCost[1]: expected 2 entries, one for each customer, found 1"],
  [{ ...FACILITY, fixedCost: [1, Number.NaN] }, /^fixedCost\[1\]: expected a finite number.*found NaN/],
  [{ ...FACILITY, demand: [3, -4] }, /^demand\[1\]: .*not negative, found -4/],
  [{ ...FACILITY, capacity: ["5", 1] }, /^capacity\[0\]: .*found "5"/],
  [{ ...FACILITY, demand: undefined, demands: [3, 4] }, "demands: unknown key"],
  [{ ...FACILITY, demand: undefined }, "demand: missing"],
  [{ ...FACILITY, version: 2 }, "version: expected 1, found 2"],
  [{ ...FACILITY, names: { sites: ["a", "a"] } }, 'names.sites[1]: the name "a" is used twice'],
  [{ ...CHARGE, usage: [[-2]] }, /^usage\[0\]\[0\]: .*not negative/],
  [{ ...INVESTMENT, resourceMin: undefined }, "resourceMin: missing"],
  [{ ...INVESTMENT, upper: [null] }, /^upper\[0\]: expected a finite number/],
  [{ ...LINEAR, rows: [{ variables: [2], coefficients: [1] }] }, "rows[0].variables: there is no variable 2"],
  [{ ...LINEAR, rows: [{ variables: [1, 1], coefficients: [1, 1] }] }, "variable 1 is listed twice"],
])("refuses %j", async (model, message) => {
  await expect(solve(model)).rejects.toThrow(message);
  await expect(solve(model)).rejects.toThrow(InputError);
});

const flow = (site, customer, amount) => ({ site, customer, amount });

test.each([
  [FACILITY, { values: [1, 1], flows: [flow(1, 0, 3), flow(0, 1, 4)] }, 20, []],
  [
    FACILITY,
    { values: [1, 0], flows: [flow(1, 0, 3), flow(0, 1, 4)] },
    18,
    ["supply from site2 is 3, above its limit of 0"],
  ],
  [
    FACILITY,
    { values: [1, 1], flows: [flow(0, 0, 3), flow(0, 1, 3)] },
    12,
    ["supply from site1 is 6, above its limit of 5", "delivery to customer2 is 3, below its minimum of 4"],
  ],
  [
    FACILITY,
    { values: [1, 1], flows: [flow(0, 0, 3), flow(1, 1, 4)] },
    6,
    ["the flow from site2 to customer2 is 4, above its limit of 0"],
  ],
  [CHARGE, { values: [0], levels: [0.5] }, 2.5, ["the level of x1 is 0.5, above its limit of 0"]],
  [INVESTMENT, { values: [1.5] }, 1.5, ["x1 is 1.5, not a whole number"]],
  [INVESTMENT, { values: [2], resources: [[3]] }, 2, ["the supply of resource1_period1 is 3, below its minimum of 4"]],
])("check, case %#", (model, solution, objective, violations) => {
  expect(check(model, solution)).toMatchObject({ feasible: violations.length === 0, objective, violations });
});

test("a solution reports each resource at the larger of its minimum and its use", async () => {
  expect((await solve(INVESTMENT)).solution).toEqual({ values: [2], resources: [[4]] });
  expect((await solve({ ...INVESTMENT, profit: [-1] })).solution).toEqual({ values: [0], resources: [[1]] });
});

test.each(["facility-location", "fixed-charge", "binary-program", "investment-program"])(
  "a generated %s depends on its seed alone",
  (kind) => {
    expect(generate(kind, { seed: 5 })).toEqual(generate(kind, { seed: "5" }));
    expect(generate(kind, { seed: 5 })).not.toEqual(generate(kind, { seed: 6 }));
    expect(() => generate(kind, { size: 5 })).toThrow("size: unknown parameter");
  },
);

test("a generator refuses sizes beyond the limits before it allocates", () => {
  expect(() => generate("facility-location", { sites: 1e6, customers: 1e6 })).toThrow("exceed the limit");
  expect(() => generate("binary-program", { variables: 2.5 })).toThrow("variables: expected a whole number");
});
