// A model of places as the tables that read back as that model.

import { InputError } from "../../model/errors.js";
import type { Row } from "../../model/formulation/program.js";
import { costsOf, distancesOf, hasCosts, ownMatrix } from "../../model/kinds/facility-location/lanes.js";
import type { FacilityLocationModel } from "../../model/kinds/facility-location/model.js";
import { useOf } from "../../model/kinds/facility-location/packing.js";
import { type NetworkModel, productCount, productNames } from "../../model/kinds/network/model.js";
import { siteGraphOf } from "../../model/kinds/network/tiers.js";
import { isForService } from "../../model/kinds/service.js";
import { customerNames, namedRules, type SiteCount, siteNames } from "../../model/kinds/site-model.js";
import { distinct } from "../../model/naming.js";
import { indices } from "../../model/vectors.js";
import type { Cell, Table } from "../../plans/tables.js";
import { keyOf } from "../../sheets/headers.js";
import { arePlain, MOST_ROWS, type Setting, sheetOf, tooLarge } from "./sheets.js";

type Located = FacilityLocationModel | NetworkModel;

/** What the other tables call the places: their ids or names if those are beyond doubt, else S1, C1 and so on. */
function keysOf(model: Located) {
  const names = [siteNames(model), customerNames(model)];
  const own = [model.ids?.sites ?? names[0], model.ids?.customers ?? names[1]];
  const areApart = model.kind !== "network" || arePlain(own.flat());
  const [sites, customers] = own.map((list, k) =>
    areApart && arePlain(list) ? list : list.map((_, place) => `${"SC"[k]}${place + 1}`),
  );
  const namesBeside = (keys: readonly string[], k: number) => (keys === names[k] ? undefined : names[k]);
  return { sites, customers, siteNames: namesBeside(sites, 0), customerNames: namesBeside(customers, 1) };
}

type Keys = ReturnType<typeof keysOf>;

function positionColumns({ coordinates }: Located, side: "sites" | "customers", placeOf = (row: number) => row) {
  const axis = (k: number) => coordinates && ((row: number) => coordinates[side][placeOf(row)][k]);
  return coordinates?.geographic ? { latitude: axis(1), longitude: axis(0) } : { x: axis(0), y: axis(1) };
}

function sitesSheet(model: Located, keys: Keys): Table {
  const { tier, minimum, handlingCost } = model as Partial<NetworkModel>;
  return sheetOf("sites", keys.sites.length, {
    site: keys.sites,
    name: keys.siteNames,
    tier,
    capacity: model.capacity.map((own) => own ?? "unlimited"),
    "fixed cost": model.fixedCost,
    "minimum throughput": minimum,
    "handling cost": model.kind === "network" || isMap(model) ? handlingCost : undefined,
    status: model.open?.map((own) => (own === null ? null : own ? "open" : "closed")),
    ...positionColumns(model, "sites"),
  });
}

function customersSheet(model: Located, keys: Keys, products: readonly string[] | undefined): Table {
  const count = products?.length ?? 1;
  const customerOf = (row: number) => Math.floor(row / count);
  return sheetOf("customers", keys.customers.length * count, {
    customer: (row) => keys.customers[customerOf(row)],
    name: keys.customerNames && ((row) => keys.customerNames?.[customerOf(row)] ?? null),
    product: products && ((row) => products[row % count]),
    demand: [model.demand].flat(2),
    "unmet cost": model.unmetCost && [model.unmetCost].flat(2),
    ...positionColumns(model, "customers", customerOf),
  });
}

/** Its lanes need no sheet. */
const isMap = (model: Located) =>
  model.kind !== "network" &&
  !(ownMatrix(model) ?? model.lanes ?? model.distance ?? model.use ?? model.sense) &&
  !model.coordinates?.rounded;

