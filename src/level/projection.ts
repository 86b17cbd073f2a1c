/** Added to the Gram matrix's diagonal, relatively, so that dependent cuts still factorise. */
const RIDGE = 1e-11;

/**
 * Projects a point onto an intersection of half-spaces g_k·step ≤ −excess_k, in the dual:
 * min ½·αᵀGα − excess·α over α ≥ 0, with G the Gram matrix of the g_k. Then step = −Σ α_k·g_k.
 * An active-set method that starts from the previous α.
 */
export class Projection {
  readonly gram: Float64Array;
  readonly excess: Float64Array;
  readonly weight: Float64Array;
  /** The cuts with positive weight, and the Cholesky factor of the first `factored` of them. */
  private readonly active: Int32Array;
  private activeCount = 0;
  private factored = 0;
  private readonly factor: Float64Array;
  private readonly trial: Float64Array;

  constructor(private readonly room: number) {
    this.gram = new Float64Array(room * room);
    this.factor = new Float64Array(room * room);
    this.excess = new Float64Array(room);
    this.weight = new Float64Array(room);
    this.trial = new Float64Array(room);
    this.active = new Int32Array(room);
  }

  /** Sets the weights of the first `count` cuts. False if their half-spaces do not meet. */
  solve(count: number): boolean {
    this.activeCount = 0;
    this.factored = 0;
    for (let k = 0; k < count; k++) if (this.weight[k] > 0) this.active[this.activeCount++] = k;
    for (let round = 0; round < 3 * count; round++) {
      while (this.activeCount > 0 && !this.stepTowardsMinimum());
      const violated = this.mostViolated(count);
      if (violated < 0) break;
      this.active[this.activeCount++] = violated;
    }
    // Without a common point only the ridge keeps α finite, and then it carries the objective.
    let [total, ridge] = [0, 0];
    for (let k = 0; k < count; k++) {
      total += this.weight[k] * this.excess[k];
      ridge += RIDGE * this.gram[k * this.room + k] * this.weight[k] ** 2;
    }
    return ridge < 0.5 * total;
  }

  private mostViolated(count: number): number {
    const { gram, weight, excess, active, room } = this;
    let worst = -1;
    let worstDistance = 0;
    for (let k = 0; k < count; k++) {
      if (weight[k] > 0) continue;
      let violation = excess[k];
      for (let a = 0; a < this.activeCount; a++) violation -= gram[k * room + active[a]] * weight[active[a]];
      if (violation <= 1e-6 * Math.abs(excess[k])) continue;
      const distance = (violation * violation) / gram[k * room + k];
      if (distance > worstDistance && distance < Infinity) {
        worst = k;
        worstDistance = distance;
      }
    }
    return worst;
  }

  /** Moves α towards the minimum over the active cuts. False if a weight reached 0 first; that cut is dropped. */
  private stepTowardsMinimum(): boolean {
    const { weight, active, trial, activeCount } = this;
    this.minimiseOverActive();
    let length = 1;
    let blocking = -1;
    for (let a = 0; a < activeCount; a++) {
      if (trial[a] > 0) continue;
      const reach = weight[active[a]] / (weight[active[a]] - trial[a]) || 0;
      if (reach <= length) {
        length = reach;
        blocking = a;
      }
    }
    for (let a = 0; a < activeCount; a++) weight[active[a]] += length * (trial[a] - weight[active[a]]);
    if (blocking < 0) return true;
    weight[active[blocking]] = 0;
    for (let a = blocking + 1; a < activeCount; a++) active[a - 1] = active[a];
    this.activeCount--;
    this.factored = blocking;
    return false;
  }

  private minimiseOverActive(): void {
    const { gram, factor, active, trial, excess, room, activeCount } = this;
    for (let a = this.factored; a < activeCount; a++) {
      for (let b = 0; b <= a; b++) {
        const entry = gram[active[a] * room + active[b]];
        let rest = entry;
        for (let c = 0; c < b; c++) rest -= factor[a * room + c] * factor[b * room + c];
        factor[a * room + b] = b < a ? rest / factor[b * room + b] : Math.sqrt(Math.max(rest, 0) + RIDGE * entry);
      }
    }
    this.factored = activeCount;
    for (let a = 0; a < activeCount; a++) {
      let rest = excess[active[a]];
      for (let b = 0; b < a; b++) rest -= factor[a * room + b] * trial[b];
      trial[a] = rest / factor[a * room + a];
    }
    for (let a = activeCount - 1; a >= 0; a--) {
      let rest = trial[a];
      for (let b = a + 1; b < activeCount; b++) rest -= factor[b * room + a] * trial[b];
      trial[a] = rest / factor[a * room + a];
    }
  }
}
