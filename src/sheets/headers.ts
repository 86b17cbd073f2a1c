/** What a column's header says. */
export interface Heading {
  /** In lower case and without accents, with single blanks between the words: outside brackets, and all of them. */
  readonly words: string;
  readonly allWords: string;
  /** What a number stands for: 1000 under "cost (thousands)", 0.01 under "cost per 100 units". */
  readonly scale: number;
  /** What an amount is given for. */
  readonly isPerUnit: boolean;
  readonly isTotal: boolean;
  readonly isPercent: boolean;
  /** Kilometres in the unit of distance that it names, and whether it is an amount for each of those. */
  readonly kilometres?: number;
  readonly isPerDistance: boolean;
  /** Kilograms in its unit of mass, and days in its period. */
  readonly kilograms?: number;
  readonly days?: number;
  /** Seconds in its unit of time. */
  readonly seconds?: number;
}

const CURRENCY = "(?:€|\\$|£|¥|₹|eur|euros?|usd|gbp|chf|inr|idr|sek|nok|dkk|pln|cad|aud|brl|rub|cny|jpy)";
const GOODS =
  "(units?|items?|pieces?|pcs?|pallets?|cases?|box|boxes|cartons?|parcels?|packages?|orders?|t|tons?|tonnes?|kg|lbs?|cwt|m3|l|litres?|liters?|containers?|teu|stuck|unite)";
const DISTANCE = "(km|kms|kilomet\\w+|miles?|mi)";

/** A lone k or m counts only beside a currency or alone in brackets. */
const shortForm = (letters: string) =>
  `(?:^|[^a-z0-9])(?:${letters}) ?${CURRENCY}(?![a-z])|${CURRENCY} ?(?:${letters})(?![a-z0-9])|[([](?:in )?(?:${letters})(?: units)?[)\\]]`;
const SCALES: readonly [RegExp, number][] = [
  [new RegExp(`\\b(billions?|bn|mrd|milliards?)\\b|${shortForm("b")}`), 1e9],
  [/\b(crores?)\b/, 1e7],
  [new RegExp(`\\b(millions?|millionen|mio|mln|mn|mil)\\b|${shortForm("mm?")}`), 1e6],
  [/\b(lakhs?)\b/, 1e5],
  [
    new RegExp(
      `\\b(thousands?|tsd|milliers?|teur)\\b|(?<![\\d,.])000s?\\b|(\\bx|\\bin|[([]) ?1[,.]?000s?\\b|\\bk ?(units|pcs|pieces)\\b|${shortForm("k")}`,
    ),
    1e3,
  ],
];
const MASSES: readonly [RegExp, number][] = [
  [/\b(kg|kilos?|kilograms?)\b/, 1],
  [/\b(t|tons?|tonnes?)\b/, 1e3],
  [/\b(kt|kilotons?|kilotonnes?)\b/, 1e6],
  [/\blbs?\b/, 0.45359237],
];
const PERIODS: readonly [RegExp, number][] = [
  [/\b(daily|per day)\b/, 1],
  [/\b(weekly|per (week|wk))\b/, 7],
  [/\b(monthly|per (month|mo))\b/, 365 / 12],
  [/\b(quarterly|per quarter)\b/, 365 / 4],
  [/\b(annual|yearly|per (year|yr|annum|a))\b/, 365],
];
const TIMES: readonly [RegExp, number][] = [
  [/(?<!per )\b(hours?|hrs?|h|hh|stunden|heures?|horas?)\b/, 3600],
  [/(?<!per )\b(minutes?|mins|minuten|minutos?)\b|. min$|^min$/, 60],
  [/(?<!per )\b(seconds|secs?)\b/, 1],
  [/(?<!per )\bdays\b/, 86_400],
];

const withoutAccents = (text: string) => text.normalize("NFKD").replace(/\p{M}/gu, "");
const spaced = (text: string) =>
  withoutAccents(text)
    .replace(/([a-z]{2})([A-Z])/g, "$1 $2")
    .toLowerCase()
    .replaceAll("_", " ");

/** "fixedCost/year" becomes "fixed cost per year". */
export const wordsOf = (text: string) =>
  spaced(text)
    .replaceAll("/", " per ")
    .replace(/[^\p{L}\p{N}]+/gu, " ")
    .trim();

/** Names are the same whatever their letter case and blanks. */
export const keyOf = (name: string) => name.normalize("NFC").toLowerCase().replace(/\s+/g, " ").trim();

