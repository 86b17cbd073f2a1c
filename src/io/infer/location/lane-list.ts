import { isForService } from "../../../model/kinds/service.js";
import { type Column, isAmount, type Source, textOf } from "../column.js";
import { headingOf, looseKeyOf } from "../../cells/headers.js";
import { shareIn, sideOf } from "../links/keys.js";
import { type Leg, setsAt } from "../links/legs.js";
import { isAbsent } from "../../cells/marks.js";
import { headingIn } from "../ranking.js";
import { GAIN, isHourly, isUsualFor } from "../roles.js";
import { withoutSums } from "../sums.js";
import type { Table } from "../table.js";
import type { Directory } from "./directory.js";
import { asGains, emptyGrid, HALF_MATRIX, type LaneData, type LaneValues } from "./lanes.js";
import { inOnePeriod } from "./periods.js";
import { columnOf } from "./place-table.js";

/** A long table, with one row for each lane. Its values are grids of one line, with a number for each row. */
export interface LaneList extends LaneData {
  readonly table: Table;
  /** −1 for a row that is no lane of the model. */
  readonly from: Int32Array;
  /** The name of the lane's end as a customer and as a site, each −1 if it is none. */
  readonly customer: Int32Array;
  readonly site: Int32Array;
  readonly product?: Column;
  /** It tells apart the lanes between the same two places. */
  readonly mode?: Column;
  readonly capacity?: Source;
}

type Values = Partial<Record<"cost" | "distance" | "use" | "value", Source>>;

/** Beside uses, a lane may have a value in place of a cost, or neither. */
function findAssignmentValues(table: Table, use: Source | undefined, isOnlyTable: boolean): Values {
  const isMeant = (role: "cost" | "value", other: "cost" | "value") =>
    table.given(role) !== undefined || table.given(other) === undefined;
  const costs = table.unused.filter(
    (own) => isAmount(own) && (isUsualFor("cost", own.heading) || isHourly(own.heading)),
  );
  const cost = isMeant("cost", "value") ? table.find("cost", costs) : undefined;
  const value = isMeant("value", "cost")
    ? table.find(
        "value",
        table.unused.filter((own) => isAmount(own) && GAIN.test(own.heading.words)),
      )
    : undefined;
  const headerOf = ({ columns }: Source) => columns[0].header;
  if (cost && value)
    table.ask(`is the plan to have the least "${headerOf(cost)}", or the most "${headerOf(value)}"?`, [
      table.answer("value", `${headerOf(value)} - ${headerOf(cost)}`, "the most of their difference"),
      table.answer("cost", headerOf(cost)),
      table.answer("value", headerOf(value)),
    ]);
  if (cost || value || !use || !isOnlyTable) return value ? { use, value } : { use, cost };
  const others = table.unused
    .filter(isAmount)
    .flatMap(({ header }) => [table.answer("cost", header, "the least"), table.answer("value", header, "the most")]);
  if (others.length > 0)
    table.ask("no column says which plan is the best", [
      ...others,
      table.answer("cost", headerOf(use), "the least in all"),
    ]);
  return { use };
}

/** A distance that only the result shows must not stop the reading, so it is taken only if it is beyond doubt. */
function reportedDistance(table: Table): Source | undefined {
  const [column, other] = table.candidates("distance");
  const isSound =
    column && !other && column.rows.every(({ cells }) => /^\d+(\.\d{1,2}|\.\d{4,})?$/.test(cells[column.index] ?? ""));
  return isSound || table.given("distance") !== undefined ? table.find("distance") : undefined;
}

