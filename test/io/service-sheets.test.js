import { expect, test } from "vitest";
import { check, solve } from "../../dist/index.js";
import { formatModel, formatReport, formatSolution, readModel, readSheets, withFlags } from "../../dist/io/index.js";
import { headline } from "../../dist/plans/sentences.js";
import { dice, isThorough, list } from "../support/random.js";

const read = (files, flags) =>
  readSheets(
    Object.entries(files).map(([name, content]) => ({ name, content: content.replaceAll(" / ", "\n") })),
    withFlags({}, flags.split(" ")),
  );
const towns = { "towns.csv": "name,x,y,population / A,0,0,10 / B,3,4,20 / C,20,0,70 / D,40,0,25" };
const depots = {
  "sites.csv": "site,fixed cost / A,10 / B,30",
  "customers.csv": "customer,demand / P,6 / Q,4",
  "costs.csv": "site,customer,cost,km / A,P,1,5 / A,Q,1,50 / B,P,2,60 / B,Q,2,8",
};

test.each([
  [towns, "--objective most-covered --within 5 --open 2", "2 sites reach 100 of 125 people (80%) within 5."],
  [towns, "--objective fewest-sites --within 5 --service 50%", "1 site reaches 70 of 125 people (56%) within 5."],
  [towns, "--objective longest-distance --open 3", "With 3 sites, the longest distance is 5."],
  [
    { "m.csv": "minutes,N,S / a,3,20 / b,9,4 / c,15,30" },
    "--objective fewest-sites --within 15",
    "1 site reaches all 3 customers within 15 minutes.",
  ],
  [
    { "m.csv": "village,population,N,S / a,5,3,20 / b,7,19,4" },
    "--objective most-covered --within 9 --open 1",
    "1 site reaches 7 of 12 people (58%) within 9.",
  ],
  [
    { "m.csv": "site,fixed cost,a,b,c / N,10,1,5,9 / S,20,5,2,4" },
    "--objective most-covered --within 5 --budget 15",
    "1 site reaches 2 of 3 customers (67%) within 5.",
  ],
  [
    { "m.csv": ",1,2,3 / 1,0,5,9 / 2,5,0,6 / 3,9,6,0" },
    "--objective longest-distance --open 1",
    "With 1 site, the longest distance is 6.",
  ],
  [
    { "od.csv": "from,to,miles / a,b,4 / b,a,4 / b,c,3 / c,b,3" },
    "--objective longest-distance --open 1",
    "With 1 site, the longest distance is 4 miles.",
  ],
  [
    {
      "od.csv":
        "distance,name,DestinationName,demand / 1,A,0607.01,5 / 9,A,0607.02,7 / 8,B,0607.01,5 / 2,B,0607.02,7 / 3,A,0608.00,1 / 9,B,0608.00,1",
    },
    "--objective most-covered --within 4 --open 1",
    "1 site reaches 7 of 13 units of demand (54%) within 4.",
  ],
  [
    { "od.csv": "student,school,time / a,N,1 / a,S,9 / a,W,4 / b,N,7 / b,S,2 / b,W,5" },
    "--objective longest-distance --open 1 --column from=school --column to=student",
    "With 1 site, the longest distance is 5.",
  ],
  [
    { "towns.csv": "city,state,x,y,population / Salem,OR,0,0,10 / Salem,MA,90,0,20 / Boston,MA,93,4,70" },
    "--objective most-covered --within 5 --open 1",
    "1 site reaches 90 of 100 people (90%) within 5.",
  ],
  [
    { ...towns, "candidates.csv": "name / A / D" },
    "--objective most-covered --within 5 --open 1",
    "1 site reaches 30 of 125 people (24%) within 5.",
  ],
  [
    { "villages.csv": "id,x,y,population / 1,0,0,10 / 2,9,0,20", "clinics.csv": "id,x,y / 1,8,0 / 2,50,0" },
    "--objective most-covered --within 2 --open 2",
    "1 site reaches 20 of 30 people (67%) within 2.",
  ],
  [
    { "minutes.csv": ",A,B,C,D / A,1,4,9,9 / B,4,1,9,3", "people.csv": "village,population / A,1 / B,2 / C,50 / D,4" },
    "--objective most-covered --within 5 --open 1",
    "1 site reaches 7 of 57 people (12%) within 5 minutes.",
  ],
  [
    { "od.csv": "site,customer,minutes / 1,1,3 / 1,2,9 / 1,3,14 / 1,4,2 / 2,1,22 / 2,2,15 / 2,3,6 / 2,4,5" },
    "--objective longest-distance --open 1",
    "With 1 site, the longest distance is 14 minutes.",
  ],
  [
    { "m.csv": "site/customer,1,2,3 / 1,20,9,14 / 2,7,15,6" },
    "--objective longest-distance --open 1",
    "With 1 site, the longest distance is 15.",
  ],
  [
    { "m.csv": "Minutes,N,S / a,0:04:00,0:22:00 / b,0:09:00,0:15:00 / c,0:14:00,0:06:00" },
    "--objective longest-distance --open 1",
    "With 1 site, the longest distance is 14 minutes.",
  ],
  [
    { "towns.csv": "town,easting,northing,population / A,900,700,1 / B,903,704,1 / C,906,708,1" },
    "--objective longest-distance --open 1",
    "With 1 site, the longest distance is 5.",
  ],
  [depots, "--within 10", "Open 1 site, at a cost of 20. It reaches 6 of 10 units of demand (60%) within 10 km."],
  [
    depots,
    "--within 10 --service 0.8",
    "Open 2 sites, at a cost of 52. They reach 8 of 10 units of demand (80%) within 10 km.",
  ],
  [
    {
      ...depots,
      "sites.csv": "site,fixed cost / Plant,0 / A,10 / B,30",
      "inbound.csv": "from,to,cost / Plant,A,1 / Plant,B,1",
    },
    "--within 10 --service 100%",
    "at a cost of 64. They reach all 10 units of demand within 10 km.",
  ],
])("%j with %s", async (files, flags, sentence) => {
  const { model, fault, questions } = await read(files, flags);
  expect([fault, questions ?? []]).toEqual([undefined, []]);
  expect(headline(await solve(model))).toContain(sentence);
});

