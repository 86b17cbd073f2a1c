import { THOUSANDS_MARKS } from "../tables/cell-marks.js";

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

/** What matters of the formats that a workbook need not spell out. */
export function builtInFormat(id: number): string {
  const isDate = (id >= 14 && id <= 17) || id === 22 || (id >= 27 && id <= 31) || id === 36 || (id >= 50 && id <= 58);
  if (isDate) return "yyyy-mm-dd";
  if (id === 9 || id === 10) return "0%";
  if (id === 45 || id === 47) return "mm:ss";
  return (id >= 18 && id <= 21) || (id >= 32 && id <= 35) || id === 46 ? "h:mm" : "General";
}

function dateWriter(length: number, { from1904 }: Conventions): NumberWriter {
  return (days) => {
    const date = new Date(Math.round((days - (from1904 ? 24_107 : 25_569)) * DAY));
    return Number.isNaN(date.getTime()) ? "########" : date.toISOString().slice(0, length);
  };
}

/** 30:15:00, or led by the minutes 15:00. */
function durationWriter(startsWithHours: boolean): NumberWriter {
  return (days) => {
    const milliseconds = Math.round(Math.abs(days) * DAY);
    const [minutes, seconds] = [Math.floor(milliseconds / 60_000), (milliseconds % 60_000) / 1000];
    const padded = (value: number) => (value < 10 ? `0${value}` : value);
    const lead = startsWithHours ? `${Math.floor(minutes / 60)}:${padded(minutes % 60)}` : minutes;
    return `${days < 0 ? "-" : ""}${lead}:${padded(seconds)}`;
  };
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

/** Currencies, units, separators and rounding only dress a number, so they are left out. */
export function writerFor(code: string, conventions: Conventions): NumberWriter {
  const plain: NumberWriter = conventions.decimal === "comma" ? (value) => String(value).replace(".", ",") : String;
  const scaled = (factor: number) => (value: number) => plain(Number((factor * value).toPrecision(15)));
  const [format] = /^(?:"[^"]*"|\\.|[^;])*/.exec(code) ?? [""];
  const marks = format.replace(LITERAL, "").replace(/\[(?!(h+|m+|s+)\])[^\]]*\]|general|am\/pm|a\/p/gi, "");
  // Letters beside a number's digits are a currency that nobody has quoted, such as DM. Seconds may have decimals.
  if (!/[0#?]/.test(marks.replace(/(?<=s\]?)[.,]0+/i, ""))) {
    if (/^y+$/i.test(marks.trim())) return dateWriter(4, conventions);
    if (/[yd]|mmm/i.test(marks) || /^[^hs[]*m[^hs]*$/i.test(marks)) return dateWriter(10, conventions);
    if (/[hm]/i.test(marks)) return durationWriter(/h/i.test(marks));
    return /s/i.test(marks) ? scaled(86_400) : plain;
  }
  if (/%/.test(format.replace(/\[[^\]]*\]|[_*]./g, ""))) {
    const share = scaled(marks.includes("%") ? 100 : 1);
    return (value) => `${share(value)}%`;
  }
  const thousands = /[0#?](,{1,3})[^0#?]*$|[0#?](,{1,3})\./.exec(marks);
  if (thousands) return (value) => plain(value) + THOUSANDS_MARKS[(thousands[1] ?? thousands[2]).length - 1];
  const isPadded = /0.*0/.test(marks) && !/[#?.,/]|e[+-]/i.test(marks);
  const isPrefixed = /^("[^"]*[-#_]"|(\\.)+\\?[-#_])0$/.test(format);
  // "R"00 is an id, but 00" kg" an amount.
  return (isPadded && /0$/.test(format) && !/[€$£¥₹]/.test(format)) || isPrefixed ? idWriter(format, plain) : plain;
}
