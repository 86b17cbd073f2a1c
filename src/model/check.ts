import { Audit, type RowUse } from "./audit.js";
import { kindOf, type Model, validateModel } from "./kinds/index.js";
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

export function auditSolution(model: Model, solution: Solution, tolerance: number): Verdict {
  const audit = new Audit(tolerance);
  const objective = kindOf(model).audit(model, solution, audit) + 0;
  return { feasible: audit.violations.length === 0, objective, violations: audit.violations, rows: audit.rows };
}

/** Checks a solution against the model's own data, with no part of the solver involved. */
export function check(model: Model, solution: Solution): Verdict {
  const valid = validateModel(model);
  return auditSolution(valid, validateSolution(solution, kindOf(valid).variableNames(valid).length), LENIENT);
}
