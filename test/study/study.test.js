import { expect, test } from "vitest";
import { generate } from "../../dist/index.js";
import { breakEvenOf } from "../../dist/study/break-even.js";
import { breakEven, formatStudyCsv, formatStudyReport, tradeoff } from "../../dist/study/index.js";
import { breakEvenVerdict, settingsVerdict } from "../../dist/study/presentation.js";
import { tiedCells } from "../../dist/study/tradeoff.js";
import { isThorough } from "../support/random.js";
import { solve } from "../support/solve.js";

const MODEL = generate("facility-location", { sites: 9, customers: 14, seed: 2 });

test.runIf(isThorough)(
  "the study counts what a solve counts, gives margins, and is written as CSV and as a page",
  async () => {
    const study = await tradeoff(MODEL, { timeLimit: 30 });
    const even = await breakEven(MODEL, { timeLimit: 30 });
    for (const { setting, work, objective, variants, margin } of study.cells) {
      const again = await solve(MODEL, { ...setting, trace: true });
      expect([work, objective, variants]).toEqual([again.trace.work, again.objective, again.variants]);
      expect(margin).toBeGreaterThan(0);
    }
    expect(study.winner).toBe(study.tied.length === 1 ? study.tied[0] : null);
    expect(Object.values(study.depths.at(-1).shares).reduce((total, share) => total + share)).toBeCloseTo(1, 9);
    expect(study.convergence.map(({ method, bounds }) => [method, bounds.at(-1) <= study.objective])).toEqual([
      ["priced", true],
      ["lp", true],
    ]);
    const lines = formatStudyCsv(study, even).trim().split("\n");
    expect(lines).toHaveLength(1 + study.cells.length + even.sizes.length);
    expect(lines[1]).toMatch(/^settings,threshold auto,threshold,optimal,/);
    const page = await formatStudyReport(study, even, "<b>mine");
    expect([page.match(/<svg/g).length, page.includes("<b>mine")]).toEqual([3, false]);
  },
);

test("a setting is named only if it is ahead by more than the margins", () => {
  const cell = (flags, seconds, margin, work, status = "optimal") => ({
    flags,
    seconds,
    margin,
    work,
    status,
    subgraphs: { visited: 1 },
  });
  const namesOf = (cells) => tiedCells(cells).map(({ flags }) => flags);
  const [fast, stopped] = [cell("a", 10, 1, 1), cell("s", 1, null, 9, "feasible")];
  expect(namesOf([cell("b", 12.5, 1, 2), fast, stopped])).toEqual(["a"]);
  expect(namesOf([cell("b", 11.9, 1, 2), fast, cell("c", 13, 1, 3)])).toEqual(["a", "b"]);
  expect(namesOf([cell("same search", 20, 1, 1), fast])).toEqual(["a", "same search"]);
  expect(settingsVerdict({ winner: null, tied: tiedCells([stopped]) })).toContain("none is named");
});

test("the break-even is a range where the margins overlap", () => {
  const sizes = [1, 9.5, 10.5, 30].map((enumerationSeconds, k) => ({
    ...{
      bits: 4 * k,
      samples: 5,
      boundSeconds: 10,
      boundMargin: 1,
      enumerationSeconds,
      enumerationMargin: 1,
      capped: false,
    },
  }));
  expect(breakEvenOf(sizes)).toMatchObject({ bits: 8, range: [4, 12] });
  expect(breakEvenVerdict(breakEvenOf(sizes))).toContain("between 2^4 and 2^12");
  expect(breakEvenOf(sizes.slice(0, 3)).range).toEqual([4, null]);
  expect(breakEvenVerdict(breakEvenOf(sizes.map((size) => ({ ...size, samples: 1 }))))).toContain("too few");
});

test("a signal ends the study with what it has, and a bad option is named", async () => {
  const controller = new AbortController();
  const onStep = (step) => step === "--threshold 4" && controller.abort();
  expect(await tradeoff(MODEL, { signal: controller.signal, onStep })).toMatchObject({
    winner: null,
    cells: { length: 2 },
  });
  await expect(tradeoff(MODEL, { timelimit: 1 })).rejects.toThrow("timelimit");
});
