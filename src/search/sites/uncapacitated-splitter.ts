import type { ScoreReport } from "../../bound/bounder.js";
import * as native from "../../kernel/generated/handles.js";
import type { Doubles } from "../../kernel/kernel.js";
import { GOLDEN, largestOf } from "../../model/vectors.js";
import type { LoadedFacilities } from "../../sites/facilities.js";
import type { Incumbent } from "../incumbent.js";
import type { Ledger } from "../ledger.js";
import { Splitter } from "../split.js";
import type { Subgraph } from "../subgraph.js";

/** The weight of a site that has no part in the gap, against the one with the largest. */
const LEAST_BLAME = 0.01;
/** The roundings allow sites to share up to so much of their gain. */
const MOST_OVERLAP = 0.5;

/** Without capacities, many sites are fractional only because they tie. The multipliers tell how to round those, and where to split. */
export class UncapacitatedSplitter extends Splitter {
  private readonly gains: native.UncapacitatedGains;
  private readonly buffers: Record<"multipliers" | "open" | "lower" | "upper" | "blame" | "point", Doubles>;

  private roundings = 0;

  constructor(
    integer: Uint8Array,
    private readonly facilities: LoadedFacilities,
    private readonly incumbent: Incumbent,
  ) {
    const { kernel, inner, continuousGains, structure } = facilities;
    super(
      integer,
      structure.capacity.map(() => 1),
    );
    const [open, lower, upper, blame, point] = [0, 0, 0, 0, 0].map(() => kernel.doubles(structure.capacity.length));
    this.gains = native.newUncapacitatedGains(kernel, { facilities: inner, gains: continuousGains });
    this.buffers = { multipliers: kernel.doubles(structure.demand.length), open, lower, upper, blame, point };
  }

  /** The report's point, rounded to sites that share little of their gain: each time by another measure. */
  round({ point, warmStart }: ScoreReport): Float64Array {
    const { facilities, buffers } = this;
    buffers.multipliers.set(warmStart.subarray(0, facilities.structure.demand.length));
    facilities.setSites(buffers.point, point);
    this.gains.pack({ ...buffers, overlap: MOST_OVERLAP * ((++this.roundings * GOLDEN) % 1) });
    return facilities.getSites(buffers.open);
  }

  /** Splits where the gap to the incumbent lies. */
  override splitBounded(subgraph: Subgraph, report: ScoreReport, ledger: Ledger): Subgraph[] {
    return this.split(subgraph, report.point, ledger, this.focusIn(subgraph, report));
  }

  /** By site: its part in the gap to the incumbent. */
  private focusIn({ box }: Subgraph, { warmStart }: ScoreReport): Float64Array {
    const { facilities, buffers } = this;
    const { sites, demand } = facilities.structure;
    buffers.multipliers.set(warmStart.subarray(0, demand.length));
    facilities.setSites(buffers.open, this.incumbent.point?.subarray(0, sites) ?? new Float64Array(sites));
    facilities.setSites(buffers.lower, box.lower);
    facilities.setSites(buffers.upper, box.upper);
    this.gains.blame(buffers);
    const blame = facilities.getSites(buffers.blame);
    const most = largestOf(blame) || 1;
    return blame.map((own) => LEAST_BLAME + own / most);
  }
}
