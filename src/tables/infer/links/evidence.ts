// What the steps that link the tables share: tests on sets of places, and the question which of several tables is meant.

import { isForService } from "../../../model/kinds/service.js";
import type { Diagnostics, Remedy } from "../../../options/diagnostics.js";
import type { ReadOptions } from "../../../options/read-options.js";
import type { Sheet, SheetOptions } from "../../../sheets/sheet.js";
import { POSITION, stageOf } from "../roles.js";
import type { Table } from "../table.js";
import type { Views } from "../views.js";
import { nounsOfSet, type PlaceSet } from "./sets.js";
import type { Relation } from "./shapes.js";

export interface InferContext {
  readonly place: string;
  readonly options: SheetOptions;
  readonly views: Views;
  readonly diagnostics: Diagnostics;
}

export const sheetOf = ({ listings }: PlaceSet) => listings[0].table.sheet;
export const hasPositions = ({ listings }: PlaceSet) => listings.some(({ table }) => table.has(...POSITION));
export const has = (set: PlaceSet, test: (table: Table) => boolean) => set.listings.some(({ table }) => test(table));
export const stageOfSet = (set: PlaceSet) => stageOf(nounsOfSet(set).join(" "));

export const isTold = ({ table, matrix }: Relation) =>
  !matrix && (table.given("from") ?? table.given("to")) !== undefined;

/** The flags say that the customers' own places may be the sites. */
export const choosesPlaces = (options: ReadOptions) => options.open !== undefined || isForService(options);

/** Asks which of the rivals is meant. Where they are all that their part has, one is named; else the others are left out. */
export function askWhich(
  { place, diagnostics }: InferContext,
  part: "sites" | "customers" | "costs",
  rivals: readonly Sheet[],
  areAll: boolean,
  more: readonly Remedy[] = [],
  areMoreFirst = false,
): void {
  const each = rivals.map((sheet) =>
    areAll
      ? sheet.remedyAs(part)
      : {
          change: { ignore: rivals.flatMap((other) => (other === sheet ? [] : other.file)) },
          meaning: `take ${sheet.label}`,
        },
  );
  diagnostics.ask(
    "which-table",
    { table: place },
    `${rivals.map(({ label }) => label).join(" or ")} could be the ${part}`,
    areMoreFirst ? [...more, ...each] : [...each, ...more],
  );
}

export const allOf = (part: "sites" | "customers" | "costs", sheets: readonly Sheet[], meaning: string): Remedy => ({
  change: { [part]: [...new Set(sheets.map(({ file }) => file))] },
  meaning,
});
export const sheetsOf = ({ listings, byProduct }: PlaceSet) =>
  [...listings, ...byProduct].map(({ table }) => table.sheet);
