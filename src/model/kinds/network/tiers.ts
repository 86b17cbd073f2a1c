import { InputError } from "../../errors.js";
import { listSome } from "../../naming.js";
import { didYouMean } from "../../validation/suggestions.js";
import { groupBy, indices, memoised } from "../../vectors.js";
import type { NamedRow } from "../linear-view.js";
import { countRows, namedRules } from "../site-model.js";
import type { NetworkModel } from "./model.js";

/** How the sites lie along the lanes. */
export interface SiteGraph {
  /** By site: its lanes out. */
  readonly lanesOut: readonly (readonly number[])[];
  readonly isSource: readonly boolean[];
  /** By site: a number that it shares with the sites on a cycle with it. */
  readonly cycle: Int32Array;
  /** By site: the most lanes on a way to it, not counting those of a cycle. */
  readonly level: Int32Array;
  /** The sites, upstream first. */
  readonly order: readonly number[];
}

/** The sites that a walk from `start` meets for the first time, each after all that it leads to. */
function walkFrom(start: number, next: readonly (readonly number[])[], isSeen: Uint8Array): number[] {
  const finished: number[] = [];
  const path = isSeen[start] ? [] : [{ site: start, tried: 0 }];
  isSeen[start] = 1;
  while (path.length > 0) {
    const step = path[path.length - 1];
    const other = next[step.site][step.tried++];
    if (other === undefined) finished.push((path.pop() as typeof step).site);
    else if (!isSeen[other]) isSeen[other] = Math.sign(path.push({ site: other, tried: 0 }));
  }
  return finished;
}

/** Kosaraju's two walks give the cycles, upstream first. */
export const siteGraphOf = memoised(({ capacity, lanes: { from, to } }: NetworkModel): SiteGraph => {
  const sites = indices(capacity.length);
  const lanesOut = groupBy(sites.length, indices(from.length), (lane) => from[lane]);
  const after = lanesOut.map((own) => own.filter((lane) => to[lane] < sites.length).map((lane) => to[lane]));
  const before = sites.map((): number[] => []);
  for (const site of sites) for (const other of after[site]) before[other].push(site);
  const [forwards, backwards] = [new Uint8Array(sites.length), new Uint8Array(sites.length)];
  const [cycle, level] = [new Int32Array(sites.length).fill(-1), new Int32Array(sites.length)];
  for (const start of sites.flatMap((site) => walkFrom(site, after, forwards)).reverse()) {
    const members = walkFrom(start, before, backwards);
    let depth = 0;
    for (const site of members) cycle[site] = start;
    for (const site of members)
      for (const other of before[site]) if (cycle[other] !== start) depth = Math.max(depth, level[other] + 1);
    for (const site of members) level[site] = depth;
  }
  const order = sites.toSorted((left, right) => level[left] - level[right]);
  return { lanesOut, isSource: before.map((own) => own.length === 0), cycle, level, order };
});

/** By site. */
export const tierNames = (model: NetworkModel) =>
  model.tier ?? Array.from(siteGraphOf(model).level, (level) => `tier ${level + 1}`);

/** The sites of a named tier, whatever the letter case and a plural's s; without a name, of the last that serves customers. */
export function sitesOfTier(model: NetworkModel, tier: string | undefined): number[] {
  const names = tierNames(model);
  const sitesIf = (test: (name: string) => boolean) => [...names.keys()].filter((site) => test(names[site]));
  if (tier === undefined) {
    const { lanesOut, level } = siteGraphOf(model);
    const serving = [...names.keys()].filter((site) =>
      lanesOut[site].some((lane) => model.lanes.to[lane] >= names.length),
    );
    const last = serving.reduce((deepest, site) => Math.max(deepest, level[site]), 0);
    const own = new Set(serving.filter((site) => level[site] === last).map((site) => names[site]));
    return sitesIf((name) => own.has(name));
  }
  const loosely = (name: string) => name.toLowerCase().replace(/^tier (?=\d)|s$/g, "");
  const found = [sitesIf((name) => name === tier), sitesIf((name) => loosely(name) === loosely(tier))].find(
    (sites) => sites.length > 0,
  );
  if (found) return found;
  const known = [...new Set(names)];
  throw new InputError(`there is no tier "${tier}"; the tiers are ${listSome(known)}${didYouMean(tier, known)}`);
}

export const groupName = ({ groups }: NetworkModel, group: number) => groups?.[group].name ?? `group${group + 1}`;

/** The counts of the tiers and of the groups, as rows on whether each site is open. */
export function countRowsOf(model: NetworkModel): NamedRow[] {
  const ofTiers = (model.count ?? []).flatMap((count) => {
    const sites = sitesOfTier(model, count.tier);
    return countRows(`open sites (${tierNames(model)[sites[0]] ?? "none"})`, sites, count);
  });
  const ofGroups = (model.groups ?? []).flatMap(({ sites, count }, g) =>
    countRows(`open sites (${groupName(model, g)})`, sites, count),
  );
  return [...ofTiers, ...ofGroups];
}

/** The counts and the rules as named rows. Where no site has several units, both are on x. */
export const ruleRows = (model: NetworkModel): NamedRow[] => [...countRowsOf(model), ...namedRules(model)];
