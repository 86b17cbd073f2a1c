// What the tasks take of the agents, and the costs that are charged by the hour.

import { InputError } from "../../../model/errors.js";
import type { PackingFields } from "../../../model/kinds/facility-location/packing.js";
import { withoutNoise } from "../../../model/vectors.js";
import { headingOf } from "../../cells/headers.js";
import { isHourly } from "../roles.js";
import type { Directory } from "./directory.js";
import type { LaneRequest } from "./lane-costs.js";
import { combined, type Grid, type LaneData, type LaneValues } from "./lanes.js";
import type { SiteOption } from "./sites.js";

const WORKING_DAY = 8 * 3600;

const columnsAs = ({ siteTables: [{ table }] }: Directory, role: string) =>
  table.columns.filter((own) => table.used.get(own)?.startsWith(role));

/** Days of work beside hours that are available. */
function askIfTimesDiffer({ heading, sheet }: LaneValues, directory: Directory): void {
  const [[{ table }], [capacity]] = [directory.siteTables, columnsAs(directory, "capacity")];
  const [own, theirs] = [capacity?.heading.seconds, heading.seconds].map(
    (seconds) => seconds && Math.min(seconds, WORKING_DAY),
  );
  if (!own || !theirs || own === theirs || table.given("capacity") !== undefined) return;
  const formula = own > theirs ? `${capacity.header} * ${own / theirs}` : `${capacity.header} / ${theirs / own}`;
  table.ask(`"${capacity.header}" and the uses in ${sheet?.label} are in different units`, [
    table.answer(
      "capacity",
      formula,
      Math.max(own, theirs) === WORKING_DAY ? "with 8 hours a day; put in your own" : "convert it",
    ),
    table.answer("capacity", capacity.header, "take it as it is"),
  ]);
}

/** Rates become costs. With neither those nor a cost or a value, the uses are the costs. */
export function pricedByUse(tables: readonly LaneData[], directory: Directory): readonly LaneData[] {
  const use = tables.find((own) => own.use)?.use;
  if (!use) return tables;
  askIfTimesDiffer(use, directory);
  const asCost = (values: LaneValues, factorAt: (site: number, j: number) => number) => ({
    ...values,
    heading: headingOf(""),
    grid: values.grid.map((line, site) => line.map((value, j) => value * factorAt(site, j))),
  });
  if (!tables.some(({ cost }) => cost)) {
    const hasRates = columnsAs(directory, "unit-cost").length > 0;
    if (!hasRates) use.sheet?.note("warning: no table has a cost or a value, so the plan has the least use in all");
    return [{ cost: asCost(use, () => Number(!hasRates)) }];
  }
  return tables.map(({ cost, ...rest }) => {
    if (!cost || cost.areGains || !isHourly(cost.heading)) return { cost, ...rest };
    cost.sheet?.note(
      `${/\b(per|hourly|daily)\b/.test(cost.heading.allWords) ? "" : "warning: "}the rate is taken for each unit of a task's use`,
    );
    return { ...rest, cost: asCost(cost, (site, j) => use.grid[site][j]) };
  });
}

/** A pair that has no use in any table is no lane, if it has no cost either. */
export function useFields(
  uses: readonly LaneValues[],
  grid: Grid,
  sizes: readonly SiteOption[],
  request: LaneRequest,
): Required<Pick<PackingFields, "use">> {
  const { place, demand, customers } = request;
  const [{ heading, sheet }] = uses;
  const all = uses
    .map((own) => own.grid)
    .reduce((first, second) => {
      if (first.some((line, i) => line.some((value, j) => !Number.isNaN(value + second[i][j]))))
        throw new InputError(
          `${place}: ${uses.map((own) => own.sheet?.label).join(" and ")} both give uses, and a site has one capacity; pass --ignore for one`,
        );
      return combined(first, second);
    });
  const useAt = ({ place: site, name }: SiteOption, j: number) => {
    const use = all[site][j];
    if (!Number.isFinite(grid[site][j])) return null;
    if (use >= 0) return heading.isPerUnit ? withoutNoise(use * demand[j]) : use;
    throw new InputError(
      `${sheet?.file}: the use of "${customers.names[j]}" at "${name}" is ${use < 0 ? "negative" : "missing, though the pair has a cost"}`,
    );
  };
  return { use: sizes.map((site) => demand.map((_, j) => useAt(site, j))) };
}

/** An agent's own cost of a unit is for each unit of use, not for each task. */
export function withRates(unitCost: Grid, use: NonNullable<PackingFields["use"]>, sizes: readonly SiteOption[]) {
  return sizes.map(({ place, unitCost: rate }, site) =>
    use[site].map((own, j) => (own === null ? null : unitCost[place][j] + rate * own)),
  );
}
