// A key is a column of names or ids, or a matrix's header. Tables link where their keys share values.

import { memoised } from "../../../model/vectors.js";
import { holdsDuration, holdsNumber } from "../../../sheets/amounts.js";
import { FAULT, withoutMarks } from "../../../sheets/cell-marks.js";
import { looseKeyOf, wordsOf } from "../../../sheets/headers.js";
import { isAbsent } from "../../../sheets/marks.js";
import { cellIn, oncePerCell } from "../../../sheets/rows.js";
import { type Column, isNumeric, namesAmount, SAMPLE } from "../column.js";
import { AMOUNTS, CUSTOMER, type Role, SITE, stageOf, TASK, WORKER, weightOf } from "../roles.js";
import type { Table } from "../table.js";

export type Side = "site" | "customer";
/** What a key tells apart, if not places. */
export type Kind = "product" | "period" | "size" | "mode";

export interface Key {
  /** None for a matrix's header. */
  readonly column?: Column;
  /** Each value once: as it is first written, by its loose key. */
  readonly values: ReadonlyMap<string, string>;
  readonly isDistinct: boolean;
  /** Such ids count only within their table: depot 1 is not customer 1. */
  readonly isNumbered: boolean;
  /** What the header calls the things. */
  readonly nouns: readonly string[];
  readonly kind?: Kind;
}

const MOST_KEYS = 12;
const MOST_VALUES = 300_000;
const KINDS: readonly Kind[] = ["product", "period", "size", "mode"];
const NAMES: readonly Role[] = ["site", "customer", "project", "from", "to", "name", "product", "period", "mode"];
const NUMBERS: readonly Role[] = [...AMOUNTS, "distance", "use", "value", "x", "y"];
const ID = /\b(id|key|code|no|nr|num|number|zip|index|idx|node|unnamed)\b|^$/;
export const PLACE_HEADER = /^(location|place|city|town)$/;
const NO_NOUN =
  /^(id|key|code|no|nr|num|number|name|index|idx|label|from|to|origin|source|destination|dest|of|the|and|by|per|node|location|loc|place|point|city|town|unnamed|data|table|sheet\d*|feuil\d*|list|info|master|candidate|potential|capacity|fixed|opening|cost|demand|supply|coord\w*|trans\w*|distance|dist|matrix|unit|km|\d+)$/;

const [SITE_NOUN, CUSTOMER_NOUN, WORKER_NOUN] = [`${SITE}|${WORKER}`, `${CUSTOMER}|cust|${TASK}`, WORKER].map(
  (words) => new RegExp(`^(${words})$`),
);

export const isWorker = (noun: string) => WORKER_NOUN.test(noun);

export function nounsIn(text: string): string[] {
  const words = wordsOf(text.replace(/(\p{L})(\d)/gu, "$1 $2"))
    .replace(/distribution cent(er|re)/, "dc")
    .replace(/\bwh\b/, "warehouse");
  return words.split(" ").flatMap((word) => {
    const noun = word.replace(/ies$/, "y").replace(/(?<=..[^s])s$|(?<=^dc)s$/, "");
    return noun.length < 2 || NO_NOUN.test(noun) ? [] : noun;
  });
}

export const shareNoun = (left: readonly string[], right: readonly string[]) =>
  left.some((own) =>
    right.some(
      (other) =>
        own === other || (Math.min(own.length, other.length) > 3 && (own.startsWith(other) || other.startsWith(own))),
    ),
  );

/** Undefined if the nouns speak for neither side, or for both. */
export function sideOf(nouns: readonly string[]): Side | undefined {
  const isSite = nouns.some((noun) => SITE_NOUN.test(noun) || (stageOf(noun) >= 0 && !noun.startsWith("produc")));
  return isSite === nouns.some((noun) => CUSTOMER_NOUN.test(noun)) ? undefined : isSite ? "site" : "customer";
}

/** "site" and "customer" stand for any noun of their side. */
export const mayMean = (nouns: readonly string[], side: Side | "both" | undefined) =>
  side !== undefined && nouns.some((noun) => /^(site|facility|customer|client)$/.test(noun) && sideOf([noun]) === side);

export const isId = ({ column }: Key) => column !== undefined && ID.test(column.heading.words);

/** The share of the key's values that the other has too. */
export function shareIn({ values }: Key, other: Key): number {
  const [few, many] = values.size < other.values.size ? [values, other.values] : [other.values, values];
  let shared = 0;
  for (const value of few.keys()) if (many.has(value)) shared++;
  return shared / Math.max(1, values.size);
}

export function keyFrom(cells: Iterable<string>, count: number, nouns: readonly string[]): Key {
  const values = new Map<string, string>();
  for (const cell of cells)
    if (!values.has(looseKeyOf(withoutMarks(cell)))) values.set(looseKeyOf(withoutMarks(cell)), cell);
  const numbers = [...values.keys()].filter((value) => /^\d+(\.0+)?$/.test(value)).length;
  return {
    values,
    isDistinct: values.size >= Math.min(count, MOST_VALUES),
    isNumbered: 2 * numbers > values.size,
    nouns,
  };
}

