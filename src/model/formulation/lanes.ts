/**
 * With one site a customer: the lanes that a subgraph allows. Customer j's lane to site i is bit i of the `words`
 * numbers from j·words on. A customer without demand has none, and needs none. Never changed once made.
 */
export interface Lanes {
  readonly words: number;
  readonly bits: Int32Array;
  /** How many customers have a demand. If fewer have a lane, there is no variant. */
  readonly needed: number;
}

export const copyLanes = (lanes: Lanes): Lanes => ({ ...lanes, bits: lanes.bits.slice() });

export function addLane({ words, bits }: Lanes, customer: number, site: number): void {
  bits[customer * words + (site >> 5)] |= 1 << (site & 31);
}

export const hasLane = ({ words, bits }: Lanes, customer: number, site: number) =>
  (bits[customer * words + (site >> 5)] & (1 << (site & 31))) !== 0;

export function removeLane({ words, bits }: Lanes, customer: number, site: number): void {
  bits[customer * words + (site >> 5)] &= ~(1 << (site & 31));
}

/** Leaves the customer this lane alone. */
export function assignLane(lanes: Lanes, customer: number, site: number): void {
  lanes.bits.fill(0, customer * lanes.words, (customer + 1) * lanes.words);
  addLane(lanes, customer, site);
}

export function sitesOf({ words, bits }: Lanes, customer: number): number[] {
  const sites: number[] = [];
  for (let word = 0; word < words; word++) {
    for (let rest = bits[customer * words + word]; rest !== 0; rest &= rest - 1)
      sites.push(32 * word + 31 - Math.clz32(rest & -rest));
  }
  return sites;
}

export function laneCountOf({ words, bits }: Lanes, customer: number): number {
  let count = 0;
  for (let at = customer * words; at < (customer + 1) * words; at++) {
    let rest = bits[at] - ((bits[at] >>> 1) & 0x55555555);
    rest = (rest & 0x33333333) + ((rest >>> 2) & 0x33333333);
    count += Math.imul((rest + (rest >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
  }
  return count;
}

/** The ways to give each customer one of its lanes. */
export function countAssignments(lanes: Lanes): bigint {
  let [product, factor, served] = [1n, 1, 0];
  for (let j = 0; j * lanes.words < lanes.bits.length; j++) {
    const count = laneCountOf(lanes, j);
    if (count === 0) continue;
    served++;
    if (factor * count > 2 ** 52) [product, factor] = [product * BigInt(factor), 1];
    factor *= count;
  }
  return served < lanes.needed ? 0n : product * BigInt(factor);
}

/** The same lanes, but for those of the sites that the box closes. */
export function withoutClosedSites(lanes: Lanes, upper: Float64Array): Lanes {
  const open = new Int32Array(lanes.words).fill(-1);
  for (let site = 0; site < upper.length; site++) if (upper[site] === 0) open[site >> 5] &= ~(1 << (site & 31));
  const bits = lanes.bits.slice();
  for (let at = 0; at < bits.length; at++) bits[at] &= open[at % lanes.words];
  return { ...lanes, bits };
}
