// Which continuous columns belong to which gates. A capacity row makes a block, and is kept in the gates' gains. Any other
// column that is 0 while one gate is 0 belongs to that gate, within its limit. The rest form a block that is always open.

import type { Block, DualisedRow } from "../formulation/formulation.js";
import { groupBy, indices, sum } from "../vectors.js";
import type { GateLayout } from "./layout.js";

/** Each pass follows the columns that are forced to 0 through one more row, such as one more period of stock. */
const MOST_PASSES = 60;

/** The row as Σ loads·y ≤ base + Σ capacities·x, if all those numbers are positive. */
function asCapacity({ variables, coefficients, side, isEquality }: DualisedRow, gateCount: number): Block | undefined {
  const fits = (j: number, k: number) => j < gateCount === coefficients[k] > 0;
  if (isEquality || side > 0 || !variables.every(fits)) return undefined;
  const [ofGates, ofColumns] = [true, false].map((isGate) =>
    indices(variables.length).filter((k) => variables[k] < gateCount === isGate),
  );
  if (ofGates.length === 0) return undefined;
  return {
    columns: ofColumns.map((k) => variables[k]),
    loads: ofColumns.map((k) => -coefficients[k]),
    base: 0 - side,
    gates: ofGates.map((k) => variables[k]),
    capacities: ofGates.map((k) => coefficients[k]),
  };
}

export interface Capacities {
  readonly blocks: Block[];
  /** The rows that are not kept. */
  readonly others: readonly DualisedRow[];
}

const ownerOf = ({ base, gates }: Block) => (base === 0 && gates.length === 1 ? gates[0] : -1);

/** The longest capacity rows are kept, as far as they share no column. A link y ≤ b·x in x's own block says no more than y's limit. */
export function findCapacities({ rows, gates, upper }: GateLayout): Capacities {
  const found = rows.map((row) => ({ row, block: asCapacity(row, gates) }));
  const blockOf: (Block | undefined)[] = upper.map(() => undefined);
  const [blocks, kept] = [[] as Block[], new Set<DualisedRow>()];
  const lengthOf = ({ block }: (typeof found)[0]) => block?.columns.length ?? 0;
  for (const { row, block } of found.filter(lengthOf).sort((left, right) => lengthOf(right) - lengthOf(left))) {
    if (!block) continue;
    const earlier = blockOf[block.columns[0]];
    if (earlier && block.columns.length === 1 && ownerOf(block) >= 0 && ownerOf(block) === ownerOf(earlier))
      kept.add(row);
    if (block.columns.some((j) => blockOf[j])) continue;
    for (const j of block.columns) blockOf[j] = block;
    blocks.push(block);
    kept.add(row);
  }
  return { blocks, others: rows.filter((row) => !kept.has(row)) };
}

/** In a row Σ a·z ≥ 0, if a gate shuts all that has a > 0, it shuts all that has a < 0. Returns whether that says anything new. */
function spreadOwners({ variables, coefficients }: DualisedRow, sign: number, owner: Int32Array): boolean {
  let gate = -1;
  for (let k = 0; k < variables.length; k++) {
    if (sign * coefficients[k] < 0) continue;
    if (owner[variables[k]] < 0 || (gate >= 0 && gate !== owner[variables[k]])) return false;
    gate = owner[variables[k]];
  }
  const shut = gate < 0 ? [] : variables.filter((j) => owner[j] < 0);
  for (const j of shut) owner[j] = gate;
  return shut.length > 0;
}

/** The blocks of the columns that no kept row holds. The limits must be final. */
export function looseBlocks({ gates, upper }: GateLayout, { blocks, others }: Capacities): Block[] {
  const owner = new Int32Array(upper.length).map((_, j) => (j < gates ? j : -1));
  const isKept = new Uint8Array(upper.length);
  for (const block of blocks) for (const j of block.columns) [owner[j], isKept[j]] = [ownerOf(block), 1];
  const loose = indices(upper.length - gates, gates).filter((j) => !isKept[j]);
  const balances = loose.length > 0 ? others.filter(({ side }) => side === 0) : [];
  for (let pass = 0, hasSpread = true; hasSpread && pass < MOST_PASSES; pass++)
    hasSpread =
      balances.filter((row) => spreadOwners(row, 1, owner) || (row.isEquality && spreadOwners(row, -1, owner))).length >
      0;
  return groupBy(gates + 1, loose, (j) => (owner[j] < 0 ? gates : owner[j])).flatMap((columns, gate) => {
    // It never binds, even after rounding.
    const [loads, room] = [columns.map(() => 1), 2 * sum(columns.map((j) => upper[j])) + 1];
    if (columns.length === 0) return [];
    return gate < gates
      ? { columns, loads, base: 0, gates: [gate], capacities: [room] }
      : { columns, loads, base: room, gates: [], capacities: [] };
  });
}
