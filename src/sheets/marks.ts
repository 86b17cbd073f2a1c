import { wordsOf } from "./headers.js";

/** Beside the plain words, TRUE and FALSE as Excel writes them in other languages, without their accents. */
const YES =
  /^(y|yes|true|1|x|ja|oui|si|mandatory|required|must|forced|wahr|vrai|verdadero|verdadeiro|vero|waar|prawda|pravda|sant|sand|sann|tosi|igaz|dogru|adevarat|истина|істина|αληθες)$/;
const NO =
  /^(n|no|false|0|nein|non|falsch|faux|falso|onwaar|fałsz|nepravda|falskt?|usann|epatosi|hamis|yanlis|fals|ложь|хибність|ψευδες)$/;

/** What a cell in a column of marks says: true, false, null for nothing, or undefined if it is no mark. */
export function yesOrNo(cell: string): boolean | null | undefined {
  const word = wordsOf(cell);
  // pandas writes 1.0 in a column that has empty cells.
  if (YES.test(word) || /^1([.,]0{1,2})?$/.test(cell) || /^[✓✔]$/.test(cell)) return true;
  if (NO.test(word) || /^0([.,]0+)?$/.test(cell)) return false;
  return /^(|free|optional|candidate|either|any|maybe|n per a|none)$/.test(word) ? null : undefined;
}

/** A cell that stands for no lane, no limit or no entry. */
export const isAbsent = (cell: string) =>
  /^(|-+|–|—|x|#?n\/?a|n\.a\.|none|null|nan|\+?inf(inity)?|∞|unlimited)$/i.test(cell);

/** True for "open" and false for "closed", in their usual wordings. */
export function openOrClosed(cell: string): boolean | undefined {
  const word = wordsOf(cell).replace(/^(forced?|must( be)?|keep|always|fixed) (?=\w)/, "");
  return /^open(ed)?$/.test(word) ? true : /^(closed?|shut|excluded?|forbidden)$/.test(word) ? false : undefined;
}

/** A cell that is empty, or a dash in place of 0. */
export const isDash = (cell: string) => /^(|-|–|—)$/.test(cell);
