// dmethod beside HiGHS and CBC, instance by instance.
import { renderChart } from "../chart.js";
import { familiesOf } from "../families.js";
import { formatSeconds, table, times } from "../markdown.js";
import { PEERS, solveWithPeer } from "../peers.js";
import { agreesWith, geometricMean, log, timed, timedSolve } from "../timing.js";

export async function measure(data) {
  const limit = data ? 30 : 5;
  const families = {};
  for (const [family, instances] of Object.entries(familiesOf(data))) {
    families[family] = [];
    await timedSolve(instances[0], await instances[0].load(), {}, 0.5);
    for (const instance of instances) {
      const model = await instance.load();
      const { seconds, objective, subgraphs } = await timedSolve(instance, model, {}, data ? 0.5 : 0.1);
      const row = { name: instance.name, objective, seconds, subgraphs: subgraphs.visited };
      for (const peer of Object.keys(PEERS)) {
        row[peer] = await timed(() => solveWithPeer(peer, model, limit), 0);
        if (!agreesWith({ value: objective }, model, row[peer]))
          throw new Error(`${peer} disagrees: ${JSON.stringify(row)}`);
      }
      log(`  ${family} ${instance.name}`);
      families[family].push(row);
    }
  }
  return {
    limit,
    versions: Object.fromEntries(Object.entries(PEERS).map(([peer, { version }]) => [peer, version])),
    families,
  };
}

export function render({ limit, versions, families }) {
  const peers = Object.keys(versions);
  const mean = (rows, peer) => geometricMean(rows.map((row) => (peer ? row[peer] : row).seconds));
  const peerCells = (rows, peer) => {
    const timeOuts = rows.filter((row) => !row[peer].proven).length;
    const least = Math.min(...rows.map((row) => row[peer].seconds / row.seconds));
    const mark = timeOuts > 0 ? "≥ " : "";
    const note = timeOuts > 0 ? ` (${timeOuts} at the ${limit} s limit)` : "";
    return [
      mark + formatSeconds(mean(rows, peer)) + note,
      `**${mark}${times(mean(rows, peer) / mean(rows))}**`,
      times(least),
    ];
  };
  const rows = Object.entries(families).map(([family, own]) => [
    family,
    own.length,
    formatSeconds(mean(own)),
    ...peers.flatMap((peer) => peerCells(own, peer)),
  ]);
  const headline = Object.entries(families).map(([family, own]) => [
    family,
    formatSeconds(mean(own)),
    ...peers.map((peer) => peerCells(own, peer)[1]),
  ]);
  const series = [undefined, ...peers].map((peer) => ({
    name: peer ?? "dmethod",
    type: "scatter",
    symbolSize: 9,
    data: Object.values(families).flatMap((own, k) => own.map((row) => [(peer ? row[peer] : row).seconds, k])),
  }));
  const chart = {
    legend: { top: 0 },
    color: ["#0072b2", "#e69f00", "#cc79a7"],
    grid: { left: 170, right: 30, top: 34, bottom: 44 },
    xAxis: { type: "log", name: "seconds to proven optimality", nameLocation: "middle", nameGap: 26 },
    yAxis: { type: "category", inverse: true, data: Object.keys(families) },
    series,
  };
  return {
    tables: {
      headline: table(["family", "dmethod", ...peers.map((peer) => `faster than ${peer}`)], headline),
      peers: table(
        [
          "family",
          "instances",
          "dmethod",
          ...peers.flatMap((peer) => [`${peer} ${versions[peer]}`, "ratio", "least ratio"]),
        ],
        rows,
      ),
    },
    charts: { peers: renderChart(chart, 760, 280) },
  };
}
