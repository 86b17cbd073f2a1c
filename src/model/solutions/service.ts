import { distanceUnit, type ObjectiveName, reachOf } from "../kinds/service.js";
import { customerNames, siteNames } from "../kinds/site-model.js";
import { largestOf, sum, withoutNoise } from "../vectors.js";
import type { SitePlan } from "./site-plan.js";

export interface Unreached {
  readonly customer: number;
  readonly name: string;
  /** Of its demand: what is served from further away, or not at all. */
  readonly amount: number;
  readonly demand: number;
  /** The nearest open site, if one has a distance to it. */
  readonly nearest?: string;
  readonly distance?: number;
}

/** How near a plan's sites are to the customers. Without `within`, all that is served counts as reached. */
export interface Service {
  readonly objective: ObjectiveName;
  readonly within?: number;
  readonly demand: number;
  readonly reached: number;
  /** The longest lane to a customer that is in use. */
  readonly longest: number;
  readonly unreached: readonly Unreached[];
  readonly units: { readonly distance?: string; readonly demand?: string };
}

/** Undefined unless the model asks about distances. */
export function serviceOf({ model, values, demand, shipments, reach }: SitePlan): Service | undefined {
  if (!reach) return undefined;
  const { within } = model;
  const deliveries = shipments.filter(({ place }) => place >= values.length);
  const lacking = [...demand];
  for (const { place, amount, distance = 0 } of deliveries)
    if (distance <= reachOf(within ?? Infinity)) lacking[place - values.length] -= amount;
  const missed = [...demand.keys()].filter((j) => lacking[j] > 1e-9 * demand[j]);
  const [sites, customers, nearest] = [
    siteNames(model),
    customerNames(model),
    missed.length > 0 ? reach.nearest() : undefined,
  ];
  const unreached = missed.map((customer) => ({
    customer,
    name: customers[customer],
    amount: withoutNoise(lacking[customer]),
    demand: demand[customer],
    ...(nearest &&
      nearest.site[customer] >= 0 && { nearest: sites[nearest.site[customer]], distance: nearest.value[customer] }),
  }));
  const units = { distance: distanceUnit(model), demand: model.units?.demand };
  return {
    objective: reach.objective,
    ...(within !== undefined && { within }),
    demand: withoutNoise(sum(demand)),
    reached: withoutNoise(sum(demand) - sum(unreached.map(({ amount }) => amount))),
    longest: largestOf(deliveries.map(({ distance = 0 }) => distance)),
    unreached,
    units: Object.fromEntries(Object.entries(units).filter(([, unit]) => unit)),
  };
}
