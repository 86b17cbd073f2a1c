import { expect, test } from "vitest";
import { formatModel, parseModel, readModel } from "../../dist/io/index.js";
import { parseModels } from "../../dist/io/parse-model.js";
import { expectClose, expectValidSolution } from "../support/expectations.js";
import { mipOptimum } from "../support/highs-oracle.js";
import { NETWORK_FIELDS, networkOptimum, tinyNetwork } from "../support/network-models.js";
import { dice, list, runs } from "../support/random.js";
import { solve } from "../support/solve.js";

const sum = (items, term) => items.map(term).join(" + ");
const less = (items, term) => items.map((item) => ` - ${term(item)}`).join("");
const pairs = (left, right) => left.flatMap((a) => right.map((b) => [a, b]));

/** Plants, depots and customers as a modeller writes them, in one of many styles. `change` may rewrite the rows. */
function written(seed, change = (rows) => rows) {
  const die = dice(`written ${seed}`);
  const [P, D, C, K] = [3, 4, 4, die.int(1, 2)].map((count) => list(count, (k) => k));
  const demand = C.map(() => K.map(() => die.int(4, 15)));
  const [f, g] = [(p, d, k) => `f${p}_${d}_${k}`, (d, c, k) => `g${d}_${c}_${k}`];
  const made = (p) => pairs(D, K).map(([d, k]) => f(p, d, k));
  const into = (d) => pairs(P, K).map(([p, k]) => f(p, d, k));
  const out = (d) => pairs(C, K).map(([c, k]) => g(d, c, k));
  const flows = [...P.flatMap(made), ...D.flatMap(out)];
  const sites = [...P.map((p) => `p${p}`), ...D.map((d) => `d${d}`)];
  const [side, scale, isTight] = [die.pick([into, out]), die.pick([1, 1, 2]), die.chance(0.6)];
  const sometimes = (rows, chance = 0.35) => (die.chance(chance) ? rows : []);
  const rows = [
    ...pairs(C, K).map(
      ([c, k]) => `need${c}_${k}: ${sum(D, (d) => g(d, c, k))} ${isTight ? "=" : ">="} ${demand[c][k]}`,
    ),
    ...pairs(D, K).map(
      ([d, k]) =>
        `balance${d}_${k}: ${sum(P, (p) => `${scale} ${f(p, d, k)}`)}${less(C, (c) => `${scale} ${g(d, c, k)}`)} ${isTight ? "=" : ">="} 0`,
    ),
    ...P.map((p) => `make${p}: ${made(p).join(" + ")} - ${die.int(25, 45) * K.length} p${p} <= 0`),
    ...D.map((d) => `hold${d}: ${side(d).join(" + ")} - ${die.int(20, 35) * K.length} d${d} <= 0`),
    ...sometimes(
      D.map((d) => `least${d}: ${side(d).join(" + ")} - ${die.int(5, 15)} d${d} >= 0`),
      isTight ? 0.5 : 0,
    ),
    ...sometimes(pairs(D, C).map(([d, c]) => `${g(d, c, 0)} - ${demand[c][0]} d${d} <= 0`)),
    ...sometimes(pairs(P, D).map(([p, d]) => `${f(p, d, 0)} - 1000 d${d} <= 0`)),
    ...sometimes(pairs(P, D).map(([p, d]) => `${sum(K, (k) => f(p, d, k))} <= ${die.int(15, 30)}`)),
    ...sometimes(P.map((p) => `${sum(D, (d) => f(p, d, 0))} <= ${die.int(20, 30)}`)),
    ...sometimes([`emissions: ${sum(flows, (flow) => `${die.int(1, 9)} ${flow}`)} <= ${380 * K.length}`]),
    ...sometimes([`${sum(D, (d) => `d${d}`)} <= 2`, "p0 - d1 <= 0"]),
  ];
  const bounds = sometimes(flows.filter(() => die.chance(0.3)).map((flow) => `${flow} <= ${die.int(5, 20)}`));
  const objective = `${sum(flows, (flow) => `${die.int(1, 12)} ${flow}`)} + ${sum(sites, (site) => `${die.int(20, 90)} ${site}`)}`;
  const text = [
    "Minimize",
    objective,
    "Subject To",
    ...die.shuffle(change(rows)),
    "Bounds",
    ...bounds,
    "Binary",
    ...sites,
  ];
  return parseModels([...text, "End"].join("\n"))[0];
}

