// dmethod beside HiGHS and CBC, instance by instance: in a warm process, and as one cold run of the command.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { formatModel } from "../../dist/io/index.js";
import { renderChart } from "../chart.js";
import { familiesOf, spread } from "../families.js";
import { formatSeconds, table, times } from "../markdown.js";
import { PEERS, solveWithPeer } from "../peers.js";
import { agreesWith, geometricMean, log, median, timedSolve, wholeProcess } from "../timing.js";

const COMMAND = "dist/cli/launch.cjs";
const SAMPLES = { P2: 3, P3: 10 };

/** Medians of the command and of an empty Node, run in turns. */
function besideEmptyNode(args) {
  const pairs = Array.from({ length: 7 }, () => [wholeProcess(["-e", ""]), wholeProcess([COMMAND, ...args])]);
  const [empty, whole] = [0, 1].map((k) => median(pairs.map((pair) => pair[k].seconds)));
  return { empty, whole, stdout: pairs[0][1].stdout };
}

/** A file that holds several problems is replaced by the JSON of the one. */
function coldSeconds(instance, model, objective, folder) {
  const isOwnFile = instance.path && !instance.reading.index;
  const path = isOwnFile ? instance.path : join(folder, "model.json");
  if (!isOwnFile) writeFileSync(path, formatModel(model, "json"));
  const { empty, whole, stdout } = besideEmptyNode(["solve", path]);
  const printed = Number(/^Status +optimal\n\w+ +(\S+)/m.exec(stdout)?.[1]);
  if (!(Math.abs(printed / objective - 1) < 1e-6)) throw new Error(`${instance.name}: the command printed ${stdout}`);
  return whole - empty;
}

export async function measure({ data, thorough }) {
  const limit = thorough ? 30 : data ? 20 : 5;
  const folder = mkdtempSync(join(tmpdir(), "dmethod-cold-"));
  const families = {};
  for (const [family, all] of Object.entries(familiesOf(data))) {
    families[family] = [];
    await timedSolve(all[0], await all[0].load(), {}, 0.5);
    for (const instance of spread(all, (!thorough && SAMPLES[family.slice(0, 2)]) || Infinity)) {
      const model = await instance.load();
      const { seconds, objective } = await timedSolve(instance, model, {}, 0.3);
      const row = { name: instance.name, objective, seconds, cold: coldSeconds(instance, model, objective, folder) };
      for (const peer of Object.keys(PEERS)) {
        row[peer] = solveWithPeer(peer, model, limit);
        if (!agreesWith({ value: objective }, model, row[peer]))
          throw new Error(`${peer} disagrees: ${JSON.stringify(row)}`);
      }
      log(`  ${family} ${instance.name}`);
      families[family].push(row);
    }
  }
  rmSync(folder, { recursive: true });
  const { empty, whole } = besideEmptyNode(["--version"]);
  const versions = Object.fromEntries(Object.entries(PEERS).map(([peer, { version }]) => [peer, version]));
  return { limit, versions, families, start: { empty, version: whole } };
}

export function render({ limit, versions, families, start }) {
  const peers = Object.keys(versions);
  const mean = (rows, pick) => geometricMean(rows.map(pick));
  const mark = (rows, peer) => (rows.every((row) => row[peer].proven) ? "" : "≥ ");
  const lead = (rows, peer, own, theirs) => mark(rows, peer) + times(mean(rows, (row) => row[peer][theirs] / row[own]));
  const own = (rows, key) => formatSeconds(mean(rows, (row) => row[key]));
  const lines = (cells) => Object.entries(families).map(([family, rows]) => [family, ...cells(rows)]);
  const headline = table(
    [
      "family",
      "one cold run",
      ...peers.map((peer) => `faster than ${peer}`),
      "warm",
      ...peers.map((peer) => `faster than ${peer}`),
    ],
    lines((rows) => [
      own(rows, "cold"),
      ...peers.map((peer) => `**${lead(rows, peer, "cold", "whole")}**`),
      own(rows, "seconds"),
      ...peers.map((peer) => lead(rows, peer, "seconds", "seconds")),
    ]),
  );
  const details = table(
    [
      "family",
      "instances",
      ...peers.flatMap((peer) => [`${peer} ${versions[peer]}`, `at the ${limit} s limit`, "least cold ratio"]),
    ],
    lines((rows) => [
      rows.length,
      ...peers.flatMap((peer) => [
        mark(rows, peer) + formatSeconds(mean(rows, (row) => row[peer].seconds)),
        rows.filter((row) => !row[peer].proven).length,
        times(Math.min(...rows.map((row) => row[peer].whole / row.cold))),
      ]),
    ]),
  );
  const version = `An empty Node takes ${formatSeconds(start.empty)}, and \`dmethod --version\` ${times(start.version / start.empty)} that.`;
  const series = [undefined, ...peers].map((peer) => ({
    name: peer ?? "dmethod, cold",
    type: "scatter",
    symbolSize: 9,
    data: Object.values(families).flatMap((rows, k) => rows.map((row) => [peer ? row[peer].whole : row.cold, k])),
  }));
  const chart = {
    legend: { top: 0 },
    color: ["#0072b2", "#e69f00", "#cc79a7"],
    grid: { left: 170, right: 30, top: 34, bottom: 44 },
    xAxis: { type: "log", name: "seconds to proven optimality", nameLocation: "middle", nameGap: 26 },
    yAxis: { type: "category", inverse: true, data: Object.keys(families) },
    series,
  };
  return { tables: { headline, peers: `${details}\n\n${version}` }, charts: { peers: renderChart(chart, 760, 280) } };
}
