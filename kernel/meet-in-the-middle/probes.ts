import { Ints, ints, withRoom } from "../arrays";
import { CELL_BITS, MOST_DIMENSIONS, MULTIPLIERS } from "./grid";
import { TailTable } from "./tail-table";

/** The subsets of the head that are looked up together. */
export const BATCH = 128;
/** Losses within the gap fall into fewer than 255 classes. */
export const CLASS_BITS: i32 = i32(CELL_BITS) - 5;
const CELL: i32 = 1 << i32(CELL_BITS);
/** A budget pays for fewer cells than this along one dimension. */
const MOST_CELLS_A_WAY = 7;

/**
 * The cells in which a batch of heads may find their tails. Whether a cell is paid for, and whether it is empty, is a
 * toss-up, so no loop here branches on that: each writes its entry, and counts it only if it is wanted.
 */
export class Probes {
  count: i32 = 0;
  /** By probe: its head in the batch, the cell's hash, and the loss that is left for a tail there. */
  head: Ints = ints(BATCH);
  hash: Ints = ints(BATCH);
  budget: Ints = ints(BATCH);
  /** By dimension·BATCH + head: how far the head's room lies above the lower edge of its cell. */
  above: Ints = ints(MOST_DIMENSIONS * BATCH);

  /** The head's own cell. */
  @inline add(hash: u32, budget: i32): void {
    this.head[this.count] = this.count;
    this.hash[this.count] = hash;
    this.budget[this.count++] = budget;
  }

  /** Adds the cells below those so far, in this dimension, whose least slack the budget pays for. */
  extend(dimension: i32): void {
    const before = this.count;
    const heads = withRoom(this.head, MOST_CELLS_A_WAY * before + 1);
    const hashes = withRoom(this.hash, MOST_CELLS_A_WAY * before + 1);
    const budgets = withRoom(this.budget, MOST_CELLS_A_WAY * before + 1);
    const above = this.above;
    const multiplier = MULTIPLIERS[dimension];
    let count = before;
    for (let k = 0; k < count; k++) {
      const head = heads[k];
      const rest = budgets[k] - select<i32>(above[dimension * BATCH + head], CELL, k < before);
      heads[count] = head;
      hashes[count] = hashes[k] - multiplier;
      budgets[count] = rest;
      count += i32(rest >= 0);
    }
    this.head = heads;
    this.hash = hashes;
    this.budget = budgets;
    this.count = count;
  }

  /** Keeps the probes whose slot in the table holds a tail that is cheap enough. */
  sift(table: TailTable): void {
    const heads = this.head;
    const hashes = this.hash;
    const budgets = this.budget;
    let kept = 0;
    for (let k = 0, count = this.count; k < count; k++) {
      const hash = hashes[k];
      const budget = budgets[k];
      heads[kept] = heads[k];
      hashes[kept] = hash;
      budgets[kept] = budget;
      kept += i32(table.leastLossAt(hash) <= budget >> CLASS_BITS);
    }
    this.count = kept;
  }
}
