// A network as a linear model, for export, for HiGHS and for the general form; and its solutions in both directions. The columns are the
// sites, then the arcs, and then the helper columns of charges, trucks and units.

import { type ArcTable, arcsOfSite, siteOfArc } from "../../formulation/arc-table.js";
import type { Row } from "../../formulation/program.js";
import { distinct, named } from "../../naming.js";
import type { Shipment, Solution, Unmet } from "../../solutions/solution.js";
import { groupBy, indices, scaled, sum, type Vector, withoutNearMiss } from "../../vectors.js";
import type { LinearModel } from "../kind.js";
import { customerNames, namedRules, siteBox, siteNames } from "../site-model.js";
import { arcFinder, arcTableOf, flowRows } from "./arcs.js";
import { coversOf } from "./covers.js";
import { helperColumnsOf, helperValues } from "./helper-columns.js";
import { type NetworkModel, objectiveOf, placeNames, productNames } from "./model.js";
import { countRowsOf, siteGraphOf } from "./tiers.js";

/** By arc: its column among those after x, and the amount that a 1 there stands for. `first` has an arc of each column. */
interface Columns {
  readonly column: Vector;
  readonly unit: Vector;
  readonly first: Vector;
}

/** `isWhole`: a site's arcs to one customer share a binary column. */
function columnsOf(table: ArcTable, isWhole: boolean): Columns {
  const { head, needs } = table;
  const first: number[] = [];
  const shared = new Map<string, number>();
  const column = indices(head.length).map((arc) => {
    if (!isWhole || head[arc] >= needs.length) return first.push(arc) - 1;
    const pair = `${siteOfArc(table, arc)} ${needs[head[arc]].customer}`;
    if (!shared.has(pair)) shared.set(pair, first.push(arc) - 1);
    return Number(shared.get(pair));
  });
  return { column, first, unit: column.map((_, arc) => (isWhole ? (needs[head[arc]]?.amount ?? 1) : 1)) };
}

/** The rows on x, the arcs and the helper columns, in that order. `tight` adds the links and the covering rows. */
export function arcRows(model: NetworkModel, tight: boolean): Row[] {
  const table = arcTableOf(model);
  const { needs, products, head, start, limit } = table;
  const [sites, customers, { isSource }] = [siteNames(model), customerNames(model), siteGraphOf(model)];
  const suffix = productNames(model).map((name) => (products > 1 ? `_${name}` : ""));
  const flowsOf = (arcs: Vector) => ({
    variables: arcs.map((arc) => sites.length + arc),
    coefficients: arcs.map(() => 1),
  });
  const against = (
    name: string,
    arcs: Vector,
    site: number,
    amount: number,
    side: "lower" | "upper" = "upper",
  ): Row => {
    const { variables, coefficients } = flowsOf(arcs);
    return { name, variables: [site, ...variables], coefficients: [0 - amount, ...coefficients], [side]: 0 };
  };
  const helpers = helperColumnsOf(model);
  const isOpen = new Map(
    helpers.flatMap(({ role, of }, k) => (role === "open" ? [[of, sites.length + head.length + k]] : [])),
  );
  const entering = groupBy(needs.length + start.length, indices(head.length), (arc) => head[arc]);
  const outletRows = (site: number, product: number): Row[] => {
    const outlet = site * products + product;
    const [into, out] = [entering[needs.length + outlet], indices(start[outlet + 1] - start[outlet], start[outlet])];
    const [name, most] = [sites[site] + suffix[product], model.productCapacity?.[site][product] ?? null];
    const balance = {
      name: `balance_${name}`,
      ...flowsOf([...into, ...out]),
      coefficients: [...into.map(() => model.yield?.[site] ?? 1), ...out.map(() => -1)],
      lower: 0,
      upper: 0,
    };
    return [
      ...(isSource[site] || into.length + out.length === 0 ? [] : [balance]),
      ...(most === null || out.length === 0 ? [] : [against(`limit_${name}`, out, site, most)]),
    ];
  };
  const siteRows = (name: string, site: number): Row[] => {
    const arcs = arcsOfSite(table, site);
    return [
      against(`capacity_${name}`, arcs, site, model.capacity[site] ?? table.capacity[site]),
      ...(model.minimum?.[site] ? [against(`minimum_${name}`, arcs, site, model.minimum[site], "lower")] : []),
      ...indices(products).flatMap((product) => outletRows(site, product)),
      ...(tight ? arcs.map((arc) => against(`link${arc + 1}`, [arc], site, limit[arc])) : []),
    ];
  };
  return [
    ...needs.map(({ customer, product, amount }, need) => ({
      name: `demand_${customers[customer]}${suffix[product]}`,
      ...flowsOf(entering[need]),
      lower: amount,
      upper: amount,
    })),
    ...sites.flatMap(siteRows),
    ...flowRows(model).map(({ site, ...row }) => {
      const { variables } = flowsOf(row.variables);
      if (site === undefined) return { ...row, variables };
      return {
        ...row,
        variables: [site, ...variables],
        coefficients: [0 - Number(row.upper), ...row.coefficients],
        upper: 0,
      };
    }),
    ...countRowsOf(model).map((row) => ({ ...row, variables: row.variables.map((site) => isOpen.get(site) ?? site) })),
    ...namedRules(model),
    ...helpers.flatMap(({ rowsAt }, k) => rowsAt(sites.length + head.length + k)),
    ...(tight
      ? coversOf(model)
          .flatMap(({ total, byProduct }) => [total, ...byProduct])
          .filter(({ lower }) => lower > 0)
      : []),
  ];
}

