import { checkSize } from "../../validation/limits.js";
import { listOf, sum } from "../../vectors.js";
import type { ModelGenerator } from "../kind.js";
import { columnMean, drawUsage, knapsackParameters } from "./generate.js";
import type { BinaryProgramModel } from "./model.js";

const share = (meaning: string, usual: number) => ({ meaning, default: usual, least: 0, most: 1, fractional: true });
const GROUP_SIZE = 3;

/** Projects under yearly budgets. Some need an earlier one, and some come in groups of which at most one is chosen. */
export const portfolio: ModelGenerator<BinaryProgramModel> = {
  parameters: {
    projects: { meaning: "projects", default: 200, least: 1 },
    years: { meaning: "yearly budgets", default: 3, least: 1 },
    tightness: { ...knapsackParameters.tightness, default: 0.3 },
    prerequisites: share("the share of projects that need another", 0.2),
    exclusive: share("the share of projects in exclusive groups", 0.3),
  },
  make({ projects, years, tightness, prerequisites, exclusive }, draw) {
    checkSize("rows", years + Math.ceil((prerequisites + exclusive / GROUP_SIZE) * projects), projects);
    const costs = drawUsage(years, projects, 1000, draw);
    const profit = listOf(projects, (j) => Math.round((years * columnMean(costs, j) * draw(5, 60)) / 100));
    const needs = listOf(Math.floor(prerequisites * (projects - 1)), (k) => {
      const project = projects - 1 - k;
      const needed = draw(0, project - 1);
      return listOf(projects, (j) => Number(j === project) - Number(j === needed));
    });
    const groups = listOf(Math.floor((exclusive * projects) / GROUP_SIZE), (group) =>
      listOf(projects, (j) => Number(Math.floor(j / GROUP_SIZE) === group)),
    );
    return {
      kind: "binary-program",
      profit,
      usage: [...costs, ...needs, ...groups],
      available: [
        ...costs.map((row) => Math.round(tightness * sum(row))),
        ...needs.map(() => 0),
        ...groups.map(() => 1),
      ],
    };
  },
};

/** One budget binds, and a return is the cost plus 100 and a little noise. The other rows have twice the room. */
export const tightBudget: ModelGenerator<BinaryProgramModel> = {
  parameters: {
    variables: { ...knapsackParameters.variables, default: 200 },
    rows: { ...knapsackParameters.rows, default: 4 },
    tightness: knapsackParameters.tightness,
    noise: { meaning: "the most by which a return strays", default: 0, least: 0 },
  },
  make({ variables, rows, tightness, noise }, draw) {
    const usage = drawUsage(rows, variables, 1000, draw);
    return {
      kind: "binary-program",
      profit: usage[0].map((cost) => cost + 100 + draw(-noise, noise)),
      usage,
      available: usage.map((row, i) => Math.round((i === 0 ? 1 : 2) * tightness * sum(row))),
    };
  },
};

/** Each department has projects and a budget of its own. An overall budget, and projects that need one of another department, couple them. */
export const departments: ModelGenerator<BinaryProgramModel> = {
  parameters: {
    departments: { meaning: "departments", default: 10, least: 1 },
    projects: { meaning: "projects in each", default: 20, least: 1 },
    years: { meaning: "yearly budgets of each", default: 1, least: 1 },
    tightness: { ...knapsackParameters.tightness, default: 0.4 },
    overall: share("the overall budget as a share of the departments' together; at 1 there is none", 1),
    prerequisites: share("the share of projects that need another", 0),
    spread: share("the share by which a return strays from 1.5 times the cost", 0.3),
  },
  make({ departments: count, projects, years, tightness, overall, prerequisites, spread }, draw) {
    const size = count * projects;
    checkSize("rows", (count + 1) * years + Math.ceil(prerequisites * size), size);
    const costs = drawUsage(years, size, 1000, draw);
    const profit = listOf(size, (j) =>
      Math.ceil(1.5 * years * columnMean(costs, j) * (1 + (spread * draw(-1000, 1000)) / 1000)),
    );
    const own = costs.flatMap((row) =>
      listOf(count, (k) => row.map((cost, j) => (Math.floor(j / projects) === k ? cost : 0))),
    );
    const shared = overall < 1 ? costs : [];
    const needs = listOf(Math.floor(prerequisites * size), () => {
      const project = draw(1, size - 1);
      const needed = draw(0, project - 1);
      return listOf(size, (j) => Number(j === project) - Number(j === needed));
    });
    return {
      kind: "binary-program",
      profit,
      usage: [...own, ...shared, ...needs],
      available: [
        ...own.map((row) => Math.round(tightness * sum(row))),
        ...shared.map((row) => Math.round(overall * tightness * sum(row))),
        ...needs.map(() => 0),
      ],
    };
  },
};
