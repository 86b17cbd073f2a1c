// Where a table that was found by guessing lies in its file, as a problem file would say it.

import { addressOf, columnLetters, type SheetRow } from "../../sheets/rows.js";
import type { Sheet, SheetData } from "../../sheets/sheet.js";
import type { TableSpec } from "../problem/schema.js";
import type { Column, Labelled } from "./column.js";
import type { Layout } from "./layout.js";

type Origin = NonNullable<SheetData["origin"]>;

/** It is open at the bottom and at the right unless something else stands there, so that the table may grow. None for a whole sheet. */
export function rangeAround(sheet: Sheet, top: SheetRow, rows: readonly SheetRow[]): string | undefined {
  const all = sheet.data.origin?.whole.rows ?? sheet.rows;
  const sample = [top, ...rows.filter(({ number }) => number > top.number).slice(0, 20)];
  const left = Math.min(...sample.map(({ cells }) => cells.findIndex(Boolean)));
  const right = Math.max(...sample.map(({ cells }) => cells.findLastIndex(Boolean)));
  const last = rows.at(-1)?.number ?? top.number;
  const header = all.find(({ number }) => number === top.number)?.cells ?? [];
  const endsEarly = all.some(({ number, cells }) => number > last && cells.slice(left, right + 1).some(Boolean));
  const isNarrow = header.findLastIndex(Boolean) > right;
  if (endsEarly || isNarrow) return `${addressOf(left, top.number)}:${columnLetters(right)}${endsEarly ? last : ""}`;
  return left > 0 || top.number > all[0].number ? addressOf(left, top.number) : undefined;
}

/** A sheet that was already turned or melted keeps the place that it had. */
export function originOf(
  { sheet, layout }: { sheet: Sheet; layout: Layout },
  more: Origin["shape"] = {},
  cross?: Sheet,
): Origin | undefined {
  const { origin } = sheet.data;
  const { header, groups, hasUnits } = layout;
  if (!origin) return undefined;
  const headerRows = (["groups", "headers", "units"] as const).filter((_, k) => [groups, header, hasUnits][k]);
  const shape = origin.shape ?? {
    range: rangeAround(sheet, groups ?? header, sheet.rows),
    ...(headerRows.length > 1 && { headerRows }),
  };
  return { ...origin, shape: { ...shape, ...more }, ...(cross && { cross }) };
}

/** Each stem is a kind of cell. `names` is the column that names the rows. */
export function matrixSpec(
  { layout, columns }: { layout: Layout; columns: readonly Column[] },
  labelled: readonly Labelled[],
  column: string,
  names = columns[0],
): NonNullable<TableSpec["matrix"]> {
  const patternOf = ({ column: { bareHeader }, label }: Labelled) => {
    const at = bareHeader.endsWith(label) ? bareHeader.length - label.length : bareHeader.indexOf(label);
    return `${bareHeader.slice(0, at)}*${bareHeader.slice(at + label.length)}`;
  };
  const patterns = new Map(labelled.map((own) => [own.stem, patternOf(own)]));
  const isCell = new Set(labelled.map((own) => own.column.index));
  const keep = layout.bareHeaders.filter(
    (header, index) => header !== "" && index !== names.index && !isCell.has(index),
  );
  const isBare = patterns.size === 1 && [...patterns.values()][0] === "*";
  return {
    names: names === columns[0] ? undefined : names.bareHeader,
    row: names.header === "" ? "name" : undefined,
    column,
    cell: isBare ? labelled[0].stem : Object.fromEntries(patterns),
    ...(keep.length > 0 && { keep }),
  };
}
