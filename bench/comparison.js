// A whole family by dmethod, and a sample of it by a slower opponent.
import { gapBetween } from "../dist/solve/result.js";
import { formatGap, formatSeconds, table, times } from "./markdown.js";
import { geometricMean, inProcess } from "./timing.js";

/**
 * `plan` has for each family its time limit, the size of the opponent's sample, and the opponent's limit if that is another.
 * A thorough run gives the opponent every instance, and the same time.
 */
export function compare({ data, thorough }, plan, opponent) {
  const rows = Object.entries(plan).map(([family, [limit, sample = 0, shorter = limit]]) => {
    const run = (timeLimit, more) => inProcess("family-process.js", { data, family, options: { timeLimit }, ...more });
    const otherLimit = thorough ? limit : shorter;
    const isOpposed = opponent && sample > 0;
    return {
      family,
      limit,
      own: run(limit),
      ...(isOpposed && { otherLimit, other: run(otherLimit, { ...opponent, sample: thorough ? undefined : sample }) }),
    };
  });
  return { opponent: opponent && (opponent.peer ?? "the baseline"), rows };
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
  const isTelling = other.runs.every(({ name }) => own.runs.find((run) => run.name === name).proven);
  if (!isTelling) return [provenCell(other.runs), "", ""];
  const mark = other.runs.every(({ proven }) => proven) ? "" : "≥ ";
  return [provenCell(other.runs), `**${mark}${times(geometricMean(ratios))}**`, times(Math.min(...ratios))];
}

export function timeCells({ runs, megabytes }) {
  const seconds = runs.map((run) => run.seconds);
  return [formatSeconds(geometricMean(seconds)), formatSeconds(Math.max(...seconds)), `${Math.round(megabytes)} MB`];
}

export function comparisonTable({ opponent, rows }) {
  const against = ({ own, other, otherLimit }) => {
    const [proven, ...ratios] = opponentCells(own, other);
    return [other ? `${proven} in ${otherLimit} s` : "", ...ratios];
  };
  return table(
    ["family", "proven", "mean", "slowest", "memory", ...(opponent ? [`by ${opponent}`, "ratio", "least"] : [])],
    rows.map((row) => [
      row.family,
      `${provenCell(row.own.runs)} in ${row.limit} s`,
      ...timeCells(row.own),
      ...(opponent ? against(row) : []),
    ]),
  );
}
