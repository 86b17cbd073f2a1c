// Limits on groups of sites: how many are open, and their share of the flow.

import { InputError } from "../../../model/errors.js";
import type { Range, SiteGroup } from "../../../model/kinds/network/model.js";
import { listSome } from "../../../model/naming.js";
import { keyOf, looseKeyOf } from "../../../sheets/headers.js";
import { rowsBy } from "../../problem/row-set.js";
import type { FormulaSpec, GroupSpec } from "../../problem/schema.js";
import type { RowScope } from "../../problem/scope.js";
import type { Context } from "../context.js";
import { placesIn, type Sites } from "./sites.js";

/** The ends that a formula leaves unlimited are left out. */
export function rangeIn(scope: RowScope, field: string, spec: { min?: FormulaSpec; max?: FormulaSpec }): Range {
  const [min, max] = (["min", "max"] as const).map((end) =>
    spec[end] === undefined
      ? undefined
      : scope.number(`${field}.${end}`, spec[end], end === "min" ? "amount" : "limit")(),
  );
  if (min === undefined && max === undefined) throw new InputError(`${field}: it needs "min" or "max"`);
  if (Number(min) > Number(max)) throw new InputError(`${field}: the minimum ${min} is above the maximum ${max}`);
  return { ...(min !== undefined && { min }), ...(Number(max) < Infinity && { max }) };
}

export function groupsOf(spec: GroupSpec, field: string, sites: Sites, { diagnostics }: Context): SiteGroup[] {
  const last = sites.lists[sites.lists.length - 1];
  if (!spec.count && !spec.share) throw new InputError(`${field}: it needs "count" or "share"`);
  if (spec.tier === undefined && new Set(sites.tierOf.slice(last.first)).size > 1)
    throw new InputError(`${field}: the sites' table has several tiers; say which is meant with "tier"`);
  const isMeant = placesIn(sites, [spec.tier ?? last.name], `${field}.tier`);
  const { list } = sites.options.find(({ place }) => isMeant[place]) ?? { list: last };
  const [{ records }, scope] = [list.entities, list.entities.scope()];
  const [isKept, labelOf] = [
    scope.condition(`${field}.where`, spec.where ?? true),
    scope.text(`${field}.by`, spec.by ?? "''"),
  ];
  const members = [...sites.options.keys()].filter(
    (site) =>
      sites.options[site].list === list &&
      isMeant[sites.options[site].place] &&
      isKept(scope.at(sites.options[site].row)),
  );
  if (members.length === 0) throw new InputError(`${field}: no site is in this group`);
  const labelAt = (site: number) => labelOf(scope.at(sites.options[site].row));
  const groups = rowsBy(members, (site) => looseKeyOf(labelAt(site)));
  const [outside] = (spec.by !== undefined && groups.get("")) || [];
  if (outside !== undefined && groups.delete(""))
    diagnostics.warn(
      { table: records.frame.sheet.file, row: records.numberOf(sites.options[outside].row) },
      `sites without a "${spec.by}" count for no group`,
    );
  const inTier = [...sites.options.keys()].filter(
    (site) => sites.options[site].list === list && isMeant[sites.options[site].place],
  );
  const spared =
    (spec.count?.min ?? spec.share?.min) === undefined
      ? []
      : inTier.map(labelAt).filter((label) => label !== "" && !groups.has(looseKeyOf(label)));
  if (spared.length > 0)
    diagnostics.warn(
      { table: records.frame.sheet.file },
      `no site of ${listSome([...new Set(spared)])} passes the filter of ${field}, so its minimum does not hold there`,
    );
  return [...groups.values()].map((own) => {
    const rows = own.map((site) => sites.options[site].row);
    const inner = list.entities.scope(records.grouped([rows]));
    inner.at(rows[0]);
    const [count, share] = (["count", "share"] as const).map(
      (part) => spec[part] && rangeIn(inner, `${field}.${part}`, spec[part]),
    );
    if (Math.max(share?.min ?? 0, share?.max ?? 0) > 1)
      records.fail(
        rows[0],
        `${field}.share: it is ${share?.max ?? share?.min}, and a share is from 0 to 1; divide a percentage by 100`,
      );
    const name = [spec.name ?? (share ? "share" : "open sites"), labelAt(own[0]) || (spec.name ? "" : spec.where)]
      .filter(Boolean)
      .join(" in ");
    const whole = count && {
      ...(count.min !== undefined && { min: Math.ceil(count.min) }),
      ...(count.max !== undefined && { max: Math.floor(count.max) }),
    };
    return { name, sites: own, ...(whole && { count: whole }), ...(share && { share }) };
  });
}

/** Splits limits by name into those such as "sites by region", as groups, and the others. */
export function countsAmong(limits: Readonly<Record<string, number>>, end: "min" | "max") {
  const columnOf = (name: string) => /^(?:open )?sites (?:by|per|in each) (.+)$/.exec(keyOf(name))?.[1];
  const entries = Object.entries(limits);
  return {
    groups: entries.flatMap(([name, side]): GroupSpec[] =>
      columnOf(name) ? [{ by: columnOf(name), count: { [end]: side } }] : [],
    ),
    others: entries.some(([name]) => !columnOf(name))
      ? Object.fromEntries(entries.filter(([name]) => !columnOf(name)))
      : undefined,
  };
}

/** A flag sets its side in the problem's own group by that column, if there is one. */
export function withFlagged<Entry extends { spec: GroupSpec }>(
  stated: readonly Entry[],
  flagged: readonly Entry[],
): Entry[] {
  const isSame = ({ spec }: Entry, flag: Entry) =>
    (spec.where ?? spec.tier) === undefined && keyOf(String(spec.by)) === flag.spec.by;
  const changed = stated.map((own) => {
    const counts = flagged.filter((flag) => isSame(own, flag)).map(({ spec }) => spec.count);
    return counts.length > 0
      ? { ...own, spec: { ...own.spec, count: Object.assign({}, own.spec.count, ...counts) } }
      : own;
  });
  return [...changed, ...flagged.filter((flag) => !stated.some((own) => isSame(own, flag)))];
}
