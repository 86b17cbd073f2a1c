import type { Model } from "../model/kinds/index.js";
import type { TierCount } from "../model/kinds/network/model.js";
import { siteNames } from "../model/kinds/site-model.js";
import { counted, listSome } from "../model/naming.js";
import { hasSites } from "../model/rules/site-rules.js";
import type { Service } from "../model/solutions/service.js";
import { sum } from "../model/vectors.js";
import type { Compared } from "../solve/compare.js";
import type { Limit, Result, Reversal } from "../solve/result.js";
import { formatAmount, formatCount, formatGap } from "../text/display.js";
import { basisOf } from "./assumptions.js";
import { gainsOf } from "./series-tables.js";
import { isIdle, type Table } from "./tables.js";

export const LIMITS: Record<Limit, string> = {
  time: "stopped at the time limit",
  gap: "stopped at the gap asked for",
  subgraphs: "stopped at the subgraph limit",
  memory: "stopped at the memory limit",
  interrupt: "interrupted",
  numerics: "some variants could not be decided in floating point",
};

export const LEDGER_NOTE =
  "A variant is one possible set of choices. The proof is that each was tried or ruled out. The w-bound rules out many at once, by showing that none of them is better.";

const lengthIn = ({ units }: Service, length: number) => `${formatAmount(length)} ${units.distance ?? ""}`.trim();

/** Such as "41,200 of 52,000 people (79%) within 5 km". Only all is 100%. */
function reachIn(service: Service): string {
  const { reached, demand, unreached, units, within = 0 } = service;
  const whole = `${formatAmount(demand)} ${units.demand ?? "units of demand"}`;
  const share = Math.min(99, Math.round((100 * reached) / demand));
  return `${unreached.length === 0 ? `all ${whole}` : `${formatAmount(reached)} of ${whole} (${share}%)`}${within > 0 ? ` within ${lengthIn(service, within)}` : ""}`;
}

export function headline({ breakdown, objective, solution, status }: Result): string {
  if (!breakdown || !solution)
    return (
      { infeasible: "No plan is possible.", unbounded: "No plan is best.", cutoff: "No plan is good enough." }[
        String(status)
      ] ?? "No plan was found."
    );
  const { costs, chosen = [], service, assignment, unserved = [] } = breakdown;
  const sites = breakdown.sites?.filter((site) => !isIdle(site));
  const amount = formatAmount(Number(objective));
  if (chosen.length > 0 && chosen.every(({ name }) => / \(starts .+\)$/.test(name)))
    return `Start ${counted(chosen.length, "project")}, for a total of ${amount}.`;
  if (!sites || !costs)
    return `Choose ${formatCount(chosen.length)} of ${formatCount(solution.values.length)}, for a total of ${amount}.`;
  const cost = costs.fixed + costs.transport + costs.unmet;
  // A linear model may maximise, or add a constant.
  const isCost = formatAmount(cost) === amount && assignment !== "max";
  const worth = `${breakdown.margin !== undefined ? "for a profit" : isCost ? "at a cost" : "for a total"} of ${amount}`;
  if (assignment) {
    const busy = sites.filter(({ customers }) => customers.length > 0);
    const done = busy.reduce((count, { customers }) => count + customers.length, 0);
    const tasks =
      unserved.length > 0 ? `${formatCount(done)} of ${formatCount(done + unserved.length)}` : formatCount(done);
    return `Assign ${tasks} task${done + unserved.length === 1 ? "" : "s"} to ${formatCount(busy.length)} agent${busy.length === 1 ? "" : "s"}, ${worth}.`;
  }
  const open = `${formatCount(sites.length)} site${sites.length === 1 ? "" : "s"}`;
  const reach = service?.within === undefined ? "" : `${sites.length === 1 ? "reaches" : "reach"} ${reachIn(service)}.`;
  const idle = Number(breakdown.sites?.length) - sites.length;
  const rest =
    idle > 0
      ? ` ${formatCount(idle)} more ${idle === 1 ? "is open, but idle, and costs" : "are open, but idle, and cost"} nothing.`
      : "";
  const more = `${reach && ` ${sites.length === 1 ? "It" : "They"} ${reach}`}${rest}`;
  if (service?.objective === "longest-distance")
    return `With ${open}, the longest distance is ${lengthIn(service, service.longest)}.${more}`;
  if (service && service.objective !== "cost") return `${open} ${reach}${rest}`;
  const tiers = [...new Set(sites.map(({ tier }) => tier))].map(
    (own) => `${own}: ${sites.filter(({ tier }) => tier === own).length}`,
  );
  const short = sum(unserved.map((own) => own.amount));
  const shortage =
    short > 0 && breakdown.margin === undefined
      ? ` A demand of ${formatAmount(short)}${breakdown.demand ? ` out of ${formatAmount(breakdown.demand)}` : ""} goes unserved.`
      : "";
  return `Open ${open}${tiers.length > 1 ? ` (${tiers.join(", ")})` : ""}, ${worth}.${shortage}${more}`;
}

