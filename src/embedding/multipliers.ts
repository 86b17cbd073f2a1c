// Which of the model's rows each multiplier belongs to.

import type { FormulatedModel } from "../model/formulation/formulated-model.js";
import type { SiteStructure } from "../model/formulation/formulation.js";
import { kindOf } from "../model/kinds/index.js";
import { productNames } from "../model/kinds/network/model.js";
import { customerNames, siteNames } from "../model/kinds/site-model.js";
import { hasSites } from "../model/rules/site-rules.js";
import { indices } from "../model/vectors.js";
import type { Multiplier } from "./bounder.js";

/** `factor` times the multiplier is what a unit more on the side of the model's row adds to the score. */
type Source = Omit<Multiplier, "value"> & { readonly factor: number };

/** The rows on the gates follow the others. Their multipliers are paid on the side, while a demand's is earned by the gates. */
const ruleSources = ({ rules, tiers }: SiteStructure): Source[] => [
  ...rules.map(({ name }, r) => ({ name: name ?? `rule${r + 1}`, factor: 1 })),
  ...tiers.flatMap(({ count }, t) =>
    count ? { name: tiers.length > 1 ? `open sites of tier ${t + 1}` : "open sites", factor: 1 } : [],
  ),
];

/** Undefined for a row that the model does not state. */
function sourcesOf({ model, structure }: FormulatedModel): (Source | undefined)[] {
  if (structure.type === "rows") return structure.rows.map(({ name }) => (name ? { name, factor: 1 } : undefined));
  const named = ({ name, factor = 1 }: { name?: string; factor?: number }) =>
    name ? { name, factor: -factor } : undefined;
  if (structure.type === "general") return [...structure.rows.map(named), ...ruleSources(structure)];
  if (!hasSites(model)) return [];
  const [customers, sites] = [customerNames(model), siteNames(model)];
  if (structure.type === "transport")
    return [
      ...customers.map((name, customer) => ({ name: `demand of ${name}`, customer, factor: -1 })),
      ...ruleSources(structure),
    ];
  const { arcs, isSource, flowRows } = structure;
  const goods = indices(arcs.products).map((p) =>
    model.kind === "network" && arcs.products > 1 ? ` for ${productNames(model)[p]}` : "",
  );
  const balances = isSource.flatMap((hasNone, site) =>
    goods.map((words, product) =>
      hasNone ? undefined : { name: `balance of ${sites[site]}${words}`, site, product, factor: -1 },
    ),
  );
  return [
    ...arcs.needs.map(({ customer, product }) => ({
      name: `demand of ${customers[customer]}${goods[product]}`,
      customer,
      product,
      factor: -1,
    })),
    ...balances,
    ...flowRows.map(named),
    ...ruleSources(structure),
  ];
}

/** Gives a bound's multipliers by row, in the model's objective. The two sides of a range are dualised apart, and add up. */
export function multiplierNamer(formulated: FormulatedModel): (values: Float64Array | undefined) => Multiplier[] {
  const { model, objective } = formulated;
  const rows = hasSites(model) ? [] : kindOf(model).toLinear(model, false).rows;
  const placeOf = new Map(rows.map(({ name }, row) => [name || String(row + 1), row]));
  const groups = new Map<string, { label: Omit<Multiplier, "value">; terms: [place: number, factor: number][] }>();
  for (const [place, source] of sourcesOf(formulated).entries()) {
    if (!source) continue;
    const { factor, ...label } = source;
    const [key, row] = [JSON.stringify(label), placeOf.get(label.name)];
    if (!groups.has(key)) groups.set(key, { label: row === undefined ? label : { ...label, row }, terms: [] });
    groups.get(key)?.terms.push([place, objective.sign * factor]);
  }
  const ordered = [...groups.values()].sort((left, right) => (left.label.row ?? 0) - (right.label.row ?? 0));
  return (values) =>
    ordered.map(({ label, terms }) => ({
      ...label,
      value: terms.reduce((total, [place, factor]) => total + factor * (values?.[place] ?? 0), 0),
    }));
}
