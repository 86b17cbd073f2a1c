import { expect, test } from "vitest";
import { check, sweep } from "../../dist/index.js";
import { formatModel, formatModelWorkbook, formatSolution, parseModel, readSheets } from "../../dist/io/index.js";
import { expectClose, expectWholeLedger } from "../support/expectations.js";
import { mipOptimum } from "../support/highs-oracle.js";
import { dice, list, runs } from "../support/random.js";
import { allChoices, objectiveOf, serviceModel, serviceOptimum } from "../support/service-models.js";
import { solve } from "../support/solve.js";

function expectOptimum(model, result, optimum, context) {
  expect(result.status, context).toBe(typeof optimum === "number" ? "optimal" : optimum);
  expectWholeLedger(result, context);
  if (!result.solution) return;
  expectClose(result.objective, optimum, 1e-7, context);
  expectClose(check(model, result.solution).objective, optimum, 1e-7, context);
}

const bestFirst = ({ objective }, values) =>
  values
    .filter((value) => typeof value === "number")
    .sort((left, right) => (objective === "most-covered" ? right - left : left - right));

test("every objective, with every rule and way to state lanes, gives the optimum of HiGHS", async () => {
  for (let seed = 0; seed < runs(160); seed++) {
    const { model, plain } = serviceModel(seed);
    const optimum = serviceOptimum(plain);
    const rare = seed % 7 === 0 ? [{ bound: "paper", threshold: 0, iterations: 3 }] : [];
    for (const options of [
      {},
      { threshold: Infinity },
      { threshold: 0, iterations: 2, bound: seed % 3 ? "priced" : "lp" },
      ...rare,
    ])
      expectOptimum(model, await solve(model, options), optimum, `seed ${seed} ${JSON.stringify({ options, model })}`);
  }
});

test("the alternatives are those of enumeration", async () => {
  for (let seed = 0; seed < runs(120); seed++) {
    const isPlain = seed % 5 !== 0;
    const { model, plain } = serviceModel(
      seed,
      isPlain ? { sites: [4, 9], customers: [4, 12], isPlain } : { sites: [2, 3] },
    );
    const byHighs = (open) =>
      open.some((value, i) => plain.open?.[i] === !value)
        ? null
        : serviceOptimum({ ...plain, open: open.map(Boolean) });
    if (!isPlain && model.objective === "cost") continue;
    const values = bestFirst(
      plain,
      allChoices(plain.capacity.length).map((open) => (isPlain ? objectiveOf(plain, open) : byHighs(open))),
    );
    const {
      objective,
      alternatives = [],
      status,
    } = await solve(model, { alternatives: 4, ...(seed % 3 === 0 && { threshold: 0 }) });
    const context = `seed ${seed} ${JSON.stringify(model)}`;
    const found = status === "optimal" ? [objective, ...alternatives.map((own) => own.objective)] : [];
    expect(found.length, context).toBe(Math.min(5, values.length));
    for (const [k, value] of found.entries()) expectClose(value, values[k], 1e-7, context);
  }
});

test("models large enough for a core or a growing set of customers match enumeration, also when resumed", async () => {
  for (let seed = 0; seed < runs(8); seed++) {
    const built = serviceModel(seed, { sites: [70, 90], customers: [150, 170], isPlain: true });
    const fields = { count: { min: 2, max: 2 }, rules: [], open: undefined, ...(seed % 4 === 1 && { within: 13 }) };
    const [model, plain] = [
      { ...built.model, ...fields },
      { ...built.plain, ...fields },
    ];
    const sites = [...plain.capacity.keys()];
    const only = (pair) => ({
      ...plain,
      ...Object.fromEntries(
        ["capacity", "fixedCost", "distance", "unitCost"].map((key) => [key, pair.map((i) => plain[key][i])]),
      ),
    });
    const [optimum = "infeasible"] = bestFirst(
      plain,
      sites.flatMap((i) => sites.slice(0, i).map((other) => objectiveOf(only([i, other]), [1, 1]))),
    );
    let resume;
    const checkpoint = (stored) => {
      resume = stored;
    };
    await solve(model, { subgraphLimit: 1, iterations: 3, checkpoint });
    expectOptimum(model, await solve(model), optimum, `seed ${seed}`);
    expectOptimum(model, await solve(model, { resume, iterations: 10 }), optimum, `seed ${seed} resumed`);
  }
});

