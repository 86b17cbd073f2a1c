// Finds each table just where a problem file says that it lies.

import { at, InputError } from "../../model/errors.js";
import { listSome } from "../../model/naming.js";
import { MAX_COUNT } from "../../model/validation/limits.js";
import { didYouMean } from "../../model/validation/suggestions.js";
import type { Diagnostics } from "../../options/diagnostics.js";
import type { ReadOptions } from "../../options/read-options.js";
import { holdsNumber } from "../../sheets/amounts.js";
import { withoutMarks } from "../../sheets/cell-marks.js";
import { type Frame, type FrameColumn, frameColumn, matrixFrame, reordered } from "../../sheets/frame.js";
import { headingOf, keyOf } from "../../sheets/headers.js";
import { columnLetters, type SheetRow } from "../../sheets/rows.js";
import { Sheet, type SheetData, tabOf } from "../../sheets/sheet.js";
import type { SheetCache } from "../../sheets/sheet-cache.js";
import type { Problem, TableSpec } from "./schema.js";

const SAMPLE = 50;

async function sheetOf(
  spec: TableSpec,
  cache: SheetCache,
  options: ReadOptions,
  diagnostics: Diagnostics,
): Promise<Sheet> {
  const file = await cache.files.locate(spec.file);
  if (!file)
    throw new InputError(`file: there is no file "${spec.file}"; its path starts from the problem file's folder`);
  const { decimal = spec.decimal, encoding = spec.encoding } = options;
  const { sheets, notes } = await cache.parse(file, { decimal, encoding });
  for (const note of notes) diagnostics.note({}, note);
  const isMeant = (data: SheetData) =>
    spec.sheet === undefined ? sheets.length === 1 : keyOf(tabOf(data) ?? "") === keyOf(spec.sheet);
  const data = sheets.find(isMeant);
  if (data) return new Sheet(data, { decimal }, diagnostics);
  const names = sheets[0]?.separator ? "no sheets" : listSome(sheets.flatMap((own) => tabOf(own) ?? []));
  throw new InputError(
    `sheet: ${spec.sheet === undefined ? "say which is meant" : `there is none called "${spec.sheet}"`}; ${spec.file} has ${names}`,
  );
}

function areaOf({ range = "A1" }: TableSpec) {
  const [, first, top, last, bottom] = /^([A-Z]{1,3})(\d+)(?::([A-Z]{1,3})(\d*))?$/.exec(range.toUpperCase()) ?? [];
  if (!first) throw new InputError(`range: expected cells such as A3, A3:F or A3:F20, found "${range}"`);
  const columnOf = (letters: string) =>
    [...letters].reduce((column, letter) => 26 * column + letter.charCodeAt(0) - 64, 0) - 1;
  return {
    left: columnOf(first),
    top: Number(top),
    right: last ? columnOf(last) : Infinity,
    bottom: Number(bottom || Infinity),
  };
}

const labelOf = (sheet: Sheet, row: SheetRow | undefined, column: number) =>
  row ? withoutMarks(row.cells[sheet.mergeAt(row, column)?.left ?? column] ?? "").replace(/\s+/g, " ") : "";

/** The header, the rows under it, and the columns. A column without a header is called by its letter. */
function columnsIn(sheet: Sheet, spec: TableSpec) {
  const { left, top, right, bottom } = areaOf(spec);
  const hasCells = ({ cells }: SheetRow) =>
    !spec.range || cells.some((cell, column) => cell !== "" && column >= left && column <= right);
  const inside = sheet.rows.filter(
    (row) =>
      row.number >= top && !(row.number === 1 && /^sep=/i.test(row.cells[0])) && row.number <= bottom && hasCells(row),
  );
  const [groups, named, units] = (["groups", "headers", "units"] as const).map(
    (part) => inside[(spec.headerRows ?? ["headers"]).indexOf(part)] as SheetRow | undefined,
  );
  const isBare = spec.headerRows?.length === 0 && inside.length > 0;
  const header = isBare
    ? { number: inside[0].number, cells: inside[0].cells.map((_, column) => columnLetters(column)) }
    : named;
  if (!header) sheet.fail(spec.range ? `there is nothing in the range ${spec.range}` : "it is empty");
  const all = inside.slice(spec.headerRows?.length ?? 1);
  const end = Math.min(right, Math.max(...[groups, header].map((row) => row?.cells.findLastIndex(Boolean) ?? -1)));
  const rows = sheet.data.separator ? all : all.filter(({ cells }) => cells.findIndex(Boolean) <= end);
  if (!spec.range && end === 0 && rows[0]?.cells.filter(Boolean).length > 1)
    sheet.fail(
      `its first row has one cell; if that is a title, say where the header stands, as in "range": "A${rows[0].number}"`,
      header,
    );
  if (right === Infinity && rows.length > 0) sheet.checked(rows, header.cells);
  const frameColumns: FrameColumn[] = [];
  for (let column = left; column <= end; column++) {
    const [group, unit] = [groups, units].map((row) => labelOf(sheet, row, column).replace(/^[([]|[)\]]$/g, ""));
    const own = withoutMarks(header.cells[column] ?? "").replace(/\s+/g, " ");
    const names = [...new Set([group === own ? own : `${group} ${own}`.trim(), own])].filter(Boolean);
    const [name = columnLetters(column), ...aliases] = [
      ...names,
      ...(unit ? names.map((each) => `${each} (${unit})`) : []),
    ];
    if (names.length > 0 || rows.slice(0, SAMPLE).some(({ cells }) => cells[column]))
      frameColumns.push({
        ...frameColumn(name, sheet, rows, column),
        aliases,
        heading: headingOf(`${name} ${unit && `(${unit})`}`),
      });
  }
  return { header, rows, frameColumns };
}

