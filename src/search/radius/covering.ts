import type { Deadline } from "../../lp/solver.js";
import type { FormulatedModel } from "../../model/formulation/formulated-model.js";
import type { Coverings } from "../../model/formulation/formulation.js";
import type { Vector } from "../../model/vectors.js";
import { Incumbent } from "../incumbent.js";
import { Search } from "../search.js";
import type { SearchSettings } from "../settings.js";
import { SearchState } from "../state.js";

/** Keeps nothing, and so its cutoff stays just past the limit: whatever it prunes holds no plan within the radius. */
class FixedCutoffIncumbent extends Incumbent {
  constructor(
    formulated: FormulatedModel,
    limit: number,
    private readonly hear: (point: Float64Array) => void,
  ) {
    super(formulated);
    const { step = 0 } = formulated;
    this.cutoff = -(step > 0 ? (Math.floor(limit / step + 1e-6) + 1e-4) * step : limit * (1 + 1e-9) + 1e-12);
  }

  override scoreToBeat(): number {
    return this.cutoff;
  }

  override offer(point: Float64Array): number {
    this.hear(point);
    return this.cutoff;
  }
}

/** The search for a plan whose lanes to some customers are no longer than a radius. */
export interface Covering {
  readonly radius: number;
  readonly demand: Vector;
  readonly state: SearchState;
  readonly search: Search;
}

export async function coveringAt(
  outer: FormulatedModel,
  { radius, demand }: Pick<Covering, "radius" | "demand">,
  { settings, deadline }: { readonly settings: SearchSettings; readonly deadline: Deadline },
  hear: (point: Float64Array) => void,
): Promise<Covering> {
  const coverings = outer.coverings as Coverings;
  const formulated = { ...outer, coverings: undefined, isStandIn: true, ...coverings.at(radius, demand) };
  const state = new SearchState(formulated, Infinity, new FixedCutoffIncumbent(formulated, coverings.limit, hear));
  return { radius, demand, state, search: await Search.create(state, { ...settings, alternatives: 0 }, deadline) };
}
