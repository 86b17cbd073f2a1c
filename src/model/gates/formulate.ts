// Finds the general form in a linear model: gates, their blocks, dualised rows and covering knapsacks.

import { clamp } from "../formulation/box.js";
import type { Formulation, GeneralStructure } from "../formulation/formulation.js";
import { Objective } from "../formulation/objective.js";
import { buildProgram, denseRow } from "../formulation/program.js";
import { isRounded } from "../formulation/rounding.js";
import type { LinearModel, Recognition } from "../kinds/kind.js";
import { columnsOf } from "../kinds/linear-view.js";
import type { Steps } from "../steps.js";
import { indices, scaled, sum } from "../vectors.js";
import { findCapacities, looseBlocks } from "./blocks.js";
import { coversOf, tiersOf } from "./covers.js";
import { type Frame, frameOf } from "./frame.js";
import { amountsOf, firstMultipliers, goodsOf } from "./goods.js";
import { implyLimits, limitFlows, limitHelpers } from "./limits.js";

/** The first version of recognition that finds this form. */
export const GENERAL_FORM = 6;
/** The level method needs too many iterations beyond this. */
const MOST_DUALISED = 3000;
/** A row has a bit for each tier. */
const MOST_SURCHARGES = 31;

function* structureOf(frame: Frame): Steps<GeneralStructure | undefined> {
  const { gates, cost, lower, upper, rules } = frame;
  const capacities = findCapacities(frame);
  const { others } = capacities;
  if (capacities.blocks.length === 0 || others.length === 0 || others.length > MOST_DUALISED) return undefined;
  yield;
  limitFlows(frame);
  implyLimits(frame, capacities.blocks);
  limitHelpers(frame);
  if (!upper.every(Number.isFinite)) return undefined;
  yield;
  const blocks = [...capacities.blocks, ...looseBlocks(frame, capacities)];
  const gated = sum(blocks.map((block) => (block.gates.length > 0 ? block.columns.length : 0)));
  // With only a column or two behind each gate, as in lot sizing, the bound is that of the LP, and cuts do better.
  if (gated < 3 * gates || 2 * gated < upper.length - gates) return undefined;
  const goods = goodsOf(frame, capacities.blocks, others);
  yield;
  const covers = coversOf(frame, blocks, capacities.blocks, goods);
  const { tiers, taken } = tiersOf(covers, gates);
  const surcharged = new Int32Array(others.length);
  for (const [t, { rows }] of taken.slice(0, MOST_SURCHARGES).entries())
    for (const r of rows) if (others[r].isEquality) surcharged[r] |= 1 << t;
  const rows = frame.rows.map(({ side, isEquality, ...row }) => ({
    ...row,
    lower: side,
    upper: isEquality ? side : null,
  }));
  return {
    type: "general",
    program: buildProgram({ profit: scaled(cost, -1), lower, upper }, [...rows, ...rules]),
    blocks,
    rows: goods.rows,
    start: firstMultipliers(frame, capacities.blocks, goods),
    amounts: amountsOf(frame, goods),
    surcharged,
    sites: gates,
    capacity: Float64Array.from(indices(gates + 1), (i) =>
      i < gates ? sum(taken.map(({ weights }) => weights[i])) || 1 : 0,
    ),
    fixedCost: Float64Array.from([...cost.slice(0, gates), 0]),
    demand: Float64Array.from(goods.rows, ({ side }) => side),
    tiers,
    rules,
    impliedRules: covers
      .filter((cover) => !taken.includes(cover))
      .map(({ weights, demand }) => denseRow(Array.from(weights), { lower: demand })),
    singleSource: false,
    hasUnits: upper.slice(0, gates).some((most) => most > 1),
  };
}

function formulationOf(model: LinearModel, { gates, order }: Frame, structure: GeneralStructure): Formulation {
  const { program } = structure;
  const { lower, upper } = columnsOf(model);
  return {
    objective: new Objective(model.sense, model.constant),
    box: { lower: program.lower.slice(0, gates), upper: program.upper.slice(0, gates) },
    integer: new Uint8Array(gates).fill(1),
    structure,
    ownProfit: Array.from(program.profit.subarray(0, gates)),
    wSign: -1,
    isLoosened: model.rows.some(isRounded),
    printedLp: () => ({ ...program, profit: program.profit.slice().fill(0, 0, gates) }),
    solution(point) {
      const values = lower.map((least) => Math.max(0, least));
      for (let i = 0; i < gates; i++) values[order[i]] = point[i];
      for (let k = gates; k < point.length; k += 3) {
        const j = order[point[k + 1]];
        values[j] = clamp(point[k + 2], lower[j], upper[j]);
      }
      return { values };
    },
  };
}

export function* recogniseGates(model: LinearModel): Steps<Recognition<LinearModel> | undefined> {
  const frame = frameOf(model);
  const structure = frame && (yield* structureOf(frame));
  if (!frame || !structure) return undefined;
  return {
    model,
    formulation: formulationOf(model, frame, structure),
    columns: frame.order.slice(0, frame.gates),
    expand: ({ values }) => values.slice(),
    hasFlows: false,
  };
}

export function describeForm({ sites, blocks, rows, tiers }: GeneralStructure): string {
  const counted = (count: number, word: string) => `${count} ${word}${count === 1 ? "" : "s"}`;
  const [gated, covers] = [blocks.filter(({ gates }) => gates.length > 0), tiers.filter(({ demand }) => demand > 0)];
  return `the w-decomposition applies, with ${counted(sites, "gate")}, ${counted(gated.length, "block")}, ${counted(rows.length, "dualised row")} and ${counted(covers.length, "covering knapsack")}`;
}
