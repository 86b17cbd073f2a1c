// Maps with thousands of places, which stop at a time or a gap.
import { gapBetween } from "../../dist/solve/result.js";
import { timeCells } from "../comparison.js";
import { formatGap, table } from "../markdown.js";
import { inProcess } from "../timing.js";

export const needsData = true;

/** By family: the options, and the size of its sample. */
const PLAN = {
  "most covered, New York": [{ timeLimit: 30 }, 3],
  "most covered, Bronx": [{ timeLimit: 30 }, 3],
  "p-median, fl1400": [{ timeLimit: 60, gap: 0.002 }],
  "p-median, pcb3038": [{ timeLimit: 60, gap: 0.002 }],
  "p-median, rl5934": [{ timeLimit: 60, gap: 0.002 }],
  "p-median, 10,000 generated places": [{ timeLimit: 60 }],
};

export const measure = ({ data, thorough }) => ({
  rows: Object.entries(PLAN).map(([family, [options, sample]]) => ({
    family,
    options,
    own: inProcess("family-process.js", { data, family, options, sample: thorough ? undefined : sample }),
  })),
});

export function render({ rows }) {
  const worst = (values) => (values.length > 0 ? formatGap(Math.max(...values)) : "");
  const cells = rows.map(({ family, options, own }) => {
    const sign = /most covered/.test(family) ? -1 : 1;
    const listed = own.runs.filter(({ value }) => value !== undefined);
    return [
      family,
      `${options.timeLimit} s${options.gap ? ` or ${formatGap(options.gap)}` : ""}`,
      String(own.runs.length),
      worst(own.runs.map(({ objective, bound }) => gapBetween(objective, bound))),
      worst(listed.map(({ objective, value }) => Math.max(0, (sign * (objective - value)) / value))),
      ...timeCells(own),
    ];
  });
  return {
    tables: {
      maps: table(
        ["family", "stop", "instances", "gap", "short of the listed value", "mean", "slowest", "memory"],
        cells,
      ),
    },
  };
}
