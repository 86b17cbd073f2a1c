// The priced bound of facility location and of networks. With multipliers μ on the model's rows and λ on the rules,
//   score ≤ −μ·b + λ·side + max Σ_i (w_i(μ) − c_i − λ·a_i)·x_i,
// where w_i is the site's own knapsack and the maximum is over the selection: a covering knapsack or a count for each tier.
// The level method minimises this over μ and λ. Its coordinates are the dualised rows, the rules, and shifts. A shift
// adds one amount to the multipliers of all rows beyond a tier. The shifts add no freedom, but a metric: where capacity is tight the function has a
// long, flat valley along each. The step lengths of the shifts and of the rules are learned from their slopes.

import { copyDoubles, Doubles, doubles, Ints, ints, larger, SAFETY, smaller } from "../arrays";
import { Selection } from "../knapsack/selection";
import { CUTOFF, GOES_ON, LevelMethod } from "../level/level-method";
import { BlockGains } from "./block-gains";
import { DualisedModel } from "./dualised-model";
import { Rules } from "./rules";

const CUTS = 20;
/** Past so many rounds, a chosen site keeps an upper bound in place of its exact gain. */
const MOST_REFINEMENTS = 30;
/** The slopes along all shifts together, and along all rules together, are scaled to these shares of the customers' slopes. */
const SHIFT_SHARE: f64 = 0.7;
const RULE_SHARE: f64 = 1;
/** By how much such a step length may differ from its first value, and how much each run forgets of the slopes. */
const MOST_STRETCH: f64 = 100;
const MEMORY: f64 = 0.7;

@exposed
export class Lagrangean {
  /** A multiplier for each row and then each rule: the start of a run, and after it the best ones. */
  @exposed multipliers: Doubles;
  /** After a run: the selections averaged. */
  @exposed point: Doubles;
  @exposed level: LevelMethod;
  /** The two parts of the last value. */
  private remainder: f64 = 0;
  private selectionValue: f64 = 0;
  private gain: Doubles;
  /** The rows' multipliers with the shifts. */
  private multiplier: Doubles;
  /** By dualised row: its side, and the shifts that move it. Neighbours mostly have the same. */
  private demand: Doubles;
  private pattern: Ints;
  /** Sums of squared slopes: along each rule and shift; and, in step lengths, along all customers. */
  private squares: Doubles;
  private customerSquares: f64 = 0;
  private ruleCharge: Doubles;
  private cutoff: f64 = 0;
  /** No solution scores this little, so a value below it proves a box infeasible. */
  private floor: f64;
  private ownWork: f64 = 0;

  /**
   * `unit` is the level method's step length for each multiplier and shift; a rule with 0 is left to the selection.
   * Bit s of a row's `shiftBits` says whether shift s moves it.
   */
  constructor(
    private model: DualisedModel,
    private rules: Rules,
    private gains: BlockGains,
    public selection: Selection,
    private unit: Doubles,
    private shiftBits: Ints,
  ) {
    this.floor = -1.01 * model.worstCost() - 1;
    this.multipliers = doubles(unit.length);
    this.multiplier = doubles(model.demand.length);
    this.demand = doubles(model.demand.length);
    this.pattern = ints(model.demand.length);
    this.squares = doubles(unit.length - model.demand.length);
    this.point = doubles(model.sites);
    this.level = new LevelMethod(unit.length, model.sites, CUTS);
    this.gain = doubles(model.sites);
    this.ruleCharge = doubles(model.sites);
  }

  @exposed get work(): f64 {
    return this.ownWork + this.gains.work + this.selection.work + this.level.work;
  }

