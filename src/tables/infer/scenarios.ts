// A table of scenarios: a name in each row, and further columns that are named like the flags.

import { at, InputError } from "../../model/errors.js";
import { didYouMean } from "../../model/validation/suggestions.js";
import { Diagnostics } from "../../options/diagnostics.js";
import { OPTIONS, withFlags } from "../../options/option-table.js";
import { amount } from "../../options/option-values.js";
import type { ReadOptions } from "../../options/read-options.js";
import { holdsNumber } from "../../sheets/amounts.js";
import { keyOf } from "../../sheets/headers.js";
import { yesOrNo } from "../../sheets/marks.js";
import { SheetCache } from "../../sheets/sheet-cache.js";
import type { Scenario } from "../../solve/compare.js";
import type { Files } from "../../text/files.js";
import { type Column, textOf } from "./column.js";
import { Table } from "./table.js";
import { TableSet } from "./table-set.js";

const FLAGS = OPTIONS.flatMap(({ flag, varies }) => (varies ? flag : []));
/** Their cells are read as a table's numbers are. */
const AMOUNTS = OPTIONS.flatMap(({ flag, parse }) => (parse === amount || flag === "budget" ? flag : []));
const REMARKS = /^(notes?|comments?|description|remarks?)$/;

const flagOf = ({ header }: Column) => keyOf(header).replace(/^-+/, "").replace(/[ _]+/g, "-");

/** By its name and one flag, or by its headers alone. A demand by scenario is neither. */
export function isScenarios({ sheet, columns }: Table): boolean {
  const others = columns.filter((own) => flagOf(own) !== "scenario");
  const flags = others.filter((own) => FLAGS.includes(flagOf(own))).length;
  const isCalledSo = /^scenarios$/i.test(sheet.data.name);
  return others.length < columns.length && (isCalledSo ? flags > 0 : flags > 1 && flags === others.length);
}

/** A cell lists several with semicolons or on lines of their own. */
function flagsIn(table: Table, column: Column, k: number): string[] {
  const [flag, cell] = [flagOf(column), textOf(column, k)];
  if (cell === "" || REMARKS.test(flag)) return [];
  if (flag === "single-source")
    return (yesOrNo(cell) ??
      table.sheet.fail(`expected yes or no under "${column.header}", found "${cell}"`, table.rows[k]))
      ? [flag]
      : [];
  if (AMOUNTS.includes(flag) && (cell.startsWith("+") || (cell.endsWith("%") && flag !== "demand-factor")))
    table.sheet.fail(
      `"${cell}" under "${column.header}" looks like a change; write the new amount, or for a demand that grows by 10% the factor 1.1`,
      table.rows[k],
    );
  if (AMOUNTS.includes(flag) && holdsNumber(cell)) return [flag, String(table.cell(column, k, `the ${column.header}`))];
  const entries = cell.split(/\s*[;\n]\s*/);
  return entries.filter(Boolean).flatMap((own) => [flag, own]);
}

function scenariosIn(table: Table): (Scenario & ReadOptions)[] {
  const { sheet, layout, columns } = table.take("settings");
  const names =
    columns.find((own) => flagOf(own) === "scenario") ??
    sheet.fail('no column "scenario" for the names', layout.header);
  const others = columns.filter((own) => own !== names);
  const spelt = FLAGS.map((flag) => flag.replaceAll("-", " "));
  for (const [k, own] of others.entries()) {
    if (!FLAGS.includes(flagOf(own)) && !REMARKS.test(flagOf(own)))
      sheet.fail(
        `"${own.header}" is nothing that a scenario can change; the columns are ${spelt.join(", ")}${didYouMean(own.header, spelt)}`,
        layout.header,
      );
    if (others.slice(0, k).some((other) => flagOf(other) === flagOf(own)))
      sheet.fail(`"${own.header}" stands twice`, layout.header);
    if (AMOUNTS.includes(flagOf(own))) table.use(flagOf(own), own);
  }
  if (table.rows.length === 0) sheet.fail("it lists no scenario", layout.header);
  return table.rows.map((row, k) => {
    const name = textOf(names, k) || sheet.fail("the scenario has no name", row);
    if (table.rows.slice(0, k).some((_, other) => textOf(names, other) === name))
      sheet.fail(`duplicate scenario "${name}"`, row);
    const flags = others.flatMap((own) => flagsIn(table, own, k));
    const isStated = others.some((own) => flagOf(own) === "single-source" && textOf(own, k) !== "");
    return { name, ...(isStated && { singleSource: false }), ...at(sheet.placeOf(row), () => withFlags({}, flags)) };
  });
}

/** The table that `reference` names, or else the one among the files that is called "scenarios". */
export async function readScenarioTable(files: Files, reference: string | undefined, options: ReadOptions) {
  const tableSet = new TableSet(
    new SheetCache(files),
    { decimal: options.decimal, encoding: options.encoding },
    new Diagnostics(),
  );
  const [sheet] =
    reference === undefined
      ? (await tableSet.all(true)).filter(({ data }) => /^scenarios$/i.test(data.name))
      : await tableSet.find(reference, "--scenarios");
  if (!sheet)
    throw new InputError(
      `${files.place}: no table "scenarios"; pass --scenarios FILE, with the column "scenario" and others such as "open" or "only open"`,
    );

  return scenariosIn(
    Table.of(
      sheet,
      sheet.top.find(({ cells }) => cells.some((cell) => keyOf(cell) === "scenario")),
    ),
  );
}
