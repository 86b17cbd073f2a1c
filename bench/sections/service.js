// Siting for service, and maps with thousands of places.
import { gapBetween } from "../../dist/solve/result.js";
import { opponentCells, provenCell } from "../comparison.js";
import { formatGap, formatSeconds, table } from "../markdown.js";
import { geometricMean, inProcess } from "../timing.js";

export const needsData = true;

/** By family: the options, and the opponent, which has the same limit. */
const PLAN = {
  "p-centre, pmed1 to pmed9": [{ timeLimit: 20 }, "HiGHS"],
  "p-centre, pmed11 to pmed39": [{ timeLimit: 20 }],
  "set covering": [{ timeLimit: 20 }, "HiGHS"],
  "p-median, rl1304": [{ timeLimit: 30 }, "baseline"],
  "most covered, New York": [{ timeLimit: 30 }],
  "most covered, Bronx": [{ timeLimit: 30 }],
  "p-median, fl1400": [{ timeLimit: 60, gap: 0.002 }],
  "p-median, pcb3038": [{ timeLimit: 60, gap: 0.002 }],
  "p-median, rl5934": [{ timeLimit: 60, gap: 0.002 }],
  "p-median, 10,000 generated places": [{ timeLimit: 60 }],
};

export function measure({ data, baseline }) {
  const rows = Object.entries(PLAN).map(([family, [options, opponent]]) => {
    const run = (more) => inProcess("family-process.js", { data, family, options, ...more });
    const against = { HiGHS: { peer: "HiGHS" }, baseline: baseline && { baseline } }[opponent];
    return { family, options, opponent, own: run(), other: against && run(against) };
  });
  return { rows };
}

export function render({ rows }) {
  const times = ({ runs, megabytes }) => {
    const seconds = runs.map((run) => run.seconds);
    return [formatSeconds(geometricMean(seconds)), formatSeconds(Math.max(...seconds)), `${Math.round(megabytes)} MB`];
  };
  const isExact = ({ family }) => /centre|set|rl1304/.test(family);
  const exact = rows
    .filter(isExact)
    .map(({ family, options, opponent, own, other }) => [
      family,
      `${options.timeLimit} s`,
      provenCell(own.runs),
      ...times(own),
      other ? opponent : "",
      ...opponentCells(own, other),
    ]);
  const worst = (values) => (values.length > 0 ? formatGap(Math.max(...values)) : "");
  const gapsOf = (runs) => runs.map(({ objective, bound }) => gapBetween(objective, bound));
  const near = rows
    .filter((row) => !isExact(row))
    .map(({ family, options, own }) => {
      const sign = /most covered/.test(family) ? -1 : 1;
      const listed = own.runs.filter(({ value }) => value !== undefined);
      return [
        family,
        `${options.timeLimit} s${options.gap ? ` or ${formatGap(options.gap)}` : ""}`,
        String(own.runs.length),
        worst(gapsOf(own.runs)),
        worst(gapsOf(own.runs.filter(({ status }) => status === "proven"))),
        worst(listed.map(({ objective, value }) => Math.max(0, (sign * (objective - value)) / value))),
        ...times(own),
      ];
    });
  return {
    tables: {
      service: table(
        ["family", "limit", "proven", "mean", "slowest", "memory", "opponent", "its proofs", "ratio", "least"],
        exact,
      ),
      maps: table(
        [
          "family",
          "stop",
          "instances",
          "gap",
          "where the optimum is known",
          "short of the listed value",
          "mean",
          "slowest",
          "memory",
        ],
        near,
      ),
    },
  };
}
