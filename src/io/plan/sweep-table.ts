import type { SweepStep } from "../../solve/sweep.js";
import { describeChange, type Table } from "./tables.js";

export function sweepTable(label: string, steps: readonly SweepStep[]): Table {
  let last: number | null = null;
  const rows = steps.map(({ value, changes, result: { status, objective, gap, reason } }) => {
    const difference = objective === null || last === null ? null : objective - last;
    last = objective ?? last;
    const state = status === "feasible" && gap !== null ? `within ${Number((100 * gap).toPrecision(2))}%` : status;
    return [value, state, objective, difference, reason ?? changes.map(describeChange)];
  });
  return { title: "Steps", headers: [label, "status", "objective", "difference", "changes"], rows };
}
