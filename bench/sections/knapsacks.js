// Models with many knapsacks beside HiGHS, and the older families beside the baseline.
import { gapBetween } from "../../dist/solve/result.js";
import { compare, comparisonTable, opponentCells, provenCell } from "../comparison.js";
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
const OLDER = [
  "T200x100",
  "network, 10 + 40 × 150",
  "mknapcb1",
  "P1, 80 × 5",
  "T2, 35 projects",
  "Holmberg",
  "Díaz and Fernández",
  "Yang",
  "pmedcap",
];

export function measure({ data, baseline }) {
  const rows = Object.entries(LIMITS).map(([family, timeLimit]) => {
    const run = (more) => inProcess("family-process.js", { data, family, options: { timeLimit }, ...more });
    return { family, timeLimit, own: run(), other: run({ peer: "HiGHS" }) };
  });
  const samples = Object.fromEntries(OLDER.map((family) => [family, 1]));
  return {
    rows,
    older: compare({ data, thorough: true }, samples, 10, baseline && { baseline, options: { timeLimit: 10 } }),
  };
}

export function render({ rows, older }) {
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
      older: comparisonTable(older, "baseline"),
    },
  };
}
