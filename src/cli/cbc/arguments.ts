// CBC's command line: words with or without dashes, in any letter case, which may be cut short.

import { isAbsolute, join } from "node:path";
import { InputError } from "../../model/errors.js";
import type { Sense } from "../../model/formulation/objective.js";
import { ENGINES, type Engine } from "../../solve/options.js";

const LISTINGS = ["normal", "integer", "rows", "all"] as const;
export type Listing = (typeof LISTINGS)[number];

/** What CBC calls standard output. */
export const isScreen = (file: string) => file === "stdout" || file === "-";

export interface Job {
  model?: string;
  /** The solution files, each with what it lists. */
  readonly solutions: { readonly file: string; readonly listing: Listing }[];
  basis?: string;
  /** The folder of the files that are named from here on. */
  directory?: string;
  start?: string;
  sense?: Sense;
  timeLimit?: number;
  gap?: number;
  absoluteGap?: number;
  subgraphLimit?: number;
  threads?: number;
  engine?: Engine;
  /** Only the LP is asked for. */
  isRelaxed?: boolean;
  /** What the next solution file lists. */
  listing?: Listing;
  /** The options that only tune CBC. */
  readonly ignored: string[];
}

interface Option {
  /** The shortest form, and after a bar the rest of the name. */
  readonly names: string;
  readonly hasValue: boolean;
  apply(job: Job, value: string, word: string): void;
}

/** Ours is 1e-7 or tighter, so a looser one would admit other solutions. */
const LOOSEST_TOLERANCE = 1e-5;

const TUNING = `
  dualB|ound objective|Scale primalW|eight psi rhs|Scale artif|icialCost fraction|forBAB inf|easibilityWeight pumpC|utoff pumpI|ncrement
  decomp|ose dualize idiot|Crash maxF|actor passP|resolve pertV|alue randomS|eed slog|Level sprint|Crash subs|titution tune|PreProcess verbose
  cutD|epth cutL|ength dense|Threshold depth|MiniBab diveO|pt diveS|olves expensive|Strong hOp|tions hot|StartMaxIts log|Level
  maxSaved|Solutions moreT|une multiple|RootPasses numberA|nalyze passC|uts passF|easibilityPump passT|reeCuts pumpT|une randomC|bcSeed
  slow|cutpasses small|Factorization strat|egy strong|Branching trust|PseudoCosts vub|heuristic auto|Scale biasLU bscale chol|esky crash
  cross|over dualP|ivot fact|orization mess|ages perturb|ation presolve primalP|ivot scal|ing spars|eFactor vector clique|Cuts
  combine|Solutions combine2|Solutions constraint|fromCutoff cost|Strategy cuts|OnOff Dins DivingS|ome DivingC|oefficient DivingF|ractional
  DivingG|uided DivingL|ineSearch DivingP|seudoCost DivingV|ectorLength dw|Heuristic feas|ibilityPump flow|CoverCuts GMI|Cuts gomory|Cuts
  greedy|Heuristic heur|isticsOnOff knapsack|Cuts lagomory|Cuts latwomir|Cuts lift|AndProjectCuts local|TreeSearch mixed|IntegerRoundingCuts
  naive|Heuristics node|Strategy pivotAndC|omplement pivotAndF|ix preprocess probing|Cuts proximity|Search randomi|zedRounding
  reduce|AndSplitCuts reduce2|AndSplitCuts residual|CapacityCuts Rens Rins round|ingHeuristic two|MirCuts Vnd|VariableNeighborhoodSearch
  zero|HalfCuts prio|rityIn keepN|ames error|sAllowed output|Format`;

function numberIn(value: string, word: string): number {
  const number = /^\+?inf(inity)?$/i.test(value) ? Infinity : Number(value || Number.NaN);
  if (Number.isNaN(number)) throw new InputError(`${word}: expected a number, found "${value}"`);
  return number;
}

function oneOf<Choice extends string>(choices: readonly Choice[], value: string, word: string): Choice {
  const found = choices.find((own) => value.length >= 3 && own.startsWith(value.toLowerCase()));
  if (!found) throw new InputError(`${word}: expected ${choices.join(" or ")}, found "${value}"`);
  return found;
}

const valued = (names: string, change: (value: string, word: string, job: Job) => Partial<Job>): Option => ({
  names,
  hasValue: true,
  apply: (job, value, word) => Object.assign(job, change(value, word, job)),
});
const action = (names: string, change: Partial<Job> = {}): Option => ({
  ...valued(names, () => change),
  hasValue: false,
});

