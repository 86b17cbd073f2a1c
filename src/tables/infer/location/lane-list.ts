import { isForService } from "../../../model/kinds/service.js";
import { headingOf, looseKeyOf } from "../../../sheets/headers.js";
import { isAbsent } from "../../../sheets/marks.js";
import { isAmount, type Source } from "../column.js";
import { shareIn, sideOf } from "../links/keys.js";
import { type PairTable, setsAt } from "../links/pair-tables.js";
import { headingIn } from "../ranking.js";
import { GAIN, isHourly, isUsualFor } from "../roles.js";
import { withoutSums } from "../sums.js";
import type { Table } from "../table.js";
import type { Views } from "../views.js";
import { HALF_MATRIX, type LaneTable, namesPlace } from "./lane-table.js";
import { inOnePeriod } from "./periods.js";
import { columnOf } from "./place-table.js";

type Values = Partial<Record<"cost" | "distance" | "use" | "value", Source>>;

/** Beside uses, a lane may have a value in place of a cost, or neither. */
function findAssignmentValues(table: Table, use: Source | undefined, isOnlyTable: boolean): Values {
  const { cost: costText, value: valueText } = table.sheet.options.columns ?? {};
  // The flag names a matrix beside this table.
  if (!isOnlyTable && /\.(xls\w?#.+|csv|tsv|txt)$/i.test(costText ?? valueText ?? "")) return { use };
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
    table.ask("meaning", `is the plan to have the least "${headerOf(cost)}", or the most "${headerOf(value)}"?`, [
      table.remedy("value", `${headerOf(value)} - ${headerOf(cost)}`, "the most of their difference"),
      table.remedy("cost", headerOf(cost)),
      table.remedy("value", headerOf(value)),
    ]);
  if (cost || value || !isOnlyTable || (!use && table.sheet.options.problem !== "assignment"))
    return value ? { use, value } : { use, cost };
  const others = table.unused
    .filter(isAmount)
    .flatMap(({ header }) => [table.remedy("cost", header, "the least"), table.remedy("value", header, "the most")]);
  if (others.length > 0)
    table.ask("which-column", "no column says which plan is the best", [
      ...others,
      ...(use ? [table.remedy("cost", headerOf(use), "the least in all")] : []),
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
    isForService({ objective }) ||
    (rate !== undefined &&
      (table.given("cost") ?? "none") === "none" &&
      (isOnlyTable || table.has("distance") || !table.has("cost")));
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
      "which-unit",
      `"${header}" is a charge by the load, and only a problem file can state whole trucks; is it paid once for a customer's whole demand, or for each unit?`,
      [
        { change: { totalCosts: false }, meaning: `if a load is N units, add --scale "${header}=1/N"` },
        { change: { totalCosts: true } },
      ],
    );
  }
  if (cost || distance) return { cost, distance };
  // A table of bare lanes says only which there are.
  if (table.unused.length === 0 || (table.given("cost") === "none" && !table.unused.some(isAmount))) return {};
  if (usesRate)
    return { distance: table.askFor("distance", [], isForService({ objective }) ? "" : ", which --rate needs") };
  const others = table.unused.filter(isAmount).slice(0, 1);
  return {
    cost: table.askFor(
      "cost",
      others.map(({ header }) => table.remedy("distance", header, "with --rate")),
    ),
  };
}

/** Among the same places, a list that has each pair once is half a matrix. */
function isHalfMatrix(table: Table, { from, to, isAllPairs }: PairTable): boolean {
  const [start, end] = [from, to].map(({ key }) => columnOf(table, key).index);
  const isAmongServed =
    isAllPairs ||
    (setsAt(to).length > 0 &&
      shareIn(from.key, to.targets[0].key) === 1 &&
      shareIn(to.key, from.targets[0].key) === 1 &&
      !from.key.isNumbered);
  const places = isAmongServed ? new Set([...from.key.values.keys(), ...to.key.values.keys()]).size : 0;
  if (2 * table.rows.length > places * (places + 1) || places < 3) return false;
  const pairOf = (cells: readonly string[], first: number, second: number) =>
    `${looseKeyOf(cells[first] ?? "")}\n${looseKeyOf(cells[second] ?? "")}`;
  const rows = table.rows.filter(({ cells }) => pairOf(cells, start, end) !== pairOf(cells, end, start));
  const pairs = new Set(rows.map(({ cells }) => pairOf(cells, start, end)));
  if (rows.some(({ cells }) => pairs.has(pairOf(cells, end, start)))) return false;
  const isHalf = 2 * pairs.size >= places * (places - 1);
  if (!isHalf || (sideOf(from.key.nouns) === "site" && sideOf(to.key.nouns) === "customer")) {
    if (isAllPairs || isHalf)
      table.sheet.warn("no pair is listed both ways, so each lane is one-way, and none is made from several");
    return false;
  }
  table.sheet.warn(HALF_MATRIX);
  return true;
}

/** A long table, with one row for each lane. */
export function findLaneList(pairTable: PairTable, views: Views, isOnlyTable: boolean, hasUses: boolean): LaneTable {
  const { relation } = pairTable;
  const { sheet } = relation.table.take("costs");
  const own = inOnePeriod(relation.table, relation.ends).table;
  const mayHaveSums =
    relation.ends.some(({ values }) => [...values.keys()].some((name) => /tota|sum|gesamt/.test(name))) ||
    !own.rows.at(-1)?.cells[columnOf(own, pairTable.from.key).index];
  const table = mayHaveSums ? withoutSums(own, (cell) => namesPlace(pairTable, cell), true) : own;
  const [view, bothWays] = [views.add("lanes", table), isHalfMatrix(table, pairTable) || undefined];
  table.hasPeers = !isOnlyTable;
  const [start, end] = (["from", "to"] as const).map(
    (role) => table.use(role, columnOf(table, pairTable[role].key)).columns[0],
  );
  view.fields.key = hasUses ? [start, end].map((column) => view.headerOf(column)) : undefined;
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
  const spare = use || table.given("use") !== undefined ? [] : table.unused.filter(isAmount);
  if (spare.length > 0 && sheet.options.problem === "assignment")
    table.ask("which-column", "does a column say what a task takes of the capacity, such as its hours?", [
      ...spare.map(({ header }) => table.remedy("use", header)),
      table.remedy("use", "none", "each task takes 1"),
    ]);
  // An empty cell is more likely forgotten than meant.
  const gaps = { are: (cell: string) => cell !== "" && isAbsent(cell), mean: "unlimited" } as const;
  const measures = Object.entries(found).map(([role, source]) => [
    role,
    source && { formula: view.amount(source, gaps), heading: headingIn(source) ?? headingOf("") },
  ]);
  return {
    ...Object.fromEntries(measures),
    ...{ pairTable, view, product, ends: [start, end] },
    roles: {
      from: view.text(start),
      to: view.text(end),
      bothWays,
      mode: view.text(mode),
      capacity: view.limit(capacity, isAbsent),
    },
  };
}
