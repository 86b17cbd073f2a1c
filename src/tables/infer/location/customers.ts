import { isForService } from "../../../model/kinds/service.js";
import { columnRemedy } from "../../../options/diagnostics.js";
import { keyOf } from "../../../sheets/headers.js";
import { isAbsent } from "../../../sheets/marks.js";
import { type Column, cellsOf, isAmount, type Source } from "../column.js";
import { evidenceFor, headingIn, namesPeriod, sumOf } from "../ranking.js";
import type { Table } from "../table.js";
import type { View } from "../views.js";
import type { PlaceTable } from "./place-table.js";

/** What a result calls the demand. */
function unitOf({ columns: [column], formula }: Source): string | undefined {
  if (!column) return "customers";
  const words = formula ? "" : column.heading.allWords;
  return /\b(pop|population|people|inhabitants|residents)\b/.test(words)
    ? "people"
    : /\b(households|patients|pupils|students|calls|orders|visits)\b/.exec(words)?.[1];
}

/** Where the headers are just periods, `--period` picks the demand. */
function demandInPeriod(table: Table): Source | undefined {
  const all = table.unused.filter((own) => isAmount(own) && namesPeriod(own.header));
  for (const period of [table.sheet.options.period ?? []].flat()) {
    const chosen = all.filter(({ header }) => period === "sum" || keyOf(header) === keyOf(period));
    if (chosen.length === 0) continue;
    table.sheet.diagnostics?.claim(`period ${period}`);
    return table.parse("demand", sumOf(chosen));
  }
  return undefined;
}

/** Where the objective counts no costs, or no table lists them, customers count alike unless a column may weigh them. */
function demandForService(table: Table, isWeighed: boolean, hasUses: boolean): Source | undefined {
  const { sheet } = table;
  if (hasUses) return table.parse("demand", "1");
  if (!isForService(sheet.options) && sheet.data.name !== "") return undefined;
  const likely = table.likely("demand");
  if (likely || (isWeighed && table.unused.some((own) => isAmount(own) && evidenceFor("demand", own) >= 0)))
    return likely;
  sheet.warn("no column for demand, so each customer counts 1");
  return table.parse("demand", "1");
}

/** A customer has a row for each product. */
export function findCustomerColumns(
  view: View,
  { key: names, isSummed }: PlaceTable,
  isWeighed: boolean,
  hasUses: boolean,
) {
  const { table } = view;
  // A column with gaps is only a remark, unless it tells a customer's rows apart.
  const repeats = new Set(cellsOf(names)).size < table.rows.length;
  const isProduct = (column: Column) => (repeats ? cellsOf(column).some(Boolean) : cellsOf(column).every(Boolean));
  const product = table.findColumn("product", table.candidates("product").filter(isProduct));
  const penalty = table.find("unmet-cost");
  const amount =
    table.find("demand") ??
    demandInPeriod(table) ??
    demandForService(table, isWeighed, hasUses) ??
    (table.askFor(
      "demand",
      table.unused.some(isAmount) ? [] : [columnRemedy("demand", "1", "all count alike")],
    ) as Source);
  if (penalty) table.sheet.note("demand may go unmet at its penalty; to serve it all, pass --column unmet-cost=none");
  const [demand, charge] = [view.amount(amount), view.amount(penalty, { are: isAbsent, mean: "unlimited" })];
  const unmetCost = headingIn(penalty)?.isTotal ? `if(${demand} = 0, 0, ${charge} / (${demand}))` : charge;
  return {
    amount,
    product,
    unit: unitOf(amount),
    roles: { demand, product: view.text(product), sum: isSummed || undefined, unmetCost },
  };
}