/** `isOnlyTable`: else a rate may be meant for another leg. */
function findValues(table: Table, isOnlyTable: boolean): Values {
  const { rate, maxDistance, within, totalCosts, objective } = table.sheet.options;
  const usesRate =
    rate !== undefined && (isOnlyTable || isForService({ objective }) || table.has("distance") || !table.has("cost"));
  const cost = usesRate ? undefined : table.find("cost");
  const heading = headingIn(cost);
  const needsDistance = !cost || (maxDistance ?? within) !== undefined || heading?.isPerDistance;
  const mayBeTime = within !== undefined || isForService({ objective });
  const distance = needsDistance
    ? (table.find("distance") ?? (mayBeTime ? table.likely("distance") : undefined))
    : reportedDistance(table);
  if (
    heading &&
    /\bper (trip|shipment|truck|truckload|load|delivery|route)\b/.test(heading.allWords) &&
    totalCosts === undefined
  ) {
    const { header } = (cost as Source).columns[0];
    table.ask(
      `"${header}" is a charge by the load, which is not modelled; is it paid once for a customer's whole demand, or for each unit?`,
      [
        { flags: ["--unit-costs"], meaning: `if a load is N units, add --scale "${header}=1/N"` },
        { flags: ["--total-costs"] },
      ],
    );
  }
  if (cost || distance) return { cost, distance };
  // A table of bare lanes says only which there are.
  if (table.unused.length === 0 || (table.given("cost") === "none" && !table.unused.some(isAmount))) return {};
  if (usesRate) return { distance: table.askFor("distance") };
  const others = table.unused.filter(isAmount).slice(0, 1);
  return {
    cost: table.askFor(
      "cost",
      others.map(({ header }) => table.answer("distance", header, "with --rate")),
    ),
  };
}

/** Among the same places, a list that has each pair once is half a matrix. */
function bothWays(table: Table, { from, to, isAllPairs }: Leg): Table {
  const [start, end] = [from, to].map(({ key }) => columnOf(table, key).index);
  const isAmongServed =
    isAllPairs ||
    (setsAt(to).length > 0 &&
      shareIn(from.key, to.targets[0].key) === 1 &&
      shareIn(to.key, from.targets[0].key) === 1 &&
      !from.key.isNumbered);
  const places = isAmongServed ? new Set([...from.key.values.keys(), ...to.key.values.keys()]).size : 0;
  if (2 * table.rows.length > places * (places + 1) || places < 3) return table;
  const pairOf = (cells: readonly string[], first: number, second: number) =>
    `${looseKeyOf(cells[first] ?? "")}\n${looseKeyOf(cells[second] ?? "")}`;
  const rows = table.rows.filter(({ cells }) => pairOf(cells, start, end) !== pairOf(cells, end, start));
  const pairs = new Set(rows.map(({ cells }) => pairOf(cells, start, end)));
  if (rows.some(({ cells }) => pairs.has(pairOf(cells, end, start)))) return table;
  const isHalf = 2 * pairs.size >= places * (places - 1);
  if (!isHalf || (sideOf(from.key.nouns) === "site" && sideOf(to.key.nouns) === "customer")) {
    if (isAllPairs || isHalf)
      table.sheet.note("warning: no pair is listed both ways, so each lane is one-way, and none is made from several");
    return table;
  }
  table.sheet.note(HALF_MATRIX);
  const back = rows.map(({ cells, number }) => ({
    number,
    cells: cells.with(start, cells[end]).with(end, cells[start]),
  }));
  return table.select({ rows: [...table.rows, ...back] });
}

