// MPS has several dialects, and a file does not say which is its own. So the parser is tried with one after another.

import { InputError } from "../model/errors.js";
import type { LinearModel } from "../model/kinds/kind.js";
import type { Reader, ReadOptions } from "../options/read-options.js";
import { piecesOf } from "../text/decode.js";
import { NumberReader } from "../text/numbers.js";
import { hasSemicolonFields, MpsLines } from "./mps-lines.js";
import { MpsParser } from "./mps-parser.js";

/** The last field and the one two before it are where numbers stand. */
function* numberFields(lines: MpsLines): Generator<string> {
  while (lines.next()) {
    const { section, fields, opens } = lines;
    if (opens || !/^(COLUMNS|RHS|RANGES|BOUNDS)$/.test(section)) continue;
    if (section !== "BOUNDS" || fields.length === 4) yield fields[fields.length - 1];
    if (section !== "BOUNDS" && fields.length > 3) yield fields[fields.length - 3];
  }
}

function attempt(lines: MpsLines, numbers: NumberReader) {
  const parser = new MpsParser(numbers);
  try {
    return { parser, model: parser.parse(lines) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { parser, error };
  }
}

/** Reads the free format, or failing that the fixed one. Of two errors, the later one is the real fault. */
export const readMps: Reader = (text, options) => {
  const separator = hasSemicolonFields(text) ? ";" : undefined;
  const lines = (isFixed: boolean) => new MpsLines(piecesOf(text), isFixed, separator);
  const numbersIn = (words: Iterable<string>) => new NumberReader(words, options, separator);
  // Commas are mostly parts of names, so the numbers are searched for a decimal mark only if one of them is not plain.
  let numbers = numbersIn(separator ? numberFields(lines(false)) : []);
  let free = attempt(lines(false), numbers);
  if (!separator && (free.error || numbers.hasMetDressed) && text.includes(",")) {
    numbers = numbersIn(numberFields(lines(false)));
    free = attempt(lines(false), numbers);
  }
  const { parser, model, error } = free.model ? free : attempt(lines(true), numbers);
  if (!model) throw parser.line > free.parser.line ? error : free.error;
  for (const note of parser.notes) options.onNote?.(note);
  return [model];
};

/** Free MPS as programs write it needs only one pass, and so its text is never all in memory. Undefined for any other, and for a fault. */
export function readPlainMps(pieces: Iterable<string>, options: ReadOptions): LinearModel | undefined {
  const numbers = new NumberReader([], options);
  function* checked() {
    for (const piece of pieces) {
      if (numbers.hasMetDressed || hasSemicolonFields(piece)) throw new InputError("it is not plain");
      yield piece;
    }
  }
  const source = checked();
  try {
    const { parser, model } = attempt(new MpsLines(source, false), numbers);
    if (!model || numbers.hasMetDressed) return undefined;
    for (const note of parser.notes) options.onNote?.(note);
    return model;
  } finally {
    source.return();
  }
}
