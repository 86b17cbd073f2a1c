import { Doubles, doubles, Ints, larger, smaller } from "../arrays";

/** What more passes would find is left to the subgraphs below. */
const MOST_PASSES = 100;

/** Rows on the sites alone, lower ≤ Σ weight·x ≤ upper, stored site by site. */
@exposed
export class Rules {
  count: i32;
  /** Σ |weight| + |side| of each rule: the scale of its rounding errors. */
  magnitude: Doubles;
  /** Of the x that was measured last. */
  activity: Doubles;
  private least: Doubles;
  private most: Doubles;

  /** Site i's entries are start[i] … start[i + 1] − 1. */
  constructor(
    public start: Ints,
    public rule: Ints,
    public weight: Doubles,
    public lower: Doubles,
    public upper: Doubles,
  ) {
    const count = lower.length;
    this.count = count;
    this.magnitude = doubles(count);
    this.activity = doubles(count);
    this.least = doubles(count);
    this.most = doubles(count);
    for (let r = 0; r < count; r++)
      this.magnitude[r] = larger(isFinite(lower[r]) ? abs(lower[r]) : 0, isFinite(upper[r]) ? abs(upper[r]) : 0);
    for (let k = 0; k < rule.length; k++) this.magnitude[rule[k]] += abs(weight[k]);
  }

  measure(x: Doubles): void {
    this.activity.fill(0);
    for (let site = 0; site < x.length; site++) if (x[site] !== 0) this.shift(site, x[site]);
  }

  /** Changes the activities as if the site's value had changed by `amount`. */
  @inline shift(site: i32, amount: f64): void {
    for (let k = this.start[site]; k < this.start[site + 1]; k++)
      this.activity[this.rule[k]] += amount * this.weight[k];
  }

  /** By how much the rule is broken at this activity, as a share of its magnitude; 0 within rounding. */
  @inline violationAt(r: i32, activity: f64): f64 {
    const excess = larger(activity - this.upper[r], this.lower[r] - activity);
    return excess > 1e-14 * this.magnitude[r] ? excess / this.magnitude[r] : 0;
  }

  violation(): f64 {
    let total = 0.0;
    for (let r = 0; r < this.count; r++) total += this.violationAt(r, this.activity[r]);
    return total;
  }

  /** What a shift would add to the violation. */
  violationOfShift(site: i32, amount: f64): f64 {
    let change = 0.0;
    for (let k = this.start[site]; k < this.start[site + 1]; k++) {
      const r = this.rule[k];
      change += this.violationAt(r, this.activity[r] + amount * this.weight[k]) - this.violationAt(r, this.activity[r]);
    }
    return change;
  }

  /** Fixes the sites that some rule leaves no choice for. False if a rule cannot hold in the box. */
  propagate(lower: Doubles, upper: Doubles): bool {
    for (let pass = 0, hasChanged = true; hasChanged && pass < MOST_PASSES; pass++) {
      hasChanged = false;
      this.findRanges(lower, upper);
      for (let r = 0; r < this.count; r++) if (this.isOutOfReach(r, 0, 0)) return false;
      for (let site = 0; site < lower.length; site++) {
        for (let k = this.start[site]; k < this.start[site + 1] && lower[site] < upper[site]; k++) {
          const gain = larger(0, this.weight[k]);
          const loss = larger(0, -this.weight[k]);
          if (this.isOutOfReach(this.rule[k], gain, loss)) upper[site] = lower[site];
          else if (this.isOutOfReach(this.rule[k], loss, gain)) lower[site] = upper[site];
          else continue;
          hasChanged = true;
        }
      }
    }
    return true;
  }

  /** With the least activity raised and the largest one lowered by so much. */
  @inline private isOutOfReach(r: i32, raised: f64, lowered: f64): bool {
    const rounding = 1e-12 * this.magnitude[r];
    return this.least[r] + raised > this.upper[r] + rounding || this.most[r] - lowered < this.lower[r] - rounding;
  }

  private findRanges(lower: Doubles, upper: Doubles): void {
    this.least.fill(0);
    this.most.fill(0);
    for (let site = 0; site < lower.length; site++) {
      for (let k = this.start[site]; k < this.start[site + 1]; k++) {
        this.least[this.rule[k]] += smaller(this.weight[k] * lower[site], this.weight[k] * upper[site]);
        this.most[this.rule[k]] += larger(this.weight[k] * lower[site], this.weight[k] * upper[site]);
      }
    }
  }
}
