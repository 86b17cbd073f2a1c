// Facility location as the solver sees it. Every objective is first written as costs of sites and lanes. Most models then have the
// transport structure. Split demand with uses of its own is solved by its rows, a service level beside the cost becomes a network, and
// the longest distance becomes a series of coverings.

import { InputError } from "../../errors.js";
import type { Coverings, Formulation, RowStructure, TransportStructure } from "../../formulation/formulation.js";
import { countAssignments } from "../../formulation/lanes.js";
import { buildProgram, lowerOf, type Program, type Row, upperOf } from "../../formulation/program.js";
import { errorOf, isRounded, loosenedRows } from "../../formulation/rounding.js";
import type { Flow } from "../../solutions/solution.js";
import type { Steps } from "../../steps.js";
import { MAX_ENTRIES } from "../../validation/limits.js";
import { commonUnit, indices, largestOf, scaled, sum } from "../../vectors.js";
import { linear } from "../linear/kind.js";
import { coefficientsOn } from "../linear-view.js";
import { roomForRounding, siteBox } from "../site-model.js";
import { contradictionOf, describeShortage, searchedReason } from "./infeasibility.js";
import { allFlows, fromColumns, lanesOf, solutionOf, toLinear } from "./linear-form.js";
import type { FacilityFields } from "./model.js";
import { hasPacking, isAssignment } from "./packing.js";
import { formulateServiceLevel, prepareServiceLevel } from "./service-level.js";
import { allLanes, structureOf } from "./structure.js";
import { isUncapacitated, type Terms, termsOf } from "./terms.js";

/** The power of the length that stands in for the longest. */
const STEEPNESS = 6;

/** A site's row Σ load − capacity·x ≤ 0, or = 0 if it is to be filled, with the capacity off by this factor either way. */
function withRoom(row: Row, factor: number): Row[] {
  const scaledBy = (own: number) => row.coefficients.with(0, own * row.coefficients[0]);
  const filling = row.lower === 0 ? [{ ...row, coefficients: scaledBy(1 / factor), upper: null }] : [];
  return [{ ...row, coefficients: scaledBy(factor), lower: null }, ...filling];
}

/** The LP (16) with the rules, and with demand split. No flow exceeds its demand; saying so keeps every column bounded. */
function printedLp(whole: FacilityFields, terms: Terms): Program {
  const room = roomForRounding(whole.capacity, whole.demand, ...(whole.use ?? []));
  const model = { ...whole, singleSource: false, rules: loosenedRows(whole.rules ?? []) };
  const rows = toLinear(model, false, terms).rows.flatMap((row, i) =>
    i < model.capacity.length && room > 1 ? withRoom(row, room) : row,
  );
  const lanes = lanesOf(model, terms);
  const upper = [...model.capacity.map(() => 1), ...lanes.map(({ customer }) => model.demand[customer])];
  const profit = [...model.capacity.map(() => 0), ...lanes.map(({ cost }) => -cost)];
  return buildProgram({ profit, lower: scaled(upper, 0), upper }, rows);
}

/** Flows that are whole, or cost nothing, make every score a multiple of the costs' unit. */
function stepOf(
  { costs, fixedCost, demand, capacity, isUncapacitated, singleSource }: TransportStructure,
  terms: Terms,
): number {
  if (isUncapacitated || singleSource || (terms.isWithin && terms.objective.sense === "min"))
    return costs.unitWith(demand, [...fixedCost]);
  return terms.isWithin ? commonUnit([...demand, ...capacity]) : 0;
}

/** In an assignment all sites that may open do. */
function boxOf(model: FacilityFields): Pick<Formulation, "box" | "simplyOpen"> {
  const box = siteBox(model);
  const simplyOpen = isAssignment(model) ? [...box.lower.keys()].filter((i) => box.lower[i] < box.upper[i]) : [];
  for (const site of simplyOpen) box.lower[site] = 1;
  return { box, simplyOpen };
}

/** Split demand with uses of its own is no transportation problem, so its flows are columns of an LP. */
function formulateSplitUses(model: FacilityFields, terms: Terms): Formulation {
  const inner = linear.formulate(toLinear(model, true));
  const sites = model.capacity.length;
  return {
    ...inner,
    ...boxOf(model),
    integer: inner.integer.slice(0, sites),
    structure: { ...(inner.structure as RowStructure), knapsacks: [] },
    ownProfit: scaled(terms.fixedCost, -1),
    wSign: -1,
    contradiction: undefined,
    printedLp: () => printedLp(model, terms),
    solution: (point) => fromColumns(model, Array.from(point)),
  };
}

