// Meet-in-the-middle finds every variant of a solved node that scores within a gap G of its bound, at about the square root of
// the cost of listing them. Such a variant is a set of moves whose losses, together with the dualised slack of the rows,
// add up to at most G. The moves are cut in two. The subsets of the tail, the cheap moves, are tabulated by the cell
// of a grid in which their use of the rows lies. Then each subset of the head leaves some room in the rows, and a
// tail completes it only if it fills that room up to the slack that the rest of G can pay for. That is a few cells.
// The hash is linear in a cell's coordinates, so a neighbour is one subtraction away. A match is checked in doubles
// from the original columns, and a solution lowers G. A pass that ends proves that nothing else is within G.

import { Doubles, doubles, Ints, ints, withRoom } from "../arrays";
import { Node } from "../rows/node";
import { entryAt, GrowingBuffer } from "../rows/vectors";
import { CELL_BITS, Grid, MULTIPLIERS, PLACES } from "./grid";
import { Moves } from "./moves";
import { BATCH, CLASS_BITS, Probes } from "./probes";
import { SubsetWalk } from "./subset-walk";
import { TailTable } from "./tail-table";

/** Why `run` returns. */
export const FINISHED = 0;
export const FOUND = 1;
export const GOES_ON = 2;
export const OVERFLOWED = 3;

const CELL: i64 = 1 << CELL_BITS;
/** Counted work, in the tableau's unit. */
const SUBSET_WORK: f64 = 80;
const CELL_WORK: f64 = 10;
const MATCH_WORK: f64 = 400;

const AT_EMPTY_HEAD = 0;
const UNDER_WAY = 1;
const ENDED = 2;

@exposed
export class MeetInTheMiddle {
  @exposed moves: Moves;
  /** After FOUND: by the program's column. */
  @exposed point: Doubles = doubles(0);
  private grid: Grid;
  private walk: SubsetWalk;
  private table: TailTable = new TailTable();
  private bound: f64 = 0;
  private gap: f64 = 0;
  private cutoff: f64 = 0;
  private isTabulating: bool = false;
  /** By depth of the walk: the table's entry, or for the head its step. */
  private entryAt: Ints = ints(0);
  private probes: Probes = new Probes();
  /** The heads of the batch, and before them the subsets that they extend: by step, the step before and its move. */
  private stepBefore: Ints = ints(0);
  private stepMove: Ints = ints(0);
  private firstStep: i32 = 0;
  /** The pair at hand: the head's last step, and the tail's entry or −1. */
  private step: i32 = 0;
  private tail: i32 = -1;
  private activity: GrowingBuffer = new GrowingBuffer();
  private walkState: i32 = AT_EMPTY_HEAD;
  private work: f64 = 0;

  constructor(private node: Node) {
    const moves = new Moves(node);
    const grid = new Grid(node, moves);
    this.moves = moves;
    this.grid = grid;
    this.walk = new SubsetWalk(moves, grid);
  }

  @exposed dualisedRows(): i32 {
    let count = 0;
    for (let row = 0; row < this.node.tableau.rows; row++) count += i32(this.node.certificate.weights[row] !== 0);
    return count;
  }

  /** Starts a pass over the variants that score above bound − gap. False if the node does not suit. */
  @exposed begin(bound: f64, gap: f64, mostTail: f64): bool {
    const moves = this.moves;
    if (!(moves.plan(gap, mostTail) < Infinity) || !this.grid.lay(gap)) return false;
    this.bound = bound;
    this.gap = gap;
    this.isTabulating = true;
    this.probes.count = 0;
    this.tail = -1;
    // The histogram rounds, so the table has room to spare.
    this.table.clear(i32(1.5 * moves.tailSize) + 64);
    this.walk.begin(0, moves.cut, 1);
    this.entryAt = withRoom(this.entryAt, this.walk.move.length);
    this.entryAt[0] = this.table.add(0, -1, 0, 0);
    this.activity.reserve(this.node.subproblem.width);
    return true;
  }

  /** Goes on for about `work`. Only variants above the cutoff are reported. */
  @exposed run(cutoff: f64, work: f64): i32 {
    this.cutoff = cutoff;
    this.work = 0;
    const limit = i64(min(this.gap, this.bound - cutoff) * this.grid.unitsPerScore) + this.grid.leeway;
    const event = limit < 0 ? FINISHED : this.isTabulating ? this.tabulate(limit, work) : this.probe(limit, work);
    this.node.tableau.work += this.work;
    return event;
  }