/** The rules on the sites that a plan's tables do not show, and under which it is best. */
export function rulesNote(model: Model): string | undefined {
  if (!hasSites(model)) return undefined;
  const forced = (state: boolean) => siteNames(model).filter((_, site) => model.open?.[site] === state);
  const counts = [model.count ?? []].flat().map(({ min, max, tier }: TierCount) => {
    const range =
      min === max
        ? `exactly ${min}`
        : [min && `at least ${min}`, max !== undefined && `at most ${max}`].filter(Boolean).join(" and ");
    return range && `${range} open${tier ? ` of ${tier}` : ""}`;
  });
  const rules = [
    ...counts,
    ...[true, false].map(
      (state) => forced(state).length > 0 && `${listSome(forced(state))} forced ${state ? "open" : "closed"}`,
    ),
    model.singleSource && !("use" in model) && "one site for each customer",
  ].filter(Boolean);
  return rules.length > 0 ? `Rules: ${rules.join("; ")}.` : undefined;
}

/** How far the goods go, or the people. */
export function distanceNote({ breakdown }: Result): string | undefined {
  if (!breakdown?.distances || (breakdown.distances.longest === 0 && breakdown.service?.within === 0)) return undefined;
  const { average, longest, unit = "", isStraight } = breakdown.distances;
  const [mean, most] = [average, longest].map((length) => `${formatAmount(length)} ${unit}`.trim());
  return `The average ${isStraight ? "straight " : ""}distance is ${mean}, weighted by demand${breakdown.service?.objective === "longest-distance" ? "" : `, and the longest ${most}`}.`;
}

/** Only scenarios with the first one's demand and objective can do better than it. */
export function comparisonHeadline(rows: readonly Compared[]): string {
  if (rows.length === 0) return "No scenario was solved.";
  const [{ name, result: first }] = rows;
  if (rows.length === 1) return `${name}: ${headline(first)} ${verdict(first)}`;
  const gains = gainsOf(rows).map((gain, k) =>
    rows[k].result.breakdown?.demand === first.breakdown?.demand ? (gain ?? -Infinity) : -Infinity,
  );
  const [best, open] = [gains.indexOf(Math.max(...gains)), rows.filter(({ result }) => result.limit !== null).length];
  const proof = open === 0 ? "" : ` ${open} of ${rows.length} scenarios ${open === 1 ? "is" : "are"} not proven.`;
  if (first.objective === null) return `${name} has no plan, so there is nothing to compare with.${proof}`;
  if (gains[best] === -Infinity)
    return `No other scenario has a plan with the demand and the objective of ${name}.${proof}`;
  if (gains[best] <= 0)
    return open > 0
      ? `No better plan than that of ${name} was found.${proof}`
      : `For the same demand, no scenario does better than ${name}.`;
  const share = first.objective === 0 ? "" : ` (${formatGap(gains[best] / Math.abs(first.objective))})`;
  const verbs = {
    cost: first.sense === "max" ? "gains" : "saves",
    "most-covered": "raises the demand reached by",
    "fewest-sites": "lowers the number of sites by",
    "longest-distance": "shortens the longest distance by",
  };
  return `${rows[best].name} ${verbs[first.breakdown?.service?.objective ?? "cost"]} ${formatAmount(gains[best])}${share} against ${name}.${proof}`;
}

