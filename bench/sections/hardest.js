// What a minute does for the instances at the edge of our reach.
import { gapBetween } from "../../dist/solve/result.js";
import { formatGap, formatSeconds, table } from "../markdown.js";
import { inProcess } from "../timing.js";

export const needsData = true;

export function measure({ data, thorough }) {
  const run = (family) =>
    inProcess("family-process.js", { data, family, sample: thorough ? undefined : 3, options: { timeLimit: 60 } });
  return { families: ["T1500x300_5_1", "mknapcb5, 21 to 30"].map(run) };
}

export function render({ families }) {
  const outcome = ({ name, proven, seconds, objective, bound }) =>
    `${name.replace(/.* #/, "#")}: ${proven ? formatSeconds(seconds) : `gap ${formatGap(gapBetween(objective, bound))}`}`;
  const rows = families.map(({ runs, megabytes }) => [
    runs[0].name.split(" ")[0],
    runs.map(outcome).join("; "),
    `${Math.round(megabytes)} MB`,
  ]);
  return { tables: { hardest: table(["family", "time to the proof, or gap after 60 s", "memory"], rows) } };
}
