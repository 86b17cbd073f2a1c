import { Doubles, doubles, Ints, ints, withRoom } from "../arrays";
import { Pieces } from "./pieces";
import { addItem } from "./table-rows";

/** With fewer undecided pieces or a larger table than these, Pareto lists are the quicker way. */
const FEWEST_PIECES = 7;
const MOST_ENTRIES = 60000;

/**
 * A 0-1 knapsack whose weights are small multiples of a unit. Where rates are nearly equal, Pareto lists hold almost
 * every weight, and a table that vector instructions fill is several times faster.
 */
export class CoreTable {
  work: f64 = 0;
  private table: Doubles = doubles(0);
  private undecided: Ints = ints(0);
  private steps: Ints = ints(0);

  /** `unit` divides every weight, or is 0. */
  constructor(private unit: f64) {}

  /**
   * The most that can be gained over the greedy `solution`, which leaves `slack` and is changed to the best one.
   * −1 if the table does not suit.
   */
  solve(pieces: Pieces, slack: f64, solution: Doubles): f64 {
    if (this.unit === 0 || pieces.count < FEWEST_PIECES) return -1;
    const rate = pieces.nextRate();
    // A piece whose reduced profit is above the LP's lead over a known solution keeps its greedy value.
    const lead = slack * rate * (1 + 1e-12) - this.quickGain(pieces, slack);
    this.undecided = withRoom(this.undecided, pieces.count);
    this.steps = withRoom(this.steps, pieces.count);
    let count = 0;
    let room = slack;
    let greedyGain = 0.0;
    let rest = 0;
    for (let k = 0; k < pieces.count; k++) {
      if (abs(pieces.gain[k] - rate * pieces.weight[k]) > lead) continue;
      if (pieces.weight[k] > this.unit * MOST_ENTRIES) return -1;
      this.undecided[count] = k;
      this.steps[count] = i32(pieces.weight[k] / this.unit + 0.5);
      rest += this.steps[count++];
      if (k >= pieces.taken) continue;
      room += pieces.weight[k];
      greedyGain += pieces.gain[k];
    }
    if (count < FEWEST_PIECES || count * (room / this.unit + 1) > MOST_ENTRIES) return -1;
    return this.fill(pieces, count, min(rest, i32(room / this.unit + 1e-6)), rest, solution) - greedyGain;
  }

  /** By adding one piece that was left, or exchanging it for one that was taken. */
  private quickGain(pieces: Pieces, slack: f64): f64 {
    let best = 0.0;
    for (let into = pieces.taken; into < min(pieces.count, pieces.taken + 8); into++) {
      const lacking = pieces.weight[into] - slack;
      for (let out = max(0, pieces.taken - 6); out <= pieces.taken; out++) {
        const isAddition = out === pieces.taken;
        const gain = pieces.gain[into] - (isAddition ? 0 : pieces.gain[out]);
        if (lacking <= (isAddition ? 0 : pieces.weight[out]) && gain > best) best = gain;
      }
    }
    return best;
  }

  /**
   * A row needs only the capacities from which the later pieces, `allSteps` at first, can still reach `last`.
   * Past the weight of its own pieces it is flat, and is filled only as far as the next row reads.
   */
  private fill(pieces: Pieces, count: i32, last: i32, allSteps: i32, solution: Doubles): f64 {
    const width = last + 1;
    this.table = withRoom(this.table, (count + 1) * width);
    const table = this.table;
    table[0] = 0;
    let filled = 0;
    for (let k = 0, rest = allSteps; k < count; k++) {
      rest -= this.steps[k];
      const reach = min(last, allSteps - rest);
      const flat = table[k * width + filled];
      for (let c = filled + 1; c <= reach; c++) table[k * width + c] = flat;
      filled = reach;
      const first = max(0, last - rest);
      addItem(table, (k + 1) * width, k * width, first, reach, this.steps[k], pieces.gain[this.undecided[k]]);
    }
    for (let k = count - 1, c = filled, weight = allSteps; k >= 0; weight -= this.steps[k--]) {
      c = min(c, weight);
      const isTaken = table[(k + 1) * width + c] > table[k * width + c];
      solution[pieces.variable[this.undecided[k]]] = f64(isTaken);
      if (isTaken) c -= this.steps[k];
    }
    this.work += (count * width) / 4;
    return table[count * width + filled];
  }
}
