import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readModel } from "../../dist/io/index.js";
import { parseModels } from "../../dist/io/parse-model.js";
import { dmethod, dmethodJson } from "../support/command.js";
import { expectClose, expectWholeLedger } from "../support/expectations.js";
import { mipOptimum } from "../support/highs-oracle.js";
import { dice, list } from "../support/random.js";
import { solve } from "../support/solve.js";

const die = dice(7);
const [S, C] = [list(5, (i) => i), list(5, (j) => j)];
const demand = [12, 7, 18, 9, 14];
const cost = S.map(() => C.map(() => die.int(1, 40)));
const sum = (items, term) => items.map(term).join(" + ");
const each = (items, line) => items.map(line).join("\n");
const lanes = S.flatMap((i) => C.map((j) => [i, j]));
const y = ([i, j]) => `y${i}_${j}`;
const transport = sum(lanes, (lane) => `${cost[lane[0]][lane[1]]} ${y(lane)}`);
const fixed = (sites = S) => sum(sites, (i) => `${30 + i} x${i}`);
const served = (extra = () => "") => each(C, (j) => `serve${j}: ${sum(S, (i) => y([i, j]))}${extra(j)} = 1`);
const load = (i) => sum(C, (j) => `${demand[j]} ${y([i, j])}`);
const capacities = (sites = S) => each(sites, (i) => `cap${i}: ${load(i)} - 25 x${i} <= 0`);
const binary = (sites = S) => `Binary\n${each(sites, (i) => `x${i}`)}\n${each(lanes, y)}`;
const lp = (objective, ...rest) => parseModels(`Minimize\n${objective}\nSubject To\n${rest.join("\n")}\nEnd`)[0];

test.each(
  Object.entries({
    "p-median with one big-M row a site": lp(
      transport,
      served(),
      each(S, (i) => `${sum(C, (j) => y([i, j]))} - 5 x${i} <= 0`),
      `${sum(S, (i) => `x${i}`)} = 2`,
      binary(),
    ),
    "p-median with y_jj for x": lp(
      transport,
      served(),
      each(
        lanes.filter(([i, j]) => i !== j),
        ([i, j]) => `${y([i, j])} - ${y([i, i])} <= 0`,
      ),
      `${sum(S, (i) => y([i, i]))} = 2`,
      binary([]),
    ),
    "a site fixed as a constant": lp(
      `${transport} + ${fixed(S.slice(1))}`,
      served(),
      `${load(0)} <= 25`,
      capacities(S.slice(1)),
      "x1 + x2 + x3 + x4 <= 2",
      binary(S.slice(1)),
    ),
    "sites fixed by a row and a bound": lp(
      `${transport} + ${fixed()}`,
      served(),
      capacities(),
      "x4 = 1\nx3 - x2 <= 0\nBounds\nx0 = 0",
      binary(),
    ),
    "a slack for unmet demand": lp(
      `${transport} + ${fixed()} + ${sum(C, (j) => `35 s${j}`)}`,
      served((j) => ` + s${j}`),
      capacities(),
      binary(),
    ),
    "whole amounts": lp(
      `${transport} + ${fixed()}`,
      each(C, (j) => `${sum(S, (i) => y([i, j]))} >= ${demand[j]}`),
      each(S, (i) => `${sum(C, (j) => y([i, j]))} - 25.5 x${i} <= 0`),
      `General\n${each(lanes, y)}\nBinary\n${each(S, (i) => `x${i}`)}`,
    ),
  }),
)("%s is solved as facility location", async (_, model) => {
  const result = await solve(model);
  expect(result).toMatchObject({ kind: "facility-location", status: "optimal" });
  expectClose(result.objective, mipOptimum(model));
});

test("a near miss gets a note with the row at fault", async () => {
  const notes = [];
  const model = lp(
    `${transport} + ${fixed()}`,
    served(),
    capacities(),
    `least: ${load(0)} - 10 x0 - 5 x1 >= 0`,
    binary(),
  );
  await solve(model, { onNote: (note) => notes.push(note) });
  expect(notes).toEqual([expect.stringMatching(/^this is nearly a facility-location model, but row least /)]);
});

test("a version 1 checkpoint of a search on the rows moves over to the sites, and goes on run after run", async () => {
  const model = await readModel("test/fixtures/v1/counted-sites.lp");
  let resume = JSON.parse(readFileSync("test/fixtures/v1/counted-sites.checkpoint", "utf8"));
  const checkpoint = (data) => {
    resume = data;
  };
  const { counts, settled } = resume.search;
  expect(await solve(model, { resume, checkpoint, subgraphLimit: 1 })).toMatchObject({ limit: "subgraphs" });
  const [resumed, fresh] = [await solve(model, { resume }), await solve(model)];
  expect([resumed.kind, resumed.status, resume.recognition]).toEqual(["facility-location", "optimal", 7]);
  expect(resume.search.counts.visited).toBeGreaterThanOrEqual(counts.visited);
  expect(resume.search.settled.length).toBeGreaterThanOrEqual(settled.length);
  expectClose(resumed.objective, fresh.objective);
  expectWholeLedger(resumed);
});

test("the flags state the same rules for JSON and for MPS, and a wrong name gets the nearest", () => {
  const flags = ["--open", "6..7", "--force-open", "site2", "--force-closed", "SITE5", "--budget", 7000];
  const generated = (...more) => dmethod(["generate", "facility-location", "--sites", 12, ...more]).stdout;
  const direct = dmethodJson(["solve", "-"], { input: generated(...flags) });
  const found = dmethodJson(["solve", "-", ...flags], { input: generated("--to", "mps") });
  expect([direct.solution.values[1], direct.solution.values[4], found.recognised]).toEqual([1, 0, true]);
  expectClose(found.objective, direct.objective);
  expect(dmethod(["solve", "-", "--force-open", "stie2"], { input: generated() }).stderr).toContain(
    'the nearest name is "site2"',
  );
  expect(dmethod(["solve", "instances/bakery", "--open", "3..2"]).stderr).toContain(
    "the minimum 3 is above the maximum 2",
  );
});
