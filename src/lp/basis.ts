/** The state of the dual simplex. A depth-first search keeps one for each level. */
export class Basis {
  /** By row: the basic column, its value, and the row of B⁻¹. */
  readonly basic: Int32Array;
  readonly value: Float64Array;
  readonly inverse: Float64Array;
  /** The row prices y. */
  readonly price: Float64Array;
  /** The nonbasic columns that are not fixed. The direction is +1 at the lower bound and −1 at the upper. */
  count = 0;
  readonly nonbasic: Int32Array;
  readonly direction: Float64Array;
  /** −direction·(profit − y·column): what a unit step away from the bound loses. Not negative, but for rounding. */
  readonly loss: Float64Array;
  /** Σ column·value and Σ profit·value over all nonbasic columns, the fixed ones included. */
  readonly activity: Float64Array;
  nonbasicProfit = 0;
  /** The dual objective as the pivots tracked it. It guides; only `Certificates.bound` prunes. */
  objective = 0;
  /** The magnitude of all price changes so far: the scale of the rounding errors in `loss`. */
  drift = 0;

  constructor(rows: number, columns: number) {
    this.basic = new Int32Array(rows);
    this.value = new Float64Array(rows);
    this.inverse = new Float64Array(rows * rows);
    this.price = new Float64Array(rows);
    this.activity = new Float64Array(rows);
    this.nonbasic = new Int32Array(columns);
    this.direction = new Float64Array(columns);
    this.loss = new Float64Array(columns);
  }

  copyFrom(other: Basis): void {
    const { basic, value, price, activity, inverse, nonbasic, direction, loss } = this;
    for (let i = 0; i < basic.length; i++) {
      basic[i] = other.basic[i];
      value[i] = other.value[i];
      price[i] = other.price[i];
      activity[i] = other.activity[i];
    }
    inverse.set(other.inverse);
    for (let k = 0; k < other.count; k++) {
      nonbasic[k] = other.nonbasic[k];
      direction[k] = other.direction[k];
      loss[k] = other.loss[k];
    }
    this.count = other.count;
    this.nonbasicProfit = other.nonbasicProfit;
    this.objective = other.objective;
    this.drift = other.drift;
  }

  /** Forgets the nonbasic column at place k, which is fixed from now on. The last one takes its place. */
  drop(k: number): void {
    const last = --this.count;
    this.nonbasic[k] = this.nonbasic[last];
    this.direction[k] = this.direction[last];
    this.loss[k] = this.loss[last];
  }
}
