// Bounding against enumeration, for each model.

import { PRUNE_CAUSES } from "../../dist/search/ledger.js";
import { BAND, breakEven, breakEvenOf } from "../../dist/study/break-even.js";
import { cellsFor, flagsOf, isProven } from "../../dist/study/tradeoff.js";
import { solve } from "../../test/support/solve.js";
import { renderChart } from "../chart.js";
import { familiesOf, spread, studyFamilies } from "../families.js";
import { formatCount, formatSeconds, table, times } from "../markdown.js";
import { geometricMean, log, timedSolve } from "../timing.js";

/** Instances of a family that run every cell; they are spread evenly over it. */
const SAMPLE = 3;

/** Times and subgraphs are geometric means over the instances; variants are sums. */
async function measureCell(setting, loaded, timeLimit, budget) {
  const results = [];
  for (const { instance, model } of loaded)
    results.push(await timedSolve(instance, model, { ...setting, timeLimit }, budget));
  const total = (pick) => String(results.reduce((sum, { variants }) => sum + pick(variants), 0n));
  return {
    flags: flagsOf(setting),
    seconds: geometricMean(results.map(({ seconds }) => seconds)),
    timeOuts: results.filter((result) => !isProven(result)).length,
    visited: geometricMean(results.map(({ subgraphs }) => subgraphs.visited)),
    enumerated: total(({ enumerated }) => enumerated),
    pruned: Object.fromEntries(PRUNE_CAUSES.map((cause) => [cause, total(({ pruned }) => pruned[cause])])),
  };
}

/** Every instance gets a value to be checked against; a generated one that of the default solve. */
async function load(instance) {
  const model = await instance.load();
  const { objective, solution } = await solve(model);
  return { instance: { value: objective, ...instance }, model, solution };
}

export async function measure({ data, thorough }) {
  const [limit, budget] = thorough ? [4, 0.6] : data ? [0.5, 0.05] : [0.2, 0.03];
  const families = {};
  for (const [family, instances] of Object.entries({ ...familiesOf(data), ...studyFamilies(data) })) {
    const loaded = [];
    for (const instance of spread(instances, SAMPLE)) loaded.push(await load(instance));
    for (const threshold of [0, 12, "auto", "auto"])
      await timedSolve(loaded[0].instance, loaded[0].model, { threshold, timeLimit: 0.3 }, 0.3);
    const cells = [];
    for (const { study, setting } of cellsFor(loaded[0].model)) {
      cells.push({ study, ...(await measureCell(setting, loaded, limit, budget)) });
    }
    log(`  ${family}`);
    const { sizes } = await breakEven(loaded[0].model, { start: loaded[0].solution, timeLimit: limit / 2 });
    families[family] = { instances: loaded.map(({ instance }) => instance.name), cells, sizes };
  }
  return { limit, families };
}

const timeOf = ({ seconds, timeOuts }) =>
  timeOuts > 0 ? `≥ ${formatSeconds(seconds)} (${timeOuts} stopped)` : formatSeconds(seconds);
const code = (flags) => `\`${flags}\``;

function cellTable({ instances, cells }) {
  const causes = PRUNE_CAUSES.filter((cause) => cells.some(({ pruned }) => pruned[cause] !== "0"));
  const counts = (cell) =>
    [cell.enumerated, ...causes.map((cause) => cell.pruned[cause])].map((count) => formatCount(BigInt(count)));
  const rows = cells.map((cell) => [
    code(cell.flags),
    timeOf(cell),
    formatCount(Math.round(cell.visited)),
    ...counts(cell),
  ]);
  return `Instances: ${instances.join(", ")}.\n\n${table(["setting", "time", "subgraphs", "enumerated", ...causes], rows)}`;
}

function sizeTable(sizes) {
  const rows = sizes.map(({ bits, boundSeconds, prunedShare, enumerationSeconds, capped }) => [
    `${bits} to ${bits + BAND}`,
    formatSeconds(boundSeconds),
    `${Math.round(100 * prunedShare)}%`,
    (capped ? "≥ " : "") + formatSeconds(enumerationSeconds),
  ]);
  return table(["log2 of the variants", "one bound", "subgraphs it prunes", "enumeration"], rows);
}

function summaryRow([family, { cells, sizes }]) {
  const [auto, ...fixed] = cells.filter(({ study }) => study === "threshold");
  const best = fixed.reduce((fastest, cell) => (cell.seconds < fastest.seconds ? cell : fastest));
  const lp = cells.find(({ flags }) => flags.endsWith("--bound lp"));
  const { bits } = breakEvenOf(sizes);
  const bestText = `${timeOf(best)} at ${best.flags.split(" ")[1]}`;
  return [
    family,
    timeOf(fixed[0]),
    timeOf(fixed.at(-1)),
    bestText,
    timeOf(auto),
    times(auto.seconds / best.seconds),
    bits === null ? "none" : `2^${bits}`,
    lp.timeOuts + fixed[0].timeOuts > 0 ? "stopped" : times(lp.seconds / fixed[0].seconds),
  ];
}

const axisName = (name) => ({ name, nameLocation: "middle", nameGap: 26 });
const frame = {
  legend: { top: 0 },
  color: ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#7f7f7f", "#000000", "#882255", "#999933"],
  grid: { left: 70, right: 30, top: 76, bottom: 44 },
};

function thresholdChart(families) {
  const points = ({ cells }) =>
    cells
      .filter(({ study }) => study === "threshold")
      .slice(1)
      .map(({ flags, seconds }) => [flags.split(" ")[1], seconds]);
  const labels = [...new Set(Object.values(families).flatMap((family) => points(family).map(([label]) => label)))];
  labels.sort(
    (left, right) => (Number(left) || (left === "never") * 1e9) - (Number(right) || (right === "never") * 1e9),
  );
  const series = Object.entries(families).map(([name, family]) => ({ name, type: "line", data: points(family) }));
  return renderChart(
    {
      ...frame,
      xAxis: { type: "category", data: labels, ...axisName("threshold in bits") },
      yAxis: { type: "log", name: "seconds" },
      series,
    },
    760,
    340,
  );
}

function sizeChart(families) {
  const series = Object.entries(families).flatMap(([name, { sizes }]) =>
    ["boundSeconds", "enumerationSeconds"].map((key, dashed) => ({
      name,
      type: "line",
      showSymbol: false,
      lineStyle: { type: dashed ? "dashed" : "solid" },
      data: sizes.map((size) => [size.bits + BAND / 2, 1000 * size[key]]),
    })),
  );
  const xAxis = { type: "value", ...axisName("log2 of the variants; solid: one bound, dashed: enumeration") };
  return renderChart({ ...frame, xAxis, yAxis: { type: "log", name: "ms" }, series }, 760, 340);
}

export function render({ families }) {
  const headers = [
    "family",
    "bound everywhere",
    "never bound",
    "best fixed threshold",
    "auto",
    "auto ÷ best",
    "break-even",
    "`lp` ÷ `priced`",
  ];
  const cells = Object.entries(families).map(
    ([name, family]) =>
      `## ${name}\n\n${cellTable(family)}${family.sizes.length > 0 ? `\n\n${sizeTable(family.sizes)}` : ""}`,
  );
  return {
    tables: { tradeoff: table(headers, Object.entries(families).map(summaryRow)) },
    pages: { study: `# Bounding against enumeration: every cell\n\n${cells.join("\n\n")}\n` },
    charts: { threshold: thresholdChart(families), "break-even": sizeChart(families) },
  };
}
