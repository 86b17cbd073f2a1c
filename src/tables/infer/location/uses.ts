// What the tasks take of the agents, and the costs that are charged by the hour.

import { InputError } from "../../../model/errors.js";
import { headingOf } from "../../../sheets/headers.js";
import { asName } from "../../problem/formula/parse.js";
import { asFactor } from "../../problem/formula/write.js";
import { shareIn } from "../links/keys.js";
import { isHourly } from "../roles.js";
import type { Directory } from "./directory.js";
import type { LaneTable } from "./lane-table.js";

const WORKING_DAY = 8 * 3600;

const columnsAs = (
  {
    sites: [
      {
        listed: { table },
      },
    ],
  }: Directory,
  role: string,
) => table.columns.filter((own) => table.used.get(own)?.startsWith(role));

/** Days of work beside hours that are available. */
function askIfTimesDiffer({ use, view }: LaneTable, directory: Directory): void {
  const [{ table }, [capacity]] = [directory.sites[0].listed, columnsAs(directory, "capacity")];
  const [own, theirs] = [capacity?.heading.seconds, use?.heading.seconds].map(
    (seconds) => seconds && Math.min(seconds, WORKING_DAY),
  );
  if (!own || !theirs || own === theirs || table.given("capacity") !== undefined) return;
  const formula = own > theirs ? `${capacity.header} * ${own / theirs}` : `${capacity.header} / ${theirs / own}`;
  const isExact = Math.max(own, theirs) < WORKING_DAY;
  const remedies = [
    table.remedy("capacity", formula, isExact ? "convert it" : "with 8 hours a day; put in your own"),
    table.remedy("capacity", capacity.header, "take it as it is"),
  ];
  table.ask(
    "which-unit",
    `"${capacity.header}" and the uses in ${view.table.sheet.label} are in different units`,
    remedies,
    isExact,
  );
}

/** Rates become costs. With neither those nor a cost or a value, the uses are the costs. */
export function pricedByUse(tables: readonly LaneTable[], directory: Directory, place: string): readonly LaneTable[] {
  const [used, other] = tables.filter(({ use }) => use);
  if (!used?.use) return tables;
  const [{ formula }, { sheet }] = [used.use, used.view.table];
  if (
    other &&
    [other.pairTable.from, other.pairTable.to].every(
      ({ key }, k) => shareIn(key, [used.pairTable.from, used.pairTable.to][k].key) > 0,
    )
  )
    throw new InputError(
      `${place}: ${sheet.label} and ${other.view.table.sheet.label} both give uses, and a site has one capacity; pass --ignore for one`,
    );
  askIfTimesDiffer(used, directory);
  const priced = (own: LaneTable, cost: string) => ({ ...own, cost: { formula: cost, heading: headingOf("") } });
  if (!tables.some(({ cost, value }) => cost ?? value)) {
    const hasRates = columnsAs(directory, "unit-cost").length > 0;
    if (!hasRates) sheet.warn("no table has a cost or a value, so the plan has the least use in all");
    return tables.map((own) =>
      own.use ? priced(own, hasRates ? `if(${own.use.formula} < unlimited, 0, unlimited)` : own.use.formula) : own,
    );
  }
  return tables.map((own) => {
    const { cost, view, roles } = own;
    if (!cost || !isHourly(cost.heading)) return own;
    view.table.sheet[/\b(per|hourly|daily)\b/.test(cost.heading.allWords) ? "note" : "warn"](
      "the rate is taken for each unit of a task's use",
    );
    if (own.use) return priced(own, `${cost.formula} * ${asFactor(own.use.formula)}`);
    const isColumn = asFactor(formula) === formula && !/[*/(]/.test(formula.replace(/`[^`]*`/g, ""));
    if (!isColumn) used.view.state("whole use", { formula });
    return priced(
      own,
      `${cost.formula} * ${asName(used.view.name)}[${roles.from}, ${roles.to}].${isColumn ? formula : "whole use"}`,
    );
  });
}
