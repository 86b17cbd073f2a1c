// Finds the way of the goods. A demand row asks for them, and a balance row passes them on. Each flow enters at most one of these
// nodes, and leaves at most one.

import { groupBy, type Vector } from "../vectors.js";
import { type FlowLimit, isSum } from "./flow-limit.js";

/** A demand row, which has no flows out, or a balance row. */
export interface Node {
  readonly row: FlowLimit;
  readonly into: Vector;
  readonly out: Vector;
}

export interface Nodes {
  /** Each balance follows a node that it supplies. */
  readonly nodes: readonly Node[];
  /** By column: the node that it enters, and the one that it leaves; or −1. */
  readonly head: Int32Array;
  readonly tail: Int32Array;
}

const mayBeBalance = (row: FlowLimit) => row.x === undefined && !isSum(row) && (row.lower === 0 || row.upper === 0);
const isEquality = ({ lower, upper }: FlowLimit) => lower === upper;

/** A service level or a plant's least output looks like a demand too. But demands are many and alike, so they come first. */
function demandRows(limits: readonly FlowLimit[]): FlowLimit[] {
  const rows = limits.filter((row) => row.x === undefined && isSum(row) && row.lower >= 0 && row.lower <= row.upper);
  const alike = new Map<string, number>();
  const shapeOf = (row: FlowLimit) => `${row.flows.length} ${isEquality(row)}`;
  for (const row of rows) alike.set(shapeOf(row), (alike.get(shapeOf(row)) ?? 0) + 1);
  const rankOf = (row: FlowLimit) =>
    Number(alike.get(shapeOf(row))) *
    (isEquality(row) ? 2 : 1) *
    (row.flows.length > 1 ? 1 : 1e-9) *
    Math.sign(row.lower);
  return rows.sort((left, right) => rankOf(right) - rankOf(left) || left.flows.length - right.flows.length);
}

/** From each demand upstream: a balance row's side that holds a flow with a known head is its side out. */
export function findNodes(size: number, limits: readonly FlowLimit[]): Nodes {
  const nodes: Node[] = [];
  const [head, tail] = [new Int32Array(size).fill(-1), new Int32Array(size).fill(-1)];
  const balances = limits
    .filter(mayBeBalance)
    .sort((left, right) => Number(isEquality(right)) - Number(isEquality(left)));
  const entries = balances.flatMap((row) =>
    row.flows.map((flow, k) => ({ row, flow, sign: Math.sign(row.weights[k]) })),
  );
  const entriesOf = groupBy(entries.length > 0 ? size : 0, entries, ({ flow }) => flow);
  const tried = new Set<FlowLimit>();
  const add = (node: Node) => {
    if (node.into.some((flow) => head[flow] >= 0) || node.out.some((flow) => tail[flow] >= 0)) return;
    for (const flow of node.into) head[flow] = nodes.length;
    for (const flow of node.out) tail[flow] = nodes.length;
    nodes.push(node);
  };
  for (const demand of demandRows(limits)) {
    let next = nodes.length;
    add({ row: demand, into: demand.flows, out: [] });
    for (; entries.length > 0 && next < nodes.length; next++) {
      for (const { row, sign } of nodes[next].into.flatMap((flow) => entriesOf[flow])) {
        // More may come in than goes out, but not less.
        if (tried.size === tried.add(row).size || (sign > 0 ? row.upper : row.lower) !== 0) continue;
        const isOut = (_: number, k: number) => sign * row.weights[k] > 0;
        add({ row, into: row.flows.filter((flow, k) => !isOut(flow, k)), out: row.flows.filter(isOut) });
      }
    }
  }
  return { nodes, head, tail };
}
