import { didYouMean } from "../../../model/validation/suggestions.js";
import { headingOf } from "../headers.js";
import { isAbsent } from "../marks.js";
import { columnAnswer } from "../questions.js";
import type { Role } from "../roles.js";
import type { Sheet } from "../sheet.js";
import { type Column, isNumeric, type Source, Table, textOf } from "../table.js";
import { emptyGrid, finderOf, type LaneData, type LaneValues } from "./lanes.js";
import type { Places } from "./places.js";

const LANE_ROLES: readonly Role[] = ["from", "to", "cost", "distance"];

/** A long table, with one row for each lane. Its values are grids of one line, with a number for each row. */
export interface LaneList extends LaneData {
  readonly table: Table;
  readonly from: Int32Array;
  /** The name of the lane's end as a customer and as a site, each −1 if it is none. */
  readonly customer: Int32Array;
  readonly site: Int32Array;
  readonly product?: Column;
  readonly capacity?: Source;
}

/** The column of one end: by its names where they decide, else by its header. */
function endColumn(table: Table, role: "from" | "to", ...ends: Places[]): Column {
  const known = ({ rows, index }: Column) =>
    rows.slice(0, 200).filter(({ cells }) => ends.some(({ indexOf }) => indexOf.knows(cells[index] ?? ""))).length;
  const usual = table.candidates(role);
  const most = Math.max(...table.unused.map(known));
  const best = table.unused.filter((column) => most > 0 && known(column) === most);
  const candidates = usual.some((column) => best.includes(column))
    ? usual.filter((column) => best.includes(column)).slice(0, 1)
    : best.length > 0 && !usual.some((column) => 2 * known(column) > most)
      ? best.slice(0, 1)
      : usual;
  return (
    table.findColumn(role, candidates) ??
    table.sheet.fail(`no column names the ${ends[0].role}s; pass --column ${role}=HEADER`, table.layout.header)
  );
}

function findValues(table: Table, isOnlyTable: boolean): { cost?: Source; distance?: Source } {
  const { rate, maxDistance, totalCosts } = table.sheet.options;
  const cost = rate === undefined ? table.find("cost") : undefined;
  const heading = cost?.formula ? undefined : cost?.columns[0].heading;
  const needsDistance = !cost || maxDistance !== undefined || heading?.isPerDistance;
  const distance = needsDistance ? table.find("distance") : undefined;
  if (
    heading &&
    /\bper (trip|shipment|truck|truckload|load|delivery|route)\b/.test(heading.allWords) &&
    totalCosts === undefined
  ) {
    table.ask(`is "${cost?.columns[0].header}" paid for each unit of demand, or once for a customer's whole demand?`, [
      { flags: ["--unit-costs"] },
      { flags: ["--total-costs"] },
    ]);
  }
  if (cost || distance) return { cost, distance };
  // A table of bare lanes says only which there are.
  if (table.unused.length === 0 || (table.given("cost") === "none" && !table.unused.some(isNumeric))) return {};
  if (rate !== undefined || !isOnlyTable) return { distance: table.askFor("distance") };
  return {
    cost: table.askFor(
      "cost",
      table.unused.slice(0, 1).map(({ header }) => columnAnswer("distance", header, "with --rate")),
    ),
  };
}

export function readLaneList(sheet: Sheet, sites: Places, customers: Places, isOnlyTable: boolean): LaneList {
  const table = Table.of(sheet, LANE_ROLES, (cell) => sites.indexOf.knows(cell) || customers.indexOf.knows(cell));
  const [start, end] = [endColumn(table, "from", sites), endColumn(table, "to", customers, sites)];
  const [product, capacity] = [table.findColumn("product"), table.find("lane-capacity")];
  const values = Object.entries(findValues(table, isOnlyTable)).flatMap(([role, source]) =>
    source
      ? {
          role,
          source,
          what: `the ${role}`,
          column: source.formula ? undefined : source.columns[0],
          line: new Float64Array(table.rows.length),
        }
      : [],
  );
  const [from, customer, site] = [0, 1, 2].map(() => new Int32Array(table.rows.length));
  const findSite = finderOf(sheet, sites);
  const ends = new Map<string, [customer: number, site: number]>();
  const learnEnd = (name: string, k: number) => {
    const found: [number, number] = [customers.indexOf.find(name) ?? -1, sites.indexOf.find(name) ?? -1];
    if (Math.max(...found) < 0)
      sheet.fail(
        `unknown customer or site "${name}"${didYouMean(name, [...customers.names, ...sites.names], true)}`,
        table.rows[k],
      );
    ends.set(name, found);
    return found;
  };
  for (let k = 0; k < from.length; k++) {
    from[k] = findSite(textOf(start, k), table.rows[k]);
    const name = textOf(end, k);
    const found = ends.get(name) ?? learnEnd(name, k);
    customer[k] = found[0];
    site[k] = found[1];
    for (const { source, what, column, line } of values) {
      // An empty cell is more likely forgotten than meant.
      const cell = column ? textOf(column, k) : "";
      line[k] = cell === "" || !isAbsent(cell) ? table.number(source, k, what) : Number.NaN;
    }
  }
  table.noteColumns();
  const lines = values.map(({ role, column, line }) => [
    role,
    { grid: [line], heading: column?.heading ?? headingOf(""), sheet },
  ]);
  return { table, from, customer, site, product, capacity, ...Object.fromEntries(lines) };
}

/** For a list whose lanes all lead to customers, with nothing but values: those by site and customer. */
export function asMatrices(
  { table, from, customer, cost, distance }: LaneList,
  sites: Places,
  customers: Places,
): LaneData {
  const rowOf = new Int32Array(sites.names.length * customers.names.length);
  for (let k = 0; k < from.length; k++) {
    const place = from[k] * customers.names.length + customer[k];
    if (rowOf[place])
      table.sheet.fail(
        `duplicate lane from "${sites.names[from[k]]}" to "${customers.names[customer[k]]}", also in row ${rowOf[place]}`,
        table.rows[k],
      );
    rowOf[place] = table.rows[k].number;
  }
  const spread = (values: LaneValues) => {
    const grid = emptyGrid(sites, customers);
    for (let k = 0; k < from.length; k++) grid[from[k]][customer[k]] = values.grid[0][k];
    return { ...values, grid };
  };
  return { cost: cost && spread(cost), distance: distance && spread(distance) };
}
