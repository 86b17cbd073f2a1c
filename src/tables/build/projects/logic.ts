// Which projects need each other, and which exclude each other.

import { listSome } from "../../../model/naming.js";
import { keyOf, looseKeyOf } from "../../../sheets/headers.js";
import { isAbsent } from "../../../sheets/marks.js";
import type { FormulaSpec } from "../../problem/schema.js";
import type { Entities } from "../entities.js";

export interface Projects {
  readonly entities: Entities;
  /** No two are the same. */
  readonly names: readonly string[];
}

export interface ExclusiveGroup {
  readonly name: string;
  readonly members: readonly number[];
}

/** A cell may list several; a name with a comma in it is tried whole first. */
export function entriesIn(cell: string, isKnown: (entry: string) => boolean): string[] {
  if (isKnown(cell)) return [cell];
  if (isAbsent(cell) || looseKeyOf(cell) === "0") return [];
  const entries = cell.split(/\s*[;|\n]\s*/).flatMap((part) => (isKnown(part) ? part : part.split(/\s*,\s*/)));
  return entries.flatMap((part) => (isKnown(part) ? part : part.split(/\s+(?:and|&|\+)\s+/))).filter(Boolean);
}

/** By project: the others that its cell names. One that a filter has left out is −1. */
export function othersNamed(
  { entities, names }: Projects,
  role: "requires" | "excludes",
  spec: FormulaSpec | undefined,
): number[][] {
  const [{ set }, find] = [entities, entities.finder()];
  const named = entities.texts(role, spec)?.map((cell, k) => {
    const found = entriesIn(cell, (entry) => find(entry) !== undefined).map((name) => {
      const [start, others] = [`"${names[k]}" ${role} "${name}"`, find(name)];
      if (!others) return set.fail(set.rows[k], `${start}, which is not in the table${entities.suggest(name)}`);
      if (others.length > 1)
        set.fail(
          set.rows[k],
          `${start}, but rows ${others
            .slice(0, 5)
            .map((own) => set.numberOf(set.rows[own]))
            .join(" and ")} have that name`,
        );
      if (others[0] === k)
        set.frame.sheet.note(`"${name}" ${role} itself, which says nothing`, set.frame.rowAt(set.rows[k]));
      if (others.length === 0 && role === "requires")
        set.frame.sheet.warn(
          `${start}, which the filter leaves out, so it cannot be chosen`,
          set.frame.rowAt(set.rows[k]),
        );
      return others[0] ?? -1;
    });
    return [...new Set(found)].filter((other) => other !== k);
  });
  return named ?? names.map(() => []);
}

/** These look like nothing, but a group may well be called so. */
export const GROUP_NAMES = ["x", "inf", "na", "0"];

export function exclusiveGroups(
  projects: Projects,
  spec: { excludes?: FormulaSpec; exclusiveGroup?: FormulaSpec },
): ExclusiveGroup[] {
  const { entities, names } = projects;
  const groups = new Map<string, { name: string; members: Set<number> }>();
  const join = (name: string, members: readonly number[]) => {
    const group = groups.get(keyOf(name)) ?? { name, members: new Set() };
    for (const member of members) group.members.add(member);
    groups.set(keyOf(name), group);
  };
  for (const [k, cell] of entities.texts("exclusiveGroup", spec.exclusiveGroup)?.entries() ?? [])
    for (const name of entriesIn(cell, (entry) => GROUP_NAMES.includes(looseKeyOf(entry)))) join(name, [k]);
  for (const [k, others] of othersNamed(projects, "excludes", spec.excludes).entries())
    for (const pair of others.filter((other) => other >= 0).map((other) => [Math.min(k, other), Math.max(k, other)]))
      join(pair.map((own) => names[own]).join(" and "), pair);
  const lone = [...groups.values()].filter(({ members }) => members.size === 1);
  const describe = ({ name, members: [k] }: (typeof lone)[0]) =>
    `"${name}" has only ${names[k]} (row ${entities.set.numberOf(entities.set.rows[k])})`;
  if (lone.length > 0)
    entities.set.frame.sheet.warn(
      `an exclusive group with a single member excludes nothing: ${listSome(lone.map(describe), 3)}`,
    );
  return [...groups.values()]
    .filter(({ members }) => members.size > 1)
    .map(({ name, members }) => ({ name, members: [...members] }));
}
