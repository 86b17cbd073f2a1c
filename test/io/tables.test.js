import { expect, test } from "vitest";
import { readModel } from "../../dist/io/index.js";
import { scratch } from "../support/command.js";

const path = scratch();
let folders = 0;

const TABLES = {
  "depots.csv": "Depot,Manager,Capacity (t),Fixed cost\nKöln,Ann,1200,52000.5\nLyon,Bo,unlimited,300\n",
  "shops.csv": "Shop,Demand,Priority\nNord,1500,high\nSüd,2.5,low\n",
  "lanes.csv": "From,To,km,Unit cost\nKöln,Nord,10,1.25\nKöln,Süd,20,3\nLyon,Süd,30,4\n",
};
const EXPECTED = {
  capacity: [1200, null],
  fixedCost: [52000.5, 300],
  demand: [1500, 2.5],
  unitCost: [
    [1.25, 3],
    [null, 4],
  ],
};

function read(changes, options, save = (text) => text) {
  const folder = `tables${folders++}`;
  for (const [file, text] of Object.entries({ ...TABLES, ...changes })) if (text) path(`${folder}/${file}`, save(text));
  return readModel(path(folder), options);
}

const european = (text) => text.replaceAll(",", ";").replace(/(\d)\.(\d)/g, "$1,$2");
const SAVED_AS = {
  "UTF-8 with a mark": (text) => `\ufeff${text}`,
  "UTF-16 and tabs": (text) => Buffer.from(`\ufeff${text.replaceAll(",", "\t")}`, "utf16le"),
  "windows-1252": (text) => Buffer.from(text, "latin1"),
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  "semicolons and decimal commas": european,
  "thousands points": (text) => european(text).replace(/(\d)(\d{3})\b/g, "$1.$2"),
  "thousands commas": (text) => text.replace(/(\d+)(\d{3}(\.\d)?)\b/g, '"$1,$2"'),
  "a sep line": (text) => `sep=;\n${european(text)}`,
  "one table in upper case": (text) => (text.startsWith("From") ? text.toUpperCase() : text),
  "padded cells": (text) => text.replaceAll(",", " , "),
  "quoted cells": (text) => text.replace(/[^,\n]+/g, '"$&"'),
  "empty rows and columns": (text) => text.replace(/^(?=.)/gm, ",").replaceAll("\n", ",\n,,,\n\n"),
  "a title": (text) => `Capacity, demand and cost plan\nDraft 3,,\n\n${text}`,
};

test.each(Object.keys(SAVED_AS))("tables saved with %s", async (form) => {
  expect(await read({}, {}, SAVED_AS[form])).toMatchObject({
    ...EXPECTED,
    names: { sites: ["Köln", "Lyon"], customers: ["Nord", "Süd"] },
  });
});

test("says which columns it used", async () => {
  const notes = [];
  await read({}, { onNote: (note) => notes.push(note) });
  expect(notes[0]).toMatch(
    /depots.csv: site = "Depot", capacity = "Capacity \(t\)", fixed-cost = "Fixed cost"; ignored: Manager$/,
  );
  expect(notes.join()).toContain("a cost is for one unit");
  expect(notes.at(-1)).toContain("2 sites, 2 customers, 3 lanes; total demand 1,502.50, total capacity unlimited");
});

test.each([
  ",Nord,Süd\nKöln,1.25,3\nLyon,,4\n",
  "from/to,Lyon,Köln\nSüd,4,3\nNord,-,1.25\n",
  "Süd,Nord,depot,sum\n3,1.25,Köln,4.25\n4,,Lyon,4\n",
])("a matrix either way round", async (text) => {
  expect(await read({ "lanes.csv": text })).toMatchObject(EXPECTED);
});

test("total costs, distances, coordinates and named columns", async () => {
  const costsOf = async (...args) => (await read(...args)).unitCost;
  expect(await costsOf({ "lanes.csv": "from,to,total cost\nKöln,Nord,3000\nLyon,Süd,10\n" })).toEqual([
    [2, null],
    [null, 4],
  ]);
  expect(await costsOf({}, { rate: 0.5 })).toEqual([
    [5, 10],
    [null, 15],
  ]);
  expect(await costsOf({}, { columns: { cost: "KM" } })).toEqual([
    [10, 20],
    [null, 30],
  ]);
  const placed = (axes) => ({
    "lanes.csv": null,
    "depots.csv": `site,capacity,fixed,${axes}\nA,5,1,0,0\n`,
    "shops.csv": `name,demand,${axes}\np,1,0,1\nq,1,3,4\n`,
  });
  expect(await costsOf(placed("x,y"), { rate: 2 })).toEqual([[2, 10]]);
  expect((await costsOf(placed("lon,lat"), { rate: 1 }))[0][0]).toBeCloseTo(111.195, 2);
  await expect(read(placed("x,y"))).rejects.toThrow("pass --costs, or --rate");
});

const edited = (file, from, to) => ({ [file]: TABLES[file].replace(from, to) });

test.each([
  [edited("shops.csv", "2.5", "NaN"), 'shops.csv: row 3: expected a number for the demand, found "NaN"'],
  [edited("shops.csv", "2.5", "-2"), "shops.csv: row 3: the demand is negative"],
  [edited("shops.csv", "Süd", "nord"), 'shops.csv: row 3: duplicate customer "nord", also in row 2'],
  [edited("shops.csv", "1500", "1,500"), "shops.csv: row 2: it has more cells than the header's 3"],
  [
    edited("shops.csv", "Priority", "Demand 2027"),
    '"Demand" or "Demand 2027" could be the demand column\n    --column demand=Demand\n',
  ],
  [edited("depots.csv", "Capacity (t)", "Größe"), "depots.csv: row 1: no column for capacity"],
  [edited("lanes.csv", "Lyon", "Lion"), 'lanes.csv: row 4: unknown site "Lion"'],
  [edited("lanes.csv", "Lyon", "Köln"), 'lanes.csv: row 4: duplicate lane from "Köln" to "Süd", also in row 3'],
  [{ "lanes.csv": ",Nord,West\nKöln,1,2\n" }, 'lanes.csv: row 1: unknown customer "West"'],
  [{ "shops.csv": "shop;demand\nNord;1.500\nSüd;2\n" }, 'row 2: "1.500" for the demand is ambiguous'],
  [{ "plants.csv": TABLES["depots.csv"] }, "depots.csv or plants.csv could be the sites\n    --sites "],
  [{ "shops.csv": null }, "no table of customers found"],
])("refuses case %#", async (changes, message) => {
  await expect(read(changes)).rejects.toThrow(message);
});
