// The guess at a piece of work. Some rules tell what the tables are for, but no rule may take from the problem what a scenario needs.

import { unlessBadInput } from "../model/errors.js";
import { merged } from "../options/option-table.js";
import type { ReadOptions } from "../options/read-options.js";
import type { SheetCache } from "../sheets/sheet-cache.js";
import { type Sketch, sketchOf } from "../tables/draft/draft.js";
import { entriesWithRoles } from "./roles.js";
import type { Work } from "./work.js";

const TELLING = [
  "objective",
  "rate",
  "within",
  "service",
  "maxDistance",
  "open",
  "capacity",
  "discountRate",
  "source",
] as const;
/** As the longest lane, it drops none, but has the distances read. */
const ANY_DISTANCE = 1e15;
const MOST_KEPT = 4;

export interface Guess extends Sketch {
  /** Without the rate, the lanes would have costs of their own. */
  readonly losesCosts?: boolean;
}

const isWhole = ({ isGuessed, fault, questions }: Sketch) => isGuessed && !fault && questions.length === 0;
const hasCosts = ({ problem }: Sketch) =>
  entriesWithRoles(problem).some(({ field, entry }) => field === "lanes" && entry.cost !== undefined);

export class Guesser {
  private readonly kept = new Map<string, Sketch>();

  constructor(private readonly cache: SheetCache) {}

  async guess({ answers, rules = {}, usesDistances }: Work): Promise<Guess> {
    const told = merged(answers, Object.fromEntries(TELLING.map((key) => [key, rules[key]])));
    const isForService = (told.objective ?? "cost") !== "cost";
    const withDistances = { ...told, maxDistance: told.maxDistance ?? ANY_DISTANCE };
    // The first that works keeps the costs beside another aim, or the distances that an earlier rule has used.
    const wider = [
      ...(isForService ? [{ ...withDistances, objective: undefined, service: undefined }] : []),
      ...(usesDistances ? [withDistances] : []),
    ];
    for (const options of wider) {
      const sketch = await this.wholeSketch(options);
      if (!sketch || (isForService && options.objective === undefined && !hasCosts(sketch))) continue;
      const { maxDistance, ...rest } = sketch.problem.rules ?? {};
      return {
        ...sketch,
        problem: { ...sketch.problem, rules: maxDistance === ANY_DISTANCE ? rest : sketch.problem.rules },
      };
    }
    const sketch = await this.sketch(told);
    if (rules.rate === undefined || answers.rate !== undefined || !isWhole(sketch) || hasCosts(sketch)) return sketch;
    const plain = await this.wholeSketch({ ...told, rate: undefined });
    return plain && hasCosts(plain) ? { ...plain, losesCosts: true } : sketch;
  }

  private async wholeSketch(options: ReadOptions): Promise<Sketch | undefined> {
    const sketch = await this.sketch(options).catch(unlessBadInput);
    return sketch && isWhole(sketch) ? sketch : undefined;
  }

  private async sketch(options: ReadOptions): Promise<Sketch> {
    const key = JSON.stringify(options);
    const sketch = this.kept.get(key) ?? (await sketchOf(this.cache, options, true));
    this.kept.delete(key);
    this.kept.set(key, sketch);
    if (this.kept.size > MOST_KEPT) this.kept.delete([...this.kept.keys()][0]);
    return sketch;
  }
}
