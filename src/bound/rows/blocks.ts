import { isLogicRow } from "../../lp/tableau.js";
import type { RowStructure } from "../../model/formulation/formulation.js";
import type { Program } from "../../model/formulation/program.js";
import { indices, type Vector } from "../../model/vectors.js";

/** Rows that make one knapsack, and columns that no other block has. */
export interface Block {
  readonly rows: number[];
  readonly columns: number[];
}

const FEWEST_ENTRIES = 4;
/** Blocks with fewer of the columns than this leave too much to the rows that couple them. */
const LEAST_SHARE = 0.5;
/** Rows of logic for each column. */
const MOST_LOGIC = 0.25;

/**
 * The knapsacks on separate columns among these rows, such as the budgets of departments; none unless there are several.
 * The shortest rows come first. A row that shares most of a block's columns joins it, and any other that meets one couples.
 * A last block without rows has the remaining columns.
 */
export function findBlocks(program: Program, rows: Vector): Block[] {
  const { rowStart, column, profit } = program;
  const sizeOf = (i: number) => rowStart[i + 1] - rowStart[i];
  const [blocks, blockOf] = [[] as Block[], new Int32Array(profit.length).fill(-1)];
  const candidates = rows.filter(
    (i) => sizeOf(i) >= FEWEST_ENTRIES && sizeOf(i) < 0.9 * profit.length && !isLogicRow(program, i),
  );
  for (const i of candidates.sort((left, right) => sizeOf(left) - sizeOf(right))) {
    const own = [...column.subarray(rowStart[i], rowStart[i + 1])];
    const shared = own.filter((j) => blockOf[j] >= 0);
    const block = blockOf[shared[0]] ?? blocks.push({ rows: [], columns: [] }) - 1;
    if (shared.length > 0 && (2 * shared.length < own.length || shared.some((j) => blockOf[j] !== block))) continue;
    blocks[block].rows.push(i);
    for (const j of own) if (blockOf[j] < 0) blocks[block].columns.push(j);
    for (const j of own) blockOf[j] = block;
  }
  const rest = [...blockOf.keys()].filter((j) => blockOf[j] < 0);
  if (blocks.length < 2 || rest.length > (1 - LEAST_SHARE) * profit.length) return [];
  return rest.length > 0 ? [...blocks, { rows: [], columns: rest }] : blocks;
}

/** Whether the blocks' bound knows nearly all of the program: each has one row, and but for logic at most one row couples them. */
export function isMostlyBlocks({ program, knapsacks }: RowStructure): boolean {
  const blocks = knapsacks.flatMap((rows) => findBlocks(program, rows)).filter(({ rows }) => rows.length > 0);
  if (blocks.length === 0 || blocks.some(({ rows }) => rows.length > 1) || program.integer.includes(0)) return false;
  const logic = indices(program.rowLower.length).filter((i) => isLogicRow(program, i)).length;
  return program.rowLower.length - blocks.length - logic <= 1 && logic <= MOST_LOGIC * program.profit.length;
}
