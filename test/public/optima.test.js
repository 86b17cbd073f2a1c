// The public instances, read in place from the folder that DMETHOD_DATA names.
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { assignmentInstances } from "../../bench/assignment-data.js";
import { locationInstances } from "../../bench/location-data.js";
import { networkInstances } from "../../bench/network-data.js";
import { publicInstances, readTsv } from "../../bench/public-data.js";
import { serviceInstances } from "../../bench/service-data.js";
import { verify } from "../../bench/timing.js";
import { createBounder } from "../../dist/bound/index.js";
import { readModel } from "../../dist/io/index.js";
import { Kernel } from "../../dist/kernel/kernel.js";
import { Knapsack } from "../../dist/knapsack/knapsack.js";
import { binaryBox } from "../../dist/model/formulation/box.js";
import { expectClose, expectWholeLedger } from "../support/expectations.js";
import { mipOptimum } from "../support/highs-oracle.js";
import { locationOptimum } from "../support/location-models.js";
import { solve } from "../support/solve.js";

const data = process.env.DMETHOD_DATA;
if (!data) throw new Error("set DMETHOD_DATA to the folder of public instances");

const expectPublished = (value, instance) =>
  expect(Math.abs(value - instance.value)).toBeLessThanOrEqual(instance.tolerance);

const QUICK = [
  ...publicInstances(data, /orlib|ufllib|T200x100|T500x|other|i300_1\.|mknap[12]|mknapcb1|generated/),
  ...locationInstances(data, /holmberg|diaz.*p[1-3]?\d$|yang.p(5|17|19)$|pmed/),
  ...assignmentInstances(data, "assignment", /^[bce]..[12]00|d05/),
  ...assignmentInstances(data, "multiple-knapsack", /N0020|M020_N0040|M010_N0060/),
  ...networkInstances(data, "two-stage", /C[124]-50/),
  ...serviceInstances(data, "median"),
  ...serviceInstances(data, "set-cover"),
  ...serviceInstances(data, "median-large", /rl1304/),
];

test.each(QUICK)("$name is proven at its published value", async (instance) => {
  const result = await solve(await instance.load());
  expect(result.status).toBe("optimal");
  expectPublished(result.objective, instance);
  expectWholeLedger(result);
});

test.each(publicInstances(data, /single-knapsack/))("the knapsack alone solves $name", async (instance) => {
  const { profit, usage, available } = await readModel(instance.path, { format: "kp" });
  const knapsack = new Knapsack(await Kernel.create(), new Uint8Array(profit.length).fill(1));
  knapsack.profit.set(profit);
  knapsack.weight.set(usage[0]);
  knapsack.capacity = available[0];
  knapsack.setBox(binaryBox(profit.length));
  expectPublished(knapsack.solve(), instance);
});

test.each(publicInstances(data, /mdmkp|miplib/))(
  "after two seconds, $name lies between our solution and our bound",
  async (instance) => {
    const model = await instance.load();
    const result = await solve(model, { timeLimit: 2 });
    expect(() => verify(instance, model, result)).not.toThrow();
    expect(result.bound).not.toBe(null);
  },
);

test.each(publicInstances(data, /exported/))("$path gives its value", async (instance) => {
  if (instance.name.startsWith("semi")) return expect(instance.load()).rejects.toThrow("semi-integer");
  const model = await instance.load();
  const { status, objective } = await solve(model);
  const expected = instance.value ?? mipOptimum(model);
  if (typeof expected === "string") expect(status).toBe(expected);
  else expectClose(objective, expected);
});

test("tables-nl solves as it is", async () => {
  const model = await readModel(join(data, "facility/tables-nl"));
  expect(model).toMatchObject({ capacity: [1200, 1000, 800], fixedCost: [52000, 48000, 42000] });
  expectClose((await solve(model)).objective, locationOptimum(model));
  const served = await readModel(join(data, "facility/tables-nl"), { columns: { "unmet-cost": "none" } });
  expectClose((await solve(served)).objective, 115879);
});

describe.each(readTsv(join(data, "bounds.tsv")))("the root bound of $file $index", (row) => {
  const expected = {
    paper: row.w_bound_as_printed,
    priced: row.w_bound_linked || row.w_bound_as_printed,
    lp: row.lp_linked || row.lp_as_printed,
  };

  test.each(Object.keys(expected))("%s converges to the reference and never passes it", async (method) => {
    const bounder = await createBounder(
      await readModel(join(data, row.file), { index: Number(row.index) || undefined }),
      { method },
    );
    const { bound } = bounder.bound({ iterations: method === "paper" ? 3000 : undefined });
    bounder.dispose();
    expectClose(bound, Number(expected[method]), 1e-4);
    expect((bounder.sense === "max" ? 1 : -1) * (bound - expected[method])).toBeGreaterThan(-1e-4);
  });
});
