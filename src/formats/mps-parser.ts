// One pass over an MPS file. Nearly all lines hold known names and plain numbers, and are taken straight from the scanned bytes. Any other
// line is split into fields and gets the full checks. The entries come by column, and are sorted into rows at the end.

import { InputError } from "../model/errors.js";
import type { Sense } from "../model/formulation/objective.js";
import type { LinearModel } from "../model/kinds/kind.js";
import { checkSize } from "../model/validation/limits.js";
import type { LineWords } from "../text/line-words.js";
import { NameTable } from "../text/name-table.js";
import { type NumberReader, quoted } from "../text/numbers.js";
import { Entries } from "./entries.js";
import { checkCoefficient, DROPPED_CUTS, LinearBuilder, refuse } from "./linear-builder.js";
import { MpsBounds } from "./mps-bounds.js";
import { limitFrom, MpsVector, numberFrom } from "./mps-fields.js";
import { type MpsLines, UNSUPPORTED_SECTIONS } from "./mps-lines.js";

interface MpsRow {
  readonly type: string;
  /** That of its last entry. */
  column: number;
  size: number;
  side: number | undefined;
  range: number | undefined;
}

/** A row's two sides from its type, its right-hand side and its range. */
function sidesOf({ type, side = 0, range }: MpsRow): { lower: number; upper: number } {
  if (type === "L") return { lower: range === undefined ? -Infinity : side - Math.abs(range), upper: side };
  if (type === "G") return { lower: side, upper: range === undefined ? Infinity : side + Math.abs(range) };
  return { lower: side + Math.min(0, range ?? 0), upper: side + Math.max(0, range ?? 0) };
}

export class MpsParser {
  /** The line being read. */
  line = 0;
  readonly notes = new Set<string>();
  private readonly builder = new LinearBuilder();
  private readonly rows: MpsRow[] = [];
  private readonly rowNames = new NameTable();
  private readonly entries = new Entries();
  private objectiveName: string | undefined;
  private sense: Sense | undefined;
  private column = -1;
  /** Some column's lines do not stand together, so only the finished rows show whether an entry is repeated. */
  private hasSplitColumn = false;
  private inIntegerBlock = false;
  private readonly markedInteger: number[] = [];
  private readonly vectors = { RHS: new MpsVector("RHS"), RANGES: new MpsVector("RANGES") };
  private readonly bounds: MpsBounds;

  constructor(private readonly numbers: NumberReader) {
    this.bounds = new MpsBounds(this.builder, numbers, this.notes);
  }

  parse(lines: MpsLines): LinearModel {
    try {
      while (lines.next()) {
        this.line = lines.words.number;
        if (lines.section === "ENDATA") break;
        if (!(lines.areFieldsWords && this.numbers.takesPlain && this.takePlain(lines))) this.take(lines);
      }
      if (lines.section !== "ENDATA") throw new InputError("the file ends without ENDATA");
    } catch (error) {
      throw error instanceof InputError ? new InputError(`line ${this.line}: ${error.message}`) : error;
    }
    while (lines.next());
    this.builder.sense = this.sense ?? (lines.saysMaximise ? "max" : "min");
    return this.finish();
  }

  /** Nearly all lines have known rows and plain numbers. For any other this does nothing, and says so. */
  private takePlain({ section, words }: MpsLines): boolean {
    if (section === "COLUMNS") return this.takePlainEntries(words);
    if (section === "ROWS") return this.takePlainRow(words);
    return section === "RHS" ? this.takePlainSide(words) : section === "BOUNDS" && this.bounds.takePlain(words);
  }

  private takePlainRow(words: LineWords): boolean {
    const { starts, ends, hashes, count } = words;
    const type = words.word(0);
    if (count !== 2 || !(type === "L" || type === "G" || type === "E")) return false;
    if (this.rowNames.findAt(words, starts[1], ends[1], hashes[1], true) < this.rows.length) return false;
    this.addRow(type);
    return true;
  }

  private takePlainSide(words: LineWords): boolean {
    const { starts, ends, hashes, count } = words;
    if (count !== 3 || words.word(0) !== this.vectors.RHS.name) return false;
    const [row, side] = [this.rows[this.rowNames.findAt(words, starts[1], ends[1], hashes[1])], words.plainNumber(2)];
    if (!row || row.side !== undefined || Number.isNaN(side)) return false;
    row.side = side;
    return true;
  }

  private takePlainEntries(words: LineWords): boolean {
    const { builder, rowNames } = this;
    const { starts, ends, hashes, count } = words;
    if (count !== 3 && count !== 5) return false;
    const row = rowNames.findAt(words, starts[1], ends[1], hashes[1]);
    const entry = words.plainNumber(2);
    const other = count === 5 ? rowNames.findAt(words, starts[3], ends[3], hashes[3]) : 0;
    const second = count === 5 ? words.plainNumber(4) : 0;
    if (row < 0 || other < 0 || Number.isNaN(entry) || Number.isNaN(second)) return false;
    this.moveTo(builder.columns.findAt(words, starts[0], ends[0], hashes[0], true));
    this.addEntry(row, entry);
    if (count === 5) this.addEntry(other, second);
    return true;
  }

  private addEntry(i: number, entry: number): void {
    const row = this.rows[i];
    if (row.column === this.column) throw new InputError(`the column has two entries in row ${this.rowNames.names[i]}`);
    row.column = this.column;
    row.size++;
    this.entries.add(i, this.column, row.type === "N" ? entry : checkCoefficient(entry));
  }