function onColumns(row: Row, sites: number, { column, unit, first }: Columns): Row {
  const weights = new Map<number, number>();
  for (const [k, variable] of row.variables.entries()) {
    const j =
      variable < sites
        ? variable
        : sites + (column[variable - sites] ?? variable - sites - column.length + first.length);
    weights.set(j, (weights.get(j) ?? 0) + row.coefficients[k] * (unit[variable - sites] ?? 1));
  }
  return { ...row, variables: [...weights.keys()], coefficients: [...weights.values()] };
}

export function toLinear(model: NetworkModel, tight: boolean): LinearModel {
  const table = arcTableOf(model);
  const { singleSource = false, lanes } = model;
  const columns = columnsOf(table, singleSource);
  const [sites, places, products] = [siteNames(model), placeNames(model), productNames(model)];
  const isWhole = (arc: number) => singleSource && table.head[arc] < table.needs.length;
  const cost = columns.first.map(() => 0);
  for (const [arc, own] of table.cost.entries()) cost[columns.column[arc]] += own * columns.unit[arc];
  const nameOf = (arc: number) => {
    const lane = table.lane[arc];
    const product = products.length > 1 && !isWhole(arc) ? `_${products[table.outlet[arc] % products.length]}` : "";
    if (lane < 0) return `unmet_${places[sites.length + table.needs[table.head[arc]].customer]}${product}`;
    return `${isWhole(arc) ? "serve" : "flow"}_${places[lanes.from[lane]]}_${places[lanes.to[lane]]}${product}`;
  };
  const rows = arcRows(model, tight);
  const [{ lower, upper }, helpers] = [siteBox(model), helperColumnsOf(model)];
  const mostOn = (arc: number) => {
    const need = table.lane[arc] < 0 ? table.needs[table.head[arc]] : undefined;
    return isWhole(arc) ? 1 : need?.least ? table.limit[arc] : (lanes.capacity?.[table.lane[arc]] ?? null);
  };
  const { sense, sign } = objectiveOf(model);
  return {
    kind: "linear",
    name: model.name,
    sense,
    objective: scaled([...model.fixedCost, ...cost, ...helpers.map((own) => own.cost)], -sign),
    ...(model.open && { lower: [...lower, ...[...cost, ...helpers].map(() => 0)] }),
    upper: [...upper, ...columns.first.map(mostOn), ...helpers.map((own) => own.upper)],
    integer: [...sites.map(() => true), ...columns.first.map(isWhole), ...helpers.map(() => true)],
    rows: singleSource ? rows.map((row) => onColumns(row, sites.length, columns)) : rows,
    names: { variables: distinct([...sites, ...columns.first.map(nameOf), ...helpers.map(({ name }) => name)]) },
  };
}

