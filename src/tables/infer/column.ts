import { memoised } from "../../model/vectors.js";
import { hasTimeUnit, holdsDuration, holdsNumber } from "../../sheets/amounts.js";
import { FAULT, withoutMarks } from "../../sheets/cell-marks.js";
import type { Heading } from "../../sheets/headers.js";
import { yesOrNo } from "../../sheets/marks.js";
import type { SheetRow } from "../../sheets/rows.js";
import type { Sheet } from "../../sheets/sheet.js";
import type { Formula } from "../problem/formula/parse.js";
import type { Layout } from "./layout.js";
import { EFFORT, GAIN, isUsualFor, type Role, weightOf } from "./roles.js";

export interface Column {
  readonly header: string;
  /** The header without what a row of units, or a merged header above it, has added. */
  readonly bareHeader: string;
  readonly heading: Heading;
  readonly sheet: Sheet;
  readonly index: number;
  /** Its sheet's row for each row of the table. */
  readonly rows: readonly SheetRow[];
  /** It comes from a table that says nothing of being about these places. */
  readonly isLent?: boolean;
  /** Its heading comes from its table's name. */
  readonly isGuessed?: boolean;
  /** Where its own table lies in its sheet. */
  readonly layout?: Layout;
  /** For a column that no sheet has: the formula that makes it. `nameOf` names another table. */
  formula?(nameOf: (table: { readonly sheet: Sheet; readonly layout: Layout }) => string): string;
}

/** A header such as "cost to Lyon" is a label, Lyon, and a stem around it. */
export interface Labelled {
  readonly column: Column;
  readonly label: string;
  readonly stem: string;
}

/** Where a role's values come from: one column, or a formula of several. */
export interface Source {
  readonly columns: readonly Column[];
  readonly formula?: Formula;
  /** The column for each name in the formula. */
  readonly scope?: ReadonlyMap<string, Column>;
}

/** So many rows show what a column holds. */
export const SAMPLE = 50;

export const textOf = ({ sheet, rows, index }: Column, k: number) => sheet.text(rows[k], index);
export const cellsOf = ({ rows, index }: Column) => rows.map(({ cells }) => withoutMarks(cells[index] ?? ""));
const AMOUNT_WORDS = /\b(demand|capacity|costs?|value|npv|profit|hours|effort|distance|budget)\b/;

/** 8:30 may be a time of day, so it counts only under a header of durations. Under a header of amounts, "10 kg" is a bad number and no name. */
export const isNumeric = ({ rows, index, heading }: Column) =>
  rows.slice(0, SAMPLE).some(({ cells: { [index]: cell = "" } }) => {
    if (holdsNumber(cell)) return true;
    if (!/^\P{L}?\d/u.test(cell)) return false;
    const isOfTimes =
      heading.seconds !== undefined || /\b(duration|(drive|driving|travel|walk\w*) time)\b/.test(heading.words);
    const isOfAmounts =
      AMOUNT_WORDS.test(heading.words) &&
      !NO_AMOUNT.test(heading.words) &&
      !/\b(cent(er|re)|name|type)\b/.test(heading.words);
    return (
      ((isOfTimes || hasTimeUnit(cell)) && holdsDuration(cell)) ||
      (isOfAmounts && /^\P{L}?\d[\d.,]* ?\p{L}[\p{L}/.]*$/u.test(cell))
    );
  });

export const holdsMarks = memoised((column: Column) => cellsOf(column).every((cell) => yesOrNo(cell) !== undefined));

const NAMING: readonly Role[] = ["site", "customer", "product"];
const NO_AMOUNT =
  /\b(id|key|code|zip|zipcode|postal|postcode|plz|pin|pincode|fips|phone|lat|lat+it\w+|lon|lng|longit\w+|coord\w*|easting|northing|unnamed)\b|^[xyz] |\b(pos|position|loc|location) [xyz]$|^(x|y|z|long|index|idx|no|nr|s no|sr no|serial|year|date)$|\b(number|no|nr)$/;

/** Whether its header says that it holds amounts, and so no ids, wherever it stands. */
export const namesAmount = ({ heading }: Column) =>
  !NO_AMOUNT.test(heading.words) &&
  (weightOf(heading) !== undefined ||
    [EFFORT, GAIN, AMOUNT_WORDS, /\b(availab\w+|population|units)\b/].some((words) => words.test(heading.words))) &&
  !/^(resource|use|skill)$|\bcent(er|re)\b/.test(heading.words);

/** Numbers that could be a cost or a quantity, and are no ids, postcodes or coordinates. */
export function isAmount(column: Column): boolean {
  const cells = column.rows.slice(0, SAMPLE).map((row) => row.cells[column.index] ?? "");
  const mayBeNumbers =
    isNumeric(column) ||
    cells.some((cell) => cell.startsWith(FAULT) || /^(unlimited|inf)$/i.test(cell)) ||
    /^(demand|capacity|cost)$/.test(column.heading.words);
  const namesThings =
    /^(location|place)$/.test(column.heading.words) ||
    (!column.heading.words.endsWith("s") && NAMING.some((role) => isUsualFor(role, column.heading)));
  if (!mayBeNumbers || namesThings || (NO_AMOUNT.test(column.heading.words) && !weightOf(column.heading))) return false;
  const counts =
    cells.length > 2 && cells.every((cell, k) => /^\d+$/.test(cell) && Number(cell) === Number(cells[0]) + k);
  const isFirst = column.rows[0]?.cells.findIndex(Boolean) === column.index;
  return (
    !(counts && isFirst && !namesAmount(column)) &&
    !/(?<!pa|[bi]|gr|liqu|ac|\ba|flu|sol|val)id$/.test(column.heading.words)
  );
}

const RUNNING_COST = /^(labou?r|utilities|maintenance|overheads?|insurance|electricity|depreciation|payroll)$/;
const SWITCH =
  /\b(available|(in)?active|allowed|enabled|eligible|feasible|permitted|usable|included?|candidate|potential|approved|blocked|banned|forbidden|cancell?ed)\b/;
const RULED_OUT = /^(cancell?ed|rejected|dropped|withdrawn|inactive|unavailable|blocked|closed)$/i;

/** What a column seems to be, if leaving it unused may change the plan. */
export function likenessOf(column: Column): string | undefined {
  const { words } = column.heading;
  const rulesOut = SWITCH.test(words)
    ? holdsMarks(column) && new Set(cellsOf(column).map(yesOrNo)).size > 1
    : /\b(status|state)$/.test(words) && cellsOf(column).some((cell) => RULED_OUT.test(cell));
  const isThere = (text: string) => /^(is )?(existing|exists|current)$/i.test(text);
  if ((isThere(words) && holdsMarks(column)) || (/\b(status|state|type)$/.test(words) && cellsOf(column).some(isThere)))
    return 'a mark of the sites that are there already, which --force-open or a column "must open" would keep';
  if (isUsualFor("mandatory", column.heading) && holdsMarks(column))
    return "a mark of the rows that must be in the plan";
  if (rulesOut) return "a mark of the rows that may not be chosen";
  return isAmount(column) ? (weightOf(column.heading) ?? (RUNNING_COST.test(words) ? "a cost" : undefined)) : undefined;
}
