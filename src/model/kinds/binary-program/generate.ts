import { checkSize } from "../../validation/limits.js";
import { listOf, type Matrix, sum } from "../../vectors.js";
import type { Draw, GeneratorParameter, ModelGenerator } from "../kind.js";
import type { BinaryProgramModel } from "./model.js";

export const knapsackParameters: Readonly<Record<string, GeneratorParameter>> = {
  variables: { meaning: "binary variables", default: 50, least: 1 },
  rows: { meaning: "resource rows", default: 5, least: 1 },
  tightness: { meaning: "a row's limit as a share of its sum", default: 0.25, least: 0, most: 1, fractional: true },
};

export function drawUsage(rows: number, variables: number, most: number, draw: Draw): number[][] {
  checkSize("rows", rows, variables);
  return listOf(rows, () => listOf(variables, () => draw(1, most)));
}

export function columnMean(usage: Matrix, j: number): number {
  return sum(usage.map((row) => row[j])) / usage.length;
}

/** Chu and Beasley's recipe: weights up to 1000, and a profit of the mean weight plus up to 500. */
export const generator: ModelGenerator<BinaryProgramModel> = {
  parameters: knapsackParameters,
  make({ variables, rows, tightness }, draw) {
    const usage = drawUsage(rows, variables, 1000, draw);
    return {
      kind: "binary-program",
      profit: listOf(variables, (j) => Math.round(columnMean(usage, j)) + draw(0, 500)),
      usage,
      available: usage.map((row) => Math.round(tightness * sum(row))),
    };
  },
};
