// Reads MPS in one pass. Nearly all lines hold known names and plain numbers, and are taken straight from the scanned bytes. Any other line
// is split into fields and gets the full checks. The entries come by column, and are sorted into rows at the end. A file that fails as free
// MPS is tried again as fixed MPS.

import { InputError } from "../model/errors.js";
import type { Sense } from "../model/formulation/objective.js";
import type { LinearModel } from "../model/kinds/kind.js";
import { listSome } from "../model/naming.js";
import { checkSize } from "../model/validation/limits.js";
import type { Reader, ReadOptions } from "../options/read-options.js";
import { piecesOf } from "../text/decode.js";
import type { LineWords } from "../text/line-words.js";
import { NameTable } from "../text/name-table.js";
import { NumberReader, quoted } from "../text/numbers.js";
import { Entries } from "./entries.js";
import { checkCoefficient, DROPPED_CUTS, INFINITE_WORD, LinearBuilder, refuse } from "./linear-builder.js";
import { hasSemicolonFields, MpsLines, UNSUPPORTED_SECTIONS } from "./mps-lines.js";

interface MpsRow {
  readonly type: string;
  /** That of its last entry. */
  column: number;
  size: number;
  side: number | undefined;
  range: number | undefined;
}

/** The lower and the upper bound that each type sets. Null is the line's number, and undefined leaves a bound alone. */
const BOUND_TYPES: Readonly<Record<string, readonly (number | null | undefined)[]>> = {
  LO: [null, undefined],
  LI: [null, undefined],
  UP: [undefined, null],
  UI: [undefined, null],
  FX: [null, null],
  BV: [0, 1],
  FR: [-Infinity, Infinity],
  MI: [-Infinity, undefined],
  PL: [undefined, Infinity],
};

/** The last field and the one two before it are where numbers stand. */
function* numberFields(lines: MpsLines): Generator<string> {
  while (lines.next()) {
    const { section, fields, opens } = lines;
    if (opens || !/^(COLUMNS|RHS|RANGES|BOUNDS)$/.test(section)) continue;
    if (section !== "BOUNDS" || fields.length === 4) yield fields[fields.length - 1];
    if (section !== "BOUNDS" && fields.length > 3) yield fields[fields.length - 3];
  }
}

/** A row's two sides from its type, its right-hand side and its range. */
function sidesOf({ type, side = 0, range }: MpsRow): { lower: number; upper: number } {
  if (type === "L") return { lower: range === undefined ? -Infinity : side - Math.abs(range), upper: side };
  if (type === "G") return { lower: side, upper: range === undefined ? Infinity : side + Math.abs(range) };
  return { lower: side + Math.min(0, range ?? 0), upper: side + Math.max(0, range ?? 0) };
}

class MpsParser {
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
  private readonly strays: string[] = [];
  private inIntegerBlock = false;
  private readonly markedInteger: number[] = [];
  /** By column: "lower" if BOUNDS gives its lower bound, and "upper" if only the other. */
  private readonly boundsGiven: ("none" | "upper" | "lower")[] = [];
  private readonly doubtfulBounds: (readonly string[])[] = [];
  private lacksBoundVector = false;
  /** The name of the one vector that each of RHS, RANGES and BOUNDS may have. */
  private readonly vectorNames = new Map<string, string>();

