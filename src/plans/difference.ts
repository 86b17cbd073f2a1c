// Plans that were solved one by one, side by side.

import type { Model } from "../model/kinds/index.js";
import { changesBetween } from "../model/solutions/changes.js";
import type { Compared } from "../solve/compare.js";
import type { Result } from "../solve/result.js";
import { formatAmount, formatGap } from "../text/display.js";
import { gainsOf } from "./series-tables.js";
import { countsCosts, describeChange } from "./tables.js";

export interface NamedPlan {
  readonly name: string;
  readonly model: Model;
  readonly result: Result;
}

/** The rows that `compare` gives, without solving anew. */
export function comparePlans(plans: readonly NamedPlan[]): Compared[] {
  const solved = plans.map(({ model, result: { solution } }) => (solution ? { model, solution } : undefined));
  return plans.map(({ name, result }, k) => ({
    name,
    result,
    changes: solved[k] ? changesBetween(solved.slice(0, k).find(Boolean), solved[k]) : [],
  }));
}

/** What the second plan costs beside the first, and what it changes. Undefined unless both have a solution and one objective. */
export function describeDifference(
  before: NamedPlan,
  after: NamedPlan,
): { sentence: string; changes: string[] } | undefined {
  const rows = comparePlans([before, after]);
  const [gain, { objective, breakdown, sense }] = [gainsOf(rows)[1], before.result];
  if (gain === null) return undefined;
  const amount = `${formatAmount(Math.abs(gain))}${objective ? ` (${formatGap(Math.abs(gain / objective))})` : ""}`;
  const isCost = sense === "min" && breakdown?.sites && countsCosts(breakdown);
  const [loss, saving] = isCost
    ? [`costs ${amount} more than`, `costs ${amount} less than`]
    : [`is ${amount} worse than`, `is ${amount} better than`];
  const doubt = rows.some(({ result }) => result.limit) ? " Not both are proven best." : "";
  return {
    sentence: `This plan ${gain === 0 ? "is as good as" : gain < 0 ? loss : saving} ${before.name}.${doubt}`,
    changes: rows[1].changes.map(describeChange),
  };
}
