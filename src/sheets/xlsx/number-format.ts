import { withoutNoise } from "../../model/vectors.js";
import { DISGUISED, THOUSANDS_MARKS } from "../cell-marks.js";

/** Writes a cell's number as the tables' readers need it: with all its digits, and meaning what the user sees. */
export type NumberWriter = (value: number) => string;

export interface Conventions {
  /** Days count from 1904. */
  readonly from1904: boolean;
  readonly decimal?: "point" | "comma";
}

const DAY = 86_400_000;
/** A format's pieces that are shown as they are: quoted, escaped, spacing and filling. */
const LITERAL = /"[^"]*"|\\.|[_*]./g;
const CONDITION = /\[(<=|>=|<>|<|>|=)\s*(-?[\d.]+)\]/;
const SCALE_WORDS = [
  /\b(k|thousands?|tsd)\b/i,
  /\b(M|MM|[mM]io|[mM]n|[mM]illions?)\b/,
  /\b(B|[bB]n|[bB]illions?|Mrd)\b/,
];
const MONTHS = "January February March April May June July August September October November December".split(" ");

/** What matters of the formats that a workbook need not spell out. */
export function builtInFormat(id: number): string {
  const isDate = (id >= 14 && id <= 17) || (id >= 27 && id <= 31) || id === 36 || (id >= 50 && id <= 58);
  if (isDate) return "yyyy-mm-dd";
  if (id === 22) return "yyyy-mm-dd h:mm";
  if (id === 9 || id === 10) return "0%";
  return (id >= 18 && id <= 21) || (id >= 32 && id <= 35) || (id >= 45 && id <= 47) ? "h:mm" : "General";
}

/** `shown` cuts what the format shows out of the ISO text. */
function dateWriter({ from1904 }: Conventions, shown: (iso: string) => string): NumberWriter {
  return (days) => {
    // Spreadsheets count a 29 February 1900.
    const date = new Date(Math.round((days - (from1904 ? 24_107 : days < 60 ? 25_568 : 25_569)) * DAY));
    return Number.isNaN(date.getTime()) ? "########" : shown(date.toISOString());
  };
}

/** 30:15:00, with the hours whatever the format starts with. */
function writeDuration(days: number): string {
  const milliseconds = Math.round(Math.abs(days) * DAY);
  const [minutes, seconds] = [Math.floor(milliseconds / 60_000), (milliseconds % 60_000) / 1000];
  const padded = (value: number) => (value < 10 ? `0${value}` : value);
  return `${days < 0 ? "-" : ""}${Math.floor(minutes / 60)}:${padded(minutes % 60)}:${padded(seconds)}`;
}

function timeWriter(marks: string, conventions: Conventions): NumberWriter {
  const letters = marks.toLowerCase().replace(/[^a-z]/g, "");
  if (/^y+$/.test(letters)) return dateWriter(conventions, (iso) => iso.slice(0, 4));
  if (/^m{3,4}$/.test(letters))
    return dateWriter(conventions, (iso) =>
      MONTHS[Number(iso.slice(5, 7)) - 1].slice(0, letters.length > 3 ? undefined : 3),
    );
  if (/^(d{0,2}h+m{0,2}s*|m{0,2}s+)$/.test(letters) || /\[m+\]/i.test(marks)) return writeDuration;
  return dateWriter(conventions, (iso) =>
    iso
      .slice(0, letters.includes("h") ? 16 : 10)
      .replace("T00:00", "")
      .replace("T", " "),
  );
}

