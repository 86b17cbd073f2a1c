// The whole command, from JSON and from MPS, beside the whole process of the best peer.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { formatModel } from "../../dist/io/index.js";
import { renderChart } from "../chart.js";
import { longRaceFamilies, raceFamilies, spread } from "../families.js";
import { formatSeconds, table, times } from "../markdown.js";
import { isAhead, PEERS, solveWithPeer } from "../peers.js";
import { agreesWith, geometricMean, log, median, solveCommandSeconds, timedSolve, wholeProcess } from "../timing.js";

const SAMPLE = 5;
const [SHORT_LIMIT, LONG_LIMIT] = [10, 90];

/** The median of five runs, or of three if they take seconds. */
function commandSeconds(file, objective) {
  const run = () => solveCommandSeconds(file, objective);
  const seconds = run();
  return median([seconds, ...Array.from({ length: seconds > 1 ? 2 : 4 }, run)]);
}

/** Each entrant is a peer, and perhaps its formulation. A later one only gets the time of the best so far. Returns the runs, the best first. */
function race(entrants, model, objective, limit) {
  const runs = [];
  for (const { peer, formulation } of entrants) {
    const time = runs[0]?.proven ? Math.min(limit, runs[0].whole) : limit;
    const run = { peer, ...solveWithPeer(peer, model, time, formulation) };
    if (!agreesWith({ value: objective, tolerance: 1e-6 * Math.max(1, Math.abs(objective)) }, model, run))
      throw new Error(`${JSON.stringify(run)} disagrees with ${objective}`);
    runs[isAhead(run, runs[0]) ? "unshift" : "push"](run);
  }
  return runs;
}

/** The entrants come in the order of the last race, so that the likely winner cuts the others short. */
async function measureFamily(instances, first, limit, folder) {
  const [rows, allRuns] = [[], []];
  let entrants = first;
  for (const instance of instances) {
    const model = await instance.load();
    const { seconds: warm, objective } = await timedSolve(instance, model, {}, 0.5);
    const [json, mps] = ["json", "mps"].map((format) => {
      writeFileSync(join(folder, `model.${format}`), formatModel(model, format));
      return commandSeconds(join(folder, `model.${format}`), objective);
    });
    const runs = race(entrants, model, objective, limit);
    entrants = runs.map(({ peer }) => entrants.find((own) => own.peer === peer));
    allRuns.push(...runs);
    rows.push({ name: instance.name, objective, warm, json, mps, best: runs[0] });
    log(`  ${instance.name}: ${JSON.stringify(rows.at(-1))}`);
  }
  return { rows, entrants, allRuns };
}

const commonest = (names) =>
  names.toSorted(
    (left, right) => names.filter((own) => own === right).length - names.filter((own) => own === left).length,
  )[0];

export async function measure({ data, thorough }) {
  const folder = mkdtempSync(join(tmpdir(), "dmethod-cold-"));
  const [families, longs] = [{}, Object.entries(data ? longRaceFamilies(data) : {})];
  for (const [k, [family, all]] of Object.entries(raceFamilies(data)).entries()) {
    const peers = Object.keys(PEERS).map((peer) => ({ peer }));
    const short = await measureFamily(spread(all, thorough ? Infinity : SAMPLE), peers, SHORT_LIMIT, folder);
    families[family] = short.rows;
    if (!longs[k]) continue;
    const usualOf = (peer) => commonest(short.allRuns.filter((run) => run.peer === peer).map((run) => run.formulation));
    const entrants = short.entrants.map(({ peer }) => ({ peer, formulation: thorough ? undefined : usualOf(peer) }));
    families[longs[k][0]] = (await measureFamily(longs[k][1], entrants, LONG_LIMIT, folder)).rows;
  }
  rmSync(folder, { recursive: true });
  const empty = median(Array.from({ length: 7 }, () => wholeProcess(["-e", ""]).seconds));
  const versions = Object.fromEntries(Object.entries(PEERS).map(([peer, { version }]) => [peer, version]));
  return { versions, families, empty };
}

export function render({ versions, families, empty }) {
  const mean = (rows, pick) => geometricMean(rows.map(pick));
  const mark = (rows) => (rows.every(({ best }) => best.proven) ? "" : "≥ ");
  const lines = (cells) => Object.entries(families).map(([family, rows]) => [family, ...cells(rows)]);
  const lead = (rows, format) => mark(rows) + times(mean(rows, (row) => row.best.whole / row[format]));
  const headline = table(
    ["model", "the best peer", "dmethod from JSON", "from MPS"],
    lines((rows) => [
      mark(rows) + formatSeconds(mean(rows, ({ best }) => best.whole)),
      ...["json", "mps"].map(
        (format) => `${formatSeconds(mean(rows, (row) => row[format]))} (**${lead(rows, format)}**)`,
      ),
    ]),
  );
  const winners = (rows) =>
    [...Object.keys(versions), "none"].flatMap((peer) => {
      const wins = rows.filter(({ best }) => (best.proven ? best.peer : "none") === peer).length;
      return wins > 0 ? `${peer}: ${wins}` : [];
    });
  const details = table(
    ["model", "first to a proof", "least lead from MPS", "warm solve", "its lead"],
    lines((rows) => [
      winners(rows).join(", "),
      times(Math.min(...rows.map(({ best, mps }) => best.whole / mps))),
      formatSeconds(mean(rows, ({ warm }) => warm)),
      mark(rows) + times(mean(rows, ({ best, warm }) => best.seconds / warm)),
    ]),
  );
  const peers = Object.entries(versions).map((pair) => pair.join(" "));
  const picks = {
    "from JSON": (row) => row.json,
    "from MPS": (row) => row.mps,
    "the best peer": (row) => row.best.whole,
  };
  const chart = {
    legend: { top: 0 },
    color: ["#0072b2", "#56b4e9", "#e69f00"],
    grid: { left: 310, right: 30, top: 34, bottom: 44 },
    xAxis: { type: "log", name: "seconds to proven optimality", nameLocation: "middle", nameGap: 26 },
    yAxis: { type: "category", inverse: true, data: Object.keys(families) },
    series: Object.entries(picks).map(([name, pick]) => ({
      name,
      type: "scatter",
      symbolSize: 9,
      data: Object.values(families).flatMap((rows, k) => rows.map((row) => [pick(row), k])),
    })),
  };
  return {
    tables: {
      headline,
      peers: `${details}\n\nThe peers are ${peers.join(", ")}. An empty Node takes ${formatSeconds(empty)}.`,
    },
    charts: { peers: renderChart(chart, 860, 480) },
  };
}
