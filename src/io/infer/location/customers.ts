import { isForService } from "../../../model/kinds/service.js";
import { listOf, withoutNoise } from "../../../model/vectors.js";
import { type Column, cellsOf, isAmount, type Source, textOf } from "../column.js";
import { keyOf } from "../../cells/headers.js";
import { isAbsent } from "../../cells/marks.js";
import { Products } from "../network/products.js";
import { columnAnswer } from "../../questions.js";
import { evidenceFor, namesPeriod, sumOf } from "../ranking.js";
import type { Table } from "../table.js";
import type { PlaceTable } from "./place-table.js";
import { amountIn, type findPositions, readPlaces } from "./places.js";

/** What a result calls the demand. */
function unitOf({ columns: [column], formula }: Source): string | undefined {
  if (!column) return "customers";
  const words = formula ? "" : column.heading.allWords;
  return /\b(pop|population|people|inhabitants|residents)\b/.test(words)
    ? "people"
    : /\b(households|patients|pupils|students|calls|orders|visits)\b/.exec(words)?.[1];
}

function penaltyIn(table: Table, source: Source, k: number, demand: number): number | null {
  if (!source.formula && isAbsent(textOf(source.columns[0], k))) return null;
  const isTotal = !source.formula && source.columns[0].heading.isTotal;
  return table.number(source, k, "the cost of unmet demand") / (isTotal ? demand || Infinity : 1);
}

/** Where the headers are just periods, `--period` picks the demand. */
function demandInPeriod(table: Table): Source | undefined {
  const { period } = table.sheet.options;
  const all = table.unused.filter((own) => isAmount(own) && namesPeriod(own.header));
  const chosen = all.filter(({ header }) => period === "sum" || keyOf(header) === keyOf(period ?? ""));
  if (chosen.length === 0) return undefined;
  table.sheet.inquiry?.claim("period");
  return table.parse("demand", sumOf(chosen));
}

/** Where the objective counts no costs, or no table lists them, customers count alike unless a column may weigh them. */
function demandForService(table: Table, isWeighed: boolean, hasUses: boolean): Source | undefined {
  const { sheet } = table;
  if (hasUses) return table.parse("demand", "1");
  if (!isForService(sheet.options) && sheet.data.name !== "") return undefined;
  const likely = table.likely("demand");
  if (likely || (isWeighed && table.unused.some((own) => isAmount(own) && evidenceFor("demand", own) >= 0)))
    return likely;
  sheet.note("no column for demand, so each customer counts 1");
  return table.parse("demand", "1");
}

/** Finds the customers' columns at once, and reads them when the result is called. A customer has a row for each product. */
export function prepareCustomers(
  listed: PlaceTable,
  positions: ReturnType<typeof findPositions>,
  isWeighed: boolean,
  hasUses: boolean,
  catalogue?: Table,
) {
  const { table, key: names, isSummed } = listed;
  // A column with gaps is only a remark, unless it tells a customer's rows apart.
  const isProduct = (column: Column) =>
    new Set(cellsOf(names)).size < table.rows.length ? cellsOf(column).some(Boolean) : cellsOf(column).every(Boolean);
  const product = table.findColumn("product", table.candidates("product").filter(isProduct));
  const penalty = table.find("unmet-cost");
  const amount =
    table.find("demand") ??
    demandInPeriod(table) ??
    demandForService(table, isWeighed, hasUses) ??
    (table.askFor("demand", [columnAnswer("demand", "1", "all count alike")]) as Source);
  const read = () => {
    const products = new Products(table, product, catalogue);
    const places = readPlaces(listed, "customer", positions, () => isSummed || product !== undefined);
    const byProduct = <T>(usual: T) => places.names.map(() => listOf(products.count, () => usual));
    const [demand, unmetCost, rowOf] = [byProduct(0), penalty && byProduct<number | null>(null), byProduct(0)];
    for (const [k, row] of table.rows.entries()) {
      const [customer, own] = [places.placeOfRow[k], products.ofRow[k]];
      const earlier = rowOf[customer][own];
      if (earlier && !isSummed)
        table.sheet.fail(
          `duplicate customer "${places.names[customer]}" for ${products.names[own]}, also in row ${rowOf[customer][own]}`,
          row,
        );
      rowOf[customer][own] = row.number;
      const wanted = amountIn(table, amount, k, "the demand");
      demand[customer][own] = earlier ? withoutNoise(demand[customer][own] + wanted) : wanted;
      if (!unmetCost || !penalty) continue;
      const cost = penaltyIn(table, penalty, k, wanted);
      if (earlier && cost !== unmetCost[customer][own])
        table.sheet.fail(`its cost of unmet demand differs from that in row ${earlier}, so they cannot be summed`, row);
      unmetCost[customer][own] = cost;
    }
    return {
      places,
      products,
      demand,
      unmetCost,
      unit: unitOf(amount),
      hasSeveralProducts: products.count > 1 && places.names.length < table.rows.length,
    };
  };
  return { amount, read };
}