/** A negative limit is none. */
const limit = (names: string, key: keyof Job) =>
  valued(names, (value, word) => ({ [key]: numberIn(value, word) < 0 ? undefined : numberIn(value, word) }));

const tuning = (names: string, isHarmless: (value: string, word: string) => boolean = () => true): Option => ({
  names,
  hasValue: true,
  apply(job, value, word) {
    if (!isHarmless(value, word))
      throw new InputError(`${word} ${value} would change the answer, and is not supported`);
    job.ignored.push(`${word} ${value}`);
  },
});

const pathIn = ({ directory }: Job, file: string) =>
  directory === undefined || isScreen(file) || isAbsolute(file) ? file : join(directory, file);

const SOLVE = action("solv|e branch|AndCut", { isRelaxed: false });
const RELAX = action("initialS|olve dualS|implex primalS|implex barr|ier either|Simplex", { isRelaxed: true });
const STOP = action("stop quit exit end");
const ON_OUTPUT = [
  valued("solu|tion", (file, _, job) => ({
    solutions: [...job.solutions, { file: pathIn(job, file), listing: job.listing ?? "normal" }],
  })),
  valued("basisO|ut", (file, _, job) => ({ basis: pathIn(job, file) })),
  valued("directory", (directory) => ({ directory })),
  valued("printi|ngOptions", (value, word) => ({ listing: oneOf(LISTINGS, value, word) })),
  action("stat|istics"),
];
const OPTIONS: readonly Option[] = [
  SOLVE,
  RELAX,
  STOP,
  ...ON_OUTPUT,
  valued("import", (file, _, job) => ({ model: pathIn(job, file) })),
  valued("mips|tart", (file, _, job) => ({ start: pathIn(job, file) })),
  action("max|imize", { sense: "max" }),
  action("min|imize", { sense: "min" }),
  valued("direction", (value, word) => ({
    sense: oneOf(["minimize", "maximize"], value, word) === "minimize" ? "min" : "max",
  })),
  limit("sec|onds", "timeLimit"),
  limit("ratio|Gap", "gap"),
  limit("allow|ableGap", "absoluteGap"),
  limit("maxN|odes", "subgraphLimit"),
  // Ours, and not CBC's.
  valued("engine", (value, word) => ({ engine: oneOf(ENGINES, value, word) })),
  // The hundreds choose CBC's way of threading.
  valued("thread|s", (value, word) => ({ threads: Math.max(1, Math.floor(numberIn(value, word)) % 100 || 1) })),
  {
    names: "timeM|ode",
    hasValue: true,
    apply: (job, value, word) =>
      oneOf(["cpu", "elapsed"], value, word) === "cpu" && job.ignored.push(`${word} cpu, as the limit is on the clock`),
  },
  tuning(TUNING),
  tuning(
    "integerT|olerance primalT|olerance dualT|olerance preT|olerance zeroT|olerance inc|rement",
    (value, word) => numberIn(value, word) <= LOOSEST_TOLERANCE,
  ),
  tuning("cuto|ff maxSo|lutions maxIt|erations fix|OnDj tighten|Factor nextB|estSolution", () => false),
];

function optionCalled(word: string): Option | undefined {
  const isCalled = (name: string) => word.length >= name.split("|")[0].length && name.replace("|", "").startsWith(word);
  return OPTIONS.find(({ names }) => names.toLowerCase().trim().split(/\s+/).some(isCalled));
}

export function jobOf(words: readonly string[]): Job {
  const job: Job = { solutions: [], ignored: [] };
  for (let k = 0; k < words.length; k++) {
    const [word, attached] = words[k].replace(/^-+/, "").split(/=(.*)/s);
    const option = optionCalled(word.toLowerCase());
    if (option === STOP) break;
    if (!option && job.model === undefined && !words[k].startsWith("-") && (k === 0 || /[./\\]/.test(word))) {
      job.model = pathIn(job, words[k]);
      continue;
    }
    // Pyomo asks for AMPL's interface, and looks for these first words.
    if (!option)
      throw new InputError(`No match for ${word}: it is not known to leave the answer as it is, so it is refused`);
    if (
      job.isRelaxed !== undefined &&
      !ON_OUTPUT.includes(option) &&
      option !== SOLVE &&
      !(job.isRelaxed && option.hasValue)
    )
      throw new InputError(`${word}: it stands after the solve, and only one solve is supported`);
    const value = attached ?? (option.hasValue ? words[++k] : "");
    if (value === undefined) throw new InputError(`${word}: its value is missing`);
    option.apply(job, value, word);
  }
  return job;
}
