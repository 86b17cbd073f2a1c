// Siting for service, beside HiGHS.
import { compare, comparisonTable } from "../comparison.js";
import { HIGHS } from "../peers.js";

export const needsData = true;

const PLAN = {
  "p-centre, pmed1 to pmed9": [20, 2, 10],
  "p-centre, pmed11 to pmed39": [20],
  "set covering": [20, 13],
  "p-median, rl1304": [30],
};

export const measure = (run) => compare(run, PLAN, { peer: HIGHS });

export const render = (results) => ({ tables: { service: comparisonTable(results) } });
