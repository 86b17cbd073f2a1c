import { at, InputError } from "../../../model/errors.js";
import type { FacilityLocationModel } from "../../../model/kinds/facility-location/model.js";
import { checkSize } from "../../../model/validation/limits.js";
import type { ReadOptions } from "../../source.js";
import { isAbsent } from "../marks.js";
import { columnAnswer, type Inquiry } from "../questions.js";
import { type Source, type Table, textOf } from "../table.js";
import { laneCosts } from "./lane-costs.js";
import { namesIn, type Parts } from "./parts.js";
import { amountIn, findPositions, joinedTable, nameColumn, readPlaces } from "./places.js";
import { prepareSites } from "./sites.js";

/** Tonnes beside kilograms, or a month beside a year. */
function askIfUnitsDiffer(sites: Table, capacity: Source | undefined, demand: Source): void {
  if (!capacity || sites.given("capacity") !== undefined || demand.formula) return;
  const [own, theirs] = [capacity.columns[0], demand.columns[0]];
  const ratio = (unit: "kilograms" | "days") => Number(own.heading[unit]) / Number(theirs.heading[unit]) || 1;
  const factor = Number((ratio("kilograms") / ratio("days")).toPrecision(10));
  if (factor === 1) return;
  sites.ask(`"${own.header}" and "${theirs.header}" are in different units`, [
    columnAnswer("capacity", `${own.header} * ${factor}`, "convert the capacity"),
    columnAnswer("capacity", own.header, "take it as it is"),
  ]);
}

/** A list without a null is made apart, so that it holds its numbers unboxed. */
function withNulls(costs: Float64Array, extra: number): (number | null)[] {
  if (costs.some(Number.isNaN)) return Array.from(costs, (cost) => (Number.isNaN(cost) ? null : cost + extra));
  const list: number[] = new Array(costs.length);
  for (let j = 0; j < costs.length; j++) list[j] = costs[j] + extra;
  return list;
}

function missingPart(place: string, part: "sites" | "customers", hasCustomers: boolean): never {
  const hint = part === "sites" && hasCustomers ? ", or --open N to choose N of the customers' places" : "";
  throw new InputError(`${place}: no table of ${part} found; pass --${part} FILE${hint}`);
}

/** Facility location from tables of sites, customers and, unless coordinates serve, costs. */
export function locationFrom(
  place: string,
  parts: Parts,
  options: ReadOptions,
  inquiry: Inquiry,
): FacilityLocationModel {
  for (const part of ["sites", "customers"] as const)
    if (parts[part].length === 0) missingPart(place, part, parts.customers.length > 0);
  const mentioned = namesIn(parts.costs);
  const isOneTable = parts.sites[0].data === parts.customers[0].data;
  const siteTable = joinedTable(
    isOneTable ? [...new Set([...parts.sites, ...parts.customers])] : parts.sites,
    "site",
    mentioned,
  );
  const customerTable = isOneTable ? siteTable : joinedTable(parts.customers, "customer", mentioned);
  const siteNames = nameColumn(siteTable, "site", mentioned);
  const customerNames =
    isOneTable && siteTable.given("customer") === undefined
      ? siteNames
      : nameColumn(customerTable, "customer", mentioned);
  const sitePositions = findPositions(siteTable);
  const customerPositions = isOneTable ? sitePositions : findPositions(customerTable);
  const penalty = customerTable.find("unmet-cost");
  const amount =
    customerTable.find("demand") ?? customerTable.askFor("demand", [columnAnswer("demand", "1", "all count alike")]);
  const siteColumns = prepareSites(siteTable, siteNames, sitePositions);
  askIfUnitsDiffer(siteTable, siteColumns.capacity, amount);

  const { places: sites, options: siteOptions, rules } = siteColumns.read();
  const customers = readPlaces(customerTable, "customer", customerNames, customerPositions);
  const demand = customerTable.rows.map((_, k) => amountIn(customerTable, amount, k, "the demand"));
  const penaltyOf = (source: Source, k: number) => {
    if (!source.formula && isAbsent(textOf(source.columns[0], k))) return null;
    const isTotal = !source.formula && source.columns[0].heading.isTotal;
    return customerTable.number(source, k, "the cost of unmet demand") / (isTotal ? demand[k] || Infinity : 1);
  };
  for (const table of new Set([siteTable, customerTable])) table.noteColumns();
  if (penalty)
    customerTable.sheet.note("demand may go unmet at its penalty; to serve it all, pass --column unmet-cost=none");
  at(place, () => checkSize("sites", siteOptions.length, demand.length));
  const grid = laneCosts({ place, sheets: parts.costs, sites, customers, demand, options, inquiry });
  // A place reaches itself for nothing, which tables of distances seldom say.
  if (isOneTable && grid.length === demand.length) for (const [k, costs] of grid.entries()) costs[k] ||= 0;
  const { positions } = sites;
  return {
    kind: "facility-location",
    capacity: siteOptions.map(({ capacity }) => capacity),
    fixedCost: siteOptions.map(({ fixedCost }) => fixedCost),
    demand,
    unitCost: siteOptions.map(({ place: own, unitCost }) => withNulls(grid[own], unitCost)),
    ...(siteOptions.some(({ open }) => open !== null) && { open: siteOptions.map(({ open }) => open) }),
    ...(rules.length > 0 && { rules }),
    ...(penalty && { unmetCost: demand.map((_, k) => penaltyOf(penalty, k)) }),
    names: { sites: siteOptions.map(({ name }) => name), customers: customers.names },
    ...(positions &&
      customers.positions &&
      sites.onGlobe === customers.onGlobe && {
        coordinates: {
          sites: siteOptions.map((site) => positions[site.place]),
          customers: customers.positions,
          ...(sites.onGlobe && { geographic: true }),
        },
      }),
  };
}
