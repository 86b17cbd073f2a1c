import { distanceFor } from "../../formulation/distance.js";
import { Objective } from "../../formulation/objective.js";
import { namesOr } from "../../naming.js";
import type { Matrix, Vector } from "../../vectors.js";
import { noDistances } from "../service.js";
import { customerNames, type SiteCount, type SiteModel, siteNames } from "../site-model.js";

type Amounts = readonly (number | null)[];

/** A list for each attribute, with an entry for each lane. */
export interface NetworkLanes {
  /** A site. */
  readonly from: Vector;
  /** A place: the sites come first, then the customers. */
  readonly to: Vector;
  /** Of one unit. */
  readonly cost: Vector;
  /** null, or no list, is all products. */
  readonly product?: Amounts;
  /** Over all its products; null is unlimited. */
  readonly capacity?: Amounts;
  readonly distance?: Amounts;
  /** If the lane is used at all: what that costs, and the least that it then carries. */
  readonly charge?: Vector;
  readonly minimum?: Vector;
  /** Where goods go in whole trucks: what one holds, or else null; and what one costs. */
  readonly truckload?: Amounts;
  readonly truckCost?: Vector;
}

/** Something that the products use up at the sites they leave, such as labour or cold storage. */
export interface Resource {
  readonly name?: string;
  /** By site; null is unlimited. */
  readonly capacity: Amounts;
  /** For each unit of a product: by product, or by site and product. */
  readonly use: Vector | Matrix;
}

export interface Range {
  readonly min?: number;
  readonly max?: number;
}

export interface SiteGroup {
  readonly name?: string;
  readonly sites: Vector;
  /** How many of them are open. */
  readonly count?: SiteCount;
  /** What leaves them, as a share from 0 to 1 of all that leaves the sites of their tiers. */
  readonly share?: Range;
}

/** lower ≤ Σ coefficients[k]·(the flow on lanes[k]) ≤ upper, such as a service level or a cap on emissions. */
export interface FlowRule {
  readonly name?: string;
  readonly lanes: Vector;
  /** Counts only this product's flow on the lane; null, or no list, is all. */
  readonly products?: Amounts;
  readonly coefficients: Vector;
  readonly lower?: number | null;
  readonly upper?: number | null;
}

/** A row on the flows that the model states or implies. With a site, its upper side is for each unit of that site. */
export interface StatedFlowRule extends FlowRule {
  readonly site?: number;
}

/** Without a tier, it counts the one that serves the customers. */
export interface TierCount extends SiteCount {
  readonly tier?: string;
}

/**
 * Open sites and serve the demand at the least cost, or for the most profit. A site that no lane enters is a source, and any other passes on
 * what it receives, product by product. Capacity, minimum and handling cost count what leaves a site.
 */
export interface NetworkModel extends SiteModel {
  readonly kind: "network";
  /** By site: the least throughput, if it is open. */
  readonly minimum?: Vector;
  readonly handlingCost?: Vector;
  /** By site: what it passes on for each unit that it receives. Default: 1. */
  readonly yield?: Vector;
  /** By site: the most equal units that it can have. Its fixed cost, its minimum and all its capacities are then those of one. */
  readonly maxUnits?: Vector;
  readonly resources?: readonly Resource[];
  readonly groups?: readonly SiteGroup[];
  /** By site: the name of its tier. Default: "tier 1" for the sources, and so on along the lanes. */
  readonly tier?: readonly string[];
  /** By site and product: what it can make or pass on, where null is unlimited; and a further cost for each unit. */
  readonly productCapacity?: readonly Amounts[];
  readonly productCost?: Matrix;
  /** By customer and product. */
  readonly demand: Matrix;
  /** By customer and product: the cost of each unit left unserved; null if it must be served. */
  readonly unmetCost?: readonly Amounts[];
  /** By customer and product: the least that must be delivered. `demand` is then the most. */
  readonly minDemand?: Matrix;
  /** Over all customers and products: how much is delivered. */
  readonly total?: Range;
  /** The profit is the margins less all costs. Default: the cost. */
  readonly objective?: "cost" | "profit";
  /** By customer and product: what each unit that is delivered earns. */
  readonly margin?: Matrix;
  readonly lanes: NetworkLanes;
  readonly count?: readonly TierCount[];
  readonly flowRules?: readonly FlowRule[];
  readonly names?: SiteModel["names"] & { readonly products?: readonly string[] };
}

export const productCount = ({ demand, names, productCapacity, productCost }: NetworkModel) =>
  (demand[0] ?? names?.products ?? productCapacity?.[0] ?? productCost?.[0])?.length ?? 1;
export const productNames = (model: NetworkModel) => namesOr(model.names?.products, "product", productCount(model));
export const placeNames = (model: NetworkModel) => [...siteNames(model), ...customerNames(model)];

/** " of Frozen", or nothing where there is one product. */
export function ofProduct(model: NetworkModel): string[] {
  return productNames(model).map((name, _, all) => (all.length > 1 ? ` of ${name}` : ""));
}

/** Of one unit on a lane, with the handling where it starts. */
export function unitCostOf({ lanes, handlingCost, productCost }: NetworkModel, lane: number, product: number): number {
  const site = lanes.from[lane];
  return lanes.cost[lane] + (handlingCost?.[site] ?? 0) + (productCost?.[site][product] ?? 0);
}

/** Of each lane: as listed, or else between the coordinates of its ends. */
export function laneLengths({ lanes, coordinates }: NetworkModel, need: string): (lane: number) => number {
  const [between, places] = [
    distanceFor(coordinates ?? {}),
    coordinates && [...coordinates.sites, ...coordinates.customers],
  ];
  return (lane) => {
    const length = lanes.distance?.[lane] ?? (places && between(places[lanes.from[lane]], places[lanes.to[lane]]));
    if (length === undefined) throw noDistances(need);
    return length;
  };
}

export const hasUnits = ({ maxUnits }: NetworkModel) => maxUnits?.some((most) => most > 1) === true;
export const hasYields = (model: NetworkModel) => model.yield?.some((own) => own !== 1) === true;

/** The least that a customer must get of a product. Beside a total, only `minDemand` says so. */
export function leastDemand(
  { minDemand, total, unmetCost, demand }: NetworkModel,
  customer: number,
  product: number,
): number {
  const isRequired = !total && (unmetCost?.[customer][product] ?? null) === null;
  return minDemand?.[customer][product] ?? (isRequired ? demand[customer][product] : 0);
}

export const objectiveOf = ({ objective }: NetworkModel) => new Objective(objective === "profit" ? "max" : "min");