  constructor(private readonly numbers: NumberReader) {}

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
    return section === "RHS" ? this.takePlainSide(words) : section === "BOUNDS" && this.takePlainBound(words);
  }

  private takePlainRow(words: LineWords): boolean {
    const { starts, ends, hashes, count } = words;
    const type = words.word(0);
    if (count !== 2 || !(type === "L" || type === "G" || type === "E")) return false;
    if (this.rowNames.findAt(words, starts[1], ends[1], hashes[1], true) < this.rows.length) return false;
    this.addRow(type);
    return true;
  }

  /** The line names the vector, which is no column, and has a number just if its type needs one. */
  private takePlainBound(words: LineWords): boolean {
    const { starts, ends, hashes, count } = words;
    const { builder } = this;
    const type = words.word(0);
    if (!Object.hasOwn(BOUND_TYPES, type) || count !== (BOUND_TYPES[type].includes(null) ? 4 : 3)) return false;
    if (words.word(1) !== this.vectorNames.get("BOUNDS")) return false;
    const j = builder.columns.findAt(words, starts[2], ends[2], hashes[2]);
    const value = count === 4 ? words.plainNumber(3) : 0;
    if (j < 0 || Number.isNaN(value) || builder.columns.findAt(words, starts[1], ends[1], hashes[1]) >= 0) return false;
    builder.declared(builder.columns.size - 1);
    this.setBound(j, type, value);
    return true;
  }

  private takePlainSide(words: LineWords): boolean {
    const { starts, ends, hashes, count } = words;
    if (count !== 3 || words.word(0) !== this.vectorNames.get("RHS")) return false;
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

  private numberFrom(word: string, what: string, name: string): number {
    return this.numbers.readAt(word, 0, word.length, what, name);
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
    else if (section === "BOUNDS") this.takeBound(fields);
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
      this.addEntry(this.rowNamed(fields[k]), this.numberFrom(fields[k + 1], "the entry in row", fields[k]));
  }

  private takeSides(section: "RHS" | "RANGES", fields: readonly string[]): void {
    if (fields.length === 1)
      throw new InputError(`expected a row and a number, or a known section; found ${quoted(fields[0])}`);
    if (fields.length === 2 && !this.rowNames.has(fields[0]) && this.rowNames.has(fields[1]))
      throw new InputError(`expected a number after the row ${fields[1]}`);
    if (fields.length % 2 === 1) this.checkVector(section, fields[0]);
    const key = section === "RHS" ? "side" : "range";
    for (let k = fields.length % 2; k < fields.length; k += 2) {
      const row = this.rows[this.rowNamed(fields[k])];
      if (row[key] !== undefined) throw new InputError(`the row ${fields[k]} has two entries in ${section}`);
      row[key] = this.boundFrom(fields[k + 1], `the ${key} of row`, fields[k]);
    }
  }

  private takeBound(fields: readonly string[], isLast = false): void {
    const { columns } = this.builder;
    const type = fields[0].toUpperCase();
    if (type === "SC" || type === "SI")
      refuse(type === "SC" ? "semi-continuous variables" : "semi-integer (semi-continuous) variables");
    if (!Object.hasOwn(BOUND_TYPES, type)) throw new InputError(`unknown bound type ${quoted(fields[0])}`);
    const needsValue = BOUND_TYPES[type].includes(null);
    if (
      needsValue &&
      fields.length === 3 &&
      !columns.has(fields[1]) &&
      columns.has(fields[2]) &&
      !/^[-+.\d]/.test(fields[2]) &&
      !INFINITE_WORD.test(fields[2])
    )
      throw new InputError(`expected a number after the column ${fields[2]}`);
    // In "BV 2 1", 2 may be the vector and 1 the column, or 2 the column and 1 its needless value. The other lines tell.
    const isShort = !needsValue && fields.length === 3;
    const isDoubtful =
      isShort && columns.has(fields[1]) && columns.has(fields[2]) && Number.isFinite(Number(fields[2]));
    if (isDoubtful && !isLast) return void this.doubtfulBounds.push(fields);
    const hasVector = isDoubtful
      ? (this.vectorNames.get("BOUNDS") ?? this.vectorOfDoubtful()) === fields[1]
      : fields.length === 4 || (isShort && (columns.has(fields[2]) || !columns.has(fields[1])));
    this.lacksBoundVector ||= !hasVector;
    if (fields.length > 4 || fields.length < (needsValue ? 3 : 2))
      throw new InputError("expected a bound's type, a column and a number");
    if (hasVector) this.checkVector("BOUNDS", fields[1]);
    const name = fields[hasVector ? 2 : 1];
    const known = columns.size;
    this.builder.declared(known - 1);
    const j = this.builder.column(name);
    if (j === known) this.strays.push(name);
    const value = needsValue ? this.boundFrom(fields[fields.length - 1], "the bound of", name) : 0;
    this.setBound(j, type, value);
  }

  private setBound(j: number, type: string, value: number): void {
    const { lower, upper, integer } = this.builder;
    const least = BOUND_TYPES[type][0];
    const most = BOUND_TYPES[type][1];
    if (least !== undefined) lower[j] = least ?? value;
    if (most !== undefined) upper[j] = most ?? value;
    integer[j] ||= type === "UI" || type === "LI" || type === "BV";
    while (this.boundsGiven.length <= j) this.boundsGiven.push("none");
    if (this.boundsGiven[j] !== "lower") this.boundsGiven[j] = least === undefined ? "upper" : "lower";
  }

  /** Where no other line shows it: a needless value is 0 or 1, so any other number is a column, and the field before it a vector. */
  private vectorOfDoubtful(): string | undefined {
    if (this.lacksBoundVector) return undefined;
    const vector = this.doubtfulBounds.find(([, , last]) => Number(last) !== 0 && Number(last) !== 1)?.[1];
    const [[type, column, value]] = this.doubtfulBounds;
    if (vector === undefined)
      this.notes.add(
        `"${type} ${column} ${value}" is taken as a bound on the column ${column}, as no line names a vector`,
      );
    return vector;
  }

  private boundFrom(word: string, what: string, name: string): number {
    return INFINITE_WORD.test(word) ? (word.startsWith("-") ? -Infinity : Infinity) : this.numberFrom(word, what, name);
  }

  private rowNamed(name: string): number {
    const i = this.rowNames.find(name);
    if (i < 0) throw new InputError(`unknown row ${quoted(name)}`);
    return i;
  }

  private checkVector(section: string, name: string): void {
    const first = this.vectorNames.get(section) ?? name;
    if (name !== first) throw new InputError(`${section} has two vectors, ${first} and ${name}; keep one`);
    this.vectorNames.set(section, name);
  }

  /** The two conventions on which programs differ are those of CPLEX, and are pointed out. */
  private applyDefaultBounds(): void {
    const { lower, upper, integer, columns } = this.builder;
    const [binary, negative] = [[] as string[], [] as string[]];
    for (let j = 0; j < lower.length; j++) {
      const given = this.boundsGiven[j] ?? "none";
      if (integer[j] && given === "none") {
        upper[j] = 1;
        binary.push(columns.names[j]);
      } else if (upper[j] < 0 && given !== "lower") {
        lower[j] = -Infinity;
        negative.push(columns.names[j]);
      }
    }
    if (binary.length > 0)
      this.notes.add(
        `integer columns with no entry in BOUNDS are binary (a PL bound lifts that): ${listSome(binary, 3)}`,
      );
    if (negative.length > 0)
      this.notes.add(`a negative upper bound removes the default lower bound of 0: ${listSome(negative, 3)}`);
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
    for (const fields of this.doubtfulBounds) this.takeBound(fields, true);
    this.applyDefaultBounds();
    if (this.strays.length > 0) this.notes.add(`in BOUNDS only, and so in no row: ${listSome(this.strays, 3)}`);
    return builder.build((note) => this.notes.add(note));
  }
}

