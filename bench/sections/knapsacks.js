// Models with many knapsacks beside HiGHS.
import { compare, comparisonTable } from "../comparison.js";
import { HIGHS } from "../peers.js";

export const needsData = true;

const PLAN = {
  "assignment B, C, E": [30, 4, 10],
  "assignment D, and 400 jobs": [30, 2, 30],
  "multiple knapsacks": [10, 6],
  departments: [20, 7],
  "departments, overall budget": [20, 7],
  "departments, prerequisites": [20, 7],
};

export const measure = (run) => compare(run, PLAN, { peer: HIGHS });

export const render = (results) => ({ tables: { knapsacks: comparisonTable(results) } });
