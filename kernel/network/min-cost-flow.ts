// Minimum-cost flow by successive shortest paths. Each node that lacks something searches backwards, by Dijkstra's
// method, for the nearest one that has too much. Invariant: with rc = cost + potential[tail] − potential[head], an arc
// with room has rc ≥ 0 and one with flow has rc ≤ 0. So the potentials are a dual solution, whose value only rises.

import { Bytes, bytes, Doubles, doubles, Ints, ints, larger, SAFETY, smaller } from "../arrays";
import { Heap } from "../heap";

/** A lack that cannot be filled is rounding if it is below this share of all that is to be moved. */
const DUST: f64 = 1e-14;
/** The dual value is compared with the limit after so many paths. */
const PATHS_A_CHECK = 16;

export class MinCostFlow {
  count: i32 = 0;
  tail: Ints;
  head: Ints;
  cost: Doubles;
  limit: Doubles;
  flow: Doubles;
  /** By node. A lack is an excess below 0. */
  excess: Doubles;
  potential: Doubles;
  /** No flow costs less; ∞ if there is none. Then the nodes `settled` lack more than can reach them. */
  bound: f64 = 0;
  settled: Ints;
  settledCount: i32 = 0;
  work: f64 = 0;
  private nodes: i32;
  private total: f64 = 0;
  private volume: f64 = 0;
  /** The nodes before this one lack nothing. */
  private filled: i32 = 0;
  /** Node v's arcs in are entering[enteringStart[v]] … ; those out that have had flow are a linked list. */
  private enteringStart: Ints;
  private entering: Ints;
  private firstUsed: Ints;
  private nextUsed: Ints;
  private isUsed: Bytes;
  /** Dijkstra's labels, which count where the stamp is the search's. The arc onwards is ~a if it is taken backwards. */
  private distance: Doubles;
  private onward: Ints;
  private stamp: Ints;
  private search: i32 = 0;
  private queue: Heap = new Heap();
  private nearest: i32 = -1;
  private nearestDistance: f64 = 0;

  constructor(nodes: i32, mostArcs: i32) {
    this.nodes = nodes;
    this.tail = ints(mostArcs);
    this.head = ints(mostArcs);
    this.cost = doubles(mostArcs);
    this.limit = doubles(mostArcs);
    this.flow = doubles(mostArcs);
    this.entering = ints(mostArcs);
    this.nextUsed = ints(mostArcs);
    this.isUsed = bytes(mostArcs);
    this.excess = doubles(nodes);
    this.potential = doubles(nodes);
    this.settled = ints(nodes);
    this.enteringStart = ints(nodes + 2);
    this.firstUsed = ints(nodes);
    this.distance = doubles(nodes);
    this.onward = ints(nodes);
    this.stamp = ints(nodes);
  }

  clear(): void {
    this.count = 0;
    this.excess.fill(0);
  }

  /** The limit must be finite. */
  @inline addArc(tail: i32, head: i32, cost: f64, limit: f64): void {
    const a = this.count++;
    this.tail[a] = tail;
    this.head[a] = head;
    this.cost[a] = cost;
    this.limit[a] = limit;
  }

  @inline reducedCost(a: i32): f64 {
    return this.potential[this.tail[a]] + this.cost[a] - this.potential[this.head[a]];
  }

  /** Starts from any finite potentials, once the arcs and the excesses are set. The nearer they are to the best, the sooner it ends. */
  begin(): void {
    const start = this.enteringStart.fill(0);
    this.firstUsed.fill(-1);
    this.stamp.fill(0);
    this.total = this.volume = 0;
    this.filled = this.search = 0;
    for (let v = 0; v < this.nodes; v++) this.volume += abs(this.excess[v]);
    for (let a = 0; a < this.count; a++) start[this.head[a] + 2] += 1;
    for (let v = 0; v < this.nodes; v++) start[v + 2] += start[v + 1];
    for (let a = 0; a < this.count; a++) {
      this.entering[start[this.head[a] + 1]] = a;
      start[this.head[a] + 1] += 1;
      this.flow[a] = 0;
      this.isUsed[a] = 0;
      if (this.reducedCost(a) >= 0) continue;
      this.send(a, this.limit[a]);
      this.excess[this.tail[a]] -= this.limit[a];
      this.excess[this.head[a]] += this.limit[a];
      this.volume += this.limit[a];
    }
    this.work += 8 * this.count + 4 * this.nodes;
  }

