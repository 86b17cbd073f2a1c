import { listOf } from "./vectors.js";

/** The user's names, or prefix1, prefix2, … */
export function namesOr(given: readonly string[] | undefined, prefix: string, count: number): readonly string[] {
  return given ?? listOf(count, (k) => `${prefix}${k + 1}`);
}

/** The same names, with a suffix on each one that an earlier name has taken. */
export function distinct(names: readonly string[]): string[] {
  const taken = new Set<string>();
  const copies = new Map<string, number>();
  return names.map((name) => {
    let free = name;
    while (taken.has(free)) {
      copies.set(name, (copies.get(name) ?? 1) + 1);
      free = `${name}_${copies.get(name)}`;
    }
    taken.add(free);
    return free;
  });
}

/** The `names` field of a solution: present only if the user gave names. */
export function named(names: readonly string[] | undefined): { names?: readonly string[] } {
  return names ? { names } : {};
}

/** "a, b, c and 4 more" */
export function listSome(names: readonly string[], most = 10): string {
  const shown = names.slice(0, most).join(", ");
  return names.length > most ? `${shown} and ${names.length - most} more` : shown;
}

/** "1 site", "1,200 sites" */
export const counted = (count: number, noun: string) =>
  `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} ${noun}${count === 1 ? "" : "s"}`;
