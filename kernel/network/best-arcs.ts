import { Bytes, bytes, Doubles, doubles, Ints, ints, sortByFallingKey } from "../arrays";
import { Arcs } from "./network";

/** For each outlet, the arcs of the highest margins that together fill it. The last list is a good guess at the next. */
export class BestArcs {
  /** Outlet o's list starts at the place of its first arc, and has count[o] arcs, the best one first. */
  arc: Ints;
  count: Ints;
  /** By arc, for those that are listed. */
  margin: Doubles;
  work: f64 = 0;
  private isListed: Bytes;
  private list: Ints;
  private size: i32 = 0;
  /** Each outlet's arcs, the cheapest first. */
  private byCost: Ints;

  constructor(private arcs: Arcs) {
    let longest = 0;
    for (let o = 0; o + 1 < arcs.start.length; o++) longest = max(longest, arcs.start[o + 1] - arcs.start[o]);
    this.arc = ints(arcs.head.length);
    this.count = ints(arcs.start.length);
    this.margin = doubles(arcs.head.length);
    this.isListed = bytes(arcs.head.length);
    this.list = ints(longest + 1);
    this.byCost = ints(arcs.head.length);
    for (let a = 0; a < arcs.head.length; a++) this.margin[a] = -arcs.cost[a];
    for (let o = 0; o + 1 < arcs.start.length; o++) {
      const size = arcs.start[o + 1] - arcs.start[o];
      for (let k = 0; k < size; k++) this.list[k] = arcs.start[o] + k;
      sortByFallingKey(this.list, size, this.margin);
      for (let k = 0; k < size; k++) this.byCost[arcs.start[o] + k] = this.list[k];
    }
  }

  /**
   * Lists arcs whose margin, worth[head] − cost − paid, is above `floor`, until their limits reach `room`. Returns the
   * threshold, above which no margin is left out: the last one's if they do reach it, else the floor. No head is worth
   * more than `top`, so dear arcs need no look; it is ∞ if `cost` is not the arcs' own.
   */
  fill(outlet: i32, room: f64, floor: f64, worth: Doubles, cost: Doubles, paid: f64, top: f64): f64 {
    const head = this.arcs.head;
    const first = this.arcs.start[outlet];
    const end = this.arcs.start[outlet + 1];
    const list = this.list;
    const margin = this.margin;
    this.size = this.count[outlet];
    for (let k = 0; k < this.size; k++) {
      const a = this.arc[first + k];
      list[k] = a;
      margin[a] = worth[head[a]] - cost[a] - paid;
    }
    let threshold = this.cut(room, floor);
    const known = this.size;
    const byCost = this.byCost;
    let place = first;
    for (; place < end; place++) {
      const a = byCost[place];
      if (top - cost[a] - paid <= threshold) break;
      const own = worth[head[a]] - cost[a] - paid;
      if (own <= threshold || this.isListed[a]) continue;
      margin[a] = own;
      this.isListed[a] = 1;
      list[this.size++] = a;
    }
    this.work += 2 * (place - first) + 10 * this.size + 20;
    if (this.size > known) threshold = this.cut(room, floor);
    for (let k = 0; k < this.size; k++) this.arc[first + k] = list[k];
    this.count[outlet] = this.size;
    return threshold;
  }

  private cut(room: f64, floor: f64): f64 {
    const list = this.list;
    const margin = this.margin;
    sortByFallingKey(list, this.size, margin);
    let kept = 0;
    let load = 0.0;
    while (kept < this.size && load < room && margin[list[kept]] > floor) load += this.arcs.limit[list[kept++]];
    for (let k = kept; k < this.size; k++) this.isListed[list[k]] = 0;
    this.size = kept;
    return load >= room && kept > 0 ? margin[list[kept - 1]] : floor;
  }
}
