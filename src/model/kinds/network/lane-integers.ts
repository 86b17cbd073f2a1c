// What a lane decides besides its flow: whether it is used, where that has a charge or a least lot, and how many trucks it takes.
// A plan lists only the flows, from which these follow.

import type { Shipment } from "../../solutions/solution.js";
import { sum } from "../../vectors.js";
import type { NetworkModel } from "./model.js";

/** A flow is a solver's noise if it is below this share of all the demand, and it fills a truck if it passes that by no more than this. */
const [TRACE, SPILL] = [1e-12, 1e-7];

export const isSwitched = ({ lanes }: NetworkModel, lane: number) =>
  Boolean(lanes.charge?.[lane] || lanes.minimum?.[lane]);
export const hasTrucks = ({ lanes }: NetworkModel, lane: number) => Boolean(lanes.truckCost?.[lane]);
export const hasLaneIntegers = (model: NetworkModel) =>
  model.lanes.from.some((_, lane) => isSwitched(model, lane) || hasTrucks(model, lane));

export const trucksFor = (amount: number, truckload: number) => Math.max(1, Math.ceil(amount / truckload - SPILL));

export interface LaneUse {
  /** Over all products. */
  readonly amount: number;
  readonly trucks?: number;
  /** The lane's own charge and the cost of its trucks. */
  readonly charge: number;
}

/** By lane, for those in use. */
export function laneUses({ lanes, demand }: NetworkModel, shipments: readonly Shipment[]): Map<number, LaneUse> {
  const [amounts, trace] = [new Map<number, number>(), TRACE * sum(demand.map(sum))];
  const { charge, minimum, truckload, truckCost } = lanes;
  for (const { lane, amount } of (charge ?? minimum ?? truckload) ? shipments : [])
    amounts.set(lane, (amounts.get(lane) ?? 0) + amount);
  const useOf = (lane: number, amount: number): LaneUse => {
    const trucks = truckload?.[lane] ? trucksFor(amount, truckload[lane]) : undefined;
    return { amount, trucks, charge: (charge?.[lane] ?? 0) + (trucks ?? 0) * (truckCost?.[lane] ?? 0) };
  };
  return new Map(
    [...amounts].filter(([, amount]) => amount > trace).map(([lane, amount]) => [lane, useOf(lane, amount)]),
  );
}
