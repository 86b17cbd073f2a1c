import { basename } from "node:path";
import { InputError } from "../../model/errors.js";
import type { Position } from "../../model/kinds/facility-location/model.js";
import { looksNumeric } from "../numbers.js";
import type { ReadOptions } from "../source.js";
import { type Places, tableOf } from "./places.js";
import { candidatesFor, keyOf, wordsOfHeader } from "./roles.js";
import type { Sheet, SheetRow } from "./sheet.js";

/** By site and customer; null is no lane. */
type Lanes = (number | null)[][];

interface CostTable {
  readonly lanes: Lanes;
  readonly meaning: "unit" | "total" | "distance";
}

const NO_LANE = /^(|-|–|—|x)$/i;
const EARTH_RADIUS_KM = 6371.0088;

const noLanes = (sites: Places, customers: Places): Lanes => sites.names.map(() => customers.names.map(() => null));

function lookUp(sheet: Sheet, row: SheetRow, name: string | undefined, { indexOf, role }: Places): number {
  return indexOf.get(keyOf(name ?? "")) ?? sheet.fail(`unknown ${role} "${name ?? ""}"`, row);
}

/** One row for each lane. */
function readLong(sheet: Sheet, sites: Places, customers: Places, options: ReadOptions): CostTable {
  const table = tableOf(sheet, ["from", "to", "cost", "distance"], options);
  const [from, to] = [table.require("from"), table.require("to")];
  const column =
    options.rate === undefined
      ? table.require("cost", ", or --rate for a column of distances")
      : table.require("distance");
  const number = sheet.numbersIn(table.body, [column]);
  const lanes = noLanes(sites, customers);
  const rowOf = sites.names.map(() => new Int32Array(customers.names.length));
  for (const row of table.body) {
    const [i, j] = [lookUp(sheet, row, row.cells[from], sites), lookUp(sheet, row, row.cells[to], customers)];
    if (rowOf[i][j])
      sheet.fail(`duplicate lane from "${sites.names[i]}" to "${customers.names[j]}", also in row ${rowOf[i][j]}`, row);
    rowOf[i][j] = row.number;
    lanes[i][j] = number(row, column, `the ${table.used.get(column)}`);
  }
  table.noteColumns();
  const isTotal = /\btotal\b(?!.*\b(per|unit)\b)/.test(wordsOfHeader(table.header.cells[column]));
  return { lanes, meaning: options.rate !== undefined ? "distance" : isTotal ? "total" : "unit" };
}

/** The column that names the rows, and whether those are the sites. Where both ways fit, they are. */
function orientationOf(header: SheetRow, body: readonly SheetRow[], sites: Places, customers: Places) {
  const known = (places: Places, cells: readonly string[]) =>
    cells.filter((cell) => places.indexOf.has(keyOf(cell ?? ""))).length;
  const ways = [
    [sites, customers],
    [customers, sites],
  ].flatMap(([down, across]) => {
    const inHeader = known(across, header.cells);
    const inColumn = (label: number) =>
      known(
        down,
        body.slice(0, 20).map(({ cells }) => cells[label]),
      );
    return header.cells.map((cell, label) => ({
      down,
      across,
      label,
      fit: inHeader + inColumn(label) - known(across, [cell]),
    }));
  });
  return ways.reduce((best, way) => (way.fit > best.fit ? way : best));
}

