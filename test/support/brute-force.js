// Every variant of a tiny model, each priced in exact integer arithmetic.
import { plainForm } from "./plain-form.js";
import { list } from "./random.js";

const UNIT = 1000n;
const exact = (value) => BigInt(Math.round(value * 1000));

/** max profit·y with rows·y ≤ sides and y ≥ 0, by Bland's rule on an all-integer tableau. [numerator, denominator] or null. */
function exactLp(profit, rows, sides) {
  const size = profit.length;
  const last = size + 1;
  // Each line reads basic·scale + Σ entry·nonbasic = last entry. Column `size` is the first phase's artificial variable.
  const table = [
    ...rows.map((row, i) => [...row, -1n, sides[i]]),
    [...profit.map((gain) => -gain), 0n, 0n],
    list(size + 2, (j) => BigInt(j === size)),
  ];
  const [nonbasic, basic] = [list(size + 1, (j) => (j === size ? -1 : j)), list(rows.length, (i) => size + i)];
  let scale = 1n;
  const pivot = (r, c) => {
    const [lead, sign] = [table[r], table[r][c] < 0n ? -1n : 1n];
    for (const [i, line] of table.entries()) {
      table[i] = line.map((entry, j) => {
        if (i === r) return sign * (j === c ? scale : entry);
        return sign * (j === c ? -entry : (entry * lead[c] - line[c] * lead[j]) / scale);
      });
    }
    scale = sign * lead[c];
    [basic[r], nonbasic[c]] = [nonbasic[c], basic[r]];
  };
  const optimise = (goal) => {
    for (;;) {
      const improving = list(last, (j) => j).filter((j) => table[goal][j] < 0n && nonbasic[j] >= 0);
      const [c] = improving.sort((left, right) => nonbasic[left] - nonbasic[right]);
      if (c === undefined) return;
      const byRatio = (i, k) =>
        Number(table[i][last] * table[k][c] - table[k][last] * table[i][c]) || basic[i] - basic[k];
      pivot(
        list(rows.length, (i) => i)
          .filter((i) => table[i][c] > 0n)
          .sort(byRatio)[0],
        c,
      );
    }
  };
  const worst = sides.reduce((best, side, i) => (side < sides[best] ? i : best), 0);
  if (sides[worst] < 0n) {
    pivot(worst, size);
    optimise(rows.length + 1);
    if (table[rows.length + 1][last] < 0n) return null;
  }
  optimise(rows.length);
  return [table[rows.length][last], scale];
}

/** The best objective with the integer columns at `values`, or null. */
function priceVariant(form, values) {
  const free = list(values.length, (j) => j).filter((j) => !form.integer[j]);
  const base = values.map((value, j) => exact(form.integer[j] ? value : form.lower[j]));
  const atBase = (entries) => entries.reduce((total, entry, j) => total + exact(entry) * base[j], 0n);
  const rows = free.map((j) => free.map((k) => BigInt(j === k)));
  const sides = free.map((j) => exact(form.upper[j]) - base[j]);
  for (const { entries, lower, upper } of form.rows) {
    for (const [sign, side] of [
      [1n, upper],
      [-1n, lower],
    ].filter(([, end]) => Number.isFinite(end))) {
      const [own, room] = [free.map((j) => sign * exact(entries[j])), sign * (exact(side) * UNIT - atBase(entries))];
      if (room < 0n && own.every((entry) => entry >= 0n)) return null;
      if (room >= 0n && own.every((entry) => entry <= 0n)) continue;
      rows.push(own);
      sides.push(room);
    }
  }
  const sign = BigInt(form.sign);
  const [gain, scale] =
    exactLp(
      free.map((j) => sign * exact(form.objective[j])),
      rows,
      sides,
    ) ?? [];
  if (gain === undefined) return null;
  const total = (atBase(form.objective) + exact(form.constant) * UNIT) * scale + sign * gain;
  return Number((total * 10n ** 20n) / scale) / 1e26;
}

/** Facility location is the commonest case, so it has a quicker oracle: Bellman-Ford augmentation on whole thousandths. */
function priceSites({ capacity, fixedCost, demand, unitCost }, values) {
  const whole = (value) => Math.round(value * 1000);
  const spare = capacity.map((most, i) => (values[i] ? whole(most ?? Infinity) : 0));
  const flow = unitCost.map((costs) => costs.map(() => 0));
  const lanes = unitCost.flatMap((costs, i) =>
    costs.flatMap((cost, j) => (cost === null ? [] : { i, j, cost: whole(cost) })),
  );
  for (const [customer, amount] of demand.entries()) {
    for (let lacking = whole(amount); lacking > 0; ) {
      const [toSite, toCustomer] = [
        spare.map((room) => ({ cost: room > 0 ? 0 : Infinity })),
        demand.map(() => ({ cost: Infinity })),
      ];
      for (const _ of [0, ...demand]) {
        for (const { i, j, cost } of lanes)
          if (toSite[i].cost + cost < toCustomer[j].cost) toCustomer[j] = { cost: toSite[i].cost + cost, from: i };
        for (const { i, j, cost } of lanes)
          if (flow[i][j] > 0 && toCustomer[j].cost - cost < toSite[i].cost)
            toSite[i] = { cost: toCustomer[j].cost - cost, from: j };
      }
      if (toCustomer[customer].cost === Infinity) return null;
      const path = [];
      for (let j = customer; j !== undefined; j = path.at(-1).back)
        path.push({ j, i: toCustomer[j].from, back: toSite[toCustomer[j].from].from });
      const moved = Math.min(lacking, ...path.map(({ i, back }) => (back === undefined ? spare[i] : flow[i][back])));
      for (const { i, j, back } of path) {
        flow[i][j] += moved;
        if (back === undefined) spare[i] -= moved;
        else flow[i][back] -= moved;
      }
      lacking -= moved;
    }
  }
  const fixed = values.reduce((total, value, i) => total + BigInt(value) * exact(fixedCost[i]) * UNIT, 0n);
  return Number(lanes.reduce((total, { i, j, cost }) => total + BigInt(flow[i][j]) * BigInt(cost), fixed)) / 1e6;
}

/** { sign, variants: [{ values, objective }] }, with a null objective for an infeasible variant. */
export function bruteForce(model) {
  const form = plainForm(model);
  let all = [[]];
  for (const [j, least] of form.lower.entries()) {
    const choices = form.integer[j] ? list(form.upper[j] - least + 1, (k) => least + k) : [null];
    all = all.flatMap((values) => choices.map((value) => [...values, value]));
  }
  const price = (values) =>
    model.kind === "facility-location" ? priceSites(model, values.slice(0, form.size)) : priceVariant(form, values);
  return {
    sign: form.sign,
    variants: all.map((values) => ({ values: values.slice(0, form.size), objective: price(values) })),
  };
}

/** The best objective among the variants, or null. */
export function bestOf(sign, variants) {
  const feasible = variants.filter(({ objective }) => objective !== null);
  return feasible.length === 0 ? null : sign * Math.max(...feasible.map(({ objective }) => sign * objective));
}