function facilityLanes(model: FacilityLocationModel, { sites, customers }: Keys): Table {
  const lengths =
    model.within !== undefined || isForService(model) || !hasCosts(model) ? distancesOf(model, "--within") : undefined;
  const costs = hasCosts(model) ? costsOf(model) : undefined;
  const tables = [costs, lengths].filter((own) => own !== undefined);
  if (tables[0].count > MOST_ROWS) throw tooLarge("costs", tables[0].count, 2 + tables.length);
  const [rows, hasUses] = [[] as Cell[][], model.use !== undefined || model.sense === "max"];
  for (const [site, name] of sites.entries())
    tables[0].each(site, (j) => {
      const cells = tables.map((own) =>
        own === costs && model.sense === "max" ? 0 - own.at(site, j) : own.at(site, j),
      );
      rows.push([name, customers[j], ...cells, ...(hasUses ? [useOf(model, site, j)] : [])]);
    });
  const unit = model.units?.distance ? ` (${model.units.distance})` : "";
  return {
    title: "costs",
    headers: [
      "site",
      "customer",
      ...(costs ? [model.sense === "max" ? "value" : "cost"] : []),
      ...(lengths ? [`distance${unit}`] : []),
      ...(hasUses ? ["use"] : []),
    ],
    rows: rows.length > 0 ? rows : [[sites[0], customers[0], ...tables.map(() => "-")]],
  };
}

/** By lane: its place among those between the same two places, from 1, and how many those are. */
function parallels({ lanes: { from, to, product } }: NetworkModel) {
  const between = new Map<string, number[]>();
  const places = from.map((site, lane) =>
    (
      between.get(`${site} ${to[lane]}`) ??
      (between.set(`${site} ${to[lane]}`, []).get(`${site} ${to[lane]}`) as number[])
    ).push(lane),
  );
  const siblings = (lane: number) => between.get(`${from[lane]} ${to[lane]}`) as number[];
  const overlaps = (own: readonly number[]) =>
    own.length > 1 &&
    (own.some((lane) => (product?.[lane] ?? null) === null) ||
      new Set(own.map((lane) => product?.[lane])).size < own.length);
  return { places, siblings, needModes: [...between.values()].some(overlaps) };
}

function networkLanes(model: NetworkModel, keys: Keys, products: readonly string[] | undefined): Table {
  const { from, to, cost, product, capacity, distance } = model.lanes;
  const [names, { places, needModes }] = [[...keys.sites, ...keys.customers], parallels(model)];
  return sheetOf("costs", from.length, {
    from: (lane) => names[from[lane]],
    to: (lane) => names[to[lane]],
    product: products && product?.map((own) => (own === null ? null : products[own])),
    mode: needModes ? places.map((place) => `mode ${place}`) : undefined,
    cost,
    distance,
    capacity: capacity?.map((own) => own ?? "unlimited"),
  });
}

function siteProducts(
  { productCapacity, productCost }: NetworkModel,
  { sites }: Keys,
  products: readonly string[],
): Table[] {
  const hasOwn = (site: number) =>
    productCapacity?.[site].some((own) => own !== null) || productCost?.[site].some(Boolean);
  const rows = indices(sites.length)
    .filter(hasOwn)
    .flatMap((site) =>
      products.map((product, k) => [
        sites[site],
        product,
        productCapacity?.[site][k] ?? "unlimited",
        productCost?.[site][k] ?? 0,
      ]),
    );
  return rows.length > 0
    ? [{ title: "sites by product", headers: ["site", "product", "capacity", "handling cost"], rows }]
    : [];
}

function rulesSheet(model: Located, keys: Keys, products: readonly string[] | undefined): Table[] {
  const termsOf = ({ variables, coefficients }: Row) => variables.map((site, k) => [keys.sites[site], coefficients[k]]);
  const rules: { name: string; lower?: number | null; upper?: number | null; terms: Cell[][] }[] = namedRules(
    model,
  ).map((rule) => ({ ...rule, terms: termsOf(rule) }));
  if (model.kind === "network" && model.flowRules) {
    const [names, { places, siblings }] = [[...keys.sites, ...keys.customers], parallels(model)];
    for (const [r, rule] of model.flowRules.entries()) {
      const terms = rule.lanes.map((lane, k) => [
        names[model.lanes.from[lane]],
        rule.coefficients[k],
        names[model.lanes.to[lane]],
        products?.[rule.products?.[k] ?? -1] ?? null,
        siblings(lane).length > 1 ? places[lane] : null,
      ]);
      const isCarried = (k: number) =>
        [null, model.lanes.product?.[rule.lanes[k]] ?? rule.products?.[k]].includes(rule.products?.[k] ?? null);
      rules.push({ ...rule, name: rule.name ?? `flow rule ${r + 1}`, terms: terms.filter((_, k) => isCarried(k)) });
    }
  }
  const names = distinct(rules.map(({ name }) => name.trim() || "rule"));
  const rows = rules.flatMap(({ lower = null, upper = null, terms }, r) =>
    (terms.length > 0 ? terms : [[]]).map((term, k) => [
      names[r],
      k === 0 ? lower : null,
      k === 0 ? upper : null,
      ...term,
    ]),
  );
  const headers = ["rule", "at least", "at most", "site", "coefficient", "to", "product", "lane"].slice(
    0,
    rows.some((row) => row.length > 5) ? 8 : 5,
  );
  return rows.length > 0
    ? [{ title: "rules", headers, rows: rows.map((row) => headers.map((_, k) => row[k] ?? null)) }]
    : [];
}

