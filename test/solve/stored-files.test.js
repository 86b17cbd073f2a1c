// Files that earlier releases wrote. They are never regenerated.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { check, solve } from "../../dist/index.js";
import { readModel, readSolution } from "../../dist/io/index.js";
import { expectClose, expectWholeLedger } from "../support/expectations.js";

const jsonOf = (file) => JSON.parse(readFileSync(file, "utf8"));

test.each(["network", "assignment", "projects", "bakery"])("the %s of 6535af3 opens in all its forms", async (name) => {
  const stored = (ending) => `test/fixtures/v3/${name}.${ending}`;
  const [model, { objective }] = [await readModel(stored("json")), jsonOf(stored("solution.json"))];
  for (const own of [model, await readModel(stored("model.xlsx"))])
    expectClose((await solve(own)).objective, objective);
  for (const plan of ["solution.json", "xlsx", "csv", "sol"].map(stored).filter(existsSync)) {
    const verdict = check(model, (await readSolution(plan, model)).solution);
    expect(verdict.feasible, plan).toBe(true);
    expectClose(verdict.objective, objective);
  }
});

async function expectResumed(modelFile, resume, optimum) {
  const notes = [];
  const result = await solve(await readModel(modelFile), { resume, onNote: (note) => notes.push(note) });
  expect(notes.filter((note) => note.includes("starts again"))).toEqual([]);
  expect(result.status).toBe("optimal");
  expect(result.subgraphs.visited).toBeGreaterThanOrEqual(jsonOf(resume).search.counts.visited);
  expectClose(result.objective, optimum);
  expectWholeLedger(result);
}

test.each(["network", "assignment"])("the stopped %s of 6535af3 resumes", (name) => {
  const stored = (ending) => `test/fixtures/v3/${name}.${ending}`;
  return expectResumed(stored("json"), stored("checkpoint.json"), jsonOf(stored("solution.json")).objective);
});

// NAME.V.checkpoint is a search of NAME.lp under version V of recognition. CBC has confirmed the optima.
const FOLDER = "test/fixtures/recognition";
test.each(readdirSync(FOLDER).filter((file) => file.endsWith(".checkpoint")))("%s resumes", (file) => {
  const [name] = file.split(".");
  return expectResumed(`${FOLDER}/${name}.lp`, `${FOLDER}/${file}`, jsonOf(`${FOLDER}/optima.json`)[name]);
});
