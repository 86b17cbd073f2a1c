// Ten ordinary models that are not of our shapes, written as a modeller would write them.
import { dice, list } from "../test/support/random.js";

/** A row is a list of [coefficient, variable]. */
function builder() {
  const model = { kind: "linear", sense: "min", objective: [], lower: [], upper: [], integer: [], rows: [] };
  const variable =
    (integer) =>
    (cost, upper = null) => {
      model.lower.push(0);
      model.upper.push(upper);
      model.integer.push(integer);
      return model.objective.push(cost) - 1;
    };
  const row = (terms, lower, upper) =>
    model.rows.push({
      variables: terms.map(([, j]) => j),
      coefficients: terms.map(([weight]) => weight),
      lower,
      upper,
    });
  return {
    model,
    amount: variable(false),
    count: variable(true),
    binary: (cost = 0) => variable(true)(cost, 1),
    atMost: (terms, side) => row(terms, null, side),
    atLeast: (terms, side) => row(terms, side, null),
    equal: (terms, side) => row(terms, side, side),
  };
}

const ones = (variables) => variables.map((j) => [1, j]);
const pairs = (count) => list(count, (i) => list(i, (k) => [k, i])).flat();

const MAKERS = {
  "bin packing"({ int }, { binary, atMost, equal }) {
    const [sizes, used] = [list(30, () => int(15, 60)), list(16, () => binary(1))];
    const put = sizes.map(() => used.map(() => binary()));
    for (const bins of put) equal(ones(bins), 1);
    for (const [b, bin] of used.entries()) atMost([...sizes.map((size, i) => [size, put[i][b]]), [-100, bin]], 0);
  },

  roster({ int }, { binary, atMost, atLeast }) {
    const works = list(18, () => list(21, () => list(3, () => binary(int(1, 9)))));
    for (const days of works) {
      atMost(ones(days.flat()), 15);
      atLeast(ones(days.flat()), 12);
      for (const [d, shifts] of days.entries()) {
        atMost(ones(shifts), 1);
        if (d > 0) atMost(ones([days[d - 1][2], shifts[0], shifts[1]]), 1);
        if (d > 4) atMost(ones(days.slice(d - 5, d + 1).flat()), 5);
      }
    }
    for (let k = 0; k < 63; k++) atLeast(ones(works.map((days) => days.flat()[k])), int(3, 5));
  },

  "unit commitment"({ int }, { amount, binary, atMost, atLeast, equal }) {
    const units = list(12, () => {
      const [most, running, price, start] = [int(80, 400), int(100, 700), int(15, 40), int(500, 4000)];
      const hours = list(24, () => ({ on: binary(running), starts: binary(start), power: amount(price) }));
      for (const [t, { on, starts, power }] of hours.entries()) {
        atMost(
          [
            [1, power],
            [-most, on],
          ],
          0,
        );
        atLeast(
          [
            [1, power],
            [-0.4 * most, on],
          ],
          0,
        );
        atMost([...ones(hours.slice(Math.max(0, t - 3), t + 1).map((own) => own.starts)), [-1, on]], 0);
        if (t > 0)
          atLeast(
            [
              [1, starts],
              [-1, on],
              [1, hours[t - 1].on],
            ],
            0,
          );
        if (t > 0)
          atMost(
            [
              [1, power],
              [-1, hours[t - 1].power],
            ],
            0.5 * most,
          );
      }
      return hours;
    });
    for (let t = 0; t < 24; t++)
      equal(ones(units.map((hours) => hours[t].power)), Math.round(1300 + 600 * Math.sin(t / 4)) + int(0, 90));
  },

  tour({ int }, { amount, binary, atMost, equal }) {
    const towns = list(16, () => [int(0, 100), int(0, 100)]);
    const goes = towns.map(([x, y], i) =>
      towns.map(([u, v], k) => (i === k ? -1 : binary(Math.round(Math.hypot(x - u, y - v))))),
    );
    const place = towns.map(() => amount(0, 15));
    for (const i of towns.keys()) {
      for (const own of [goes[i], goes.map((from) => from[i])]) equal(ones(own.filter((j) => j >= 0)), 1);
      for (let k = 1; k < 16 && i > 0; k++)
        if (k !== i)
          atMost(
            [
              [1, place[i]],
              [-1, place[k]],
              [16, goes[i][k]],
            ],
            15,
          );
    }
  },

  "exam slots"({ chance }, { binary, atMost, equal }) {
    const used = list(8, () => binary(1));
    const sits = list(28, () => used.map(() => binary()));
    for (const slots of sits) equal(ones(slots), 1);
    for (const [i, k] of pairs(28).filter(() => chance(0.25)))
      for (const [s, slot] of used.entries())
        atMost(
          [
            [1, sits[i][s]],
            [1, sits[k][s]],
            [-1, slot],
          ],
          0,
        );
  },

  "cutting stock"({ int }, { count, atLeast }) {
    const widths = list(14, () => int(12, 48));
    const patterns = list(300, () => {
      const pieces = widths.map(() => 0);
      for (let [left, i] = [100, int(0, 13)]; widths[i] <= left; i = int(0, 13))
        [left, pieces[i]] = [left - widths[i], pieces[i] + 1];
      return { pieces, rolls: count(1) };
    });
    for (const i of widths.keys())
      atLeast(
        patterns.filter(({ pieces }) => pieces[i]).map(({ pieces, rolls }) => [pieces[i], rolls]),
        int(20, 200),
      );
  },

  "index tracking"({ int }, { amount, binary, atMost, atLeast, equal }) {
    const shares = list(30, () => ({ held: binary(), weight: amount(0) }));
    for (const { held, weight } of shares) {
      atMost(
        [
          [1, weight],
          [-0.4, held],
        ],
        0,
      );
      atLeast(
        [
          [1, weight],
          [-0.05, held],
        ],
        0,
      );
    }
    equal(ones(shares.map(({ weight }) => weight)), 1);
    atMost(ones(shares.map(({ held }) => held)), 4);
    for (let week = 0; week < 20; week++) {
      const market = int(-30, 30) / 1000;
      equal(
        [...shares.map(({ weight }) => [market + int(-20, 20) / 1000, weight]), [1, amount(1)], [-1, amount(1)]],
        market,
      );
    }
  },

  tardiness({ int }, { amount, binary, atLeast }) {
    const jobs = list(9, () => ({ takes: int(3, 20), due: int(10, 70), start: amount(0), late: amount(int(1, 6)) }));
    for (const { takes, due, start, late } of jobs)
      atLeast(
        [
          [1, late],
          [-1, start],
        ],
        takes - due,
      );
    for (const [one, other] of pairs(9).map((pair) => pair.map((k) => jobs[k]))) {
      const isFirst = binary();
      atLeast(
        [
          [1, other.start],
          [-1, one.start],
          [-10_000, isFirst],
        ],
        one.takes - 10_000,
      );
      atLeast(
        [
          [1, one.start],
          [-1, other.start],
          [10_000, isFirst],
        ],
        other.takes,
      );
    }
  },

  "crew pairing"({ int, shuffle }, { binary, equal }) {
    const flights = list(45, (k) => k);
    const duties = list(2000, (k) => (k < 45 ? [k] : shuffle(flights).slice(0, int(2, 5))));
    const chosen = duties.map((own) => binary(int(300, 500) + 90 * own.length));
    for (const flight of flights) equal(ones(chosen.filter((_, k) => duties[k].includes(flight))), 1);
  },

  workforce({ int }, { amount, count, atMost, equal }) {
    for (let plant = 0; plant < 3; plant++) {
      let [before, stocked] = [[], []];
      for (let month = 0; month < 12; month++) {
        const [staff, overtime, made, stock] = [count(2600), amount(27), amount(10), amount(3)];
        equal([[1, staff], [-1, count(int(900, 1200))], [1, count(1700)], ...before], month === 0 ? 40 : 0);
        atMost(
          [
            [int(35, 45) / 10, made],
            [-160, staff],
            [-1, overtime],
          ],
          0,
        );
        atMost(
          [
            [1, overtime],
            [-15, staff],
          ],
          0,
        );
        equal([[1, made], [-1, stock], ...stocked], int(1000, 3000));
        [before, stocked] = [[[-1, staff]], [[1, stock]]];
      }
    }
  },
};

export const AWKWARD = Object.keys(MAKERS);

export function awkwardModel(name, seed = 1) {
  const built = builder();
  MAKERS[name](dice(`${name} ${seed}`), built);
  return built.model;
}
