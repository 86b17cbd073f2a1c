import { unrounded } from "../../formulation/rounding.js";
import { withoutNoise } from "../../vectors.js";
import { agree, type FlowLimit, isSum } from "../flow-limit.js";
import type { Nodes } from "../nodes.js";
import { Mismatch } from "../recognition.js";
import type { Roles } from "../roles.js";

export interface Graph extends Nodes {
  /** By node: the first of the nodes that flows connect it with. */
  readonly component: Int32Array;
  /** By column: the amount that a 1 stands for. */
  readonly unit: Float64Array;
  /** The rows that are no nodes. */
  readonly limits: readonly FlowLimit[];
}

/** A flow is the same amount at both its ends. That fixes the units within a component but for one factor. */
function findUnits({ names, nodes, head, tail }: Roles): Pick<Graph, "component" | "unit"> {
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
          throw new Mismatch(`row ${name} counts ${names[flow]} in another unit than the other rows do`);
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

export function graphOf(roles: Roles): Graph {
  const { nodes, head, tail, names, flows, limits } = roles;
  const mixed = limits.find(({ isMixed }) => isMixed);
  if (mixed)
    throw new Mismatch(`row ${mixed.name} has sites and flows, and is no capacity, minimum or link of one site`);
  const lost = flows.find((flow) => head[flow] < 0);
  if (lost !== undefined) {
    const row = limits.find((own) => !isSum(own) && own.flows.includes(lost));
    throw new Mismatch(
      row
        ? `row ${row.name} is no balance of what enters and leaves a site`
        : `column ${names[lost]} lies in no demand or balance row`,
    );
  }
  const taken = new Set(nodes.map(({ row }) => row));
  const graph = { nodes, head, tail, ...findUnits(roles), limits: limits.filter((row) => !taken.has(row)) };
  scaleComponents(graph);
  return graph;
}