/** Sites down and customers across, or the other way round. */
function readMatrix(sheet: Sheet, header: SheetRow, sites: Places, customers: Places, options: ReadOptions): CostTable {
  const body = sheet.body(header);
  const { down, across, label } = orientationOf(header, body, sites, customers);
  const others = [...header.cells.keys()].filter((k) => k !== label);
  const isNamed = (k: number) => across.indexOf.has(keyOf(header.cells[k]));
  // Numbers under an unknown header are a misspelt name, unless every name is there already.
  const isComplete = others.filter(isNamed).length >= across.names.length;
  const columns = others.filter(
    (k) => isNamed(k) || (!isComplete && body.some(({ cells }) => looksNumeric(cells[k] ?? ""))),
  );
  const kept = new Set(columns);
  const ignored = others.filter((k) => !kept.has(k) && header.cells[k]).map((k) => header.cells[k]);
  const acrossIndex = columns.map((k) => lookUp(sheet, header, header.cells[k], across));
  const repeated = acrossIndex.find((index, k) => acrossIndex.indexOf(index) < k);
  if (repeated !== undefined) sheet.fail(`duplicate ${across.role} "${across.names[repeated]}"`, header);
  const number = sheet.numbersIn(body, columns);
  const lanes = noLanes(sites, customers);
  const seen = new Set<number>();
  for (const row of body) {
    const own = lookUp(sheet, row, row.cells[label], down);
    if (seen.size === seen.add(own).size) sheet.fail(`duplicate ${down.role} "${down.names[own]}"`, row);
    if (row.cells.length <= columns[columns.length - 1]) sheet.fail("it has fewer cells than the header", row);
    for (const [k, column] of columns.entries()) {
      const [i, j] = down === sites ? [own, acrossIndex[k]] : [acrossIndex[k], own];
      if (!NO_LANE.test(row.cells[column])) lanes[i][j] = number(row, column, `"${header.cells[column]}"`);
    }
  }
  sheet.note(
    `a matrix with ${down.role}s down and ${across.role}s across${ignored.length > 0 ? `; ignored: ${ignored.join(", ")}` : ""}`,
  );
  const holdsDistances = /dist/i.test(basename(sheet.file)) && !/cost/i.test(basename(sheet.file));
  if (holdsDistances && options.rate === undefined)
    sheet.fail("it seems to hold distances; pass --rate, the cost per unit and distance");
  if (!holdsDistances && options.rate !== undefined)
    sheet.note("its numbers are taken for distances, as --rate is given");
  return { lanes, meaning: options.rate === undefined ? "unit" : "distance" };
}

function isLongHeader(cells: readonly string[], options: ReadOptions): boolean {
  return candidatesFor("from", cells, options).some((from) =>
    candidatesFor("to", cells, options).some((to) => to !== from),
  );
}

export const isLongTable = (sheet: Sheet, options: ReadOptions) =>
  Boolean(sheet.findHeader((cells) => isLongHeader(cells, options)));

export function readCosts(
  sheet: Sheet,
  sites: Places,
  customers: Places,
  demand: readonly number[],
  options: ReadOptions,
): Lanes {
  const isName = (cell: string) => sites.indexOf.has(keyOf(cell)) || customers.indexOf.has(keyOf(cell));
  const isMatrixHeader = (cells: readonly string[]) =>
    2 * cells.filter(isName).length >= cells.filter(Boolean).length &&
    !cells.some((cell) => looksNumeric(cell) && !isName(cell));
  const header = sheet.findHeader((cells) => isMatrixHeader(cells) || isLongHeader(cells, options));
  const { lanes, meaning } =
    header && isMatrixHeader(header.cells)
      ? readMatrix(sheet, header, sites, customers, options)
      : readLong(sheet, sites, customers, options);
  const isTotal = options.totalCosts || meaning === "total";
  const missing = lanes.reduce((count, costs) => count + costs.filter((cost) => cost === null).length, 0);
  sheet.note(
    `a cost is for ${isTotal ? "a customer's whole demand" : "one unit"}${missing > 0 ? `; ${missing} pairs have no lane` : ""}`,
  );
  const factor = (j: number) => (options.rate ?? 1) / (isTotal ? demand[j] || Infinity : 1);
  return lanes.map((costs) => costs.map((cost, j) => (cost === null ? null : cost * factor(j))));
}

/** The haversine formula. */
function kilometresBetween([lon1, lat1]: Position, [lon2, lat2]: Position): number {
  const radians = Math.PI / 180;
  const haversine = (degrees: number) => Math.sin((degrees * radians) / 2) ** 2;
  const chord = haversine(lat2 - lat1) + Math.cos(lat1 * radians) * Math.cos(lat2 * radians) * haversine(lon2 - lon1);
  return 2 * EARTH_RADIUS_KM * Math.asin(Math.min(1, Math.sqrt(chord)));
}

export function costsFromPositions(
  folder: string,
  sites: Places,
  customers: Places,
  { rate, onNote }: ReadOptions,
): Lanes {
  const [from, to] = [sites.positions, customers.positions];
  if (!from || !to || sites.onGlobe !== customers.onGlobe) {
    throw new InputError(
      `${folder}: there is no cost table, and sites and customers do not both have x and y or latitude and longitude; pass --costs`,
    );
  }
  if (rate === undefined)
    throw new InputError(`${folder}: there is no cost table; pass --costs, or --rate to use the coordinates`);
  onNote?.(
    `${folder}: a unit costs ${rate} per ${sites.onGlobe ? "great-circle kilometre" : "unit of straight distance"}`,
  );
  const distance = sites.onGlobe ? kilometresBetween : ([x, y]: Position, [u, v]: Position) => Math.hypot(x - u, y - v);
  return from.map((site) => to.map((customer) => rate * distance(site, customer)));
}
