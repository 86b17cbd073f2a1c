import { headingOf } from "../headers.js";
import { isAbsent } from "../marks.js";
import { columnAnswer } from "../questions.js";
import type { Role } from "../roles.js";
import type { Sheet } from "../sheet.js";
import { type Column, type Source, Table, textOf } from "../table.js";
import { emptyGrid, finderOf, type LaneData } from "./lanes.js";
import type { Places } from "./places.js";

const LANE_ROLES: readonly Role[] = ["from", "to", "cost", "distance"];

/** The column of one end: by its names where they decide, else by its header. */
function endColumn(table: Table, role: "from" | "to", places: Places): Column {
  const known = ({ rows, index }: Column) =>
    rows.slice(0, 200).filter(({ cells }) => places.indexOf.knows(cells[index] ?? "")).length;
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
    table.sheet.fail(`no column names the ${places.role}s; pass --column ${role}=HEADER`, table.layout.header)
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
  if (rate !== undefined || !isOnlyTable) return { distance: table.askFor("distance") };
  return {
    cost: table.askFor(
      "cost",
      table.unused.slice(0, 1).map(({ header }) => columnAnswer("distance", header, "with --rate")),
    ),
  };
}

/** A long table, with one row for each lane. */
export function readLaneList(sheet: Sheet, sites: Places, customers: Places, isOnlyTable: boolean): LaneData {
  const table = Table.of(sheet, LANE_ROLES, (cell) => sites.indexOf.knows(cell) || customers.indexOf.knows(cell));
  const [from, to] = [endColumn(table, "from", sites), endColumn(table, "to", customers)];
  const [findSite, findCustomer] = [finderOf(sheet, sites), finderOf(sheet, customers)];
  const values = Object.entries(findValues(table, isOnlyTable)).flatMap(([role, source]) =>
    source
      ? {
          role,
          source,
          what: `the ${role}`,
          column: source.formula ? undefined : source.columns[0],
          grid: emptyGrid(sites, customers),
        }
      : [],
  );
  const rowOf = new Int32Array(sites.names.length * customers.names.length);
  for (const [k, row] of table.rows.entries()) {
    const [i, j] = [findSite(textOf(from, k), row), findCustomer(textOf(to, k), row)];
    const earlier = rowOf[i * customers.names.length + j];
    if (earlier)
      sheet.fail(`duplicate lane from "${sites.names[i]}" to "${customers.names[j]}", also in row ${earlier}`, row);
    rowOf[i * customers.names.length + j] = row.number;
    for (const { source, what, column, grid } of values) {
      // An empty cell is more likely forgotten than meant.
      const cell = column ? textOf(column, k) : "";
      if (cell === "" || !isAbsent(cell)) grid[i][j] = table.number(source, k, what);
    }
  }
  table.noteColumns();
  return Object.fromEntries(
    values.map(({ role, column, grid }) => [role, { grid, heading: column?.heading ?? headingOf(""), sheet }]),
  );
}
