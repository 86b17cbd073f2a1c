import { kindOf, type Model, validateModel } from "../kinds/index.js";
import type { ModelInput, SolutionInput } from "../validation/input.js";
import { withoutNearMiss } from "../vectors.js";
import { Audit, type RowUse } from "./audit.js";
import { type Solution, validateSolution } from "./solution.js";

export interface Verdict {
  readonly feasible: boolean;
  readonly objective: number;
  /** One sentence for each broken bound or row. */
  readonly violations: readonly string[];
  readonly rows: readonly RowUse[];
}

/** For continuous terms of solutions from elsewhere, which are often written with few digits. */
export const LENIENT = 1e-6;
/** For those of HiGHS's LP, which is set to this tolerance. */
export const STRICT = 1e-9;
/** For those of the dense simplex. */
export const STRICTEST = 1e-12;

/** A solution from elsewhere, validated, with its nearly whole integers rounded. The rounded values are what is checked. */
export function receivedSolution(model: Model, data: unknown): Solution {
  const kind = kindOf(model);
  const solution = validateSolution(data, kind.variableNames(model).length);
  const values = solution.values.map((value, j) =>
    (kind.isInteger?.(model, j) ?? true) ? withoutNearMiss(value) : value,
  );
  return { ...solution, values };
}

export function auditSolution(model: Model, solution: Solution, tolerance: number): Verdict {
  const audit = new Audit(tolerance);
  const objective = kindOf(model).audit(model, solution, audit) + 0;
  return { feasible: audit.violations.length === 0, objective, violations: audit.violations, rows: audit.rows };
}

/** Checks a solution against the model's own data, with no part of the solver involved. */
export function check(model: ModelInput, solution: SolutionInput): Verdict {
  const valid = validateModel(model);
  return auditSolution(valid, receivedSolution(valid, solution), LENIENT);
}
