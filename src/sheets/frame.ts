// A table as a problem sees it: named columns of equal length, wherever their cells lie in the sheets.

import { MAX_ENTRIES } from "../model/validation/limits.js";
import { withoutMarks } from "./cell-marks.js";
import { type Heading, headingOf, looseKeyOf } from "./headers.js";
import type { SheetRow } from "./rows.js";
import type { Sheet } from "./sheet.js";

/** One column of a frame. */
export interface FrameColumn {
  readonly header: string;
  /** Other names that it may be called by. */
  readonly aliases?: readonly string[];
  readonly heading: Heading;
  readonly sheet: Sheet;
  /** The sheet's rows and columns that it lies in. */
  readonly rows: readonly SheetRow[];
  readonly columns: readonly number[];
  rowAt(k: number): SheetRow;
  /** −1 where it has no cell. */
  columnAt(k: number): number;
  /** Its text, where that is not a whole cell. */
  labelAt?(k: number): string;
  /** What messages call its number. */
  whatAt?(k: number): string;
  /** The numbers of all such columns of a sheet together show the decimal mark. */
  readonly holdsAmounts?: boolean;
}

export interface Frame {
  readonly sheet: Sheet;
  readonly frameColumns: readonly FrameColumn[];
  readonly size: number;
  /** Where each row of the frame stands. */
  rowAt(k: number): SheetRow;
  /** Its rows are the cells of a matrix, and their order means nothing. */
  readonly isMatrix?: boolean;
}

export const frameColumn = (header: string, sheet: Sheet, rows: readonly SheetRow[], column: number): FrameColumn => ({
  header,
  heading: headingOf(header),
  sheet,
  rows,
  columns: [column],
  rowAt: (k) => rows[k],
  columnAt: () => column,
});

/** Its text in row k, even if that is an error. */
export const shownAt = (frameColumn: FrameColumn, k: number) =>
  frameColumn.labelAt?.(k) ?? withoutMarks(frameColumn.sheet.shown(frameColumn.rowAt(k), frameColumn.columnAt(k)));

/** The column with the cell of row `rowOf(k)` in row k. */
export const reordered = (frameColumn: FrameColumn, rowOf: (k: number) => number): FrameColumn => ({
  ...frameColumn,
  rowAt: (k) => frameColumn.rowAt(rowOf(k)),
  columnAt: (k) => frameColumn.columnAt(rowOf(k)),
  whatAt: frameColumn.whatAt && ((k) => String(frameColumn.whatAt?.(rowOf(k)))),
  labelAt: frameColumn.labelAt && ((k) => String(frameColumn.labelAt?.(rowOf(k)))),
});

export interface Matrix {
  readonly sheet: Sheet;
  readonly header: SheetRow;
  readonly rows: readonly SheetRow[];
  /** The columns that are no part of it. The first names its rows. */
  readonly kept: readonly FrameColumn[];
  /** What its headers are called together, and each of them. */
  readonly across: string;
  readonly labels: readonly string[];
  /** Each kind of cell, with its column for each label. */
  readonly cells: readonly (Pick<FrameColumn, "header" | "columns"> & Partial<FrameColumn>)[];
  /** The triangle that stands for both. */
  readonly half?: "upper" | "lower";
}

/** By label: the row with the same name. Undefined unless the matrix is square. */
function diagonalOf({ rows, kept: [names], labels }: Matrix): number[] | undefined {
  const rowOf = new Map(rows.map((row, k) => [looseKeyOf(names.sheet.text(row, names.columnAt(k))), k]));
  const order = labels.map((label) => rowOf.get(looseKeyOf(label)) ?? -1);
  return order.includes(-1) || order.length !== rows.length || order.length < 2 ? undefined : order;
}

/** The triangles of a square matrix that are not all empty or 0. */
export function filledTriangles(matrix: Matrix): Matrix["half"][] | undefined {
  const [{ sheet, rows, cells }, order] = [matrix, diagonalOf(matrix)];
  if (!order) return undefined;
  const isBlank = (cell: string) => cell === "" || (order.length > 2 && /^(0+([.,]0*)?|nan)$/i.test(cell));
  const isFilled = (side: number) =>
    order.some((row, i) =>
      cells[0].columns.some((column, j) => Math.sign(j - i) === side && !isBlank(sheet.shown(rows[row], column))),
    );
  return (["lower", "upper"] as const).filter((half) => isFilled(half === "upper" ? 1 : -1));
}

/** For each row of the frame: the one that has its cell, which for half a matrix may be its mirror image. */
function mirrorOf(matrix: Matrix): (k: number) => number {
  const { sheet, half, labels } = matrix;
  if (!half) return (k) => k;
  const order = diagonalOf(matrix) ?? sheet.fail("half a matrix needs the same names down and across");
  if (filledTriangles(matrix)?.some((own) => own !== half)) sheet.fail(`it has numbers outside its ${half} half`);
  const [width, placeOf] = [labels.length, new Map(order.map((row, i) => [row, i]))];
  return (k) => {
    const [i, j] = [Number(placeOf.get(Math.floor(k / width))), k % width];
    return j > i === (half === "upper") ? k : order[j] * width + i;
  };
}

/** A row for each cell of a matrix, or for each of its labels in each of its rows. */
export function matrixFrame(matrix: Matrix): Frame {
  const { sheet, header, rows, kept, across, labels, cells, half } = matrix;
  const [width, mirror] = [labels.length, mirrorOf(matrix)];
  if (width * rows.length > MAX_ENTRIES)
    sheet.fail(`its ${width * rows.length} cells are more than the limit of ${MAX_ENTRIES}`);
  const last = cells[0].columns[width - 1];
  const short = half || cells.length > 1 ? undefined : rows.find((row) => row.cells.length <= last);
  if (short) sheet.fail("it has fewer cells than the header", short);
  const rowAt = (k: number) => rows[Math.floor(k / width)];
  const cellColumn = (own: Matrix["cells"][0]): FrameColumn => {
    const columnAt = (k: number) => sheet.mergeAt(rowAt(k), own.columns[k % width])?.left ?? own.columns[k % width];
    return reordered(
      { ...frameColumn(own.header, sheet, rows, 0), ...own, rowAt, columnAt, whatAt: (k) => `"${labels[k % width]}"` },
      mirror,
    );
  };
  const [names, ...others] = kept.map((frameColumn) => reordered(frameColumn, (k) => Math.floor(k / width)));
  const labelColumn = {
    ...frameColumn(across, sheet, [], -1),
    rowAt: () => header,
    labelAt: (k: number) => labels[k % width],
  };
  return {
    sheet,
    frameColumns: [names, labelColumn, ...cells.map(cellColumn), ...others],
    size: width * rows.length,
    rowAt,
    isMatrix: true,
  };
}
