// Supply networks, beside HiGHS and beside the bound without the knapsacks.
import { opponentCells, provenCell } from "../comparison.js";
import { formatGap, formatSeconds, table } from "../markdown.js";
import { HIGHS } from "../peers.js";
import { geometricMean, inProcess } from "../timing.js";

export const needsData = true;

/** The time limit, and the sizes of the samples that dmethod, HiGHS and `--bound lp` get. */
const FAMILIES = {
  "networks on a map": { limit: 30, peer: 2, lp: 7 },
  "two-stage 50, classes 1, 2, 4": { limit: 20, peer: 2, lp: 2 },
  "two-stage 50, classes 3, 5": { limit: 20, peer: 1 },
  "two-stage 100": { limit: 60, own: 3 },
  "two-stage, 5 products": { limit: 60, own: 2 },
};

export function measure({ data, thorough }) {
  const rows = Object.entries(FAMILIES).map(([family, { limit, own = 1e3, peer, lp }]) => {
    const run = (sample, more, bound) =>
      sample &&
      inProcess("family-process.js", {
        data,
        family,
        sample: thorough ? undefined : sample,
        options: { timeLimit: limit, bound },
        ...more,
      });
    return { family, limit, own: run(own), peer: run(peer, { peer: HIGHS }), lp: run(lp, {}, "lp") };
  });
  return { opponent: HIGHS, rows };
}

/** How far the worst plan is above the best known value. */
function distanceCell(runs) {
  if (runs.some(({ value }) => value === undefined)) return "";
  const worst = Math.max(...runs.map(({ objective, value }) => objective / value - 1));
  return worst > 1e-9 ? formatGap(worst) : "0";
}

export function render({ opponent, rows }) {
  const headers = [
    "family",
    "limit",
    "proven",
    "mean",
    "above best known",
    "memory",
    opponent,
    "ratio",
    "`lp` ÷ `priced`",
  ];
  const cells = rows.map(({ family, limit, own, peer, lp }) => {
    const [proven, ratio] = opponentCells(own, peer);
    return [
      family,
      `${limit} s`,
      provenCell(own.runs),
      formatSeconds(geometricMean(own.runs.map(({ seconds }) => seconds))),
      distanceCell(own.runs),
      `${Math.round(own.megabytes)} MB`,
      proven,
      ratio,
      opponentCells(own, lp)[1].replaceAll("*", ""),
    ];
  });
  return { tables: { networks: table(headers, cells) } };
}
