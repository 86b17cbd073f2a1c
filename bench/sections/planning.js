// The models that planners bring, beside HiGHS.
import { compare, comparisonTable } from "../comparison.js";
import { HIGHS } from "../peers.js";

export const needsData = true;

const PLAN = {
  Holmberg: [20, 6, 8],
  "Díaz and Fernández": [20, 3, 8],
  Yang: [20, 1, 8],
  "pmed17 to pmed39": [20],
  pmedcap: [20, 2, 8],
  portfolios: [20, 3, 8],
  "tight budgets, subset sum": [20, 7, 8],
};

export const measure = (run) => compare(run, PLAN, { peer: HIGHS });

export const render = (results) => ({ tables: { planning: comparisonTable(results) } });
