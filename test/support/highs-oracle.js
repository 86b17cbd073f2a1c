import loadHighs from "highs";
import { plainForm } from "./plain-form.js";
import { list } from "./random.js";

export const highs = await loadHighs();

/** The optimum of a plain form by HiGHS, or "infeasible" or "unbounded". */
export function highsOptimum({ sign, objective, constant = 0, lower, upper, integer, rows }, options = {}) {
  const entries = rows.map((row) => row.entries.flatMap((value, j) => (value === 0 ? [] : [[j, value]])));
  const [numCols, numRows] = [objective.length, rows.length];
  const starts = list(numRows + 1, (i) => entries.slice(0, i).reduce((total, own) => total + own.length, 0));
  const [indices, values] = [0, 1].map((part) => entries.flat().map((entry) => entry[part]));
  const data = {
    numCols,
    numRows,
    colCost: objective.map((cost) => -sign * cost),
    colLower: lower.map((least, j) => (integer?.[j] ? Math.ceil(least) : least)),
    colUpper: upper.map((most, j) => (integer?.[j] ? Math.floor(most) : most)),
    rowLower: rows.map((row) => row.lower),
    rowUpper: rows.map((row) => row.upper),
    matrix: { format: "csr", numRows, numCols, starts, indices, values },
    ...(integer?.includes(true) && { integrality: integer.map(Number) }),
  };
  return highs.withModel(data, (model) => {
    model.options.set({
      output_flag: false,
      mip_rel_gap: 0,
      mip_abs_gap: 0,
      mip_feasibility_tolerance: 1e-9,
      time_limit: 10,
      ...options,
    });
    const status = model.run().modelStatus;
    const known = highs.constants.modelStatus;
    if (status === known.optimal) return constant - sign * model.getObjectiveValue();
    if (status === known.infeasible) return "infeasible";
    if (status === known.unbounded || status === known.unboundedOrInfeasible) return "unbounded";
    throw new Error(`HiGHS ended with status ${status}`);
  });
}

export const mipOptimum = (model, options) => highsOptimum(plainForm(model), options);
