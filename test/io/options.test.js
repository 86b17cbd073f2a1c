// Every option, on every kind and format, is obeyed or refused.

import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { compare, solve } from "../../dist/index.js";
import {
  draftProblem,
  formatModel,
  formatModelWorkbook,
  formatProblem,
  readFiles,
  readModel,
  readScenarios,
  withFlags,
} from "../../dist/io/index.js";
import { OPTIONS } from "../../dist/options/option-table.js";
import { expectClose } from "../support/expectations.js";

const fileOf = (name) => ({ name, content: readFileSync(name) });
const KINDS = {
  sites: { input: "instances/bakery", name: "Harbour" },
  network: { input: "instances/dairy", name: (model) => model.names.sites.at(-1) },
  assignment: { input: "instances/team", name: "Bruno" },
  projects: { input: "instances/projects.csv", name: "Second oven", options: { budget: 500 } },
};

/** A value of each option that differs from what the instances have. */
const VALUES = {
  open: "2",
  budget: "333",
  minimum: "value=3",
  "unmet-cost": "0.5",
  "max-distance": "45",
  "demand-factor": "0.5",
  capacity: "555",
  objective: "longest-distance",
  within: "40",
  service: "50%",
  rate: "0.37",
  "discount-rate": "8%",
  ignore: "nothing.csv",
  column: "minimum-throughput=1",
  scale: "nothing=2",
  ungrouped: "NA",
  set: "uplift=2",
  period: "2031",
  index: "2",
  ...Object.fromEntries(["sites", "customers", "costs", "projects"].map((flag) => [flag, "nothing.csv"])),
};
/** These only settle a doubt, and the instances leave none. */
const SETTLING = ["totals", "unit-costs", "decimal", "encoding", "format", "problem", "source"];

/** The same problem in each format, as files and the options that they still need. */
async function formatsOf({ input, options = {} }) {
  const tables = input.endsWith(".csv")
    ? [fileOf(input)]
    : readdirSync(input).map((name) => fileOf(`${input}/${name}`));
  const model = await readModel(input, options);
  const lone = (name, content) => ({ files: [{ name, content }] });
  const problem = { name: "own.dmethod.json", content: formatProblem((await draftProblem(input, options)).problem) };
  return {
    model,
    formats: {
      csv: { files: tables, options },
      problem: { files: [problem, ...tables] },
      xlsx: lone("own.xlsx", await formatModelWorkbook(model)),
      json: lone("own.json", formatModel(model, "json")),
      lp: lone("own.lp", formatModel(model, "lp")),
    },
  };
}

const contentOf = ({ warnings: _, ...model }) => JSON.stringify(model);

test.each(Object.keys(KINDS))(
  "no option is dropped for %s, and those that are obeyed give one answer in all formats",
  async (kind) => {
    const { model, formats } = await formatsOf(KINDS[kind]);
    const name = typeof KINDS[kind].name === "string" ? KINDS[kind].name : KINDS[kind].name(model);
    const plain = Object.fromEntries(
      await Promise.all(
        Object.entries(formats).map(async ([format, { files, options }]) => [
          format,
          contentOf((await readFiles(files, options)).model),
        ]),
      ),
    );
    for (const { flag, argument, stage } of [{}, ...OPTIONS.filter((own) => !SETTLING.includes(own.flag))]) {
      const optima = [];
      for (const [format, { files, options }] of Object.entries(formats)) {
        const given = flag ? withFlags({}, [flag, ...(argument ? [VALUES[flag] ?? name] : [])]) : {};
        const reading = await readFiles(files, { ...options, ...given });
        const isRefused = !reading.model;
        // Tasks go whole to one agent, a whole task is one unit, and no project has NA for a group.
        const holdsAlready =
          (kind === "assignment" && /single-source|total-costs/.test(flag)) ||
          (kind === "projects" && flag === "ungrouped");
        if (flag && !isRefused && !holdsAlready)
          expect(contentOf(reading.model), `--${flag} on ${format}`).not.toBe(plain[format]);
        if (
          !isRefused &&
          (stage ?? "rule") === "rule" &&
          (format !== "lp" || !/distance|within|service|objective/.test(flag))
        )
          optima.push([format, await solve(reading.model).then(({ objective }) => objective, refusal)]);
      }
      for (const [format, optimum] of optima)
        if (typeof optima[0][1] === "number") expectClose(optimum, optima[0][1], 1e-7, `--${flag} on ${format}`);
        else expect(typeof optimum, `--${flag} on ${format}`).toBe(typeof optima[0][1]);
    }
  },
);

