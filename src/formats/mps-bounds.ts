// The section BOUNDS of an MPS file, whose lines may leave out the vector's name or add a needless value.

import { InputError } from "../model/errors.js";
import { listSome } from "../model/naming.js";
import type { LineWords } from "../text/line-words.js";
import { type NumberReader, quoted } from "../text/numbers.js";
import { INFINITE_WORD, type LinearBuilder, refuse } from "./linear-builder.js";
import { limitFrom, MpsVector } from "./mps-fields.js";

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

export class MpsBounds {
  private readonly vector = new MpsVector("BOUNDS");
  private readonly strays: string[] = [];
  /** By column: "lower" if BOUNDS gives its lower bound, and "upper" if only the other. */
  private readonly given: ("none" | "upper" | "lower")[] = [];
  private readonly doubtful: (readonly string[])[] = [];
  private lacksVector = false;

  constructor(
    private readonly builder: LinearBuilder,
    private readonly numbers: NumberReader,
    private readonly notes: Set<string>,
  ) {}

  /** For a line that names the vector, which is no column, and has a number just if its type needs one. False for any other. */
  takePlain(words: LineWords): boolean {
    const { starts, ends, hashes, count } = words;
    const { builder } = this;
    const type = words.word(0);
    if (!Object.hasOwn(BOUND_TYPES, type) || count !== (BOUND_TYPES[type].includes(null) ? 4 : 3)) return false;
    if (words.word(1) !== this.vector.name) return false;
    const j = builder.columns.findAt(words, starts[2], ends[2], hashes[2]);
    const value = count === 4 ? words.plainNumber(3) : 0;
    if (j < 0 || Number.isNaN(value) || builder.columns.findAt(words, starts[1], ends[1], hashes[1]) >= 0) return false;
    builder.declared(builder.columns.size - 1);
    this.set(j, type, value);
    return true;
  }

  take(fields: readonly string[], isLast = false): void {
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
    if (isDoubtful && !isLast) return void this.doubtful.push(fields);
    const hasVector = isDoubtful
      ? (this.vector.name ?? this.vectorOfDoubtful()) === fields[1]
      : fields.length === 4 || (isShort && (columns.has(fields[2]) || !columns.has(fields[1])));
    this.lacksVector ||= !hasVector;
    if (fields.length > 4 || fields.length < (needsValue ? 3 : 2))
      throw new InputError("expected a bound's type, a column and a number");
    if (hasVector) this.vector.claim(fields[1]);
    const name = fields[hasVector ? 2 : 1];
    const known = columns.size;
    this.builder.declared(known - 1);
    const j = this.builder.column(name);
    if (j === known) this.strays.push(name);
    const value = needsValue ? limitFrom(this.numbers, fields[fields.length - 1], "the bound of", name) : 0;
    this.set(j, type, value);
  }

  private set(j: number, type: string, value: number): void {
    const { lower, upper, integer } = this.builder;
    const least = BOUND_TYPES[type][0];
    const most = BOUND_TYPES[type][1];
    if (least !== undefined) lower[j] = least ?? value;
    if (most !== undefined) upper[j] = most ?? value;
    integer[j] ||= type === "UI" || type === "LI" || type === "BV";
    while (this.given.length <= j) this.given.push("none");
    if (this.given[j] !== "lower") this.given[j] = least === undefined ? "upper" : "lower";
  }

  /** Where no other line shows it: a needless value is 0 or 1, so any other number is a column, and the field before it a vector. */
  private vectorOfDoubtful(): string | undefined {
    if (this.lacksVector) return undefined;
    const vector = this.doubtful.find(([, , last]) => Number(last) !== 0 && Number(last) !== 1)?.[1];
    const [[type, column, value]] = this.doubtful;
    if (vector === undefined)
      this.notes.add(
        `"${type} ${column} ${value}" is taken as a bound on the column ${column}, as no line names a vector`,
      );
    return vector;
  }

  /** To be called once the integer columns are marked. */
  finish(): void {
    for (const fields of this.doubtful) this.take(fields, true);
    this.applyDefaults();
    if (this.strays.length > 0) this.notes.add(`in BOUNDS only, and so in no row: ${listSome(this.strays, 3)}`);
  }

  /** The two conventions on which programs differ are those of CPLEX, and are pointed out. */
  private applyDefaults(): void {
    const { lower, upper, integer, columns } = this.builder;
    const [binary, negative] = [[] as string[], [] as string[]];
    for (let j = 0; j < lower.length; j++) {
      const given = this.given[j] ?? "none";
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
}
