import type { Box } from "../../model/formulation/box.js";
import { type TransportStructure, useIn } from "../../model/formulation/formulation.js";
import { hasLane, type Lanes, laneCountOf } from "../../model/formulation/lanes.js";
import { indices } from "../../model/vectors.js";
import { cyclesOf } from "../split.js";

/** With one site a customer: the sites that can change places, so that only one of them need be tried. */
export class SiteTwins {
  /** The cycles of sites that differ in nothing. */
  readonly identical: Int32Array;
  /** Those of sites that differ at most in their limit, their fixed cost and the rules. */
  private readonly alike: Int32Array;

  constructor(private readonly structure: TransportStructure) {
    const { sites, demand, costs, fixedCost, rules, packing } = structure;
    const fingerprints = (customers: number) =>
      indices(sites).map((site) => {
        let total = 0;
        for (let j = 0; j < customers; j++) {
          const cost = costs.at(site, j);
          if (cost < Infinity) total += (cost + Math.SQRT2 * useIn(structure, site, j)) * Math.sqrt(j + 2);
        }
        return `${total} ${packing?.filled[site]}`;
      });
    const areAlike = (site: number, other: number) =>
      demand.every(
        (_, j) => costs.at(site, j) === costs.at(other, j) && useIn(structure, site, j) === useIn(structure, other, j),
      );
    // A few customers tell most sites apart.
    const first = fingerprints(Math.min(4, demand.length));
    const keys = new Set(first).size === sites ? first : fingerprints(demand.length);
    this.alike = cyclesOf(sites, (site) => keys[site], areAlike);
    for (const [r, { variables, coefficients }] of rules.entries())
      for (const [k, site] of variables.entries()) keys[site] += ` ${r}:${coefficients[k]}`;
    this.identical = cyclesOf(sites, (site) => `${keys[site]} ${fixedCost[site]} ${this.limitOf(site)}`, areAlike);
  }

  /** The other open sites that could swap all undecided customers with this one: they have the same room and lanes. */
  interchangeable({ lower }: Box, lanes: Lanes, site: number): number[] {
    const { alike, structure } = this;
    if (site >= alike.length || alike[site] === site) return [];
    const isSettled = structure.demand.map((_, j) => Number(laneCountOf(lanes, j) < 2));
    const roomOf = (own: number) =>
      isSettled.reduce(
        (room, is, j) => (is && hasLane(lanes, j, own) ? room - useIn(structure, own, j) : room),
        this.limitOf(own),
      );
    const [room, twins] = [roomOf(site), [] as number[]];
    for (let other = alike[site]; other !== site; other = alike[other]) {
      const hasSameLanes = isSettled.every((is, j) => is || hasLane(lanes, j, site) === hasLane(lanes, j, other));
      if (lower[other] > 0 && hasSameLanes && roomOf(other) === room) twins.push(other);
    }
    return twins;
  }

  private limitOf(site: number): number {
    return (this.structure.packing?.limit ?? this.structure.capacity)[site];
  }
}
