import { at, InputError } from "../model/errors.js";
import type { Position } from "../model/formulation/distance.js";
import type { Reader, ReadOptions } from "../options/read-options.js";
import { linesOf } from "../text/decode.js";
import { looksNumeric, NumberReader } from "../text/numbers.js";
import { readShape, Words, wordsOf } from "../text/words.js";
import { perUnit } from "./facility-text.js";

const SECTION = /^[\s";]*\[([\w-]+)\][\s";,]*$/;

interface Entry {
  readonly words: string[];
  readonly line: number;
}

/** The lines of a section, without its row of column names. */
function entriesOf(text: string, wanted: string): Entry[] {
  const entries: Entry[] = [];
  let section = "";
  let found = false;
  for (const [content, line] of linesOf(text)) {
    const heading = SECTION.exec(content)?.[1].toUpperCase();
    section = heading ?? section;
    found ||= section === wanted;
    const words = section === wanted && !heading ? wordsOf(content) : [];
    if (words.length > 0 && (entries.length > 0 || words.some(looksNumeric))) entries.push({ words, line });
  }
  if (!found) throw new InputError(`the section [${wanted}] is missing`);
  return entries;
}

/** The matrix section with all else blanked, so that its lines keep their numbers. */
function matrixOf(text: string, options: ReadOptions): Words {
  let section = "";
  const words = new Words(text.replace(/^([ \t";]*)dim\b/im, "$1"), options, (line) => {
    const heading = SECTION.exec(line)?.[1].toUpperCase();
    section = heading ?? section;
    return section === "MATRIX" && !heading;
  });
  if (words.all.length === 0) throw new InputError("the section [MATRIX] is missing or empty");
  return words;
}

/** Each entry's numbers, of which the first is not negative, and then its name. */
function readEntries(entries: Entry[], fields: string[], numbers: NumberReader) {
  const values = entries.map(({ words, line }) =>
    at(`line ${line}`, () => {
      const row = fields.map((field, k) => numbers.read(words[k] ?? "", `the ${field}`));
      if (row[0] < 0) throw new InputError(`the ${fields[0]} is negative: ${row[0]}`);
      if (words.length > fields.length + 1 && looksNumeric(words[fields.length]))
        throw new InputError("too many numbers");
      return row;
    }),
  );
  const names = entries.map(({ words }) => words.slice(fields.length).join(" "));
  const positions = values.map((row): Position => [row[fields.length - 2], row[fields.length - 1]]);
  return { values, positions, names: names.includes("") ? undefined : names };
}

/** Klose and Görtz's format. */
export const readCfl: Reader = (text, options) => {
  const [depots, clients] = [entriesOf(text, "DEPOTS"), entriesOf(text, "CUSTOMERS")];
  const matrix = matrixOf(text, options);
  const allWords = [...depots, ...clients].flatMap(({ words }) => words).concat(matrix.all.slice(0, 1000));
  const numbers = new NumberReader(allWords, options, text.includes(";", text.search(/\[DEPOTS\]/i)) ? ";" : " ");
  const sites = readEntries(depots, ["capacity", "fixed cost", "variable cost", "x", "y"], numbers);
  const customers = readEntries(clients, ["demand", "x", "y"], numbers);
  const [rows, columns] = readShape(matrix, "sites", "customers");
  if (rows !== depots.length || columns !== clients.length) {
    matrix.fail(
      `the matrix is ${rows} by ${columns}, but there are ${depots.length} depots and ${clients.length} customers`,
    );
  }
  const demand = customers.values.map(([amount]) => amount);
  const transport = perUnit(matrix.matrix(rows, columns, "a cost of site"), demand, options);
  matrix.end("the last cost");
  return [
    {
      kind: "facility-location",
      capacity: sites.values.map((row) => row[0]),
      fixedCost: sites.values.map((row) => row[1]),
      demand,
      unitCost: transport.map((costs, i) => costs.map((cost) => cost + sites.values[i][2])),
      names: { sites: sites.names, customers: customers.names },
      coordinates: { sites: sites.positions, customers: customers.positions },
    },
  ];
};
