// A small facility model, written with one idiom of modellers each; in any order of rows and columns, and with scaled rows.
import { shuffled } from "./block-models.js";
import { dice, list } from "./random.js";

const ones = (variables, weight = 1) => variables.map((j) => [j, weight]);

/** The parts that the idioms are made of. */
function partsOf(die) {
  const [columns, rows] = [[], []];
  const column = (cost, upper = null, integer = false) => columns.push({ cost, lower: 0, upper, integer }) - 1;
  const row = (terms, lower, upper) => rows.push({ terms, lower, upper });
  const binary = (cost) => column(cost, 1, true);
  const demand = list(die.int(6, 8), () => die.int(2, 9));
  const capacity = list(die.int(3, 4), () => die.int(18, 40));
  const lanes = (make) => capacity.map((_, i) => demand.map((amount, j) => make(amount, i, j)));
  const gates = () => capacity.map(() => binary(die.int(10, 90)));
  const hold = (flow, terms, side = () => 0) => flow.map((own, i) => row([...ones(own), ...terms(i)], null, side(i)));
  const choose = (assigned, least = 1) => demand.map((_, j) => row(ones(assigned.map((own) => own[j])), least, 1));
  const flows = () => {
    const flow = lanes(() => column(die.int(1, 99) / 10));
    for (const [j, amount] of demand.entries()) row(ones(flow.map((own) => own[j])), amount, amount);
    return flow;
  };
  const plain = (open = gates()) => {
    const flow = flows();
    hold(flow, (i) => [[open[i], -capacity[i]]]);
    return { flow, open };
  };
  /** The objective becomes one column. */
  const total = (upper, integer, isEquality) => {
    const terms = columns.flatMap(({ cost }, j) => (cost === 0 ? [] : [[j, -cost]]));
    for (const own of columns) own.cost = 0;
    row([...terms, [column(1, upper, integer), 1]], 0, isEquality ? 0 : null);
  };
  return { die, columns, rows, column, row, binary, demand, capacity, lanes, gates, hold, choose, flows, plain, total };
}

const amounts =
  (isEquality) =>
  ({ die, plain, lanes, binary, row, choose }) => {
    const [{ flow }, room] = [plain(), isEquality ? 0 : die.pick([0, 50])];
    const assigned = lanes((amount, i, j) => {
      const own = binary(die.pick([0, 0, 3]));
      row(
        [
          [flow[i][j], 1],
          [own, -amount - room],
        ],
        isEquality ? 0 : null,
        0,
      );
      return own;
    });
    choose(assigned);
  };

/** By name: the structure that the idiom must get, and how it is written. */
export const IDIOMS = {
  "1 − closed": [
    "transport",
    ({ die, flows, hold, capacity, binary, row }) => {
      const closed = capacity.map(() => binary(-die.int(10, 90)));
      hold(
        flows(),
        (i) => [[closed[i], capacity[i]]],
        (i) => capacity[i],
      );
      if (die.chance(0.5)) row(ones(closed), 1, null);
    },
  ],
  overflow: [
    "general",
    ({ die, flows, gates, hold, capacity, column }) => {
      const open = gates();
      hold(flows(), (i) => [
        [open[i], -capacity[i]],
        [column(die.int(2, 15), die.pick([null, 6, 9])), -1],
      ]);
    },
  ],
  sizes: [
    "general",
    ({ die, flows, gates, hold, capacity, row }) => {
      const [small, large] = [gates(), gates()];
      hold(flows(), (i) => [
        [small[i], -capacity[i]],
        [large[i], -2 * capacity[i]],
      ]);
      for (const [i, own] of die.chance(0.5) ? small.entries() : []) row(ones([own, large[i]]), null, 1);
    },
  ],
  units: ["general", ({ die, plain, capacity, column }) => plain(capacity.map(() => column(die.int(10, 50), 3, true)))],
  "a row on flows and sites": [
    "general",
    ({ die, plain, row }) => {
      const { flow, open } = plain();
      row([...flow.flat().map((y) => [y, die.int(1, 5)]), ...ones(open, 20)], null, die.int(140, 260));
    },
  ],
  "y = demand · assigned": ["transport", amounts(true)],
  "y ≤ demand · assigned": ["transport", amounts(false)],
  "a bounded total": [
    "transport",
    ({ die, plain, total }) => {
      plain();
      total(die.int(200, 450), false, die.chance(0.5));
    },
  ],
  "a whole total": [
    "transport",
    ({ die, plain, total }) => {
      plain();
      total(die.pick([null, die.int(200, 450)]), true, false);
    },
  ],
  "an index, and sites that open only if used": [
    "transport",
    ({ die, gates, lanes, binary, choose, hold, row, column, demand, total }) => {
      const [open, assigned] = [gates(), lanes(() => binary(die.int(1, 60)))];
      choose(assigned);
      hold(
        assigned,
        () => [],
        () => die.int(2, 4),
      );
      lanes((_, i, j) =>
        row(
          [
            [assigned[i][j], 1],
            [open[i], -1],
          ],
          null,
          0,
        ),
      );
      for (const [i, own] of assigned.entries()) row([...ones(own), [open[i], -1]], 0, null);
      for (const j of demand.keys())
        row([...assigned.slice(1).map((own, i) => [own[j], i + 1]), [column(0, open.length - 1, true), -1]], 0, 0);
      total(die.int(200, 600), true, true);
    },
  ],
  "rows y = 0": [
    "transport",
    ({ die, lanes, binary, choose, row, capacity }) => {
      const assigned = lanes(() => binary(-die.int(1, 60)));
      choose(assigned, null);
      for (const [i, own] of assigned.entries())
        row(
          own.map((y) => [y, die.int(3, 15)]),
          null,
          capacity[i],
        );
      for (const own of assigned) row([[die.pick(own), 1]], 0, 0);
    },
  ],
  "a redundant row": [
    "transport",
    ({ plain, rows, demand, row }) => {
      const { flow } = plain();
      rows.push(rows[0], rows.at(-1));
      row(
        flow.map((own, i) => [own[0], i + 1]),
        null,
        5 * demand[0],
      );
    },
  ],
};

export function idiomModel(name, seed) {
  const parts = partsOf(dice(`${name} ${seed}`));
  IDIOMS[name][1](parts);
  return shuffled(parts.die, parts.columns, parts.rows);
}
