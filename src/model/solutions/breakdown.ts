import type { Sense } from "../formulation/objective.js";
import { ruleRows } from "../kinds/facility-location/model.js";
import { kindOf, type Model } from "../kinds/index.js";
import { flowRulesOf } from "../kinds/network/flow-rules.js";
import { ruleRows as networkRules } from "../kinds/network/tiers.js";
import { distanceUnit } from "../kinds/service.js";
import { customerNames, siteNames } from "../kinds/site-model.js";
import { dot, groupBy, largestOf, sum } from "../vectors.js";
import type { RowUse } from "./audit.js";
import { auditSolution, LENIENT } from "./check.js";
import { type Service, serviceOf } from "./service.js";
import { type Delivery, type SitePlan, type Solved, sitePlanOf } from "./site-plan.js";

export interface OpenSite {
  /** Counted from 0. */
  readonly site: number;
  readonly name: string;
  /** In a network. */
  readonly tier?: string;
  /** Where a site can have several: how many it has. The minimum, the capacity and the fixed cost are those of all together. */
  readonly units?: number;
  readonly minimum?: number;
  /** Where some site has a yield: what it receives, unless it is a source. The load is what leaves it. */
  readonly received?: number;
  readonly load: number;
  /** null is unlimited. */
  readonly capacity: number | null;
  readonly fixedCost: number;
  readonly transportCost: number;
  /** The part of that which is handling, if the plan has any. */
  readonly handlingCost?: number;
  /** With `distances`: its longest lane to a customer that is in use. */
  readonly longest?: number;
  /** In a network also the sites that it supplies. */
  readonly customers: readonly string[];
}

export interface Unserved {
  readonly customer: number;
  readonly name: string;
  /** In a network with several. */
  readonly product?: string;
  /** Of its demand. */
  readonly amount: number;
  readonly demand: number;
  readonly cost: number;
}

export interface NamedFlow extends Omit<Delivery, "site" | "place" | "handling"> {
  readonly from: string;
  readonly to: string;
}

/** A variable that is not 0. */
export interface Chosen {
  readonly variable: number;
  readonly name: string;
  readonly value: number;
  readonly level?: number;
  /** To the objective. */
  readonly contribution: number;
}

export interface RowSlack {
  readonly name: string;
  readonly use: number;
  /** null is no limit. */
  readonly lower: number | null;
  readonly upper: number | null;
  /** The distance to the nearer limit. A row is binding if that is 0. */
  readonly slack: number | null;
  readonly binding: boolean;
}

/** A solution in the model's own terms. Facility location and networks have `costs`, `sites` and `unserved`; the others have `chosen`. */
export interface Breakdown {
  /** `handling` is a part of `transport`. So are a network's `legs`, without the handling. */
  readonly costs?: {
    readonly fixed: number;
    readonly transport: number;
    readonly unmet: number;
    readonly handling?: number;
    /** The lanes' charges and trucks, which are a part of `transport` and of the legs. */
    readonly charges?: number;
    readonly legs?: readonly { readonly from: string; readonly to: string; readonly cost: number }[];
  };
  /** With the profit as the objective: what the deliveries earn. */
  readonly margin?: number;
  /** To the customers, where the model knows them. The average is weighted by the amounts. */
  readonly distances?: {
    readonly average: number;
    readonly longest: number;
    readonly unit?: string;
    /** They come from the coordinates. */
    readonly isStraight?: true;
  };
  /** Of all the customers. */
  readonly demand?: number;
  /** For a model recognised in a linear one, whose solution has only columns. */
  readonly flows?: readonly NamedFlow[];
  readonly sites?: readonly OpenSite[];
  readonly unserved?: readonly Unserved[];
  /** Where the model has a radius, or an objective other than the cost. */
  readonly service?: Service;
  /** Where only who does what is decided: the sites are agents, and their customers tasks. With "max", values are negative costs. */
  readonly assignment?: Sense;
  readonly chosen?: readonly Chosen[];
  /** For those two: the counts and the rules. */
  readonly rows: readonly RowSlack[];
}

function slackOf({ name, use, lower, upper }: RowUse): RowSlack {
  const finite = (value: number) => (Number.isFinite(value) ? value + 0 : null);
  const slack = Math.min(upper - use, use - lower);
  const binding = slack <= 1e-9 * Math.abs(use);
  return {
    name,
    use: use + 0,
    lower: finite(lower),
    upper: finite(upper),
    slack: binding ? 0 : finite(slack),
    binding,
  };
}

export function namedFlows(solved: Solved): NamedFlow[] | undefined {
  const plan = sitePlanOf(solved);
  const places = plan ? [...siteNames(plan.model), ...customerNames(plan.model)] : [];
  return plan?.shipments.map(({ site, place, handling: _, ...rest }) => ({
    from: places[site],
    to: places[place],
    ...rest,
  }));
}

