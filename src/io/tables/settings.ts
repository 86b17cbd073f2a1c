// The sheets that `convert` writes beside a model's tables: flags as settings, and rules as rows.

import { at } from "../../model/errors.js";
import type { Row } from "../../model/formulation/program.js";
import type { FacilityLocationModel } from "../../model/kinds/facility-location/model.js";
import { type FlowRule, type NetworkModel, productNames } from "../../model/kinds/network/model.js";
import { siteGraphOf } from "../../model/kinds/network/tiers.js";
import { customerNames } from "../../model/kinds/site-model.js";
import { sitesNamed } from "../../model/rules/site-rules.js";
import { SWITCHES, withFlags } from "../flags.js";
import type { ReadOptions } from "../source.js";
import { textOf } from "./column.js";
import { keyOf } from "./headers.js";
import { yesOrNo } from "./marks.js";
import type { Table } from "./table.js";

const startsWith = ({ columns }: Table, ...headers: string[]) =>
  headers.every((header, k) => keyOf(columns[k]?.header ?? "") === header);

export const isExplanation = (table: Table) => startsWith(table, "sheet", "column", "meaning");
export const isRules = (table: Table) => startsWith(table, "rule", "at least", "at most");
export const isSettings = (table: Table) =>
  startsWith(table, "setting", "value") && /settings$/i.test(table.sheet.data.name);

export interface Settings {
  readonly options: ReadOptions;
  readonly name?: string;
  readonly kind?: string;
}

/** A row is a flag without its dashes, or the model's name or kind. The user's own options win. */
export function readSettings(table: Table, given: ReadOptions): Settings {
  const [names, values] = table.take("settings").columns;
  const settings: { options: ReadOptions; name?: string; kind?: string } = { options: {} };
  for (const [k, row] of table.rows.entries()) {
    const [name, value] = [keyOf(textOf(names, k)).replaceAll(" ", "-"), textOf(values, k)];
    if (value === "") continue;
    const isOn =
      name in SWITCHES ? (yesOrNo(value) ?? table.sheet.fail(`expected yes or no, found "${value}"`, row)) : undefined;
    if (name === "name" || name === "kind") settings[name] = value;
    else if (/^(sites|customers|costs|projects)$/.test(name))
      table.sheet.fail(`"${name}" names a file, and can only be a flag`, row);
    else if (isOn !== false)
      settings.options = at(table.sheet.placeOf(row), () => withFlags(settings.options, isOn ? [name] : [name, value]));
    table.sheet.note(`${name} = ${value}`);
  }
  const own = Object.entries(given).filter(([, value]) => value !== undefined);
  const columns = (settings.options.columns ?? given.columns) && {
    columns: { ...settings.options.columns, ...given.columns },
  };
  return { ...settings, options: { ...settings.options, ...Object.fromEntries(own), ...columns } };
}

/** Each row is a term of its rule: a site, or with `to` the flow on a lane. `lane` picks one of several between two places. */
export function withListedRules<M extends FacilityLocationModel | NetworkModel>(model: M, table: Table): M {
  const { sheet } = table.take("rules");
  const text = (header: string, k: number) => ((column) => (column ? textOf(column, k) : ""))(table.named(header));
  const sources = new Map(
    ["at least", "at most", "coefficient", "lane"].map((header) => [
      header,
      table.named(header) && table.parse(header, header),
    ]),
  );
  const number = (header: string, k: number) =>
    ((source) => (source && text(header, k) ? table.number(source, k, `"${header}"`) : undefined))(sources.get(header));
  const placeIn = (names: readonly string[] | undefined, name: string) =>
    names?.findIndex((own) => keyOf(own) === keyOf(name)) ?? -1;
  const rules = new Map<
    string,
    {
      lower?: number;
      upper?: number;
      variables: number[];
      lanes: number[];
      products: (number | null)[];
      coefficients: number[];
    }
  >();
  let name = "";
  for (const [k, row] of table.rows.entries()) {
    name = text("rule", k) || name || sheet.fail("the rule has no name", row);
    const rule = rules.get(name) ?? { variables: [], lanes: [], products: [], coefficients: [] };
    rules.set(
      name,
      Object.assign(rule, { lower: number("at least", k) ?? rule.lower, upper: number("at most", k) ?? rule.upper }),
    );
    if (text("site", k) === "") continue;
    const sites = at(sheet.placeOf(row), () => sitesNamed(text("site", k), model, "site"));
    const found = text("to", k) === "" ? sites : lanesTo(sites, k);
    (found === sites ? rule.variables : rule.lanes).push(...found);
    if (rule.variables.length > 0 && rule.lanes.length > 0) sheet.fail(`"${name}" is about both sites and lanes`, row);
    rule.coefficients.push(...found.map(() => number("coefficient", k) ?? 1));
    rule.products.push(...found.map(() => productIn(k)));
  }
  function productIn(k: number): number | null {
    const product =
      model.kind === "network" && text("product", k) ? placeIn(productNames(model), text("product", k)) : null;
    return product === -1 ? sheet.fail(`unknown product "${text("product", k)}"`, table.rows[k]) : product;
  }
  function lanesTo(sites: readonly number[], k: number): number[] {
    if (model.kind !== "network")
      return sheet.fail('a rule on lanes needs a network; add the setting "kind" with "network"', table.rows[k]);
    const [ids, names] = [
      [model.ids?.sites, model.ids?.customers],
      [model.names?.sites, customerNames(model)],
    ].map(([own, served]) =>
      [
        placeIn(own, text("to", k)),
        ((j) => (j < 0 ? j : j + model.capacity.length))(placeIn(served, text("to", k))),
      ].filter((place) => place >= 0),
    );
    const between = sites
      .flatMap((site) => siteGraphOf(model).lanesOut[site])
      .filter((lane) => (ids.length > 0 ? ids : names).includes(model.lanes.to[lane]));
    const [place, product] = [number("lane", k), productIn(k)];
    const found = between.filter((lane, n) =>
      place === undefined ? (model.lanes.product?.[lane] ?? product) === product || product === null : n + 1 === place,
    );
    return found.length > 0
      ? found
      : sheet.fail(`there is no such lane from "${text("site", k)}" to "${text("to", k)}"`, table.rows[k]);
  }
  const all = [...rules].map(([own, { lower, upper, ...terms }]) => {
    if (lower === undefined && upper === undefined)
      sheet.note(`warning: "${own}" has neither "at least" nor "at most", and so says nothing`);
    return {
      terms,
      rule: {
        name: own,
        coefficients: terms.coefficients,
        ...(lower !== undefined && { lower }),
        ...(upper !== undefined && { upper }),
      },
    };
  });
  const onSites: Row[] = all.flatMap(({ terms: { variables, lanes }, rule }) =>
    lanes.length > 0 ? [] : { ...rule, variables },
  );
  const onLanes: FlowRule[] = all.flatMap(({ terms: { lanes, products }, rule }) =>
    lanes.length > 0 ? { ...rule, lanes, ...(products.some((own) => own !== null) && { products }) } : [],
  );
  sheet.note(`rules: ${[...rules.keys()].slice(0, 5).join(", ")}${rules.size > 5 ? ", …" : ""}`);
  return {
    ...model,
    ...(onSites.length > 0 && { rules: [...(model.rules ?? []), ...onSites] }),
    ...(onLanes.length > 0 && { flowRules: onLanes }),
  };
}
