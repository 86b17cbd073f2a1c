import { AGREEMENT, unrounded } from "../../formulation/rounding.js";
import type { FlowRule, NetworkModel } from "../../kinds/network/model.js";
import { siteGraphOf } from "../../kinds/network/tiers.js";
import { groupBy, listOf, sum, type Vector } from "../../vectors.js";
import { agree, type FlowLimit, isSum } from "../flow-limit.js";
import { Mismatch } from "../recognition.js";

/** A network without limits, and how the linear model's columns stand in it. */
export interface Skeleton {
  readonly model: NetworkModel & { readonly lanes: { readonly product: Vector } };
  readonly laneOf: Int32Array;
  readonly unit: Float64Array;
  /** By the column x. */
  readonly siteOf: ReadonlyMap<number, number>;
}

/** A row in amounts on lanes. `isPlain`: all count alike, and their weights are 1. */
interface LaneRow extends FlowRule {
  readonly name: string;
  readonly lower: number;
  readonly upper: number;
  readonly isPlain: boolean;
  /** It is there to close flows with a site, so its side may be any big number. */
  readonly isLink: boolean;
}

const orNull = (limit: number) => (Number.isFinite(limit) ? limit : null);

/** Reads each row that is no demand and no balance as a limit of a site, of an outlet or of a lane, or else as a rule on the flows. */
export class Limits {
  readonly minimum: number[];
  /** The first row that more flow could help to meet. */
  needsFlow: string | undefined;
  private readonly capacity: number[];
  private readonly productCapacity: number[][];
  private readonly laneCapacity: number[];
  private readonly laneLink: number[];
  private readonly others: LaneRow[] = [];
  /** For the lanes out and in, by site: their products. */
  private readonly ends: readonly { readonly site: Vector; readonly products: readonly Vector[] }[];

  constructor(
    private readonly skeleton: Skeleton,
    laneBounds: Vector,
  ) {
    const { capacity, lanes, demand } = skeleton.model;
    const all = [...lanes.from.keys()];
    this.capacity = capacity.map(() => Infinity);
    this.minimum = capacity.map(() => 0);
    this.productCapacity = capacity.map(() => listOf(demand[0].length, () => Infinity));
    this.laneCapacity = [...laneBounds];
    this.laneLink = laneBounds.map(() => Infinity);
    this.ends = [lanes.from, lanes.to].map((site) => ({
      site,
      products: groupBy(capacity.length + demand.length, all, (lane) => site[lane]).map((own) =>
        own.map((lane) => lanes.product[lane]),
      ),
    }));
  }

  add(limit: FlowLimit): void {
    const { model, siteOf } = this.skeleton;
    const row = this.inAmounts(limit);
    const { name, lanes, upper } = row;
    const own = siteOf.get(limit.x ?? -1);
    // A closed site stops the flows that touch it, so such a row says something only where the site is open.
    if (own !== undefined && lanes.some((lane) => model.lanes.from[lane] !== own && model.lanes.to[lane] !== own))
      throw new Mismatch(`row ${name} ties a site to a flow that neither leaves nor enters it`);
    const wholes = row.isPlain ? this.wholesOf(lanes) : [];
    const site = wholes.find((whole) => whole.product === undefined && (own ?? whole.site) === whole.site)?.site;
    const hasLower = isSum(limit) ? row.lower > 0 : row.lower > -Infinity || upper < Infinity;
    const isMinimum = hasLower && site !== undefined && (own !== undefined || model.open?.[site] === true);
    if (own !== undefined && ((hasLower && !isMinimum) || !row.isPlain))
      throw new Mismatch(
        `row ${name} is no ${hasLower ? "minimum of all that passes its site" : "capacity in which all flows count alike"}`,
      );
    if (hasLower) this.needsFlow ??= name;
    if (isMinimum) this.minimum[site] = Math.max(this.minimum[site], row.lower);
    if ((hasLower && !isMinimum) || upper < 0) this.others.push(row);
    else if (upper < Infinity) this.addUpper({ ...row, lower: -Infinity }, wholes);
  }

