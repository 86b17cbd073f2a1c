// Solves of seconds: on two threads, and in ten resumed runs.
import { Worker } from "node:worker_threads";
import { solve } from "../../test/support/solve.js";
import { namedFamilies } from "../families.js";
import { formatSeconds, table, times } from "../markdown.js";
import { geometricMean, log, median, timedSolve, verify } from "../timing.js";

export const needsData = true;

const [SHORTEST, LONGEST, RUNS] = [5, 20, 10];

async function inRuns(instance, model, timeLimit) {
  let [resume, seconds] = [undefined, 0];
  const checkpoint = (saved) => {
    resume = saved;
  };
  for (;;) {
    const result = verify(instance, model, await solve(model, { timeLimit, resume, checkpoint }));
    seconds += result.seconds;
    if (result.status === "optimal") return seconds;
  }
}

/** What the machine allows: the throughput of two separate solves side by side, over that of one. */
async function sideBySide(model, alone) {
  const code = `import(${JSON.stringify(import.meta.resolve("../../dist/index.js"))}).then(async ({ solve }) => {
    const { parentPort, workerData } = await import("node:worker_threads");
    parentPort.postMessage((await solve(workerData, { engine: "dmethod" })).seconds);
  });`;
  const one = () =>
    new Promise((resolve) => new Worker(code, { eval: true, workerData: model }).once("message", resolve));
  return (2 * alone) / Math.max(...(await Promise.all([one(), one()])));
}

export async function measure({ data, thorough }) {
  const families = {};
  for (const family of ["long P2", "long P3"]) {
    const runs = [];
    for (const own of namedFamilies(data)[family]) {
      if (runs.length === 3 && !thorough) break;
      const model = await own.load();
      const { status, objective, seconds } = await solve(model, { timeLimit: LONGEST });
      if (status !== "optimal" || seconds < SHORTEST) continue;
      const instance = { ...own, value: objective };
      const two = verify(instance, model, await solve(model, { threads: 2 })).seconds;
      const legs = await inRuns(instance, model, seconds / RUNS);
      runs.push({
        name: own.name,
        seconds,
        two,
        legs,
        ceiling: await sideBySide(model, seconds),
      });
    }
    log(`  ${family}`);
    families[family] = runs;
  }
  const short = [];
  for (const instance of namedFamilies(data).T200x100) {
    const model = await instance.load();
    const [one, two] = [
      await timedSolve(instance, model, {}, 0.3),
      await timedSolve(instance, model, { threads: 2 }, 0.3),
    ];
    short.push(two.seconds / one.seconds);
  }
  return { families, short };
}

export function render({ families, short }) {
  const all = (ratios) => `**${times(median(ratios))}** (${ratios.map(times).join(", ")})`;
  const rows = Object.entries(families).map(([family, runs]) => [
    family,
    runs.map(({ seconds }) => formatSeconds(seconds)).join(", "),
    all(runs.map(({ seconds, two }) => seconds / two)),
    times(median(runs.map(({ ceiling }) => ceiling))),
    all(runs.map(({ seconds, legs }) => legs / seconds)),
  ]);
  const headers = [
    "family",
    "one thread",
    "speed-up on two: median (all)",
    "two separate solves: median",
    "time when resumed: median (all)",
  ];
  return {
    tables: {
      long: `${table(headers, rows)}\n\nOn the short solves of T200x100, two threads take ${times(geometricMean(short))} the time of one.`,
    },
  };
}