/** Without a header, each row of the sheet is called by its number. */
function transposedFrame(
  sheet: Sheet,
  { header, rows, frameColumns }: ReturnType<typeof columnsIn>,
  isBare: boolean,
): Frame {
  const [first, columns] = [
    frameColumns[0].columns[0],
    frameColumns.slice(isBare ? 0 : 1).map((frameColumn) => frameColumn.columns[0]),
  ];
  const turned = (isBare ? rows : [header, ...rows]).map((row): FrameColumn => {
    const columnAt = (k: number) => sheet.mergeAt(row, columns[k])?.left ?? columns[k];
    const name = (!isBare && labelOf(sheet, row, first)) || (row === header ? "name" : `row ${row.number}`);
    return { ...frameColumn(name, sheet, [row], first), columns, rowAt: () => row, columnAt };
  });
  return { sheet, frameColumns: turned, size: columns.length, rowAt: () => header };
}

/** What the `*` of a pattern stands for in a header, if that fits. */
function labelBy(pattern: string, header: string): string | undefined {
  const [before, after = ""] = pattern.toLowerCase().split("*");
  const fits =
    header.length > before.length + after.length &&
    header.toLowerCase().startsWith(before) &&
    header.toLowerCase().endsWith(after);
  return fits ? header.slice(before.length, header.length - after.length).trim() : undefined;
}

function meltedFrame(
  sheet: Sheet,
  spec: NonNullable<TableSpec["matrix"]>,
  { header, rows, frameColumns }: ReturnType<typeof columnsIn>,
): Frame {
  const keep = (spec.keep ?? []).map(keyOf);
  const missing = spec.keep?.find(
    (header) => !frameColumns.some((frameColumn) => keyOf(frameColumn.header) === keyOf(header)),
  );
  if (missing !== undefined) throw new InputError(`matrix.keep: ${sheet.file} has no column "${missing}"`);
  const patterns = Object.entries(typeof spec.cell === "string" ? { [spec.cell]: "*" } : spec.cell);
  const names =
    spec.names === undefined
      ? frameColumns[0]
      : frameColumns.find(({ header }) => keyOf(header) === keyOf(String(spec.names)));
  if (!names) throw new InputError(`matrix.names: ${sheet.file} has no column "${spec.names}"`);
  const others = frameColumns.filter((frameColumn) => frameColumn !== names);
  const found = others.flatMap((frameColumn) => {
    const cell = keep.includes(keyOf(frameColumn.header))
      ? -1
      : patterns.findIndex(([, pattern]) => labelBy(pattern, frameColumn.header));
    return cell < 0 ? [] : { frameColumn, cell, label: String(labelBy(patterns[cell][1], frameColumn.header)) };
  });
  const idle = patterns.find((_, k) => !found.some(({ cell }) => cell === k));
  if (idle || patterns.length === 0)
    throw new InputError(`matrix.cell: no header of ${sheet.file} fits "${idle?.[1] ?? ""}"`);
  const labels = [...new Map(found.map(({ label }) => [keyOf(label), label])).values()];
  const columnOf = new Map<string, number>();
  for (const { frameColumn, cell, label } of found) {
    if (columnOf.has(`${cell} ${keyOf(label)}`))
      sheet.fail(`the header "${frameColumn.header}" stands twice; rename or delete one of them`, header);
    columnOf.set(`${cell} ${keyOf(label)}`, frameColumn.columns[0]);
  }
  const isCell = new Set(found.map(({ frameColumn }) => frameColumn));
  const kept = others.filter((frameColumn) => !isCell.has(frameColumn));
  const cells = patterns.map(([name], k) => ({
    header: name,
    heading: { ...headingOf(name), seconds: headingOf(name).seconds ?? names.heading.seconds },
    columns: labels.map((label) => columnOf.get(`${k} ${keyOf(label)}`) ?? -1),
  }));
  const first = { ...names, header: spec.row ?? names.header };
  return matrixFrame({
    sheet,
    header,
    rows,
    kept: [first, ...kept],
    across: spec.column,
    labels,
    cells,
    half: spec.half,
  });
}

