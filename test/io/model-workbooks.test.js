import { expect, test } from "vitest";
import { generate } from "../../dist/index.js";
import { formatModel, formatModelWorkbook, parseModel, readModel } from "../../dist/io/index.js";
import { dmethod, dmethodJson, scratch } from "../support/command.js";
import { expectClose } from "../support/expectations.js";
import { withFields } from "../support/location-models.js";
import { tinyNetwork } from "../support/network-models.js";
import { dice, runs } from "../support/random.js";
import { solve } from "../support/solve.js";
import { TAME, tinyModel } from "../support/tiny-models.js";

const path = scratch();
const readBack = async (model) => parseModel(await formatModelWorkbook(model), { name: "model.xlsx" });

const AWKWARD = [
  "1",
  "01",
  "Total",
  "n/a",
  "a",
  "A",
  " b",
  "capacity",
  "=1+1",
  "X",
  "Y",
  "1.5",
  "all",
  "Ash, Bay",
  "2027",
  "demand",
  "value",
  "x_x0041_",
];
const awkward = (die, count) =>
  die.shuffle([...AWKWARD, ...Array.from({ length: count }, (_, k) => `p${k}`)]).slice(0, count);

function withNames(model, die) {
  if (die.chance(0.5)) return model;
  if (!model.capacity) return { ...model, names: { variables: awkward(die, model.profit.length) } };
  return {
    ...model,
    names: { sites: awkward(die, model.capacity.length), customers: awkward(die, model.demand.length) },
  };
}

test.each([
  ["facility-location", (seed, die) => withFields(tinyModel("facility-location", seed, TAME), die.int(0, 31), seed)],
  ["network", (seed, die) => tinyNetwork(die.int(0, 2 ** 16), seed)],
  ["binary-program", (seed) => tinyModel("binary-program", seed, TAME)],
  ["investment-program", (seed) => tinyModel("investment-program", seed, TAME)],
])("a random %s reads back from its workbook with the same optimum", async (kind, make) => {
  for (let seed = 0; seed < runs(25); seed++) {
    const die = dice(seed);
    const model = withNames(make(seed, die), die);
    if ((model.profit ?? model.capacity).length === 0 || model.demand?.length === 0 || model.lanes?.from.length === 0)
      continue;
    const again = await readBack(model).catch((error) => expect.fail(`${error.message} ${JSON.stringify(model)}`));
    const [ours, theirs] = [await solve(model), await solve(again)];
    expect([again.kind, theirs.status, again.fixedCost, again.profit], JSON.stringify(model)).toEqual([
      kind,
      ours.status,
      model.fixedCost,
      model.profit,
    ]);
    if (ours.solution) expectClose(theirs.objective, ours.objective, 1e-7, JSON.stringify(model));
  }
});

test.each([
  ["instances/bakery", { open: { min: 2, max: 3 }, budget: 2000, singleSource: true, forceOpen: ["Harbour"] }],
  ["instances/dairy", { open: [{ tier: "depot", max: 2 }] }],
  ["instances/projects.csv", { budget: { cost: 600, "staff days": 120 } }],
  ["test/fixtures/sheets/two-tiers-joined", {}],
  ["test/fixtures/sheets/sizes-in-two-files", {}],
  ["test/fixtures/sheets/inbound-sheet.xlsx", {}],
  ["test/fixtures/sheets/repeated-name-unique-id.csv", { open: 1, rate: 1 }],
])("%s reads back as the same model", async (source, options) => {
  const model = await readModel(source, options);
  // A workbook states sizes by their rules and their names.
  expect(await readBack(model)).toEqual({ ...model, sizes: undefined });
});

test("convert writes a workbook of what is recognised in an LP file, and refuses what no such workbook holds", () => {
  const model = path("sites.lp", formatModel(generate("facility-location", { sites: 3, customers: 5 }), "lp"));
  expect(dmethod(["convert", model, path("sites.xlsx")]).status).toBe(0);
  expectClose(dmethodJson(["solve", path("sites.xlsx")]).objective, dmethodJson(["solve", model]).objective);
  expect(dmethod(["convert", "test/fixtures/models/tiny-cost.lp", path("other.xlsx")]).stderr).toContain("is neither");
});
