import { InputError } from "../../model/errors.js";
import type { ReadOptions } from "../source.js";

type Mark = "point" | "comma";

const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
const EXPONENT = "(?:[eEdD][+-]?\\d+)?";
const syntax = (decimal: string, group: string) =>
  new RegExp(
    `^[+-]?(?:(?:[1-9]\\d{0,2}(?:[${group}'’ \u00a0\u202f\u2009]\\d{3})+|\\d+)(?:${decimal}\\d*)?|${decimal}\\d+)${EXPONENT}$`,
  );
const SYNTAX: Record<Mark, RegExp> = { point: syntax("\\.", ","), comma: syntax(",", ".") };

const tidy = (word: string) =>
  word
    .replace(/^\((.*)\)$/, "-$1")
    .replace(/(?<=^-?)[€$£¥₹]\s*|\s?[€$£¥]$/g, "")
    .replace("−", "-");

function valueIn(mark: Mark, word: string): number {
  const text = tidy(word);
  if (!SYNTAX[mark].test(text)) return Number.NaN;
  const digits = text.replace(mark === "point" ? /[,'’\s]/g : /[.'’\s]/g, "");
  return Number(digits.replace(",", ".").replace(/[dD]/, "e"));
}

export const looksNumeric = (word: string) =>
  !/^[a-z]/i.test(word) && (PLAIN.test(word) || SYNTAX.point.test(tidy(word)) || SYNTAX.comma.test(tidy(word)));

export const quoted = (word: string) => JSON.stringify(word.length > 40 ? `${word.slice(0, 40)}…` : word);

/** A number such as 1.200 in a file that does not show its decimal mark. */
export class AmbiguousNumber extends InputError {
  readonly readings: Readonly<Record<Mark, number>>;
  readonly ambiguity: string;

  constructor(word: string, what: string) {
    const readings = { point: valueIn("point", word), comma: valueIn("comma", word) };
    const ambiguity = `${quoted(word)} for ${what} is ambiguous: ${readings.point} or ${readings.comma}`;
    super(`${ambiguity}; pass --decimal point or --decimal comma`);
    this.readings = readings;
    this.ambiguity = ambiguity;
  }
}

/** Reads numbers as one file writes them: 1,234.5 or 1.234,5. It never guesses between 1.234 and 1234. */
export class NumberReader {
  private readonly mark: Mark | undefined;
  /** The number that showed the mark. */
  private readonly evidence: string | undefined;

  /**
   * `words` are all the file's numbers. If none shows the mark, `separator` may: commas between cells
   * mean a decimal point, and semicolons make a point as doubtful as a comma. "cells" are a workbook's, whose
   * true numbers have a point whatever its texts have.
   */
  constructor(
    words: Iterable<string>,
    { decimal }: ReadOptions,
    private readonly separator = " ",
  ) {
    this.mark = decimal;
    if (decimal) return;
    for (const word of words) {
      if (!word.includes(",") && !word.includes(".")) continue;
      const [point, comma] = [SYNTAX.point.test(tidy(word)), SYNTAX.comma.test(tidy(word))];
      if (point === comma) continue;
      this.mark = point ? "point" : "comma";
      this.evidence = word;
      return;
    }
  }

  /** Throws an InputError without a place. */
  read(word: string, what: string): number {
    const { mark } = this;
    const isPlain = mark === "point" || (!mark && this.separator !== ";");
    const value = isPlain && PLAIN.test(word) ? Number(word) : valueIn(mark ?? "point", word);
    if (!Number.isFinite(value)) {
      const clashes = this.evidence && Number.isNaN(value) && looksNumeric(word);
      const cause = clashes ? `, but ${quoted(String(this.evidence))} has a decimal ${mark}` : "";
      throw new InputError(`expected a number for ${what}, found ${quoted(word)}${cause}`);
    }
    const isDoubtful =
      this.separator === "cells"
        ? mark === "comma" && this.evidence && PLAIN.test(word) && word.includes(".")
        : !mark && this.separator !== "," && (this.separator === ";" ? /[.,]/ : /,/).test(word);
    if (isDoubtful) {
      throw new AmbiguousNumber(word, what);
    }
    return value + 0;
  }
}
