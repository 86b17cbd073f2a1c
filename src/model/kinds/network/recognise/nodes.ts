import { unrounded } from "../../../formulation/rounding.js";
import type { Steps } from "../../../steps.js";
import { groupBy, type Vector, withoutNoise } from "../../../vectors.js";
import { agree } from "../../facility-location/recognise/quantities.js";
import { Obstacle } from "../../kind.js";
import { type FlowLimit, isSum, type SortedRows } from "./rows.js";

/** A demand row, which has no flows out, or a balance row. */
export interface Node {
  readonly row: FlowLimit;
  readonly into: Vector;
  readonly out: Vector;
}

export interface Graph {
  readonly nodes: readonly Node[];
  /** By column: the node that it enters, and the one that it leaves or −1. */
  readonly head: Int32Array;
  readonly tail: Int32Array;
  /** By node: the first of the nodes that flows connect it with. */
  readonly component: Int32Array;
  /** By column: the amount that a 1 stands for. */
  readonly unit: Float64Array;
  /** The rows that are no nodes. */
  readonly limits: readonly FlowLimit[];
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
function findNodes({ names, limits, flows }: SortedRows): Pick<Graph, "nodes" | "head" | "tail"> {
  const nodes: Node[] = [];
  const [head, tail] = [new Int32Array(names.length).fill(-1), new Int32Array(names.length).fill(-1)];
  const balances = limits
    .filter(mayBeBalance)
    .sort((left, right) => Number(isEquality(right)) - Number(isEquality(left)));
  const entries = balances.flatMap((row) =>
    row.flows.map((flow, k) => ({ row, flow, sign: Math.sign(row.weights[k]) })),
  );
  const entriesOf = groupBy(names.length, entries, ({ flow }) => flow);
  const tried = new Set<FlowLimit>();
  const add = (node: Node) => {
    if (node.into.some((flow) => head[flow] >= 0) || node.out.some((flow) => tail[flow] >= 0)) return;
    for (const flow of node.into) head[flow] = nodes.length;
    for (const flow of node.out) tail[flow] = nodes.length;
    nodes.push(node);
  };
  for (const demand of demandRows(limits)) {
    let next = nodes.length;
    for (add({ row: demand, into: demand.flows, out: [] }); next < nodes.length; next++) {
      for (const { row, sign } of nodes[next].into.flatMap((flow) => entriesOf[flow])) {
        // More may come in than goes out, but not less.
        if (tried.size === tried.add(row).size || (sign > 0 ? row.upper : row.lower) !== 0) continue;
        const isOut = (_: number, k: number) => sign * row.weights[k] > 0;
        add({ row, into: row.flows.filter((flow, k) => !isOut(flow, k)), out: row.flows.filter(isOut) });
      }
    }
  }
  const lost = flows.find((flow) => head[flow] < 0);
  if (lost === undefined) return { nodes, head, tail };
  const mixed = limits.find((row) => !isSum(row) && row.flows.includes(lost));
  throw new Obstacle(
    mixed
      ? `row ${mixed.name} is no balance of what enters and leaves a site`
      : `column ${names[lost]} lies in no demand or balance row`,
  );
}

/** A flow is the same amount at both its ends. That fixes the units within a component but for one factor. */
function findUnits(
  { names }: SortedRows,
  { nodes, head, tail }: ReturnType<typeof findNodes>,
): Pick<Graph, "component" | "unit"> {
  const [component, unit] = [new Int32Array(nodes.length).fill(-1), new Float64Array(names.length)];
  for (const first of [...nodes.keys()].reverse()) {
    const waiting = component[first] < 0 ? [first] : [];
    if (component[first] < 0) component[first] = first;
    for (const node of waiting) {
      const { flows, weights, name } = nodes[node].row;
      const known = flows.findIndex((flow) => unit[flow] > 0);
      const scale =
        known < 0
          ? 1 / Math.abs(weights[flows.indexOf(nodes[node].into[0])])
          : unit[flows[known]] / Math.abs(weights[known]);
      for (const [k, flow] of flows.entries()) {
        unit[flow] ||= scale * Math.abs(weights[k]);
        if (!agree(unit[flow], scale * Math.abs(weights[k])))
          throw new Obstacle(`row ${name} counts ${names[flow]} in another unit than the other rows do`);
        const other = head[flow] === node ? tail[flow] : head[flow];
        if (other < 0 || component[other] >= 0) continue;
        component[other] = first;
        waiting.push(other);
      }
    }
  }
  return { component, unit };
}

/** Products that take room by their size, and customers served in shares, get their factors from the sites' capacities. */
function scaleComponents({ head, component, unit, limits }: Graph): void {
  const factor = new Map<number, number>();
  const capacities = limits.filter((row) => isSum(row) && row.upper < Infinity && row.flows.length > 1);
  capacities.sort(
    (left, right) =>
      Number(right.x !== undefined) - Number(left.x !== undefined) || right.flows.length - left.flows.length,
  );
  for (const { flows, weights } of capacities) {
    const factorOf = (flow: number) => factor.get(component[head[flow]]);
    const known = flows.findIndex(factorOf);
    const scale = known < 0 ? 1 : (Number(factorOf(flows[known])) * unit[flows[known]]) / weights[known];
    for (const [k, flow] of flows.entries())
      if (!factorOf(flow)) factor.set(component[head[flow]], (scale * weights[k]) / unit[flow]);
  }
  for (const [flow, own] of unit.entries())
    unit[flow] = withoutNoise(unrounded(own * (factor.get(component[head[flow]]) ?? 1)));
}

export function* graphOf(sorted: SortedRows): Steps<Graph> {
  const found = findNodes(sorted);
  yield;
  const taken = new Set(found.nodes.map(({ row }) => row));
  const graph = { ...found, ...findUnits(sorted, found), limits: sorted.limits.filter((row) => !taken.has(row)) };
  scaleComponents(graph);
  return graph;
}
