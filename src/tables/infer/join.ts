import { keyOf, looseKeyOf, NameIndex } from "../../sheets/headers.js";
import type { SheetRow } from "../../sheets/rows.js";
import { type Column, cellsOf, textOf } from "./column.js";
import type { Table } from "./table.js";

/** Cells for each row of a table, and the other table's column that has the same. */
export type Link = readonly [own: readonly string[], theirs: Column];

/** The other table's row for each row of this one. Further links, such as a size, tell rows of one name apart. */
export function rowsFor(
  table: Table,
  other: Table,
  [[names, key], ...more]: readonly Link[],
  mayHaveMore = false,
): SheetRow[] {
  const rowsOf = new NameIndex<Map<string, SheetRow>>();
  for (const [k, row] of other.rows.entries()) {
    const [name, rest] = [textOf(key, k), more.map(([, column]) => looseKeyOf(textOf(column, k))).join()];
    const own = rowsOf.get(keyOf(name)) ?? new Map<string, SheetRow>();
    const earlier = own.get(rest);
    if (earlier) key.sheet.fail(`duplicate "${name}", also in row ${earlier.number}`, row);
    rowsOf.set(keyOf(name), own.set(rest, row));
  }
  const rows = names.map((name, k) => {
    const rest = more.map(([cells]) => cells[k]);
    return (
      rowsOf.find(name)?.get(rest.map(looseKeyOf).join()) ??
      key.sheet.fail(`it has no row for "${[name, ...rest].join(", ")}" of ${table.sheet.file}`)
    );
  });
  const found = new Set(rows);
  const extra = mayHaveMore ? [] : other.rows.filter((row) => !found.has(row));
  if (extra.length > 0)
    key.sheet.warn(
      `${extra.length} of its rows, from here on, name nothing in ${table.sheet.label}, and are not used`,
      extra[0],
    );
  return rows;
}

/** The table with these columns of another, but for those that it has already. A header that is taken gets its table's name. */
export function withColumnsOf(table: Table, columns: readonly Column[], rows: readonly SheetRow[]): Table {
  const added = columns.flatMap((column) => {
    const moved = { ...column, rows };
    const twin = table.columns.find(({ header }) => keyOf(header) === keyOf(column.header));
    if (twin && String(cellsOf(twin)) === String(cellsOf(moved))) return [];
    return twin ? { ...moved, header: `${column.header} of ${column.sheet.data.name}` } : moved;
  });
  return table.withColumns([...table.columns, ...added]);
}
