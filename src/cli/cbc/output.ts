// CBC's solution file, and those lines of its log from which Pyomo takes the sense, the bound and the counts.

import { kindOf } from "../../model/kinds/index.js";
import type { LinearModel } from "../../model/kinds/kind.js";
import type { Limit, Result } from "../../solve/result.js";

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

const objectiveOf = ({ objective, sense }: Result) => objective ?? (sense === "max" ? -NONE : NONE);

/** The last field of a line is a dual value or a reduced cost. The search has none, and says so. */
export function solutionFile(model: LinearModel, result: Result, listing = "normal"): string {
  const values = result.solution?.values ?? [];
  const line = (k: number, name: string, value: number) =>
    `${String(k).padStart(7)} ${name.padEnd(22)} ${String(value).padStart(15)} nan\n`;
  const rows = (result.solution && listing !== "normal" ? model.rows : []).map(({ name, variables, coefficients }, i) =>
    line(
      i,
      name ?? `R${i + 1}`,
      variables.reduce((total, j, k) => total + coefficients[k] * values[j], 0),
    ),
  );
  const names = kindOf(model).variableNames(model);
  const columns = values.map((value, j) => (value !== 0 || listing === "all" ? line(j, names[j], value) : ""));
  return `${statusOf(result)} - objective value ${objectiveOf(result)}\n${rows.join("")}${columns.join("")}`;
}

export function sizeLine({ rows, objective }: LinearModel): string {
  return `Problem has ${rows.length} rows, ${objective.length} columns (${objective.filter(Boolean).length} with objective) and ${rows.reduce((total, { variables }) => total + variables.length, 0)} elements`;
}

export function closingLines(result: Result): string[] {
  const { limit, sense, bound, gap, solution, subgraphs, seconds } = result;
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
          `Cbc0005I Partial search - best objective ${objectiveOf(result)} (best possible ${best}), took 0 iterations and ${subgraphs.visited} nodes`,
        ]
      : []),
    `Result - ${stop.replace(/^Optimal/, "Optimal solution found")}`,
    ...(solution ? [`Objective value: ${result.objective}`] : []),
    ...(limit && solution ? [`Gap: ${gap ?? "inf"}`] : []),
    `Enumerated nodes: ${subgraphs.visited}`,
    `Time (Wallclock Seconds): ${seconds.toFixed(3)}`,
  ];
}