  fields(): Pick<NetworkModel, "capacity" | "minimum" | "productCapacity" | "lanes" | "flowRules"> {
    const { lanes } = this.skeleton.model;
    const mostOn = this.impliedLimits();
    // A limit with room to spare is kept, since a flag may raise the demand. One that repeats the demand follows it.
    const capacity = this.laneCapacity.map((stated, lane) => {
      const link = this.laneLink[lane] < mostOn(lane) * (1 - AGREEMENT) ? this.laneLink[lane] : Infinity;
      return orNull(Math.min(link, stated < Infinity && agree(stated, mostOn(lane)) ? Infinity : stated));
    });
    const canBind = (row: LaneRow) => {
      if (!row.isLink || row.lower > -Infinity || row.coefficients.some((weight) => weight < 0)) return true;
      const shared = this.ends.map(({ site }) =>
        row.isPlain && row.lanes.every((lane) => site[lane] === site[row.lanes[0]])
          ? (this.capacity[site[row.lanes[0]]] ?? Infinity)
          : Infinity,
      );
      return (
        Math.min(...shared, sum(row.lanes.map((lane, k) => row.coefficients[k] * (capacity[lane] ?? mostOn(lane))))) *
          (1 - AGREEMENT) >
        row.upper
      );
    };
    const flowRules = this.others
      .filter(canBind)
      .map(({ isPlain: _, isLink: __, ...row }) => ({ ...row, lower: orNull(row.lower), upper: orNull(row.upper) }));
    return {
      capacity: this.capacity.map(orNull),
      ...(this.minimum.some(Boolean) && { minimum: this.minimum }),
      ...(this.productCapacity.some((own) => own.some(Number.isFinite)) && {
        productCapacity: this.productCapacity.map((own) => own.map(orNull)),
      }),
      lanes: { ...lanes, ...(capacity.some((most) => most !== null) && { capacity }) },
      ...(flowRules.length > 0 && { flowRules }),
    };
  }

  private inAmounts({ name, flows, weights, lower, upper, x }: FlowLimit): LaneRow {
    const { laneOf, unit } = this.skeleton;
    const coefficients = weights.map((weight, k) => weight / unit[flows[k]]);
    const isPlain = coefficients.every((weight) => agree(weight, coefficients[0]));
    const scale = isPlain ? coefficients[0] : 1;
    const lanes = flows.map((flow) => laneOf[flow]);
    return {
      name,
      lanes,
      coefficients: isPlain ? lanes.map(() => 1) : coefficients,
      lower: unrounded(lower / scale),
      upper: unrounded(upper / scale),
      isPlain,
      isLink: x !== undefined,
    };
  }

  /** The sites, and the products at a site, of which these are all the lanes out or all in. */
  private wholesOf(lanes: Vector): { site: number; product?: number }[] {
    const { product } = this.skeleton.model.lanes;
    return this.ends.flatMap((end) => {
      const site = end.site[lanes[0]];
      if (site >= this.capacity.length || lanes.some((lane) => end.site[lane] !== site)) return [];
      if (end.products[site].length === lanes.length) return { site };
      const [own, products] = [product[lanes[0]], end.products[site]];
      const isOutlet =
        lanes.length > 1 &&
        lanes.every((lane) => product[lane] === own) &&
        products.filter((other) => other === own).length === lanes.length;
      return isOutlet ? { site, product: own } : [];
    });
  }

  private addUpper(row: LaneRow, wholes: ReturnType<Limits["wholesOf"]>): void {
    const lowered = (list: number[], k: number) => {
      list[k] = Math.min(list[k], row.upper);
    };
    for (const { site, product } of wholes)
      lowered(product === undefined ? this.capacity : this.productCapacity[site], product ?? site);
    if (wholes.length === 0 && row.lanes.length === 1)
      lowered(row.isLink ? this.laneLink : this.laneCapacity, row.lanes[0]);
    else if (wholes.length === 0) this.others.push(row);
  }

  /** What the demand and the sites at its ends let a lane carry. On a cycle that may be more than all demand. */
  private impliedLimits(): (lane: number) => number {
    const { model } = this.skeleton;
    const { lanes, demand } = model;
    const { cycle } = siteGraphOf(model);
    const sites = this.capacity.length;
    const total = demand[0].map((_, product) => sum(demand.map((amounts) => amounts[product])));
    return (lane) => {
      const [from, to, product] = [lanes.from[lane], lanes.to[lane], lanes.product[lane]];
      const atEnds = [from, to].map((place) =>
        place < sites
          ? Math.min(this.capacity[place], this.productCapacity[place][product])
          : demand[place - sites][product],
      );
      return Math.min(...atEnds, cycle[from] === cycle[to] ? Infinity : total[product]);
    };
  }
}