function settingsOf(model: Located, keys: Keys): Setting[] {
  const range = ({ min, max }: SiteCount) => (min === max ? String(min) : `${min ?? ""}..${max ?? ""}`);
  const counts = [model.count ?? []].flat().filter(({ min, max }) => (min ?? max) !== undefined);
  const settings: Setting[] = counts.map((count) => [
    "open",
    `${"tier" in count && count.tier ? `${count.tier}=` : ""}${range(count)}`,
  ]);
  if (model.singleSource) settings.push(["single source", "yes"]);
  // A column that leaves no site free would be taken for a description of today.
  if (model.open && !model.open.includes(null)) settings.push(["column", "open=status"]);
  const { objective, within, service, rate, maxDistance } = model as Partial<FacilityLocationModel>;
  const more = { objective, within, service, ...(isMap(model) && { rate, "max distance": maxDistance }) };
  for (const [name, value] of Object.entries(more)) if (value !== undefined) settings.push([name, String(value)]);
  if (model.kind !== "network") return settings;
  const { isSource } = siteGraphOf(model);
  const tiers = model.tier?.map(keyOf);
  const isLoneTier =
    tiers !== undefined &&
    new Set(tiers.filter((_, site) => isSource[site])).size === 1 &&
    tiers.every((tier, site) => isSource[site] === isSource[tiers.indexOf(tier)]);
  const sources =
    isLoneTier || (!tiers && isSource.every(Boolean)) ? [] : keys.sites.filter((_, site) => isSource[site]);
  return [["kind", "network"], ...settings, ...sources.map((site): Setting => ["source", site])];
}

const fieldsWithoutColumns = (model: NetworkModel) => [
  ...(["yield", "maxUnits", "resources", "groups", "minDemand", "total", "margin"] as const).filter(
    (field) => model[field],
  ),
  ...(["charge", "minimum", "truckload"] as const)
    .filter((field) => model.lanes[field])
    .map((field) => `lanes.${field}`),
];

export function placeSheets(model: Located): { sheets: Table[]; settings: Setting[] } {
  const keys = keysOf(model);
  if (
    keys.sites.length === 0 ||
    keys.customers.length === 0 ||
    (model.kind === "network" && model.lanes.from.length === 0)
  )
    throw new InputError("a model without sites, customers or lanes makes no tables; write it as JSON");
  const unstated = model.kind === "network" ? fieldsWithoutColumns(model) : [];
  if (unstated.length > 0)
    throw new InputError(`a workbook has no columns for ${unstated.join(", ")}; write the model as JSON, MPS or LP`);
  if (model.kind !== "network" && model.filled?.includes(true))
    throw new InputError(
      "capacities that must be used up exactly have no column in a workbook; write the model as JSON",
    );
  const hasProducts =
    model.kind === "network" &&
    (productCount(model) > 1 || model.names?.products || model.productCapacity || model.productCost);
  const products = hasProducts
    ? productNames(model).map((name, k, all) => (arePlain(all) ? name : `product ${k + 1}`))
    : undefined;
  const sheets = [
    sitesSheet(model, keys),
    ...(model.kind === "network" && products ? siteProducts(model, keys, products) : []),
    customersSheet(model, keys, products),
    ...(isMap(model)
      ? []
      : [model.kind === "network" ? networkLanes(model, keys, products) : facilityLanes(model, keys)]),
    ...rulesSheet(model, keys, products),
  ];
  return { sheets, settings: settingsOf(model, keys) };
}
