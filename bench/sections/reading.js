// Reading time and memory at the size of capa, 100 × 1000, and at ten times that.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { generate } from "../../dist/index.js";
import { formatModel } from "../../dist/io/index.js";
import { formatSeconds, table, times } from "../markdown.js";
import { isolated } from "../timing.js";

export const needsData = true;

const lines = (rows, separator) => `${rows.map((row) => row.join(separator)).join("\n")}\n`;

const WRITERS = {
  cap({ capacity, fixedCost, demand, unitCost }, path) {
    const customers = demand.flatMap((amount, j) => [
      [amount],
      unitCost.map((costs) => (costs[j] * amount).toFixed(5)),
    ]);
    writeFileSync(
      path,
      lines([[capacity.length, demand.length], ...capacity.map((most, i) => [most, fixedCost[i]]), ...customers], " "),
    );
  },
  csv({ capacity, fixedCost, demand, unitCost }, path) {
    const write = (file, header, rows) => writeFileSync(join(path, file), lines([[header], ...rows], ","));
    mkdirSync(path);
    write(
      "sites.csv",
      "site,capacity,fixed cost",
      capacity.map((most, i) => [`s${i}`, most, fixedCost[i]]),
    );
    write(
      "customers.csv",
      "customer,demand",
      demand.map((amount, j) => [`c${j}`, amount]),
    );
    write(
      "costs.csv",
      "from,to,cost",
      unitCost.flatMap((costs, i) => costs.map((cost, j) => [`s${i}`, `c${j}`, cost])),
    );
  },
  ...Object.fromEntries(
    ["json", "mps", "lp"].map((format) => [format, (model, path) => writeFileSync(path, formatModel(model, format))]),
  ),
};

export function measure() {
  const folder = mkdtempSync(join(tmpdir(), "dmethod-reading-"));
  const formats = {};
  for (const [format, write] of Object.entries(WRITERS)) {
    formats[format] = [1000, 10_000].map((customers) => {
      const path = join(folder, `${customers}.${format}`);
      write(generate("facility-location", { sites: 100, customers }), path);
      return isolated({ instance: { name: `${format} ${customers}`, path } });
    });
  }
  rmSync(folder, { recursive: true });
  return { formats };
}

export function render({ formats }) {
  const cell = ({ seconds, megabytes }) => `${formatSeconds(seconds)}, ${Math.round(megabytes)} MB`;
  const rows = Object.entries(formats).map(([format, [small, large]]) => [
    format,
    cell(small),
    cell(large),
    times(large.seconds / small.seconds),
  ]);
  return { tables: { reading: table(["format", "100 × 1,000", "100 × 10,000", "time ratio"], rows) } };
}
