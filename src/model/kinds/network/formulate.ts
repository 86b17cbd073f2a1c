// A network as the solver sees it. Each lane and product becomes an arc, and the rows to dualise are the demands, the sites' balances and
// the rules on the flows. Each tier gets a covering knapsack. A network that the kernel's own loops cannot hold, such as one with yields,
// is written as a linear model, and is solved in the general form or by its rows.

import { type ArcTable, arcsOfSite, siteOfArc } from "../../formulation/arc-table.js";
import { copyBox } from "../../formulation/box.js";
import type {
  FlowRow,
  Formulation,
  NetworkStructure,
  Tier,
  TransportStructure,
} from "../../formulation/formulation.js";
import { LaneMatrix } from "../../formulation/lane-table.js";
import { buildProgram, lowerOf, type Program, type Row, upperOf } from "../../formulation/program.js";
import { wholeRange } from "../../formulation/rounding.js";
import { asGeneralForm } from "../../gates/formulate.js";
import { finish, type Steps } from "../../steps.js";
import { indices, scaled, sum, type Vector } from "../../vectors.js";
import { allLanes } from "../facility-location/structure.js";
import { linear } from "../linear/kind.js";
import { viewOf } from "../linear-view.js";
import { siteBox } from "../site-model.js";
import { amountsIn, arcTableOf, flowRows, needsLp } from "./arcs.js";
import { coversOf, reachRows } from "./covers.js";
import { contradictionOf, describeShortage, searchedReason } from "./infeasibility.js";
import { hasLaneIntegers } from "./lane-integers.js";
import { amountsOf, arcRows, fromColumns, solutionOf, toLinear } from "./linear-form.js";
import { loosenedNetwork } from "./loosened.js";
import { hasUnits, hasYields, type NetworkModel, objectiveOf } from "./model.js";
import { ruleRows, siteGraphOf } from "./tiers.js";

/** The LP with demand split. Its columns are v, then the arcs. */
function printedLp(model: NetworkModel): Program {
  const { cost, limit } = arcTableOf(model);
  const upper = [...model.capacity.map(() => 1), ...limit];
  const profit = [...model.capacity.map(() => 0), ...cost.map((own) => -own)];
  return buildProgram({ profit, lower: scaled(upper, 0), upper }, arcRows(model, false));
}

/** A count of just one level's sites goes into that tier's knapsack; any other stays a rule. */
function tiersAndRules(model: NetworkModel): { tiers: Tier[]; rules: Row[] } {
  const rules: Row[] = ruleRows(model);
  const tiers = coversOf(model).map(({ total: { variables: sites, lower: demand } }) => {
    const own = new Set(sites);
    const place = rules.findIndex(
      ({ variables, coefficients }) =>
        variables.length === own.size && variables.every((site, k) => own.has(site) && coefficients[k] === 1),
    );
    const [row] = place < 0 ? [] : rules.splice(place, 1);
    return {
      sites,
      demand,
      count: row && {
        min: Math.max(0, wholeRange(lowerOf(row), upperOf(row))[0]),
        max: Math.min(sites.length, wholeRange(lowerOf(row), upperOf(row))[1]),
      },
    };
  });
  return { tiers, rules };
}

/** An equality, or a ≥ row for each side. */
function asDemands(row: Row): FlowRow[] {
  const { name, variables: arcs, coefficients } = row;
  const isEquality = lowerOf(row) === upperOf(row);
  const sides = [
    { name, arcs, weights: coefficients, demand: lowerOf(row), isEquality },
    { name, factor: -1, arcs, weights: scaled(coefficients, -1), demand: -upperOf(row), isEquality },
  ];
  return sides.slice(0, isEquality ? 1 : 2).filter(({ demand }) => demand > -Infinity);
}

/** With one site a customer, a site's knapsack keeps only its capacity. Its other limits become rows for the bound. */
function wholeSiteRows(table: ArcTable, minimum: Vector): FlowRow[] {
  const { needs, head, products, outlet, outletLimit, capacity, limit } = table;
  return minimum.flatMap((least, site) => {
    const arcs = arcsOfSite(table, site);
    const toCustomers = arcs.filter((arc) => head[arc] < needs.length).length;
    const row = (own: Vector, sign: number, amount: number): FlowRow => ({
      arcs: own,
      weights: own.map(() => sign),
      demand: 0,
      isEquality: false,
      site,
      siteWeight: -sign * amount,
    });
    const limits = (own: Vector, most: number) =>
      sum(own.map((arc) => limit[arc])) > most ? [row(own, -1, most)] : [];
    const outlets = indices(products > 1 ? products : 0, site * products).filter(
      (own) => outletLimit[own] < capacity[site],
    );
    if (toCustomers === 0) return [];
    return [
      ...(least > 0 ? [row(arcs, 1, least)] : []),
      ...(toCustomers < arcs.length ? limits(arcs, capacity[site]) : []),
      ...outlets.flatMap((own) =>
        limits(
          arcs.filter((arc) => outlet[arc] === own),
          outletLimit[own],
        ),
      ),
    ];
  });
}

