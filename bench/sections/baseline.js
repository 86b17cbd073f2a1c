// Beside a built checkout of an earlier commit. This is printed, and is no part of the manual.
import { gapBetween } from "../../dist/solve/result.js";
import { compare, comparisonTable } from "../comparison.js";
import { formatGap, table } from "../markdown.js";
import { inProcess } from "../timing.js";

export const needsData = true;

const FAMILIES = ["T200x100", "T500x100", "T500x200", "mknapcb1", "P1, 80 × 5", "T2, 35 projects"];
const LARGE = "T1500x300_5_1";

export function measure({ data, baseline }) {
  const gapAt = (timeLimit, more) => {
    const [{ objective, bound }] = inProcess("family-process.js", {
      data,
      family: LARGE,
      options: { timeLimit },
      ...more,
    }).runs;
    return gapBetween(objective, bound);
  };
  return {
    ...compare({ data, thorough: true }, Object.fromEntries(FAMILIES.map((family) => [family, [30, 1]])), { baseline }),
    gaps: [15, 60].map((limit) => [limit, gapAt(limit), gapAt(limit, { baseline })]),
  };
}

export function render(results) {
  const rows = results.gaps.map(([limit, ...gaps]) => [`${limit} s`, ...gaps.map(formatGap)]);
  return { tables: { baseline: comparisonTable(results), gaps: table([LARGE, "gap", "the baseline's"], rows) } };
}
