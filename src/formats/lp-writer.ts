import { lowerOf, type Row, upperOf } from "../model/formulation/program.js";
import type { LinearModel } from "../model/kinds/kind.js";
import { exportNames, lpName } from "./export-names.js";
import { splitRanges } from "./mps-writer.js";

const WORDS_A_LINE = 6;

const signed = (value: number) => `${value < 0 ? "-" : "+"} ${Math.abs(value)}`;
const wrapped = (words: readonly string[]) =>
  words.map((word, k) => (k > 0 && k % WORDS_A_LINE === 0 ? `\n   ${word}` : ` ${word}`)).join("");

function relationOf(row: Row): string {
  if (lowerOf(row) === upperOf(row)) return `= ${row.lower}`;
  return upperOf(row) < Infinity ? `<= ${row.upper}` : `>= ${row.lower ?? "-1e30"}`;
}

/** The CPLEX LP format. Not every program reads a range, so it becomes two rows. */
export function writeLp(original: LinearModel): string {
  const model = splitRanges(original, () => true);
  const { variables, rows, objective } = exportNames(model, lpName);
  // Zeros are written too, so that the variables keep their order.
  const profits = model.objective.map((coefficient, j) => `${signed(coefficient)} ${variables[j]}`);
  const rowLines = model.rows.map((row, i) => {
    const terms = row.variables.map((j, k) => `${signed(row.coefficients[k])} ${variables[j]}`);
    return ` ${rows[i]}:${wrapped(terms.length > 0 ? terms : [`0 ${variables[0]}`])} ${relationOf(row)}`;
  });
  const bounds = variables.flatMap((name, j) => {
    const [lower, upper] = [model.lower ? model.lower[j] : 0, model.upper?.[j] ?? null];
    return lower === 0 && upper === null ? [] : ` ${lower ?? "-inf"} <= ${name} <= ${upper ?? "+inf"}`;
  });
  const integers = variables.filter((_, j) => model.integer?.[j]);
  return [
    model.sense === "max" ? "Maximize" : "Minimize",
    ` ${objective}:${wrapped(model.constant ? [...profits, signed(model.constant)] : profits)}`,
    "Subject To",
    rowLines,
    "Bounds",
    bounds,
    integers.length > 0 ? ["Generals", wrapped(integers)] : [],
    "End\n",
  ]
    .flat()
    .join("\n");
}
