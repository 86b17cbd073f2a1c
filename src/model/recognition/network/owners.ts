import { isShort } from "../../formulation/rounding.js";
import type { Vector } from "../../vectors.js";
import { type FlowLimit, isSum } from "../flow-limit.js";
import { Mismatch } from "../recognition.js";
import type { Roles } from "../roles.js";
import type { Graph } from "./units.js";

const MOST_PRODUCTS = 200;

/** The sites are those with a column, in their order, and then the standing ones, which have none and are always open. */
export interface Owners {
  /** By node: its site, or −1 for a demand. */
  readonly siteOfNode: Int32Array;
  /** By column: the site that it leaves, or −1 for unmet demand. */
  readonly siteOfFlow: Int32Array;
  readonly standingNames: readonly string[];
}

/** By column: the sites that close it. */
function closersOf({ names, gates: sites }: Roles, { limits }: Graph): number[][] {
  const placeOf = new Map(sites.map((x, site) => [x, site]));
  const closers = names.map((): number[] => []);
  for (const { x = -1, upper, flows } of limits)
    if (x >= 0 && upper < Infinity) for (const flow of flows) closers[flow].push(Number(placeOf.get(x)));
  return closers;
}

/** A node belongs to a site that closes all its flows in, or all out. A lone flow may also be closed from its other end. */
function ownNodes({ nodes, component }: Graph, closers: readonly Vector[]): Int32Array {
  const closing = (flows: Vector) =>
    closers[flows[0]].filter((site) => flows.every((flow) => closers[flow].includes(site)));
  const siteOfNode = Int32Array.from(nodes, ({ into, out }) => {
    if (out.length === 0) return -1;
    const [longer, shorter] = (into.length > out.length ? [into, out] : [out, into]).map(closing);
    return longer.find((site) => shorter.includes(site)) ?? longer[0] ?? shorter[0] ?? -1;
  });
  // A site has one node for a product. What closes several is a neighbour of them all.
  const keyOf = (node: number) => `${siteOfNode[node]} ${component[node]}`;
  const claims = new Map<string, number>();
  for (const node of nodes.keys()) claims.set(keyOf(node), (claims.get(keyOf(node)) ?? 0) + 1);
  return siteOfNode.map((site, node) => (claims.get(keyOf(node)) === 1 ? site : -1));
}

export function findOwners(roles: Roles, graph: Graph): Owners {
  const { nodes, head, tail, component, limits } = graph;
  const closers = closersOf(roles, graph);
  const siteOfNode = ownNodes(graph, closers);
  const passing = new Set(siteOfNode);
  const siteOfFlow = Int32Array.from(closers, (own, flow) =>
    tail[flow] < 0 ? (own.find((site) => !passing.has(site)) ?? -1) : -1,
  );
  const standingNames: string[] = [];
  const standing = (name: string) => roles.gates.length + standingNames.push(name) - 1;
  const isOwnerless = (node: number) => nodes[node]?.out.length > 0 && siteOfNode[node] < 0;
  const capacities = limits.filter(
    (row) =>
      row.x === undefined &&
      row.upper < Infinity &&
      isSum(row) &&
      row.weights.every((weight, k) => weight / graph.unit[row.flows[k]] === row.weights[0] / graph.unit[row.flows[0]]),
  );
  for (const { name, flows } of capacities.sort((left, right) => right.flows.length - left.flows.length)) {
    const isWhole = (own: Vector, side: "into" | "out") =>
      own.every(isOwnerless) &&
      new Set(own.map((node) => component[node])).size === own.length &&
      own.flatMap((node) => nodes[node][side]).length === flows.length;
    const [tails, heads] = [tail, head].map((end) => [...new Set(flows.map((flow) => end[flow]))]);
    const own = isWhole(tails, "out") ? tails : isWhole(heads, "into") ? heads : undefined;
    if (!own && !flows.every((flow) => tail[flow] < 0 && siteOfFlow[flow] < 0)) continue;
    const site = standing(name);
    for (const node of own ?? []) siteOfNode[node] = site;
    for (const flow of own ? [] : flows) siteOfFlow[flow] = site;
  }
  for (const [node, { row }] of nodes.entries()) if (isOwnerless(node)) siteOfNode[node] = standing(row.name);
  const [isLimited, hasUnmet] = [new Set(limits.flatMap(({ flows }) => flows)), new Set<number>()];
  let supply: number | undefined;
  for (const flow of roles.flows) {
    const { row, out } = nodes[head[flow]];
    if (tail[flow] >= 0) siteOfFlow[flow] = siteOfNode[tail[flow]];
    if (siteOfFlow[flow] >= 0) continue;
    const isUnmet =
      out.length === 0 &&
      !isLimited.has(flow) &&
      !isShort(roles.columns.upper[flow] * row.weights[row.flows.indexOf(flow)], row.lower);
    if (isUnmet && hasUnmet.size < hasUnmet.add(head[flow]).size) continue;
    supply ??= standing("supply");
    siteOfFlow[flow] = supply;
  }
  return { siteOfNode, siteOfFlow, standingNames };
}

/** By node. The components are products if some site tells them apart: by a node for each, or a capacity for some. */
export function findProducts(
  { nodes, head, tail, component, limits }: Graph,
  { siteOfNode, siteOfFlow }: Owners,
): Vector {
  const inner = [...nodes.keys()].filter((node) => siteOfNode[node] >= 0);
  const flowCount = new Map<number, number>();
  for (const site of siteOfFlow) flowCount.set(site, (flowCount.get(site) ?? 0) + 1);
  const isPartOfSource = ({ flows }: FlowLimit) =>
    flows.length > 1 &&
    flows.length < Number(flowCount.get(siteOfFlow[flows[0]])) &&
    flows.every((flow) => tail[flow] < 0 && siteOfFlow[flow] === siteOfFlow[flows[0]]);
  const parts = limits.filter((row) => isSum(row) && isPartOfSource(row));
  if (parts.length === 0 && new Set(inner.map((node) => siteOfNode[node])).size === inner.length)
    return nodes.map(() => 0);
  const productOf = new Map([...new Set(inner.map((node) => component[node]))].map((own, product) => [own, product]));
  let count = productOf.size;
  // A demand that only sources serve is a component by itself, and goes with those that share a capacity with it.
  for (const { flows } of parts) {
    const components = flows.map((flow) => component[head[flow]]);
    const product = productOf.get(components.find((own) => productOf.has(own)) ?? -1) ?? count++;
    for (const own of components) if (!productOf.has(own)) productOf.set(own, product);
  }
  if (count > MOST_PRODUCTS) throw new Mismatch(`its balance rows make more than ${MOST_PRODUCTS} products`);
  return Array.from(component, (own) => productOf.get(own) ?? 0);
}
