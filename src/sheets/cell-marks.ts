// A workbook's cell is text like any other. What its text cannot say stands in characters of the private use area.

/** Before what is wrong with the cell. That counts only if the cell is needed. */
export const FAULT = "\ue000";
/** After a formula's stored 0, where that may stand in for a result that was never calculated. */
export const UNCALCULATED = "\ue001";
/** After a number that its format shows in thousands, millions or billions. */
export const THOUSANDS_MARKS = "\ue002\ue003\ue004";
/** After a number that its format shows as another: with a word such as "million", without its sign, or not at all. */
export const DISGUISED = "\ue005";

/** After a text such as 1.200, which a true number with three decimals could not be told from. */
export const TEXT = "\ue006";

export const hasMarks = (cell: string) =>
  cell !== "" && Math.max(cell.charCodeAt(0), cell.charCodeAt(cell.length - 1)) >= 0xe000;
export const withoutMarks = (cell: string) => (hasMarks(cell) ? cell.replace(/[\ue001-\ue006]+$/, "") : cell);
