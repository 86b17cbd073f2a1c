import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { readModel, readModels } from "../../dist/io/index.js";
import { scratch } from "../support/command.js";

const path = scratch();
const read = (content, options) => readModel(path("model", content), options);

const FACILITY = {
  kind: "facility-location",
  capacity: [5000, 30, 40],
  fixedCost: [1200.5, 7, 9],
  demand: [2, 4, 5, 10],
  unitCost: [
    [1, 2, 3, 4],
    [5, 6, 7, 8],
    [0.5, 1, 1, 2],
  ],
};
const KNAPSACK = {
  kind: "binary-program",
  profit: [1200.5, 7, 9],
  usage: [
    [1, 2, 3],
    [4, 5, 6],
  ],
  available: [5000, 8],
};
const LINEAR = { kind: "linear", sense: "max", objective: [1200.5, 1], rows: [{ coefficients: [1, 1], upper: 5000 }] };
const SITES = "3 4\n5000 1200.5\n30 7\n40 9\n";

const SAMPLES = {
  cap: [`${SITES}2\n2 10 1\n4\n8 24 4\n5\n15 35 5\n10\n40 80 20\n`, FACILITY],
  holmberg: [`${SITES}2 4\n5 10\n2 8\n15 40\n10 24\n35 80\n1 4\n5 20\n`, FACILITY, { format: "holmberg" }],
  plc: ["3 4\n2 4 5 10\n5000 30 40\n1200.5 7 9\n1 2 3 4\n5 6 7 8\n0.5 1 1 2\n", FACILITY],
  cfl: [
    "[CFLP-PROBLEMFILE]\n[DEPOTS]\ncapacity fixcost varcost x y name\n5000 1200.5 0 1 1 A\n30 7 5 2 2 B\n40 9 0 3 3 C\n[CUSTOMERS]\ndemand x y name\n2 0 0 P\n4 0 1 Q\n5 0 2 R\n10 0 3 S\n[MATRIX]\nDim 3 4\n2 8 15 40\n0 4 10 30\n1 4 5 20\n",
    FACILITY,
  ],
  mknap: ["1\n3 2 0\n1200.5 7 9\n1 2 3\n4 5 6\n5000 8\n", KNAPSACK],
  mknap2: [
    "An example:\n1 1 // not a problem\n\nproblem A.DAT\n++++++\n2 3\n1200.5 7 9\n5000 8\n1 2 3\n4 5 6\n\n16\n",
    KNAPSACK,
  ],
  mdmkp: [
    "1\n2 2\n1 2\n3 4\n5000 1200.5\n5 6\n7 8\n9 10\n1 1\n2 2\n3 3\n4 4\n5 5\n6 6\n",
    { profit: [5, 5], limits: { available: [5000, 1200.5] }, targets: { contribution: [[5, 6]], required: [9] } },
    { index: 5 },
  ],
  kp: ["3 5000\n1200.5 1\n7 2\n9 3\n1 0 1\n", { profit: [1200.5, 7, 9], usage: [[1, 2, 3]], available: [5000] }],
  mps: [
    "NAME t\nOBJSENSE\n MAX\nROWS\n N obj\n L c\nCOLUMNS\n x obj 1200.5 c 1\n y obj 1 c 1\nRHS\n RHS c 5000\nENDATA\n",
    LINEAR,
  ],
  lp: ["Maximize\n 1200.5 x + y\nSubject To\n x + y <= 5000\nEnd\n", LINEAR],
};

const utf16 = (text) => Buffer.from(text, "utf16le");
const SAVED_AS = {
  "as it is": (text) => text,
  "UTF-8 with a mark": (text) => `\ufeff${text}`,
  "UTF-16": (text) => utf16(`\ufeff${text}`),
  "UTF-16, big-endian, no mark": (text) => utf16(text).swap16(),
  "a legacy code page": (text) => Buffer.from(`Données d'été\n${text}`, "latin1"),
  gzip: (text) => gzipSync(text),
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  "decimal commas": (text) => text.replace(/(\d)\.(\d)/g, "$1,$2"),
  "semicolons and decimal commas": (text) => text.replace(/(\d)\.(\d)/g, "$1,$2").replace(/(?<=\d) (?=\d)/g, ";"),
  "thousands separators": (text) => text.replace("5000", "5,000").replace("1200", "1,200"),
  "thousands points": (text) =>
    text
      .replace(/(\d)\.(\d)/g, "$1,$2")
      .replace("5000", "5.000")
      .replace("1200", "1.200"),
  "upper case": (text) => text.toUpperCase(),
  "lower case": (text) => text.toLowerCase(),
  padding: (text) => text.replaceAll(" ", " \t ").replaceAll("\n", "  \n  "),
  "empty rows": (text) => `\n${text.replaceAll("\n", "\n\n")}`,
  "a title": (text) => `Plan for 2027, second draft\n\n${text}`,
};

