import { checkSize } from "../../validation/limits.js";
import { dot, listOf, type Vector } from "../../vectors.js";
import { columnMean, drawUsage } from "../binary-program/generate.js";
import type { ModelGenerator } from "../kind.js";
import type { InvestmentProgramModel } from "./model.js";

/** Up to four units a project. Each side is about two fifths of what all units together would use or give. */
export const generator: ModelGenerator<InvestmentProgramModel> = {
  parameters: {
    projects: { meaning: "projects", default: 35, least: 1 },
    periods: { meaning: "periods", default: 2, least: 0 },
    resources: { meaning: "resources in each period", default: 2, least: 1 },
    limits: { meaning: "≤ rows", default: 2, least: 1 },
    targets: { meaning: "≥ rows", default: 2, least: 0 },
    continuous: { meaning: "share of continuous projects", default: 0, least: 0, most: 1, fractional: true },
  },
  make({ projects, periods, resources, limits, targets, continuous }, draw) {
    checkSize("resource rows", periods * resources, projects);
    const upper = listOf(projects, () => draw(1, 4));
    const share = (part: number) => (row: Vector) => Math.floor(part * dot(row, upper));
    const resourceUse = listOf(periods, () => drawUsage(resources, projects, 100, draw));
    const usage = drawUsage(limits, projects, 100, draw);
    const contribution = drawUsage(targets, projects, 100, draw);
    return {
      kind: "investment-program",
      profit: listOf(projects, (j) => Math.round(7 * columnMean([...resourceUse.flat(), ...usage], j)) + draw(0, 300)),
      lower: upper.map(() => 0),
      upper,
      integer: upper.map(() => draw(1, 1000) > 1000 * continuous),
      resourceUse,
      resourceMin: resourceUse.map((period) => period.map(share(0.2))),
      resourceMax: resourceUse.map((period) => period.map(share(0.4))),
      limits: { usage, available: usage.map(share(0.4)) },
      targets: { contribution, required: contribution.map(share(0.42)) },
    };
  },
};
