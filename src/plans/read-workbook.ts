import { InputError } from "../model/errors.js";
import { solutionOf } from "../model/kinds/facility-location/linear-form.js";
import { kindOf, type Model } from "../model/kinds/index.js";
import { type NetworkModel, placeNames, productNames } from "../model/kinds/network/model.js";
import { siteGraphOf } from "../model/kinds/network/tiers.js";
import { customerNames, siteNames } from "../model/kinds/site-model.js";
import type { StoredSolution } from "../model/solutions/solution.js";
import { didYouMean } from "../model/validation/suggestions.js";
import { CellReader } from "../sheets/cell-reader.js";
import type { SheetRow } from "../sheets/rows.js";
import { Sheet } from "../sheets/sheet.js";
import { unescaped } from "../sheets/xlsx/escapes.js";
import { parseWorkbook } from "../sheets/xlsx/read.js";
import { quoted } from "../text/numbers.js";
import { storable } from "./write-workbook.js";

/** One sheet of a plan, with its columns known by their headers. Its rows may be in any order. */
class PlanSheet {
  readonly rows: readonly SheetRow[];

  constructor(private readonly sheet: Sheet) {
    this.rows = sheet.rows.slice(1);
  }

  /** An empty cell is 0. */
  numbers(header: string): number[] {
    const column = this.column(header);
    const reader = new CellReader(this.sheet, this.rows, [column]);
    return this.rows.map((row) => (row.cells[column] ? reader.read(row, column, header) : 0));
  }

  /** The place among `names` of each row's name. */
  places(header: string, names: readonly string[], mayRepeat = false): number[] {
    const column = this.column(header);
    const placeOf = new Map(names.map((name, k) => [storable(name).trim(), k]));
    if (placeOf.size < names.length)
      this.sheet.fail("some names of the model differ only in blanks or control characters; use .json");
    // Plans of the release that did not escape names hold Line_x0042_ as it is, which reads as LineB.
    for (const [name, k] of [...placeOf]) if (!placeOf.has(unescaped(name))) placeOf.set(unescaped(name), k);
    const seen = new Set<number>();
    return this.rows.map((row) => {
      const name = row.cells[column] ?? "";
      const place =
        placeOf.get(name) ?? this.sheet.fail(`the model has no ${quoted(name)}${didYouMean(name, names)}`, row);
      if (seen.size === seen.add(place).size && !mayRepeat) this.sheet.fail(`${quoted(name)} is listed twice`, row);
      return place;
    });
  }

  fail(message: string, k: number): never {
    return this.sheet.fail(message, this.rows[k]);
  }

  private column(header: string): number {
    const column = this.sheet.rows[0].cells.findIndex((cell) => cell.toLowerCase() === header);
    return column >= 0 ? column : this.sheet.fail(`no column "${header}"`, this.sheet.rows[0]);
  }
}

/** A lane is known by its ends and its product; its number only tells such lanes apart. */
function shipmentsIn(model: NetworkModel, flows: PlanSheet | undefined, unserved: PlanSheet | undefined) {
  const { to, product: only } = model.lanes;
  const [places, products] = [placeNames(model), productNames(model)];
  const distinctPlaces = [...new Set(places)];
  const productsIn = (own: PlanSheet) =>
    products.length > 1 && own.rows.length > 0 ? own.places("product", products, true) : own.rows.map(() => 0);
  const read = (own: PlanSheet) => {
    const [sites, ends, goods] = [
      own.places("from", siteNames(model), true),
      own.places("to", distinctPlaces, true),
      productsIn(own),
    ];
    const numbers = own.rows.length > 0 ? own.numbers("lane") : [];
    return own.numbers("amount").map((amount, k) => {
      const fits = (lane: number) =>
        places[to[lane]] === distinctPlaces[ends[k]] && (only?.[lane] ?? goods[k]) === goods[k];
      const found = siteGraphOf(model).lanesOut[sites[k]].filter(fits);
      const lane =
        found.find((each) => each === numbers[k] - 1) ??
        found[0] ??
        own.fail(
          `the model has no lane from ${quoted(places[sites[k]])} to ${quoted(distinctPlaces[ends[k]])} for it`,
          k,
        );
      return { lane, product: goods[k], amount };
    });
  };
  const [customers, goods] = unserved
    ? [unserved.places("customer", customerNames(model), true), productsIn(unserved)]
    : [[], []];
  const unmet = unserved
    ?.numbers("unserved")
    .map((amount, k) => ({ customer: customers[k], product: goods[k], amount }));
  return { shipments: flows ? read(flows) : [], ...(unmet && { unmet }) };
}

/** Reads what write-workbook.ts has written, and a planner may have edited. A variable that is not listed is 0. */
export function readPlanWorkbook(file: string, bytes: Uint8Array, model: Model): StoredSolution {
  const options = { decimal: "point" } as const;
  const all = parseWorkbook(file, bytes, options);
  const sheet = (title: string) => {
    const data = all.find(({ name }) => name.toLowerCase().endsWith(title));
    return data && new PlanSheet(new Sheet(data, options));
  };
  const choices = sheet("choices");
  if (!choices) throw new InputError(`${file}: no sheet "Choices"; a plan is a workbook that --output has written`);
  const claimed = Number(sheet("summary")?.rows.find(({ cells }) => cells[0] === "objective")?.cells[1]);
  const objective = Number.isFinite(claimed) ? claimed : undefined;
  const names = kindOf(model).variableNames(model);
  const column = (nameHeader: string, header: string) => {
    const [values, numbers] = [names.map(() => 0), choices.numbers(header)];
    for (const [k, place] of choices.places(nameHeader, names).entries()) values[place] = numbers[k];
    return values;
  };
  if (model.kind === "network")
    return {
      objective,
      solution: { values: column("site", "open"), ...shipmentsIn(model, sheet("flows"), sheet("unserved")) },
    };
  if (model.kind !== "facility-location") {
    const levels = model.kind === "fixed-charge" ? column("chosen", "level") : [];
    return { objective, solution: kindOf(model).fromColumns(model, [...column("chosen", "value"), ...levels]) };
  }
  const flowsIn = (own: PlanSheet | undefined, header: string, sites?: number[]) => {
    const customers = own?.places("customer", customerNames(model), true) ?? [];
    return (
      own?.numbers(header).map((amount, k) => ({ site: sites?.[k] ?? names.length, customer: customers[k], amount })) ??
      []
    );
  };
  const lanes = sheet("flows");
  const flows = [
    ...flowsIn(lanes, "amount", lanes?.places("site", names, true)),
    ...flowsIn(sheet("unserved"), "unserved"),
  ];
  return { objective, solution: solutionOf(model, column("site", "open"), flows) };
}