describe.each(Object.keys(SAMPLES))("%s", (format) => {
  const [text, expected, options] = SAMPLES[format];

  test.each(Object.keys(SAVED_AS))("saved with %s", async (form) => {
    expect(await read(SAVED_AS[form](text), options)).toMatchObject(expected);
  });

  test("cut short, it is refused with the file and the line", async () => {
    const cut = text.trimEnd().replace(/\s*\S+$/, "");
    await expect(read(cut, { ...options, format })).rejects.toThrow(/model: line \d+: /);
  });
});

test("cap and holmberg are told apart by their line breaks, or not at all", async () => {
  const bySite = "2 4\n50 1\n60 2\n2 4 5 10\n2 8 15 40\n10 24 35 80\n";
  expect((await read(bySite)).unitCost).toEqual(FACILITY.unitCost.slice(0, 2));
  await expect(read(`${SITES}2 4 5 10\n2 8 15 40\n10 24 35 80\n1 4 5 20\n`)).rejects.toThrow(
    "whether the layout is cap or holmberg; pass --format",
  );
  const notes = [];
  await read(bySite, { format: "cap", onNote: (note) => notes.push(note) });
  expect(notes.join()).toContain("the line breaks are those of holmberg");
});

test("capacities: the word, the flag, and 0 for unlimited", async () => {
  const text = (capacity) => `2 1\n${capacity} 1.\n${capacity} 2.\n3\n6 9\n`;
  await expect(read(text("capacity"))).rejects.toThrow(
    'line 2: the file has the word "capacity" in place of a number; pass --capacity',
  );
  expect((await read(text("capacity"), { capacity: 8 })).capacity).toEqual([8, 8]);
  expect((await read(text(0))).capacity).toEqual([null, null]);
});

test.each([
  [SAMPLES.cap[0].replace("\n4\n", "\n-4\n"), "line 7: the demand of customer 2 is negative: -4"],
  [SAMPLES.cap[0].replace("24", "NaN"), 'line 8: expected a number for a cost of customer 2, found "NaN"'],
  [SAMPLES.cap[0].replace("24", "2,4"), 'found "2,4", but "1200.5" has a decimal point'],
  [
    SAMPLES.cap[0].replace("1200.5", "1,200"),
    '"1,200" for the fixed cost of site 1 is ambiguous: 1200 or 1.2; pass --decimal',
  ],
  [`${SAMPLES.cap[0]}7\n`, 'line 13: unexpected "7" after the last cost'],
  [SITES, "the file ends early"],
  ["1000000000 5\n1 2\n", "line 1: 1000000000 sites exceed the limit of 5000000"],
  ["1\n1000000 1000000 0\n", "exceed the limit of 25000000 entries"],
  [SAMPLES.mdmkp[0], "it holds 6 problems; pass --index"],
  ['{"kind": "binary-program",\n "profit": [NaN]}', "line 2, column 13: not valid JSON: unexpected NaN"],
  ['{"kind": "binary-program",\n "profit": [1', "line 2, column 14: not valid JSON"],
  ['{"kind": "linear",\n "kind": "linear"}', 'line 2, column 2: the key "kind" is given twice'],
  [" \n", "it is empty"],
  [gzipSync(SITES).subarray(0, 20), "the gzip data are damaged"],
])("refuses case %#", async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});

test("refuses a gzip that expands past the limit", async () => {
  const member = gzipSync(Buffer.alloc(2 ** 24, "1 "));
  await expect(read(Buffer.concat(Array(1000).fill(member)))).rejects.toThrow(
    "the unpacked size exceeds the limit of 200 MB",
  );
});

test("the six problems of an mdmkp block use 1, half and all of its targets", async () => {
  const models = await readModels(path("block", SAMPLES.mdmkp[0]));
  expect(models.map(({ profit, targets }) => [profit[0], targets.required.length])).toEqual([
    [1, 1],
    [2, 1],
    [3, 2],
    [4, 1],
    [5, 1],
    [6, 2],
  ]);
});