/** The same for ids that differ in the zeros in front or in a ".0" behind, which spreadsheets and pandas add and drop by themselves. */
export const looseKeyOf = (name: string) => keyOf(name).replace(/^0*(\d+?)(?:\.0)?$/, "$1");

/** Finds things by their names' keys; an id that is not there, also with other zeros in front if only one fits. */
export class NameIndex<T> extends Map<string, T> {
  private readonly keysByDigits = new Map<string, Set<string>>();

  override set(key: string, value: T): this {
    if (/^\d+(\.0)?$/.test(key))
      this.keysByDigits.set(looseKeyOf(key), (this.keysByDigits.get(looseKeyOf(key)) ?? new Set<string>()).add(key));
    return super.set(key, value);
  }

  find(name: string): T | undefined {
    const key = keyOf(name);
    if (this.has(key)) return this.get(key);
    const alike = this.keysByDigits.get(looseKeyOf(key));
    return alike?.size === 1 ? this.get([...alike][0]) : undefined;
  }

  knows(name: string): boolean {
    return this.find(name) !== undefined;
  }
}

function scaleOf(header: string): number {
  const [own, ...per] = spaced(header).split(/\bper\b|\//);
  const factorIn = (text: string) => SCALES.find(([pattern]) => pattern.test(text))?.[1];
  const batch = /^ ?(10+|1,000|hundred|thousand|million)\b/.exec(per[0] ?? "")?.[1];
  const divisor = batch === undefined ? 1 : (factorIn(batch) ?? (Number(batch.replace(",", "")) || 100));
  return (factorIn(batch === undefined ? spaced(header) : own) ?? 1) / divisor;
}

export function headingOf(header: string): Heading {
  const allWords = wordsOf(header);
  const unitIn = (units: readonly [RegExp, number][]) => units.find(([pattern]) => pattern.test(allWords))?.[1];
  const distance = new RegExp(`\\b${DISTANCE}\\b|\\btkm\\b`).exec(allWords)?.[0];
  const isPerUnit = new RegExp(
    `\\b(per|each) ((10+|1 000|hundred|thousand|million) )?${GOODS}\\b|\\bunit ?(cost|price|rate)|\\bunitaire\\b|\\bper tkm\\b`,
  ).test(allWords);
  return {
    words: wordsOf(header.replace(/[([][^)\]]*[)\]]/g, " ")),
    allWords,
    scale: scaleOf(header),
    isPerUnit,
    isTotal: /\btotal\b/.test(allWords) && !isPerUnit && !/\bunit\b/.test(allWords),
    isPercent: /%/.test(header) || /\b(percent|percentage|pct|pourcentage|prozent)\b/.test(allWords),
    kilometres: distance === undefined ? undefined : distance.startsWith("mi") ? 1.609344 : 1,
    isPerDistance: new RegExp(`\\bper ((10+|1 000) )?(${GOODS} (and )?)?(${DISTANCE}|tkm|distance)\\b`).test(allWords),
    kilograms: unitIn(MASSES),
    days: unitIn(PERIODS),
    seconds: unitIn(TIMES),
  };
}

const UNIT_WORDS = new RegExp(
  `\\b(${GOODS}|${DISTANCE}|${CURRENCY}|per|deg|degrees|years?|hours?|fte|k${CURRENCY}|m${CURRENCY})\\b`,
);

/** Whether a cell could stand in a row of units under the header. */
export const namesUnit = (cell: string) =>
  /^[([]|[€$£¥₹%°]/.test(cell) || UNIT_WORDS.test(wordsOf(cell)) || scaleOf(cell) !== 1;

/** "North total" and "Subtotal IT", but also a firm called Total Energy. */
export const saysTotal = (name: string) =>
  /\b((sub ?)?totals?|sum|(zwischen)?summe|gesamt|totaal|somme)\b/.test(wordsOf(name));

export const isSumName = (name: string) =>
  /^((grand |sub ?)?totals?|sum|summe|gesamt|totaal|somme|total (costs?|demand|capacity|supply|general))$/.test(
    wordsOf(name),
  );

/** Whether a header stands in a formula, or is all of it. */
export function mentions(text: string, header: string): boolean {
  const [whole, part] = [keyOf(text), keyOf(header)];
  const pieces = part === "" ? [] : whole.split(part);
  return pieces.some(
    (before, k) =>
      k + 1 < pieces.length &&
      /(^|[-+*/^(,<>=`]|\b(and|or|not) ) ?$/.test(before) &&
      /^ ?([-+*/^(),<>=!`]|$)|^ (and|or)\b/.test(pieces[k + 1]),
  );
}
