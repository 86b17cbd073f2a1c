import { at, InputError } from "../model/errors.js";
import type { ReadOptions } from "../options/read-options.js";
import { linesOf } from "../text/decode.js";
import { looksNumeric, NumberReader, quoted } from "../text/numbers.js";

/** The name under which a file's claimed objective is listed. */
export const OBJECTIVE = "=obj=";

export interface Entry {
  readonly name: string;
  readonly value: number;
  readonly place: string;
}

interface Line {
  readonly words: readonly string[];
  readonly place: string;
}

/** Turns a solver's lines into `name value` lines. `names` are the model's columns, in order. */
type Dialect = (lines: readonly Line[], names: readonly string[]) => Line[];

const claim = (word: string | undefined, { place }: Line): Line[] =>
  word ? [{ words: [OBJECTIVE, word], place }] : [];
const noSolution = ({ words, place }: Line) => new InputError(`${place}: it holds no solution: ${words.join(" ")}`);

/** The objective, then the columns. Rows and dual values follow. */
const highs: Dialect = (lines) => {
  const first = lines.findIndex(({ words }) => words[0] === "#" && words[1] === "Columns");
  if (first < 0) throw noSolution(lines[1] ?? lines[0]);
  const columns = lines.slice(first + 1, first + 1 + Math.abs(Number(lines[first].words[2])));
  return [
    ...claim(lines[first - 1].words[1], lines[first - 1]),
    ...columns.map(({ words, place }) => ({ words: words.slice(0, 2), place })),
  ];
};

/** A status, then `index name value cost`, with ** in front of a violation. Rows come first, if they were asked for. */
const cbc: Dialect = ([status, ...lines]) => {
  if (/infeasible|unbounded|no integer/i.test(status.words.join(" "))) throw noSolution(status);
  const data = lines.map(({ words, place }) => ({ words: words.filter((word) => word !== "**"), place }));
  const first = data.findLastIndex(({ words }, k) => k === 0 || Number(words[0]) <= Number(data[k - 1].words[0]));
  // CBC gives the objective of its own minimisation, whose sign may be turned, so that is not taken as a claim.
  return data.slice(first).map(({ words, place }) => ({ words: words.slice(1, 3), place }));
};

/** `j column value` for a MIP, and `j column status value dual` for an LP. */
const glpk: Dialect = (lines, names) =>
  lines.flatMap((line) => {
    const [type, column, ...rest] = line.words;
    if (type === "s" && !/^[of]$/.test(rest[2])) throw noSolution(line);
    if (type === "s") return claim(rest.at(-1), line);
    return type === "j"
      ? { words: [names[Number(column) - 1] ?? `column ${column}`, rest[rest.length > 2 ? 1 : 0]], place: line.place }
      : [];
  });

const XML_ENTITIES: Readonly<Record<string, string>> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

const cplex: Dialect = (lines) => {
  const end = lines.findIndex(({ words }) => words[0] === "</variables>");
  return lines.slice(0, end < 0 ? undefined : end).flatMap((line) => {
    const attribute = (key: string) =>
      new RegExp(`\\b${key}="([^"]*)"`)
        .exec(line.words.join(" "))?.[1]
        .replace(/&(\w+);/g, (all, name) => XML_ENTITIES[name] ?? all);
    if (line.words[0] !== "<variable") return claim(attribute("objectiveValue"), line);
    return { words: [attribute("name") ?? "", attribute("value") ?? ""], place: line.place };
  });
};

/** MIPLIB, SCIP and Gurobi. Above the objective, a line that names no variable is a title. */
function plain(lines: readonly Line[], isKnown: (name: string) => boolean): Line[] {
  const data = lines.flatMap((line) => {
    const text = line.words.join(" ");
    if (/^(=infeas=|no solution available)/i.test(text)) throw noSolution(line);
    const objective = /^(?:# objective value =|objective value:|=obj=) ?(.*)/i.exec(text)?.[1];
    if (objective !== undefined) return { words: [OBJECTIVE, ...objective.split(" ")], place: line.place };
    if (/^(#|solution status:)/i.test(text)) return [];
    return { words: text.replace(/ ?\(obj:.*/, "").split(" "), place: line.place };
  });
  const isEntry = ({ words: [name, value = ""] }: Line) => name === OBJECTIVE || (isKnown(name) && looksNumeric(value));
  const first = data.findIndex(isEntry);
  return data[first]?.words[0] === OBJECTIVE && data.slice(first + 1).some(isEntry) ? data.slice(first) : data;
}

const DIALECTS: readonly [RegExp, Dialect][] = [
  [/^\s*Model status\s*\n/, highs],
  [/^.* - objective value +\S+\s*(\n|$)/, cbc],
  [/^s (mip|bas) \d+ \d+ /m, glpk],
  [/<CPLEXSolution\b/, cplex],
];

/** The entries of a .sol file, as MIPLIB, SCIP, Gurobi, HiGHS, CBC, GLPK or CPLEX write it. */
export function solEntries(
  text: string,
  names: readonly string[],
  isKnown: (name: string) => boolean,
  options: ReadOptions,
): Entry[] {
  const dialect = DIALECTS.find(([mark]) => mark.test(text))?.[1];
  const lines = [...linesOf(text)].flatMap(([line, number]) => {
    const words = line.match(dialect ? /\S+/g : /[^\s;]+/g);
    return words ? { words, place: `line ${number}` } : [];
  });
  const data = dialect ? dialect(lines, names) : plain(lines, isKnown);
  const numbers = new NumberReader(
    data.map(({ words }) => words[1] ?? ""),
    options,
  );
  return data.map(({ words: [name, word = "", extra], place }) =>
    at(place, () => {
      if (extra !== undefined) throw new InputError(`expected a name and a number, found more: ${quoted(extra)}`);
      return { name, value: numbers.read(word, name), place };
    }),
  );
}
