// Reading time and memory at the size of capa, 100 × 1000, and at ten times that.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { generate } from "../../dist/index.js";
import { formatModel } from "../../dist/io/index.js";
import { workbook } from "../../test/support/workbooks.js";
import { formatSeconds, table, times } from "../markdown.js";
import { inProcess } from "../timing.js";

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
  xlsx({ capacity, fixedCost, demand, unitCost }, path) {
    const sites = capacity.map((most, i) => [`s${i}`, most, fixedCost[i]]);
    const lanes = unitCost.flatMap((costs, i) => costs.map((cost, j) => [`s${i}`, `c${j}`, cost]));
    const sheets = {
      sites: [["site", "capacity", "fixed cost"], ...sites],
      customers: [["customer", "demand"], ...demand.map((amount, j) => [`c${j}`, amount])],
      costs: [["from", "to", "cost per unit"], ...lanes],
    };
    writeFileSync(path, workbook(sheets));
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
      return inProcess("reading-process.js", { path });
    });
  }
  formats["2,000 and 20,000 projects"] = [2000, 20_000].map((count) => {
    const path = join(folder, `projects-${count}.csv`);
    const row = (k) => [`p${k}`, 1 + ((k * 7919) % 900), 1 + ((k * 104_729) % 700), k % 5 === 4 ? `p${k - 3}` : ""];
    writeFileSync(
      path,
      lines([["project,npv,cost,requires"], ...Array.from({ length: count }, (_, k) => row(k))], ","),
    );
    return inProcess("reading-process.js", { path, reading: { budget: 100 * count } });
  });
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
  return {
    tables: { reading: table(["format", "100 × 1,000", "100 × 10,000", "time ratio"], rows) },
  };
}
