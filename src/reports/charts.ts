// The build bundles this file with the parts of ECharts that it uses, so that users need not install the rest.
import type { EChartsOption } from "echarts";
import { BarChart, LineChart, ScatterChart } from "echarts/charts";
import { GridComponent, LegendComponent } from "echarts/components";
import { init, use } from "echarts/core";
import { SVGRenderer } from "echarts/renderers";
import { bitsOf } from "../search/count.js";
import type { LedgerEntry } from "../search/ledger.js";
import type { Progress } from "../solve/result.js";
import { CAUSE_LABELS, type CauseLabel, formatAmount, formatCount } from "../text/display.js";

use([BarChart, LineChart, ScatterChart, GridComponent, LegendComponent, SVGRenderer]);

const COLOURS: Record<CauseLabel, string> = {
  decomposition: "#0072b2",
  infeasible: "#7f7f7f",
  fixing: "#56b4e9",
  incumbent: "#cc79a7",
  prices: "#e69f00",
  symmetry: "#8c564b",
  highs: "#6a3d9a",
  strategy: "#b8a600",
  enumerated: "#009e73",
  open: "#d55e00",
};

/** Draws a chart as SVG text, with no browser involved. */
function renderChart(option: EChartsOption, width: number, height: number): string {
  const chart = init(null, null, { renderer: "svg", ssr: true, width, height });
  try {
    chart.setOption({ animation: false, backgroundColor: "#fff", textStyle: { fontFamily: "sans-serif" }, ...option });
    return chart.renderToSVGString();
  } finally {
    chart.dispose();
  }
}

const log10Of = (count: bigint) => bitsOf(count) * Math.log10(2);

/** Counts pass the range of a double, so the axis holds their logarithms. It starts below 0 so that 1 shows. */
function countAxis(counts: readonly bigint[]) {
  const top = Math.max(1, ...counts.map(log10Of));
  const interval = Math.ceil(top / 6);
  const formatter = (power: number) => (power < 0 ? "" : power < 4 ? String(10 ** power) : `1e${power}`);
  return {
    type: "value" as const,
    min: -interval,
    max: interval * Math.ceil(top / interval),
    interval,
    axisLabel: { formatter },
  };
}

export function historyChart(history: readonly Progress[]): string {
  const line = (name: string, key: "objective" | "bound", color: string) => ({
    name,
    color,
    type: "line" as const,
    step: "end" as const,
    showSymbol: history.length < 30,
    data: history.flatMap((moment) => (moment[key] === null ? [] : [[moment.seconds, moment[key]]])),
  });
  // The first solutions can be far off and would flatten the rest, so the axis follows the gap at the first bound.
  const bounds = history.flatMap(({ bound }) => bound ?? []);
  const last = history.at(-1)?.objective ?? bounds[0];
  const reach = 3 * Math.abs(last - bounds[0]) || Infinity;
  const shown = [
    ...bounds,
    ...history.flatMap(({ objective }) => (objective !== null && Math.abs(objective - last) <= reach ? objective : [])),
  ];
  const [least, most] = [Math.min(...shown), Math.max(...shown)];
  const margin = 0.08 * (most - least) || 0.01 * Math.abs(most) || 1;
  const range = shown.length > 0 ? { min: least - margin, max: most + margin } : { scale: true };
  return renderChart(
    {
      legend: { top: 0 },
      grid: { left: 80, right: 24, top: 32, bottom: 44 },
      xAxis: { type: "value", name: "seconds", nameLocation: "middle", nameGap: 26 },
      yAxis: {
        type: "value",
        ...range,
        axisLabel: { showMinLabel: false, showMaxLabel: false, formatter: formatAmount },
      },
      series: [line("best solution", "objective", COLOURS.enumerated), line("bound", "bound", COLOURS.decomposition)],
    },
    540,
    300,
  );
}

