// The tables of an inferred problem: each as the guessing has laid it out, with what is known of its cells.

import { withoutMarks } from "../../sheets/cell-marks.js";
import { type Frame, frameColumn, type Matrix, matrixFrame } from "../../sheets/frame.js";
import { keyOf } from "../../sheets/headers.js";
import { yesOrNo } from "../../sheets/marks.js";
import { columnLetters } from "../../sheets/rows.js";
import { saysNothing } from "../problem/fields.js";
import { asName } from "../problem/formula/parse.js";
import { formatFormula } from "../problem/formula/write.js";
import type { ColumnSpec, TableSpec } from "../problem/schema.js";
import { type Column, holdsMarks, type Labelled, type Source } from "./column.js";
import { POSITION } from "./roles.js";
import { NAMING, type Table } from "./table.js";

/** What some of the cells without a number are taken to mean. */
export interface Gaps {
  readonly are: (cell: string) => boolean;
  readonly mean: NonNullable<ColumnSpec["empty"]>;
}

/** The different cells of some columns that do not start with a digit. */
export function wordsIn(columns: readonly Pick<Column, "sheet" | "rows" | "index">[]): string[] {
  const [words, [{ sheet, rows }]] = [new Set<string>(), columns];
  for (const row of rows)
    for (const { index } of columns) {
      const cell = sheet.shown(row, index);
      if (!(cell.charCodeAt(0) >= 48 && cell.charCodeAt(0) <= 57)) words.add(withoutMarks(cell));
    }
  return [...words];
}

/** It says no more than these cells need, so that a gap of a new kind is refused. */
export function gapsSpec(words: readonly string[], { are, mean }: Gaps): ColumnSpec {
  const isWhole = words.some(saysNothing) && words.filter(saysNothing).every(are);
  const named = words.filter((word) => are(word) && !(isWhole && saysNothing(word)));
  return {
    ...(isWhole && { empty: mean }),
    ...(named.length > 0 && { words: Object.fromEntries(named.map((word) => [word, mean])) }),
  };
}

export class View {
  readonly columns = new Map<string, ColumnSpec>();
  /** Further fields of its table in the problem. */
  readonly fields: Pick<TableSpec, "key" | "where"> = {};
  /** The columns of its matrix. */
  labelled?: readonly Labelled[];
  private readonly headers = new Map<Column, string>();

  constructor(
    readonly name: string,
    readonly table: Table,
    readonly matrix?: Matrix,
  ) {
    const taken = new Set<string>();
    for (const column of table.columns) {
      const letter = columnLetters(column.index);
      const names = [column.header, letter, `column ${letter}`, `column ${letter} ${taken.size}`];
      const header = String(names.find((own) => own !== "" && !taken.has(keyOf(own))));
      taken.add(keyOf(header));
      this.headers.set(column, header);
    }
  }

  headerOf(column: Column): string {
    return String(this.headers.get(column));
  }

  /** A column of texts in a formula. */
  text(column: Column): string;
  text(column: Column | undefined): string | undefined;
  text(column: Column | undefined): string | undefined {
    return column && asName(this.headerOf(column));
  }

  /** The formula for a source of numbers. */
  amount(source: Source, gaps?: Gaps): string;
  amount(source: Source | undefined, gaps?: Gaps): string | undefined;
  amount(source: Source | undefined, gaps?: Gaps): string | undefined {
    if (!source) return undefined;
    const { columns, formula, scope } = source;
    for (const column of columns) {
      const scale = this.table.factorOf(column);
      if (scale !== 1) this.state(this.headerOf(column), { scale });
      const marks =
        this.table.isOfProjects && holdsMarks(column)
          ? wordsIn([column]).filter((word) => /\p{L}|[✓✔]/u.test(word))
          : [];
      if (marks.length > 0)
        this.state(this.headerOf(column), {
          words: Object.fromEntries(marks.map((word) => [word, Number(yesOrNo(word) === true)])),
        });
    }
    if (formula)
      return formatFormula(formula, (key) => this.text(scope?.get(key)) ?? key.replace("discountrate", "discountRate"));
    if (gaps) this.state(this.headerOf(columns[0]), gapsSpec(wordsIn(columns), gaps));
    return this.text(columns[0]);
  }

  /** An empty cell is no limit. Beside cells that have one, it may just have been forgotten. */
  limit(source: Source | undefined, are: Gaps["are"] = (cell) => cell === ""): string | undefined {
    const column = source?.formula ? undefined : source?.columns[0];
    const empty = column?.rows.filter((row) => column.sheet.shown(row, column.index) === "") ?? [];
    if (column && empty.length > 0 && empty.length < column.rows.length && !column.sheet.options.isLiteral)
      column.sheet.warn(
        `"${column.header}" is empty ${empty.length > 1 ? `in ${empty.length} rows, from here on` : "here"}, which is taken as no limit; write "unlimited" if that is meant`,
        empty[0],
      );
    return this.amount(source, { are, mean: "unlimited" });
  }

  state(header: string, spec: ColumnSpec): void {
    const known = this.columns.get(header);
    const words = known?.words && spec.words && { words: { ...known.words, ...spec.words } };
    if (Object.keys(spec).length > 0) this.columns.set(header, { ...known, ...spec, ...words });
  }

  get spec(): TableSpec {
    return {
      file: this.table.sheet.file,
      ...this.fields,
      ...(this.columns.size > 0 && { columns: Object.fromEntries(this.columns) }),
    };
  }

  get frame(): Frame {
    const { sheet, rows, columns, used } = this.table;
    if (this.matrix) return matrixFrame(this.matrix);
    const frameColumns = columns.map((column) => {
      const role = used.get(column)?.replace(/ from$/, "") ?? "name";
      const what = WHATS[role] ?? `the ${role.replace("-", " ")}`;
      return {
        ...frameColumn(this.headerOf(column), column.sheet, column.rows, column.index),
        heading: column.heading,
        holdsAmounts: !NAMING.test(role),
        ...(!/^(budget|minimum)$/.test(role) && { whatAt: () => what }),
      };
    });
    return { sheet, frameColumns, size: rows.length, rowAt: (k) => rows[k] };
  }
}

const WHATS: Readonly<Record<string, string>> = {
  ...Object.fromEntries(POSITION.map((role) => [role, "a coordinate"])),
  "unit-cost": "the cost of a unit",
  "unmet-cost": "the cost of unmet demand",
  "lane-capacity": "the capacity",
  "cash flow": "a cash flow",
  "min-units": "the units",
  "max-units": "the units",
};

export class Views {
  readonly all: View[] = [];

  /** It gets the name that is wished for, with a number if that is taken. */
  add(wish: string, table: Table, matrix?: Matrix): View {
    const isFree = (name: string) => !this.all.some((own) => keyOf(own.name) === keyOf(name));
    let name = wish;
    for (let count = 2; !isFree(name); count++) name = `${wish} ${count}`;
    return this.all[this.all.push(new View(name, table, matrix)) - 1];
  }

  get specs(): Record<string, TableSpec> {
    return Object.fromEntries(this.all.map((view) => [view.name, view.spec]));
  }

  get frames(): Map<string, Frame> {
    return new Map(this.all.map((view) => [view.name, view.frame]));
  }
}
