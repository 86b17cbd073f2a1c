import type { Sense } from "../formulation/objective.js";
import { ruleRows } from "../kinds/facility-location/model.js";
import { kindOf, type Model } from "../kinds/index.js";
import { flowRulesOf } from "../kinds/network/model.js";
import { ruleRows as networkRules } from "../kinds/network/tiers.js";
import { customerNames, siteNames } from "../kinds/site-model.js";
import { dot, groupBy, largestOf, sum } from "../vectors.js";
import type { RowUse } from "./audit.js";
import { auditSolution, LENIENT } from "./check.js";
import { type Service, serviceOf } from "./service.js";
import { type SitePlan, sitePlanOf } from "./site-plan.js";
import type { Solution } from "./solution.js";

export interface OpenSite {
  /** Counted from 0. */
  readonly site: number;
  readonly name: string;
  /** In a network. */
  readonly tier?: string;
  readonly minimum?: number;
  readonly load: number;
  /** null is unlimited. */
  readonly capacity: number | null;
  readonly fixedCost: number;
  readonly transportCost: number;
  /** With `service`: its longest lane to a customer that is in use. */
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
  readonly costs?: { readonly fixed: number; readonly transport: number; readonly unmet: number };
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

/** A model with a solution of it. */
export interface Solved<M extends Model = Model> {
  readonly model: M;
  readonly solution: Solution;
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

function locationBreakdown(plan: SitePlan, rules: readonly RowUse[]): Breakdown {
  const { model, values, legs, shortfalls, tiers, minimum } = plan;
  const service = serviceOf(plan);
  const places = [...siteNames(model), ...customerNames(model)];
  const sites = groupBy(values.length, legs, ({ site }) => site).map((own, site) => ({
    site,
    name: places[site],
    ...(tiers && { tier: tiers[site] }),
    load: sum(own.map(({ amount, use = amount }) => use)),
    ...(minimum && { minimum: minimum[site] }),
    capacity: model.capacity[site],
    fixedCost: model.fixedCost[site],
    transportCost: sum(own.map(({ cost }) => cost)),
    ...(service && { longest: largestOf(own.map(({ distance = 0 }) => distance)) }),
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
    },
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

/** `rows` are those of the solution's audit. */
export function breakdownOf(
  { model, solution }: Solved,
  rows = auditSolution(model, solution, LENIENT).rows,
): Breakdown {
  const plan = sitePlanOf({ model, solution });
  if (plan) return locationBreakdown(plan, rows.slice(rows.length - ruleCountOf(model)));
  return { chosen: chosenIn({ model, solution }), rows: rows.map(slackOf) };
}