  private tabulate(limit: i64, work: f64): i32 {
    const walk = this.walk;
    const table = this.table;
    while (walk.next(limit)) {
      if (table.size === table.capacity) return OVERFLOWED;
      const depth = walk.depth;
      this.entryAt[depth] = table.add(
        this.hashOfPosition(),
        this.entryAt[depth - 1],
        walk.move[depth],
        i32(walk.loss[depth] >> CLASS_BITS),
      );
      this.work += 2 * SUBSET_WORK;
      if (this.work > work) return GOES_ON;
    }
    this.isTabulating = false;
    this.walkState = AT_EMPTY_HEAD;
    walk.begin(this.moves.cut, this.moves.usable, -1);
    this.entryAt = withRoom(this.entryAt, walk.move.length);
    this.stepBefore = withRoom(this.stepBefore, walk.move.length + BATCH);
    this.stepMove = withRoom(this.stepMove, walk.move.length + BATCH);
    return GOES_ON;
  }

  private probe(limit: i64, work: f64): i32 {
    const probes = this.probes;
    const table = this.table;
    while (this.work <= work) {
      if (probes.count === 0) {
        if (this.walkState === ENDED) return FINISHED;
        this.takeBatch(limit);
        continue;
      }
      const last = probes.count - 1;
      const tail = this.tail < 0 ? table.firstAt(probes.hash[last]) : table.nextOf(this.tail);
      this.tail = tail;
      this.work += 3 * CELL_WORK;
      if (tail < 0) probes.count = last;
      else if (
        table.hashOf(tail) === probes.hash[last] &&
        table.lossClassOf(tail) <= probes.budget[last] >> CLASS_BITS
      ) {
        this.step = this.firstStep + probes.head[last];
        if (this.isSolution()) return this.report();
      }
    }
    return GOES_ON;
  }

  private takeBatch(limit: i64): void {
    const walk = this.walk;
    const probes = this.probes;
    const dimensions = this.grid.dimensions;
    for (let depth = 0; depth <= walk.depth; depth++) this.addStep(depth, depth);
    this.firstStep = walk.depth + 1;
    while (probes.count < BATCH) {
      this.walkState = this.walkState === AT_EMPTY_HEAD || walk.next(limit) ? UNDER_WAY : ENDED;
      if (this.walkState === ENDED) break;
      this.addStep(this.firstStep + probes.count, walk.depth);
      for (let d = 0; d < dimensions; d++)
        probes.above[d * BATCH + probes.count] = i32(walk.position[walk.depth * PLACES + d] & (CELL - 1)) + 1;
      probes.add(this.hashOfPosition(), i32(limit - walk.loss[walk.depth]));
    }
    this.work += (SUBSET_WORK / 2) * probes.count;
    for (let d = 0; d < dimensions; d++) probes.extend(d);
    this.work += CELL_WORK * probes.count;
    probes.sift(this.table);
  }

  /** The empty subset has no step before it. */
  @inline private addStep(step: i32, depth: i32): void {
    this.stepBefore[step] = depth > 0 ? this.entryAt[depth - 1] : -1;
    this.stepMove[step] = this.walk.move[depth];
    this.entryAt[depth] = step;
  }

  @inline private hashOfPosition(): u32 {
    const first = this.walk.depth * PLACES;
    let hash: u32 = 0;
    for (let d = 0; d < this.grid.dimensions; d++)
      hash += u32(this.walk.position[first + d] >> CELL_BITS) * MULTIPLIERS[d];
    return hash;
  }

  /** For the pair at hand. The caller's own check has the last word, so this one is lenient. */
  private isSolution(): bool {
    const subproblem = this.node.subproblem;
    const activity = this.activity.address;
    memory.copy(activity, this.moves.start, subproblem.width);
    for (let step = this.step; this.stepBefore[step] >= 0; step = this.stepBefore[step])
      this.moves.apply(this.stepMove[step], activity);
    for (let entry = this.tail; entry > 0; entry = this.table.parentOf(entry))
      this.moves.apply(this.table.moveOf(entry), activity);
    this.work += MATCH_WORK;
    for (let i = 0; i < subproblem.rows; i++) {
      const rounding = 1e-13 * subproblem.magnitude[i];
      if (
        entryAt(activity, i) > subproblem.rowUpper[i] + rounding ||
        entryAt(activity, i) < subproblem.rowLower[i] - rounding
      )
        return false;
    }
    return entryAt(activity, subproblem.rows) + this.node.certificate.margin > this.cutoff;
  }

  private report(): i32 {
    const program = this.node.program;
    const subproblem = this.node.subproblem;
    this.point = withRoom(this.point, program.columns);
    for (let j = 0; j < program.columns; j++) this.point[j] = program.lower[j];
    for (let variable = 0; variable < subproblem.variables; variable++)
      this.point[subproblem.columnOf[variable]] = this.moves.startValue[variable];
    for (let step = this.step; this.stepBefore[step] >= 0; step = this.stepBefore[step])
      this.movePoint(this.stepMove[step]);
    for (let entry = this.tail; entry > 0; entry = this.table.parentOf(entry)) this.movePoint(this.table.moveOf(entry));
    return FOUND;
  }

  private movePoint(move: i32): void {
    this.point[this.node.subproblem.columnOf[this.moves.variable[move]]] += this.moves.direction[move];
  }
}
