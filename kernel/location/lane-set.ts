import { Doubles, doubles, Ints, ints } from "../arrays";
import { CAPACITY_SLACK, Facilities } from "../lanes/facilities";

/** What more passes would find is left to the subgraphs below. */
const MOST_PASSES = 30;

/** With one site a customer: the lanes that a subgraph still allows, as one row of bits for each customer. */
export class LaneSet {
  words: i32;
  @exposed bits: Ints;
  /** After `propagate`: the one site that a customer has left, or −1; and what those customers leave of each site. */
  assigned: Ints;
  room: Doubles;
  /** By site: what the undecided customers could add. */
  private offered: Doubles;

  constructor(private facilities: Facilities) {
    const words = (facilities.sites + 31) >> 5;
    this.words = words;
    this.bits = ints(words * facilities.customers);
    this.assigned = ints(facilities.customers);
    this.room = doubles(facilities.sites);
    this.offered = doubles(facilities.sites);
  }

  @inline remove(j: i32, site: i32): void {
    this.bits[j * this.words + (site >> 5)] &= ~(1 << (site & 31));
  }

  /** The first site from `site` on that the customer has a lane to, or −1. */
  @inline next(j: i32, site: i32): i32 {
    let word = site >> 5;
    let rest = word < this.words ? this.bits[j * this.words + word] & (-1 << (site & 31)) : 0;
    while (rest === 0 && ++word < this.words) rest = this.bits[j * this.words + word];
    return rest === 0 ? -1 : (word << 5) + ctz(rest);
  }

  /** Drops lanes to closed or full sites, and opens each site that is a customer's last. False if one has none. */
  propagate(lower: Doubles, upper: Doubles): bool {
    const facilities = this.facilities;
    for (let i = 0; i < facilities.sites; i++) this.room[i] = upper[i] * facilities.limit[i] * (1 + CAPACITY_SLACK);
    this.assigned.fill(-1);
    for (let pass = 0, hasChanged = true; hasChanged && pass < MOST_PASSES; pass++) {
      hasChanged = false;
      for (let j = 0; j < facilities.customers; j++) {
        if (facilities.demand[j] === 0 || this.assigned[j] >= 0) continue;
        let count = 0;
        let last = -1;
        for (let i = this.next(j, 0); i >= 0; i = this.next(j, i + 1)) {
          if (facilities.useOf(i, j) > this.room[i]) this.remove(j, i);
          else {
            count++;
            last = i;
          }
        }
        if (count === 0) return false;
        if (count > 1) continue;
        this.assigned[j] = last;
        this.room[last] -= facilities.useOf(last, j);
        lower[last] = 1;
        hasChanged = true;
      }
    }
    return facilities.lackPenalty.length === 0 || this.canFill(lower);
  }

  /** What the site lacks of its limit. */
  @inline lackOf(site: i32): f64 {
    return this.room[site] - this.facilities.limit[site] * CAPACITY_SLACK;
  }

  private canFill(lower: Doubles): bool {
    const facilities = this.facilities;
    for (let i = 0; i < facilities.sites; i++) this.offered[i] = facilities.limit[i] * CAPACITY_SLACK;
    for (let j = 0; j < facilities.customers; j++)
      for (let i = this.next(j, 0); i >= 0 && this.assigned[j] < 0; i = this.next(j, i + 1))
        this.offered[i] += facilities.useOf(i, j);
    for (let i = 0; i < facilities.sites; i++)
      if (lower[i] > 0 && facilities.lackPenalty[i] > 0 && this.offered[i] < this.lackOf(i)) return false;
    return true;
  }
}
