// A folder of public instances, with their published values in optima.tsv.
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { readModel } from "../dist/io/index.js";

export function readTsv(file) {
  const [header, ...lines] = readFileSync(file, "utf8")
    .trimEnd()
    .split("\n")
    .map((line) => line.split("\t"));
  return lines.map((cells) => Object.fromEntries(header.map((name, k) => [name, cells[k]])));
}

/** The instances whose path matches. `value` is a number, "infeasible", "unbounded" or undefined. */
export function publicInstances(folder, pattern) {
  return readTsv(join(folder, "optima.tsv"))
    .filter(({ file }) => pattern.test(file))
    .map(({ file, index, options, value, status }) => {
      const capacity = /--capacity (\d+)/.exec(options)?.[1];
      const budgets = [...(options ?? "").matchAll(/--budget "(.+?)=(\d+)"/g)].map(([, header, limit]) => [
        header,
        Number(limit),
      ]);
      const reading = {
        index: Number(index) || undefined,
        capacity: Number(capacity) || undefined,
        ...(budgets.length > 0 && { budget: Object.fromEntries(budgets) }),
      };
      const name = [basename(file).replace(/\.(txt|cfl|mps|json|plc|csv)$/, ""), index && `#${index}`, capacity]
        .filter(Boolean)
        .join(" ");
      const path = join(folder, file);
      // Published values are rounded or cut off.
      const lastDigit = 10 ** -(value.split(".")[1]?.length ?? 6);
      const published = /^[a-z]/.test(value) ? value : value ? Number(value) : undefined;
      return {
        name,
        path,
        reading,
        value: published,
        status,
        // One Avella file has a checked solution that beats its published optimum in the sixth digit.
        tolerance: 1.1 * lastDigit + (/avella/.test(file) ? 1e-5 : 1e-7) * Math.abs(value),
        load: () => readModel(path, reading),
      };
    });
}
