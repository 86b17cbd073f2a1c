import { Doubles, doubles, larger } from "../arrays";
import { Rules } from "./rules";

/** Where a look at all exchanges takes more work than this, they are tried only if no single move repairs anything. */
const CHEAP_EXCHANGES: f64 = 2e5;

/** Changes a set of open sites, by opening one, closing one, or both at once. −1 stands for no site. */
@exposed
export class RuleRepair {
  /** The set, which is changed in place, and the box that it stays in. */
  @exposed open: Doubles;
  @exposed lower: Doubles;
  @exposed upper: Doubles;
  @exposed work: f64 = 0;
  /** The best repair so far: its loss of profit for the violation that it removes, and its two sites. */
  private bestRatio: f64 = 0;
  private bestIn: i32 = -1;
  private bestOut: i32 = -1;

  constructor(protected rules: Rules) {
    const sites = rules.start.length - 1;
    this.open = doubles(sites);
    this.lower = doubles(sites);
    this.upper = doubles(sites);
  }

  /** Meets the rules by the moves that lose the least profit for the violation that they remove. False if it cannot in `work`. */
  @exposed meetRules(profit: Doubles, work: f64): bool {
    const rules = this.rules;
    const sites = this.open.length;
    const limit = this.work + work;
    const isCheap = f64(sites) * (sites + rules.rule.length) <= CHEAP_EXCHANGES;
    rules.measure(this.open);
    for (let moves = 0; rules.violation() > 0; moves++) {
      this.bestRatio = Infinity;
      for (let out = -1; out < sites; out++) this.weighRepairs(out, out < 0 || isCheap, profit);
      const needsExchange = !isCheap && this.bestRatio === Infinity;
      for (let out = 0; needsExchange && out < sites && this.work < limit; out++) this.weighRepairs(out, true, profit);
      if (this.bestRatio === Infinity || moves === 2 * sites || this.work > limit) return false;
      this.move(this.bestIn, this.bestOut);
    }
    return true;
  }

  /** The closing of `out` alone and, if `mayExchange`, together with each opening. */
  private weighRepairs(out: i32, mayExchange: bool, profit: Doubles): void {
    if (out >= 0 && !this.mayClose(out)) return;
    const rules = this.rules;
    const closing = out < 0 ? 0 : rules.violationOfShift(out, -1);
    if (out >= 0) rules.shift(out, -1);
    const end = mayExchange ? this.open.length : 0;
    for (let into = -1; into < end; into++) {
      if (into >= 0 && !this.mayOpen(into)) continue;
      const repair = -closing - (into < 0 ? 0 : rules.violationOfShift(into, 1));
      const loss = larger(0, (out < 0 ? 0 : profit[out]) - (into < 0 ? 0 : profit[into])) + 1e-300;
      if (repair <= 1e-15 || loss / repair >= this.bestRatio) continue;
      this.bestRatio = loss / repair;
      this.bestIn = into;
      this.bestOut = out;
    }
    if (out >= 0) rules.shift(out, 1);
    this.work += 4 * (mayExchange ? rules.rule.length : 2 * (rules.start[out + 1] - rules.start[out]));
  }

  @inline protected mayOpen(site: i32): bool {
    return this.open[site] < this.upper[site];
  }

  @inline protected mayClose(site: i32): bool {
    return this.open[site] > this.lower[site];
  }

  protected move(into: i32, out: i32): void {
    if (into >= 0) this.open[into] += 1;
    if (out >= 0) this.open[out] -= 1;
    this.rules.measure(this.open);
    this.work += this.rules.count + this.open.length;
  }
}
