// The cells of a frame as numbers, texts and marks, just as the problem says that they are written.

import { InputError } from "../../model/errors.js";
import { listSome } from "../../model/naming.js";
import { didYouMean } from "../../model/validation/suggestions.js";
import { memoised, withoutNoise } from "../../model/vectors.js";
import { holdsDuration, holdsNumber } from "../../sheets/amounts.js";
import { CellReader } from "../../sheets/cell-reader.js";
import type { Frame, FrameColumn } from "../../sheets/frame.js";
import { keyOf } from "../../sheets/headers.js";
import { isAbsent, yesOrNo } from "../../sheets/marks.js";
import { addressIn, cellIn } from "../../sheets/rows.js";
import type { Field } from "./row-set.js";
import type { ColumnSpec, TableSpec } from "./schema.js";

const UNLIMITED = /^(\+?inf(inity)?|∞|unlimited|no limit)$/i;
const WHOLE = /^\d{1,15}$/;

const startsWithDigit = (cell: string) => cell.charCodeAt(0) >= 48 && cell.charCodeAt(0) <= 57;

/** An x is a mark, and "unlimited" a number. */
export const saysNothing = (cell: string) =>
  !startsWithDigit(cell) && isAbsent(cell) && !/^x$/i.test(cell) && !UNLIMITED.test(cell);

/** `isStated`: the problem is the user's own, so that a message may say how to change it. */
function fieldOf(
  frameColumn: FrameColumn,
  { empty, words, scale = 1 }: ColumnSpec,
  reader: () => CellReader,
  isStated: boolean,
): Field {
  const { header, heading, sheet, rowAt, columnAt, whatAt = () => `"${header}"` } = frameColumn;
  const text = frameColumn.labelAt ?? ((k: number) => sheet.text(rowAt(k), columnAt(k)));
  const fail = (k: number, cause: string) =>
    sheet.failAt(rowAt(k), columnAt(k), `cell ${addressIn(rowAt(k), columnAt(k))}: ${cause}`);
  const byWord = new Map(Object.entries(words ?? {}).map(([word, meaning]) => [keyOf(word), meaning]));
  const hasNumberWords = [...byWord.keys()].some(startsWithDigit);
  const meaningOf = (cell: string) =>
    startsWithDigit(cell) && !hasNumberWords
      ? undefined
      : (byWord.get(keyOf(cell)) ?? (saysNothing(cell) ? empty : undefined));
  function written(k: number, cell: string): number {
    const isPlain = () => frameColumn.labelAt || (cell === cellIn(rowAt(k), columnAt(k)) && !sheet.data.merges?.length);
    if (WHOLE.test(cell) && isPlain()) return Number(cell);
    if (frameColumn.labelAt)
      return holdsNumber(cell) && Number.isFinite(Number(cell))
        ? Number(cell)
        : sheet.fail(`the header "${cell}" is no number`, rowAt(k));
    if (!startsWithDigit(cell) && UNLIMITED.test(cell)) return Infinity;
    if (isStated && !holdsNumber(cell) && !holdsDuration(cell)) {
      const mark = /^x$/i.test(cell) || words ? undefined : yesOrNo(cell);
      if (typeof mark === "boolean") return Number(mark);
      if (saysNothing(cell))
        fail(
          k,
          `"${header}" is ${cell ? `"${cell}"` : "empty"}; say what that means under its table, as in "columns": { ${JSON.stringify(header)}: { "empty": 0 } }`,
        );
      if (words)
        fail(
          k,
          `"${cell}" is none of the words of "${header}", which are ${listSome(Object.keys(words))}${didYouMean(cell, Object.keys(words))}`,
        );
    }
    const advice =
      cell === ""
        ? '; fill it in, or say what an empty cell means in a problem file, which "dmethod draft" starts'
        : "";
    return reader().read(rowAt(k), columnAt(k), whatAt(k), heading, advice);
  }
  function number(k: number): number {
    const cell = text(k);
    const meant = meaningOf(cell);
    if (meant !== undefined && meant !== "skip") return meant === "unlimited" ? Infinity : meant;
    return scale === 1 ? written(k, cell) : withoutNoise(written(k, cell) * scale);
  }
  function holds(k: number): boolean {
    const cell = text(k);
    const mark =
      meaningOf(cell) !== undefined
        ? undefined
        : saysNothing(cell)
          ? null
          : holdsNumber(cell)
            ? undefined
            : yesOrNo(cell);
    if (mark === undefined && !words && meaningOf(cell) === undefined && !holdsNumber(cell))
      sheet.fail(`expected yes, no or nothing under "${header}", found "${cell}"`, rowAt(k), columnAt(k));
    return mark === undefined ? number(k) !== 0 : mark === true;
  }
  const skips = empty === "skip" || [...byWord.values()].includes("skip");
  return {
    header,
    frameColumn,
    isNumber: false,
    use: { isUsed: false },
    number,
    text,
    holds,
    hasMeaning: (k) => meaningOf(text(k)) !== undefined,
    isEmpty: (k) => saysNothing(text(k)) && !byWord.has(keyOf(text(k))),
    ...(skips && { isSkipped: (k) => meaningOf(text(k)) === "skip" }),
  };
}

/** A header that stands twice is a fault only where it is needed. */
function ambiguous(field: Field, { header, sheet }: FrameColumn): Field {
  const refuse = (): never => {
    throw new InputError(`${sheet.file}: the header "${header}" stands twice; rename or delete one of them`);
  };
  return { ...field, number: refuse, text: refuse, holds: refuse, isEmpty: refuse };
}

/** By the key of each header, and of each of its other names that no header has. */
export function fieldsOf({ frameColumns }: Frame, spec: TableSpec, isStated: boolean): Map<string, Field> {
  const specs = new Map(Object.entries(spec.columns ?? {}).map(([header, own]) => [keyOf(header), own]));
  const readerOf = memoised((sheet: FrameColumn["sheet"]) => {
    const all = frameColumns.filter((frameColumn) => frameColumn.sheet === sheet && !frameColumn.labelAt);
    const columns = all.flatMap((frameColumn) =>
      frameColumn.holdsAmounts ? frameColumn.columns.filter((column) => column >= 0) : [],
    );
    const isTurned = all.some(({ rows }) => rows !== all[0].rows);
    return new CellReader(
      sheet,
      isTurned ? all.flatMap((frameColumn) => (frameColumn.holdsAmounts ? frameColumn.rows : [])) : all[0].rows,
      [...new Set(columns)],
    );
  });
  const all = frameColumns.map((frameColumn) => {
    const own = [frameColumn.header, ...(frameColumn.aliases ?? [])]
      .map((name) => specs.get(keyOf(name)))
      .find(Boolean);
    return fieldOf(frameColumn, own ?? {}, () => readerOf(frameColumn.sheet), isStated);
  });
  const indexed = (namesOf: (frameColumn: FrameColumn) => readonly string[]) => {
    const fields = new Map<string, Field>();
    for (const [k, frameColumn] of frameColumns.entries())
      for (const key of new Set(namesOf(frameColumn).map(keyOf)))
        fields.set(key, fields.has(key) ? ambiguous(all[k], frameColumn) : all[k]);
    return fields;
  };
  const byHeader = indexed(({ header }) => [header]);
  return new Map([...byHeader, ...[...indexed(({ aliases = [] }) => aliases)].filter(([key]) => !byHeader.has(key))]);
}
