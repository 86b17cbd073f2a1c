// Larger public families, each instance in a fresh process.
import { gapBetween } from "../../dist/solve/result.js";
import { formatGap, formatNumber, formatSeconds, table } from "../markdown.js";
import { publicInstances } from "../public-data.js";
import { geometricMean, isolated } from "../timing.js";

export const needsData = true;

const LIMIT = 60;
const FAMILIES = {
  "capa, capb, capc": /orlib\/cap[abc]/,
  T500x100: /T500x100/,
  T500x200: /T500x200/,
  mknapcb2: /mknapcb2/,
  mknapcb4: /mknapcb4/,
  mdmkp_ct1: /mdmkp_ct1/,
};

export function measure(data) {
  const run = (instance) => isolated({ instance, options: { timeLimit: LIMIT } });
  const [instance] = publicInstances(data, /T1500x300_5_1/);
  const peer = isolated({ instance, peer: "HiGHS", limit: LIMIT });
  const largest = { dmethod: run(instance), HiGHS: peer };
  const families = Object.fromEntries(
    Object.entries(FAMILIES).map(([name, pattern]) => [name, publicInstances(data, pattern).map(run)]),
  );
  return { limit: LIMIT, families, largest };
}

export function render({ limit, families, largest }) {
  const rows = Object.entries(families).map(([name, runs]) => [
    name,
    `${runs.filter(({ status }) => status === "optimal").length} of ${runs.length}`,
    formatSeconds(geometricMean(runs.map(({ seconds }) => seconds))),
    formatSeconds(Math.max(...runs.map(({ seconds }) => seconds))),
    `${Math.round(Math.max(...runs.map(({ megabytes }) => megabytes)))} MB`,
  ]);
  const unusual = Object.values(families)
    .flat()
    .filter(({ status, objective, value }) => status !== "optimal" || Math.abs(objective / value - 1) > 1e-6);
  const notes = unusual.map(
    ({ name, status, objective, gap, value }) =>
      `- ${name}: ${status} at ${formatNumber(objective)}, gap ${formatGap(gap)}; the published value is ${value}.`,
  );
  const gapRow = ([solver, { objective, bound, megabytes, aborted }]) => [
    aborted ? `${solver} (aborted on the ${aborted.join(" and ")} formulation)` : solver,
    objective?.toFixed(2) ?? "none",
    bound?.toFixed(2) ?? "none",
    formatGap(gapBetween(objective, bound)),
    `${Math.round(megabytes)} MB`,
  ];
  return {
    tables: {
      scale: [
        table(["family", `proven in ${limit} s`, "geometric mean", "slowest", "peak memory"], rows),
        notes.join("\n"),
      ]
        .join("\n\n")
        .trim(),
      largest: table(
        [`${largest.dmethod.name} after ${limit} s`, "best", "bound", "gap", "peak memory"],
        Object.entries(largest).map(gapRow),
      ),
    },
  };
}
