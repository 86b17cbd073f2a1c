import { wordsOf } from "./headers.js";

/** What a cell in a column of marks says: true, false, null for nothing, or undefined if it is no mark. */
export function yesOrNo(cell: string): boolean | null | undefined {
  const word = wordsOf(cell);
  if (/^(y|yes|true|1|x|ja|oui|si|mandatory|required|must|forced)$/.test(word) || /^[✓✔]$/.test(cell)) return true;
  if (/^(n|no|false|0|nein|non)$/.test(word)) return false;
  return /^(|free|optional|candidate|either|any|maybe|n per a|none)$/.test(word) ? null : undefined;
}

/** A cell that stands for no lane, no limit or no entry. */
export const isAbsent = (cell: string) =>
  /^(|-+|–|—|x|#?n\/?a|n\.a\.|none|null|nan|\+?inf(inity)?|∞|unlimited)$/i.test(cell);