/** The last leg alone, with each customer's products as one demand. */
function deliveryOf(model: NetworkModel, table: ArcTable, fixedCost: Float64Array): TransportStructure {
  const { needs, head, cost, capacity } = table;
  const demand = Float64Array.from(model.demand, sum);
  const unitCost = Array.from(capacity, () => model.demand.map((): number | null => null));
  for (let arc = 0; arc < head.length; arc++) {
    const [costs, need] = [unitCost[siteOfArc(table, arc)], needs[head[arc]]];
    if (need) costs[need.customer] = Number(costs[need.customer]) + (cost[arc] * need.amount) / demand[need.customer];
  }
  const sites = model.capacity.length;
  const plain = { tiers: [], rules: [], singleSource: true, isUncapacitated: false, describeShortage: String };
  return {
    type: "transport",
    capacity,
    fixedCost,
    demand,
    costs: new LaneMatrix(unitCost, demand.length),
    sites,
    ...plain,
  };
}

function structureOf(model: NetworkModel): NetworkStructure {
  const arcs = arcTableOf(model);
  const { capacity, outletLimit, needs } = arcs;
  const { isSource, order, level } = siteGraphOf(model);
  const sites = model.capacity.length;
  const all = indices(capacity.length);
  const minimum = all.map((site) => model.minimum?.[site] ?? 0);
  const fixedCost = Float64Array.from(all, (site) => model.fixedCost[site] ?? 0);
  const ownRows = flowRows(model).flatMap(asDemands);
  const rows = [...ownRows, ...(model.singleSource ? wholeSiteRows(arcs, minimum) : [])];
  const isOwnLimit = ({ variables, coefficients, lower }: Row & { lower: number }) =>
    coefficients.some((most, k) => most < Math.min(lower, capacity[variables[k]]));
  return {
    type: "network",
    capacity,
    fixedCost,
    demand: Float64Array.from([
      ...needs.map(({ amount }) => amount),
      ...outletLimit.map(() => 0),
      ...rows.map(({ demand }) => demand),
    ]),
    sites,
    ...tiersAndRules(model),
    impliedRules: [...coversOf(model).flatMap(({ byProduct }) => byProduct.filter(isOwnLimit)), ...reachRows(model)],
    singleSource: model.singleSource === true,
    arcs,
    minimum,
    isSource: all.map((site) => isSource[site] ?? true),
    level: all.map((site) => level[site] ?? 0),
    order: [...order, ...all.slice(sites)],
    flowRows: rows,
    ownFlowRows: ownRows.length,
    needsLp: needsLp(model),
    delivery: model.singleSource ? deliveryOf(model, arcs, fixedCost) : undefined,
    describeShortage: (stranded, lack) => describeShortage(model, stranded, lack),
  };
}

/** The free sites that cost nothing, have no minimum and are in no rule. Nothing is gained by closing one. */
function simplyOpenSites(model: NetworkModel): number[] {
  const inRules = new Set(
    ruleRows(model).flatMap(({ variables, coefficients }) => variables.filter((_, k) => coefficients[k] !== 0)),
  );
  const isFree = (site: number) => (model.open?.[site] ?? null) === null && !inRules.has(site);
  return [...model.fixedCost.keys()].filter(
    (site) =>
      model.fixedCost[site] === 0 && (model.maxUnits?.[site] ?? 1) === 1 && !model.minimum?.[site] && isFree(site),
  );
}

export function* prepare(stated: NetworkModel): Steps<void> {
  for (const model of new Set([stated, loosenedNetwork(stated)])) {
    for (const derive of [siteGraphOf, arcTableOf, flowRows, coversOf]) {
      yield;
      derive(model);
    }
  }
}

/** The network's own loops move goods unchanged between sites that are open or shut, and know no row on both flows and a site. */
const needsGeneralForm = (model: NetworkModel) =>
  hasYields(model) ||
  hasUnits(model) ||
  hasLaneIntegers(model) ||
  (!model.singleSource && model.resources !== undefined);

/** By its linear form: the general form where that suits it, and else the rows. */
function formulateLinear(model: NetworkModel, simplyOpen: Vector): Formulation {
  const general = finish(asGeneralForm(viewOf(toLinear(model, false))));
  const inner = general?.formulation ?? linear.formulate(toLinear(model, true));
  const box = copyBox(inner.box);
  for (const site of simplyOpen) box.lower[site] = 1;
  return {
    ...inner,
    box,
    simplyOpen,
    columns: general?.columns,
    choices: model.capacity.length,
    contradiction: contradictionOf(model) ?? inner.contradiction,
    whyInfeasible: searchedReason(model),
    solution: (point) => fromColumns(model, inner.solution(point).values),
  };
}

export function formulate(stated: NetworkModel, simplyOpen = simplyOpenSites(stated)): Formulation {
  if (needsGeneralForm(stated)) return formulateLinear(stated, simplyOpen);
  const model = loosenedNetwork(stated);
  const structure = structureOf(model);
  const { sites, delivery, arcs } = structure;
  const box = siteBox(model);
  for (const site of simplyOpen) box.lower[site] = 1;
  return {
    objective: objectiveOf(model),
    box: delivery ? { ...box, lanes: allLanes(delivery, box.upper) } : box,
    simplyOpen,
    integer: new Uint8Array(sites).fill(1),
    structure,
    ownProfit: scaled(model.fixedCost, -1),
    wSign: -1,
    contradiction: contradictionOf(stated),
    whyInfeasible: searchedReason(stated),
    isLoosened: model !== stated,
    printedLp: () => printedLp(model),
    solution: (point) => solutionOf(model, Array.from(point.subarray(0, sites)), amountsIn(point, sites)),
    pointOf(solution) {
      const flows = amountsOf(model, solution).flatMap(([arc, amount]) => [siteOfArc(arcs, arc), arc, amount]);
      return (
        solution.shipments &&
        Float64Array.from([...solution.values.map((value, site) => Math.max(value, box.lower[site])), ...flows])
      );
    },
  };
}
