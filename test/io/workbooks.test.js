import { readFileSync } from "node:fs";
import { build } from "esbuild";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { expect, test } from "vitest";
import { check, InputError, solve } from "../../dist/index.js";
import { formatSolution, parseModel, parseSolution, readModel, readSolution } from "../../dist/io/index.js";
import { parseWorkbook } from "../../dist/sheets/xlsx/read.js";
import { dmethodJson, scratch } from "../support/command.js";
import { expectClose } from "../support/expectations.js";
import { dice, isThorough, list } from "../support/random.js";
import { workbook } from "../support/workbooks.js";

const path = scratch();
const fixture = (name) => `test/fixtures/workbooks/${name}`;
const cellsOf = (bytes) => parseWorkbook("book.xlsx", bytes, {})[0].rows.map(({ cells }) => cells);

async function read(sheets, options, settings) {
  const notes = [];
  const model = await parseModel(workbook(sheets, settings), { ...options, onNote: (note) => notes.push(note) });
  return { ...model, notes: notes.join("\n") };
}

const PLACES = {
  sites: [
    ["site", "capacity", "fixed cost"],
    ["A", 50, 10],
    ["B", 50, 20],
  ],
  customers: [
    ["customer", "demand"],
    ["X", 10],
    ["Y", 20],
  ],
  costs: [
    [null, "X", "Y"],
    ["A", 1, 5],
    ["B", 4, 2],
  ],
};

test.each([
  ["merged-capacity", {}, 400, "cells B2:B3 are merged; each counts as 35"],
  ["merged-group", { budget: 70 }, 95],
  ["merged-header", {}, 110],
  ["merged-lanes", {}, 290],
  ["hidden-row", { budget: 80 }, 120, "row 3 is hidden, and read like the others"],
  ["percent-cells", { budget: 400 }, 40],
  ["percent-over-200", { budget: 500 }, 173],
  ["no-cell-addresses", { budget: 80 }, 120],
  ["durations", { budget: { hours: 30 } }, 130, "10:00:00 is read as 10"],
  ...["chart-sheet", "backslash-parts", "cdata", "leading-zeros", "currency-letters"].map((name) => [name, {}, 4415.8]),
])("%s.xlsx gives its value", async (name, options, value, note = "") => {
  const notes = [];
  const model = await readModel(fixture(`${name}.xlsx`), { ...options, onNote: (own) => notes.push(own) });
  expectClose((await solve(model)).objective, value);
  expect(notes.join()).toContain(note);
});

test.each([
  [0.125, "0.0%", "12.5%"],
  [0.07, "0%;[Red]-0%", "7%"],
  [12, '0"%"', "12%"],
  [1234.5, "#,##0.00 DM", "1234.5"],
  [1234.5, '_-[$€-407]* #,##0.00_-;"minus" #,##0.00', "1234.5"],
  [5, '0" days"', "5"],
  [5, '00" kg"', "5"],
  [2.6, "0", "2.6"],
  [1500, "0.00E+00", "1500"],
  [101, "00000", "00101"],
  [21_390_001, "00000\\-0000", "02139-0001"],
  [7, '"WH-"000', "WH-007"],
  [1.25, "[h]:mm", "30:00:00"],
  [0.03125, "mm:ss.0", "0:45:00"],
  [1.5, 'd"d" h:mm', "36:00:00"],
  [46_388.5, "d/m/yy h:mm", "2027-01-01 12:00"],
  [46_388, "mmm", "Jan"],
  [1000, '#,##0" € + 19% VAT"', "1000"],
  [10, '"CHF "00', "10"],
  [1_234_567, "0\\ 000", "1234567"],
  [500, "[&gt;=1000]#,##0,;0", "500"],
  [90, '[&lt;1]0" %";0', "90"],
  [0, '0;-0;"n/a"', "n/a"],
  [0, '0;-0;"-"', "0"],
  [46_388, "dd/mm/yyyy", "2027-01-01"],
  [46_388, "yyyy", "2027"],
  [3, "General", "3"],
])("%s under the format %s reads as %s", (value, format, text) => {
  expect(cellsOf(workbook({ sheet: [[{ value, format }]] }))).toEqual([[text]]);
});

test("a duration is read in its header's unit, and a number shown in thousands is not multiplied twice", async () => {
  const long = { value: 0.0625, format: "h:mm" };
  const tasks = [
    ["task", "value", "hours", "time (min)"],
    ["A", 1, long, long],
  ];
  expect((await read({ tasks }, { budget: { hours: 9, "time (min)": 99 } })).usage).toEqual([[1.5], [90]]);
  const sitesUnder = (header) => [
    ["site", "capacity", header],
    ["A", 50, { value: 12_000, format: "#,##0," }],
    ["B", 50, 9],
  ];
  expect((await read({ ...PLACES, sites: sitesUnder("fixed cost (thousands)") })).fixedCost).toEqual([12_000, 9000]);
  expect(await read({ ...PLACES, sites: sitesUnder("fixed cost") })).toMatchObject({
    fixedCost: [12_000, 9],
    notes: expect.stringContaining("shows 12 holds 12000"),
  });
});

