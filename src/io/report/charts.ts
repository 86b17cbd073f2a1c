import { type EChartsOption, init } from "echarts";
import type { FacilityLocationModel } from "../../model/kinds/facility-location/model.js";
import type { Solution } from "../../model/solution.js";
import { bitsOf } from "../../search/count.js";
import type { LedgerEntry } from "../../search/ledger.js";
import type { Progress } from "../../solve/result.js";
import { FATE_LABELS, type FateLabel, formatCount, formatNumber } from "../magnitude.js";

const COLOURS: Record<FateLabel, string> = {
  decomposition: "#0072b2",
  infeasible: "#7f7f7f",
  fixing: "#56b4e9",
  incumbent: "#cc79a7",
  prices: "#e69f00",
  symmetry: "#8c564b",
  enumerated: "#009e73",
  open: "#d55e00",
};

/** Draws a chart as SVG text, with no browser involved. */
export function renderChart(option: EChartsOption, width: number, height: number): string {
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
        axisLabel: { showMinLabel: false, showMaxLabel: false, formatter: formatNumber },
      },
      series: [line("best solution", "objective", COLOURS.enumerated), line("bound", "bound", COLOURS.decomposition)],
    },
    540,
    300,
  );
}

export function fateChart(fates: readonly [FateLabel, bigint][]): string {
  const axis = countAxis(fates.map(([, count]) => count));
  return renderChart(
    {
      grid: { left: 200, right: 70, top: 10, bottom: 44 },
      xAxis: { ...axis, name: "variants (logarithmic)", nameLocation: "middle", nameGap: 26 },
      yAxis: {
        type: "category",
        inverse: true,
        axisLine: { onZero: false },
        data: fates.map(([fate]) => FATE_LABELS[fate]),
      },
      series: {
        type: "scatter",
        symbolSize: 14,
        label: { show: true, position: "right", formatter: ({ dataIndex }) => formatCount(fates[dataIndex][1]) },
        data: fates.map(([fate, count], k) => ({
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
    name: FATE_LABELS[fate],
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

/** Both axes have the same scale. */
export function mapChart(
  { coordinates }: FacilityLocationModel,
  { values, flows = [], names }: Solution,
): string | undefined {
  if (!coordinates || values.length === 0) return undefined;
  const { sites, customers } = coordinates;
  const ends = [0, 1].map((axis) => [...sites, ...customers].map((position) => position[axis]).sort((a, b) => a - b));
  const half = 0.56 * Math.max(...ends.map((sorted) => sorted[sorted.length - 1] - sorted[0])) || 1;
  const [xAxis, yAxis] = ends.map((sorted) => {
    const middle = (sorted[0] + sorted[sorted.length - 1]) / 2;
    return { type: "value" as const, show: false, min: middle - half, max: middle + half };
  });
  const largest = flows.reduce((most, { amount }) => Math.max(most, amount), 0);
  const isCrowded = customers.length > 300;
  const sitesWith = (value: number) =>
    sites.flatMap((position, i) => (values[i] === value ? { name: names?.[i], value: [...position] } : []));
  const label = {
    show: names !== undefined && sitesWith(1).length <= 12,
    position: "top" as const,
    formatter: ({ name }: { name: string }) => name,
  };
  const lines = flows.map(({ site, customer, amount }) => ({
    coords: [[...sites[site]], [...customers[customer]]],
    lineStyle: { width: 0.4 + ((isCrowded ? 1 : 2.5) * amount) / largest },
  }));
  return renderChart(
    {
      legend: { top: 0, data: ["open site", "closed site", "customer"] },
      grid: { left: 75, width: 390, top: 28, height: 390 },
      xAxis,
      yAxis,
      series: [
        {
          type: "lines",
          coordinateSystem: "cartesian2d",
          progressive: 0,
          lineStyle: { color: COLOURS.fixing, opacity: 0.8 },
          data: lines,
        },
        {
          name: "closed site",
          type: "scatter",
          symbol: "rect",
          symbolSize: isCrowded ? 4 : 8,
          color: "#bbb",
          data: sitesWith(0),
        },
        {
          name: "customer",
          type: "scatter",
          progressive: 0,
          symbolSize: isCrowded ? 2 : 6,
          color: "#333",
          data: customers.map((position) => [...position]),
        },
        {
          name: "open site",
          type: "scatter",
          symbol: "rect",
          symbolSize: isCrowded ? 7 : 11,
          color: COLOURS.open,
          label,
          data: sitesWith(1),
        },
      ],
    },
    540,
    420,
  );
}
