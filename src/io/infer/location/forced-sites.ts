import { type Column, cellsOf, textOf } from "../column.js";
import { wordsOf } from "../../cells/headers.js";
import { yesOrNo } from "../../cells/marks.js";
import type { Table } from "../table.js";

/** "open" and "closed" say it themselves, whatever the header. */
function stateOf(cell: string): boolean | undefined {
  const word = wordsOf(cell).replace(/^(forced?|must( be)?|keep|always|fixed) (?=\w)/, "");
  return /^open(ed)?$/.test(word) ? true : /^(closed?|shut|excluded?|forbidden)$/.test(word) ? false : undefined;
}

const holdsMarks = (column: Column) =>
  cellsOf(column).every((cell) => stateOf(cell) !== undefined || yesOrNo(cell) !== undefined);

function statesIn(column: Column, ifYes: boolean, ifNo: boolean | null): (boolean | null)[] {
  return column.rows.map((row, k) => {
    const cell = textOf(column, k);
    const mark = stateOf(cell) === undefined ? yesOrNo(cell) : null;
    if (mark === undefined)
      column.sheet.fail(`expected open, closed, yes, no or nothing under "${column.header}", found "${cell}"`, row);
    return stateOf(cell) ?? (mark === null ? null : mark ? ifYes : ifNo);
  });
}

/** By row: forced open, forced closed, or null for free. Undefined if no column says. */
export function readForcedSites(table: Table): (boolean | null)[] | undefined {
  const must = table.findColumn("must-open", table.candidates("must-open").filter(holdsMarks));
  const open = table.findColumn("open", table.candidates("open").filter(holdsMarks));
  const closes = open !== undefined && /^(?!.*\bopen\b).*(clos|exclu)/.test(open.heading.words);
  const states = open && statesIn(open, !closes, closes ? null : false);
  // A column that leaves no site free may well describe today, and not the plan.
  if (open && table.given("open") === undefined && !states?.includes(null)) {
    table.ask(`"${open.header}" would leave no site to choose; does it force them?`, [
      table.answer("open", "none", "no: all sites are free"),
      table.answer("must-open", open.header, "the open ones stay, and the others are free"),
      table.answer("open", open.header, "yes, each is open or closed as it says"),
    ]);
  }
  // Where no cell is left free, "closed" in such a column can only mean "not forced".
  const musts =
    must && statesIn(must, true, null).map((state, _, all) => (state === false && !all.includes(null) ? null : state));
  return musts ? musts.map((state, k) => state ?? states?.[k] ?? null) : states;
}
