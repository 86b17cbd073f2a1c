// The families that the baseline knows too, beside it.
import { compare, comparisonTable } from "../comparison.js";

export const needsData = true;

const FAMILIES = [
  "T200x100",
  "mknapcb1",
  "P1, 80 × 5",
  "T2, 35 projects",
  "Holmberg",
  "Díaz and Fernández",
  "Yang",
  "pmedcap",
];
const LIMIT = 10;

export function measure({ data, baseline }) {
  const samples = Object.fromEntries(FAMILIES.map((family) => [family, 1]));
  return compare({ data, thorough: true }, samples, LIMIT, baseline && { baseline, options: { timeLimit: LIMIT } });
}

export const render = (results) => ({ tables: { older: comparisonTable(results, "baseline") } });
