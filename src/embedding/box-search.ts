// The best plan in one box, by the search's own enumeration. With one site a customer the lanes are too many to enumerate, so there
// the search bounds and splits as it does in a solve.

import type { BoundMethod } from "../bound/bounder.js";
import type { Decomposition } from "../bound/decomposition.js";
import type { Kernel } from "../kernel/kernel.js";
import { NO_DEADLINE } from "../lp/solver.js";
import { InputError } from "../model/errors.js";
import type { Box } from "../model/formulation/box.js";
import type { FormulatedModel } from "../model/formulation/formulated-model.js";
import { withoutClosedSites } from "../model/formulation/lanes.js";
import { finish } from "../model/steps.js";
import { handlerFor } from "../search/handlers.js";
import { Incumbent } from "../search/incumbent.js";
import { usualIterations } from "../search/settings.js";
import { SearchState } from "../search/state.js";
import type { StructureHandler } from "../search/structure-handler.js";
import { subgraphOf } from "../search/subgraph.js";
import { SubgraphProcessor } from "../search/subgraph-processor.js";
import type { Plan } from "./bounder.js";

/** What the join's table may take. */
const MEGABYTES = 128;
/** A continuous x may pass its range by this share. */
const TOLERANCE = 1e-6;

/** The primal heuristics know only the model's own box, so what they find outside this one is turned away. */
class BoxIncumbent extends Incumbent {
  override readonly keepsIdleSites = true;
  box: Box | undefined;

  override offer(point: Float64Array, tolerance: number): number {
    const isOutside = (least: number, j: number) => {
      const room = TOLERANCE * Math.min(1e5, 1 + Math.abs(point[j]));
      return point[j] < least - room || point[j] > Number(this.box?.upper[j]) + room;
    };
    return this.box?.lower.some(isOutside) ? -Number.MAX_VALUE : super.offer(point, tolerance);
  }
}

export class BoxSearch {
  private readonly incumbent: BoxIncumbent;
  private readonly state: SearchState;
  private readonly handler: StructureHandler;
  private readonly processor: SubgraphProcessor;

  constructor(kernel: Kernel, formulated: FormulatedModel, decomposition: Decomposition, bound: BoundMethod) {
    const threshold = formulated.box.lanes ? ("auto" as const) : Infinity;
    const iterations = usualIterations(formulated);
    const settings = { bound, threshold, iterations, warmStart: true, memory: MEGABYTES, alternatives: 0 };
    this.incumbent = new BoxIncumbent(formulated);
    this.state = new SearchState(formulated, 0, this.incumbent);
    this.handler = handlerFor(kernel, this.state, settings, NO_DEADLINE);
    this.processor = new SubgraphProcessor(settings, this.handler, decomposition);
  }

  /** The box must be finite. `cutoff` is a score. */
  best(box: Box, cutoff: number, warmStart?: Float64Array): Plan | null {
    const { state, incumbent } = this;
    const { formulated } = state;
    incumbent.box = box;
    incumbent.clear();
    incumbent.raiseFloor(cutoff);
    const lanes = box.lanes && withoutClosedSites(box.lanes, box.upper);
    const root = subgraphOf(lanes ? { ...box, lanes } : box, formulated.integer, Infinity, warmStart);
    Object.assign(state, { unbounded: false, unsettled: [] });
    for (const open = root.count > 0 ? [root] : []; open.length > 0 && !state.unbounded; )
      open.push(...finish(this.processor.visit(state, open.pop() ?? root)));
    if (state.unbounded) throw new InputError("the box has no best plan: its LP relaxation is unbounded");
    if (state.unsettled.some(({ bound }) => bound > incumbent.cutoff))
      throw new InputError(
        "a variant's LP could not be solved reliably; the model's numbers may differ too much in size",
      );
    const { point, score } = incumbent;
    return point
      ? { objective: formulated.objective.fromScore(score) + 0, solution: formulated.solution(point) }
      : null;
  }

  dispose(): void {
    this.handler.dispose();
  }
}
