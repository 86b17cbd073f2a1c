import { at, InputError } from "../../model/errors.js";
import type { LinearModel } from "../../model/kinds/kind.js";
import { listSome } from "../../model/naming.js";
import { checkSize } from "../../model/validation/limits.js";
import type { Reader, ReadOptions } from "../source.js";
import { NumberReader, quoted } from "../text/numbers.js";
import {
  checkCoefficient,
  DROPPED_CUTS,
  INFINITE_WORD,
  LinearBuilder,
  type OpenRow,
  refuse,
} from "./linear-builder.js";
import { hasSemicolonFields, type MpsLine, mpsLines, UNSUPPORTED_SECTIONS } from "./mps-lines.js";

interface MpsRow extends OpenRow {
  readonly type: string;
  readonly name: string;
  side?: number;
  range?: number;
}

/** The last field and the one two before it are where numbers stand. */
function* numberFields(text: string): Generator<string> {
  for (const { section, fields, opens } of mpsLines(text, false)) {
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
  private readonly rows = new Map<string, MpsRow>();
  private objectiveName: string | undefined;
  private column = -1;
  private readonly strays: string[] = [];
  private inIntegerBlock = false;
  private readonly bounded = new Set<number>();
  private readonly doubtfulBounds: (readonly string[])[] = [];
  private lacksBoundVector = false;
  private readonly lowerGiven = new Set<number>();
  /** The name of the one vector that each of RHS, RANGES and BOUNDS may have. */
  private readonly vectorNames = new Map<string, string>();

  constructor(private readonly numbers: NumberReader) {}

  parse(text: string, fixed: boolean): LinearModel {
    // PuLP gives the sense in a comment.
    if (/^[ \t]*\*[ \t]*SENSE:[ \t]*Max/im.test(text)) this.builder.sense = "max";
    for (const line of mpsLines(text, fixed)) {
      this.line = line.number;
      if (line.section === "ENDATA") return this.finish();
      at(`line ${line.number}`, () => this.take(line));
    }
    throw new InputError(`line ${this.line}: the file ends without ENDATA`);
  }

  private take(line: MpsLine): void {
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
    else if (section === "COLUMNS") this.takeColumn(line);
    else if (section === "BOUNDS") this.takeBound(fields);
    else if (section === "RHS" || section === "RANGES") this.takeSides(section, fields);
    else throw new InputError(`expected a section such as ROWS, found ${quoted(fields[0])}`);
  }

  private takeSense(word: string): void {
    if (!/^(max|min)(imi[sz]e)?$/i.test(word)) throw new InputError(`expected MAX or MIN, found ${quoted(word)}`);
    this.builder.sense = /^max/i.test(word) ? "max" : "min";
  }

  private takeRow(fields: readonly string[], isCut: boolean): void {
    const [type, name] = [fields[0].toUpperCase(), fields[1]];
    if (fields.length !== 2 || !/^[NLGE]$/.test(type)) throw new InputError("expected N, L, G or E and a row's name");
    if (this.rows.has(name)) throw new InputError(`the row ${name} is declared twice`);
    checkSize("rows", this.rows.size + 1);
    if (type === "N") this.objectiveName ??= name;
    if (isCut) this.notes.add(DROPPED_CUTS);
    this.rows.set(name, { name, type: isCut ? "N" : type, variables: [], coefficients: [], lower: 0, upper: 0 });
  }

  private takeColumn({ fields, continues }: MpsLine): void {
    const { builder } = this;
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
    if (isNamed) this.column = builder.column(fields[0]);
    builder.integer[this.column] ||= this.inIntegerBlock;
    for (let k = isNamed ? 1 : 0; k < fields.length; k += 2) {
      const row = this.rowNamed(fields[k]);
      if (row.variables.at(-1) === this.column) throw new InputError(`the column has two entries in row ${row.name}`);
      row.variables.push(this.column);
      const entry = this.numbers.read(fields[k + 1], `the entry in row ${row.name}`);
      row.coefficients.push(row.type === "N" ? entry : checkCoefficient(entry));
    }
  }

  private takeSides(section: "RHS" | "RANGES", fields: readonly string[]): void {
    if (fields.length === 1)
      throw new InputError(`expected a row and a number, or a known section; found ${quoted(fields[0])}`);
    if (fields.length % 2 === 1) this.checkVector(section, fields[0]);
    const key = section === "RHS" ? "side" : "range";
    for (let k = fields.length % 2; k < fields.length; k += 2) {
      const row = this.rowNamed(fields[k]);
      if (row[key] !== undefined) throw new InputError(`the row ${row.name} has two entries in ${section}`);
      row[key] = this.boundFrom(fields[k + 1], `the ${key} of row ${row.name}`);
    }
  }

  private takeBound(fields: readonly string[], isLast = false): void {
    const { lower, upper, integer, columns } = this.builder;
    const type = fields[0].toUpperCase();
    if (type === "SC" || type === "SI")
      refuse(type === "SC" ? "semi-continuous variables" : "semi-integer (semi-continuous) variables");
    const needsValue = /^(UP|LO|FX|UI|LI)$/.test(type);
    if (!needsValue && !/^(FR|MI|PL|BV)$/.test(type)) throw new InputError(`unknown bound type ${quoted(fields[0])}`);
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
    if (!columns.has(name)) this.strays.push(name);
    const j = this.builder.column(name);
    const value = needsValue ? this.boundFrom(fields[fields.length - 1], `the bound of ${name}`) : 0;
    const least = { LO: value, LI: value, FX: value, BV: 0, FR: -Infinity, MI: -Infinity }[type];
    const most = { UP: value, UI: value, FX: value, BV: 1, FR: Infinity, PL: Infinity }[type];
    lower[j] = least ?? lower[j];
    upper[j] = most ?? upper[j];
    integer[j] ||= /^(UI|LI|BV)$/.test(type);
    this.bounded.add(j);
    if (least !== undefined) this.lowerGiven.add(j);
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

  private boundFrom(word: string, what: string): number {
    return INFINITE_WORD.test(word) ? (word.startsWith("-") ? -Infinity : Infinity) : this.numbers.read(word, what);
  }

  private rowNamed(name: string): MpsRow {
    const row = this.rows.get(name);
    if (!row) throw new InputError(`unknown row ${quoted(name)}`);
    return row;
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
    for (const [name, j] of columns) {
      if (integer[j] && !this.bounded.has(j)) {
        upper[j] = 1;
        binary.push(name);
      } else if (upper[j] < 0 && !this.lowerGiven.has(j)) {
        lower[j] = -Infinity;
        negative.push(name);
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
    for (const row of this.rows.values()) {
      const { name, variables, coefficients } = row;
      if (new Set(variables).size < variables.length) throw new InputError(`a column has two entries in row ${name}`);
      if (row.type !== "N") builder.rows.push({ name, variables, coefficients, ...sidesOf(row) });
    }
    if (objectiveName !== undefined) {
      const { variables, coefficients, side = 0 } = this.rowNamed(objectiveName);
      for (const [k, j] of variables.entries()) builder.objective[j] = coefficients[k];
      builder.constant = 0 - side;
    }
    for (const fields of this.doubtfulBounds) this.takeBound(fields, true);
    this.applyDefaultBounds();
    if (this.strays.length > 0) this.notes.add(`in BOUNDS only, and so in no row: ${listSome(this.strays, 3)}`);
    return builder.build((note) => this.notes.add(note));
  }
}

function attempt(text: string, fixed: boolean, numbers: NumberReader, options: ReadOptions) {
  const parser = new MpsParser(numbers);
  try {
    const model = parser.parse(text, fixed);
    for (const note of parser.notes) options.onNote?.(note);
    return { model };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { error, line: parser.line };
  }
}

/** Reads the free format, or failing that the fixed one. Of two errors, the later one is the real fault. */
export const readMps: Reader = (text, options) => {
  const separator = hasSemicolonFields(text) ? ";" : " ";
  const numbers = new NumberReader(
    separator === ";" || text.includes(",") ? numberFields(text) : [],
    options,
    separator,
  );
  const free = attempt(text, false, numbers, options);
  if (free.model) return [free.model];
  const fixed = attempt(text, true, numbers, options);
  if (fixed.model) return [fixed.model];
  throw fixed.line > free.line ? fixed.error : free.error;
};