test("each customer goes to the nearest open site with room", async () => {
  let checked = 0;
  for (let seed = 0; seed < runs(150); seed++) {
    const { model, plain } = serviceModel(seed, { sites: [3, 6], customers: [5, 9] });
    const { solution } = model.objective === "cost" ? {} : await solve(model);
    const load = (site) => solution.flows.reduce((all, flow) => all + (flow.site === site ? flow.amount : 0), 0);
    for (const { site, customer, amount } of solution ? [...solution.flows, ...(solution.unmet ?? [])] : []) {
      const own = plain.distance[site]?.[customer] ?? plain.within;
      const hasRoom = (i) => (plain.capacity[i] ?? Infinity) - load(i) > (plain.singleSource ? amount : 0) + 1e-6;
      const isNearer = (open, i) => open && (plain.distance[i][customer] ?? Infinity) < own - 1e-6 && hasRoom(i);
      expect(solution.values.findIndex(isNearer), `seed ${seed}`).toBe(-1);
      checked++;
    }
  }
  expect(checked).toBeGreaterThan(runs(150));
});

test("a model has the same optimum as JSON, as a workbook and as an LP file, and its plan is a start", async () => {
  for (let seed = 0; seed < runs(48); seed++) {
    const { model } = serviceModel(seed, { sites: [2, 5], customers: [3, 6] });
    const result = await solve(model);
    const [optimum, context] = [result.objective ?? "infeasible", `seed ${seed} ${JSON.stringify(model)}`];
    const book = await readSheets([{ name: "model.xlsx", content: await formatModelWorkbook(model) }], {});
    expect([book.fault, book.questions ?? []], context).toEqual([undefined, []]);
    const linear = await parseModel(formatModel(model, "lp", { links: seed % 3 === 0 }));
    for (const other of [await parseModel(formatModel(model, "json")), book.model, linear])
      expectOptimum(other, await solve(other), optimum, context);
    if (!result.solution) continue;
    expectClose(
      (await solve(model, { start: result.solution, signal: AbortSignal.abort() })).objective,
      optimum,
      1e-7,
      context,
    );
    expect(await formatSolution(model, result, "csv")).toMatch(/^variable,value,from,to/);
  }
});

test("textbook coverings and centres are recognised, and near misses keep their optimum", async () => {
  for (let seed = 0; seed < runs(60); seed++) {
    const die = dice(seed);
    const [m, n, kind] = [die.int(4, 7), die.int(4, 7), seed % 3];
    const sites = list(m, (i) => i);
    const row = (variables, coefficients, sides) => ({ variables, coefficients, ...sides });
    const ones = (variables, sides) =>
      row(
        variables,
        variables.map(() => 1),
        sides,
      );
    const some = () => die.shuffle(sites).slice(0, die.int(2, 3));
    const count = ones(sites, die.pick([{ upper: 2 }, { lower: 2, upper: 2 }]));
    const z = (i, j) => m + 1 + j * m + i;
    const model = [
      () => ({
        sense: "min",
        objective: sites.map(() => die.int(1, 9)),
        rows: list(n, () => ones(some(), { lower: 1 })),
      }),
      () => ({
        sense: "max",
        objective: [...sites.map(() => 0), ...list(n, () => die.int(0, 9))],
        rows: [
          count,
          ...list(n, (j) => ((own) => row([...own, m + j], [...own.map(() => 1), -1], { lower: 0 }))(some())),
        ],
      }),
      () => ({
        sense: "min",
        objective: list(m + 1 + m * n, (j) => 2 * (j === m)),
        rows: [
          count,
          ...list(n, (j) => [
            ones(
              sites.map((i) => z(i, j)),
              { lower: 1, upper: 1 },
            ),
            row([...sites.map((i) => z(i, j)), m], [...sites.map(() => die.int(1, 60) / 2), -1], { upper: 0 }),
            ...sites.map((i) => row([z(i, j), i], [1, -1], { upper: 0 })),
          ]).flat(),
        ],
      }),
    ][kind]();
    const [isWhole, isLongest] = [die.chance(0.5), (j) => kind === 2 && j === m];
    Object.assign(model, {
      kind: "linear",
      constant: 3,
      upper: model.objective.map((_, j) => (isLongest(j) ? null : 1)),
      integer: model.objective.map((_, j) => j < m || (isWhole && !isLongest(j))),
    });
    const result = await solve(model);
    expect(result.kind, `seed ${seed}`).toBe("facility-location");
    expect(result.breakdown.chosen.length).toBeGreaterThan(0);
    expectOptimum(model, result, mipOptimum(model), `seed ${seed}`);
    const [changed, j] = [die.pick(model.rows), die.int(0, model.objective.length - 1)];
    die.pick([
      () => changed.coefficients.splice(-1, 1, die.pick([-2, 0.5, 2])),
      () => changed.variables.includes(j) || changed.variables.splice(0, 1, j),
      () => model.objective.splice(j, 1, die.pick([-1, 1]) * (isLongest(j) ? 0 : 1)),
      () => model.upper.splice(j, 1, die.pick([0, 2, 12])),
      () => model.integer.splice(j, 1, !model.integer[j]),
    ])();
    const [near, optimum] = [await solve(model), mipOptimum(model, { presolve: "off" })];
    if (typeof optimum === "number")
      expectClose(near.objective, optimum, 1e-6, `seed ${seed} ${JSON.stringify(model)}`);
    else expect(near.status).toBe(optimum);
  }
});

