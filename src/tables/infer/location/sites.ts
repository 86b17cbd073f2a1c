import { roughNumber } from "../../../sheets/amounts.js";
import { keyOf } from "../../../sheets/headers.js";
import { isAbsent } from "../../../sheets/marks.js";
import { asFactor } from "../../problem/formula/write.js";
import { rowsBy } from "../../problem/row-set.js";
import type { SiteProductsSpec, SitesSpec } from "../../problem/schema.js";
import { type Column, cellsOf, isAmount, type Source, textOf } from "../column.js";
import type { Listing } from "../links/shapes.js";
import { namesPeriod } from "../ranking.js";
import { isFalseCapacity, namesStages, type Role } from "../roles.js";
import { withoutSums } from "../sums.js";
import type { Table } from "../table.js";
import { type Gaps, type View, type Views, wordsIn } from "../views.js";
import { findForcedSites } from "./forced-sites.js";
import { inOnePeriod } from "./periods.js";
import { columnOf } from "./place-table.js";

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
  const none = table.remedy(role, "none", role === "capacity" ? "no limit" : "none");
  const [lookalike] = table.unused.filter(({ heading }) => isFalseCapacity(heading));
  if (role === "capacity" && lookalike) {
    table.ask("meaning", `"${lookalike.header}" is no capacity, and the sites have no other`, [
      { ...none, meaning: "ignore it: no limit" },
      table.remedy("minimum-throughput", lookalike.header, "it is the least that an open site handles"),
      table.remedy(role, lookalike.header, "it is the most that a site handles, after all"),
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
  table.ask("meaning", `is "${closing.header}" paid for each site that the plan closes?`, [
    table.remedy("fixed-cost", formula, "yes; the plan's cost then leaves out the sum of that column"),
    table.remedy("fixed-cost", header, "no"),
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

/** A percentage is of the capacity. */
function minimumOf(view: View, source: Source | undefined, capacity: string | undefined): string | undefined {
  const least = view.amount(source, { are: isAbsent, mean: 0 });
  const column = source?.formula ? undefined : source?.columns[0];
  const cells = column ? cellsOf(column).filter((cell) => roughNumber(cell) !== 0) : [];
  const share = cells.find((cell) => cell.endsWith("%"));
  if (!column || share === undefined) return least;
  if (capacity === undefined)
    column.sheet.fail(
      `the minimum throughput is ${share}, but there is no capacity that it could be a share of`,
      column.rows[cellsOf(column).indexOf(share)],
    );
  column.sheet.note(`a percentage under "${column.header}" is of the site's capacity`);
  return `if(contains(${least}, '%') and ${least} > 0, ${least} * ${asFactor(String(capacity))}, ${least})`;
}

/** Rows for one site that differ in their capacity may be its sizes. */
function askIfSizes(table: Table, names: Column, capacity: Column | undefined): Column | undefined {
  const [first, second] =
    [...rowsBy(table.rows.keys(), (k) => keyOf(textOf(names, k))).values()].find((rows) => rows.length > 1) ?? [];
  if (
    second === undefined ||
    !capacity ||
    table.given("size") !== undefined ||
    textOf(capacity, first) === textOf(capacity, second)
  )
    return undefined;
  table.ask(
    "meaning",
    `duplicate site "${textOf(names, second)}" in rows ${table.rows[first].number} and ${table.rows[second].number}; remove one, unless they are its sizes`,
    [table.remedy("size", capacity.header, "at most one is built")],
  );
  return capacity;
}

export function findSiteColumns(view: View, names: Column) {
  const { table } = view;
  const listedSize = new Set(cellsOf(names)).size < table.rows.length ? table.findColumn("size") : undefined;
  const [handling, minimum] = [table.find("unit-cost"), table.find("minimum-throughput")];
  const isTier = (column: Column) => !column.heading.words.endsWith("type") || namesStages(cellsOf(column));
  const tier = table.findColumn("tier", table.candidates("tier").filter(isTier).slice(0, 1));
  const forced = findForcedSites(view);
  const sizes = findSizes(table);
  const size = listedSize ?? askIfSizes(table, names, sizes[0].capacity?.columns[0]);
  /** `hasTiers`: a column of costs may well be for one tier only, and empty for the others. */
  const rolesOf = (hasTiers: boolean): Partial<SitesSpec> => {
    if (hasTiers && size?.heading.words === "tier" && table.given("size") === undefined)
      table.sheet.fail(
        "two sites in different tiers have the same name; give each a name of its own",
        table.layout.header,
      );
    const hasGaps = (source: Source | undefined, are: Gaps["are"]) =>
      source && !source.formula && wordsIn(source.columns).some(are);
    const costOf = (source: Source | undefined) => {
      const isEmpty = (cell: string) => hasTiers && cell === "";
      if (hasGaps(source, isEmpty)) table.sheet.note(`an empty cell under "${source?.columns[0].header}" is 0`);
      return view.amount(source, { are: isEmpty, mean: 0 });
    };
    const sizeOf = ({ capacity, fixedCost }: SizeColumns) => ({
      capacity: view.limit(capacity),
      fixedCost: costOf(fixedCost),
    });
    const offered = ({ capacity, fixedCost }: SizeColumns) => {
      const cost = view.amount(fixedCost);
      const where = hasGaps(fixedCost, isAbsent)
        ? `not empty(${cost})${hasGaps(fixedCost, (cell) => /^x$/i.test(cell)) ? ` and ${cost} <> 'x'` : ""}`
        : undefined;
      return {
        capacity: view.amount(capacity, { are: (cell) => cell === "", mean: "unlimited" }),
        fixedCost: cost,
        where,
      };
    };
    const sized = sizes[0].label ? undefined : sizeOf(sizes[0]);
    return {
      ...(sized ?? { sizes: Object.fromEntries(sizes.map((own) => [own.label, offered(own)])) }),
      size: view.text(size),
      handlingCost: costOf(handling),
      minimum: minimumOf(view, minimum, sized?.capacity),
      tierBy: view.text(tier),
      ...forced,
    };
  };
  return { capacity: sizes[0].capacity, minimum, tier, rolesOf };
}

/** What each site can make or pass on, and at what cost. */
export function siteProductsIn(listing: Listing, views: Views): SiteProductsSpec {
  const [key] = listing.names;
  const table = withoutSums(inOnePeriod(listing.table.take("products"), [key]).table, () => false, true);
  const [{ sheet }, view] = [table, views.add("site products", table)];
  table.hasPeers = true;
  const product = table.findColumn("product") ?? sheet.fail("no column for product; pass --column product=HEADER");
  const [names] = table.use("site", columnOf(table, key)).columns;
  // A role that is given as none is so for the sites' own table.
  const find = (role: "capacity" | "unit-cost", usual: Column[]) =>
    table.given(role) === "none" && sheet.givenHere(role) === undefined && usual.length === 1
      ? table.use(role, usual[0])
      : table.find(role, usual);
  const limit = find("capacity", table.candidates("capacity"));
  const charge = find("unit-cost", [
    ...new Set([...table.candidates("unit-cost"), ...table.unused.filter(({ heading }) => heading.words === "cost")]),
  ]);
  table.noteColumns();
  const cost = view.amount(charge, { are: (cell) => cell === "", mean: 0 });
  return { table: view.name, site: view.text(names), product: view.text(product), capacity: view.limit(limit), cost };
}