/** Who gave the proof or the bound, and whether HiGHS found the plan. Any other may also be the user's own start. */
export function credit({ highs, limit, bound }: Result): string {
  const proving = limit && bound === null ? undefined : `gave the ${limit ? "bound" : "proof"}`;
  if (!highs?.foundPlan)
    return proving ? `${highs?.gaveProof ? "HiGHS" : "The D-method"} ${proving}.` : "No bound was found.";
  return `HiGHS found the plan${proving ? `${highs.gaveProof ? " and" : ", and the D-method"} ${proving}` : ""}.`;
}

/** Whether the plan is proven best, or how far off it can be at most; and what HiGHS has done for that. */
export function verdict(result: Result): string {
  const { foundPlan, gaveProof } = result.highs ?? {};
  return foundPlan || gaveProof ? `${certainty(result)} ${credit(result)}` : certainty(result);
}

function certainty({ status, limit, reason, objective, bound, gap }: Result): string {
  if (status === "optimal") return "This plan is proven best.";
  if (status === "infeasible") return `The cause: ${reason}.`;
  if (status === "cutoff") return `It is proven that ${reason}.`;
  if (!limit) return "The objective can be improved without end, so a limit is missing from the model.";
  if (objective === null) return `There may still be one: ${LIMITS[limit]}.`;
  if (bound === null) return `This plan is not proven best (${LIMITS[limit]}), and how far off it is, is unknown.`;
  if (bound === objective) return `This plan is proven best, but the search is not finished (${LIMITS[limit]}).`;
  const most = `${formatAmount(Math.abs(bound - objective))}${gap === null ? "" : ` (${formatGap(gap)})`}`;
  return `This plan is not proven best (${LIMITS[limit]}): another can be better by at most ${most}.`;
}

/** Those of all scenarios. Each would say which problem was solved, and the first stands for them. */
export function sharedWarnings(rows: readonly Compared[]): string[] {
  const all = [...new Set(rows.flatMap(({ result }) => result.warnings ?? []))];
  const isSummary = (text: string) => text.startsWith(SOLVED);
  return [...all.filter(isSummary).slice(0, 1), ...all.filter((text) => !isSummary(text))];
}

/** The start of the warning that says which problem was solved. */
export const SOLVED = "The problem that was solved is to";

/** The files, rules and factors behind a plan. */
export function assumptionsTable(model: Model): Table {
  const rules = rulesNote(model)?.replace(/^Rules: /, "");
  return {
    title: "Assumptions",
    headers: ["item", "what was taken"],
    rows: [...basisOf(model), ...(rules ? [["all rules on sites", rules]] : [])],
  };
}

/** These stand before the verdict, which holds only for the model as it was read. */
export const warningsOf = ({ warnings = [] }: Pick<Result, "warnings">) => warnings.map((text) => `Warning: ${text}`);

export const isProven = ({ status }: Pick<Reversal, "status">) => status === "optimal" || status === "infeasible";

/** A table may show only the closest calls, so the reversals without a proof are counted apart. */
export function explanationNote({ explanation = [] }: Result): string | undefined {
  const open = explanation.filter((reversal) => !isProven(reversal)).length;
  return open === 0
    ? undefined
    : `${open} of ${explanation.length} reversed decisions ${open === 1 ? "is" : "are"} not proven within the limits of this solve.`;
}

export function alternativesNote({ alternatives, status, solution, breakdown }: Result): string | undefined {
  if (!alternatives || !solution) return undefined;
  if (status !== "optimal")
    return "The list of alternatives is not proven: the search was stopped, and better ones may exist.";
  const choice = breakdown?.sites && !breakdown.assignment ? "choice of sites" : "choice";
  return alternatives.length === 0
    ? `There is no alternative: no other ${choice} is feasible.`
    : `The alternatives are proven: no other ${choice} ranks above any of them.`;
}