/** `amounts` are pairs of an arc and what it carries. */
export function solutionOf(
  model: NetworkModel,
  values: Vector,
  amounts: readonly (readonly [number, number])[],
): Solution {
  const { lane, outlet, head, needs, products } = arcTableOf(model);
  const places = model.names && placeNames(model);
  const [shipments, unmet] = [[] as Shipment[], [] as Unmet[]];
  for (const [arc, amount] of amounts) {
    const product = outlet[arc] % products;
    const productName = model.names?.products?.[product];
    const goods = { product, amount, ...(productName && { productName }) };
    const ends = places && { from: places[model.lanes.from[lane[arc]]], to: places[model.lanes.to[lane[arc]]] };
    if (lane[arc] >= 0) shipments.push({ lane: lane[arc], ...ends, ...goods });
    else {
      const { customer } = needs[head[arc]];
      unmet.push({ customer, ...(places && { name: places[values.length + customer] }), ...goods });
    }
  }
  shipments.sort((left, right) => left.lane - right.lane || left.product - right.product);
  return {
    values,
    ...named(model.names?.sites),
    shipments,
    ...((model.unmetCost ?? model.minDemand ?? model.total) && { unmet }),
  };
}

/** The reverse. What no arc can carry is left out. */
export function amountsOf(
  model: NetworkModel,
  { shipments = [], unmet = [] }: Solution,
): [arc: number, amount: number][] {
  const table = arcTableOf(model);
  const { products, needs, head } = table;
  const keyOf = ({ customer, product = 0 }: Omit<Unmet, "amount">) => customer * products + product;
  const unmetArcs = new Map(
    unmet.length > 0 ? arcsOfSite(table, model.capacity.length).map((arc) => [keyOf(needs[head[arc]]), arc]) : [],
  );
  return [
    ...shipments.map(({ lane, product, amount }) => [arcFinder(table)(lane, product), amount]),
    ...unmet.map((entry) => [unmetArcs.get(keyOf(entry)), entry.amount]),
  ].filter((pair): pair is [number, number] => pair[0] !== undefined);
}

export function toColumns(model: NetworkModel, solution: Solution): Vector {
  const { column, unit, first } = columnsOf(arcTableOf(model), model.singleSource === true);
  const parts = groupBy(first.length, amountsOf(model, solution), ([arc]) => column[arc]);
  return [
    ...solution.values,
    ...parts.map((own, j) => sum(own.filter(([arc]) => arc === first[j]).map(([arc, amount]) => amount / unit[arc]))),
    ...helperValues(model, solution),
  ];
}

const TRACE = 1e-6;

export function fromColumns(model: NetworkModel, values: Vector): Solution {
  const table = arcTableOf(model);
  const sites = model.capacity.length;
  const { column, unit, first } = columnsOf(table, model.singleSource === true);
  // A solver's trace of a flow on a lane that it has shut would bring the lane's charge.
  const shut = new Set(
    helperColumnsOf(model).flatMap(({ role, of }, k) =>
      role !== "open" && values[sites + first.length + k] < 0.5 ? of : [],
    ),
  );
  const amounts = column.flatMap((j, arc): [number, number][] => {
    const isWhole = model.singleSource && table.head[arc] < table.needs.length;
    const value = isWhole ? withoutNearMiss(values[sites + j]) : values[sites + j];
    return value === 0 || (Math.abs(value) < TRACE && shut.has(table.lane[arc])) ? [] : [[arc, value * unit[arc]]];
  });
  return solutionOf(model, values.slice(0, sites), amounts);
}