test("networks are recognised however their rows are written, and have HiGHS's optimum", async () => {
  for (let seed = 0; seed < runs(50); seed++) {
    const model = written(seed);
    const [result, optimum] = [await solve(model), mipOptimum(model)];
    expect(result.kind, `seed ${seed}`).toBe("network");
    expect(result.status, `seed ${seed}`).toBe(typeof optimum === "string" ? optimum : "optimal");
    if (typeof optimum === "string") continue;
    expectClose(result.objective, optimum, 1e-6, `seed ${seed}`);
    expectValidSolution(model, result, `seed ${seed}`);
  }
});

test("a row that is changed at random is read rightly, or a note says what is in the way", async () => {
  const changes = [
    (row) => row.replace(/ - /, " + "),
    (row) => row.replace(/: /, ": 0.9 ").replace(/0\.9 (\d+) /, "0.9 "),
    (row) => row.replace(/[<>]?= /, ">= "),
    (row) => row.replace(/[<>]?= /, "<= "),
    (row) => row.replace(/= \d+$/, "= 3"),
    (row) => row.replace(/ ([<>]?=)/, " + 4 d2 $1"),
    (row) => row.replace(/ ([<>]?=)/, " - 2 g1_1_0 $1"),
  ];
  const kinds = new Set();
  for (let seed = 0; seed < runs(50); seed++) {
    const die = dice(seed);
    const model = written(seed, (rows) => {
      const chosen = die.pick(rows.filter((row) => row.includes(":")));
      return rows.map((row) => (row === chosen ? die.pick(changes)(row) : row));
    });
    const notes = [];
    const [result, optimum] = [await solve(model, { onNote: (note) => notes.push(note) }), mipOptimum(model)];
    kinds.add(result.kind);
    if (result.kind === "linear") {
      const [, culprit] = /nearly a network model, but (?:row|column) (\w+)/.exec(notes.join()) ?? [];
      const names = [...model.rows.map(({ name }, i) => name ?? String(i + 1)), ...model.names.variables];
      expect(names, `seed ${seed}: ${notes}`).toContain(culprit);
    }
    expect(result.status, `seed ${seed}`).toBe(typeof optimum === "string" ? optimum : "optimal");
    if (typeof optimum === "number") expectClose(result.objective, optimum, 1e-6, `seed ${seed}`);
  }
  expect([...kinds].sort()).toEqual(["linear", "network"]);
});

test("a near miss names its row", async () => {
  const model = written(1, (rows) => rows.map((row) => row.replace(/^(balance2_0: .*) 0$/, "$1 -7")));
  const notes = [];
  await solve(model, { onNote: (note) => notes.push(note) });
  expect(notes).toEqual([expect.stringMatching(/^this is nearly a network model, but row balance2_0 /)]);
});

test("a minimum may be met by transfers that no plant feeds", async () => {
  expect(await solve(await readModel("test/fixtures/models/unfed-cycle.lp"))).toMatchObject({
    kind: "network",
    objective: 90,
  });
});

test("a lane's bound with room to spare holds when a flag raises the demand", async () => {
  expect((await solve(await readModel("test/fixtures/models/spare-bounds.lp", { demandFactor: 2 }))).objective).toBe(
    238,
  );
});

test.each(["mps", "lp"])("an export to %s has the network's optimum", async (ending) => {
  for (let run = 0; run < runs(30); run++) {
    const model = tinyNetwork(dice(`${ending} ${run}`).int(0, 2 ** NETWORK_FIELDS.length - 1), run);
    const [result, optimum] = [await solve(await parseModel(formatModel(model, ending))), networkOptimum(model)];
    expect(result.status, `run ${run}`).toBe(typeof optimum === "string" ? optimum : "optimal");
    if (typeof optimum === "number") expectClose(result.objective, optimum, 1e-6, `run ${run}`);
  }
});