export function readLaneList(leg: Leg, directory: Directory, isOnlyTable: boolean, hasUses: boolean): LaneList {
  const { relation, isAllPairs } = leg;
  const { sheet } = relation.table.take("costs");
  const isName = (cell: string) =>
    [leg.from, leg.to].some(({ targets }) => targets.some(({ key }) => key.values.has(looseKeyOf(cell))));
  const own = inOnePeriod(relation.table, relation.ends).table;
  const mayHaveSums =
    relation.ends.some(({ values }) => [...values.keys()].some((name) => /tota|sum|gesamt/.test(name))) ||
    !own.rows.at(-1)?.cells[columnOf(own, leg.from.key).index];
  const table = bothWays(mayHaveSums ? withoutSums(own, isName, true) : own, leg);
  table.hasPeers = !isOnlyTable;
  const [start, end] = (["from", "to"] as const).map(
    (role) => table.use(role, columnOf(table, leg[role].key)).columns[0],
  );
  const [product, mode, capacity] = [
    table.findColumn("product"),
    hasUses ? undefined : table.findColumn("mode", table.candidates("mode").slice(0, 1)),
    table.find("lane-capacity", hasUses ? [] : undefined),
  ];
  const use = table.find("use");
  const { rate, maxDistance, within } = sheet.options;
  const distance = () => ((maxDistance ?? within) === undefined ? undefined : table.find("distance"));
  const found =
    hasUses && rate === undefined && !table.columnsFor("cost").some(({ heading }) => heading.isPerDistance)
      ? { ...findAssignmentValues(table, use, isOnlyTable), distance: distance() }
      : { ...findValues(table, isOnlyTable), use };
  const values = Object.entries(found).flatMap(([role, source]) =>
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
  const [findStart, findEnd] = [
    directory.finderOf(sheet, leg.from, true, isAllPairs),
    directory.finderOf(sheet, leg.to, false, isAllPairs),
  ];
  for (let k = 0; k < from.length; k++) {
    const [first, second] = [findStart(textOf(start, k), table.rows[k]), findEnd(textOf(end, k), table.rows[k])];
    site[k] = second[0];
    customer[k] = second[1];
    from[k] = site[k] < 0 && customer[k] < 0 ? -1 : first[0];
    if (from[k] < 0) continue;
    for (const { source, what, column, line } of values) {
      // An empty cell is more likely forgotten than meant.
      const cell = column ? textOf(column, k) : "";
      line[k] = cell === "" || !isAbsent(cell) ? table.number(source, k, what) : Number.NaN;
    }
  }
  const lines = values.map(({ role, column, line }) => {
    const own = { grid: [line], heading: column?.heading ?? headingOf(""), sheet };
    return role === "value" ? ["cost", asGains(own)] : [role, own];
  });
  return { table, from, customer, site, product, mode, capacity, ...Object.fromEntries(lines) };
}

/** Rows for one lane that differ in a weight are the bands of a tariff. */
export function duplicateLane({ table }: LaneList, ends: string, earlier: string, k: number): never {
  const band = table.columns.find(({ heading }) =>
    /\b(weight|wght|band|bracket|break|slab|qty|quantity)\b/.test(heading.words),
  );
  const cause = band
    ? `; charges by weight band, as under "${band.header}", are not modelled: keep one row for each lane, with the cost of a unit in its usual band`
    : "";
  return table.sheet.fail(`duplicate lane ${ends}, also in ${earlier}${cause}`, table.rows[k]);
}

/** For a list with nothing but values: those as grids. Of a lane's modes, the cheapest counts. */
export function asMatrices(list: LaneList, { sites, customers }: Directory, width: number): LaneData {
  const { table, from, customer, site, cost, distance, use, mode } = list;
  const served = customers.places.names.length;
  const kept = new Int32Array(sites.names.length * width).fill(-1);
  const [price] = ((cost ?? distance ?? use) as LaneValues).grid;
  const priceOf = (k: number) => price[k] * (cost?.heading.isPerDistance ? (distance?.grid[0][k] ?? 1) : 1);
  const keep = (k: number, end: number) => {
    const earlier = kept[from[k] * width + end];
    if (earlier >= 0 && !(mode && textOf(mode, k) !== textOf(mode, earlier)))
      duplicateLane(
        list,
        `from "${sites.names[from[k]]}" to "${customers.places.names[end] ?? sites.names[end - served]}"`,
        `row ${table.rows[earlier].number}`,
        k,
      );
    if (earlier >= 0) table.sheet.note(`of the rows for one lane, the cheapest "${mode?.header}" counts`);
    if (earlier < 0 || !(priceOf(earlier) <= priceOf(k) || Number.isNaN(price[k]))) kept[from[k] * width + end] = k;
  };
  for (let k = 0; k < from.length; k++) {
    if (from[k] >= 0 && customer[k] >= 0) keep(k, customer[k]);
    if (from[k] >= 0 && site[k] >= 0 && width > served) keep(k, served + site[k]);
  }
  const spread = (values: LaneValues) => {
    const grid = emptyGrid(sites.names.length, width);
    for (const [i, line] of grid.entries())
      for (let j = 0; j < width; j++) if (kept[i * width + j] >= 0) line[j] = values.grid[0][kept[i * width + j]];
    return { ...values, grid };
  };
  return { cost: cost && spread(cost), distance: distance && spread(distance), use: use && spread(use) };
}