export function causeChart(causes: readonly [CauseLabel, bigint][]): string {
  const axis = countAxis(causes.map(([, count]) => count));
  return renderChart(
    {
      grid: { left: 200, right: 70, top: 10, bottom: 44 },
      xAxis: { ...axis, name: "variants (logarithmic)", nameLocation: "middle", nameGap: 26 },
      yAxis: {
        type: "category",
        inverse: true,
        axisLine: { onZero: false },
        data: causes.map(([fate]) => CAUSE_LABELS[fate]),
      },
      series: {
        type: "scatter",
        symbolSize: 14,
        label: { show: true, position: "right", formatter: ({ dataIndex }) => formatCount(causes[dataIndex][1]) },
        data: causes.map(([fate, count], k) => ({
          value: [log10Of(count), k],
          itemStyle: { color: COLOURS[fate], opacity: 1 },
        })),
      },
    },
    540,
    300,
  );
}

export function sizeChart(ledger: readonly LedgerEntry[]): string {
  const entries = ledger.filter(({ variants }) => variants > 0n);
  const series = [...new Set(entries.map(({ fate }) => fate))].map((fate) => ({
    name: CAUSE_LABELS[fate],
    color: COLOURS[fate],
    type: "scatter" as const,
    symbolSize: entries.length > 100 ? 5 : 9,
    data: entries.filter((entry) => entry.fate === fate).map(({ bits, variants }) => [bits, log10Of(variants)]),
  }));
  return renderChart(
    {
      legend: { top: 0, itemGap: 6, itemWidth: 10, itemHeight: 10, textStyle: { fontSize: 11 } },
      grid: { left: 60, right: 24, top: 52, bottom: 44 },
      xAxis: {
        type: "value",
        minInterval: 1,
        axisLine: { onZero: false },
        name: "size of the subgraph, log2 of its variants",
        nameLocation: "middle",
        nameGap: 26,
      },
      yAxis: {
        ...countAxis(entries.map(({ variants }) => variants)),
        name: "variants",
        nameLocation: "middle",
        nameGap: 44,
      },
      series,
    },
    540,
    420,
  );
}

/** A step without a solution leaves a gap in the line. */
export function sweepChart(label: string, points: readonly (readonly [number, number | null])[]): string {
  const axis = { type: "value" as const, axisLabel: { formatter: formatAmount } };
  const values = points.map(([value]) => value);
  return renderChart(
    {
      grid: { left: 100, right: 30, top: 36, bottom: 48 },
      xAxis: {
        ...axis,
        min: Math.min(...values),
        max: Math.max(...values),
        name: label,
        nameLocation: "middle",
        nameGap: 28,
        minInterval: Number(values.every(Number.isInteger)),
      },
      yAxis: { ...axis, scale: true, name: "objective" },
      series: {
        type: "line",
        color: COLOURS.decomposition,
        symbolSize: points.length > 60 ? 3 : 8,
        data: points.map((point) => [...point]),
      },
    },
    720,
    380,
  );
}

/** The share of all the demand that is served within each distance. */
export function distanceChart(
  deliveries: readonly { distance: number; amount: number }[],
  demand: number,
  unit?: string,
): string {
  const sorted = deliveries.toSorted((left, right) => left.distance - right.distance);
  const [points, stride] = [[[0, 0]], Math.ceil(sorted.length / 300)];
  let served = 0;
  for (const [k, { distance, amount }] of sorted.entries()) {
    served += amount;
    if ((sorted.length - 1 - k) % stride === 0) points.push([distance, (100 * served) / demand]);
  }
  return renderChart(
    {
      grid: { left: 50, right: 24, top: 14, bottom: 44 },
      xAxis: {
        type: "value",
        name: `distance${unit ? ` (${unit})` : ""}`,
        nameLocation: "middle",
        nameGap: 26,
        axisLabel: { formatter: formatAmount },
      },
      yAxis: { type: "value", max: 100, axisLabel: { formatter: "{value}%" } },
      series: {
        type: "line",
        step: "end",
        showSymbol: false,
        color: COLOURS.decomposition,
        areaStyle: { opacity: 0.12 },
        data: points,
      },
    },
    540,
    260,
  );
}