function attempt(lines: MpsLines, numbers: NumberReader) {
  const parser = new MpsParser(numbers);
  try {
    return { parser, model: parser.parse(lines) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { parser, error };
  }
}

/** Reads the free format, or failing that the fixed one. Of two errors, the later one is the real fault. */
export const readMps: Reader = (text, options) => {
  const separator = hasSemicolonFields(text) ? ";" : undefined;
  const lines = (isFixed: boolean) => new MpsLines(piecesOf(text), isFixed, separator);
  const numbersIn = (words: Iterable<string>) => new NumberReader(words, options, separator);
  // Commas are mostly parts of names, so the numbers are searched for a decimal mark only if one of them is not plain.
  let numbers = numbersIn(separator ? numberFields(lines(false)) : []);
  let free = attempt(lines(false), numbers);
  if (!separator && (free.error || numbers.hasMetDressed) && text.includes(",")) {
    numbers = numbersIn(numberFields(lines(false)));
    free = attempt(lines(false), numbers);
  }
  const { parser, model, error } = free.model ? free : attempt(lines(true), numbers);
  if (!model) throw parser.line > free.parser.line ? error : free.error;
  for (const note of parser.notes) options.onNote?.(note);
  return [model];
};

/** Free MPS as programs write it needs only one pass, and so its text is never all in memory. Undefined for any other, and for a fault. */
export function readPlainMps(pieces: Iterable<string>, options: ReadOptions): LinearModel | undefined {
  const numbers = new NumberReader([], options);
  function* checked() {
    for (const piece of pieces) {
      if (numbers.hasMetDressed || hasSemicolonFields(piece)) throw new InputError("it is not plain");
      yield piece;
    }
  }
  const source = checked();
  const { parser, model } = attempt(new MpsLines(source, false), numbers);
  source.return();
  if (!model || numbers.hasMetDressed) return undefined;
  for (const note of parser.notes) options.onNote?.(note);
  return model;
}
