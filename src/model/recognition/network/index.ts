// The case of a network: each flow enters a node, and leaves another one or a source. `units` finds the amounts behind the rows'
// scaling, `owners` gives each node and flow its site and product, and `limits` reads all other rows. Each demand row becomes a
// customer of its own.

import { InputError } from "../../errors.js";
import { unrounded } from "../../formulation/rounding.js";
import type { LinearView, NamedRow } from "../../kinds/linear-view.js";
import { arcTableOf, mostCirculation, needsLp } from "../../kinds/network/arcs.js";
import type { NetworkModel } from "../../kinds/network/model.js";
import { distinct } from "../../naming.js";
import { ROWS_A_STEP, type Steps } from "../../steps.js";
import { MAX_ENTRIES } from "../../validation/limits.js";
import { indices, largestOf, listOf, type Vector, withoutNoise } from "../../vectors.js";
import { closingsOf, gatesOf } from "../gates.js";
import { Mismatch, type Recognition } from "../recognition.js";
import { alwaysHolds, type Roles, rolesOf, withoutBarredFlows } from "../roles.js";
import { hasYields } from "../yields.js";
import { Limits, type Skeleton } from "./limits.js";
import { findOwners, findProducts } from "./owners.js";
import { type Graph, graphOf } from "./units.js";

type Found = Recognition<NetworkModel>;

/** `flows` has the column of each lane, and `unmetFlows` that of each customer's unmet demand. */
function frameOf(roles: Roles, graph: Graph): Skeleton & { flows: Vector; unmetFlows: Vector } {
  const { columns: all, names, gates: sites } = roles;
  const { nodes, head, unit } = graph;
  const owners = findOwners(roles, graph);
  const { siteOfNode, siteOfFlow, standingNames } = owners;
  const productOf = findProducts(graph, owners);
  const [size, products] = [sites.length + standingNames.length, largestOf(productOf) + 1];
  const needs = [...nodes.keys()].filter((node) => siteOfNode[node] < 0);
  if (needs.length * products > MAX_ENTRIES) throw new Mismatch("it has too many demands and products");
  const placeOf = Array.from(siteOfNode);
  for (const [customer, node] of needs.entries()) placeOf[node] = size + customer;
  const flows = roles.flows.filter((flow) => siteOfFlow[flow] >= 0);
  const laneOf = new Int32Array(names.length);
  for (const [lane, flow] of flows.entries()) laneOf[flow] = lane;
  const costOf = (flow: number) => 0 - all.profit[flow] / unit[flow];
  const unmetFlows = needs.map((node) => nodes[node].into.find((flow) => siteOfFlow[flow] < 0) ?? -1);
  const only = <T>(node: number, own: T, other: T) =>
    listOf(products, (product) => (product === productOf[node] ? own : other));
  const amountOf = ({ row }: Graph["nodes"][number]) =>
    withoutNoise(unrounded((row.lower * unit[row.flows[0]]) / row.weights[0]));
  const siteOf = new Map(sites.map((x, site) => [x, site]));
  const model = {
    kind: "network",
    capacity: listOf(size, () => null),
    fixedCost: listOf(size, (site) => 0 - (all.profit[sites[site]] ?? 0)),
    open: listOf(size, (site) =>
      site >= sites.length || all.lower[sites[site]] === 1 ? true : all.upper[sites[site]] === 0 ? false : null,
    ),
    demand: needs.map((node) => only(node, amountOf(nodes[node]), 0)),
    ...(unmetFlows.some((flow) => flow >= 0) && {
      unmetCost: needs.map((node, j) => only(node, unmetFlows[j] < 0 ? null : costOf(unmetFlows[j]), null)),
    }),
    lanes: {
      from: flows.map((flow) => siteOfFlow[flow]),
      to: flows.map((flow) => placeOf[head[flow]]),
      cost: flows.map(costOf),
      product: flows.map((flow) => productOf[head[flow]]),
    },
    rules: roles.rules
      .filter((row) => !alwaysHolds(row, all))
      .map((row) => ({ ...row, variables: row.variables.map((x) => Number(siteOf.get(x))) })),
    names: {
      sites: distinct([...sites.map((x) => names[x]), ...standingNames]),
      customers: distinct(needs.map((node) => nodes[node].row.name)),
    },
  } as const;
  return { model, laneOf, unit, siteOf, flows, unmetFlows };
}

/** A row that lets more arrive than is needed is as good as an equality, unless more flow can pay. */
function checkLooseRows({ columns: all, names, flows }: Roles, { nodes }: Graph, needsFlow: string | undefined): void {
  const loose = nodes.find(({ row }) => row.lower < row.upper)?.row;
  const earning = flows.find((flow) => all.profit[flow] > 0);
  const cause = needsFlow
    ? `help to meet row ${needsFlow}`
    : earning === undefined
      ? undefined
      : `pay, through ${names[earning]}`;
  if (loose && cause)
    throw new Mismatch(`row ${loose.name} lets more arrive than is needed, which could ${cause}; write it with =`);
}