function formulateTerms(
  model: FacilityFields,
  terms: Terms,
  describeShortage: TransportStructure["describeShortage"],
): Formulation {
  const structure = { ...structureOf(model, terms), describeShortage };
  const { sites } = structure;
  const { box, simplyOpen } = boxOf(model);
  const isCounted = model.singleSource && structure.costs.count <= MAX_ENTRIES;
  const lanes = isCounted || structure.singleSource ? allLanes(structure, box.upper) : undefined;
  return {
    objective: terms.objective,
    box: structure.singleSource ? { ...box, lanes } : box,
    variantsEach: lanes && !structure.singleSource ? countAssignments(lanes) : undefined,
    simplyOpen,
    isAssignment: isAssignment(model),
    integer: new Uint8Array(sites).fill(1),
    structure,
    step:
      model.objective === "longest-distance"
        ? terms.costs.unitWith(
            model.demand.map(() => 1),
            [],
          )
        : stepOf(structure, terms),
    ownProfit: scaled(terms.fixedCost, -1),
    wSign: -1,
    printedLp: () => printedLp(model, terms),
    solution(point) {
      const flows: Flow[] = [];
      for (let k = sites; k < point.length; k += 3)
        flows.push({ site: point[k], customer: point[k + 1], amount: point[k + 2] });
      flows.sort((left, right) => left.site - right.site || left.customer - right.customer);
      return solutionOf(model, Array.from(point.subarray(0, sites)), flows);
    },
    pointOf(solution) {
      if (!solution.flows || !(structure.singleSource || model.objective === "longest-distance")) return undefined;
      const flows = allFlows(solution).flatMap(({ site, customer, amount }) => {
        const whole = model.demand[customer];
        if (structure.singleSource) return amount > whole / 2 ? [site, customer, whole] : [];
        return amount > 1e-9 * whole ? [site, customer, amount] : [];
      });
      return Float64Array.from([...solution.values, ...flows]);
    },
  };
}

/** A covering spends as little as it can of what is scarce: the count, or else the first rule that only limits. */
function coveringsOf(model: FacilityFields, terms: Terms): Coverings {
  const { count: { min = 0, max = Infinity } = {}, rules = [], capacity } = model;
  const isBudget = (rule: (typeof rules)[0]) =>
    lowerOf(rule) <= 0 && upperOf(rule) < Infinity && rule.coefficients.every((weight) => weight >= 0);
  const budget = max < capacity.length ? undefined : rules.find(isBudget);
  const fixedCost = budget ? coefficientsOn(budget, [...capacity.keys()]) : capacity.map(() => 1);
  // Without rules, a covering with too few sites can open any others.
  const least = rules.length === 0 ? min : 0;
  const tooShort = () => "the radius is too short";
  if (!isUncapacitated(model) && terms.costs.count > MAX_ENTRIES)
    throw new InputError(
      `--objective longest-distance with capacities takes at most ${MAX_ENTRIES} lanes; pass --max-distance, or take fewer sites`,
    );
  const plain = {
    ...model,
    objective: "fewest-sites" as const,
    rules: rules.filter((rule) => rule !== budget),
    count: min > least ? { min } : undefined,
  };
  return {
    limit: budget ? upperOf(budget) : Math.min(max, capacity.length),
    least,
    at(radius, demand) {
      const served = indices(demand.length).filter((j) => demand[j] > 0);
      const costs = terms.costs.select(
        (_, j) => (demand[j] > 0 ? 0 : Infinity),
        radius,
        4 * served.length < demand.length ? served : undefined,
      );
      const covering = { ...terms, fixedCost, costs, required: sum(demand), isWithin: true };
      return formulateTerms({ ...plain, demand }, covering, tooShort);
    },
    steep(radius) {
      const costs = terms.costs.select((_, __, length) => length, radius);
      const longest = largestOf(costs.value) || 1;
      const steep = costs.select((_, j, length) => (length / longest) ** STEEPNESS / Math.sqrt(model.demand[j] || 1));
      return {
        ...formulateTerms({ ...model, objective: plain.objective }, { ...terms, costs: steep }, tooShort),
        step: 0,
      };
    },
  };
}

const hasRoundedAmounts = ({ capacity, demand, use = [], rules = [] }: FacilityFields) =>
  rules.some(isRounded) || [capacity, demand, ...use].some((list) => list.some((amount) => errorOf(amount ?? 0)));

export function* prepare(model: FacilityFields): Steps<void> {
  const { isWithin } = termsOf(model);
  yield;
  if (model.service !== undefined && !isWithin && !hasPacking(model)) yield* prepareServiceLevel(model);
}

export function formulate(model: FacilityFields): Formulation {
  const terms = termsOf(model);
  const [isSplitUse, hasLevel] = [
    hasPacking(model) && !model.singleSource,
    model.service !== undefined && !terms.isWithin,
  ];
  if (isSplitUse && model.objective === "longest-distance")
    throw new InputError("--objective longest-distance takes uses that depend on the site only with --single-source");
  if (hasLevel && hasPacking(model) && !isSplitUse)
    throw new InputError("--service beside the cost takes uses that depend on the site only where demand may be split");
  if (hasLevel && !isSplitUse) return formulateServiceLevel(model);
  return {
    ...(isSplitUse
      ? formulateSplitUses(model, terms)
      : formulateTerms(model, terms, (customers) => describeShortage(model, customers))),
    contradiction: contradictionOf(model),
    whyInfeasible: searchedReason(model),
    isLoosened: hasRoundedAmounts(model),
    coverings: model.objective === "longest-distance" ? coveringsOf(model, terms) : undefined,
  };
}