/** A bar for each scenario, made of its parts. */
export function scenarioChart(
  names: readonly string[],
  parts: ReadonlyMap<string, readonly (number | null)[]>,
): string {
  // In a label, braces would be markup.
  const labels = names.map((name) => name.replace(/[{}]/g, " "));
  return renderChart(
    {
      color: [COLOURS.decomposition, COLOURS.prices, COLOURS.fixing, COLOURS.open],
      legend: { top: 0, show: parts.size > 1 },
      grid: { left: 150, right: 40, top: 30, bottom: 28 },
      xAxis: { type: "value", splitNumber: 4, axisLabel: { formatter: formatAmount, hideOverlap: true } },
      yAxis: {
        type: "category",
        inverse: true,
        data: labels,
        axisLabel: { width: 135, overflow: "truncate", interval: 0 },
      },
      series: [...parts].map(([name, data]) => ({ name, type: "bar", stack: "all", barMaxWidth: 22, data: [...data] })),
    },
    640,
    70 + 32 * names.length,
  );
}

const below = (name: string) => ({ name, nameLocation: "middle" as const, nameGap: 28 });
const STUDY_FRAME = {
  legend: { top: 0, itemGap: 8, itemWidth: 14 },
  grid: { left: 80, right: 24, top: 52, bottom: 48 },
};

/** Each time with its margin of error. A solve that was stopped has a hollow mark. */
export function timeChart(times: readonly { label: string; seconds: number; margin: number | null }[]): string {
  const bar = ({ seconds, margin }: (typeof times)[0], k: number) => ({
    type: "line" as const,
    color: COLOURS.decomposition,
    symbol: "rect",
    symbolSize: [10, 1],
    data: margin === null ? [] : [Math.max(seconds - margin, seconds / 10), seconds + margin].map((end) => [k, end]),
  });
  const marks = times.map(({ seconds, margin }) => ({
    value: seconds,
    symbol: margin === null ? "emptyCircle" : "circle",
  }));
  return renderChart(
    {
      grid: { ...STUDY_FRAME.grid, top: 32 },
      xAxis: { type: "category", data: times.map(({ label }) => label), ...below("threshold, in bits") },
      yAxis: {
        type: "log",
        name: "seconds",
        axisLabel: { formatter: (value: number) => String(Number(value.toPrecision(3))) },
      },
      series: [...times.map(bar), { type: "scatter", color: COLOURS.decomposition, symbolSize: 9, data: marks }],
    },
    540,
    340,
  );
}

/** By cause: its share at each depth from 0. */
export function depthChart(shares: ReadonlyMap<CauseLabel, readonly number[]>): string {
  const series = [...shares].map(([cause, own]) => ({
    name: CAUSE_LABELS[cause],
    color: COLOURS[cause],
    type: "bar" as const,
    stack: "all",
    data: own.map((share, depth) => [depth, 100 * share]),
  }));
  const yAxis = { type: "value" as const, max: 100, axisLabel: { formatter: "{value}%" } };
  return renderChart({ ...STUDY_FRAME, xAxis: { type: "category", ...below("depth") }, yAxis, series }, 540, 340);
}

/** By name: the bound after each iteration. */
export function convergenceChart(curves: ReadonlyMap<string, readonly number[]>): string {
  const series = [...curves].map(([name, bounds]) => ({
    name,
    type: "line" as const,
    step: "end" as const,
    showSymbol: false,
    data: bounds.map((bound, k) => [k + 1, bound]),
  }));
  return renderChart(
    {
      ...STUDY_FRAME,
      color: [COLOURS.decomposition, COLOURS.prices, COLOURS.enumerated],
      xAxis: { type: "value", min: 1, minInterval: 1, ...below("iteration") },
      yAxis: { type: "value", scale: true, axisLabel: { formatter: formatAmount } },
      series,
    },
    540,
    340,
  );
}
