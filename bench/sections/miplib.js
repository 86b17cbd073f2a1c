// General MIPs, which are not what dmethod is for.
import { gapBetween } from "../../dist/solve/result.js";
import { formatGap, formatSeconds, table } from "../markdown.js";
import { HIGHS, solveWithPeer } from "../peers.js";
import { publicInstances } from "../public-data.js";
import { log, timedSolve } from "../timing.js";

export const needsData = true;

export async function measure({ data, thorough }) {
  const limit = thorough ? 60 : 5;
  const rows = [];
  for (const instance of publicInstances(data, /^miplib/)) {
    const model = await instance.load();
    const { kind, status, objective, bound, seconds } = await timedSolve(instance, model, { timeLimit: limit }, 0);
    const dmethod = { proven: status === "optimal", objective, bound, seconds };
    rows.push({
      name: instance.name,
      kind,
      value: instance.value,
      dmethod,
      HiGHS: solveWithPeer(HIGHS, model, limit),
    });
    log(`  ${instance.name}`);
  }
  return { limit, opponent: HIGHS, rows };
}

export function render({ limit, opponent, rows }) {
  const gapOf = ({ objective, bound }) => gapBetween(objective, bound);
  const cell = (run) => (run.proven ? formatSeconds(run.seconds) : `gap ${formatGap(gapOf(run))} at ${limit} s`);
  const effort = (run) => (run.proven ? run.seconds : limit + (gapOf(run) ?? Infinity));
  const line = ({ name, kind, dmethod, HiGHS }) => [
    name,
    kind,
    cell(dmethod),
    cell(HiGHS),
    effort(dmethod) < effort(HiGHS) ? "dmethod" : "HiGHS",
  ];
  return { tables: { miplib: table(["instance", "solved as", "dmethod", opponent, "ahead"], rows.map(line)) } };
}
