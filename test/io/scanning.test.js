// The scanner under the readers of MPS and LP, against JavaScript's own splitting and parsing.
import { expect, test } from "vitest";
import { LineWords } from "../../dist/text/line-words.js";
import { NameTable } from "../../dist/text/name-table.js";
import { plainNumberAt } from "../../dist/text/numbers.js";
import { dice, list } from "../support/random.js";

const { int, pick } = dice(1);
const textOf = (pieces, most) => list(int(0, most), () => pick(pieces)).join("");

test("a plain number has exactly the value that Number gives it, and anything else is NaN", () => {
  const written = () => {
    const [value, digits] = [(int(-1e9, 1e9) / 7) * 10 ** int(-30, 15), int(0, 17)];
    return [
      value.toFixed(digits),
      value.toExponential(digits).replace(/(e.)(\d)$/, (_, sign, power) => `${sign}0${power}`),
    ];
  };
  const jumbled = () => textOf([..."0159.+-eE,", "e+02", "e-23", "9007199254740993"], 6);
  const words = [...list(3000, written).flat(), ...list(3000, jumbled)];
  expect(words.map((word) => plainNumberAt(`7${word}7`, 1, word.length + 1))).toEqual(
    words.map((word) => (word !== "" && Number.isFinite(Number(word)) ? Number(word) + 0 : Number.NaN)),
  );
});

test("words are split as by white space, and each name gets the number of its first place", () => {
  const texts = [
    ...list(200, () => textOf([..."ab1 \t\n\u00a0\u2003\x01éè", "😀", "x_(1,_2)"], 60)),
    ...list(200, () => textOf([..."abc \n"], 60)),
    list(1500, (k) => `x${(k * 7) % 1000}`).join(" "),
    // These two have the same hash.
    "costarring liquid costarring liquid",
  ];
  for (const text of texts) {
    const [words, table, found] = [new LineWords(text.match(/(.*\n){1,3}|.+/g) ?? []), new NameTable(), []];
    while (words.next())
      for (let k = 0; k < words.count; k++) {
        const number = table.findAt(words, words.starts[k], words.ends[k], words.hashes[k], true);
        found.push([words.number, number, table.find(words.word(k))]);
      }
    const names = [...new Set(text.match(/\S+/g))];
    const expected = text
      .split("\n")
      .flatMap((line, k) =>
        (line.match(/\S+/g) ?? []).map((word) => [k + 1, names.indexOf(word), names.indexOf(word)]),
      );
    expect([table.names, found]).toEqual([names, expected]);
  }
});
