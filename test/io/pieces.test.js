// An MPS file on the disk is read a piece at a time. Whatever stands late in it, the outcome is that of its whole text.
import { expect, test } from "vitest";
import { readMps, readPlainMps } from "../../dist/formats/mps-reader.js";
import { parseModel, readModel } from "../../dist/io/index.js";
import { readPieces } from "../../dist/io/node/input.js";
import { scratch } from "../support/command.js";
import { list } from "../support/random.js";

const fileAt = scratch();
const COLUMNS = 4000;
const LAST_LINE = 6 + 2 * COLUMNS;
const textWith = (late, bounds = "") =>
  [
    "NAME big\nROWS\n N cost\n G need\nCOLUMNS",
    ...list(COLUMNS, (j) => `    amount_${j} cost ${j + 1}\n    amount_${j} need 1`),
    late,
    `RHS\n    RHS need 5\nBOUNDS\n UP BND amount_0 2\n${bounds}ENDATA`,
  ].join("\n");

async function outcomeOf(read) {
  const notes = [];
  return read({ onNote: (note) => notes.push(note) }).then(
    (model) => ({ model, notes }),
    (error) => ({ fault: error.message, notes }),
  );
}

const lastOf = ({ model }) => [model.names.variables.at(-1), model.objective.at(-1)];

test.each([
  ["nothing odd", textWith("    last cost 7"), lastOf, ["last", 7]],
  ["Windows' line ends", textWith("    last cost 7").replaceAll("\n", "\r\n"), lastOf, ["last", 7]],
  ["a name with an accent", textWith("    Zürich cost 7"), lastOf, ["Zürich", 7]],
  ["another encoding", Buffer.from(textWith("    Zürich cost 7"), "latin1"), lastOf, ["Zürich", 7]],
  ["a decimal comma", textWith("    last cost 7,5"), lastOf, ["last", 7.5]],
  ["semicolons", textWith("    last cost 7").replace(" N cost", ";N;cost"), lastOf, ["last", 7]],
  ["a line longer than a piece", textWith(`    last${" ".repeat(70_000)}cost 7`), lastOf, ["last", 7]],
  ["PuLP's sense", textWith("*SENSE:Maximize"), ({ model }) => model.sense, "max"],
  ["a note", textWith("", " UP BND amount_1 -1\n"), ({ notes }) => notes.length, 1],
  ["a fault", textWith("    last nowhere 7"), ({ fault }) => /line (\d+): unknown row/.exec(fault)[1], `${LAST_LINE}`],
  ["a repeated entry", textWith("    amount_3 cost 7"), ({ fault }) => /two entries in row cost/.test(fault), true],
])("a long file with %s", async (_, content, pick, expected) => {
  const name = fileAt("big.mps", content);
  const fromDisk = await outcomeOf((options) => readModel(name, options));
  expect(pick(fromDisk)).toEqual(expected);
  expect(fromDisk).toEqual(await outcomeOf((options) => parseModel(content, { ...options, name })));
});

test("a plain file needs no second reading", () => {
  const text = textWith("    last cost 7");
  const pieces = [...readPieces(fileAt("big.mps", text))];
  expect(pieces.length).toBeGreaterThan(2);
  expect([readPlainMps(pieces, {})]).toEqual(readMps(text, {}));
});