/** Text is a key. Whole numbers are one under a header that names things, or in front, until the rows are told apart. */
function mayBeKey(table: Table, column: Column, place: number): "surely" | "in front" | undefined {
  const sample = column.rows
    .slice(0, SAMPLE)
    .flatMap(({ cells }) =>
      isAbsent(cells[column.index] ?? "") && cells[column.index] !== "X" ? [] : cells[column.index],
    );
  const isAmong = (roles: readonly Role[]) => table.columnsFor(...roles).includes(column);
  const numbers = sample.filter((cell) => holdsNumber(cell) || holdsDuration(cell) || cell.startsWith(FAULT));
  if (2 * numbers.length < sample.length)
    return ((place > 0 && isAmong(NUMBERS)) || (namesAmount(column) && isNumeric(column))) && !isAmong(NAMES)
      ? undefined
      : "surely";
  // Codes such as census tracts have a decimal point.
  const isCode =
    /\b(id|code|name)$/.test(column.heading.words) || NAMES.some((role) => table.given(role) === column.header);
  if (isCode && sample.length > 0 && !isAmong(NUMBERS)) return "surely";
  if (sample.length === 0 || !numbers.every((cell) => /^\d+(\.0+)?$/.test(withoutMarks(cell)))) return undefined;
  // A matrix's corner may say what the matrix holds.
  const isCorner =
    place === 0 &&
    table.columns.length > 2 &&
    isAmong(["cost", "distance"]) &&
    !isAmong(["fixed-cost"]) &&
    !table.columns.slice(1, 3).some((own, k) => mayBeKey(table, own, k + 1) === "surely");
  if (isAmong(NUMBERS) && !isCorner) return undefined;
  const { heading } = column;
  if (
    isAmong(NAMES) ||
    PLACE_HEADER.test(heading.words) ||
    (ID.test(heading.words) && heading.words !== "" && !weightOf(heading))
  )
    return "surely";
  if (
    namesAmount(column) &&
    !isCorner &&
    !(place === 0 && table.columns.every((own) => own === column || isNumeric(own)))
  )
    return undefined;
  return place === 0 || (place < 3 && place < table.columns.length - 1) ? "in front" : undefined;
}

/** In one pass over the rows. */
export const keysOf = memoised((table: Table): Key[] => {
  const found = table.columns
    .flatMap((column, place) => {
      const rank = place < 40 ? mayBeKey(table, column, place) : undefined;
      const cells: string[] = [];
      return rank ? { column, rank, cells, count: 0, meet: oncePerCell((cell) => cells.push(cell)) } : [];
    })
    .slice(0, MOST_KEYS);
  for (let k = 0; k < table.rows.length && found.length > 0; k++) {
    for (const own of found) {
      const cell = cellIn(own.column.rows[k], own.column.index);
      if (!cell) continue;
      own.count++;
      if (own.cells.length < MOST_VALUES) own.meet(cell);
    }
  }
  const keys: Key[] = [];
  for (const { column, rank, cells, count } of found) {
    const isLeading =
      keys.length === table.columns.indexOf(column) &&
      !keys.some(
        (key) => key.isDistinct && !(key.isNumbered && /^(|unnamed.*)$/.test(key.column?.heading.words ?? "")),
      );
    const listsTypes =
      column === table.columns[0] &&
      /\btype$/.test(column.heading.words) &&
      cells.length === count &&
      table.has("capacity", "fixed-cost");
    const kind = listsTypes
      ? "size"
      : KINDS.find((own) => table.columnsFor(own).includes(column) && column.heading.words !== "tier");
    if (rank === "surely" || isLeading) keys.push({ ...keyFrom(cells, count, nounsIn(column.header)), column, kind });
  }
  return keys;
});

/** The keys that could name places. */
export const placeKeysOf = (table: Table) => keysOf(table).filter(({ kind }) => kind === undefined);

/** A key's own nouns, or else those of its table's name. */
export const nounsOf = ({ nouns, column }: Key) =>
  nouns.length > 0 || !column ? nouns : nounsIn(column.sheet.data.name);

/** Whether most of the key's values are the other's. Numbers are so by chance, so their nouns must not speak against it. */
export function refersTo(key: Key, other: Key): boolean {
  const [own, theirs] = [key.nouns, nounsOf(other)];
  const isOtherThing =
    own.length > 0 && theirs.length > 0 && !shareNoun(own, theirs) && (sideOf(own) !== sideOf(theirs) || !sideOf(own));
  return key.kind === other.kind && !(key.isNumbered && isOtherThing && !key.kind) && 2 * shareIn(key, other) > 1;
}

/** How many different combinations the keys' columns hold in the first `most` rows. */
export function combinationsOf(keys: readonly Key[], most = Infinity): number {
  const columns = keys.flatMap(({ column }) => column ?? []);
  const seen = new Set<string>();
  for (let k = 0; k < Math.min(most, columns[0].rows.length); k++)
    seen.add(columns.map(({ rows, index }) => rows[k].cells[index]).join("\n"));
  return seen.size;
}