/** Whole assignments are one site a customer. Other whole flows need a minimum-cost flow with whole data, which is whole by itself. */
function withWholeFlows(
  model: NetworkModel,
  { columns: all, names, flows }: Roles,
  { nodes, head, unit }: Graph,
): NetworkModel {
  const isDelivery = (flow: number) => nodes[head[flow]].out.length === 0;
  const weightOf = new Map(
    nodes.flatMap(({ row, out }) =>
      out.length > 0 ? [] : row.flows.map((flow, k) => [flow, row.weights[k] / row.lower] as const),
    ),
  );
  const singleSource = flows.every((flow) => !isDelivery(flow) || (all.integer[flow] && weightOf.get(flow) === 1));
  const whole = singleSource ? { ...model, singleSource } : model;
  const counted = flows.filter((flow) => all.integer[flow] && !(singleSource && isDelivery(flow)));
  if (counted.length === 0 && !singleSource) return whole;
  const { limit, outletLimit, needs } = arcTableOf(whole);
  const hasWholeData = () =>
    [limit, outletLimit, model.minimum ?? [], needs.map(({ amount }) => amount)].every((amounts) =>
      amounts.every(Number.isInteger),
    );
  if (counted.length > 0 && (needsLp(whole) || !hasWholeData() || counted.some((flow) => unit[flow] !== 1)))
    throw new Mismatch(
      `column ${names[counted[0]]} is a whole number, which these flows need not be; make it continuous`,
    );
  return whole;
}

function* modelOf(roles: Roles): Steps<Found | undefined> {
  const { columns: all, names, gates: sites } = roles;
  const odd = roles.flows.find((j) => !(all.lower[j] >= 0 && all.lower[j] <= all.upper[j]));
  if (odd !== undefined) throw new Mismatch(`column ${names[odd]} is a flow whose range does not start at 0`);
  const graph = graphOf(roles);
  const { nodes, unit } = graph;
  if (nodes.length < 2) return undefined;
  yield;
  const skeleton = frameOf(roles, graph);
  yield;
  const limits = new Limits(
    skeleton,
    skeleton.flows.map((flow) => all.upper[flow] * unit[flow]),
  );
  for (const [k, limit] of graph.limits.entries()) {
    if (k % ROWS_A_STEP === 0) yield;
    limits.add(limit);
  }
  checkLooseRows(roles, graph, limits.needsFlow);
  const limited = { ...skeleton.model, ...limits.fields() };
  yield;
  const model = withWholeFlows(limited, roles, graph);
  const tooSmall = limits.minimum.findIndex((least, site) => least > (model.capacity[site] ?? Infinity));
  if (tooSmall >= 0)
    throw new Mismatch(
      `the minimum of ${skeleton.model.names?.sites?.[tooSmall]} is above what its other rows let through`,
    );
  yield;
  mostCirculation(model);
  // Assignments under further rows, in one tier, are better left to enumeration.
  if (model.singleSource && model.flowRules && nodes.every(({ out }) => out.length === 0)) return undefined;
  return {
    model,
    hasYields: hasYields(roles),
    columns: indices(model.capacity.length).map((site) => sites[site] ?? -1),
    expand({ values, shipments = [], unmet = [] }) {
      const expanded = names.map(() => 0);
      const put = (flow: number, amount: number) => {
        expanded[flow] = all.integer[flow] ? Math.round(amount / unit[flow]) : amount / unit[flow];
      };
      for (const [site, x] of sites.entries()) expanded[x] = values[site];
      for (const { lane, amount } of shipments) put(skeleton.flows[lane], amount);
      for (const { customer, amount } of unmet) put(skeleton.unmetFlows[customer], amount);
      return expanded;
    },
  };
}

export function* asNetwork(view: LinearView): Steps<Found | Mismatch | undefined> {
  const { isHead, heads, shut } = closingsOf(view);
  const isBalance = ({ variables, coefficients, lower, upper }: NamedRow) =>
    (lower === 0 || upper === 0) &&
    variables.length > 2 &&
    !variables.some((j) => isHead[j]) &&
    new Set(coefficients.map(Math.sign)).size > 1;
  const hasBalances = heads > 1 && view.rows.filter(isBalance).length > 1;
  if (!view.columns.integer.includes(true) || heads === 0 || (shut < 2 * heads && !hasBalances)) return undefined;
  try {
    return yield* modelOf(yield* withoutBarredFlows(yield* rolesOf(view, gatesOf(view))));
  } catch (error) {
    if (!(error instanceof Mismatch || error instanceof InputError)) throw error;
    // Without balance rows it is nearer to facility location.
    if (!hasBalances) return undefined;
    return error instanceof Mismatch ? error : new Mismatch(error.message);
  }
}
