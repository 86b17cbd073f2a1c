/** Edits between two words: insertions, deletions, changes, and swaps of neighbours. */
function editDistance(left: string, right: string): number {
  let [older, previous] = [[] as number[], Array.from({ length: right.length + 1 }, (_, k) => k)];
  for (let i = 1; i <= left.length; i++) {
    const row = [i];
    for (let k = 1; k <= right.length; k++) {
      row[k] = Math.min(previous[k] + 1, row[k - 1] + 1, previous[k - 1] + Number(left[i - 1] !== right[k - 1]));
      if (i > 1 && k > 1 && left[i - 1] === right[k - 2] && left[i - 2] === right[k - 1])
        row[k] = Math.min(row[k], older[k - 2] + 1);
    }
    [older, previous] = [previous, row];
  }
  return previous[right.length];
}

const plain = (name: string) =>
  name
    .slice(0, 60)
    .toLowerCase()
    .replace(/[\s_-]+/g, "");

/** The known name that is nearest to this one, and how far it is as a share of their length. */
export function nearestName(name: string, known: Iterable<string>): { name: string; distance: number } | undefined {
  const typed = plain(name);
  let nearest: { name: string; distance: number } | undefined;
  for (const candidate of known) {
    const own = plain(candidate);
    const edits = editDistance(typed, own) / Math.max(typed.length, own.length, 1);
    const isPart = Math.min(typed.length, own.length) >= 3 && (own.includes(typed) || typed.includes(own));
    const distance = isPart ? Math.min(edits, 0.4) : edits;
    if (!nearest || distance < nearest.distance) nearest = { name: candidate, distance };
  }
  return nearest;
}

/** `; did you mean "x"?` if a known name is close, else nothing; or with `always`, the nearest name however far. */
export function didYouMean(name: string, known: Iterable<string>, always = false): string {
  const nearest = nearestName(name, known);
  if (nearest && nearest.distance > 0.5 && always) return `; the nearest name is "${nearest.name}"`;
  return nearest && nearest.distance <= 0.5 ? `; did you mean "${nearest.name}"?` : "";
}
