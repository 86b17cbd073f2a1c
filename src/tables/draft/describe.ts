// Says of a table that was found by guessing where it lies and which of its rows count, as a problem file does.

import { InputError } from "../../model/errors.js";
import { distinct } from "../../model/naming.js";
import { indices, listOf, memoised } from "../../model/vectors.js";
import { Diagnostics } from "../../options/diagnostics.js";
import type { ReadOptions } from "../../options/read-options.js";
import { withoutMarks } from "../../sheets/cell-marks.js";
import { type Frame, type FrameColumn, shownAt } from "../../sheets/frame.js";
import { headingOf, keyOf, looseKeyOf, wordsOf } from "../../sheets/headers.js";
import { type Sheet, type SheetData, tabOf } from "../../sheets/sheet.js";
import type { SheetCache } from "../../sheets/sheet-cache.js";
import { type Column, cellsOf, isAmount } from "../infer/column.js";
import type { Layout } from "../infer/layout.js";
import { columnWith } from "../infer/location/place-table.js";
import { matrixSpec, originOf } from "../infer/origin.js";
import { Table } from "../infer/table.js";
import type { View } from "../infer/views.js";
import { asName } from "../problem/formula/parse.js";
import { asText, isOneOf } from "../problem/formula/write.js";
import { crossed, frameOf } from "../problem/locate.js";
import type { ColumnSpec, TableSpec } from "../problem/schema.js";

/** So many of a column's cells show which frame column it is, and so many rows are left out by their names. */
const SAMPLE = 200;
const MOST_NAMES = 20;

const isCalled = ({ header, aliases = [] }: FrameColumn, name: string) =>
  [header, ...aliases].map(keyOf).includes(keyOf(name));

/** A table of the draft, with the frame that it gives. */
export class Described {
  /** Several of its rows are about one thing. */
  hasRepeats = false;
  private readonly valuesOf = memoised(
    (frameColumn: FrameColumn) => new Set(listOf(this.frame.size, (k) => looseKeyOf(shownAt(frameColumn, k)))),
  );

  constructor(
    readonly spec: TableSpec,
    private readonly frame: Frame,
  ) {}

  /** The frame column that has a column's cells: best under its header, or else in its place. */
  frameColumnOf(column: Pick<Column, "header" | "rows" | "index">): FrameColumn | undefined {
    const cells = column.rows.slice(0, SAMPLE).map(({ cells }) => looseKeyOf(withoutMarks(cells[column.index] ?? "")));
    const rankOf = (frameColumn: FrameColumn) =>
      isCalled(frameColumn, column.header) ? 0 : this.valuesOf(frameColumn).size;
    const fitting = this.frame.frameColumns.filter((frameColumn) =>
      cells.every((cell) => this.valuesOf(frameColumn).has(cell)),
    );
    return fitting.sort(
      (left, right) =>
        rankOf(left) - rankOf(right) ||
        Number(right.columns[0] === column.index) - Number(left.columns[0] === column.index),
    )[0];
  }

  /** Keeps the rows that these columns have: a period or a type by what it is, and a total by what the others are not. */
  filterBy(columns: readonly Column[], dropsNames: boolean): void {
    let rows = indices(this.frame.size);
    const isChosen = ({ sheet, index }: Column) => ["period", "type"].some((role) => sheet.uses.get(index)?.has(role));
    const conditions = [
      ...columns.filter(isChosen),
      ...(dropsNames ? columns.filter((own) => !isChosen(own) && !isAmount(own)).slice(0, 3) : []),
    ].flatMap((column) => {
      const [frameColumn, kept] = [
        this.frameColumnOf(column),
        new Map(cellsOf(column).map((cell) => [looseKeyOf(cell), cell])),
      ];
      const others = frameColumn
        ? new Set(rows.map((k) => shownAt(frameColumn, k)).filter((cell) => !kept.has(looseKeyOf(cell))))
        : new Set<string>();
      const isName = isChosen(column) || column === columns[0] || column.sheet.uses.has(column.index);
      if (!frameColumn || others.size === 0 || !isName || (!isChosen(column) && others.size > MOST_NAMES)) return [];
      rows = rows.filter((k) => !others.has(shownAt(frameColumn, k)));
      const name = asName(frameColumn.header);
      return isChosen(column)
        ? isOneOf(name, [...kept.values()])
        : others.size === 1
          ? `${name} <> ${asText([...others][0])}`
          : `not ${isOneOf(name, [...others])}`;
    });
    const all = [this.spec.where ?? [], conditions].flat().map(String);
    if (all.length > 0)
      this.spec.where = all.map((own) => (all.length > 1 && / or /.test(own) ? `(${own})` : own)).join(" and ");
    this.hasRepeats = rows.length > columns[0].rows.length;
  }

  state(header: string, spec: ColumnSpec): void {
    this.spec.columns = { ...this.spec.columns, [header]: { ...this.spec.columns?.[header], ...spec } };
  }
}

export class Describer {
  readonly tables = new Map<string, Described>();
  /** The tables that only lend columns, by their sheets. */
  private readonly lenders = new Map<Sheet, string>();

  /** `taken` are the names that the problem's own tables have. */
  constructor(
    private readonly cache: SheetCache,
    private readonly options: ReadOptions,
    private readonly taken: readonly string[],
  ) {}