  /** Starts a run on the selection's box, and may narrow that. False if it holds no solution. */
  @exposed begin(cutoff: f64, iterations: i32): bool {
    const level = this.level;
    const rules = this.rules;
    const lower = this.selection.lower;
    const upper = this.selection.upper;
    if (!rules.propagate(lower, upper) || !this.gains.begin(lower, upper)) return false;
    this.selection.begin();
    const dualised = this.gains.dualisedCount;
    const dimension = dualised + this.squares.length;
    for (let k = 0; k < dimension; k++) {
      const own = this.multiplierAt(k);
      const r = k - dualised;
      level.unit[k] = r < 0 ? this.unit[own] : this.learnedUnit(r);
      level.trial[k] = this.unit[own] > 0 && r < rules.count ? this.multipliers[own] : 0;
      if (r < 0) level.sign[k] = f64(this.model.isInequality(own));
      else level.sign[k] = r >= rules.count ? 0 : f64(rules.lower[r] === -Infinity) - f64(rules.upper[r] === Infinity);
    }
    for (let k = 0; k < dualised; k++) {
      this.demand[k] = this.model.demand[this.gains.dualised[k]];
      this.pattern[k] = this.shiftBits[this.gains.dualised[k]];
    }
    this.customerSquares *= MEMORY;
    for (let r = 0; r < this.squares.length; r++) this.squares[r] *= MEMORY;
    this.cutoff = cutoff;
    level.confine(
      this.gains.leastMultiplier,
      this.gains.mostMultiplier,
      min(dualised, this.gains.leastMultiplier.length),
    );
    level.begin(dimension, cutoff, iterations);
    return true;
  }

  /** Iterates until the run has an outcome, or for about `work`. */
  @exposed advance(work: f64): i32 {
    const limit = this.work + work;
    let outcome = GOES_ON;
    do outcome = this.level.tell(this.evaluate(this.level.trial));
    while (outcome === GOES_ON && this.work < limit);
    return outcome;
  }

  /** Returns to the best multipliers, with the exact selection, and there rules out the sites and lanes that cannot beat the cutoff. */
  @exposed finish(outcome: i32, remembers: bool): void {
    const level = this.level;
    if (remembers) level.remember();
    if (this.selection.isRough) {
      this.selection.isRough = false;
      level.value = smaller(level.value, this.evaluate(level.centre));
    } else if (!level.isAtCentre) this.evaluate(level.centre);
    const isCutOff = outcome === CUTOFF || level.value <= this.cutoff;
    const dualised = this.gains.dualisedCount;
    for (let k = 0; k < dualised + this.rules.count; k++)
      this.multipliers[this.multiplierAt(k)] = k < dualised ? this.multiplier[k] : level.centre[k];
    copyDoubles(this.point, level.primalPoint, this.point.length);
    if (!isCutOff && this.gains.leastMultiplier.length > 0) level.widen();
    level.bundle.average(this.point);
    if (isCutOff || this.cutoff === -Infinity || !isFinite(level.value)) return;
    const floor = this.cutoff - this.remainder;
    this.selection.narrow(floor);
    this.gains.narrow(this.selection, this.selectionValue, floor);
  }

  private evaluate(trial: Doubles): f64 {
    const multiplier = this.multiplier;
    const model = this.model;
    const gains = this.gains;
    const selection = this.selection;
    const subgradient = this.level.subgradient;
    const count = gains.dualisedCount;
    const demands = this.demand;
    const patterns = this.pattern;
    let payment = 0.0;
    let magnitude = 0.0;
    for (let k = 0; k < count; ) {
      const pattern = patterns[k];
      let shift = 0.0;
      for (let bits = pattern; bits !== 0; bits &= bits - 1) shift += trial[count + this.rules.count + ctz(bits)];
      for (; k < count && patterns[k] === pattern; k++) {
        const own = trial[k] + shift;
        multiplier[k] = own;
        payment += own * demands[k];
        magnitude += abs(own * demands[k]);
        subgradient[k] = -demands[k];
      }
    }
    const allowance = this.chargeRules(trial);
    gains.isRough = selection.isRough;
    gains.findGains(multiplier, selection.upper, this.gain);
    let value = 0.0;
    let rounds = 0;
    do {
      for (let i = 0; i < model.sites; i++)
        selection.profit[i] = this.gain[i] - model.fixedCost[i] - this.ruleCharge[i];
      value = selection.solve();
    } while (value > -Infinity && ++rounds < MOST_REFINEMENTS && gains.refine(selection.solution, this.gain));
    for (let i = 0; i < model.sites; i++) magnitude += abs(this.gain[i]) + selection.upper[i] * abs(model.fixedCost[i]);
    this.remainder = SAFETY * (magnitude + gains.magnitude) - payment - gains.settledCost + allowance;
    copyDoubles(this.level.primalPoint, selection.solution, model.sites);
    gains.addDeliveries(selection.solution, subgradient);
    this.addRuleSlopes(trial);
    this.addShiftSlopes();
    this.ownWork += 4 * (gains.dualisedCount + model.sites);
    this.selectionValue = value;
    return this.remainder + value > this.floor ? this.remainder + value : -Infinity;
  }