const line = {
  kind: "facility-location",
  capacity: [null, null],
  fixedCost: [0, 0],
  demand: [5, 3, 2],
  distance: [
    [1, 4, 9],
    [8, 5, 7],
  ],
  names: { sites: ["West", "East"], customers: ["A", "B", "C"] },
};

test("a sweep varies the radius and the service level", async () => {
  const objectives = async (fields, range) =>
    (await sweep({ ...line, ...fields }, range)).map(({ result }) => result.objective);
  expect(
    await objectives(
      { objective: "most-covered", count: { max: 1 } },
      { parameter: "within", from: 1, to: 9, step: 4 },
    ),
  ).toEqual([5, 8, 10]);
  expect(
    await objectives({ objective: "fewest-sites", within: 7 }, { parameter: "service", from: 0.8, to: 1, step: 0.2 }),
  ).toEqual([1, 2]);
});

test("a network keeps its service level", async () => {
  const lanes = { from: [0, 0, 1, 2], to: [1, 2, 3, 3], cost: [1, 1, 1, 4], distance: [50, 50, 30, 10] };
  const model = {
    kind: "network",
    capacity: [null, null, null],
    fixedCost: [0, 0, 7],
    demand: [[10]],
    lanes,
    within: 20,
  };
  expect((await solve(model)).breakdown.service).toMatchObject({ reached: 0, longest: 30 });
  expect(await solve({ ...model, service: 0.6 })).toMatchObject({
    objective: 45,
    breakdown: { service: { reached: 6 } },
  });
});

test("a customer out of reach is named, with the nearest site", async () => {
  const { reason } = await solve({ ...line, objective: "fewest-sites", within: 5 });
  expect(reason).toMatch("C (the nearest site is East, 7 away); no site is within 5 of them");
  expect((await solve({ ...line, objective: "fewest-sites", within: 5, service: 0.9 })).reason).toMatch(
    /only 80% .* C \(the nearest/,
  );
});

test.each([
  [{ objective: "fewest-sites" }, /add --within D/],
  [{ objective: "most-covered", within: 3 }, /add --open N or --budget B/],
  [{ rate: 1, service: 0.5 }, /--service needs a distance; add --within D/],
  [{}, /add --rate/],
  [{ distance: undefined, unitCost: line.distance, objective: "longest-distance" }, /needs distances/],
  [
    { distance: undefined, lanes: { from: [0, 0], to: [1, 1], cost: [1, 2] } },
    /lanes.to\[1\]: the same site and customer as lane 0/,
  ],
])("%j is refused", async (fields, message) => {
  await expect(solve({ ...line, ...fields })).rejects.toThrow(message);
});

const located = (fields, sites, customers) => ({
  kind: "facility-location",
  capacity: list(sites, () => null),
  fixedCost: list(sites, () => 0),
  demand: list(customers, () => 1),
  ...fields,
});

test("the longest distance is exact on a step that binary numbers miss", async () => {
  for (let seed = 0; seed < runs(60); seed++) {
    const { int } = dice(seed);
    const distance = list(3, () => list(3, () => (3 * int(4, 15)) / 10));
    const { objective } = await solve(located({ distance, count: { max: 1 }, objective: "longest-distance" }, 3, 3));
    expect(objective, `seed ${seed}`).toBe(Math.min(...distance.map((row) => Math.max(...row))));
  }
});

test("a few subgraphs give a plan with few sites where capacities bind and the radius is short", async () => {
  const { int } = dice(1);
  const places = list(300, () => [int(0, 1000), int(0, 1000)]);
  const fields = { coordinates: { sites: places, customers: places }, objective: "fewest-sites", within: 130 };
  const model = located({ ...fields, capacity: list(300, () => 12) }, 300, 300);
  const { objective, bound } = await solve(model, { subgraphLimit: 3 });
  expect(objective).toBeLessThan(1.5 * bound);
});

test("runners-up may differ in who is counted as reached, or in a site that costs nothing", async () => {
  const rows = [0, 1, 1].map((x, k) => ({ variables: [x, 2 + k], coefficients: [-1, 1], upper: 0 }));
  const binary = { upper: list(5, () => 1), integer: list(5, () => true) };
  const ranking = async (model) => (await solve(model, { alternatives: 5 })).alternatives.map((own) => own.objective);
  expect(await ranking({ kind: "linear", sense: "max", objective: [-4, -6, 5, 4, 3], ...binary, rows })).toEqual([
    1, 1, 0, -1, -2,
  ]);
  const model = located({ fixedCost: [0, 3, 4], unitCost: [[5], [1], [2]], distance: [[1], [1], [1]] }, 3, 1);
  expect(await ranking({ ...model, within: 2, service: 0 })).toEqual(await ranking(model));
});