test.each(['0"k"', '$0.0" million"', ";;;"])("a number in the format %s gets a warning", async (format) => {
  const sites = PLACES.sites.with(1, ["A", 50, { value: 250, format }]);
  expect((await read({ ...PLACES, sites })).notes).toContain("warning: the fixed cost: a cell holds 250");
});

test("a limit on percentages may be typed as they are shown, or as a share", async () => {
  const tasks = [
    ["task", "value", "staff"],
    ["A", 1, { value: 30, format: '0"%"' }],
    ["B", 1, { value: 0.8, format: "0%" }],
  ];
  for (const staff of [100, 1])
    expect(await read({ tasks }, { budget: { staff } })).toMatchObject({ usage: [[0.3, 0.8]], available: [1] });
});

test("ids match whatever their zeros in front, unless those tell them apart", async () => {
  const withIds = (own, inCosts) => ({
    ...PLACES,
    sites: PLACES.sites.map((row, k) => (k ? row.with(0, own[k - 1]) : row)),
    costs: PLACES.costs.map((row, k) => (k ? row.with(0, inCosts[k - 1]) : row)),
  });
  const padded = [7, 8].map((value) => ({ value, format: "000" }));
  expect(await read(withIds(padded, [8, 7]))).toMatchObject({
    names: { sites: ["007", "008"] },
    unitCost: [
      [4, 2],
      [1, 5],
    ],
  });
  expect((await read(withIds(["07", "7"], ["7", "07"]))).unitCost).toEqual([
    [4, 2],
    [1, 5],
  ]);
});

test("merged cells: a title, a header in two levels, and one cost for several lanes", async () => {
  const sites = {
    rows: [
      ["Fixed cost and capacity of each site"],
      ["site", "capacity", "cost (thousands)"],
      [null, null, "fixed", "per unit"],
      ["A", 50, 10, 0],
      ["B", 50, 20, 0],
    ],
    merges: ["A1:D1", "A2:A3", "B2:B3", "C2:D2"],
  };
  const costs = {
    rows: [
      ["from", "customers"],
      [null, "X", "Y"],
      ["A", 3],
      ["B", 4, 2],
    ],
    merges: ["A1:A2", "B1:C1", "B3:C3"],
  };
  expect(await read({ ...PLACES, sites, costs })).toMatchObject({
    fixedCost: [10_000, 20_000],
    unitCost: [
      [3, 3],
      [4, 2],
    ],
    notes: expect.stringContaining("B3:C3 are merged"),
  });
});

test("merged cells that have no one meaning are refused", async () => {
  const header = ["project", "npv", "cost 1", "cost 2"];
  const across = { rows: [header, ["A", 5, 8], ["B", 4, 1, 1]], merges: ["C2:D2"] };
  const budget = { "cost 1": 8, "cost 2": 8 };
  await expect(read({ across }, { budget })).rejects.toThrow("cells C2:D2 are merged across columns");
  const down = { rows: [header, ["A", 5, 1, 1], [null, null, 2, 2]], merges: ["A2:A3", "B2:B3"] };
  await expect(read({ down }, { budget })).rejects.toThrow('"A" is merged over rows 2 to 3');
});

test("a formula's stored 0 is refused if nothing shows that it was calculated", async () => {
  await expect(readModel(fixture("formula-zero.xlsx"))).rejects.toThrow("cell B2: its formula was never calculated");
  const formula = (value) => ({ xml: `<f>A1</f><v>${value}</v>` });
  const withCosts = (first, second) => ({
    ...PLACES,
    costs: [
      [null, "X", "Y"],
      ["A", formula(first), 5],
      ["B", formula(second), 2],
    ],
  });
  expect((await read(withCosts(0, 0))).unitCost).toEqual([
    [0, 5],
    [0, 2],
  ]);
  const array = { xml: '<f t="array" ref="C2:C3">B2:B3*2</f><v>100</v>' };
  const sites = [PLACES.sites[0], ["A", 50, array], ["B", 50, 0]];
  await expect(read({ ...PLACES, sites }, {}, '<calcPr fullCalcOnLoad="1"/>')).rejects.toThrow(
    "cell C3: its formula was never",
  );
  expect(await read(withCosts(0, 4), {}, '<calcPr fullCalcOnLoad="1"/>')).toMatchObject({
    unitCost: [
      [0, 5],
      [4, 2],
    ],
    notes: expect.stringContaining("warning: the formula in B2 stores 0"),
  });
});

