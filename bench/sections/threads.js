// Two threads against one, on the solves that take five seconds or more.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { generate } from "../../dist/index.js";
import { formatSeconds, table, times } from "../markdown.js";
import { publicInstances } from "../public-data.js";
import { geometricMean, isolated } from "../timing.js";

export const needsData = true;

const [SHORTEST, LONGEST] = [5, 25];
const GENERATED = [
  ["facility-location", { sites: 200, customers: 700, ratio: 5 }],
  ["fixed-charge", { variables: 150, rows: 8 }],
  ["investment-program", { projects: 70, periods: 3 }],
];

export function measure(data) {
  const folder = mkdtempSync(join(tmpdir(), "dmethod-threads-"));
  const generated = GENERATED.flatMap(([kind, parameters]) =>
    [1, 2, 3].map((seed) => {
      const path = join(folder, `${kind}-${seed}.json`);
      writeFileSync(path, JSON.stringify(generate(kind, { ...parameters, seed })));
      return { name: `${kind} ${Object.values(parameters).join("/")}, seed ${seed}`, path };
    }),
  );
  const rows = [];
  const knapsacks = publicInstances(data, /mknapcb[24]/).filter(({ reading }) => reading.index <= 6);
  const withAllTargets = publicInstances(data, /mdmkp/).filter(({ reading }) => reading.index % 6 === 0);
  for (const instance of [...knapsacks, ...withAllTargets, ...generated]) {
    const one = isolated({ instance, options: { timeLimit: LONGEST } });
    if (one.seconds < SHORTEST || one.status !== "optimal") continue;
    const two = isolated({ instance: { value: one.objective, ...instance }, options: { threads: 2 } });
    rows.push({ name: instance.name, one, two });
  }
  rmSync(folder, { recursive: true });
  return { rows };
}

function median(values) {
  const sorted = values.toSorted((left, right) => left - right);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function render({ rows }) {
  const ratios = ({ one, two }) => [one.seconds / two.seconds, two.subgraphs / one.subgraphs];
  const lines = rows.map((row) => [
    row.name,
    formatSeconds(row.one.seconds),
    formatSeconds(row.two.seconds),
    ...ratios(row).map(times),
  ]);
  const means = [0, 1].map((k) => `**${times(geometricMean(rows.map((row) => ratios(row)[k])))}**`);
  const medians = [0, 1].map((k) => times(median(rows.map((row) => ratios(row)[k]))));
  const summary = [
    ["geometric mean", "", "", ...means],
    ["median", "", "", ...medians],
  ];
  const headers = ["instance", "one thread", "two threads", "speed-up", "subgraphs, two ÷ one"];
  return { tables: { threads: table(headers, [...lines, ...summary]) } };
}
