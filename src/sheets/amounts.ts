import { MAX_MAGNITUDE } from "../model/validation/limits.js";
import { withoutNoise } from "../model/vectors.js";
import { looksNumeric, type NumberReader } from "../text/numbers.js";
import { DISGUISED, TEXT, THOUSANDS_MARKS, withoutMarks } from "./cell-marks.js";
import type { Heading } from "./headers.js";

const CLOCK = /^(-?)(\d+):([0-5]\d(?:\.\d+)?)(?::([0-5]\d(?:\.\d+)?))?$/;
/** 10h, 1.5 hours, 90 min and 1h30. */
const WITH_TIME_UNIT =
  /^(?=\d)(?:([\d.,]+) ?(?:h|hrs?|hours?)(?: ?([0-5]\d)$)?)? ?(?:(\d[\d.,]*) ?(?:min|mins|minutes?))?$/i;
const ACCOUNTING_ZERO = /^\p{Sc}\s*-$|^-\s*\p{Sc}$/u;

/** Without a percent sign and the marks of a workbook. */
export function digitsOf(cell: string): string {
  const shown = withoutMarks(cell);
  return shown.endsWith("%") ? shown.slice(0, -1).trimEnd() : shown;
}

export const holdsNumber = (cell = "") => looksNumeric(digitsOf(cell));
export const hasTimeUnit = (cell = "") => WITH_TIME_UNIT.test(cell);
export const holdsDuration = (cell = "") => CLOCK.test(withoutMarks(cell)) || hasTimeUnit(cell);

/** 1:30 is 1.5 of the unit that the header names. 1:30:00 and 90 min are 1.5 hours, in that unit if there is one. */
function durationIn(cell: string, heading: Heading | undefined, read: (digits: string) => number): number {
  const [withUnit, hours = "0", rest, minutes = rest ?? "0"] = WITH_TIME_UNIT.exec(cell) ?? [];
  if (withUnit) return withoutNoise((3600 * read(hours) + 60 * read(minutes)) / (heading?.seconds ?? 3600));
  const [, sign, lead, second, third] = CLOCK.exec(cell) as (string | undefined)[];
  const sixtieths = 60 * Number(lead) + Number(second);
  const amount = third === undefined ? sixtieths / 60 : (60 * sixtieths + Number(third)) / (heading?.seconds ?? 3600);
  return sign ? -amount : amount;
}

/** The number in a cell, and a remark if it is not just the one that stands there. "5%" is 0.05. Throws without a place. */
export function amountIn(
  cell: string,
  what: string,
  numbers: NumberReader,
  heading: Heading | undefined,
  remark: (text: string, say: "note" | "warn") => void,
): number {
  const digits = digitsOf(cell);
  if (
    (digits.includes(":") || digits.charCodeAt(digits.length - 1) > 57 || digits.includes("h")) &&
    holdsDuration(digits)
  ) {
    const unit = heading?.seconds ? "" : "; its header names no unit of time";
    const duration = durationIn(digits, heading, (own) => numbers.read(own, what));
    remark(`a duration such as ${digits} is read as ${Number(duration.toPrecision(6))}${unit}`, unit ? "warn" : "note");
    return duration;
  }
  let value =
    digits.includes("-") && ACCOUNTING_ZERO.test(digits) ? 0 : numbers.read(digits, what, cell.endsWith(TEXT));
  if (digits !== cell && withoutMarks(cell).endsWith("%")) value = withoutNoise(value / 100);
  const shownIn = digits === cell ? 1 : 1000 ** (THOUSANDS_MARKS.indexOf(cell[digits.length]) + 1);
  // Under "cost (thousands)" the user reads the number as it is shown.
  if (shownIn > 1 && heading && heading.scale > 1) value = withoutNoise(value / heading.scale);
  else if (shownIn > 1) remark(`a cell that shows ${value / shownIn} holds ${value}, which is what counts`, "note");
  if (cell.includes(DISGUISED))
    remark(`a cell holds ${value}, which is what counts, though its format shows something else`, "warn");
  if (Math.abs(value) < MAX_MAGNITUDE) return value;
  throw new Error(`${value} is too large for ${what}`);
}

/** Near enough to compare sums, whatever the decimal mark. */
export function roughNumber(cell = ""): number {
  const digits = cell
    .replace(/\((.*)\)/, "-$1")
    .replace(/^\D*\p{L}\.|\p{L}\.$/u, "")
    .replace(/[^\d.,eE-]|(?<!\d)[eE]|[eE](?![\d-])/g, "");
  const hasDecimalComma = /,(\d{1,2}|\d{4,})$|\..*,/.test(digits);
  return (
    (holdsNumber(cell) &&
      Number(hasDecimalComma ? digits.replaceAll(".", "").replace(",", ".") : digits.replaceAll(",", ""))) ||
    0
  );
}