  /** A table under a name of its own. */
  async lender(table: { sheet: Sheet; layout: Layout }): Promise<string> {
    const known = this.lenders.get(table.sheet);
    if (known) return known;
    const wish = wordsOf(table.sheet.data.name)
      .replace(/^(?=\d|$)/, "table ")
      .replaceAll(" ", "_")
      .replace(/_$/, "");
    const name = distinct([
      ...this.taken,
      ...this.tables.keys(),
      "from",
      "to",
      "product",
      "start",
      "period",
      "agent",
      "task",
      wish,
    ]).at(-1) as string;
    this.lenders.set(table.sheet, name);
    this.tables.set(name, await this.locate(originOf(table)));
    return name;
  }

  /** Gives the new name of each column that its file calls otherwise. `isNamed` tells whether the problem needs a column. */
  async describe(view: View, isNamed: (header: string) => boolean): Promise<Map<string, string>> {
    const { table, matrix, labelled = [] } = view;
    const names = table.columns.find(({ index }) => index === matrix?.kept[0].columns[0]);
    const shape = matrix && {
      ...matrixSpec(
        table,
        labelled.map((own) => ({ ...own, stem: matrix.cells[0].header })),
        matrix.across,
        names,
      ),
      row: matrix.kept[0].header,
      half: matrix.half,
    };
    const own = await this.locate(
      shape
        ? originOf({ sheet: table.sheet, layout: { ...table.layout, groups: undefined } }, { matrix: shape })
        : originOf(table),
    );
    this.tables.set(view.name, own);
    const columns = names ? [names] : table.columns.filter((column) => column.sheet === table.sheet);
    if (!view.fields.where) own.filterBy(columns, true);
    const renamed = new Map<string, string>();
    for (const column of columns) {
      const [header, frameColumn] = [
        names ? String(matrix?.kept[0].header) : view.headerOf(column),
        own.frameColumnOf(column),
      ];
      if (frameColumn && !isCalled(frameColumn, header)) renamed.set(header, frameColumn.header);
    }
    const lent = table.columns.filter((column) => column.sheet !== table.sheet && isNamed(view.headerOf(column)));
    for (const [header, spec] of view.columns)
      if (!lent.some((column) => view.headerOf(column) === header)) own.state(renamed.get(header) ?? header, spec);
    Object.assign(
      own.spec,
      view.fields.where && { where: view.fields.where },
      view.fields.key && { key: [view.fields.key].flat().map((header) => renamed.get(header) ?? header) },
    );
    for (const column of lent) await this.borrow(view, column, own);
    return renamed;
  }

  /** A column of another table is looked up by the names that both have. Without any, each row stands with each of the other's. */
  private async borrow(view: View, column: Column, own: Described): Promise<void> {
    const [{ sheet, layout, rows }, header] = [column, view.headerOf(column)];
    if (column.formula) {
      const needed: { sheet: Sheet; layout: Layout }[] = [];
      column.formula((table) => String(needed.push(table)));
      for (const table of needed) await this.lender(table);
      return own.state(header, { formula: column.formula((table) => String(this.lenders.get(table.sheet))) });
    }
    if (!layout) return;
    const name = await this.lender({ sheet, layout });
    const other = this.tables.get(name) as Described;
    const theirs = layout.headers.map((text, index) => ({ ...column, header: text, heading: headingOf(text), index }));
    const before = view.table.columns.slice(
      0,
      view.table.columns.findIndex((each) => each.sheet === sheet),
    );
    const links = theirs.flatMap((key) => {
      const twin = key.index === column.index ? undefined : columnWith(view.table.withColumns(before), cellsOf(key));
      return twin && cellsOf(key).every(Boolean) ? { key, twin } : [];
    });
    const [first] = links.filter(({ key }) => sheet.uses.has(key.index)).concat(links);
    const isEnough = first && new Set(cellsOf(first.key)).size === new Set(rows).size;
    const keys = isEnough ? [first] : links;
    const source = other.frameColumnOf(column)?.header ?? column.header;
    if (keys.length === 0) {
      own.spec.cross = name;
      return own.state(source, view.columns.get(header) ?? {});
    }
    if (other.spec.key === undefined) other.filterBy(theirs, false);
    other.spec.key = keys.map(({ key }) => other.frameColumnOf(key)?.header ?? key.header);
    if (view.columns.has(header)) other.state(source, view.columns.get(header) ?? {});
    for (const { twin } of keys) if (twin.sheet !== view.table.sheet) await this.borrow(view, twin, own);
    const cells = keys.map(({ twin }) => asName(own.frameColumnOf(twin)?.header ?? view.headerOf(twin)));
    own.state(header, { formula: `${asName(name)}[${cells.join(", ")}].${asName(source)}` });
  }

  private async locate(origin: SheetData["origin"]): Promise<Described> {
    if (!origin) throw new InputError("a table has no place in a file");
    const { file, whole, shape, cross } = origin;
    const { decimal, encoding } = this.options;
    const spec: TableSpec = {
      file,
      sheet: tabOf(whole),
      ...shape,
      decimal,
      encoding: whole.separator ? encoding : undefined,
    };
    const frame = await frameOf(spec, this.cache, {}, new Diagnostics());
    if (!cross) return new Described(spec, frame);
    const name = await this.lender(Table.of(cross));
    const other = await frameOf((this.tables.get(name) as Described).spec, this.cache, {}, new Diagnostics());
    return new Described({ ...spec, cross: name }, crossed(frame, other));
  }
}
