import { listOf } from "../model/vectors.js";
import { LineWords } from "../text/line-words.js";

const SECTIONS = /^(NAME|OBJSENSE|OBJSENS|OBJNAME|ROWS|LAZYCONS|USERCUTS|COLUMNS|RHS|RANGES|BOUNDS|ENDATA)$/;

export const UNSUPPORTED_SECTIONS: Readonly<Record<string, string>> = {
  SOS: "SOS constraints",
  SETS: "SOS constraints",
  QUADOBJ: "quadratic objectives",
  QMATRIX: "quadratic objectives",
  QSECTION: "quadratic terms",
  QCMATRIX: "quadratic constraints",
  CSECTION: "conic constraints",
  INDICATORS: "indicator constraints",
  GENCONS: "general constraints",
  PWLOBJ: "piecewise-linear objectives",
};

/** Where the six fields of the fixed format lie. */
const FIXED_FIELDS = [
  [1, 4],
  [4, 14],
  [14, 24],
  [24, 39],
  [39, 49],
  [49, 80],
];

const [DOLLAR, STAR] = [36, 42];

/** A spreadsheet may have saved the file with semicolons between its fields. In any other file they are parts of names. */
export const hasSemicolonFields = (text: string) =>
  text.includes(";") && /^[ \t;]*(ROWS|N)[ \t]*;|^[ \t]*;[ \t;]*N\s/im.test(text);

/** The lines of an MPS file, one at a time. Text before the first section is a title. Only the fixed format allows blanks in names. */
export class MpsLines {
  readonly words: LineWords;
  section = "";
  /** The line opens the section; its fields are then what follows the keyword. */
  opens = false;
  /** PuLP gives the sense in a comment. */
  saysMaximise = false;
  /** The line's fields, where they are not just its words. */
  private special: string[] | undefined;
  /** A field that starts with $ begins a comment, unless it is the name of a row or a column. */
  private readonly dollarNames = new Set<string>();

  constructor(
    pieces: Iterable<string>,
    private readonly isFixed: boolean,
    separator?: string,
  ) {
    this.words = new LineWords(pieces, separator);
  }

  /** Without the blank ones. */
  get fields(): readonly string[] {
    return this.special ?? listOf(this.words.count, (k) => this.words.word(k));
  }

  get areFieldsWords(): boolean {
    return this.special === undefined;
  }

  /** The field for a column's name is blank. */
  get continues(): boolean {
    return this.words.line.slice(0, 14).trim() === "";
  }

  next(): boolean {
    this.special = undefined;
    this.opens = false;
    while (this.words.next()) if (this.isPlainData() || this.interpret()) return true;
    return false;
  }

  /** An indented line of several words opens no section. */
  private isPlainData(): boolean {
    const { words } = this;
    if (this.isFixed || this.section === "" || words.count < 2 || words.starts[0] === words.start) return false;
    for (let k = 0; k < words.count; k++) if (words.firstCode(k) === DOLLAR) return false;
    return words.firstCode(0) !== STAR;
  }

  /** False for a comment and for the title. */
  private interpret(): boolean {
    const { section, dollarNames, fields: words } = this;
    const { line } = this.words;
    if (line.startsWith("*") || words[0] === "*" || (section === "" && words[0].startsWith("*"))) {
      this.saysMaximise ||= /^[ \t]*\*[ \t]*SENSE:[ \t]*Max/i.test(line);
      return false;
    }
    const keyword = words[0].toUpperCase();
    const isKeyword = SECTIONS.test(keyword) || Object.hasOwn(UNSUPPORTED_SECTIONS, keyword);
    // A name may equal a keyword, as the set RHS often does, but data lines have further fields.
    const takesFields = /^(NAME|OBJ)/.test(keyword)
      ? !/^(ROWS|COLUMNS|RHS|RANGES|BOUNDS)$/.test(section)
      : /^[QC]\w+(X|N)$/.test(keyword);
    if (isKeyword && (words.length === 1 || (takesFields && (line.startsWith(words[0]) || section === "")))) {
      [this.section, this.opens, this.special] = [keyword, true, words.slice(1)];
      return true;
    }
    if (section === "") return false;
    const all = this.isFixed ? FIXED_FIELDS.map(([from, to]) => line.slice(from, to).trim()).filter(Boolean) : words;
    const name = section === "ROWS" ? all[1] : all[0];
    if (name?.startsWith("$")) dollarNames.add(name);
    const comment = all.findIndex((field, k) => k >= 2 && field.startsWith("$") && !dollarNames.has(field));
    this.special = all.slice(0, comment < 0 ? undefined : comment);
    return true;
  }
}
