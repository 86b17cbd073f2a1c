import type { Row } from "../../../model/formulation/program.js";
import { type SizedSite, sizeRule } from "../../../model/kinds/sizes.js";
import { groupBy, indices, withoutNoise } from "../../../model/vectors.js";
import { withoutMarks } from "../../cells/cell-marks.js";
import { type Column, cellsOf, isAmount, type Source, textOf } from "../column.js";
import { keyOf } from "../../cells/headers.js";
import { isAbsent } from "../../cells/marks.js";
import { namesPeriod } from "../ranking.js";
import { isFalseCapacity, namesStages, type Role } from "../roles.js";
import type { Table } from "../table.js";
import { readForcedSites } from "./forced-sites.js";
import type { PlaceTable } from "./place-table.js";
import { amountIn, type findPositions, limitIn, type Places, readPlaces } from "./places.js";

/** One site of the model: a place, in one size. */
export interface SiteOption {
  readonly name: string;
  readonly id?: string;
  readonly place: number;
  readonly capacity: number | null;
  readonly fixedCost: number;
  /** For each unit that it handles. */
  readonly unitCost: number;
  readonly open: boolean | null;
  readonly minimum: number;
  readonly tier?: string;
}

/** The columns of one size; or of all, if sizes have rows of their own. */
interface SizeColumns {
  readonly label?: string;
  readonly capacity?: Source;
  readonly fixedCost?: Source;
}

const SIZE_WORD = /\b(tiny|small|medium|mid|large|big|huge|low|high|xs|s|m|l|xl)\b/;

/** "capacity small, capacity large, fixed cost small, fixed cost large". */
function sizesAcross(table: Table): SizeColumns[] | undefined {
  if (table.given("capacity") !== undefined || table.given("fixed-cost") !== undefined) return undefined;
  const [capacities, costs] = [table.candidates("capacity"), table.candidates("fixed-cost")];
  // In a file each, the columns are the sizes, whatever they are called.
  const areApart = capacities[0]?.sheet !== costs[0]?.sheet;
  const labelOf = ({ heading, bareHeader }: Column) =>
    SIZE_WORD.exec(heading.allWords)?.[0] ?? (areApart && !namesPeriod(bareHeader) ? bareHeader : undefined);
  const pairs = capacities.map((capacity) => ({
    label: labelOf(capacity),
    capacity,
    cost: costs.find((cost) => labelOf(cost) === labelOf(capacity)),
  }));
  const labels = new Set(pairs.flatMap(({ label, cost }) => (label && cost ? label : [])));
  if (labels.size < 2 || labels.size !== capacities.length || labels.size !== costs.length) return undefined;
  return pairs.map(({ label, capacity, cost }) => ({
    label,
    capacity: table.use("capacity", capacity),
    fixedCost: table.use("fixed-cost", cost as Column),
  }));
}

/** A missing column has a default, unless a column of numbers with an unknown header might be it. */
function askIfMissing(table: Table, role: Role): Source | undefined {
  if (table.given(role) === "none" || (role === "capacity" && table.sheet.options.capacity !== undefined))
    return undefined;
  const none = table.answer(role, "none", role === "capacity" ? "no limit" : "none");
  const [lookalike] = table.unused.filter(({ heading }) => isFalseCapacity(heading));
  if (role === "capacity" && lookalike) {
    table.ask(`"${lookalike.header}" is no capacity, and the sites have no other`, [
      { ...none, meaning: "ignore it: no limit" },
      table.answer("minimum-throughput", lookalike.header, "it is the least that an open site handles"),
      table.answer(role, lookalike.header, "it is the most that a site handles, after all"),
    ]);
  } else if (table.unused.some((column) => isAmount(column) && !isFalseCapacity(column.heading) && !column.isLent))
    return table.askFor(role, [none]);
  else table.sheet.note(`no column for ${role}, so there is none`);
  return undefined;
}

/** What closing a site costs is saved by keeping it open. */
function lessClosingCost(table: Table, opening: Source | undefined): Source | undefined {
  const closing = table.unused.find(
    (own) => isAmount(own) && /\b(clos(e|ing|ure)|shut ?down) costs?\b/.test(own.heading.words),
  );
  if (!closing || !opening || opening.formula || table.given("fixed-cost") !== undefined) return opening;
  const { header } = opening.columns[0];
  const formula = `${header} - ${closing.header}`;
  table.ask(`is "${closing.header}" paid for each site that the plan closes?`, [
    table.answer("fixed-cost", formula, "yes; the plan's cost then leaves out the sum of that column"),
    table.answer("fixed-cost", header, "no"),
  ]);
  return table.parse("fixed-cost", formula);
}

function findSizes(table: Table): SizeColumns[] {
  const across = sizesAcross(table);
  if (across) return across;
  const [capacity, opening] = [table.find("capacity"), table.find("fixed-cost")];
  const fixedCost = lessClosingCost(table, opening);
  return [
    {
      capacity: capacity ?? askIfMissing(table, "capacity"),
      fixedCost: fixedCost ?? askIfMissing(table, "fixed-cost"),
    },
  ];
}

function capacityIn(table: Table, source: Source | undefined, k: number): number | null {
  const column = source?.formula ? undefined : source?.columns[0];
  if (column && textOf(column, k) === "") column.sheet.note("an empty capacity is unlimited", column.rows[k]);
  return limitIn(table, source, k, "the capacity");
}