  private moveTo(column: number): void {
    this.hasSplitColumn ||= column < this.column;
    this.column = column;
    if (this.inIntegerBlock && column !== this.markedInteger.at(-1)) this.markedInteger.push(column);
    checkSize("variables", column + 1);
  }

  private take(line: MpsLines): void {
    const { section, fields, opens } = line;
    // Some tools write the headings of sections that they leave empty.
    const isUnsupported = Object.hasOwn(UNSUPPORTED_SECTIONS, section);
    if (isUnsupported && !opens) refuse(UNSUPPORTED_SECTIONS[section]);
    if (isUnsupported || fields.length === 0) return;
    if (section === "NAME" && opens) this.builder.name = fields.join(" ").replace(/ FREE$/, "");
    else if (section === "OBJNAME") this.objectiveName = fields[0];
    else if (section.startsWith("OBJSENS")) this.takeSense(fields[0]);
    else if (section === "ROWS" || section === "LAZYCONS" || section === "USERCUTS")
      this.takeRow(fields, section === "USERCUTS");
    else if (section === "COLUMNS") this.takeColumn(fields, line.continues);
    else if (section === "BOUNDS") this.bounds.take(fields);
    else if (section === "RHS" || section === "RANGES") this.takeSides(section, fields);
    else throw new InputError(`expected a section such as ROWS, found ${quoted(fields[0])}`);
  }

  private takeSense(word: string): void {
    if (!/^(max|min)(imi[sz]e)?$/i.test(word)) throw new InputError(`expected MAX or MIN, found ${quoted(word)}`);
    this.sense = /^max/i.test(word) ? "max" : "min";
  }

  private takeRow(fields: readonly string[], isCut: boolean): void {
    const [type, name] = [fields[0].toUpperCase(), fields[1]];
    if (fields.length !== 2 || !/^[NLGE]$/.test(type)) throw new InputError("expected N, L, G or E and a row's name");
    if (this.rowNames.find(name, true) < this.rows.length) throw new InputError(`the row ${name} is declared twice`);
    if (type === "N") this.objectiveName ??= name;
    if (isCut) this.notes.add(DROPPED_CUTS);
    this.addRow(isCut ? "N" : type);
  }

  private addRow(type: string): void {
    checkSize("rows", this.rows.length + 1);
    this.rows.push({ type, column: -1, size: 0, side: undefined, range: undefined });
  }

  private takeColumn(fields: readonly string[], continues: boolean): void {
    if (/^'?MARKER'?$/i.test(fields.at(-2) ?? "") && /^'?[A-Z]+'?$/i.test(String(fields.at(-1)))) {
      const marker = String(fields.at(-1)).replaceAll("'", "").toUpperCase();
      if (marker.startsWith("SOS")) refuse("SOS constraints");
      if (marker !== "INTORG" && marker !== "INTEND") throw new InputError(`unknown marker ${marker}`);
      this.inIntegerBlock = marker === "INTORG";
      return;
    }
    const isNamed = fields.length % 2 === 1;
    if (isNamed ? fields.length === 1 : !continues || this.column < 0) {
      throw new InputError("expected a column's name and one or two pairs of a row and a number");
    }
    this.moveTo(isNamed ? this.builder.columns.find(fields[0], true) : this.column);
    for (let k = isNamed ? 1 : 0; k < fields.length; k += 2)
      this.addEntry(this.rowNamed(fields[k]), numberFrom(this.numbers, fields[k + 1], "the entry in row", fields[k]));
  }

  private takeSides(section: "RHS" | "RANGES", fields: readonly string[]): void {
    if (fields.length === 1)
      throw new InputError(`expected a row and a number, or a known section; found ${quoted(fields[0])}`);
    if (fields.length === 2 && !this.rowNames.has(fields[0]) && this.rowNames.has(fields[1]))
      throw new InputError(`expected a number after the row ${fields[1]}`);
    if (fields.length % 2 === 1) this.vectors[section].claim(fields[0]);
    const key = section === "RHS" ? "side" : "range";
    for (let k = fields.length % 2; k < fields.length; k += 2) {
      const row = this.rows[this.rowNamed(fields[k])];
      if (row[key] !== undefined) throw new InputError(`the row ${fields[k]} has two entries in ${section}`);
      row[key] = limitFrom(this.numbers, fields[k + 1], `the ${key} of row`, fields[k]);
    }
  }

  private rowNamed(name: string): number {
    const i = this.rowNames.find(name);
    if (i < 0) throw new InputError(`unknown row ${quoted(name)}`);
    return i;
  }

  private finish(): LinearModel {
    const { builder, objectiveName } = this;
    builder.declared(builder.columns.size - 1);
    for (const j of this.markedInteger) builder.integer[j] = true;
    const lists = this.entries.byRows(this.rows.map(({ size }) => size));
    this.rowNames.names.forEach((name, i) => {
      const row = this.rows[i];
      const variables = lists.variables[i];
      const coefficients = lists.coefficients[i];
      if (this.hasSplitColumn && new Set(variables).size < variables.length)
        throw new InputError(`a column has two entries in row ${name}`);
      if (name === objectiveName)
        for (let k = 0; k < variables.length; k++) builder.objective[variables[k]] = coefficients[k];
      const { lower, upper } = sidesOf(row);
      if (row.type !== "N") builder.rows.push({ name, variables, coefficients, lower, upper });
    });
    if (objectiveName !== undefined) builder.constant = 0 - (this.rows[this.rowNamed(objectiveName)].side ?? 0);
    this.bounds.finish();
    return builder.build((note) => this.notes.add(note));
  }
}
