// The scanner under the readers of MPS and LP, against JavaScript's own splitting and parsing.
import fc from "fast-check";
import { expect, test } from "vitest";
import { LineWords, plainNumberAt } from "../../dist/io/text/line-words.js";
import { NameTable } from "../../dist/io/text/name-table.js";

const textOf = (pieces, maxLength) => fc.array(fc.constantFrom(...pieces), { maxLength }).map((own) => own.join(""));

test("a plain number has exactly the value that Number gives it, and anything else is NaN", () => {
  const written = fc
    .tuple(fc.double({ min: -1e25, max: 1e25, noNaN: true }), fc.integer({ min: 0, max: 17 }))
    .chain(([value, digits]) =>
      fc.constantFrom(
        value.toFixed(digits),
        (value % 1e6).toFixed(digits),
        value.toExponential(digits).replace(/e(.)(\d)$/, "e$10$2"),
      ),
    );
  const jumbled = textOf([..."0159.+-eE,", "e+02", "e-23", "9007199254740993"], 6);
  const isRight = (word) => {
    const value = word === "" || !Number.isFinite(Number(word)) ? Number.NaN : Number(word) + 0;
    expect(plainNumberAt(`7${word}7`, 1, word.length + 1)).toBe(value);
  };
  fc.assert(fc.property(fc.oneof(written, jumbled), isRight), { seed: 1, numRuns: 5000 });
});

test("words are split as by white space, and each name gets the number of its first place", () => {
  const pieces = [..."ab1 \t\n\u00a0\u2003\x01éè", "😀", "x_(1,_2)"];
  const isRight = (text) => {
    const [words, table, found] = [new LineWords(text), new NameTable(), []];
    while (words.next())
      for (let k = 0; k < words.count; k++) {
        const known = table.findAt(words, words.starts[k], words.ends[k], words.hashes[k]);
        const number = known < 0 ? table.add(words.word(k), words.hashes[k], words.starts[k]) : known;
        found.push([words.number, number, table.find(words.word(k))]);
      }
    const names = [...new Set(text.match(/\S+/g))];
    const expected = text
      .split("\n")
      .flatMap((line, k) =>
        (line.match(/\S+/g) ?? []).map((word) => [k + 1, names.indexOf(word), names.indexOf(word)]),
      );
    expect([table.names, found]).toEqual([names, expected]);
  };
  fc.assert(fc.property(fc.oneof(textOf(pieces, 60), textOf([..."abc \n"], 60)), isRight), { seed: 1, numRuns: 500 });
  isRight(Array.from({ length: 1500 }, (_, k) => `x${(k * 7) % 1000}`).join(" "));
  // These two have the same hash.
  isRight("costarring liquid costarring liquid");
});
