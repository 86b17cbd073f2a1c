// The answers to "which column?", the likeliest first.

import { sum } from "../../model/vectors.js";
import type { Remedy } from "../../options/diagnostics.js";
import { roughNumber } from "../../sheets/amounts.js";
import { wordsOf } from "../../sheets/headers.js";
import type { Sheet } from "../../sheets/sheet.js";
import { type Column, cellsOf, isAmount, type Source } from "./column.js";
import { isMoney, type Role } from "./roles.js";
import { totalAmong } from "./totals.js";

/** What the ranking needs of a table. */
interface RankedTable {
  readonly sheet: Sheet;
  readonly columns: readonly Column[];
  readonly used: ReadonlyMap<Column, string>;
  readonly unused: readonly Column[];
  has(role: Role): boolean;
  remedy(role: Role, header: string, meaning?: string): Remedy;
}

const CURRENCY = /[€$£¥₹]|\b(eur|usd|gbp|inr|idr|brl)\b/i;
/** Words that speak for a role without settling it. */
const HINTS: Partial<Record<Role, RegExp>> = {
  demand:
    /\b(pop|population|households?|inhabitants|residents|orders?|sales|volume|weight|units|pallets|tons?|tonnes|visits|returns|count|need|consumption|amount|load)\b/,
  capacity:
    /\b(max|maximum|limit|room|storage|units|pallets|tons?|tonnes|beds|volume|available|stock|inventory|output|production|quantity)\b/,
  distance: /\b(time|minutes|mins?|hours|duration|length|meters|metres)\b/,
  cost: /\b(kg|peso|poids|gewicht|effort|hours|days|weight|size|time|points)\b/,
  value:
    /\b(valor|valore|wert|lucro|retorno|ganancia|revenue|income|sales|impact|margin|priority|points|irr|ebitda|pv)\b/,
};
/** What describes a place or a project, and is seldom an amount of the model. */
const DESCRIPTIVE =
  /\b(rating|rank|score|index|priority|area|density|income|gdp|age|elevation|risk|per capita|employees|population|distance|time|days|emissions?|co2|level|probability|std|reliability)\b/;
/** Columns that differ in these are versions of one amount, not its parts. */
const VERSION =
  /\d|\b(low|high|base|min|max|old|new|current|actual|forecast|mean|avg|average|std|sd|peak|daily|weekly|monthly|annual|yearly|eur|usd|local|small|medium|large|scenario|optimistic|pessimistic)\b/;
const PERIOD_LABEL =
  /\b((19|20)\d\d|jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|sep(t|tember)?|oct(ober)?|nov(ember)?|dec(ember)?|q[1-4]|(period|month|week|wk|year|day|t) ?\d+)\b/;

export const namesPeriod = (label: string) => PERIOD_LABEL.test(wordsOf(label));

export const namesScenario = (label: string) =>
  /\b(low|high|mixed|base|min|max|mean|avg|std|scenario|case|optimistic|pessimistic|actual|forecast)\b/.test(
    wordsOf(label).replace(/\d+/g, " "),
  );

/** Above 0 if the header speaks for the role, and below if against it. */
export function evidenceFor(role: Role, column: Column): number {
  const { heading, header } = column;
  const isAboutMoney = isMoney(heading) || CURRENCY.test(header);
  if (role === "cost" && HINTS.cost?.test(heading.words)) return 0.5;
  if (
    role.endsWith("cost")
      ? isAboutMoney && !heading.isPercent
      : HINTS[role]?.test(heading.words) && (role === "value" || !isAboutMoney)
  )
    return DESCRIPTIVE.test(heading.words) && role.endsWith("cost") ? -1 : 1;
  return (isAboutMoney && role !== "value") || heading.isPercent || DESCRIPTIVE.test(heading.words) ? -1 : 0;
}

/** A demand, though it is not called so. */
export const countsPeople = ({ heading }: Column) =>
  /\b(pop|population|people|inhabitants|residents|households)\b/.test(heading.words);

export const ranked = (role: Role, columns: readonly Column[]) =>
  columns.toSorted((left, right) => evidenceFor(role, right) - evidenceFor(role, left));

/** First the column that the budget is likeliest to limit: one of which it buys about a third. */
export function byBudget(table: RankedTable, columns: readonly Column[]): Column[] {
  const { budget } = table.sheet.options;
  const misfit = (column: Column) =>
    Math.abs(Math.log(sum(cellsOf(column).map(roughNumber)) / (3 * Number(budget)))) || 0;
  const [best] =
    typeof budget === "number" && !table.columns.some((own) => table.used.get(own) === "cost")
      ? columns.toSorted((left, right) => misfit(left) - misfit(right))
      : [];
  return best ? [best, ...columns.filter((own) => own !== best).reverse()] : columns.toReversed();
}