/** A percentage is of the capacity. */
function minimumIn(table: Table, source: Source | undefined, k: number, capacity: number | null): number {
  const text = source && !source.formula ? withoutMarks(textOf(source.columns[0], k)) : undefined;
  if (!source || (text !== undefined && isAbsent(text))) return 0;
  const amount = amountIn(table, source, k, "the minimum throughput");
  if (!text?.endsWith("%") || amount === 0) return amount;
  if (capacity === null) table.sheet.fail(`the minimum throughput is ${text}, but there is no capacity`, table.rows[k]);
  table.sheet.note(`a percentage under "${source.columns[0].header}" is of the site's capacity`);
  return withoutNoise(amount * Number(capacity));
}

/** The places that come in named sizes. At most one size of a place is built; exactly one if all its sizes are forced open. */
export function sizeFields(options: SiteOption[], places: Places): { sizes?: SizedSite[]; rules?: Row[] } {
  const sizes = groupBy(places.names.length, indices(options.length), (site) => options[site].place).flatMap(
    (variables, place): SizedSite[] =>
      variables.some((site) => options[site].name !== places.names[place])
        ? [{ name: places.names[place], ...(places.ids && { id: places.ids[place] }), variables }]
        : [],
  );
  const rules = sizes
    .filter(({ variables }) => variables.length > 1)
    .map((sized) => {
      const isForced = sized.variables.every((site) => options[site].open);
      for (const site of isForced ? sized.variables : []) options[site] = { ...options[site], open: null };
      return sizeRule(sized, isForced);
    });
  return { ...(sizes.length > 0 && { sizes }), ...(rules.length > 0 && { rules }) };
}

/** Finds the sites' columns at once, and reads them when the result is called. */
export function prepareSites(listed: PlaceTable, positions: ReturnType<typeof findPositions>) {
  const { table, key: names } = listed;
  const hasRepeats = new Set(cellsOf(names)).size < table.rows.length;
  let size = hasRepeats ? table.findColumn("size") : undefined;
  const handling = table.find("unit-cost");
  const minimum = table.find("minimum-throughput");
  const isTier = (column: Column) => !column.heading.words.endsWith("type") || namesStages(cellsOf(column));
  const tier = table.findColumn("tier", table.candidates("tier").filter(isTier).slice(0, 1));
  const forced = readForcedSites(table);
  const sizes = findSizes(table);
  const capacity = sizes[0].capacity?.columns[0];
  const mayRepeat = (earlier: number, k: number) => {
    if (!size && capacity && textOf(capacity, earlier) !== textOf(capacity, k) && table.given("size") === undefined) {
      size = capacity;
      table.ask(
        `duplicate site "${textOf(names, k)}" in rows ${table.rows[earlier].number} and ${table.rows[k].number}; remove one, unless they are its sizes`,
        [table.answer("size", capacity.header, "at most one is built")],
      );
    }
    return size !== undefined && textOf(size, earlier) !== textOf(size, k);
  };
  const spellings = new Map((tier ? cellsOf(tier) : []).reverse().map((cell) => [keyOf(cell), cell]));
  const isEmpty = (source: Source, k: number) => !source.formula && textOf(source.columns[0], k) === "";
  /** `hasTiers`: a column of costs may well be for one tier only, and empty for the others. */
  const optionAt = (places: Places, place: number, k: number, own: SizeColumns, hasTiers: boolean): SiteOption => {
    const label = [size && textOf(size, k), own.label].filter(Boolean).join(", ");
    const sized = (name: string) => (label ? `${name} (${label})` : name);
    const costIn = (source: Source | undefined, what: string) => {
      if (!source || !hasTiers || !isEmpty(source, k)) return source ? table.number(source, k, what) : 0;
      table.sheet.note(`an empty cell under "${source.columns[0].header}" is 0`);
      return 0;
    };
    const capacity = capacityIn(table, own.capacity, k);
    const option = {
      name: sized(places.names[place]),
      id: places.ids && sized(places.ids[place]),
      place,
      capacity,
      fixedCost: costIn(own.fixedCost, "the fixed cost"),
      unitCost: costIn(handling, "the cost of a unit"),
      open: forced?.[k] ?? null,
      minimum: minimumIn(table, minimum, k, capacity),
      tier: tier && spellings.get(keyOf(textOf(tier, k))),
    };
    if (option.minimum > (option.capacity ?? Infinity))
      table.sheet.fail(
        `the minimum throughput of "${option.name}", ${option.minimum}, is above its capacity of ${option.capacity}`,
        table.rows[k],
      );
    if (hasTiers && tier && !option.tier)
      table.sheet.fail(`"${option.name}" has no ${tier.header}; fill it in, or pass --column tier=none`, table.rows[k]);
    return option;
  };
  const read = () => {
    const places = readPlaces(listed, "site", positions, mayRepeat);
    const isOffered = ({ label, fixedCost }: SizeColumns, k: number) =>
      !label || !isAbsent(textOf(fixedCost?.columns[0] as Column, k));
    /** `all` are the sites of all tables, among which these start at `first`. */
    const optionsOf = (hasTiers: boolean, all: Places, first: number) => {
      if (hasTiers && size?.heading.words === "tier" && table.given("size") === undefined)
        table.sheet.fail(
          "two sites in different tiers have the same name; give each a name of its own",
          table.layout.header,
        );
      return places.placeOfRow.flatMap((place, k) =>
        sizes.filter((own) => isOffered(own, k)).map((own) => optionAt(all, first + place, k, own, hasTiers)),
      );
    };
    const tiers =
      tier && new Map(places.placeOfRow.map((place, k) => [place, String(spellings.get(keyOf(textOf(tier, k))))]));
    return { places, tiers: tiers && [...tiers.values()], optionsOf };
  };
  return { capacity: sizes[0].capacity, minimum, read };
}