export async function frameOf(
  spec: TableSpec,
  cache: SheetCache,
  options: ReadOptions,
  diagnostics: Diagnostics,
): Promise<Frame> {
  const sheet = await sheetOf(spec, cache, options, diagnostics);
  sheet.take("rules");
  const found = columnsIn(sheet, spec);
  if (spec.matrix && spec.transposed)
    throw new InputError("transposed: a matrix needs no turning; name its row and its column the other way round");
  if (spec.matrix) return meltedFrame(sheet, spec.matrix, found);
  return spec.transposed
    ? transposedFrame(sheet, found, spec.headerRows?.length === 0)
    : { sheet, frameColumns: found.frameColumns, size: found.rows.length, rowAt: (k) => found.rows[k] };
}

/** A row for each pair of rows. */
export function crossed(frame: Frame, other: Frame): Frame {
  const size = frame.size * other.size;
  if (size > MAX_COUNT) throw new InputError(`all pairs of rows are ${size}, past the limit of ${MAX_COUNT}`);
  const [own, theirs] = [(k: number) => Math.floor(k / other.size), (k: number) => k % other.size];
  const frameColumns = [
    ...frame.frameColumns.map((frameColumn) => reordered(frameColumn, own)),
    ...other.frameColumns.map((frameColumn) => reordered(frameColumn, theirs)),
  ];
  return { sheet: frame.sheet, frameColumns, size, rowAt: (k) => frame.rowAt(own(k)) };
}

/** A row right under a range may have been added since, unless another table has it. */
function warnOfRowsBetween({ tables }: Problem, frames: ReadonlyMap<string, Frame>): void {
  for (const [name, { sheet }] of frames) {
    const { left, right, bottom } = areaOf(tables[name]);
    const next =
      bottom < Infinity
        ? sheet.rows.find(({ number, cells }) => number === bottom + 1 && cells.slice(left, right + 1).some(Boolean))
        : undefined;
    const isTaken = [...frames].some(
      ([other, frame]) =>
        frame.sheet.file === sheet.file &&
        areaOf(tables[other]).top <= bottom + 1 &&
        areaOf(tables[other]).bottom > bottom &&
        areaOf(tables[other]).left <= right,
    );
    if (next && !isTaken)
      sheet.warn(`this row stands right under the range ${tables[name].range}, and is not read`, next, "unused");
  }
}

/** The frames of all the tables, by their names. */
export async function locateTables(
  problem: Problem,
  cache: SheetCache,
  options: ReadOptions,
  diagnostics: Diagnostics,
): Promise<Map<string, Frame>> {
  const words = new Set(
    keyOf(JSON.stringify(problem, (key, value) => (key === "unused" ? undefined : value))).split(/[^\p{L}\p{N}]+/u),
  );
  const isNamed = (header: string) =>
    keyOf(header)
      .split(/[^\p{L}\p{N}]+/u)
      .every((word) => word === "" || words.has(word));
  const hasNumbers = ({ rows, columns }: FrameColumn) =>
    rows.slice(0, SAMPLE).some(({ cells }) => columns.some((column) => holdsNumber(cells[column])));
  const frames = new Map<string, Frame>();
  for (const [name, spec] of Object.entries(problem.tables)) {
    const frame = await frameOf(spec, cache, options, diagnostics).catch((error) =>
      at(`tables.${name}`, () => {
        throw error;
      }),
    );
    const frameColumns = frame.frameColumns.map((frameColumn, k) => ({
      ...frameColumn,
      holdsAmounts: k > 0 && isNamed(frameColumn.header) && hasNumbers(frameColumn),
    }));
    frames.set(name, { ...frame, frameColumns });
  }
  warnOfRowsBetween(problem, frames);
  const plain = new Map(frames);
  for (const [name, { cross }] of Object.entries(problem.tables)) {
    if (cross === undefined) continue;
    const other = plain.get(cross);
    if (!other)
      throw new InputError(`tables.${name}.cross: there is no table "${cross}"${didYouMean(cross, plain.keys())}`);
    if (problem.tables[cross].cross !== undefined)
      throw new InputError(`tables.${name}.cross: "${cross}" is itself made of pairs`);
    frames.set(
      name,
      at(`tables.${name}.cross`, () => crossed(plain.get(name) as Frame, other)),
    );
  }
  return frames;
}