test("a bare matrix in a workbook is enough", async () => {
  const model = await readModel("test/fixtures/sheets/matrix-only-cover.xlsx", {
    objective: "fewest-sites",
    within: 10,
  });
  expect((await solve(model)).objective).toBe(2);
});

test("costs are not taken for distances, nor a row of distances for names", async () => {
  const costs = { ...depots, "costs.csv": "site,P,Q / A,1,1 / B,2,2" };
  expect((await read(costs, "--objective longest-distance --open 1")).questions[0].text).toMatch("seems to hold costs");
  expect(
    JSON.stringify((await read({ "m.csv": "0,5,9 / 5,0,6 / 9,6,0" }, "--objective longest-distance --open 1")).fault),
  ).toMatch("names in its first row");
});

test("the map marks who is not reached", async () => {
  const { model } = await read(towns, "--objective most-covered --within 5 --open 2");
  const page = await formatReport(model, await solve(model));
  expect(page.match(/<title>\w: demand \d+, not reached/g)).toEqual(["<title>D: demand 25, not reached"]);
});

test("many places keep no matrix, and still show one to a program that asks", async () => {
  const die = dice(1);
  const places = list(520, (k) => [`P${k}`, die.int(0, 999), die.int(0, 999), die.int(1, 9)]);
  const table = { "places.csv": ["name,x,y,demand", ...places].join(" / ") };
  const length = (i, j) => Math.hypot(places[i][1] - places[j][1], places[i][2] - places[j][2]);
  const near = places.flatMap((_, i) =>
    places.flatMap((own, j) => (i !== j && length(i, j) <= 90 ? `P${i},${own[0]},${2 * length(i, j)}` : [])),
  );
  const flags = "--open 200 --max-distance 90";
  const { model: map } = await read(table, `${flags} --rate 2`);
  const { model: sparse } = await read({ ...table, "costs.csv": ["from,to,cost", ...near].join(" / ") }, "--open 200");
  const dense = JSON.parse(JSON.stringify(map));
  expect(formatModel(map, "json") + formatModel(sparse, "json")).not.toContain("unitCost");
  expect(dense.unitCost[1][1]).toBe(0);
  expect(sparse.unitCost).toEqual(dense.unitCost);
  const result = await solve(map);
  for (const other of [dense, sparse]) expect((await solve(other)).objective).toBeCloseTo(result.objective, 5);
  expect(check(dense, result.solution).feasible).toBe(true);
  expect(await formatSolution(map, result, "csv")).toMatch(/flow_P\d+_P519,/);
});

test("two columns that may be coordinates are asked about", async () => {
  const files = { "towns.csv": "town,E,N / A,900,700 / B,903,704 / C,906,708 / D,909,712" };
  const { questions } = await read(files, "--objective longest-distance --open 1");
  expect(questions[0].answers[0].flags).toEqual(["--column", "x=E", "--column", "y=N"]);
});

test.runIf(isThorough)("the matrix of a large map is the caller's to edit", async () => {
  const rows = list(510, (k) => `P${k},${(k * 37) % 101},${(k * 53) % 103},1`);
  const fresh = async () =>
    (await read({ "p.csv": ["name,x,y,demand", ...rows].join(" / ") }, "--open 1 --rate 1")).model;
  const costOf = async (model) => (await solve(model)).objective;
  const [plain, edited, replaced, unplaced] = [
    await costOf(await fresh()),
    await fresh(),
    await fresh(),
    await fresh(),
  ];
  for (const row of edited.unitCost) for (const j of row.keys()) row[j] *= 2;
  replaced.unitCost = edited.unitCost.map((row) => [...row]);
  unplaced.coordinates = undefined;
  for (const model of [edited, replaced, { ...(await fresh()), rate: 2 }])
    expect(await costOf(model)).toBeCloseTo(2 * plain, 6);
  expect(await costOf(unplaced)).toBeCloseTo(plain, 6);
  expect(await costOf({ ...(await fresh()), maxDistance: 5 })).toBe(null);
});
