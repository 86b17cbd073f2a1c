// Knapsacks side by side under one more row, solved exactly. With a multiplier λ on that row, any choice falls short of the
// priced bound by its blocks' losses plus λ·slack. So the best one is among those whose every block loses little: these
// are listed block by block, and merged like the states of a knapsack. The allowance grows until a choice keeps to it.

import type { Box } from "../../model/formulation/box.js";
import { sum, type Vector } from "../../model/vectors.js";

/** The first allowance is this share of what the row's multiplier makes of an average column. */
const FIRST_SHARE = 1 / 4096;
const GROWTH = 2;
const MOST_DEPTH = 2000;
/** With more steps to list a block's nearly best solutions, they tie, and enumeration does better. */
const MOST_STEPS = 40_000;
export const MERGE_WORK_LIMIT = 1e7;

export interface MergeTask {
  /** By block: its columns, which are fixed or binary, and the capacity for their weights, which are not negative. */
  readonly blocks: readonly { readonly columns: Vector; readonly capacity: number }[];
  readonly weight: Float64Array;
  /** With the row's multiplier, and each block's best solution for it. */
  readonly profit: Float64Array;
  readonly best: Float64Array;
  /** The row, as use·x ≤ use·best + slack. */
  readonly use: Float64Array;
  readonly slack: number;
  readonly multiplier: number;
  readonly box: Box;
}

/** A change from `best`: what it adds to the row and what it loses. It flips its own columns and those of `earlier`. */
interface Change {
  readonly use: number;
  readonly loss: number;
  readonly flips: Vector;
  readonly earlier?: Change;
}

/** Those that no other beats in both use and profit without the multipliers, by rising use. */
function undominated(changes: Change[], multiplier: number): Change[] {
  let most = -Infinity;
  return changes
    .sort((left, right) => left.use - right.use || left.loss - right.loss)
    .filter(({ use, loss }) => {
      const isBetter = multiplier * use - loss > most;
      if (isBetter) most = multiplier * use - loss;
      return isBetter;
    });
}

class Merge {
  work = 0;
  /** By block: the free columns by falling profit for their weight, and the room that the fixed ones leave. */
  private readonly orders: readonly { readonly free: Vector; readonly room: number }[];

  constructor(private readonly task: MergeTask) {
    const { blocks, weight, profit, box } = task;
    const rateOf = (j: number) => profit[j] / weight[j] || 0;
    this.orders = blocks.map(({ columns, capacity }) => ({
      free: columns.filter((j) => box.lower[j] < box.upper[j]).sort((left, right) => rateOf(right) - rateOf(left) || 0),
      room: capacity - sum(columns.map((j) => weight[j] * box.lower[j])),
    }));
  }

  /** The change with the least shortfall, of those that lose at most the allowance. It means nothing past the work limit. */
  bestWithin(allowance: number): Change | undefined {
    const { multiplier, slack } = this.task;
    const lists = this.orders
      .map((order) => this.changesOf(order, allowance))
      .sort((left, right) => left.length - right.length);
    // What the blocks that are still to come can add to the row, at least and at most.
    let [least, most] = [sum(lists.map(([first]) => first?.use ?? 0)), sum(lists.map((own) => own.at(-1)?.use ?? 0))];
    let states: Change[] = [{ use: 0, loss: 0, flips: [] }];
    for (const changes of lists) {
      this.work += (states.length * changes.length) / 2;
      if (this.work > MERGE_WORK_LIMIT || changes.length === 0) return undefined;
      [least, most] = [least - changes[0].use, most - changes[changes.length - 1].use];
      const merged: Change[] = [];
      for (const earlier of states) {
        for (const { use, loss, flips } of changes) {
          const left = slack - earlier.use - use;
          if (left < least) break;
          if (earlier.loss + loss + multiplier * Math.max(0, left - most) <= allowance)
            merged.push({ use: earlier.use + use, loss: earlier.loss + loss, flips, earlier });
        }
      }
      states = undominated(merged, multiplier);
      this.work += 8 * merged.length;
    }
    return states.at(-1);
  }

  /** Depth first, pruned by the LP of the columns that are left. */
  private changesOf({ free, room }: Merge["orders"][0], allowance: number): Change[] {
    const { weight, profit, best, use, box, multiplier } = this.task;
    const isTaken = (j: number) => best[j] - box.lower[j];
    const floor = sum(free.map((j) => profit[j] * isTaken(j))) - allowance;
    const [changes, flips] = [[] as Change[], [] as number[]];
    let steps = 0;
    const visit = (place: number, left: number, gain: number, added: number): void => {
      let hope = gain;
      for (let k = place, rest = left; k < free.length && rest >= 0 && profit[free[k]] > 0; rest -= weight[free[k++]])
        hope += weight[free[k]] <= rest ? profit[free[k]] : (profit[free[k]] * rest) / weight[free[k]];
      this.work += place > MOST_DEPTH || ++steps > MOST_STEPS ? MERGE_WORK_LIMIT : 4 + (free.length - place) / 4;
      if (left < 0 || hope < floor || this.work > MERGE_WORK_LIMIT) return;
      if (place === free.length)
        return void changes.push({ use: added, loss: floor + allowance - gain, flips: [...flips] });
      const [j, own] = [free[place], isTaken(free[place])];
      visit(place + 1, left - own * weight[j], gain + own * profit[j], added);
      flips.push(j);
      visit(place + 1, left - (1 - own) * weight[j], gain + (1 - own) * profit[j], added + (1 - 2 * own) * use[j]);
      flips.pop();
    };
    visit(0, room, 0, 0);
    return undominated(changes, multiplier);
  }
}

/** No choice falls short by less than `shortfall`, and `solution` by just that. Shortfalls past `most` are of no interest. */
export function mergeBlocks(
  task: MergeTask,
  most: number,
): { shortfall: number; solution?: Float64Array; work: number } {
  const { multiplier, slack, use, best, box } = task;
  const merge = new Merge(task);
  let refuted = 0;
  for (
    let allowance = (FIRST_SHARE * multiplier * sum(use.map(Math.abs))) / use.length;
    refuted < most;
    allowance *= GROWTH
  ) {
    const found = merge.bestWithin(Math.min(allowance, most));
    if (merge.work > MERGE_WORK_LIMIT || !(allowance > 0)) break;
    refuted = Math.min(allowance, most);
    if (!found) continue;
    const solution = best.slice();
    for (let change: Change | undefined = found; change; change = change.earlier)
      for (const j of change.flips) solution[j] = box.lower[j] + box.upper[j] - best[j];
    return { shortfall: found.loss + multiplier * (slack - found.use), solution, work: merge.work };
  }
  return { shortfall: refuted, work: merge.work };
}
