// Models with many knapsacks beside HiGHS.
import { gapBetween } from "../../dist/solve/result.js";
import { opponentCells, provenCell } from "../comparison.js";
import { formatGap, formatSeconds, table } from "../markdown.js";
import { geometricMean, inProcess } from "../timing.js";

export const needsData = true;

const HARD = "assignment D, and 400 jobs";
/** In seconds, for both. */
const LIMITS = {
  "assignment B, C, E": 30,
  [HARD]: 60,
  "multiple knapsacks": 20,
  departments: 20,
  "departments, overall budget": 20,
  "departments, prerequisites": 20,
};

export function measure({ data }) {
  const rows = Object.entries(LIMITS).map(([family, timeLimit]) => {
    const run = (more) => inProcess("family-process.js", { data, family, options: { timeLimit }, ...more });
    return { family, timeLimit, own: run(), other: run({ peer: "HiGHS" }) };
  });
  return { rows };
}

export function render({ rows }) {
  const families = rows.map(({ family, timeLimit, own, other }) => {
    const seconds = own.runs.map((run) => run.seconds);
    const times = [geometricMean(seconds), Math.max(...seconds)].map(formatSeconds);
    return [family, `${timeLimit} s`, provenCell(own.runs), ...times, ...opponentCells(own, other)];
  });
  const outcome = ({ proven, seconds, objective, bound }) =>
    proven
      ? `proven in ${formatSeconds(seconds)}`
      : objective === null
        ? "no plan"
        : formatGap(gapBetween(objective, bound));
  const { own, other } = rows.find(({ family }) => family === HARD);
  return {
    tables: {
      knapsacks: table(["family", "limit", "proven", "mean", "slowest", "by HiGHS", "ratio", "least"], families),
      "hard-assignments": table(
        ["instance", "dmethod", "HiGHS"],
        own.runs.map((run, k) => [run.name, outcome(run), outcome(other.runs[k])]),
      ),
    },
  };
}
