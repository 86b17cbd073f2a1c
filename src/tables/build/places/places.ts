// What sites and customers have in common: names, ids and positions.

import { InputError } from "../../../model/errors.js";
import type { Position } from "../../../model/formulation/distance.js";
import { keyOf } from "../../../sheets/headers.js";
import { rowsBy } from "../../problem/row-set.js";
import type { SitesSpec } from "../../problem/schema.js";
import type { Entities } from "../entities.js";

/** The sites or the customers. A site with several sizes is one place. */
export interface Places {
  readonly names: readonly string[];
  readonly ids?: readonly string[];
  /** x and y, or longitude and latitude. NaN for the sites of a table that has none. */
  readonly positions?: readonly Position[];
  readonly onGlobe: boolean;
}

/** Places of one name are told apart by their ids. */
export function placesOf(
  entities: Entities,
  spec: Pick<SitesSpec, "x" | "y" | "latitude" | "longitude" | "name">,
): Places {
  const { ids, names, firsts, field } = entities;
  const sharing = rowsBy(names.keys(), (k) => keyOf(names[k]));
  const stated = (["longitude", "latitude", "x", "y"] as const).filter((role) => spec[role] !== undefined);
  if (!["", "longitude,latitude", "x,y"].includes(String(stated)))
    throw new InputError(`${field}: a position is x and y, or latitude and longitude; found ${stated.join(" and ")}`);
  const [[xs, ys], onGlobe] = [
    stated.map((role) => entities.numbers(role, spec[role], "any", firsts) as number[]),
    stated[0] === "longitude",
  ];
  const positionOf = (x: number, k: number): Position =>
    onGlobe && (Math.abs(x) > 360 || Math.abs(ys[k]) > 90)
      ? firsts.fail(firsts.rows[k], `latitude ${ys[k]} and longitude ${x} are not on Earth`)
      : [x, ys[k]];
  return {
    names: names.map((name, k) => (sharing.get(keyOf(name))?.length === 1 ? name : `${name} [${ids[k]}]`)),
    ids: spec.name === undefined ? undefined : ids,
    positions: xs?.map(positionOf),
    onGlobe,
  };
}

/** The sites of all tables. Where tiers share names, as with ids from 1, each name gets its tier's. */
export function together(lists: readonly Places[], labels: readonly string[]): Places {
  if (lists.length === 1) return lists[0];
  const clash = (all: readonly string[]) => new Set(all.map(keyOf)).size < all.length;
  const plain = lists.flatMap(({ names }) => names);
  const sharing = rowsBy(plain.keys(), (k) => keyOf(plain[k]));
  const isLabelled = (own: readonly string[]) =>
    sharing.size < plain.length &&
    (own.every((name) => /^\d+$/.test(name)) || own.some((name) => sharing.get(keyOf(name))?.length !== 1));
  const labelled = (own: readonly string[], k: number) => own.map((name) => `${labels[k]} ${name}`);
  const ids = lists.map((own) => own.ids ?? own.names);
  const onGlobe = lists.find(({ positions }) => positions)?.onGlobe;
  const positionsOf = (own: Places) =>
    (own.onGlobe === onGlobe && own.positions) || own.names.map((): Position => [Number.NaN, Number.NaN]);
  return {
    names: lists.flatMap(({ names }, k) => (isLabelled(names) ? labelled(names, k) : names)),
    ids: lists.some((own) => own.ids) ? (clash(ids.flat()) ? ids.flatMap(labelled) : ids.flat()) : undefined,
    positions: onGlobe === undefined ? undefined : lists.flatMap(positionsOf),
    onGlobe: onGlobe ?? false,
  };
}
