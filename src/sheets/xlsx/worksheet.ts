// Reads the XML of one sheet as it streams by, and keeps each cell as the text that a user would see. Cells in the usual form are matched
// by one pattern, and the others go through the XML scanner. What a text cannot say, such as an error, is kept as a mark on it.

import { InputError } from "../../model/errors.js";
import { MAX_ENTRIES } from "../../model/validation/limits.js";
import { FAULT, TEXT, UNCALCULATED } from "../cell-marks.js";
import { addressOf, type Merge, RowPacker, type SheetRow } from "../rows.js";
import { damaged } from "./archive.js";
import { unescaped } from "./escapes.js";
import type { NumberWriter } from "./number-format.js";
import { isTrue, RichText } from "./xml.js";
import type { Tag, XmlListener } from "./xml-scanner.js";

const NO_VALUE = `${FAULT}its formula has no stored value; open the workbook in a spreadsheet and save it`;
const NOT_CALCULATED = `${FAULT}its formula was never calculated; open the workbook in a spreadsheet, recalculate and save it`;

/** A cell as nearly all are written: its column, style and type, and a value or a text without entities. */
const PLAIN_CELL =
  /<c r="([A-Z]+)\d+"(?: s="(\d+)")?(?: t="(\w+)")?>(?:<v>([^<&]*)<\/v>|<is><t>([^<&_]*)<\/t><\/is>)<\/c>/;
