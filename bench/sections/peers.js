// dmethod beside the best peer, instance by instance: in a warm process, and as one cold run of the command.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { formatModel } from "../../dist/io/index.js";
import { renderChart } from "../chart.js";
import { raceFamilies, spread } from "../families.js";
import { formatSeconds, table, times } from "../markdown.js";
import { PEERS, solveWithPeer } from "../peers.js";
import { agreesWith, geometricMean, log, median, timedSolve, wholeProcess } from "../timing.js";

const COMMAND = "dist/cli/launch.cjs";
const SAMPLE = 5;

/** Medians of the command and of an empty Node, run in turns. */
function besideEmptyNode(args) {
  const pairs = Array.from({ length: 7 }, () => [wholeProcess(["-e", ""]), wholeProcess([COMMAND, ...args])]);
  const [empty, whole] = [0, 1].map((k) => median(pairs.map((pair) => pair[k].seconds)));
  return { empty, whole, stdout: pairs[0][1].stdout };
}

/** A file that holds several problems, or only a graph, is replaced by the JSON of the one. */
function coldSeconds(instance, model, objective, folder) {
  const isOwnFile = instance.path && !instance.reading.index && !/pmed/.test(instance.path);
  const path = isOwnFile ? instance.path : join(folder, "model.json");
  if (!isOwnFile) writeFileSync(path, formatModel(model, "json"));
  const { empty, whole, stdout } = besideEmptyNode(["solve", path, "--engine", "dmethod"]);
  const printed = Number(/^Status +optimal\n\w+ +(\S+)/m.exec(stdout)?.[1].replaceAll(",", ""));
  if (!(Math.abs(printed - objective) <= 1e-6 * Math.abs(objective)))
    throw new Error(`${instance.name}: the command printed ${stdout}`);
  return whole - empty;
}

/** The first to a proof. A later peer only gets the time of the best so far. */
function bestPeer(instance, model, objective, limit) {
  let best = { proven: false, seconds: limit, whole: limit };
  for (const peer of Object.keys(PEERS)) {
    const run = { peer, ...solveWithPeer(peer, model, Math.min(limit, best.whole)) };
    if (!agreesWith({ value: objective, tolerance: 1e-6 * Math.max(1, Math.abs(objective)) }, model, run))
      throw new Error(`${instance.name}: ${JSON.stringify(run)} disagrees with ${objective}`);
    if (run.proven && run.whole < best.whole) best = run;
  }
  return best;
}

export async function measure({ data, thorough }) {
  const limit = thorough ? 60 : data ? 10 : 5;
  const folder = mkdtempSync(join(tmpdir(), "dmethod-cold-"));
  const families = {};
  for (const [family, all] of Object.entries(raceFamilies(data))) {
    families[family] = [];
    await timedSolve(all[0], await all[0].load(), {}, 0.5);
    for (const instance of spread(all, thorough ? Infinity : SAMPLE)) {
      const model = await instance.load();
      const { seconds, objective } = await timedSolve(instance, model, {}, 0.3);
      const cold = coldSeconds(instance, model, objective, folder);
      families[family].push({
        name: instance.name,
        objective,
        seconds,
        cold,
        best: bestPeer(instance, model, objective, limit),
      });
      log(`  ${family} ${instance.name}`);
    }
  }
  rmSync(folder, { recursive: true });
  const { empty } = besideEmptyNode(["--version"]);
  const versions = Object.fromEntries(Object.entries(PEERS).map(([peer, { version }]) => [peer, version]));
  return { limit, versions, families, empty };
}

export function render({ limit, versions, families, empty }) {
  const mean = (rows, pick) => geometricMean(rows.map(pick));
  const mark = (rows) => (rows.every(({ best }) => best.proven) ? "" : "≥ ");
  const lines = (cells) => Object.entries(families).map(([family, rows]) => [family, ...cells(rows)]);
  const headline = table(
    ["model", "one cold run", "the best peer", "ratio"],
    lines((rows) => [
      formatSeconds(mean(rows, ({ cold }) => cold)),
      mark(rows) + formatSeconds(mean(rows, ({ best }) => best.whole)),
      `**${mark(rows)}${times(mean(rows, ({ best, cold }) => best.whole / cold))}**`,
    ]),
  );
  const winners = (rows) =>
    [...Object.keys(versions), undefined].flatMap((peer) => {
      const wins = rows.filter(({ best }) => best.peer === peer).length;
      return wins > 0 ? `${peer ?? `none in ${limit} s`}: ${wins}` : [];
    });
  const details = table(
    ["model", "which peer was best, how often", "least cold ratio", "with Node's start", "warm", "warm ratio"],
    lines((rows) => [
      winners(rows).join("; "),
      times(Math.min(...rows.map(({ best, cold }) => best.whole / cold))),
      mark(rows) + times(mean(rows, ({ best, cold }) => best.whole / (cold + empty))),
      formatSeconds(mean(rows, ({ seconds }) => seconds)),
      mark(rows) + times(mean(rows, ({ best, seconds }) => best.seconds / seconds)),
    ]),
  );
  const peers = Object.entries(versions).map((pair) => pair.join(" "));
  const series = Object.entries({ "dmethod, cold": (row) => row.cold, "the best peer": (row) => row.best.whole }).map(
    ([name, pick]) => ({
      name,
      type: "scatter",
      symbolSize: 9,
      data: Object.values(families).flatMap((rows, k) => rows.map((row) => [pick(row), k])),
    }),
  );
  const chart = {
    legend: { top: 0 },
    color: ["#0072b2", "#e69f00"],
    grid: { left: 170, right: 30, top: 34, bottom: 44 },
    xAxis: { type: "log", name: "seconds to proven optimality", nameLocation: "middle", nameGap: 26 },
    yAxis: { type: "category", inverse: true, data: Object.keys(families).map((name) => name.split(":")[0]) },
    series,
  };
  return {
    tables: {
      headline,
      peers: `${details}\n\nThe peers are ${peers.join(", ")}. An empty Node takes ${formatSeconds(empty)}.`,
    },
    charts: { peers: renderChart(chart, 760, 340) },
  };
}
