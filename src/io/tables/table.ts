import { InputError, messageOf } from "../../model/errors.js";
import { withoutNoise } from "../../model/vectors.js";
import { holdsDuration, holdsNumber } from "./amounts.js";
import { withoutMarks } from "./cell-marks.js";
import { type Formula, FormulaParser } from "./formula.js";
import { type Heading, headingOf, keyOf, NameIndex } from "./headers.js";
import { findHeader, isSumRow, type Layout, layoutOf } from "./layout.js";
import { type Answer, columnAnswer } from "./questions.js";
import { isUsualFor, type Role, weightOf } from "./roles.js";
import type { SheetRow } from "./rows.js";
import type { CellReader, Sheet } from "./sheet.js";

export interface Column {
  readonly header: string;
  /** The header without what a row of units, or a merged header above it, has added. */
  readonly bareHeader: string;
  readonly heading: Heading;
  readonly sheet: Sheet;
  readonly index: number;
  /** Its sheet's row for each row of the table. */
  readonly rows: readonly SheetRow[];
}

/** Where a role's values come from: one column, or a formula of several. */
export interface Source {
  readonly columns: readonly Column[];
  readonly formula?: Formula;
  /** All the table's columns, which the formula knows by their places. */
  readonly scope?: readonly Column[];
}

const SAMPLE = 50;

export const textOf = ({ sheet, rows, index }: Column, k: number) => sheet.text(rows[k], index);
export const cellsOf = ({ rows, index }: Column) => rows.map(({ cells }) => withoutMarks(cells[index] ?? ""));
/** 8:30 may be a time of day, so it counts only under a unit of time. */
export const isNumeric = ({ rows, index, heading }: Column) =>
  rows
    .slice(0, SAMPLE)
    .some(({ cells }) => holdsNumber(cells[index]) || (heading.seconds !== undefined && holdsDuration(cells[index])));

/** Rows under a header, perhaps with the columns of other sheets joined on. It remembers what each column is used for. */
export class Table {
  readonly columns: Column[];
  readonly used = new Map<Column, string>();
  /** Whether "thousands" and the like multiply the numbers. */
  isScaled = true;
  private readonly readers = new Map<Sheet, CellReader>();

  /** Leaves out the rows of sums. `isName` says whether a word like "Total" is a name that other tables use. */
  static of(sheet: Sheet, roles: readonly Role[], isName: (cell: string) => boolean = () => false): Table {
    const layout = layoutOf(
      sheet,
      findHeader(sheet, roles) ?? sheet.fail("there is no header with two columns or more"),
    );
    const sums = new Set(layout.body.filter((row) => isSumRow(row, layout.body, isName)));
    for (const row of [...sums].slice(0, 3)) sheet.note("a row of sums, left out", row);
    if (sums.size === layout.body.length) sheet.fail("there are no rows under the header");
    return new Table(
      sheet,
      sums.size === 0 ? layout : { ...layout, body: layout.body.filter((row) => !sums.has(row)) },
    );
  }

  constructor(
    readonly sheet: Sheet,
    readonly layout: Layout,
  ) {
    const { headers, bareHeaders, body: rows } = layout;
    const all = headers.map((own, index) => ({
      header: own,
      bareHeader: bareHeaders[index],
      heading: headingOf(own),
      sheet,
      index,
      rows,
    }));
    this.columns = all.filter(
      (column) => column.header !== "" || column.rows.slice(0, SAMPLE).some(({ cells }) => cells[column.index]),
    );
  }

  get rows(): readonly SheetRow[] {
    return this.layout.body;
  }

  get unused(): Column[] {
    return this.columns.filter((column) => !this.used.has(column) && column.header !== "");
  }

  given(role: Role): string | undefined {
    return this.sheet.options.columns?.[role];
  }

  ask(text: string, answers: readonly Answer[]): void {
    this.sheet.inquiry?.ask(`${this.sheet.placeOf(this.layout.header)}: ${text}`, answers);
  }

  /** The unused columns that have a usual header for the role. */
  candidates(role: Role): Column[] {
    return this.unused.filter(({ heading }) => isUsualFor(role, heading));
  }

  use(label: string, ...columns: Column[]): Source {
    for (const column of columns) if (!this.used.has(column)) this.used.set(column, label);
    return { columns };
  }

  /** The header or the formula that the user gave. */
  parse(label: string, text: string): Source {
    const scope = [...this.columns, ...this.columns];
    const headers = [
      ...this.columns.map(({ header }) => keyOf(header)),
      ...this.columns.map(({ bareHeader }) => keyOf(bareHeader)),
    ];
    const exact = headers.indexOf(keyOf(text));
    if (exact >= 0) return this.use(label, scope[exact]);
    const parser = new FormulaParser(keyOf(text), headers);
    try {
      const formula = parser.parse();
      return { ...this.use(`${label} from`, ...[...parser.columns].map((place) => scope[place])), formula, scope };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const known = this.columns.map(({ header }) => header).join(", ");
      return this.sheet.fail(`${label}=${text}: ${messageOf(error)} (the columns are ${known})`, this.layout.header);
    }
  }

