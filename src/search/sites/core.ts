// Without capacities, the root's bound closes most sites of a large model. The search then goes on in a smaller model
// of the others, the core, where each step touches less.

import type { Box } from "../../model/formulation/box.js";
import type { FormulatedModel } from "../../model/formulation/formulated-model.js";
import type { TransportStructure } from "../../model/formulation/formulation.js";
import { indices, type Vector } from "../../model/vectors.js";
import { Incumbent } from "../incumbent.js";
import { SearchState } from "../state.js";
import type { Subgraph } from "../subgraph.js";

/** A core pays if it leaves out half of the sites, and at least so many. */
const FEWEST_LEFT_OUT = 30;

const pick = (values: ArrayLike<number>, sites: Vector) => new Float64Array(sites).map((site) => values[site]);

function formulatedOn(formulated: FormulatedModel, kept: Vector, placeOf: Int32Array): FormulatedModel {
  const structure = formulated.structure as TransportStructure;
  const { sites, capacity, fixedCost, costs, tiers, rules } = structure;
  const all = [...kept, ...indices(capacity.length - sites, sites)];
  return {
    ...formulated,
    box: { lower: pick(formulated.box.lower, kept), upper: pick(formulated.box.upper, kept) },
    integer: formulated.integer.subarray(0, kept.length),
    ownProfit: kept.map((site) => formulated.ownProfit[site]),
    structure: {
      ...structure,
      sites: kept.length,
      capacity: pick(capacity, all),
      fixedCost: pick(fixedCost, all),
      costs: costs.only(all),
      tiers: [{ ...tiers[0], sites: indices(kept.length) }],
      rules: rules.map((rule) => ({
        ...rule,
        variables: rule.variables.map((site) => placeOf[site]).filter((place) => place >= 0),
        coefficients: rule.coefficients.filter((_, k) => placeOf[rule.variables[k]] >= 0),
      })),
    },
  };
}

/** Shows the whole model's incumbent on the core's sites. */
class CoreIncumbent extends Incumbent {
  constructor(
    formulated: FormulatedModel,
    private readonly whole: Incumbent,
    private readonly core: Core,
  ) {
    super(formulated, whole.alternatives);
  }

  refresh(): void {
    const { score, cutoff, point } = this.whole;
    Object.assign(this, { score, cutoff, point: point && pick(point, this.core.kept) });
  }

  override scoreToBeat(values: Float64Array): number {
    return this.whole.scoreToBeat(this.core.widen(values));
  }

  override offer(point: Float64Array, tolerance: number): number {
    const { kept, size } = this.core;
    const flows = point.subarray(kept.length).map((value, k) => (k % 3 === 0 ? (kept[value] ?? size) : value));
    const whole = this.core.widen(point, flows.length);
    whole.set(flows, size);
    const score = this.whole.offer(whole, tolerance);
    this.refresh();
    return score;
  }
}

export class Core {
  readonly state: SearchState;
  /** The number of the whole model's sites. */
  readonly size: number;
  /** By site: its place in the core, or −1. */
  private readonly placeOf: Int32Array;
  private readonly coreIncumbent: CoreIncumbent;

  /** For the sites that may open in these boxes, unless that saves little against `present` sites. */
  static around(whole: SearchState, boxes: readonly Box[], present: number): Core | undefined {
    const { formulated, incumbent } = whole;
    const isKept = (site: number) => incumbent.point?.[site] || boxes.some(({ upper }) => upper[site] > 0);
    const kept = indices(formulated.integer.length).filter(isKept);
    return kept.length > 0 && present - kept.length >= Math.max(kept.length, FEWEST_LEFT_OUT)
      ? new Core(whole, kept)
      : undefined;
  }

  private constructor(
    { formulated, incumbent }: SearchState,
    readonly kept: Vector,
  ) {
    this.size = formulated.integer.length;
    this.placeOf = new Int32Array(this.size).fill(-1);
    for (const [place, site] of kept.entries()) this.placeOf[site] = place;
    const own = formulatedOn(formulated, kept, this.placeOf);
    this.coreIncumbent = new CoreIncumbent(own, incumbent, this);
    this.state = new SearchState(own, Infinity, this.coreIncumbent);
  }

  holds({ upper }: Box): boolean {
    return upper.every((most, site) => most === 0 || this.placeOf[site] >= 0);
  }

  /** Values of the core's sites as those of all, with room for `more`. */
  widen(values: Float64Array, more = 0): Float64Array {
    const all = new Float64Array(this.size + more);
    for (let place = 0; place < this.kept.length; place++) all[this.kept[place]] = values[place];
    return all;
  }

  /** A subgraph that it holds, for a step of its search. */
  inward({ box, origin, ...rest }: Subgraph): Subgraph {
    const variable = origin ? this.placeOf[origin.variable] : -1;
    this.coreIncumbent.refresh();
    return {
      ...rest,
      box: { lower: pick(box.lower, this.kept), upper: pick(box.upper, this.kept) },
      origin: origin && variable >= 0 ? { ...origin, variable } : undefined,
    };
  }

  outward({ box, origin, ...rest }: Subgraph): Subgraph {
    return {
      ...rest,
      box: { lower: this.widen(box.lower), upper: this.widen(box.upper) },
      origin: origin && { ...origin, variable: this.kept[origin.variable] },
    };
  }
}
