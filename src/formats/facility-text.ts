import { InputError } from "../model/errors.js";
import type { FacilityLocationModel } from "../model/kinds/facility-location/model.js";
import { indices, listOf, type Matrix, type Vector } from "../model/vectors.js";
import type { ReadOptions } from "../options/read-options.js";
import { readShape, type Words } from "../text/words.js";

/** Three layouts that hold the same count of numbers. */
export type Layout = "cap" | "holmberg" | "plc";

/** Costs for a customer's whole demand, as costs per unit. */
export function perUnit(totalCost: Matrix, demand: Vector, { onNote }: ReadOptions): number[][] {
  const idle = demand.findIndex((amount, j) => amount === 0 && totalCost.some((costs) => costs[j] !== 0));
  if (idle >= 0) onNote?.(`customer ${idle + 1} has no demand, so its costs do not count`);
  return totalCost.map((costs) => costs.map((cost, j) => (demand[j] > 0 ? cost / demand[j] : 0)));
}

/** `capacity fixed` for each site. */
function readSites(words: Words, sites: number, options: ReadOptions) {
  const capacity: number[] = [];
  const fixedCost: number[] = [];
  for (let i = 1; i <= sites; i++) {
    if (words.all[words.position]?.toLowerCase() !== "capacity")
      capacity.push(words.amount(`the capacity of site ${i}`));
    else if (options.capacity === undefined) {
      words.fail('the file has the word "capacity" in place of a number; pass --capacity', words.position);
    } else {
      capacity.push(options.capacity);
      words.position++;
    }
    fixedCost.push(words.number(`the fixed cost of site ${i}`));
  }
  // UflLib writes 0 for every site to say that there are no capacities.
  if (capacity.every((amount) => amount === 0)) return { capacity: capacity.map(() => null), fixedCost };
  if (capacity.includes(0))
    options.onNote?.("a capacity of 0 means unlimited only if every site has it; here it means none");
  return { capacity, fixedCost };
}

const readDemands = (words: Words, customers: number) =>
  listOf(customers, (j) => words.amount(`the demand of customer ${j + 1}`));

function readCap(words: Words, options: ReadOptions) {
  const [sites, customers] = readShape(words, "sites", "customers");
  const siteData = readSites(words, sites, options);
  const demand: number[] = [];
  const totalCost = listOf(sites, (): number[] => []);
  for (let j = 1; j <= customers; j++) {
    demand.push(words.amount(`the demand of customer ${j}`));
    const what = `a cost of customer ${j}`;
    for (const costs of totalCost) costs.push(words.number(what));
  }
  return { ...siteData, demand, unitCost: perUnit(totalCost, demand, options) };
}

function readHolmberg(words: Words, options: ReadOptions) {
  const [sites, customers] = readShape(words, "sites", "customers");
  const siteData = readSites(words, sites, options);
  const demand = readDemands(words, customers);
  return { ...siteData, demand, unitCost: perUnit(words.matrix(sites, customers, "a cost of site"), demand, options) };
}

/** Demands, capacities and fixed costs each start a line. */
const fitsPlc = (words: Words, sites: number, customers: number) =>
  [0, customers, customers + sites, customers + 2 * sites].every((offset) => words.startsLine(2 + offset));

/** The count of sites comes first, unless only the other order fits the line breaks. */
function readPlc(words: Words) {
  const [first, second] = readShape(words, "sites", "customers");
  const [customersFirst, sitesFirst] = [fitsPlc(words, second, first), fitsPlc(words, first, second)];
  const [customers, sites] = customersFirst && !sitesFirst ? [first, second] : [second, first];
  const demand = readDemands(words, customers);
  const capacity = listOf(sites, (i) => words.amount(`the capacity of site ${i + 1}`));
  const fixedCost = words.vector(sites, "a fixed cost");
  return { capacity, fixedCost, demand, unitCost: words.matrix(sites, customers, "a cost of site") };
}

/** The layouts in which every record that the file has starts on a new line. */
function fittingLayouts(words: Words): Layout[] {
  const [sites, customers] = readShape(words, "sites", "customers");
  words.position = 0;
  const body = 2 + 2 * sites;
  const startsLines = (records: number, first: number, length: number) =>
    indices(Math.min(records, words.all.length)).every(
      (k) => first + k * length >= words.all.length || words.startsLine(first + k * length),
    );
  const hasPairs = startsLines(sites + 1, 2, 2);
  // No wrapping of other rows leaves a number alone on a line at just these places.
  const hasLoneDemands = sites > 1 && startsLines(customers, body + 1, sites + 1) && words.lineLength(body + 1) > 1;
  const cap = hasPairs && startsLines(customers, body, sites + 1);
  if (cap && (hasLoneDemands || /^capacity$/i.test(words.all[2]))) return ["cap"];
  const fits = {
    cap,
    holmberg: hasPairs && startsLines(sites + 1, body, customers),
    plc:
      (fitsPlc(words, sites, customers) || fitsPlc(words, customers, sites)) &&
      !(hasPairs && words.lineLength(2) === 2 && sites > 2),
  };
  return (["cap", "holmberg", "plc"] as const).filter((layout) => fits[layout]);
}

function chooseLayout(words: Words): Layout {
  const fitting = fittingLayouts(words);
  if (fitting.length === 1) return fitting[0];
  const [sites, customers] = readShape(words, "sites", "customers");
  const needed = 2 + 2 * sites + customers * (sites + 1);
  const found = words.all.length;
  if (found !== needed) {
    const hint = found === 2 + 2 * sites ? "; for a single knapsack, pass --format kp" : "";
    const cause = found < needed ? "the file ends early" : "the file goes on too long";
    words.fail(
      `${cause}: ${sites} sites and ${customers} customers take ${needed} numbers, found ${found}${hint}`,
      found,
    );
  }
  words.position = 0;
  // With one customer, the layouts `cap` and `holmberg` are the same.
  if (customers === 1 && !fitting.includes("plc") && fitting.length > 0) return "cap";
  const choices = fitting.length > 0 ? fitting.join(" or ") : "cap, holmberg or plc";
  throw new InputError(`the line breaks do not tell whether the layout is ${choices}; pass --format`);
}

export function readFacilityText(words: Words, options: ReadOptions, given?: Layout): FacilityLocationModel {
  const fitting = given ? fittingLayouts(words) : [];
  if (given && fitting.length === 1 && fitting[0] !== given) {
    options.onNote?.(`warning: read as ${given}, but the line breaks are those of ${fitting[0]}`);
  }
  const layout = given ?? chooseLayout(words);
  const data = { cap: readCap, holmberg: readHolmberg, plc: readPlc }[layout](words, options);
  words.end("the last cost");
  return { kind: "facility-location", ...data };
}
