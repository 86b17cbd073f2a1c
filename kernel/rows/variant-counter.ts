import { Doubles, doubles, withRoom } from "../arrays";
import { Node } from "./node";

const MOST_EXACT: f64 = 4e15;

/** An exact count of variants, as Σ_k multiples[k]·2^k. A node that would make it inexact is not taken in. */
export class VariantCounter {
  @exposed multiples: Doubles = doubles(0);
  /** The multiples from here on are 0. */
  @exposed length: i32 = 0;
  /** The node that was measured last has factor·2^power variants. */
  private power: i32 = 0;
  private factor: f64 = 1;

  clear(variables: i32): void {
    this.multiples = withRoom(this.multiples.fill(0, 0, this.length), variables + 1);
    this.length = 0;
  }

  add(node: Node): void {
    this.measure(node);
    if (this.fits(this.power, this.factor)) this.put(this.power, this.factor);
  }

  /** Caps the twins of the row's variable, whose range has just been cut from `upper`, and adds the variants that this takes. */
  addMirrored(node: Node, row: i32, upper: f64): void {
    this.measure(node);
    const power = this.power;
    const factor = this.factor;
    node.capTwins(row, upper);
    this.measure(node);
    if (!this.fits(power, factor) || !this.fits(this.power, this.factor)) return;
    this.put(power, factor);
    this.put(this.power, -this.factor);
  }

  @inline private fits(power: i32, factor: f64): bool {
    return abs(this.multiples[power]) + factor < MOST_EXACT;
  }

  private put(power: i32, factor: f64): void {
    this.multiples[power] += factor;
    this.length = max(this.length, power + 1);
  }

  private measure(node: Node): void {
    const tableau = node.tableau;
    this.power = 0;
    this.factor = 1;
    for (let k = 0; k < tableau.count; k++)
      this.include(node, tableau.variable(tableau.column(k)), abs(tableau.reach(tableau.column(k))));
    for (let i = 0; i < tableau.rows; i++) this.include(node, tableau.basic(i), tableau.upper(i) - tableau.lower(i));
  }

  @inline private include(node: Node, variable: i32, steps: f64): void {
    if (variable >= node.subproblem.variables || !node.subproblem.isInteger[variable]) return;
    if (steps === 1) this.power++;
    else this.factor *= steps + 1;
  }
}
