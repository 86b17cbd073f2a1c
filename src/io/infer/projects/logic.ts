import type { Row } from "../../../model/formulation/program.js";
import { listSome } from "../../../model/naming.js";
import { didYouMean } from "../../../model/validation/suggestions.js";
import { FAULT } from "../../cells/cell-marks.js";
import { type Column, cellsOf, isNumeric, textOf } from "../column.js";
import { keyOf, looseKeyOf, type NameIndex } from "../../cells/headers.js";
import { isAbsent, yesOrNo } from "../../cells/marks.js";
import type { Table } from "../table.js";

/** The projects of a table, by row. */
export interface Projects {
  readonly names: readonly string[];
  /** The rows that have each key: a name, or an id from another column. */
  readonly rowsOf: NameIndex<number[]>;
  readonly mostUnits: readonly number[];
}

/** A cell may list several; a name with a comma in it is tried whole first. */
function entriesIn(column: Column, k: number, isKnown: (entry: string) => boolean): string[] {
  const cell = textOf(column, k);
  if (isKnown(cell)) return [cell];
  if (isAbsent(cell) || looseKeyOf(cell) === "0") return [];
  const entries = cell.split(/\s*[;|\n]\s*/).flatMap((part) => (isKnown(part) ? part : part.split(/\s*,\s*/)));
  return entries.flatMap((part) => (isKnown(part) ? part : part.split(/\s+(?:and|&|\+)\s+/))).filter(Boolean);
}

/** Whether most entries of a column are other projects. */
function namesOthers(column: Column, { rowsOf }: Pick<Projects, "rowsOf">): boolean {
  const isKnown = (entry: string) => rowsOf.knows(entry);
  const plain = { ...column, sheet: column.sheet.withRows([]) };
  const entries = column.rows.flatMap((row, k) =>
    row.cells[column.index]?.startsWith(FAULT)
      ? []
      : entriesIn(plain, k, isKnown).map((entry) => rowsOf.find(entry)?.includes(k)),
  );
  return !entries.includes(true) && 2 * entries.filter((isOwn) => isOwn === false).length > entries.length;
}

/** A column that names other projects is a rule, though its header may not say which. */
export function findNamingColumns(
  table: Table,
  projects: Pick<Projects, "rowsOf">,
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
    if ((isNumeric(column) && !role) || !namesOthers(column, projects)) continue;
    const answers = [
      table.answer("exclusive-group", header, "they exclude each other"),
      table.answer("requires", header, "a project needs them"),
    ];
    if (role && roles.includes(role) && table.given(role) === undefined)
      table.ask(`"${header}" holds the names of other projects; what does it mean?`, [
        ...(excludes ? answers : answers.toReversed()),
        table.answer(role, "none", "nothing"),
      ]);
    else
      column.sheet.note(
        `warning: "${header}" holds the names of other projects, but is not used; see --column requires=HEADER and exclusive-group=HEADER`,
      );
  }
}

/** x_A ≤ (A's most units)·x_B for each B that A requires. */
export function prerequisiteRows(column: Column, { names, rowsOf, mostUnits }: Projects): Row[] {
  return column.rows.flatMap((row, k) => {
    const needed = entriesIn(column, k, (entry) => rowsOf.knows(entry)).map((name) => {
      const rows =
        rowsOf.find(name) ??
        column.sheet.fail(`"${names[k]}" requires "${name}", which is not in the table${didYouMean(name, names)}`, row);
      if (rows.length > 1)
        column.sheet.fail(
          `"${names[k]}" requires "${name}", but rows ${rows.map((own) => column.rows[own].number).join(" and ")} have that name`,
          row,
        );
      if (rows[0] === k) column.sheet.note(`"${name}" requires itself, which says nothing`, row);
      return rows[0];
    });
    return [...new Set(needed)]
      .filter((other) => other !== k)
      .map((other) => ({
        name: `${names[k]} requires ${names[other]}`,
        variables: [k, other],
        coefficients: [1, -mostUnits[k]],
        upper: 0,
      }));
  });
}

/** NA may be North America, or what R writes for nothing; 0 may be the first group, or none. Returns those that are groups. */
function groupsThatLookEmpty(column: Column): Set<string> {
  const { sheet, rows, header } = column;
  const [keys, { ungrouped }] = [cellsOf(column).map(looseKeyOf), sheet.options];
  const groups = new Set(
    ["x", "inf", "na", "0"].filter((key) => ungrouped === undefined || key !== looseKeyOf(ungrouped)),
  );
  const countOf = (key: string) => keys.filter((own) => own === key).length;
  for (const key of ungrouped === undefined ? ["na", "0"] : []) {
    const [first, count] = [keys.indexOf(key), countOf(key)];
    // Where nearly as many cells are left empty, these were written on purpose.
    if (count <= 2 * countOf("")) continue;
    if (count < 2) groups.delete(key);
    if (count < 2) continue;
    const cell = textOf(column, first);
    const answers = [
      { flags: ["--ungrouped", "none"], meaning: "a group, of which at most one is chosen" },
      { flags: ["--ungrouped", cell], meaning: "these projects are in no group" },
    ];
    const isLarge = count > (keys.length - count) / Math.max(1, new Set(keys).size - 1);
    sheet.inquiry?.ask(
      `${sheet.placeOf(rows[first])}: is "${cell}" under "${header}" a group, or does it mean none?`,
      isLarge ? answers.reverse() : answers,
    );
  }
  return groups;
}

/** The rows that exclude each other. A cell names a group, or under "exclusive with" other projects. */
export function exclusiveGroups(column: Column, { names, rowsOf }: Projects): { name: string; members: number[] }[] {
  const isProject = (entry: string) => rowsOf.find(entry)?.length === 1;
  const namesProjects =
    /\b(with|of|to)$/.test(column.heading.words) ||
    (!/\bgroup/.test(column.heading.words) && namesOthers(column, { rowsOf }));
  const groups = new Map<string, { name: string; members: Set<number> }>();
  const named = namesProjects ? undefined : groupsThatLookEmpty(column);
  for (const [k, row] of column.rows.entries()) {
    for (const entry of entriesIn(column, k, named ? (cell) => named.has(looseKeyOf(cell)) : isProject)) {
      if (namesProjects && !isProject(entry))
        column.sheet.fail(
          `"${names[k]}" excludes "${entry}", which is not the name of one project${didYouMean(entry, names)}`,
          row,
        );
      const members = namesProjects ? [k, ...(rowsOf.find(entry) ?? [])].sort((left, right) => left - right) : [k];
      const name = namesProjects ? members.map((own) => names[own]).join(" and ") : entry;
      const group = groups.get(keyOf(name)) ?? { name, members: new Set() };
      for (const member of members) group.members.add(member);
      groups.set(keyOf(name), group);
    }
  }
  const lone = [...groups.values()].filter(({ members }) => members.size === 1);
  if (lone.length > 0)
    column.sheet.note(
      `warning: an exclusive group with a single member excludes nothing: ${listSome(
        lone.map(({ name, members: [k] }) => `"${name}" has only ${names[k]} (row ${column.rows[k].number})`),
        3,
      )}`,
    );
  return [...groups.values()]
    .filter(({ members }) => members.size > 1)
    .map(({ name, members }) => ({ name, members: [...members] }));
}

export function mandatoryMarks(column: Column): boolean[] {
  return column.rows.map((row, k) => {
    const mark = yesOrNo(textOf(column, k));
    return mark === undefined
      ? column.sheet.fail(`expected yes, no or nothing under "${column.header}", found "${textOf(column, k)}"`, row)
      : mark === true;
  });
}