function refusal(error) {
  expect(error.name, String(error)).toBe("InputError");
  return String(error);
}

test.each(["totals drop", "unit-costs", "problem sites", "source Harbour"])(
  "--%s is refused where there is no table to read",
  async (flags) => {
    await expect(readModel("instances/facility-location.json", withFlags({}, flags.split(" ")))).rejects.toThrow(
      "is for reading tables",
    );
  },
);

const flagged = (name) => `test/fixtures/cases/flags/${name}`;
const optimumOf = async (input, options) => (await solve(await readModel(input, options))).objective;

test("a flag changes only the limit that it names, and can raise a stored one", async () => {
  expect(await optimumOf(flagged("available-and-flag.csv"), { budget: { "year 1": 140 } })).toBe(1710);
  expectClose(await optimumOf(flagged("stored-budget.xlsx"), { budget: 3000 }), 4415.8);
  const stored = await readModel(flagged("stored-budget.xlsx"));
  const { model } = await readFiles([{ name: "stored.lp", content: formatModel(stored, "lp") }], { budget: 3000 });
  expectClose((await solve(model)).objective, 4415.8);
});

test("a scenario can lift single sourcing", async () => {
  const scenarios = await readScenarios(undefined, { scenarios: flagged("split.csv") });
  const [{ result }] = await compare(await readModel(flagged("single-source.json")), scenarios);
  expectClose(result.objective, 4415.8);
});

test("--minimum sets a row's lower limit, counts sites by a column, or is refused", async () => {
  const content = "Minimize\nobj: 2 x + 3 y\nSubject To\noutput: x + y >= 1\nBounds\nx <= 2\nGeneral\nx y\nEnd\n";
  expect(
    (await solve((await readFiles([{ name: "a.lp", content }], { minimum: { output: 3 } })).model)).objective,
  ).toBe(7);
  expect(await optimumOf("test/fixtures/problems/quota-region", { minimum: { "sites by region": 1 } })).toBe(4130);
  await expect(readModel(flagged("single-source.json"), { minimum: { value: 3 } })).rejects.toThrow(
    '--minimum: there is no rule "value"',
  );
});

test("no option loses to a guess", async () => {
  const folder = (name) => `test/fixtures/problems/${name}`;
  await expect(readModel(folder("flag-loses"), { budget: 300, discountRate: 0.08 })).rejects.toThrow(
    "--discount-rate: no columns",
  );
  const value = "npv(discountRate, inflow_first, inflow_second, inflow_third) - cost";
  expectClose(
    await optimumOf(folder("flag-loses"), { budget: 300, discountRate: 0.08, columns: { value } }),
    255.2124,
    1e-6,
  );
  await expect(readModel(folder("lookup-cost"), { rate: 1, columns: { cost: "distance_km / 10" } })).rejects.toThrow(
    "--rate prices lanes",
  );
  expect(await optimumOf(folder("filter-rows"), withFlags({}, ["period", "2031", "period", "dear_fuel"]))).toBe(4365);
  await expect(readModel(folder("filter-rows"), { period: "dear_fuel" })).rejects.toThrow(
    'several periods under "year"',
  );
});

test("an empty limit beside others gets a warning", async () => {
  const tables = {
    "sites.csv": "site,capacity\nA,5\nB,\n",
    "customers.csv": "customer,demand\nP,9\n",
    "costs.csv": "site,customer,cost\nA,P,1\nB,P,2\n",
  };
  const { warnings } = await readFiles(Object.entries(tables).map(([name, content]) => ({ name, content })));
  expect(warnings[1]).toMatch(/sites\.csv: row 3: "capacity" is empty here, which is taken as no limit/);
});

test("--problem settles the kind", async () => {
  const pairs = [
    { name: "pairs.csv", content: "driver,route,cost\nAnn,North,1\nAnn,South,2\nBo,North,2\nBo,South,9\n" },
  ];
  const { model } = await readFiles(pairs, {
    problem: "assignment",
    capacity: 1,
    columns: { from: "driver", to: "route" },
  });
  expect((await solve(model)).objective).toBe(4);
  expect((await readModel("instances/bakery", { problem: "network" })).kind).toBe("network");
  await expect(readModel("instances/dairy", { problem: "sites" })).rejects.toThrow("so it is a network");
  await expect(readModel("instances/projects.csv", { problem: "sites", budget: 5 })).rejects.toThrow(
    "no table of customers",
  );
});
