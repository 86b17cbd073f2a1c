// The models that planners bring, beside HiGHS.
import { compare, comparisonTable } from "../comparison.js";

export const needsData = true;

const SAMPLES = {
  Holmberg: 6,
  "Díaz and Fernández": 3,
  Yang: 1,
  "pmed1 to pmed15": 3,
  "pmed17 to pmed39": 0,
  pmedcap: 2,
  portfolios: 3,
  "tight budgets, subset sum": 7,
};

export function measure(run) {
  const [limit, peerLimit] = run.thorough ? [60, 30] : [20, 8];
  return compare(run, SAMPLES, limit, { peer: "HiGHS", options: { timeLimit: peerLimit } });
}

export const render = (results) => ({ tables: { planning: comparisonTable(results, "HiGHS") } });
