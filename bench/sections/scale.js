// Larger families, beside an earlier build if one is given.
import { compare, comparisonTable } from "../comparison.js";

export const needsData = true;

const SAMPLES = {
  "capa, capb, capc": 4,
  T200x100: 9,
  T500x100: 9,
  T500x200: 3,
  "Avella i300": 2,
  "generated P2, 1000 × 300": 1,
  mknapcb1: 30,
  mknapcb2: 10,
  mknapcb3: 2,
  mknapcb4: 10,
  "mknapcb7, 21 to 30": 3,
  mdmkp_ct1: 8,
  "generated P1, 150 × 5": 3,
  "generated T2, 50 projects": 3,
};

export const measure = (run) =>
  compare(run, SAMPLES, 30, run.baseline && { baseline: run.baseline, options: { timeLimit: 30 } });

export const render = (results) => ({ tables: { scale: comparisonTable(results, "baseline") } });