function distancesIn({ model, values, shipments }: SitePlan): Breakdown["distances"] {
  const deliveries = shipments.filter(({ place }) => place >= values.length);
  const [lengths, amounts] = [
    deliveries.map(({ distance }) => Number(distance)),
    deliveries.map(({ amount }) => amount),
  ];
  const { distance, lanes } = model as { distance?: unknown; lanes?: { distance?: unknown } };
  const isListed = distance ?? lanes?.distance;
  const [average, unit] = [dot(lengths, amounts) / sum(amounts), distanceUnit(model)];
  return Number.isFinite(average)
    ? { average, longest: largestOf(lengths), ...(unit && { unit }), ...(!isListed && { isStraight: true }) }
    : undefined;
}

function costsByLeg({ shipments }: SitePlan, tiers: readonly string[]) {
  const byEnds = new Map<string, { from: string; to: string; cost: number }>();
  for (const { site, place, cost, handling } of shipments.toSorted((left, right) => left.place - right.place)) {
    const [from, to] = [tiers[site], tiers[place] ?? "customers"];
    const key = JSON.stringify([from, to]);
    byEnds.set(key, { from, to, cost: (byEnds.get(key)?.cost ?? 0) + cost - handling });
  }
  return [...byEnds.values()];
}

function locationBreakdown(plan: SitePlan, rules: readonly RowUse[]): Breakdown {
  const { model, values, shipments, shortfalls, tiers, minimum } = plan;
  const [service, distances, handling] = [
    serviceOf(plan),
    distancesIn(plan),
    sum(shipments.map((own) => own.handling)),
  ];
  const places = [...siteNames(model), ...customerNames(model)];
  const arriving = plan.yields ? groupBy(places.length, shipments, ({ place }) => place) : [];
  const charges = sum(shipments.map(({ charge = 0 }) => charge));
  const sites = groupBy(values.length, shipments, ({ site }) => site).map((own, site) => ({
    site,
    name: places[site],
    ...(tiers && { tier: tiers[site] }),
    ...(plan.hasUnits && { units: values[site] }),
    ...(plan.yields && arriving[site].length > 0 && { received: sum(arriving[site].map(({ amount }) => amount)) }),
    load: sum(own.map(({ amount, use = amount }) => use)),
    ...(minimum && { minimum: values[site] * minimum[site] }),
    capacity: model.capacity[site] && values[site] * model.capacity[site],
    fixedCost: values[site] * model.fixedCost[site],
    transportCost: sum(own.map(({ cost }) => cost)),
    ...(handling !== 0 && { handlingCost: sum(own.map((own) => own.handling)) }),
    ...((service ?? distances) && { longest: largestOf(own.map(({ distance = 0 }) => distance)) }),
    customers: [...new Set(own.map(({ place }) => place))].map((place) => places[place]),
  }));
  const unserved = shortfalls.map(({ customer, ...rest }) => ({
    customer,
    name: places[values.length + customer],
    ...rest,
  }));
  return {
    costs: {
      fixed: dot(model.fixedCost, values),
      transport: sum(sites.map(({ transportCost }) => transportCost)),
      unmet: sum(unserved.map(({ cost }) => cost)),
      ...(handling !== 0 && { handling }),
      ...(charges !== 0 && { charges }),
      ...(tiers && { legs: costsByLeg(plan, tiers) }),
    },
    ...(plan.hasMargins && { margin: sum(shipments.map(({ margin = 0 }) => margin)) }),
    ...(distances && { distances }),
    demand: sum(plan.demand),
    sites: sites.filter(({ site }) => values[site] > 0),
    unserved,
    ...(service && { service }),
    ...(plan.assignment && { assignment: plan.assignment }),
    rows: rules.map(slackOf),
  };
}

export function chosenIn({ model, solution: { values, levels } }: Solved): Chosen[] {
  const names = kindOf(model).variableNames(model);
  const contributionOf = (j: number) => {
    if (model.kind === "fixed-charge") return model.revenue[j] * Number(levels?.[j]) - model.charge[j];
    return (
      values[j] * (model.kind === "linear" ? model.objective : "profit" in model ? model.profit : model.fixedCost)[j]
    );
  };
  return values.flatMap((value, j) =>
    value === 0
      ? []
      : {
          variable: j,
          name: names[j],
          value,
          ...(levels && { level: levels[j] }),
          contribution: contributionOf(j) + 0,
        },
  );
}

function ruleCountOf(model: Model): number {
  if (model.kind === "network") return networkRules(model).length + flowRulesOf(model).length;
  return model.kind === "facility-location" ? ruleRows(model).length + Number(model.service !== undefined) : 0;
}

/** `audited` are the rows of the solution's audit, if there has been one. Of a model of sites, only its rules are needed. */
export function breakdownOf({ model, solution }: Solved, audited?: readonly RowUse[]): Breakdown {
  const [plan, rules] = [sitePlanOf({ model, solution }), ruleCountOf(model)];
  const rows = audited ?? (plan && rules === 0 ? [] : auditSolution(model, solution, LENIENT).rows);
  if (plan) return locationBreakdown(plan, rows.slice(rows.length - rules));
  return { chosen: chosenIn({ model, solution }), rows: rows.map(slackOf) };
}
