import { Doubles, doubles, Ints, ints, larger } from "../arrays";

/** Added to the Gram matrix's diagonal, relatively, so that dependent cuts still factorise. */
const RIDGE: f64 = 1e-11;

/**
 * Projects a point onto an intersection of half-spaces g_k·step ≤ −excess_k, in the dual:
 * min ½·αᵀGα − excess·α over α ≥ 0, with G the Gram matrix of the g_k. Then step = −Σ α_k·g_k.
 * An active-set method that starts from the previous α.
 */
export class Projection {
  gram: Doubles;
  excess: Doubles;
  weight: Doubles;
  /** The cuts with positive weight, and the Cholesky factor of the first `factored` of them. */
  private active: Ints;
  private activeCount: i32 = 0;
  private factored: i32 = 0;
  private factor: Doubles;
  /** The reciprocals of that factor's diagonal. */
  private reciprocal: Doubles;
  private trial: Doubles;

  constructor(private room: i32) {
    this.gram = doubles(room * room);
    this.factor = doubles(room * room);
    this.reciprocal = doubles(room);
    this.excess = doubles(room);
    this.weight = doubles(room);
    this.trial = doubles(room);
    this.active = ints(room);
  }

  /** To be called when a cut's slope has changed. The factor of the active cuts before it stays good. */
  forget(cut: i32): void {
    for (let a = 0; a < this.factored; a++) if (this.active[a] === cut) this.factored = a;
  }

  /** Sets the weights of the first `count` cuts. False if their half-spaces do not meet. */
  solve(count: i32): bool {
    this.listActive(count);
    for (let round = 0; round < 3 * count; round++) {
      while (this.activeCount > 0 && !this.stepTowardsMinimum());
      const violated = this.mostViolated(count);
      if (violated < 0 || round === 3 * count - 1) break;
      this.active[this.activeCount++] = violated;
    }
    // Without a common point only the ridge keeps α finite, and then it carries the objective.
    let total = 0.0;
    let ridge = 0.0;
    for (let k = 0; k < count; k++) {
      const weight = this.weight[k];
      total += weight * this.excess[k];
      ridge += RIDGE * this.gram[k * this.room + k] * weight * weight;
    }
    return ridge < 0.5 * total;
  }

  /** slope_k·step for the projection that was found last. */
  @inline changeOf(k: i32): f64 {
    let change = 0.0;
    for (let a = 0; a < this.activeCount; a++)
      change -= this.gram[k * this.room + this.active[a]] * this.weight[this.active[a]];
    return change;
  }

  /** Keeps the order of the cuts that are still active. */
  private listActive(count: i32): void {
    let kept = 0;
    for (let a = 0; a < this.activeCount; a++) {
      const cut = this.active[a];
      if (cut < count && this.weight[cut] > 0) this.active[kept++] = cut;
      else this.factored = min(this.factored, kept);
    }
    this.activeCount = kept;
  }

  private mostViolated(count: i32): i32 {
    let worst = -1;
    let worstDistance = 0.0;
    for (let k = 0; k < count; k++) {
      if (this.weight[k] > 0) continue;
      const violation = this.excess[k] + this.changeOf(k);
      if (violation <= 1e-6 * abs(this.excess[k])) continue;
      const distance = (violation * violation) / this.gram[k * this.room + k];
      if (distance > worstDistance && distance < Infinity) {
        worst = k;
        worstDistance = distance;
      }
    }
    return worst;
  }

  /** Moves α towards the minimum over the active cuts. False if a weight reached 0 first; that cut is dropped. */
  private stepTowardsMinimum(): bool {
    const weight = this.weight;
    const active = this.active;
    const trial = this.trial;
    const count = this.activeCount;
    this.minimiseOverActive();
    let length = 1.0;
    let blocking = -1;
    for (let a = 0; a < count; a++) {
      if (trial[a] > 0) continue;
      const reach = larger(weight[active[a]] / (weight[active[a]] - trial[a]), 0);
      if (reach <= length) {
        length = reach;
        blocking = a;
      }
    }
    for (let a = 0; a < count; a++) weight[active[a]] += length * (trial[a] - weight[active[a]]);
    if (blocking < 0) return true;
    weight[active[blocking]] = 0;
    for (let a = blocking + 1; a < count; a++) active[a - 1] = active[a];
    this.activeCount--;
    this.factored = blocking;
    return false;
  }

  private minimiseOverActive(): void {
    const factor = this.factor;
    const active = this.active;
    const trial = this.trial;
    const room = this.room;
    const count = this.activeCount;
    for (let a = this.factored; a < count; a++) {
      for (let b = 0; b <= a; b++) {
        const entry = this.gram[active[a] * room + active[b]];
        let rest = entry;
        for (let c = 0; c < b; c++) rest -= factor[a * room + c] * factor[b * room + c];
        if (b < a) factor[a * room + b] = rest * this.reciprocal[b];
        else this.reciprocal[a] = 1 / Math.sqrt(larger(rest, 0) + RIDGE * entry);
      }
    }
    this.factored = count;
    for (let a = 0; a < count; a++) {
      let rest = this.excess[active[a]];
      for (let b = 0; b < a; b++) rest -= factor[a * room + b] * trial[b];
      trial[a] = rest * this.reciprocal[a];
    }
    for (let a = count - 1; a >= 0; a--) {
      let rest = trial[a];
      for (let b = a + 1; b < count; b++) rest -= factor[b * room + a] * trial[b];
      trial[a] = rest * this.reciprocal[a];
    }
  }
}