test("hidden sheets and columns get a note that says what was done with them", async () => {
  const { notes } = await read({
    ...PLACES,
    sites: { rows: PLACES.sites, before: '<cols><col min="3" max="9" hidden="true"/></cols>' },
    costs: { rows: PLACES.costs, state: "veryHidden" },
    scratch: { rows: [["remember the milk"]], state: "hidden" },
  });
  expect(notes).toContain("#sites: warning: column C is hidden, and read like the others");
  expect(notes).toContain("#costs: warning: this sheet is hidden, and is read like the others");
  expect(notes).toContain("#scratch: hidden, and not used");
});

test("a true number beside texts with a decimal comma is never taken for thousands", async () => {
  const customers = [
    ["customer", "demand"],
    ["X", "1,5"],
    ["Y", 2.125],
  ];
  await expect(read({ ...PLACES, customers })).rejects.toThrow("--decimal comma");
  expect((await read({ ...PLACES, customers }, { decimal: "comma" })).demand).toEqual([1.5, 2.125]);
});

test("prefixed tags, UTF-16, rich text and characters by their codes are read", () => {
  const parts = unzipSync(
    workbook({
      sheet: [
        [{ type: "inlineStr", xml: "<is><r><t>a&#128512;</t></r><r><t>_x0021_</t></r><rPh><t>b</t></rPh></is>" }, 2],
      ],
    }),
  );
  const prefixed = strFromU8(parts["xl/worksheets/sheet1.xml"]).replace(/<(\/?)(?=\w)/g, "<$1x:");
  parts["xl/worksheets/sheet1.xml"] = Buffer.from(`\ufeff${prefixed}`, "utf16le");
  expect(cellsOf(zipSync(parts, { level: 0 }))).toEqual([["a😀!", "2"]]);
});

test("a long sheet keeps every cell and row number", () => {
  const rows = list(20_000, (k) => (k % 7 === 3 ? [] : [`näme ${k}`, k % 5 ? k / 4 : null]));
  const found = parseWorkbook("book.xlsx", workbook({ rows }), {})[0].rows;
  expect(found.map(({ number, cells }) => [number, ...cells]).join("\n")).toBe(
    rows.flatMap((cells, k) => (cells.length > 0 ? [[k + 1, ...cells]] : [])).join("\n"),
  );
});

test("damage anywhere gives the same model or a plain message", async () => {
  const whole = readFileSync(fixture("merged-lanes.xlsx"));
  const expected = await parseModel(whole);
  const die = dice(1);
  let refused = 0;
  for (let trial = 0; trial < 120; trial++) {
    const bytes = Buffer.from(whole);
    bytes[die.int(4, bytes.length - 1)] ^= die.int(1, 255);
    const outcome = await parseModel(bytes).catch((error) => error);
    if (outcome instanceof InputError) refused++;
    else expect(outcome).toEqual(expected);
  }
  expect(refused).toBeGreaterThan(30);
  const parts = { ...unzipSync(whole), "xl/styles.xml": strToU8("<a><b></a>") };
  await expect(parseModel(zipSync(parts))).rejects.toThrow("damaged: xl/styles.xml is not XML");
});

test("a name that looks like an escape survives a plan, and one that the last release stored", async () => {
  const model = await readModel(fixture("escaped-name.csv"), { budget: 5 });
  const plan = await formatSolution(model, await solve(model), "xlsx");
  expect(parseWorkbook("plan.xlsx", plan, {})[1].rows[1].cells[0]).toBe("Line_x0042_");
  for (const stored of [
    await parseSolution(plan, model),
    await readSolution("test/fixtures/v2/escaped-name.xlsx", model),
  ])
    expect(check(model, stored.solution)).toMatchObject({ feasible: true, objective: 10 });
});

test("the reader runs without Node", async () => {
  const { outputFiles } = await build({
    entryPoints: ["dist/sheets/xlsx/read.js"],
    bundle: true,
    write: false,
    globalName: "reader",
  });
  const { parseWorkbook: inBrowser } = new Function("Buffer", "process", `${outputFiles[0].text}; return reader`)();
  expect(inBrowser("book.xlsx", new Uint8Array(workbook(PLACES)), {})[2].rows[1].cells).toEqual(["A", "1", "5"]);
});

test.runIf(isThorough)("half a million lanes fit in a heap of 96 MB", () => {
  const [sites, customers] = [list(100, (i) => `s${i}`), list(5000, (j) => `c${j}`)];
  const lanes = sites.flatMap((site, i) =>
    customers.map((customer, j) => `${site},${customer},${1 + Math.abs(i - j / 50).toFixed(2)}`),
  );
  path("large/sites.csv", ["site,capacity,fixed cost", ...sites.map((site) => `${site},9000,0`)].join("\n"));
  path("large/customers.csv", ["customer,demand", ...customers.map((customer) => `${customer},1`)].join("\n"));
  path("large/costs.csv", ["from,to,cost", ...lanes].join("\n"));
  const env = { ...process.env, NODE_OPTIONS: "--max-old-space-size=96" };
  expect(dmethodJson(["solve", path("large"), "--threads", 1], { env }).status).toBe("optimal");
});