  /** Goes on for about `work`. True once the flow is the cheapest, or its bound has reached `limit`. */
  advance(limit: f64, work: f64): bool {
    const workLimit = this.work + work;
    for (; this.filled < this.nodes; this.filled++) {
      while (this.excess[this.filled] < 0) {
        if (this.search % PATHS_A_CHECK === 0 && this.findBound() >= limit) return true;
        if (this.work > workLimit) return false;
        if (this.findPath(this.filled)) this.push(this.filled);
        else if (this.excess[this.filled] > -DUST * this.volume) break;
        else {
          this.bound = Infinity;
          return true;
        }
      }
    }
    this.findBound();
    return true;
  }

  private findBound(): f64 {
    let value = this.total;
    let magnitude = abs(this.total);
    for (let v = 0; v < this.nodes; v++) {
      value -= this.potential[v] * this.excess[v];
      magnitude += abs(this.potential[v] * this.excess[v]);
    }
    this.work += this.nodes;
    this.bound = value - 50 * SAFETY * magnitude;
    return this.bound;
  }

  /** Finds the nearest node with an excess, and raises the potentials so that the path from it costs nothing. */
  private findPath(target: i32): bool {
    const queue = this.queue;
    const distance = this.distance;
    this.search++;
    queue.size = this.settledCount = 0;
    this.nearest = -1;
    this.nearestDistance = Infinity;
    this.reach(target, 0, 0);
    while (queue.size > 0 && queue.key[0] < this.nearestDistance) {
      const key = queue.key[0];
      const v = queue.pop();
      if (key === distance[v]) this.settle(v);
    }
    if (this.nearest < 0) return false;
    for (let k = 0; k < this.settledCount; k++)
      this.potential[this.settled[k]] += this.nearestDistance - distance[this.settled[k]];
    return true;
  }

  private settle(v: i32): void {
    const own = this.distance[v];
    this.settled[this.settledCount++] = v;
    for (let k = this.enteringStart[v]; k < this.enteringStart[v + 1]; k++) {
      const a = this.entering[k];
      const through = own + larger(0, this.reducedCost(a));
      if (through < this.nearestDistance && this.flow[a] < this.limit[a]) this.reach(this.tail[a], through, a);
    }
    for (let a = this.firstUsed[v]; a >= 0; a = this.nextUsed[a], this.work += 4) {
      const through = own + larger(0, -this.reducedCost(a));
      if (through < this.nearestDistance && this.flow[a] > 0) this.reach(this.head[a], through, ~a);
    }
    this.work += 4 * (this.enteringStart[v + 1] - this.enteringStart[v]) + 40;
  }

  @inline private reach(v: i32, distance: f64, onward: i32): void {
    if (this.stamp[v] === this.search && this.distance[v] <= distance) return;
    this.stamp[v] = this.search;
    this.distance[v] = distance;
    this.onward[v] = onward;
    if (this.excess[v] > 0) {
      this.nearest = v;
      this.nearestDistance = distance;
    } else this.queue.push(v, distance);
  }

  private push(target: i32): void {
    let amount = smaller(this.excess[this.nearest], -this.excess[target]);
    for (let v = this.nearest; v !== target; v = this.after(v)) {
      const a = this.onward[v];
      amount = smaller(amount, a < 0 ? this.flow[~a] : this.limit[a] - this.flow[a]);
    }
    for (let v = this.nearest; v !== target; v = this.after(v)) {
      const a = this.onward[v];
      if (a < 0) this.send(~a, -amount);
      else this.send(a, amount);
    }
    this.excess[this.nearest] -= amount;
    this.excess[target] += amount;
  }

  @inline private after(v: i32): i32 {
    return this.onward[v] < 0 ? this.tail[~this.onward[v]] : this.head[this.onward[v]];
  }

  private send(a: i32, amount: f64): void {
    this.flow[a] = amount === this.limit[a] - this.flow[a] ? this.limit[a] : this.flow[a] + amount;
    this.total += amount * this.cost[a];
    if (this.isUsed[a]) return;
    this.isUsed[a] = 1;
    this.nextUsed[a] = this.firstUsed[this.tail[a]];
    this.firstUsed[this.tail[a]] = a;
  }
}
