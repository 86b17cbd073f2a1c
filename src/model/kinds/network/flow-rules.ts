// The rows on a network's flows: its own, and those that its resources, its groups' shares, its total and its service level stand for.

import { indices, memoised, sum, type Vector, withoutNoise } from "../../vectors.js";
import { radiusFor, SERVICE_ROW, shareOf } from "../service.js";
import { siteNames } from "../site-model.js";
import { laneLengths, type NetworkModel, productCount, type StatedFlowRule } from "./model.js";
import { groupName, siteGraphOf, tierNames } from "./tiers.js";

function resourceRules(model: NetworkModel): StatedFlowRule[] {
  const [names, all] = [siteNames(model), indices(productCount(model))];
  return (model.resources ?? []).flatMap(({ name, capacity, use }, r) =>
    capacity.flatMap((upper, site) => {
      const [own, lanes] = [
        (typeof use[0] === "object" ? use[site] : use) as Vector,
        siteGraphOf(model).lanesOut[site],
      ];
      if (upper === null) return [];
      return {
        name: `${name ?? `resource${r + 1}`} at ${names[site]}`,
        lanes: lanes.flatMap((lane) => all.map(() => lane)),
        products: lanes.flatMap(() => all),
        coefficients: lanes.flatMap(() => own),
        upper,
        site,
      };
    }),
  );
}

/** The group's outflow less the share times its tiers' outflow is at least 0, or at most 0. */
function shareRules(model: NetworkModel): StatedFlowRule[] {
  const { from } = model.lanes;
  return (model.groups ?? []).flatMap(({ sites, share }, g) => {
    const [members, tiers] = [new Set(sites), tierNames(model)];
    const ownTiers = new Set(sites.map((site) => tiers[site]));
    const lanes = indices(from.length).filter((lane) => ownTiers.has(tiers[from[lane]]));
    const rule = (part: number | undefined, words: string, side: "lower" | "upper") =>
      part === undefined
        ? []
        : {
            name: `flow of ${groupName(model, g)} beyond its ${words} share of ${withoutNoise(100 * part)}%`,
            lanes,
            coefficients: lanes.map((lane) => withoutNoise(Number(members.has(from[lane])) - part)),
            [side]: 0,
          };
    return [rule(share?.min, "least", "lower"), rule(share?.max, "largest", "upper")].flat();
  });
}

function deliveryRules(model: NetworkModel): StatedFlowRule[] {
  const { total, service, within, capacity, demand, lanes } = model;
  const rule = (name: string, isCounted: (lane: number) => boolean, lower?: number, upper?: number) => {
    const counted = indices(lanes.to.length).filter((lane) => lanes.to[lane] >= capacity.length && isCounted(lane));
    return [{ name, lanes: counted, coefficients: counted.map(() => 1), lower, upper }];
  };
  const totals =
    (total?.min ?? total?.max) !== undefined ? rule("total delivered", () => true, total?.min, total?.max) : [];
  if ((service ?? within) === undefined) return totals;
  const [radius, lengthOf] = [radiusFor("--service", model), laneLengths(model, "--within")];
  const levels = rule(SERVICE_ROW, (lane) => lengthOf(lane) <= radius, shareOf(service ?? 0, sum(demand.map(sum))));
  return service === undefined ? totals : [...totals, ...levels];
}

/** The service level is the last. */
export const flowRulesOf = memoised((model: NetworkModel): readonly StatedFlowRule[] => [
  ...(model.flowRules ?? []),
  ...resourceRules(model),
  ...shareRules(model),
  ...deliveryRules(model),
]);
