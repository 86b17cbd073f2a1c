// Numbers as people write them: with a decimal point or comma, groups of thousands, a currency or brackets. A word such as 1.200 has two
// readings, so the decimal mark is learned from the words of the file that have only one. Where they do not decide it, the reader asks.

import { InputError } from "../model/errors.js";
import { listOf } from "../model/vectors.js";
import type { ReadOptions } from "../options/read-options.js";
import { isCurrency } from "./currencies.js";

type Mark = "point" | "comma";

const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
const EXPONENT = "(?:[eEdD][+-]?\\d+)?";
/** Digits are grouped in threes, or as in India in twos before the last three. */
function syntax(decimal: string, mark: string): RegExp {
  const group = `[${mark}'’ \u00a0\u202f\u2009]`;
  const whole = `[1-9]\\d{0,2}(?:${group}\\d{3})+|[1-9]\\d?(?:${group}\\d\\d)+${group}\\d{3}|\\d+`;
  return new RegExp(`^[+-]?(?:(?:${whole})(?:${decimal}\\d*)?|${decimal}\\d+)${EXPONENT}$`);
}
const SYNTAX: Record<Mark, RegExp> = { point: syntax("\\.", ","), comma: syntax(",", ".") };
/** With either mark this is a number: 1.200 or 1,200. */
const TWO_WAYS = /^[+-]?[1-9]\d{0,2}([.,])\d{3}$/;
/** But for a slip of the finger, this would be grouped in thousands: 30,00, 300,0 or 4,0000. */
const NEARLY_GROUPED = /^[+-]?[1-9](?:\d\d[.,]\d|\d{0,2}[.,](?:\d\d|\d{4})|\d{3}[.,]\d{3})$/;
/** 12.500, where the point is the decimal mark. */
const ROUND_THOUSANDS: Record<Mark, RegExp> = { point: /\.\d\d0(?!\d)/, comma: /,\d\d0(?!\d)/ };
/** A sign or a bracket, and a currency before or after the digits. Letters in front need a blank or a dot after them. */
const DRESSED =
  /^(?<lead>[-+(]?)\s*(?:(?<before>[A-Z]{0,3}\p{Sc}|\p{L}{2,3}(?:\.|(?=\s)))\s*)?(?<inner>[-+(]?)(?<digits>[\d.,](?:[\d.,'’\s]*\d)?\.?)(?<close>\)?)\s*(?<after>[A-Z]{0,3}\p{Sc}|\p{L}{1,4}\.?)?(?<end>\)?)$/u;

/** The number as a sign and digits, and the currency that stood beside it. A spreadsheet's apostrophe may stand in front. */
function undressed(word: string): { digits: string; currency?: string } {
  const text = word.replace(/^'/, "").replace("−", "-");
  const { lead, before, inner, digits, close, after, end } = (!PLAIN.test(text) && DRESSED.exec(text)?.groups) || {};
  const [opening, currency] = [lead + inner, before ?? after];
  const isSound = digits && /^(\(\)|[-+]?)$/.test(opening + close + end) && !(before && after);
  if (!isSound || (currency !== undefined && !isCurrency(currency))) return { digits: text };
  return { digits: opening.replace("(", "-") + digits, currency };
}

export const currencyIn = (word: string) => (PLAIN.test(word) ? undefined : undressed(word).currency);

function valueIn(mark: Mark, word: string): number {
  const { digits } = undressed(word);
  if (!SYNTAX[mark].test(digits)) return Number.NaN;
  const bare = digits.replace(mark === "point" ? /[,'’\s]/g : /[.'’\s]/g, "");
  return Number(bare.replace(",", ".").replace(/[dD]/, "e"));
}

/** Most words that start with letters are names, as RM 1 and DC 101 are. USD 40, Rp 5.000 and R$ 7 are amounts. */
const MAY_BE_AMOUNT =
  /^(?:[^\p{L}]|[A-Z]{1,3}\p{Sc}|[A-Z]{3}\s[-(]?[1-9][\d.,]|\p{L}\p{Ll}\.?\s?[1-9]|\p{L}{2}\s\d+[.,]\d)/u;

export function looksNumeric(word: string): boolean {
  if (PLAIN.test(word)) return true;
  const digits = MAY_BE_AMOUNT.test(word) ? undressed(word).digits : "";
  return SYNTAX.point.test(digits) || SYNTAX.comma.test(digits);
}

/** Whether a text such as 1.200 could be two different numbers. */
export const readsTwoWays = (word: string) => TWO_WAYS.test(undressed(word).digits);

export const fitsMark = (mark: Mark, word: string) => !looksNumeric(word) || Number.isFinite(valueIn(mark, word));

export const quoted = (word: string) => JSON.stringify(word.length > 40 ? `${word.slice(0, 40)}…` : word);

/** A number such as 1.200 in a file that does not clearly show its decimal mark. */
export class AmbiguousNumber extends InputError {
  readonly readings: Readonly<Record<Mark, number>>;
  readonly ambiguity: string;

  /** `outlier` is the rare number that speaks for one mark, and may be mistyped. */
  constructor(
    word: string,
    what: string,
    readonly outlier?: string,
  ) {
    const readings = { point: valueIn("point", word), comma: valueIn("comma", word) };
    const doubt = outlier ? `, as only ${quoted(outlier)} shows a decimal mark, and it may be mistyped` : "";
    const ambiguity = `${quoted(word)} for ${what} is ambiguous: ${readings.point} or ${readings.comma}${doubt}`;
    super(`${ambiguity}; pass --decimal point or --decimal comma`);
    this.readings = readings;
    this.ambiguity = ambiguity;
  }
}

/** So many numbers that show the mark are no slips of the finger. */
const CLEAR_EVIDENCE = 3;

const [PLUS, MINUS, POINT, ZERO] = [43, 45, 46, 48];
/** Each is exact in floating point. */
const POWERS_OF_TEN = listOf(23, (power) => Number(`1e${power}`));

/** The value of digits with perhaps a sign, a point and an exponent; otherwise NaN. */
export function plainNumberAt(text: string, start: number, end: number): number {
  const first = text.charCodeAt(start);
  let at = first === PLUS || first === MINUS ? start + 1 : start;
  let mantissa = 0;
  let digits = 0;
  let point = -1;
  for (; at < end; at++) {
    const digit = text.charCodeAt(at) - ZERO;
    if (digit >= 0 && digit <= 9) {
      mantissa = 10 * mantissa + digit;
      digits++;
    } else if (digit === POINT - ZERO && point < 0) point = digits;
    else break;
  }
  if (digits === 0) return Number.NaN;
  let power = point < 0 ? 0 : point - digits;
  if (end - at === 4 && (text.charCodeAt(at) | 32) === 101) {
    // As in 1.500000000000e+02, which PuLP writes.
    const sign = text.charCodeAt(at + 1);
    const tens = text.charCodeAt(at + 2) - ZERO;
    const ones = text.charCodeAt(at + 3) - ZERO;
    if ((sign === PLUS || sign === MINUS) && tens >= 0 && tens <= 9 && ones >= 0 && ones <= 9) {
      power += (sign === PLUS ? 1 : -1) * (10 * tens + ones);
      at = end;
    }
  }
  // One operation on two exact numbers rounds correctly (Clinger's fast path).
  if (at === end && digits <= 15 && Math.abs(power) < POWERS_OF_TEN.length) {
    const value = power < 0 ? mantissa / POWERS_OF_TEN[-power] : mantissa * POWERS_OF_TEN[power];
    return first === MINUS ? 0 - value : value;
  }
  const word = text.slice(start, end);
  const value = PLAIN.test(word) ? Number(word) : Number.NaN;
  return Number.isFinite(value) ? value + 0 : Number.NaN;
}

/** Reads numbers as one file writes them: 1,234.5 or 1.234,5. It never guesses between 1.234 and 1234. */
export class NumberReader {
  private mark: Mark | undefined;
  /** The first number that showed the mark. */
  private evidence: string | undefined;
  /** That number looks like a slip among those that are grouped in thousands. */
  private isOutlier = false;
  /** Some word that `readAt` was given was more than digits with a point. */
  hasMetDressed = false;

  /**
   * `words` are all the file's numbers. If none shows the mark, `separator` may: between commas and between blanks, a point is a
   * decimal point. "cells" are a workbook's, whose true numbers have a point whatever its texts have, and so show nothing.
   */
  constructor(
    words: Iterable<string>,
    { decimal }: ReadOptions,
    private readonly separator = " ",
  ) {
    this.mark = decimal;
    if (!decimal) this.weigh(words);
  }

  /** Digits with a point need no further look, as in a file of words whose mark is not the comma. */
  get takesPlain(): boolean {
    return this.separator === " " && this.mark !== "comma" && !this.isOutlier;
  }

  /** As `read`, for a word that stands in a text. A plain one costs no string. */
  readAt(text: string, start: number, end: number, what: string, name?: string): number {
    const plain = this.takesPlain ? plainNumberAt(text, start, end) : Number.NaN;
    if (!Number.isNaN(plain)) return plain;
    this.hasMetDressed = true;
    return this.read(text.slice(start, end), name === undefined ? what : `${what} ${name}`);
  }

  /** Throws an InputError without a place. `isText`: a workbook stores the cell as a text. */
  read(word: string, what: string, isText = false): number {
    const { mark, evidence } = this;
    const isPlain = mark !== "comma" && PLAIN.test(word);
    const value = isPlain ? Number(word) : valueIn(mark ?? "point", word);
    if (!Number.isFinite(value)) {
      const clashes = evidence && Number.isNaN(value) && looksNumeric(word);
      const cause = clashes ? `, but ${quoted(evidence)} has a decimal ${mark}` : "";
      throw new InputError(`expected a number for ${what}, found ${quoted(word)}${cause}`);
    }
    if (this.isDoubtful(word, isText)) throw new AmbiguousNumber(word, what, this.isOutlier ? evidence : undefined);
    return value + 0;
  }

  /** The value of digits with a point that can be read in only one way, as nearly all cells are; otherwise NaN. */
  readPlain(word: string): number {
    let point = -1;
    for (let k = 0; k < word.length; k++) {
      const code = word.charCodeAt(k);
      if (code === 46 && point < 0 && k > 0) point = k;
      else if (code < 48 || code > 57) return Number.NaN;
    }
    const mayBeGrouped = point === word.length - 4 && (this.isOutlier || !this.mark) && this.separator !== ",";
    return point < 0 || point > 14 || this.mark === "comma" || mayBeGrouped
      ? Number.NaN
      : plainNumberAt(word, 0, word.length);
  }

  private weigh(words: Iterable<string>): void {
    const twoWays = { ".": 0, ",": 0 };
    let slips = 0;
    for (const word of words) {
      if (!word.includes(",") && !word.includes(".")) continue;
      const { digits } = undressed(word);
      const sign = TWO_WAYS.exec(digits)?.[1] as "." | "," | undefined;
      if (sign) twoWays[sign]++;
      const [point, comma] = [SYNTAX.point.test(digits), SYNTAX.comma.test(digits)];
      if (point === comma || (this.separator === "cells" && PLAIN.test(word))) continue;
      this.mark ??= point ? "point" : "comma";
      this.evidence ??= word;
      if (!NEARLY_GROUPED.test(digits) || ++slips >= CLEAR_EVIDENCE) return;
    }
    this.isOutlier = slips > 0 && twoWays[this.mark === "point" ? "." : ","] >= Math.min(2, slips);
  }

  private isDoubtful(word: string, isText: boolean): boolean {
    const { mark, evidence, separator } = this;
    const isTrueNumber = separator === "cells" && !isText && PLAIN.test(word);
    if (isTrueNumber) return mark === "comma" && evidence !== undefined && word.includes(".");
    // Money is seldom written with three decimals, whatever the file's other numbers show.
    if (evidence && ROUND_THOUSANDS[mark ?? "point"].test(word) && currencyIn(word)) return readsTwoWays(word);
    if ((mark && !this.isOutlier) || !(word.includes(",") || word.includes(".")) || !readsTwoWays(word)) return false;
    if (word.includes(",")) return separator !== "," || mark === "comma";
    return (separator !== "," && separator !== " ") || currencyIn(word) !== undefined;
  }
}
