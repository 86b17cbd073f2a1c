// CBC's solution file, and those lines of its log from which Pyomo takes the sense, the bound and the counts.

import { lowerOf, type Row, upperOf } from "../../model/formulation/program.js";
import { kindOf } from "../../model/kinds/index.js";
import type { LinearModel } from "../../model/kinds/kind.js";
import { columnsOf } from "../../model/kinds/linear-view.js";
import type { Vector } from "../../model/vectors.js";
import type { Limit, Result } from "../../solve/result.js";
import type { Listing } from "./arguments.js";
import type { Duals } from "./duals.js";

/** CBC's number for none. */
const NONE = 1e50;

const CAUSES: Record<Limit, string> = {
  time: "time",
  subgraphs: "iterations",
  memory: "iterations",
  interrupt: "ctrl-c",
  numerics: "difficulties",
  gap: "gap",
};

function statusOf({ status, limit, solution }: Result): string {
  if (!limit) return status.replace(/^./, (first) => first.toUpperCase());
  if (limit === "gap") return "Optimal (within gap tolerance)";
  return `Stopped on ${CAUSES[limit]}${solution ? "" : " (no integer solution - continuous used)"}`;
}

const rowName = ({ name }: Row, i: number) => name ?? `R${i + 1}`;
const activityOf = ({ variables, coefficients }: Row, values: Vector) =>
  variables.reduce((total, j, k) => total + coefficients[k] * values[j], 0);

const objectiveOf = ({ objective, sense }: Result) => objective ?? (sense === "max" ? -NONE : NONE);

/** The last field of a line is a row's dual value or a column's reduced cost. */
export function solutionFile(model: LinearModel, result: Result, duals: Duals | undefined, listing: Listing): string {
  const values = result.solution?.values ?? [];
  const line = (k: number, name: string, value: number, dual?: number) =>
    `${String(k).padStart(7)} ${name.padEnd(22)} ${String(value).padStart(15)} ${String(dual ?? "nan").padStart(23)}\n`;
  const hasRows = result.solution && (listing === "rows" || listing === "all");
  const rows = (hasRows ? model.rows : []).map((row, i) =>
    line(i, rowName(row, i), activityOf(row, values), duals?.multipliers[i]),
  );
  const names = kindOf(model).variableNames(model);
  const isListed = (j: number) =>
    listing === "all" || (values[j] !== 0 && (listing !== "integer" || model.integer?.[j]));
  const columns = values.map((value, j) => (isListed(j) ? line(j, names[j], value, duals?.reducedCosts[j]) : ""));
  return `${statusOf(result)} - objective value ${objectiveOf(result)}\n${rows.join("")}${columns.join("")}`;
}

/** MPS's format for a basis: each column between its bounds is paired with a row that binds, and UL marks one at its upper bound. */
export function basisFile(model: LinearModel, values: Vector, { multipliers }: Duals): string {
  const [{ lower, upper, integer }, names] = [columnsOf(model), kindOf(model).variableNames(model)];
  const isAt = (value: number, side: number) => Math.abs(value - side) <= 1e-9 * (1 + Math.abs(value));
  const binding = model.rows
    .map((row, i) => ({ i, row, activity: activityOf(row, values) }))
    .filter(({ row, activity }) => isAt(activity, lowerOf(row)) || isAt(activity, upperOf(row)))
    .sort((left, right) => Math.abs(multipliers[left.i]) - Math.abs(multipliers[right.i]));
  const lines = values.flatMap((value, j) => {
    if (integer[j] || isAt(value, lower[j])) return [];
    const pair = isAt(value, upper[j]) ? undefined : binding.pop();
    if (!pair) return isAt(value, upper[j]) ? ` UL ${names[j].padEnd(8)}  _dummy_   ${value}` : [];
    const type = isAt(pair.activity, lowerOf(pair.row)) ? "XL" : "XU";
    return ` ${type} ${names[j].padEnd(8)}  ${rowName(pair.row, pair.i).padEnd(8)}  ${value}`;
  });
  return ["NAME          BLANK      VALUES", ...lines, "ENDATA\n"].join("\n");
}

export function sizeLine({ rows, objective }: LinearModel): string {
  return `Problem has ${rows.length} rows, ${objective.length} columns (${objective.filter(Boolean).length} with objective) and ${rows.reduce((total, { variables }) => total + variables.length, 0)} elements`;
}

export function closingLines(result: Result): string[] {
  const { limit, sense, bound, gap, solution, subgraphs, seconds, highs } = result;
  const nodes = subgraphs.visited + (highs?.nodes ?? 0);
  const stop =
    limit === "time" ? "Stopped on time limit" : limit === "subgraphs" ? "Stopped on node limit" : statusOf(result);
  const best = bound ?? (sense === "max" ? "inf" : "-inf");
  return [
    ...(sense === "max"
      ? [
          "It maximises. (Pyomo knows that by these words: CoinLpIO::readLp(): Maximization problem reformulated as minimization)",
        ]
      : []),
    ...(limit
      ? [
          `Cbc0005I Partial search - best objective ${objectiveOf(result)} (best possible ${best}), took 0 iterations and ${nodes} nodes`,
        ]
      : []),
    `Result - ${stop.replace(/^Optimal/, "Optimal solution found")}`,
    ...(solution ? [`Objective value: ${result.objective}`] : []),
    ...(limit && solution ? [`Gap: ${gap ?? "inf"}`] : []),
    `Enumerated nodes: ${nodes}`,
    `Time (Wallclock Seconds): ${seconds.toFixed(3)}`,
  ];
}
