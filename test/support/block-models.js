// Small linear models with gates and blocks, each with a random mix of the idioms that the general form must handle.
import { dice, list } from "./random.js";

/** `scale` multiplies the amounts and the gates' costs, and so the objective without its constant. */
export function blockModel(seed, scale = 1) {
  const die = dice(`blocks ${seed}`);
  const { int, chance, pick } = die;
  const [columns, rows] = [[], []];
  const unit = scale * pick([1, 1, 0.1, 0.013, 1000]);
  const column = (cost, upper = null, integer = false) => columns.push({ cost, lower: 0, upper, integer }) - 1;
  const row = (terms, lower, upper) => rows.push({ terms, lower, upper });
  const ones = (variables, weight = 1) => variables.map((j) => [j, weight]);
  const cost = () => (chance(0.05) ? -int(1, 3) : chance(0.1) ? 0 : int(1, 90) / 10);
  const gate = () => column(unit * (chance(0.1) ? int(-9, 0) : int(10, 120)), chance(0.25) ? int(2, 3) : 1, true);
  const [sites, customers, periods] = [int(2, 3), int(6, 8), int(1, 3)];
  const [hasSizes, hasStock, hasPlants, hasLinks, isAtLeast] = list(5, () => chance(0.3));
  const gates = list(sites, () => list(hasSizes && chance(0.6) ? 2 : 1, () => [gate(), -unit * int(15, 70)]));
  const plants = list(hasPlants ? 2 : 0, () => [gate(), -unit * int(40, 130)]);
  let stock = list(sites, () => []);
  const flows = [];
  for (let t = 0; t < periods; t++) {
    const demand = list(customers, () => (chance(0.1) ? 0 : unit * int(1, 12)));
    const ship = list(sites, () => list(customers, () => column(cost(), chance(0.1) ? unit * int(0, 8) : null)));
    const supply = plants.map(() => list(sites, () => column(int(0, 30) / 10)));
    flows.push(...ship.flat());
    for (const [k, plant] of plants.entries()) row([...ones(supply[k]), plant], null, 0);
    stock = gates.map((own, i) => {
      const load = hasStock ? [[column(int(0, 2)), 1]] : ship[i].map((j) => [j, chance(0.1) ? 2 : 1]);
      const overflow = chance(0.1) ? [[column(int(5, 30), chance(0.5) ? unit * 9 : null), -1]] : [];
      row([...load, ...own, ...overflow], null, chance(0.1) ? unit * int(1, 9) : 0);
      const kept = hasStock && t < periods - 1 ? [column(int(0, 9) / 10)] : [];
      if (hasStock)
        row([...ones([...ship[i], ...kept]), ...ones([load[0][0], ...stock[i]], -1)], chance(0.8) ? 0 : null, 0);
      if (hasPlants)
        row(
          [
            ...ones(ship[i]),
            ...ones(
              supply.map((from) => from[i]),
              -int(75, 100) / 100,
            ),
          ],
          chance(0.7) ? 0 : null,
          0,
        );
      if (chance(0.15)) row([...ones(ship[i]), [own[0][0], -unit * int(1, 20)]], 0, null);
      for (const [j, y] of hasLinks ? ship[i].entries() : [])
        row(
          [
            [y, 1],
            [own[0][0], -demand[j] - unit],
          ],
          null,
          0,
        );
      return kept;
    });
    for (const [j, amount] of demand.entries()) {
      const unmet = chance(0.1) ? [column(int(5, 40))] : [];
      row(ones([...ship.map((from) => from[j]), ...unmet]), amount, isAtLeast ? null : amount);
    }
  }
  const all = [...gates.flat(), ...plants].map(([j]) => j);
  for (const own of gates) if (own.length > 1 && chance(0.5)) row(ones(own.map(([j]) => j)), null, 1);
  if (chance(0.3)) row(ones(all), chance(0.5) ? 2 : null, int(2, 4));
  if (chance(0.4))
    row(
      [...flows.map((j) => [j, int(-1, 4) || 1]), [pick(all), unit * (int(-20, 20) || 1)]],
      null,
      unit * periods * int(40, 120),
    );
  if (chance(0.1)) columns[pick(flows)].lower = unit;
  if (chance(0.15)) columns[pick(all)].lower = 1;
  return shuffled(die, columns, rows);
}

/** Links are opened, and a few shipments share them. */
export function linkModel(seed) {
  const die = dice(`links ${seed}`);
  const { int, chance } = die;
  const nodes = int(3, 4);
  const links = list(nodes + 3, (k) => [k % nodes, (k + (k < nodes ? 1 : int(1, nodes - 1))) % nodes]);
  const columns = links.map(() => ({ cost: int(0, 60), lower: 0, upper: 1, integer: true }));
  const rows = [];
  const flows = list(int(3, 4), () => {
    const on = links.map(
      () => columns.push({ cost: chance(0.03) ? -2 : int(0, 6), lower: 0, upper: null, integer: false }) - 1,
    );
    const sides = list(nodes - 1, () => (chance(0.4) ? 0 : int(-6, 6)));
    sides.push(-sides.reduce((total, side) => total + side));
    for (const [node, side] of sides.slice(0, chance(0.3) ? -1 : nodes).entries())
      rows.push({
        terms: links.flatMap(([from, to], k) => (from === node ? [[on[k], 1]] : to === node ? [[on[k], -1]] : [])),
        lower: side,
        upper: side,
      });
    return on;
  });
  for (const k of links.keys())
    rows.push({ terms: [...flows.map((on) => [on[k], 1]), [k, -int(5, 30)]], lower: null, upper: 0 });
  return shuffled(die, columns, rows);
}

/** In any order, with some rows scaled or turned round, and as a minimum or a maximum. */
export function shuffled(die, columns, rows) {
  const order = die.shuffle([...columns.keys()]);
  const [sign, isScaled] = [die.pick([1, -1]), die.chance(0.5)];
  const field = (name) => order.map((j) => columns[j][name]);
  return {
    ...{ kind: "linear", sense: sign > 0 ? "min" : "max", constant: die.int(-50, 50) },
    ...{
      objective: field("cost").map((own) => sign * own + 0),
      lower: field("lower"),
      upper: field("upper"),
      integer: field("integer"),
    },
    rows: die.shuffle(rows).map(({ terms, lower, upper }) => {
      const factor = isScaled ? die.pick([1, -1, 2, -0.25, 10]) : 1;
      const sides = [lower, upper].map((side) => (side === null ? null : factor * side + 0));
      if (factor < 0) sides.reverse();
      const [variables, coefficients] = [
        terms.map(([j]) => order.indexOf(j)),
        terms.map(([, weight]) => factor * weight),
      ];
      return { variables, coefficients, lower: sides[0], upper: sides[1] };
    }),
  };
}
