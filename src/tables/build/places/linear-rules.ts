// A sheet of rules. Each row is a term of its rule: a site, or with `to` the flow on a lane.

import { at } from "../../../model/errors.js";
import type { FacilityLocationModel } from "../../../model/kinds/facility-location/model.js";
import { type NetworkModel, placeNames, productNames } from "../../../model/kinds/network/model.js";
import { siteNames } from "../../../model/kinds/site-model.js";
import { listSome } from "../../../model/naming.js";
import { siteFinder } from "../../../model/rules/site-rules.js";
import { keyOf } from "../../../sheets/headers.js";
import { type RowSet, rowsBy } from "../../problem/row-set.js";

interface PartialRule {
  lower?: number;
  upper?: number;
  readonly variables: Set<number>;
  readonly lanes: number[];
  readonly products: (number | null)[];
  readonly coefficients: number[];
}

/** Finds the lanes from a site to a place, by its id or else its name. */
function laneFinder(model: NetworkModel): (site: number, end: string) => number[] {
  const [names, { from, to }] = [placeNames(model), model.lanes];
  const ids = [...(model.ids?.sites ?? siteNames(model)), ...(model.ids?.customers ?? [])];
  const [byId, byName] = [ids, names]
    .map((own) => own.map(keyOf))
    .map((keys) => rowsBy(from.keys(), (lane) => `${from[lane]} ${keys[to[lane]]}`));
  return (site, end) => byId.get(`${site} ${keyOf(end)}`) ?? byName.get(`${site} ${keyOf(end)}`) ?? [];
}

/** The column `lane` picks one of several between two places. */
export function withLinearRules<M extends FacilityLocationModel | NetworkModel>(model: M, set: RowSet): M {
  const { sheet } = set.frame;
  const headers = ["rule", "at least", "at most", "site", "coefficient", "to", "product", "lane"];
  const fields = headers.map((header, k) => (k < 4 || set.fields.has(header) ? set.field(header) : undefined));
  const findSites = siteFinder(model, "site");
  const network =
    model.kind === "network"
      ? { ...model.lanes, find: laneFinder(model), products: productNames(model).map(keyOf) }
      : undefined;
  const rules = new Map<string, PartialRule>();
  let name = "";
  for (const k of set.rows) {
    const row = set.frame.rowAt(k);
    const [own, least, most, site, weight, end, goods, lane] = fields.map((field) => {
      const text = field?.text(k) ?? "";
      return { text, number: () => (text ? field?.number(k) : undefined) };
    });
    name = own.text || name || sheet.fail("the rule has no name", row);
    const rule = rules.get(name) ?? { variables: new Set(), lanes: [], products: [], coefficients: [] };
    rules.set(name, rule);
    for (const [side, header, limit] of [
      ["lower", "at least", least.number()],
      ["upper", "at most", most.number()],
    ] as const) {
      const earlier = rule[side];
      if (limit === undefined) continue;
      if (earlier !== undefined && earlier !== limit)
        sheet.fail(
          `"${name}" is ${header} ${limit} here, but ${header} ${earlier} in an earlier row; give a rule one limit, or give the two rules different names`,
          row,
        );
      rule[side] = limit;
    }
    if (site.text === "") continue;
    const product = network && goods.text ? network.products.indexOf(keyOf(goods.text)) : null;
    if (product === -1) sheet.fail(`unknown product "${goods.text}"`, row);
    const isMeant = (each: number, place: number) =>
      lane.text ? place + 1 === lane.number() : product === null || (network?.product?.[each] ?? product) === product;
    const sites = at(sheet.placeOf(row), () => findSites(site.text));
    if (end.text && !network) sheet.fail('a rule on lanes needs a network; add the setting "kind" with "network"', row);
    const found = end.text && network ? sites.flatMap((from) => network.find(from, end.text)).filter(isMeant) : sites;
    if (found.length === 0) sheet.fail(`there is no such lane from "${site.text}" to "${end.text}"`, row);
    if (!end.text && found.some((own) => rule.variables.has(own)))
      sheet.fail(
        `"${name}" lists the site "${site.text}" twice; give it one row, with the sum of the coefficients`,
        row,
      );
    if (end.text) rule.lanes.push(...found);
    else for (const own of found) rule.variables.add(own);
    if (rule.variables.size > 0 && rule.lanes.length > 0) sheet.fail(`"${name}" is about both sites and lanes`, row);
    rule.coefficients.push(...found.map(() => weight.number() ?? 1));
    rule.products.push(...found.map(() => product));
  }
  const [onSites, onLanes] = [[...(model.rules ?? [])], [] as object[]];
  for (const [name, { lower, upper, variables, lanes, products, coefficients }] of rules) {
    if (lower === undefined && upper === undefined)
      sheet.warn(`"${name}" has neither "at least" nor "at most", and so says nothing`);
    const rule = { name, coefficients, ...(lower !== undefined && { lower }), ...(upper !== undefined && { upper }) };
    if (lanes.length === 0) onSites.push({ ...rule, variables: [...variables] });
    else onLanes.push({ ...rule, lanes, ...(products.some((own) => own !== null) && { products }) });
  }
  sheet.note(`rules: ${listSome([...rules.keys()], 5)}`);
  return { ...model, ...(onSites.length > 0 && { rules: onSites }), ...(onLanes.length > 0 && { flowRules: onLanes }) };
}
