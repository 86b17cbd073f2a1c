import { openOrClosed, yesOrNo } from "../../../sheets/marks.js";
import { isOneOf } from "../../problem/formula/write.js";
import type { SitesSpec } from "../../problem/schema.js";
import { type Column, cellsOf, textOf } from "../column.js";
import type { View } from "../views.js";

const holdsStates = (column: Column) =>
  cellsOf(column).every((cell) => openOrClosed(cell) !== undefined || yesOrNo(cell) !== undefined);

/** By cell: forced open, forced closed, or null for free. "open" and "closed" say it themselves, whatever the header. */
function statesIn(column: Column, ifYes: boolean, ifNo: boolean | null): Map<string, boolean | null> {
  const stateAt = (k: number): [string, boolean | null] => {
    const cell = textOf(column, k);
    const mark = openOrClosed(cell) === undefined ? yesOrNo(cell) : null;
    if (mark === undefined)
      column.sheet.fail(
        `expected open, closed, yes, no or nothing under "${column.header}", found "${cell}"`,
        column.rows[k],
      );
    return [cell, openOrClosed(cell) ?? (mark === null ? null : mark ? ifYes : ifNo)];
  };
  return new Map([...column.rows.keys()].map(stateAt));
}

const leavesFree = (states: Map<string, boolean | null>) => [...states.values()].includes(null);

export function findForcedSites(view: View): Pick<SitesSpec, "status" | "mustOpen" | "mustClose"> {
  const { table } = view;
  const must = table.findColumn("must-open", table.candidates("must-open").filter(holdsStates));
  const open = table.findColumn("open", table.candidates("open").filter(holdsStates));
  const closes = open !== undefined && /^(?!.*\bopen\b).*(clos|exclu)/.test(open.heading.words);
  // A column that leaves no site free may well describe today, and not the plan.
  if (open && table.given("open") === undefined && !leavesFree(statesIn(open, !closes, closes ? null : false)))
    table.ask("meaning", `"${open.header}" would leave no site to choose; does it force them?`, [
      table.remedy("open", "none", "no: all sites are free"),
      table.remedy("must-open", open.header, "the open ones stay, and the others are free"),
      table.remedy("open", open.header, "yes, each is open or closed as it says"),
    ]);
  const conditionsOn = (column: Column | undefined, ifYes: boolean, wanted: boolean) => {
    if (!column) return [];
    const states = statesIn(column, ifYes, null);
    if ([...states.keys()].every((cell) => openOrClosed(cell) === undefined))
      return ifYes === wanted ? [view.text(column)] : [];
    // Where no cell is left free, "closed" in a column of sites that must be open can only mean "not forced".
    const cells =
      ifYes && !wanted && !leavesFree(states) ? [] : [...states.keys()].filter((cell) => states.get(cell) === wanted);
    return cells.length > 0 ? [isOneOf(view.text(column), cells)] : [];
  };
  const [mustOpen, mustClose] = [true, false].map(
    (wanted) =>
      [...conditionsOn(must, true, wanted), ...conditionsOn(closes ? open : undefined, false, wanted)].join(" or ") ||
      undefined,
  );
  return { status: closes ? undefined : view.text(open), mustOpen, mustClose };
}
