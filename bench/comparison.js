// A whole family by dmethod, and a sample of it by a slower opponent.
import { gapBetween } from "../dist/solve/result.js";
import { formatGap, formatSeconds, table, times } from "./markdown.js";
import { geometricMean, inProcess } from "./timing.js";

/** `samples` has the size of each family's sample. A thorough run gives the opponent every instance. */
export function compare({ data, thorough }, samples, limit, opponent) {
  const run = (family, more) =>
    inProcess("family-process.js", { data, family, options: { timeLimit: limit }, ...more });
  const rows = Object.entries(samples).map(([family, sample]) => ({
    family,
    own: run(family),
    other: opponent && sample > 0 ? run(family, { ...opponent, sample: thorough ? undefined : sample }) : undefined,
  }));
  return { limit, opponentLimit: opponent?.options.timeLimit, rows };
}

const gapOf = ({ objective, bound }) => gapBetween(objective, bound) ?? Infinity;

export function provenCell(runs) {
  const open = runs.filter(({ proven }) => !proven);
  const worst = Math.max(...open.map(gapOf));
  const gap = open.length === 0 ? "" : worst < Infinity ? ` (gap up to ${formatGap(worst)})` : " (no gap known)";
  return `${runs.length - open.length} of ${runs.length}${gap}`;
}

export function opponentCells(own, other) {
  if (!other) return ["", "", ""];
  const ratios = other.runs.map(({ name, seconds }) => seconds / own.runs.find((run) => run.name === name).seconds);
  const mark = other.runs.every(({ proven }) => proven) ? "" : "≥ ";
  return [provenCell(other.runs), `**${mark}${times(geometricMean(ratios))}**`, times(Math.min(...ratios))];
}

export function comparisonTable({ limit, opponentLimit, rows }, opponent) {
  return table(
    [
      "family",
      `proven in ${limit} s`,
      "mean",
      "slowest",
      "memory",
      `${opponent} in ${opponentLimit} s`,
      "ratio",
      "least",
    ],
    rows.map(({ family, own, other }) => {
      const seconds = own.runs.map((run) => run.seconds);
      const cells = [
        formatSeconds(geometricMean(seconds)),
        formatSeconds(Math.max(...seconds)),
        `${Math.round(own.megabytes)} MB`,
      ];
      return [family, provenCell(own.runs), ...cells, ...opponentCells(own, other)];
    }),
  );
}