/** 00000 or "WH-"000: the digits fill the zeros from the right. */
function idWriter(format: string, plain: NumberWriter): NumberWriter {
  const pieces = format.match(/"[^"]*"|\\.|[_*].|\[[^\]]*\]|./g) ?? [];
  const places = pieces.filter((piece) => piece === "0").length;
  const shown = pieces.map((piece) => piece.replace(/^[_*[].*|^\\|"/g, ""));
  return (value) => {
    if (!Number.isSafeInteger(value) || value < 0) return plain(value);
    const digits = String(value).padStart(places, "0");
    let [start, end] = [0, digits.length - places];
    const next = () => {
      const own = digits.slice(start, ++end);
      start = end;
      return own;
    };
    return shown
      .map((text, k) => (pieces[k] === "0" ? next() : text))
      .join("")
      .trim();
  };
}

/** For one section of a format. Currencies, units, separators and rounding only dress a number, so they are left out. */
function sectionWriter(format: string, conventions: Conventions, plain: NumberWriter): NumberWriter {
  const marked = (mark: string) => (value: number) => plain(value) + (value === 0 ? "" : mark);
  const bare = format.replace(/("[^"]*"|\\.)|[_*].|\[(?!(h+|m+|s+)\])[^\]]*\]/gi, "$1");
  const words = (bare.match(LITERAL) ?? []).join("").replace(/["\\]/g, "").trim();
  const marks = bare
    .replace(LITERAL, "")
    .replace(/general|@/i, "#")
    .replace(/am\/pm|a\/p/i, "");
  // Letters beside a number's digits are a currency that nobody has quoted, such as DM. Seconds may have decimals.
  if (!/[0#?]/.test(marks.replace(/(?<=s\]?)[.,]0+/i, ""))) {
    if (/[ydmhs]/i.test(marks)) return timeWriter(marks, conventions);
    return /^n[/.]?a\.?$/i.test(words) ? () => words : marked(DISGUISED);
  }
  if (marks.includes("%")) return (value) => `${plain(withoutNoise(100 * value))}%`;
  if (words === "%") return (value) => `${plain(value)}%`;
  const commas = /(?<=[0#?]),{1,3}(?=[^0#?]*$|\.)/.exec(marks)?.[0].length ?? 0;
  const inWords = SCALE_WORDS.findIndex((pattern) => pattern.test(words)) + 1;
  if (inWords > 0 && inWords !== commas) return marked(DISGUISED);
  if (commas > 0) return marked(THOUSANDS_MARKS[commas - 1]);
  // "R"00 and "C-"0 are ids, but "CHF "00 and 00" kg" amounts.
  const isId = /0.*0$/.test(marks) || /[-#_]$/.test(words);
  return isId && /^[-0]+$/.test(marks) && /0$/.test(bare) && !/[\s€$£¥₹]/.test(bare) ? idWriter(bare, plain) : plain;
}

/** Without conditions, the sections are for numbers above 0, below 0 and at 0. */
function sectionFor(value: number, conditions: readonly (RegExpExecArray | null)[]): number {
  if (!conditions[0]) return value < 0 && conditions.length > 1 ? 1 : value === 0 && conditions.length > 2 ? 2 : 0;
  const holds = ([, relation, side]: string[]) =>
    relation.includes(value < Number(side) ? "<" : value > Number(side) ? ">" : "=");
  const found = conditions.findIndex((own, k) => (own ? holds(own) : k === conditions.length - 1 || value < 0));
  return Math.max(0, found);
}

export function writerFor(code: string, conventions: Conventions): NumberWriter {
  const plain: NumberWriter = conventions.decimal === "comma" ? (value) => String(value).replace(".", ",") : String;
  const sections = Array.from(`${code};`.matchAll(/((?:"[^"]*"|\\.|[^;])*);/g), ([, section]) => section)
    .filter((section, k) => k === 0 || !section.includes("@"))
    .slice(0, 3);
  const writers = sections.map((section) => sectionWriter(section, conventions, plain));
  if (sections.length === 1) return writers[0];
  const conditions = sections.map((section) => CONDITION.exec(section));
  // A second section that looks like the first shows a negative number as positive.
  if (sections[1] === sections[0]) writers[1] = (value) => plain(value) + DISGUISED;
  return (value) => writers[sectionFor(value, conditions)](value);
}