  /** What the user gave for the role, else its one usual column. Asks if several could be meant. */
  find(role: Role, candidates = this.candidates(role)): Source | undefined {
    const given = this.given(role);
    if (given !== undefined) return given === "none" ? undefined : this.parse(role, given);
    if (candidates.length > 1) {
      const headers = candidates.map(({ header }) => header);
      const sum = /cost|demand/.test(role) ? [columnAnswer(role, headers.join(" + "), "their sum")] : [];
      const answers = [...headers.map((header) => columnAnswer(role, header)), ...sum];
      this.ask(`${headers.map((header) => `"${header}"`).join(" or ")} could be the ${role} column`, answers);
    }
    return candidates.length > 0 ? this.use(role, candidates[0]) : undefined;
  }

  /** The same for a role that is text, and so one column. */
  findColumn(role: Role, candidates?: Column[]): Column | undefined {
    const source = this.find(role, candidates);
    if (source?.formula) this.sheet.fail(`${role} needs one column, not a formula`, this.layout.header);
    return source?.columns[0];
  }

  /** For a role without a usual header: asks which of the unused columns of numbers it is, and goes on with the first. */
  askFor(role: Role, more: readonly Answer[] = []): Source {
    const numeric = this.unused.filter(isNumeric);
    const known = `no column for ${role}; the columns are ${this.columns.map(({ header }) => header).join(", ")}`;
    if (numeric.length === 0 || this.given(role) === "none")
      this.sheet.fail(`${known}; pass --column ${role}=HEADER`, this.layout.header);
    this.ask(known, [...numeric.map(({ header }) => columnAnswer(role, header)), ...more]);
    return this.use(role, numeric[0]);
  }

  /** Row k's value. All roles are to be found first, since all their numbers together tell the decimal mark. */
  number({ columns, formula, scope = [] }: Source, k: number, what: string): number {
    if (!formula) return this.cell(columns[0], k, what);
    const value = formula((place) => this.cell(scope[place], k, what));
    return Number.isFinite(value)
      ? withoutNoise(value)
      : this.sheet.fail(`the formula for ${what} gives ${value}`, this.rows[k]);
  }

  /** Adds the other table's columns, row by row as `keys` find them in its column `key`. */
  join(other: Table, key: Column, keys: readonly string[]): void {
    const rowOf = new NameIndex<SheetRow>();
    for (const [k, row] of key.rows.entries()) {
      const earlier = rowOf.get(keyOf(textOf(key, k)));
      if (earlier) key.sheet.fail(`duplicate "${textOf(key, k)}", also in row ${earlier.number}`, row);
      rowOf.set(keyOf(textOf(key, k)), row);
    }
    const rows = keys.map(
      (name) => rowOf.find(name) ?? key.sheet.fail(`it has no row for "${name}" of ${this.sheet.file}`),
    );
    const joined = new Set(rows);
    const extra = key.rows.filter((row) => !joined.has(row));
    if (extra.length > 0)
      key.sheet.note(
        `${extra.length} rows from here on name nothing in ${this.sheet.file}, and are not used`,
        extra[0],
      );
    const isRepeat = (column: Column) =>
      this.columns.some(
        (own) => keyOf(own.header) === keyOf(column.header) && String(cellsOf(own)) === String(cellsOf(column)),
      );
    this.columns.push(
      ...other.columns
        .filter((column) => column !== key)
        .map((column) => ({ ...column, rows }))
        .filter((column) => !isRepeat(column)),
    );
  }

  /** Says what each column was taken for, and warns of unused ones that look as if they mattered. */
  noteColumns(): void {
    for (const sheet of new Set(this.columns.map((column) => column.sheet))) {
      const isOwn = (column: Column) => column.sheet === sheet;
      const scaled = ({ heading: { scale } }: Column) =>
        this.isScaled && scale !== 1 ? ` × ${scale.toLocaleString("en-US", { maximumFractionDigits: 9 })}` : "";
      const uses = this.columns
        .filter((column) => isOwn(column) && this.used.has(column))
        .map((column) => `${this.used.get(column)} = "${column.header}"${scaled(column)}`);
      const ignored = this.unused.filter(isOwn);
      sheet.note(
        [uses.join(", "), ignored.length > 0 && `ignored: ${ignored.map(({ header }) => header).join(", ")}`]
          .filter(Boolean)
          .join("; "),
      );
      for (const { header, heading } of ignored.filter(isNumeric)) {
        if (weightOf(heading)) sheet.note(`warning: "${header}" looks like ${weightOf(heading)}, but is not used`);
      }
    }
  }

  private cell(column: Column, k: number, what: string): number {
    const { sheet, rows, index, heading } = column;
    if (!this.readers.has(sheet)) {
      const numeric = [...this.used.keys()].filter(
        (own) =>
          own.sheet === sheet &&
          !/^(site|customer|project|from|to|requires|exclusive-group)$/.test(String(this.used.get(own))),
      );
      this.readers.set(
        sheet,
        sheet.numbersIn(
          rows,
          numeric.map((own) => own.index),
        ),
      );
    }
    const value = (this.readers.get(sheet) as CellReader)(rows[k], index, what, heading);
    return this.isScaled && heading.scale !== 1 ? withoutNoise(value * heading.scale) : value;
  }
}
