// Tiny models with every awkward feature. All numbers are multiples of 0.001, so the oracle can be exact.
import { dice, list } from "./random.js";

const thousandths = (value) => Math.round(value * 1000) / 1000 + 0;

/** A source of numbers in one style: few values (ties), whole, fractional, or from 1e-3 to 1e9. */
function numbers(die, style) {
  const draw = {
    ties: () => die.int(1, 3),
    whole: () => die.int(1, 30),
    fractions: () => die.int(1, 9999) / 1000,
    wide: () => die.int(1, 9) * 10 ** die.int(-3, 8),
  }[style];
  const negatives = die.pick([0, 0, 0.3]);
  const amount = () => (die.chance(0.12) ? 0 : thousandths(draw()));
  const signed = () => (die.chance(negatives) ? 0 - amount() : amount());
  /** A side that some subset of the row meets exactly or nearly. */
  const side = (row, scale = 1) => {
    const reached = row.reduce((total, value) => total + (die.chance(0.5) ? scale * value : 0), 0);
    return thousandths(reached + die.pick([0, 0, 1, 1, -1]) * amount());
  };
  /** Columns of `height` entries; sometimes one repeats the one before. */
  const columns = (count, makers) => {
    const made = [];
    while (made.length < count)
      made.push(made.length > 0 && die.chance(0.15) ? made.at(-1) : makers.map((make) => make()));
    return makers.map((_, i) => made.map((column) => column[i]));
  };
  return { amount, signed, side, columns };
}

const MAKERS = {
  "facility-location"(die, { amount, signed }) {
    const [sites, customers] = [die.int(1, 6), die.int(1, 5)];
    const missing = die.pick([0, 0, 0.3]);
    return {
      capacity: list(sites, () => (die.chance(0.15) ? null : thousandths(amount() + amount()))),
      fixedCost: list(sites, signed),
      demand: list(customers, amount),
      unitCost: list(sites, () => list(customers, () => (die.chance(missing) ? null : signed()))),
    };
  },

  "fixed-charge"(die, { amount, signed, side, columns }) {
    const makers = [() => thousandths(signed() + amount()), signed, signed, ...list(die.int(0, 3), () => amount)];
    const [revenue, charge, weight, ...usage] = columns(die.int(1, 5), makers);
    return { revenue, charge, weight, budget: side(weight), usage, available: usage.map((row) => side(row)) };
  },

  "binary-program"(die, { signed, side, columns }) {
    const [profit, ...usage] = columns(
      die.int(1, 9),
      list(die.int(1, 5), () => signed),
    );
    const available = usage.map((row) => side(row));
    if (usage.length > 0 && die.chance(0.2)) {
      // An equality, which often leaves the LP feasible and no variant.
      usage.push(usage[0].map((value) => 0 - value));
      available.push(0 - available[0]);
    }
    return { profit, usage, available };
  },

  "investment-program"(die, { amount, signed, side, columns }) {
    const [size, periods, limits, targets] = [die.int(1, 5), die.int(0, 2), die.int(0, 2), die.int(0, 2)];
    const [profit, ...rows] = columns(
      size,
      list(1 + periods + limits + targets, () => signed),
    );
    const [resourceUse, usage, contribution] = [periods, limits, targets].map((count) => rows.splice(0, count));
    const lower = list(size, () => die.pick([0, 0, 0, 0, 1, -1]));
    const resourceMax = resourceUse.map((row) => side(row, 3));
    return {
      profit,
      lower,
      upper: lower.map((least) => least + die.pick([0, 1, 1, 2, 2, 3])),
      ...(die.chance(0.4) && { integer: list(size, () => die.chance(0.7)) }),
      ...(periods > 0 && {
        resourceUse: resourceUse.map((row) => [row]),
        resourceMin: resourceMax.map((most) => [thousandths(most - amount())]),
        resourceMax: resourceMax.map((most) => [most]),
      }),
      limits: { usage, available: usage.map((row) => side(row, 3)) },
      targets: { contribution, required: contribution.map((row) => side(row)) },
    };
  },

  linear(die, { amount, signed, side, columns }) {
    const size = die.int(1, 5);
    const [objective, ...matrix] = columns(
      size,
      list(die.int(1, 4), () => signed),
    );
    const lower = list(size, () => die.pick([0, 0, 0, -2]));
    const rows = matrix.map((coefficients) => {
      const least = side(coefficients);
      const sides = die.pick([
        { lower: least },
        { upper: least },
        { lower: least, upper: least },
        { lower: least, upper: thousandths(least + amount()) },
      ]);
      return { variables: list(size, (j) => j), coefficients, ...sides };
    });
    const [upper, integer] = [lower.map((least) => least + die.int(0, 3)), list(size, () => die.chance(0.7))];
    return { sense: die.pick(["min", "max"]), objective, constant: signed(), lower, upper, integer, rows };
  },
};

export const KINDS = Object.keys(MAKERS);
export const TAME = ["ties", "whole", "fractions"];

export function tinyModel(kind, seed, styles = [...TAME, "wide"]) {
  const die = dice(`${kind} ${seed}`);
  return { kind, ...MAKERS[kind](die, numbers(die, die.pick(styles))) };
}
