import { isShort } from "../../formulation/rounding.js";
import { listSome } from "../../naming.js";
import { findContradiction } from "../../presolve/contradiction.js";
import { sum, type Vector } from "../../vectors.js";
import { countContradiction, rounded, serviceShortfall } from "../facility-location/infeasibility.js";
import { customerNames, namedRules, siteBox, siteNames } from "../site-model.js";
import { arcTableOf, flowRows } from "./arcs.js";
import { type Cover, coversOf, needsCutOff } from "./covers.js";
import { flowRulesOf } from "./flow-rules.js";
import { hasUnits, type NetworkModel, ofProduct, productNames } from "./model.js";
import { ruleRows, siteGraphOf, sitesOfTier, tierNames } from "./tiers.js";

function needNames(model: NetworkModel, list: Vector): string {
  const [{ needs, products }, customers, goods] = [arcTableOf(model), customerNames(model), productNames(model)];
  return listSome(
    list.map((need) => customers[needs[need].customer] + (products > 1 ? ` (${goods[needs[need].product]})` : "")),
  );
}

/** Says that these needs are `lack` more than can reach them. */
export function describeShortage(model: NetworkModel, stranded: Vector, lack: number): string {
  const { needs } = arcTableOf(model);
  const needed = sum(stranded.map((need) => needs[need].amount));
  return `these customers cannot be served: ${needNames(model, stranded)}; they need ${rounded(needed)}, and the lanes and sites on the way let ${Number((needed - lack).toPrecision(10))} through`;
}

/** "the plants" or "the depots", in the user's word if that is a plain one. */
function tierPhrase(model: NetworkModel, sites: Vector): string {
  const name = tierNames(model)[sites[0]] ?? "site";
  if (/^[a-z]+[^\dsy ]s?$/i.test(name)) return `the ${name.replace(/s?$/, "s")}`;
  return !model.tier && siteGraphOf(model).isSource[sites[0]]
    ? siteGraphOf(model).isSource.every(Boolean)
      ? "the sites"
      : "the plants"
    : `the sites of ${/^tier/i.test(name) ? "" : "the tier "}${name}`;
}

function cutOff(model: NetworkModel): string | undefined {
  const always = needsCutOff(model, () => true);
  const { isSource } = siteGraphOf(model);
  if (always.length > 0 && isSource.length > 0 && !isSource.includes(true))
    return "a lane enters every site, so none is a source; remove the lanes that lead back to the plants";
  const needs = always.length > 0 ? always : needsCutOff(model, (site) => model.open?.[site] !== false);
  const way =
    always.length === 0
      ? ", through sites that may open,"
      : model.singleSource
        ? ", through one site for all its demand,"
        : "";
  return needs.length === 0 ? undefined : `no lane leads from a plant${way} to ${needNames(model, needs)}`;
}

function shortTier(model: NetworkModel): string | undefined {
  const { isSource } = siteGraphOf(model);
  const goods = ofProduct(model);
  const isShortOf = ({ variables, coefficients, lower }: Cover, product?: number) => {
    const held = sum(coefficients.filter((_, k) => model.open?.[variables[k]] !== false));
    const which = variables.some((site) => model.open?.[site] === false) ? " that may open" : "";
    const statedAt = (site: number) =>
      Math.min(model.capacity[site] ?? Infinity, model.productCapacity?.[site][product ?? -1] ?? Infinity);
    const isByLanes = variables.some((site, k) => isShort(coefficients[k], Math.min(statedAt(site), lower)));
    const verb = isByLanes ? "deliver along their lanes" : isSource[variables[0]] ? "make" : "handle";
    const what = product === undefined ? "" : goods[product];
    return isShort(held, lower)
      ? `${tierPhrase(model, variables)}${which} can ${verb} ${rounded(held)}${what}, demand is ${rounded(lower)}`
      : [];
  };
  return coversOf(model).flatMap(({ total, byProduct }) =>
    [...byProduct.flatMap((cover, p) => isShortOf(cover, p)), isShortOf(total)].flat(),
  )[0];
}

function shortCount(model: NetworkModel): string | undefined {
  const { capacity } = arcTableOf(model);
  return (model.count ?? []).flatMap((count) => {
    const sites = sitesOfTier(model, count.tier);
    const cover = coversOf(model).find(({ total }) => String(total.variables) === String(sites));
    const tier = {
      capacity: sites.map((site) => capacity[site]),
      open: sites.map((site) => model.open?.[site] ?? null),
      count,
    };
    const reason = countContradiction(tier, cover?.total.lower ?? 0);
    return reason ? `among ${tierPhrase(model, sites)}, ${reason}` : [];
  })[0];
}

function unreachableMinimum(model: NetworkModel): string | undefined {
  const { capacity } = arcTableOf(model);
  const site = model.minimum?.findIndex((least, own) => model.open?.[own] && isShort(capacity[own], least)) ?? -1;
  return site < 0
    ? undefined
    : `${siteNames(model)[site]} is forced open and must then handle ${model.minimum?.[site]}, but at most ${rounded(capacity[site])} can pass it`;
}

function shortService(model: NetworkModel): string | undefined {
  const rule = model.service === undefined ? undefined : flowRulesOf(model).at(-1);
  if (!rule) return undefined;
  const [{ from, to }, demand] = [model.lanes, model.demand.map(sum)];
  const usable = rule.lanes.filter((lane) => model.open?.[from[lane]] !== false);
  const near = new Set(usable.map((lane) => to[lane] - model.capacity.length));
  const reached = sum(demand.filter((_, customer) => near.has(customer)));
  if (!isShort(reached, Number(rule.lower))) return undefined;
  const far = customerNames(model).filter((_, customer) => demand[customer] > 0 && !near.has(customer));
  return `${serviceShortfall(model, reached / sum(demand), "lane")}; these have none: ${listSome(far)}`;
}

function shortTotal(model: NetworkModel): string | undefined {
  const { needs } = arcTableOf(model);
  const [least, most] = [sum(needs.map((need) => need.least)), sum(needs.map((need) => need.amount))];
  const { min = 0, max = Infinity } = model.total ?? {};
  if (isShort(most, min)) return `a total of ${min} must be delivered, but the customers take at most ${rounded(most)}`;
  return isShort(max, least)
    ? `a total of at most ${max} may be delivered, but the customers need ${rounded(least)}`
    : undefined;
}

/** Why there is no plan, in the user's words, where the data alone show it. */
export function contradictionOf(model: NetworkModel): string | undefined {
  const integer = new Uint8Array(model.capacity.length).fill(1);
  return (
    cutOff(model) ??
    shortTier(model) ??
    shortCount(model) ??
    unreachableMinimum(model) ??
    shortService(model) ??
    shortTotal(model) ??
    findContradiction(siteBox(model), integer, siteNames(model), hasUnits(model) ? namedRules(model) : ruleRows(model))
  );
}

/** The reason to give if only the search can tell that there is no plan. */
export function searchedReason(model: NetworkModel): string {
  const rules = new Set([
    ...(model.minimum?.some(Boolean) ? ["the minimum throughputs"] : []),
    ...(model.lanes.minimum?.some(Boolean) ? ["the least lots"] : []),
    ...[...ruleRows(model), ...flowRows(model)].map(({ name }) =>
      name.replace(/^open sites/, "the number of $&").replace(/^lane\d+$/, "the lanes' capacities"),
    ),
  ]);
  const each = model.singleSource ? ", each from one site" : "";
  return `no choice of sites can serve all the customers${each}${rules.size > 0 ? `, and keep to ${listSome([...rules], 5)}` : ""}`;
}
