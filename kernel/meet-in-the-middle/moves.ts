import { Doubles, doubles, Ints, ints, sortByFallingKey, withRoom } from "../arrays";
import { Node } from "../rows/node";
import { addScaled, entryAt, GrowingBuffer } from "../rows/vectors";

/** Losses are counted in this many classes. */
const CLASSES = 96;
/** Tabulating a subset costs as much as looking this many up. */
const TABLE_COST: f64 = 3;
/** A wider range is no job for meet-in-the-middle. */
const MOST_STEPS: f64 = 1000;

/**
 * A solved node as a start and moves away from it. Each free variable starts at the end that its reduced profit d
 * favours, and a step from there loses |d|. With multipliers y, a variant scores bound − Σ losses − y·slack, exactly.
 */
export class Moves {
  count: i32 = 0;
  /** By move, the least loss first. */
  variable: Ints = ints(0);
  loss: Doubles = doubles(0);
  steps: Ints = ints(0);
  direction: Doubles = doubles(0);
  /** The rows' activity and the score at the start. */
  start: usize = 0;
  /** By variable. */
  startValue: Doubles = doubles(0);
  /** After `plan`: the moves that the gap can pay for, how many of those are the tail, and its subsets. */
  usable: i32 = 0;
  cut: i32 = 0;
  tailSize: f64 = 0;
  private buffer: GrowingBuffer = new GrowingBuffer();
  private saving: Doubles = doubles(0);
  private rangeOf: Doubles = doubles(0);
  private slopeOf: Doubles = doubles(0);
  private histogram: Doubles = doubles(CLASSES + 1);
  private tailSizes: Doubles = doubles(0);

  constructor(private node: Node) {}

  /** After `certificate.bound`. False if some variable is continuous or has a wide range. */
  @exposed list(): bool {
    const subproblem = this.node.subproblem;
    const tableau = this.node.tableau;
    this.makeRoom(subproblem.variables);
    this.start = this.buffer.reserve(subproblem.width);
    memory.copy(this.start, tableau.fixedSum, subproblem.width);
    for (let variable = 0; variable < subproblem.variables; variable++) {
      if (!subproblem.isInteger[variable]) return false;
      this.startValue[variable] = tableau.fixedValue[variable];
    }
    this.count = 0;
    for (let k = 0; k < tableau.count; k++) {
      const rest = tableau.rest(tableau.column(k));
      const far = rest + tableau.reach(tableau.column(k));
      if (!this.include(tableau.variable(tableau.column(k)), min(rest, far), max(rest, far))) return false;
    }
    for (let i = 0; i < tableau.rows; i++)
      if (!this.include(tableau.basic(i), tableau.lower(i), tableau.upper(i))) return false;
    sortByFallingKey(this.variable, this.count, this.saving);
    for (let k = 0; k < this.count; k++) {
      const variable = this.variable[k];
      this.loss[k] = -this.saving[variable];
      this.steps[k] = i32(this.rangeOf[variable]);
      this.direction[k] = this.slopeOf[variable] > 0 ? -1 : 1;
    }
    return true;
  }

  /** The subsets that a pass up to this gap must visit, with the best cut whose tail fits. A histogram of losses counts them. */
  @exposed plan(gap: f64, mostTail: f64): f64 {
    this.usable = 0;
    while (this.usable < this.count && this.loss[this.usable] <= gap) this.usable++;
    this.clearHistogram();
    this.tailSizes[0] = 1;
    let last = 0;
    for (; last < this.usable && this.tailSizes[last] <= mostTail; last++)
      this.tailSizes[last + 1] = this.addToHistogram(last, gap);
    this.clearHistogram();
    let best = Infinity;
    for (let cut = this.usable, headSize = 1.0; cut >= 0 && headSize < best; cut--) {
      if (cut <= last && this.tailSizes[cut] <= mostTail && TABLE_COST * this.tailSizes[cut] + headSize < best) {
        best = TABLE_COST * this.tailSizes[cut] + headSize;
        this.cut = cut;
        this.tailSize = this.tailSizes[cut];
      }
      if (cut > 0) headSize = this.addToHistogram(cut - 1, gap);
    }
    this.node.tableau.work += 4 * CLASSES * this.usable;
    return best;
  }

  /** Adds one step of the move to a vector of activities. */
  @inline apply(move: i32, activity: usize): void {
    addScaled(
      activity,
      this.direction[move],
      this.node.subproblem.column(this.variable[move]),
      this.node.subproblem.width,
    );
  }

  @inline entry(move: i32, row: i32): f64 {
    return this.direction[move] * entryAt(this.node.subproblem.column(this.variable[move]), row);
  }

  private include(variable: i32, lower: f64, upper: f64): bool {
    const subproblem = this.node.subproblem;
    if (variable >= subproblem.variables) return true;
    if (!(upper - lower <= MOST_STEPS)) return false;
    const slope = this.node.certificate.reducedProfit(variable);
    this.slopeOf[variable] = slope;
    this.saving[variable] = -abs(slope);
    this.rangeOf[variable] = upper - lower;
    this.startValue[variable] = slope > 0 ? upper : lower;
    addScaled(this.start, this.startValue[variable], subproblem.column(variable), subproblem.width);
    if (lower < upper) this.variable[this.count++] = variable;
    return true;
  }

  private clearHistogram(): void {
    this.histogram.fill(0);
    this.histogram[0] = 1;
  }

  /** Returns the subsets counted so far. */
  private addToHistogram(move: i32, gap: f64): f64 {
    const histogram = this.histogram;
    const stride = i32((this.loss[move] / gap) * CLASSES + 0.5);
    let total = 0.0;
    for (let c = CLASSES; c >= 0; c--) {
      let subsets = histogram[c];
      for (let step = 1; step <= this.steps[move] && step * stride <= c; step++)
        subsets += histogram[c - step * stride];
      histogram[c] = subsets;
      total += subsets;
    }
    return total;
  }

  private makeRoom(variables: i32): void {
    this.variable = withRoom(this.variable, variables);
    this.loss = withRoom(this.loss, variables);
    this.steps = withRoom(this.steps, variables);
    this.direction = withRoom(this.direction, variables);
    this.startValue = withRoom(this.startValue, variables);
    this.saving = withRoom(this.saving, variables);
    this.rangeOf = withRoom(this.rangeOf, variables);
    this.slopeOf = withRoom(this.slopeOf, variables);
    this.tailSizes = withRoom(this.tailSizes, variables + 1);
  }
}
