import type { BinaryProgramModel } from "../model/kinds/binary-program/model.js";
import type { InvestmentProgramModel } from "../model/kinds/investment-program/model.js";
import type { Reader } from "../options/read-options.js";
import { linesOf } from "../text/decode.js";
import { readShape, Words, wordsOf } from "../text/words.js";

/** A count, then that many blocks, then the end. */
function readBlocks<T>(words: Words, readBlock: (of: string) => T): T[] {
  const count = words.count("the number of problems");
  const blocks: T[] = [];
  while (blocks.length < count) blocks.push(readBlock(`of problem ${blocks.length + 1}`));
  words.end(`problem ${count}`);
  return blocks;
}

/** OR-Library: `n m optimum`, profits, weights, capacities. */
export function readMknap(words: Words): BinaryProgramModel[] {
  return readBlocks(words, (of) => {
    const [variables, rows] = readShape(words, `variables ${of}`, `rows ${of}`);
    words.number(`the optimum ${of}`);
    const profit = words.vector(variables, `a profit ${of}`);
    const usage = words.matrix(rows, variables, `a weight ${of} in row`);
    return { kind: "binary-program", profit, usage, available: words.vector(rows, `a capacity ${of}`) };
  });
}

/** Cappanera and Trubian: each block has six cost vectors, which use the first 1, ⌊m/2⌋ and m of its ≥ rows in turn. */
export function readMdmkp(words: Words): InvestmentProgramModel[] {
  return readBlocks(words, (of) => {
    const [variables, rows] = readShape(words, `variables ${of}`, `rows ${of}`);
    const limits = {
      usage: words.matrix(rows, variables, `a weight ${of} in row`),
      available: words.vector(rows, `a limit ${of}`),
    };
    const contribution = words.matrix(rows, variables, `a contribution ${of} in row`);
    const required = words.vector(rows, `a target ${of}`);
    return words.matrix(6, variables, `a profit ${of} in vector`).map((profit, k): InvestmentProgramModel => {
      const used = [1, Math.floor(rows / 2), rows][k % 3];
      const targets = { contribution: contribution.slice(0, used), required: required.slice(0, used) };
      return {
        kind: "investment-program",
        profit,
        lower: profit.map(() => 0),
        upper: profit.map(() => 1),
        limits,
        targets,
      };
    });
  }).flat();
}

const isRule = (line: string) => /^[\s";]*\+{3,}[\s";,]*$/.test(line);

function problemName(line: string): string | undefined {
  const words = /^[\s";]*problem\s/i.test(line) ? wordsOf(line) : [];
  return words.length === 2 ? words[1] : undefined;
}

/** Has a line `problem NAME` with a rule of plus signs under it. */
export const isMknap2 = (text: string) => /^[ \t";]*problem[ \t;]+\S+[\s";,]*\n[ \t";]*\+{3}/im.test(text);

/** OR-Library: a name, `m n`, profits, capacities, weights, optimum. The prose before the first name holds an example. */
export const readMknap2: Reader = (text, options) => {
  const names = [...linesOf(text)].flatMap(([line]) => problemName(line) ?? []);
  let started = names.length === 0;
  const words = new Words(text, options, (line) => {
    if (problemName(line) === undefined) return started && !isRule(line);
    started = true;
    return false;
  });
  const problems: BinaryProgramModel[] = [];
  for (const name of names.length > 0 ? names : [undefined]) {
    const of = `of ${name ?? "the problem"}`;
    if (!words.startsLine(words.position)) words.fail("a problem has more or fewer numbers than its counts say");
    const [rows, variables] = readShape(words, `rows ${of}`, `variables ${of}`);
    const profit = words.vector(variables, `a profit ${of}`);
    const available = words.vector(rows, `a capacity ${of}`);
    problems.push({
      kind: "binary-program",
      name,
      profit,
      usage: words.matrix(rows, variables, `a weight ${of} in row`),
      available,
    });
    words.number(`the optimum ${of}`);
  }
  words.end("the last problem");
  return problems;
};

/** Whether `n capacity` and n pairs are followed by a line of n zeros and ones. */
export function isKpWithSolution(words: Words): boolean {
  const size = Number(words.all[0]);
  const marks = words.all.length === 2 + 3 * size ? words.all.slice(2 + 2 * size) : [];
  return (
    size > 2 &&
    marks.length > 0 &&
    words.lineLength(2 + 2 * size) === size &&
    marks.every((mark) => /^[01]$/.test(mark))
  );
}

/** Pisinger: `n capacity`, then `profit weight` for each item, and perhaps a solution. */
export function readKp(words: Words): BinaryProgramModel {
  const size = words.count("the number of items");
  const capacity = words.number("the capacity");
  const items = words.matrix(size, 2, "the profit or weight of item");
  if (words.remaining === size) words.vector(size, "the solution");
  words.end("the last item");
  return {
    kind: "binary-program",
    profit: items.map(([profit]) => profit),
    usage: [items.map(([, weight]) => weight)],
    available: [capacity],
  };
}
