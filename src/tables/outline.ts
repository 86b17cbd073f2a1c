// What a model is, in words, and what can be asked of it.

import { costsOf } from "../model/kinds/facility-location/lanes.js";
import type { FacilityLocationModel } from "../model/kinds/facility-location/model.js";
import { isAssignment } from "../model/kinds/facility-location/packing.js";
import { kindOf, type Model } from "../model/kinds/index.js";
import { columnsOf } from "../model/kinds/linear-view.js";
import { type NetworkModel, productCount } from "../model/kinds/network/model.js";
import { siteGraphOf, tierNames } from "../model/kinds/network/tiers.js";
import type { ObjectiveName } from "../model/kinds/service.js";
import { counted } from "../model/naming.js";
import { recogniseModel } from "../model/recognition/pipeline.js";
import { limitedRows } from "../model/rules/budgets.js";
import { hasSites } from "../model/rules/site-rules.js";
import { logicRulesOf } from "../model/solutions/logic.js";
import { sum } from "../model/vectors.js";
import { formatAmount } from "../text/display.js";

export interface Outline {
  readonly sentence: string;
  readonly objective?: ObjectiveName;
  /** What it decides on. */
  readonly subject: "sites" | "tasks" | "choices";
  /** The rule flags that fit it, without their dashes. */
  readonly rules: readonly string[];
  /** What `--force-open` and `--force-closed` can name, each with its place in a solution's `values`. */
  readonly choices: readonly { readonly name: string; readonly variable: number }[];
  /** What `--open TIER=N` and `--budget ROW=B` can name. */
  readonly tiers: readonly string[];
  readonly limits: readonly string[];
}

export function describeLocation(model: FacilityLocationModel | NetworkModel): string {
  const { capacity, demand } = model;
  const heldBy = (sites: readonly number[]) =>
    sites.some((site) => capacity[site] === null)
      ? "unlimited"
      : formatAmount(sum(sites.map((site) => Number(capacity[site]))));
  const [places, total] = [
    `${counted(capacity.length, "site")}, ${counted(demand.length, "customer")}`,
    `total demand ${formatAmount(sum([demand].flat(2)))}`,
  ];
  if (model.kind !== "network" && isAssignment(model))
    return `${formatAmount(capacity.length)} agents, ${formatAmount(demand.length)} tasks, ${formatAmount(costsOf(model).count)} pairs; total capacity ${heldBy([...capacity.keys()])}`;
  if (model.kind !== "network") {
    return `${places}, ${formatAmount(costsOf(model).count)} lanes; ${total}, total capacity ${heldBy([...capacity.keys()])}`;
  }
  const [names, { order, isSource }, products] = [tierNames(model), siteGraphOf(model), productCount(model)];
  const tiers = [...new Set(order.map((site) => names[site]))].map((name) => {
    const sites = order.filter((site) => names[site] === name);
    return `${name}: ${sites.length} ${sites.every((site) => isSource[site]) ? "source" : "site"}${sites.length > 1 ? "s" : ""}, capacity ${heldBy(sites)}`;
  });
  return [
    `${places}, ${formatAmount(model.lanes.from.length)} lanes${products > 1 ? `, ${products} products` : ""}`,
    total,
    ...tiers,
  ].join("; ");
}

const AIMS = {
  cost: "at the least cost",
  "most-covered": "so that the most demand is within reach",
  "fewest-sites": "with the fewest of them",
  "longest-distance": "so that the longest distance is shortest",
};

function outlineOfSites(model: FacilityLocationModel | NetworkModel) {
  const [sites, customers] = [model.capacity.length, model.demand.length];
  if (model.kind !== "network" && isAssignment(model))
    return {
      sentence: `Assign ${counted(customers, "task")} to ${counted(sites, "agent")}, ${model.sense === "max" ? "for the most value" : AIMS.cost}.`,
      subject: "tasks" as const,
      rules: ["capacity", "unmet-cost"],
      tiers: [],
    };
  const isNetwork = model.kind === "network";
  const objective = (!isNetwork && model.objective) || "cost";
  const tiers = isNetwork ? [...new Set(tierNames(model))] : [];
  const [inTiers, products] = [
    tiers.length > 1 ? ` in ${tiers.length} tiers` : "",
    isNetwork ? productCount(model) : 1,
  ];
  const demand = `a demand of ${formatAmount(sum([model.demand].flat(2)))}${products > 1 ? ` for ${products} products` : ""}`;
  const hasDistances = model.coordinates ?? model.lanes?.distance ?? (!isNetwork && model.distance);
  return {
    sentence: `Choose among ${counted(sites, "site")}${inTiers} to serve ${counted(customers, "customer")} with ${demand}, ${model.objective === "profit" ? "for the most profit" : !isNetwork && model.sense === "max" ? "for the most value" : AIMS[objective]}.`,
    subject: "sites" as const,
    objective,
    rules: [
      ...["open", "budget", "single-source", "unmet-cost", "demand-factor", "capacity"],
      ...(hasDistances ? ["max-distance", "within", "service", ...(isNetwork ? [] : ["objective"])] : []),
    ],
    tiers: tiers.length > 1 ? tiers : [],
  };
}

export function outlineOf(model: Model): Outline {
  const found = model.kind === "linear" ? recogniseModel(model).found : undefined;
  const inner = found && found.hasFlows !== false && !found.hasYields && hasSites(found.model) ? found.model : model;
  const names = kindOf(inner).variableNames(inner);
  if (hasSites(inner)) {
    const outline = outlineOfSites(inner);
    const choices = names.map((name, site) => ({
      name,
      variable: inner === model ? site : Number(found?.columns[site]),
    }));
    return {
      ...outline,
      choices: outline.subject === "tasks" ? [] : choices.filter(({ variable }) => variable >= 0),
      limits: [],
    };
  }
  const linear = kindOf(inner).toLinear(inner, false);
  const { lower, integer } = columnsOf(linear);
  const logic = new Set(logicRulesOf(inner).map(({ name }) => name));
  const limits = limitedRows(inner).names.filter((name) => !logic.has(name));
  const rows = counted(linear.rows.filter(({ name }) => !/ is forced (in|out)$/.test(name ?? "")).length, "limit");
  const isChoice = (j: number) =>
    inner.kind !== "fixed-charge" && (inner.kind !== "linear" || (integer[j] && lower[j] === 0));
  return {
    sentence:
      inner.kind === "linear"
        ? `${linear.sense === "max" ? "Maximise" : "Minimise"} over ${counted(names.length, "variable")}, ${formatAmount(integer.filter(Boolean).length)} of them whole, within ${rows}.`
        : `Choose among ${counted(names.length, "project")} for the most value, within ${rows}.`,
    subject: "choices",
    rules: limits.length > 0 ? ["budget"] : [],
    choices: names.flatMap((name, variable) => (isChoice(variable) ? { name, variable } : [])),
    tiers: [],
    limits,
  };
}
