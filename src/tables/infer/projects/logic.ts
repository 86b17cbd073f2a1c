import { FAULT, withoutMarks } from "../../../sheets/cell-marks.js";
import { looseKeyOf, type NameIndex } from "../../../sheets/headers.js";
import { entriesIn, GROUP_NAMES } from "../../build/projects/logic.js";
import { isOneOf } from "../../problem/formula/write.js";
import { type Column, cellsOf, isNumeric, textOf } from "../column.js";
import type { Table } from "../table.js";
import type { View } from "../views.js";

/** The rows that have each name or id. */
export type RowsByName = NameIndex<number[]>;

/** Whether most entries of a column are other projects. */
function namesOthers(column: Column, rowsOf: RowsByName): boolean {
  const isKnown = (entry: string) => rowsOf.knows(entry);
  const entries = column.rows.flatMap((row, k) =>
    row.cells[column.index]?.startsWith(FAULT)
      ? []
      : entriesIn(withoutMarks(row.cells[column.index] ?? ""), isKnown).map((entry) => rowsOf.find(entry)?.includes(k)),
  );
  return !entries.includes(true) && 2 * entries.filter((isOwn) => isOwn === false).length > entries.length;
}

/** A column that names other projects is a rule, though its header may not say which. */
export function findNamingColumns(
  table: Table,
  rowsOf: RowsByName,
  roles: readonly ("requires" | "exclusive-group")[],
): void {
  for (const column of table.unused) {
    const { header, heading } = column;
    const excludes = /alternat|conflict|incompat|exclu|instead|not with|either|compet|rival/.test(heading.words);
    const role = excludes
      ? "exclusive-group"
      : /requir|depend|prereq|preced|predec|parent|after|needs|conting/.test(heading.words)
        ? "requires"
        : undefined;
    if ((isNumeric(column) && !role) || !namesOthers(column, rowsOf)) continue;
    const answers = [
      table.remedy("exclusive-group", header, "they exclude each other"),
      table.remedy("requires", header, "a project needs them"),
    ];
    if (role && roles.includes(role) && table.given(role) === undefined)
      table.ask("meaning", `"${header}" holds the names of other projects; what does it mean?`, [
        ...(excludes ? answers : answers.toReversed()),
        table.remedy(role, "none", "nothing"),
      ]);
    else
      column.sheet.warn(
        `"${header}" holds the names of other projects, but is not used; see --column requires=HEADER and exclusive-group=HEADER`,
      );
  }
}

/** NA may be North America, or what R writes for nothing; 0 may be the first group, or none. Returns those that are groups. */
function groupsThatLookEmpty(column: Column): Set<string> {
  const { sheet, rows, header } = column;
  const [keys, { ungrouped }] = [cellsOf(column).map(looseKeyOf), sheet.options];
  const groups = new Set(GROUP_NAMES.filter((key) => ungrouped === undefined || key !== looseKeyOf(ungrouped)));
  const countOf = (key: string) => keys.filter((own) => own === key).length;
  for (const key of ungrouped === undefined ? ["na", "0"] : []) {
    const [first, count] = [keys.indexOf(key), countOf(key)];
    // Where nearly as many cells are left empty, these were written on purpose.
    if (count <= 2 * countOf("")) continue;
    if (count < 2) groups.delete(key);
    if (count < 2) continue;
    const cell = textOf(column, first);
    const answers = [
      { change: { ungrouped: "none" }, meaning: "a group, of which at most one is chosen" },
      { change: { ungrouped: cell }, meaning: "these projects are in no group" },
    ];
    const isLarge = count > (keys.length - count) / Math.max(1, new Set(keys).size - 1);
    sheet.ask(
      "meaning",
      `is "${cell}" under "${header}" a group, or does it mean none?`,
      isLarge ? answers.reverse() : answers,
      rows[first],
    );
  }
  return groups;
}

/** A cell names a group, or under "exclusive with" other projects. */
export function exclusionsIn(
  view: View,
  column: Column,
  rowsOf: RowsByName,
): { excludes?: string; exclusiveGroup?: string } {
  const [{ words }, name] = [column.heading, view.text(column)];
  if (/\b(with|of|to)$/.test(words) || (!/\bgroup/.test(words) && namesOthers(column, rowsOf)))
    return { excludes: name };
  const [groups, { ungrouped = "none" }] = [groupsThatLookEmpty(column), column.sheet.options];
  column.sheet.diagnostics?.claim("ungrouped");
  const meansNone = (key: string) =>
    (GROUP_NAMES.includes(key) && !groups.has(key)) || (ungrouped !== "none" && key === looseKeyOf(ungrouped));
  const none = [...new Set(cellsOf(column))].filter((cell) => meansNone(looseKeyOf(cell)));
  return { exclusiveGroup: none.length > 0 ? `if(${isOneOf(name, none)}, '', ${name})` : name };
}