/** The end of one row and the start of the next, with its number, if that is in view. */
const NEXT_ROW = /<\/row><row r="(\d+)"(?: (?!hidden="[1t]|ht="0")[\w:]+="[^"]*")*>/;
const PLAIN = new RegExp(`${PLAIN_CELL.source}|${NEXT_ROW.source}`, "y");

/** What all sheets of a workbook share. */
export interface Shared {
  readonly strings: readonly string[];
  /** By the cell's style. */
  readonly writers: readonly NumberWriter[];
  readonly plain: NumberWriter;
  /** The program that wrote it has asked for all formulas to be calculated on opening, so a stored 0 may be a stand-in. */
  readonly awaitsCalculation: boolean;
}

/** Counted from 0; −1 without letters. */
function columnOf(address: string): number {
  let column = 0;
  for (let k = 0; k < address.length && address.charCodeAt(k) > 64; k++)
    column = 26 * column + (address.charCodeAt(k) & 31);
  return column - 1;
}

export function mergeOf(range: string): Merge {
  const [first, last = first] = range.replaceAll("$", "").split(":");
  const [top, bottom] = [first, last].map((address) => Number(address.replace(/^\D+/, "")));
  return { top, bottom, left: columnOf(first), right: columnOf(last) };
}

/** Listens to a sheet's XML, and keeps its rows that are not empty. */
export class WorksheetReader implements XmlListener {
  readonly merges: Merge[] = [];
  readonly hiddenRows: number[] = [];
  private readonly hiddenRanges: [first: number, last: number][] = [];
  private readonly packer = new RowPacker(true);
  private readonly inline = new RichText();
  /** The columns in which some formula has a result other than the stand-in. */
  private readonly calculated = new Set<number>();
  /** The ranges that array formulas fill. Only the first cell of each has the formula. */
  private arrays: Merge[] = [];
  private hasStandIns = false;
  private isInData = false;
  private cells: string[] = [];
  private row = 0;
  private isRowHidden = false;
  /** Of the cell at hand. Without a stored value, `value` is undefined. */
  private column = -1;
  private type: string | undefined;
  private style = 0;
  private hasFormula = false;
  private value: string | undefined;
  private isInValue = false;

  constructor(private readonly shared: Shared) {}

  /** Those that hold anything. */
  hiddenColumns(rows: readonly SheetRow[]): number[] {
    const isHidden = (column: number) => this.hiddenRanges.some(([first, last]) => first <= column && column <= last);
    const hidden = new Set([...(rows[0]?.cells.keys() ?? [])].filter(isHidden));
    const empty = new Set(hidden);
    for (let k = 0; k < rows.length && empty.size > 0; k++)
      for (const column of empty) if (rows[k].cells[column]) empty.delete(column);
    return [...hidden].filter((column) => !empty.has(column));
  }

  /** With each merged cell's content in all the rows that it spans, and the stand-ins of formulas settled. */
  rows(): SheetRow[] {
    const rows = this.packer.finish().sort((left, right) => left.number - right.number);
    const waiting = this.merges.filter(({ top, bottom }) => top < bottom).sort((left, right) => right.top - left.top);
    if (waiting.length === 0 && !this.hasStandIns) return rows;
    const packer = new RowPacker(true);
    const spanning = new Map<number, { content: string; bottom: number }>();
    for (const row of rows) {
      const cells = row.cells.map((cell, column) =>
        cell.endsWith(UNCALCULATED) && !this.calculated.has(column) ? NOT_CALCULATED : cell,
      );
      while (waiting.length > 0 && waiting[waiting.length - 1].top <= row.number) {
        const { top, bottom, left } = waiting.pop() as Merge;
        if (left < cells.length) spanning.set(left, { content: top === row.number ? cells[left] : "", bottom });
      }
      for (const [column, { content, bottom }] of spanning) if (row.number <= bottom) cells[column] = content;
      if (cells.some(Boolean)) packer.add(cells, row.number);
    }
    return packer.finish();
  }

  open(name: string, tag: Tag): void {
    if (!this.isInData) this.openOutside(name, tag);
    else if (name === "c") this.startCell(tag.attribute("r"), tag.attribute("s"), tag.attribute("t"));
    else if (name === "v") {
      this.isInValue = true;
      this.value = "";
    } else if (name === "row")
      this.startRow(tag.attribute("r"), isTrue(tag.attribute("hidden")) || tag.attribute("ht") === "0");
    else if (name === "f") this.startFormula(tag);
    else this.inline.open(name);
  }

  skim(xml: string, start: number): number {
    for (let end = start; ; end = PLAIN.lastIndex) {
      PLAIN.lastIndex = end;
      const found = this.isInData ? PLAIN.exec(xml) : null;
      if (!found) return end;
      if (found[6]) {
        this.endRow();
        this.startRow(found[6], false);
      } else {
        this.startCell(found[1], found[2], found[3]);
        this.value = found[4];
        this.endCell(found[5]?.trim() ?? "");
      }
    }
  }

  text(text: string): void {
    if (this.isInValue) this.value += text;
    else this.inline.text(text);
  }

  close(name: string): void {
    if (!this.isInData) return;
    if (name === "v") this.isInValue = false;
    else if (name === "c") this.endCell(this.inline.take());
    else if (name === "row") this.endRow();
    else if (name === "sheetData") this.isInData = false;
    else this.inline.close(name);
  }

  private openOutside(name: string, tag: Tag): void {
    if (name === "sheetData") this.isInData = true;
    else if (name === "mergeCell") this.merges.push(mergeOf(tag.attribute("ref") ?? ""));
    else if (name === "col") {
      const [min, max, hidden, width] = ["min", "max", "hidden", "width"].map((key) => tag.attribute(key));
      if (isTrue(hidden) || width === "0") this.hiddenRanges.push([Number(min) - 1, Number(max) - 1]);
    }
  }

  private startFormula(tag: Tag): void {
    this.hasFormula = true;
    if (tag.attribute("t") !== "array") return;
    this.arrays = [...this.arrays.filter(({ bottom }) => bottom >= this.row), mergeOf(tag.attribute("ref") ?? "")];
  }

  private isComputed(): boolean {
    const { row, column } = this;
    return (
      this.hasFormula ||
      this.arrays.some(({ bottom, left, right }) => row <= bottom && left <= column && column <= right)
    );
  }

  private startRow(number: string | undefined, isHidden: boolean): void {
    this.row = number ? Number(number) : this.row + 1;
    this.column = -1;
    this.isRowHidden = isHidden;
  }

  private startCell(address: string | undefined, style: string | undefined, type: string | undefined): void {
    this.column = address ? columnOf(address) : this.column + 1;
    this.style = style ? Number(style) : 0;
    this.type = type;
    this.hasFormula = false;
    this.value = undefined;
  }

  private endCell(inline: string): void {
    const { column, row, cells } = this;
    let content = this.content(inline);
    if ((this.type ?? "n") !== "n" && /^[+-]?[1-9]\d{0,2}\.\d{3}$/.test(content)) content += TEXT;
    if (this.shared.awaitsCalculation && this.value && (this.type ?? "n") === "n" && this.isComputed()) {
      const isStandIn = Number(this.value) === 0;
      if (isStandIn) content += UNCALCULATED;
      else if (this.hasFormula && !this.arrays.some(({ top, left }) => top === row && left === column))
        this.calculated.add(column);
      this.hasStandIns ||= isStandIn;
    }
    if (content === "") return;
    if (column < 0 || !(Number.isInteger(row) && row > 0)) throw damaged("a cell has no valid address");
    if (Math.max(column + 1, this.packer.width) * (this.packer.count + 1) > MAX_ENTRIES)
      throw new InputError(`a sheet reaches cell ${addressOf(column, row)}, past the limit of ${MAX_ENTRIES} cells`);
    while (cells.length < column) cells.push("");
    cells[column] = content;
  }

  private content(inline: string): string {
    const { type, value, shared } = this;
    if (inline !== "") return inline;
    const text = value?.trim() ?? "";
    if (this.hasFormula && text === "" && !(type === "str" && value !== undefined)) return NO_VALUE;
    if (text === "") return "";
    if (type === "s") return shared.strings[Number(text)] ?? `${FAULT}its text is missing from the workbook`;
    if (type === "str" || type === "inlineStr") return unescaped(text);
    if (type === "b") return String(isTrue(text));
    if (type === "e") return `${FAULT}it holds the error ${text}`;
    if (type === "d") return /^\d{4}-/.test(text) ? text.slice(0, 10) : text.replace(/^T/, "");
    const write = shared.writers[this.style] ?? shared.plain;
    // Most numbers are stored as they would be written.
    if (write === String && text.length < 16 && /^[1-9]\d*(\.\d*[1-9])?$/.test(text)) return text;
    return Number.isFinite(Number(text)) ? write(Number(text)) : text;
  }

  private endRow(): void {
    if (this.cells.length === 0) return;
    this.packer.add(this.cells, this.row);
    if (this.isRowHidden) this.hiddenRows.push(this.row);
    this.cells = [];
  }
}
