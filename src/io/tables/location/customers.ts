import { listOf } from "../../../model/vectors.js";
import { isAbsent } from "../marks.js";
import { Products } from "../network/products.js";
import { columnAnswer } from "../questions.js";
import { type Column, cellsOf, type Source, type Table, textOf } from "../table.js";
import { amountIn, type findPositions, readPlaces } from "./places.js";

function penaltyIn(table: Table, source: Source, k: number, demand: number): number | null {
  if (!source.formula && isAbsent(textOf(source.columns[0], k))) return null;
  const isTotal = !source.formula && source.columns[0].heading.isTotal;
  return table.number(source, k, "the cost of unmet demand") / (isTotal ? demand || Infinity : 1);
}

/** Finds the customers' columns at once, and reads them when the result is called. A customer has a row for each product. */
export function prepareCustomers(table: Table, names: Column, positions: ReturnType<typeof findPositions>) {
  // A column with gaps is only a remark, unless it tells a customer's rows apart.
  const isProduct = (column: Column) =>
    new Set(cellsOf(names)).size < table.rows.length ? cellsOf(column).some(Boolean) : cellsOf(column).every(Boolean);
  const product = table.findColumn("product", table.candidates("product").filter(isProduct));
  const penalty = table.find("unmet-cost");
  const amount = table.find("demand") ?? table.askFor("demand", [columnAnswer("demand", "1", "all count alike")]);
  const read = () => {
    const products = new Products(table, product);
    const places = readPlaces(table, "customer", names, positions, () => product !== undefined);
    const byProduct = <T>(usual: T) => places.names.map(() => listOf(products.count, () => usual));
    const [demand, unmetCost, rowOf] = [byProduct(0), penalty && byProduct<number | null>(null), byProduct(0)];
    for (const [k, row] of table.rows.entries()) {
      const [customer, own] = [places.placeOfRow[k], products.ofRow[k]];
      if (rowOf[customer][own])
        table.sheet.fail(
          `duplicate customer "${places.names[customer]}" for ${products.names[own]}, also in row ${rowOf[customer][own]}`,
          row,
        );
      rowOf[customer][own] = row.number;
      demand[customer][own] = amountIn(table, amount, k, "the demand");
      if (unmetCost && penalty) unmetCost[customer][own] = penaltyIn(table, penalty, k, demand[customer][own]);
    }
    return { places, products, demand, unmetCost, hasSeveralRows: places.names.length < table.rows.length };
  };
  return { amount, read };
}
