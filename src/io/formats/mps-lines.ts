import { linesOf } from "../text/decode.js";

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

export interface MpsLine {
  readonly section: string;
  /** The line opens the section; `fields` are then what follows the keyword. */
  readonly opens: boolean;
  /** Without the blank ones. */
  readonly fields: readonly string[];
  /** The field for a column's name is blank. */
  readonly continues: boolean;
  readonly number: number;
}

/** A spreadsheet may have saved the file with semicolons between its fields. In any other file they are parts of names. */
export const hasSemicolonFields = (text: string) =>
  text.includes(";") && /^[ \t;]*(ROWS|N)[ \t]*;|^[ \t]*;[ \t;]*N\s/im.test(text);

/** The data lines of an MPS file. Text before the first section is a title. Only the fixed format allows blanks in names. */
export function* mpsLines(text: string, fixed: boolean): Generator<MpsLine> {
  let section = "";
  // A field that starts with $ begins a comment, unless it is the name of a row or a column.
  const dollarNames = new Set<string>();
  const field = hasSemicolonFields(text) ? /[^\s;]+/g : /\S+/g;
  for (const [line, number] of linesOf(text)) {
    const words = line.match(field);
    if (!words || line.startsWith("*") || words[0] === "*" || (section === "" && words[0].startsWith("*"))) continue;
    const keyword = words[0].toUpperCase();
    const isKeyword = SECTIONS.test(keyword) || Object.hasOwn(UNSUPPORTED_SECTIONS, keyword);
    // A name may equal a keyword, as the set RHS often does, but data lines have further fields.
    const takesFields = /^(NAME|OBJ)/.test(keyword)
      ? !/^(ROWS|COLUMNS|RHS|RANGES|BOUNDS)$/.test(section)
      : /^[QC]\w+(X|N)$/.test(keyword);
    if (isKeyword && (words.length === 1 || (takesFields && (line.startsWith(words[0]) || section === "")))) {
      section = keyword;
      yield { section, opens: true, fields: words.slice(1), continues: false, number };
    } else if (section !== "") {
      const all = fixed ? FIXED_FIELDS.map(([from, to]) => line.slice(from, to).trim()).filter(Boolean) : words;
      const name = section === "ROWS" ? all[1] : all[0];
      if (name?.startsWith("$")) dollarNames.add(name);
      const comment = all.findIndex((field, k) => k >= 2 && field.startsWith("$") && !dollarNames.has(field));
      const fields = comment < 0 ? all : all.slice(0, comment);
      yield { section, opens: false, fields, continues: line.slice(0, 14).trim() === "", number };
    }
  }
}