export const sumOf = (columns: readonly Column[]) => columns.map(({ header }) => header).join(" + ");

/** So many columns are offered before the answers that name none. */
const MOST_LIKELY = 6;

/** What may be answered, and whether the data speaks for the first. */
interface RoleChoices {
  readonly remedies: Remedy[];
  readonly hasEvidence: boolean;
}

/** Only numbers in one unit can be added. */
function haveOneUnit(columns: readonly Column[]): boolean {
  const unitOf = ({ header, heading }: Column) => {
    const { kilograms, days, seconds, kilometres, isPerUnit, isPerDistance, isPercent, words, allWords } = heading;
    const counted =
      /\b(eur|usd|gbp|pallets|cases|boxes|m3|pop|population|households|orders|sales|weight|volume)\b/.exec(
        allWords,
      )?.[0];
    const kind = [isMoney(heading) || CURRENCY.test(header), DESCRIPTIVE.exec(words)?.[0]];
    return String([
      kilograms,
      days,
      seconds,
      kilometres,
      isPerUnit,
      isPerDistance,
      isPercent,
      /[€$£¥₹]/.exec(header),
      counted,
      kind,
    ]);
  };
  return new Set(columns.map(unitOf)).size === 1;
}

/** No column has a usual header. `more` come before the columns that the evidence is against. */
export function unknownColumns(table: RankedTable, role: Role, more: readonly Remedy[]): RoleChoices {
  const amounts = ranked(
    role,
    role === "value" ? byBudget(table, table.unused.filter(isAmount)).reverse() : table.unused.filter(isAmount),
  );
  // Where we know the language of the other headers, one that we do not know is something else.
  const knowsHeaders = [...table.used].some(
    ([, label]) => /^(capacity|fixed-cost)$/.test(label) && table.has(label as Role),
  );
  const isLikely = (column: Column) => evidenceFor(role, column) > (knowsHeaders && role !== "demand" ? 0 : -1);
  const answersFor = (columns: readonly Column[]) => columns.map(({ header }) => table.remedy(role, header));
  const likely = amounts.filter(isLikely);
  // Demands by month or by product are parts of one.
  const periods = likely.filter(({ header }) => namesPeriod(header));
  const parts =
    role !== "demand"
      ? []
      : periods.length > 1
        ? periods
        : likely.filter((own) => evidenceFor(role, own) === evidenceFor(role, likely[0]));
  const total = totalAmong(parts);
  const together =
    parts.length > 1 && !total && haveOneUnit(parts) ? [table.remedy(role, sumOf(parts), "their sum")] : [];
  const isSum =
    periods.length > 1 && !periods.every(({ header }) => /(19|20)\d\d/.test(header) && !/\p{L}|[-/]/u.test(header));
  const first = total ? answersFor([total]) : isSum ? together : [];
  const remedies = [
    ...first,
    ...answersFor(likely.slice(0, MOST_LIKELY)),
    ...together,
    ...more,
    ...answersFor(likely.slice(MOST_LIKELY)),
    ...answersFor(amounts.filter((own) => !isLikely(own))),
  ];
  const isOnlyHint = likely.length === 1 && evidenceFor(role, likely[0]) >= 1;
  return { remedies, hasEvidence: total !== undefined || isOnlyHint };
}

/** Several columns have a usual header. They may be the parts of a sum, or versions of it. */
export function rivalColumns(table: RankedTable, role: Role, columns: readonly Column[]): RoleChoices {
  const total = totalAmong(columns);
  const parts = columns.filter((column) => column !== total);
  const each = [...(total ? [total] : []), ...parts].map(({ header }) => table.remedy(role, header));
  const hasEvidence = total !== undefined;
  if (!/cost|demand/.test(role) || parts.length < 2) return { remedies: each, hasEvidence };
  const together = haveOneUnit(parts) ? [table.remedy(role, sumOf(parts), "their sum")] : [];
  const isVersion = ({ heading }: Column) =>
    VERSION.test(heading.allWords.replace(/\b(?!(19|20)\d\d)([a-z]*)\d+$/, "$2")) || heading.words === role;
  const [first] = parts;
  // Versions in a table of their own are scenarios, and the places' own number comes first.
  const plain = first.isGuessed
    ? table.unused
        .filter((own) => !columns.includes(own) && isAmount(own) && evidenceFor(role, own) > 0)
        .map(({ header }) => table.remedy(role, header))
    : [];
  const areParts = !total && together.length > 0 && !parts.some(isVersion);
  return {
    remedies: areParts ? [...together, ...each] : [...plain, ...each, ...together],
    hasEvidence: hasEvidence && plain.length === 0,
  };
}

/** A formula has no header to speak for it. */
export const headingIn = (source: Source | undefined) => (source?.formula ? undefined : source?.columns[0].heading);
