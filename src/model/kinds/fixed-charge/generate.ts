import { listOf, sum } from "../../vectors.js";
import { columnMean, drawUsage, knapsackParameters } from "../binary-program/generate.js";
import type { ModelGenerator } from "../kind.js";
import type { FixedChargeModel } from "./model.js";

/** Revenue follows resource use and weight, and the resources are a little tighter than the budget, so both bind. */
export const generator: ModelGenerator<FixedChargeModel> = {
  parameters: knapsackParameters,
  make({ variables, rows, tightness }, draw) {
    const [weight] = drawUsage(1, variables, 1000, draw);
    const charge = listOf(variables, () => draw(100, 500));
    const usage = drawUsage(rows, variables, 1000, draw);
    return {
      kind: "fixed-charge",
      revenue: charge.map((cost, j) => cost + Math.round((columnMean(usage, j) + weight[j]) / 2) + draw(0, 300)),
      charge,
      weight,
      budget: Math.round(tightness * sum(weight)),
      usage,
      available: usage.map((row) => Math.round(0.96 * tightness * sum(row))),
    };
  },
};
