import { sift } from "../../lp/sifting.js";
import type { LpSolver } from "../../lp/solver.js";
import type { NetworkStructure } from "../../model/formulation/formulation.js";
import type { Program } from "../../model/formulation/program.js";
import { siteOfArc } from "../../model/kinds/network/arcs.js";
import type { Steps } from "../../model/steps.js";
import { indices } from "../../model/vectors.js";

/** Besides the arcs that have flow, the first LP gets this many for each of them. */
const SPARE_ARCS = 0.3;
/** Less is a solver's noise, as a share of the arc's limit if that is below 1. */
const TRACE = 1e-10;

/** Flows and a bound on their cost; no flows if none cost less than the limit. */
export interface Routing {
  readonly bound: number;
  readonly flows?: ArrayLike<number>;
}

/** The flows of a set of open sites as an LP, where products share a limit or there are rows on the flows. */
export class VariantLp {
  work = 0;
  private program: Program | undefined;

  /** `makeProgram` gives the columns v, and then the arcs. */
  constructor(
    private readonly structure: NetworkStructure,
    private readonly makeProgram: () => Program,
    private readonly solverFor: (program: Program) => LpSolver,
  ) {}

  /** `slack` is each arc's reduced cost in a flow that is nearly right: −1 if it is used, and ∞ if it may not be. */
  *solve(open: Float64Array, slack: Float64Array, limit: number): Steps<Routing | "stopped" | "undecided"> {
    const { sites, arcs } = this.structure;
    this.program ??= this.makeProgram();
    const { program, solverFor } = this;
    const box = {
      lower: program.lower.slice(),
      upper: program.upper.map((most, j) => (slack[j - sites] < Infinity ? most : 0)),
    };
    box.lower.set(open);
    box.upper.set(open);
    const usable = indices(arcs.head.length)
      .filter((arc) => slack[arc] < Infinity)
      .sort((left, right) => slack[left] - slack[right]);
    const guessed = Math.ceil((1 + SPARE_ARCS) * usable.filter((arc) => slack[arc] < 0).length);
    const ranking = usable.map((arc) => sites + arc);
    const { status, bound, point, work } = yield* sift({ program, box, ranking, guessed, cutoff: -limit, solverFor });
    this.work += work;
    if (status === "unfinished" || status === "failed") return status === "failed" ? "undecided" : "stopped";
    if (status !== "optimal") return { bound: status === "infeasible" ? Infinity : -bound };
    const used = usable.filter((arc) => point[sites + arc] > TRACE * Math.min(1, arcs.limit[arc]));
    return { bound: -bound, flows: used.flatMap((arc) => [siteOfArc(arcs, arc), arc, point[sites + arc]]) };
  }
}
