import type { Vector } from "../vectors.js";

/** By variable; one that is missing is 0. */
type Sparse = Map<number, bigint>;

const absolute = (value: bigint) => (value < 0n ? -value : value);
const divisorOf = (left: bigint, right: bigint): bigint =>
  right === 0n ? absolute(left) : divisorOf(right, left % right);

function addMultiple(target: Sparse, factor: bigint, source: Sparse): void {
  for (const [j, value] of source) target.set(j, (target.get(j) ?? 0n) + factor * value);
}

const sumAt = (point: Sparse, variables: Vector, weights: Vector) =>
  variables.reduce((total, j, k) => total + BigInt(weights[k]) * (point.get(j) ?? 0n), 0n);

/** The whole solutions of linear equations, exactly: an origin plus whole multiples of some directions. */
export class IntegerLattice {
  private readonly origin: Sparse = new Map();
  private directions: Sparse[] = [];
  /** Any other variable is still a direction of its own. */
  private readonly known = new Set<number>();

  /** Keeps the points with Σ weights·x = side. False if there is none. */
  impose(variables: Vector, weights: Vector, side: number): boolean {
    for (const j of variables) if (this.known.size < this.known.add(j).size) this.directions.push(new Map([[j, 1n]]));
    const moves = this.directions.map((direction) => ({ direction, slope: sumAt(direction, variables, weights) }));
    // Euclid's algorithm on the slopes, until a single direction changes the sum.
    let moving = moves.filter(({ slope }) => slope !== 0n);
    while (moving.length > 1) {
      const least = moving.reduce((best, move) => (absolute(move.slope) < absolute(best.slope) ? move : best));
      for (const move of moving) {
        if (move === least) continue;
        addMultiple(move.direction, -(move.slope / least.slope), least.direction);
        move.slope %= least.slope;
      }
      moving = moving.filter(({ slope }) => slope !== 0n);
    }
    const lacking = BigInt(side) - sumAt(this.origin, variables, weights);
    const [last] = moving;
    if (!last || lacking % last.slope !== 0n) return lacking === 0n;
    addMultiple(this.origin, lacking / last.slope, last.direction);
    this.directions = this.directions.filter((direction) => direction !== last.direction);
    return true;
  }

  /** The least and the largest value from `lower` to `upper` that Σ weights·x can take; reversed if there is none. */
  reachable(variables: Vector, weights: Vector, lower: number, upper: number): [number, number] {
    let step = variables.reduce((own, j, k) => (this.known.has(j) ? own : divisorOf(own, BigInt(weights[k]))), 0n);
    for (const direction of this.directions)
      if (step !== 1n) step = divisorOf(step, sumAt(direction, variables, weights));
    const start = sumAt(this.origin, variables, weights);
    if (step === 0n) return [Math.max(lower, Number(start)), Math.min(upper, Number(start))];
    const remainder = (value: bigint) => Number(((value % step) + step) % step);
    return [
      Number.isSafeInteger(lower) ? lower + remainder(start - BigInt(lower)) : lower,
      Number.isSafeInteger(upper) ? upper - remainder(BigInt(upper) - start) : upper,
    ];
  }
}
