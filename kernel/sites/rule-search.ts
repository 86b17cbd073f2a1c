import { copyDoubles, Doubles, doubles, Ints, ints } from "../arrays";
import { RuleRepair } from "./rule-repair";
import { Rules } from "./rules";

/** The penalty for a violation changes by this factor with each move: up while a rule is broken, else down. */
const PENALTY_STEP: f64 = 1.15;
/** Less violation than this is rounding. */
const NONE: f64 = 1e-13;

/** A tabu search for the most profitable set of sites that meets the rules. It swings across their border. */
@exposed
export class RuleSearch extends RuleRepair {
  private best: Doubles;
  /** By site: the move before which it stays as it is. */
  private frozenUntil: Ints;
  private moves: i32 = 0;
  private penalty: f64 = 0;
  /** By how much the present set's profit falls short of the best one's. */
  private lag: f64 = 0;
  private chosenGain: f64 = 0;
  private chosenIn: i32 = -1;
  private chosenOut: i32 = -1;

  constructor(rules: Rules) {
    super(rules);
    this.best = doubles(rules.start.length - 1);
    this.frozenUntil = ints(rules.start.length - 1);
  }

  /** From a set that meets the rules; only `members` change. */
  @exposed improve(profit: Doubles, members: Ints, work: f64): void {
    const limit = this.work + work;
    copyDoubles(this.best, this.open, this.open.length);
    this.rules.measure(this.open);
    this.frozenUntil.fill(0);
    this.penalty = 1e-9;
    this.lag = 0;
    for (let k = 0; k < members.length; k++) this.penalty += abs(profit[members[k]]);
    for (this.moves = 0; this.work < limit && this.moves < 30 * members.length; this.moves++) {
      this.chosenGain = -Infinity;
      this.weighMoves(-1, profit, members);
      for (let k = 0; k < members.length; k++)
        if (this.mayClose(members[k])) this.weighMoves(members[k], profit, members);
      if (this.chosenGain > -Infinity) this.take(this.chosenIn, this.chosenOut, profit);
    }
    copyDoubles(this.open, this.best, this.open.length);
  }

  /** A move to a new best set is taken even if it is tabu. */
  private weighMoves(out: i32, profit: Doubles, members: Ints): void {
    const rules = this.rules;
    if (out >= 0) rules.shift(out, -1);
    const violation = rules.violation();
    for (let k = out < 0 ? 0 : -1; k < members.length; k++) {
      const into = k < 0 ? -1 : members[k];
      if (into >= 0 && !this.mayOpen(into)) continue;
      const change = (into < 0 ? 0 : profit[into]) - (out < 0 ? 0 : profit[out]);
      if (change <= this.chosenGain && change <= this.lag) continue;
      const left = violation + (into < 0 ? 0 : rules.violationOfShift(into, 1));
      this.work += into < 0 ? 0 : 4 * (rules.start[into + 1] - rules.start[into]);
      const isRecord = left < NONE && change > this.lag + NONE * abs(change);
      const gain = isRecord ? Infinity : change - this.penalty * left;
      if (gain <= this.chosenGain || (!isRecord && (this.isFrozen(into) || this.isFrozen(out)))) continue;
      this.chosenGain = gain;
      this.chosenIn = into;
      this.chosenOut = out;
    }
    if (out >= 0) rules.shift(out, 1);
    this.work += 2 * members.length + 4 * rules.count;
  }

  @inline private isFrozen(site: i32): bool {
    return site >= 0 && this.frozenUntil[site] > this.moves;
  }

  private take(into: i32, out: i32, profit: Doubles): void {
    this.move(into, out);
    this.lag -= (into < 0 ? 0 : profit[into]) - (out < 0 ? 0 : profit[out]);
    if (into >= 0) this.frozenUntil[into] = this.moves + 2 + (this.moves % 3);
    if (out >= 0) this.frozenUntil[out] = this.moves + 4 + (this.moves % 7);
    const isMet = this.rules.violation() === 0;
    this.penalty *= isMet ? 1 / PENALTY_STEP : PENALTY_STEP;
    if (!isMet || this.lag >= 0) return;
    this.lag = 0;
    copyDoubles(this.best, this.open, this.open.length);
  }
}
