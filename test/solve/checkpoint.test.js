import { existsSync, readdirSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { check, generate, solve } from "../../dist/index.js";
import { readModel, readSolution } from "../../dist/io/index.js";
import { formulatedModelOf } from "../../dist/model/formulation/formulated-model.js";
import { SearchState } from "../../dist/search/state.js";
import { restoreSnapshot } from "../../dist/search/stored-snapshot.js";
import { Checkpointer } from "../../dist/solve/checkpointer.js";
import { dmethodJson, launch, scratch, until } from "../support/command.js";
import { expectClose, expectWholeLedger } from "../support/expectations.js";
import { dice, isThorough } from "../support/random.js";

const path = scratch();
const MODEL = generate("facility-location", { sites: 40, customers: 90 });

async function checkpointOf(model, options) {
  let saved;
  const keep = (checkpoint) => {
    saved = JSON.parse(JSON.stringify(checkpoint));
  };
  const result = await solve(model, { ...options, checkpoint: keep });
  return { result, saved };
}

test.each([
  MODEL,
  generate("fixed-charge", { variables: 25 }),
  generate("binary-program", { variables: 30 }),
  generate("investment-program", { projects: 22 }),
])("$kind: a solve in many legs, with changing settings, ends like one in a piece", async (model) => {
  let leg = { result: { subgraphs: { visited: 0 }, status: "unknown" } };
  let legs = 0;
  for (; leg.result.status !== "optimal"; legs++) {
    const bound = legs === 1 ? "paper" : legs % 2 ? "lp" : "priced";
    const subgraphLimit = leg.result.subgraphs.visited + 1 + legs ** 2;
    leg = await checkpointOf(model, { resume: leg.saved, bound, iterations: 4, threshold: 5, subgraphLimit });
    expectWholeLedger(leg.result);
  }
  expect(legs).toBeGreaterThan(2);
  expectClose(leg.result.objective, (await solve(model)).objective);
  expect(await solve(model, { resume: leg.saved })).toMatchObject({ status: "optimal", variants: leg.result.variants });
});

test("a resumed solve saves soon even after a slow read, but not just before its time limit", async () => {
  const { saved } = await checkpointOf(MODEL, { subgraphLimit: 3 });
  let [now, saves] = [0, 0];
  const clock = vi.spyOn(performance, "now").mockImplementation(() => now);
  onTestFinished(() => clock.mockRestore());
  const readCheckpoint = async () => {
    now += 60_000;
    return saved;
  };
  const options = { resume: "slow", checkpoint: () => void saves++, bound: "priced", timeLimit: 100 };
  const checkpointer = await Checkpointer.open(MODEL, options, { readCheckpoint });
  const state = new SearchState(formulatedModelOf(MODEL), 100);
  const counts = [];
  for (const seconds of [1, 2.5, 2.6, 80, 95]) {
    await checkpointer.saveIfDue(state, seconds, { statistics: () => ({}) });
    counts.push(saves);
  }
  expect(counts).toEqual([0, 1, 1, 2, 2]);
});

test("a stored warm start must be whole floats in base64", async () => {
  const { search } = (await checkpointOf(MODEL, { subgraphLimit: 3 })).saved;
  const restoreWith = (first) =>
    restoreSnapshot({ ...search, warmStarts: search.warmStarts.with(0, first) }, formulatedModelOf(MODEL), null);
  const [whole] = search.warmStarts;
  expect(restoreWith(whole).open).toHaveLength(search.open.length);
  for (const damaged of [whole.slice(4), whole.slice(1), `!${whole.slice(1)}`])
    expect(() => restoreWith(damaged)).toThrow("cut short, or is not base64");
});

test("another model's checkpoint, or a damaged one, is refused and left as it is", async () => {
  const { saved } = await checkpointOf(MODEL, { subgraphLimit: 3 });
  const text = JSON.stringify(saved);
  const cases = [
    [text, { ...MODEL, fixedCost: MODEL.fixedCost.with(3, 1) }, "belongs to another model"],
    [text.slice(0, -40), MODEL, "not complete JSON"],
    [text.replace('"visited":3', '"visited":4'), MODEL, "checksum does not match"],
    [text.replace('"version":3', '"version":4'), MODEL, "has version 4"],
    [text.replace('"settled"', '"settle"'), MODEL, "damaged: search.settle: unknown key"],
    [JSON.stringify(MODEL), MODEL, "not a dmethod checkpoint"],
  ];
  for (const [content, model, message] of cases) {
    const file = path("refused.json", content);
    await expect(solve(model, { resume: file, checkpoint: file })).rejects.toThrow(message);
    await expect(solve(model, { checkpoint: file })).rejects.toThrow(message);
    expect(readFileSync(file, "utf8")).toBe(content);
  }
  await expect(solve(MODEL, { resume: path("absent.json") })).rejects.toThrow("no checkpoint to resume");
  expect((await solve({ name: "renamed", ...MODEL, coordinates: undefined }, { resume: saved })).status).toBe(
    "optimal",
  );
});

/** Solves from a checkpoint, whose search must go on and not begin anew. */
async function continued(model, resume) {
  const notes = [];
  const result = await solve(model, { resume, onNote: (note) => notes.push(note) });
  expect(notes.filter((note) => note.includes("starts again"))).toEqual([]);
  return result;
}

test.each(readdirSync("test/fixtures/v1").filter((file) => file.endsWith(".checkpoint.json")))(
  "the stored %s still resumes",
  async (file) => {
    const stored = (ending) => `test/fixtures/v1/${file.replace(".checkpoint.json", ending)}`;
    const result = await continued(await readModel(stored(".json")), stored(".checkpoint.json"));
    expectClose(result.objective, JSON.parse(readFileSync(stored(".solution.json"), "utf8")).objective);
    expectWholeLedger(result);
  },
);

test.each(readdirSync("test/fixtures/v2").filter((file) => /(?<!^ids)\.checkpoint\.json$/.test(file)))(
  "the stored %s of version 2 still resumes, and its plans open",
  async (file) => {
    const stored = (ending) => `test/fixtures/v2/${file.replace(".checkpoint.json", ending)}`;
    const model = await readModel([".json", ".lp"].map(stored).find(existsSync));
    const { objective, alternatives = [] } = JSON.parse(readFileSync(stored(".solution.json"), "utf8"));
    const result = await continued(model, stored(".checkpoint.json"));
    expect(result.status).toBe("optimal");
    expectClose(result.objective, objective);
    for (const [k, own] of alternatives.entries()) expectClose(result.alternatives[k].objective, own.objective);
    expectWholeLedger(result);
    for (const plan of [".solution.json", ".xlsx"].map(stored).filter(existsSync)) {
      const verdict = check(model, (await readSolution(plan, model)).solution);
      expect(verdict.feasible).toBe(true);
      expectClose(verdict.objective, objective);
    }
  },
);

test.runIf(isThorough)(
  "SIGKILL at 10 random moments, each followed by --resume, ends at the optimum with the ledger whole",
  async () => {
    const model = generate("binary-program", { variables: 90, rows: 10, seed: 2 });
    const [file, checkpoint] = [path("killed.json", model), path("killed.checkpoint")];
    const die = dice(1);
    const visited = () =>
      existsSync(checkpoint) ? JSON.parse(readFileSync(checkpoint, "utf8")).search.counts.visited : 0;
    // Bounding every subgraph at length keeps these legs from finishing.
    const slowly = ["--threshold", 0, "--iterations", 1000, "--checkpoint", checkpoint];
    for (let kills = 0; kills < 10; kills++) {
      const before = visited();
      const resume = existsSync(checkpoint) ? ["--resume", checkpoint] : [];
      const { child, ended } = launch(["solve", file, ...slowly, "--threads", 1 + (kills % 2), ...resume]);
      // Most legs save progress first, however slowly they start; every fifth may die while it starts.
      if (kills % 5 < 4) await until(() => visited() > before);
      await sleep(die.int(0, 400));
      child.kill("SIGKILL");
      expect(await ended).toBe(null);
    }
    const result = dmethodJson(["solve", file, "--resume", checkpoint]);
    expect(result).toMatchObject({ status: "optimal", objective: (await solve(model)).objective });
    expectWholeLedger(result);
  },
);

test("a checkpoint of version 2 for a large table of places, which was read as a matrix, still resumes", async () => {
  const model = await readModel("test/fixtures/v2/map.csv", { open: 12, rate: 0.5 });
  const [result, fresh] = [await continued(model, "test/fixtures/v2/map.stopped.json"), await solve(model)];
  expect(result.status).toBe("optimal");
  expectClose(result.objective, fresh.objective);
  expectWholeLedger(result);
});

test("a checkpoint keeps the split that made each subgraph, and the round of a root", async () => {
  const { saved: atRoot } = await checkpointOf(MODEL, { subgraphLimit: 1 });
  expect(atRoot.search.open).toMatchObject([{ rounds: 1 }]);
  const options = { iterations: 2, threshold: 0 };
  const large = generate("facility-location", { sites: 60, customers: 120 });
  const { saved: later } = await checkpointOf(large, { ...options, subgraphLimit: 30 });
  const { saved: again } = await checkpointOf(large, { ...options, subgraphLimit: 31, resume: later });
  const origins = ({ search }) => search.open.flatMap(({ origin }) => origin ?? []);
  expect(origins(later).length).toBeGreaterThan(2);
  expect(origins(again).length).toBeGreaterThanOrEqual(origins(later).length - 1);
});

test("runs that are each given no time still reach the proof", async () => {
  const model = generate("facility-location", { sites: 20, customers: 40 });
  let [result, resume] = [];
  const checkpoint = (data) => {
    resume = JSON.parse(JSON.stringify(data));
  };
  for (let run = 0; run < 100 && result?.status !== "optimal"; run++)
    result = await solve(model, { timeLimit: 1e-4, resume, checkpoint });
  expect(result).toMatchObject({ status: "optimal", objective: expect.closeTo((await solve(model)).objective, 6) });
});