  @inline private multiplierAt(k: i32): i32 {
    const dualised = this.gains.dualisedCount;
    return k < dualised ? this.gains.dualised[k] : this.model.demand.length + k - dualised;
  }

  private learnedUnit(r: i32): f64 {
    const first = this.unit[this.model.demand.length + r];
    if (first === 0 || this.customerSquares === 0 || this.squares[r] === 0) return first;
    const share =
      r < this.rules.count
        ? RULE_SHARE / Math.sqrt(max(1, this.rules.count - 1))
        : SHIFT_SHARE / Math.sqrt(this.squares.length - this.rules.count);
    const balanced = share * Math.sqrt(this.customerSquares / this.squares[r]);
    return larger(first / MOST_STRETCH, smaller(balanced, first * MOST_STRETCH));
  }

  private addShiftSlopes(): void {
    const subgradient = this.level.subgradient;
    const unit = this.level.unit;
    const dualised = this.gains.dualisedCount;
    const first = dualised + this.rules.count;
    const patterns = this.pattern;
    let squares = 0.0;
    subgradient.fill(0, first, dualised + this.squares.length);
    for (let k = 0; k < dualised; ) {
      const pattern = patterns[k];
      let slope = 0.0;
      for (; k < dualised && patterns[k] === pattern; k++) {
        slope += subgradient[k];
        squares += subgradient[k] * unit[k] * subgradient[k] * unit[k];
      }
      for (let bits = pattern; bits !== 0; bits &= bits - 1) subgradient[first + ctz(bits)] += slope;
    }
    this.customerSquares += squares;
    for (let r = 0; r < this.squares.length; r++)
      this.squares[r] += subgradient[dualised + r] * subgradient[dualised + r];
  }

  /** Sets each site's λ·a_i, and returns λ·side with its margin for rounding. */
  private chargeRules(multiplier: Doubles): f64 {
    const rules = this.rules;
    const first = this.gains.dualisedCount;
    let allowance = 0.0;
    for (let r = 0; r < rules.count; r++) {
      const own = multiplier[first + r];
      if (own !== 0)
        allowance += own * (own > 0 ? rules.upper[r] : rules.lower[r]) + SAFETY * abs(own) * rules.magnitude[r];
    }
    for (let site = 0; site < this.model.sites; site++) {
      let charge = 0.0;
      for (let k = rules.start[site]; k < rules.start[site + 1]; k++)
        charge += multiplier[first + rules.rule[k]] * rules.weight[k];
      this.ruleCharge[site] = charge;
    }
    return allowance;
  }

  private addRuleSlopes(multiplier: Doubles): void {
    const rules = this.rules;
    const first = this.gains.dualisedCount;
    rules.measure(this.selection.solution);
    for (let r = 0; r < rules.count; r++) {
      const own = multiplier[first + r];
      const activity = rules.activity[r];
      const nearest = larger(rules.lower[r], smaller(activity, rules.upper[r]));
      this.level.subgradient[first + r] = (own === 0 ? nearest : own > 0 ? rules.upper[r] : rules.lower[r]) - activity;
    }
  }
}
