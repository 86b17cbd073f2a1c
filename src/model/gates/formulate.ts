// Finds the general form in a linear model: gates, their blocks, dualised rows and covering knapsacks.

import { Components } from "../components.js";
import { clamp } from "../formulation/box.js";
import { type Block, type Formulation, type GeneralStructure, MOST_SHIFTS } from "../formulation/formulation.js";
import { Objective } from "../formulation/objective.js";
import { buildProgram, denseRow } from "../formulation/program.js";
import { isRounded } from "../formulation/rounding.js";
import type { LinearModel } from "../kinds/kind.js";
import type { LinearView } from "../kinds/linear-view.js";
import { counted } from "../naming.js";
import type { Solution } from "../solutions/solution.js";
import type { Steps } from "../steps.js";
import { groupBy, indices, scaled, sum, type Vector } from "../vectors.js";
import { findCapacities, looseBlocks } from "./blocks.js";
import { amountsOf, commoditiesOf, firstMultipliers } from "./commodities.js";
import { coversOf, tiersOf } from "./covers.js";
import { type GateLayout, layoutOf } from "./layout.js";
import { implyLimits, limitFlows, limitHelpers } from "./limits.js";

/** With more dualised rows than this share of the columns, the level method needs so many iterations that the simplex method is faster. */
const DUALISED = { few: 100, share: 0.25, most: 3000 };

/** The search on the rows solves independent parts one by one, which beats any bound on them all. */
function fallsApart({ rows, rules, gates, upper }: GateLayout): boolean {
  const parts = new Components(upper.length);
  for (const { variables } of [...rows, ...rules]) parts.join(variables);
  const members = groupBy(gates, indices(gates), (i) => parts.of(i));
  return members.filter((own) => own.length > 1).length > 1;
}

/** A column's limit adds to the LP only if it is well below a gate's capacity. Otherwise, and without a knapsack, the bound is the LP's. */
function hasSmallColumns({ upper }: GateLayout, blocks: readonly Block[]): boolean {
  const small = blocks.flatMap(({ columns, loads, capacities }) => {
    const room = capacities.reduce((least, own) => Math.min(least, own), capacities.length > 0 ? Infinity : 0);
    return columns.filter((j, k) => 2 * loads[k] * upper[j] <= room);
  });
  return 2 * small.length >= sum(blocks.map(({ columns }) => columns.length));
}

function* structureOf(layout: GateLayout): Steps<GeneralStructure | undefined> {
  const { gates, cost, lower, upper, rules } = layout;
  const capacities = findCapacities(layout);
  const { others } = capacities;
  if (capacities.blocks.length === 0 || others.length === 0) return undefined;
  if (others.length > clamp(DUALISED.share * upper.length, DUALISED.few, DUALISED.most)) return undefined;
  if (fallsApart(layout)) return undefined;
  yield;
  limitFlows(layout);
  implyLimits(layout, capacities.blocks);
  limitHelpers(layout);
  if (!upper.every(Number.isFinite)) return undefined;
  yield;
  const blocks = [...capacities.blocks, ...looseBlocks(layout, capacities)];
  const gated = sum(blocks.map((block) => (block.gates.length > 0 ? block.columns.length : 0)));
  // With only a column or two behind each gate, as in lot sizing, the bound is that of the LP, and cuts do better.
  if (gated < 3 * gates || 2 * gated < upper.length - gates) return undefined;
  const commodities = commoditiesOf(layout, capacities.blocks, others);
  yield;
  const covers = coversOf(layout, blocks, capacities.blocks, commodities);
  const { tiers, taken } = tiersOf(covers, gates);
  if (taken.length === 0 && !hasSmallColumns(layout, blocks)) return undefined;
  const shiftBits = new Int32Array(others.length);
  for (const [t, { rows }] of taken.slice(0, MOST_SHIFTS).entries())
    for (const r of rows) if (others[r].isEquality) shiftBits[r] |= 1 << t;
  const rows = layout.rows.map(({ side, isEquality, ...row }) => ({
    ...row,
    lower: side,
    upper: isEquality ? side : null,
  }));
  return {
    type: "general",
    program: buildProgram({ profit: scaled(cost, -1), lower, upper, integer: cost.map((_, j) => j < gates) }, [
      ...rows,
      ...rules,
    ]),
    blocks,
    rows: commodities.rows,
    start: firstMultipliers(layout, capacities.blocks, commodities),
    amounts: amountsOf(layout, commodities),
    shiftBits,
    sites: gates,
    capacity: Float64Array.from(indices(gates + 1), (i) =>
      i < gates ? sum(taken.map(({ weights }) => weights[i])) || 1 : 0,
    ),
    fixedCost: Float64Array.from([...cost.slice(0, gates), 0]),
    demand: Float64Array.from(commodities.rows, ({ side }) => side),
    tiers,
    rules,
    impliedRules: covers
      .filter((cover) => !taken.includes(cover))
      .map(({ weights, demand }) => denseRow(Array.from(weights), { lower: demand })),
    singleSource: false,
    hasUnits: upper.slice(0, gates).some((most) => most > 1),
  };
}

function formulationOf(
  { model, columns: { lower, upper } }: LinearView,
  { gates, order }: GateLayout,
  structure: GeneralStructure,
): Formulation {
  const { program } = structure;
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
      const values = lower.slice();
      for (const [place, j] of order.entries())
        values[j] = place < gates ? point[place] : clamp(point[place], lower[j], upper[j]);
      return { values };
    },
  };
}

/** The linear model itself, with the formulation and the column of each gate. */
export interface GeneralRecognition {
  readonly model: LinearModel;
  readonly formulation: Formulation;
  readonly columns: Vector;
  expand(solution: Solution): number[];
  readonly hasFlows: false;
}

export function* asGeneralForm(view: LinearView): Steps<GeneralRecognition | undefined> {
  const layout = yield* layoutOf(view);
  const structure = layout && (yield* structureOf(layout));
  if (!layout || !structure) return undefined;
  return {
    model: view.model,
    formulation: formulationOf(view, layout, structure),
    columns: layout.order.slice(0, layout.gates),
    expand: ({ values }) => values.slice(),
    hasFlows: false,
  };
}

export function describeForm({ sites, blocks, rows, tiers }: GeneralStructure): string {
  const [gated, covers] = [blocks.filter(({ gates }) => gates.length > 0), tiers.filter(({ demand }) => demand > 0)];
  return `the w-decomposition applies, with ${counted(sites, "gate")}, ${counted(gated.length, "block")}, ${counted(rows.length, "dualised row")} and ${counted(covers.length, "covering knapsack")}`;
}
