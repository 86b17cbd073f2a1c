// Larger families.
import { compare, comparisonTable } from "../comparison.js";

export const needsData = true;

const PLAN = {
  "capa, capb, capc": [30],
  T200x100: [30],
  T500x100: [30],
  T500x200: [30],
  "Avella i300": [30],
  "generated P2, 1000 × 300": [30],
  mknapcb1: [30],
  mknapcb2: [30],
  mknapcb3: [30],
  mknapcb4: [30],
  "mknapcb7, 21 to 30": [30],
  mdmkp_ct1: [30],
  "generated P1, 150 × 5": [30],
  "generated T2, 50 projects": [30],
};

export const measure = (run) => compare(run, PLAN);

export const render = (results) => ({ tables: { scale: comparisonTable(results) } });
