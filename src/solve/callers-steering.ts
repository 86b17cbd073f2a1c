// Hands the search's subgraphs to the caller's strategy and listener, and checks what they answer.

import type { ScoreReport } from "../bound/bounder.js";
import { CallersVariables } from "../embedding/variables.js";
import { InputError, messageOf } from "../model/errors.js";
import type { Box } from "../model/formulation/box.js";
import type { CauseName } from "../search/ledger.js";
import type { Split } from "../search/split.js";
import type { SearchState } from "../search/state.js";
import type { Steering, Visit } from "../search/steering.js";
import type { Subgraph } from "../search/subgraph.js";
import type { SolveOptions } from "./options.js";
import type { SubgraphView } from "./strategy.js";

/** A caller's bound may miss a plan in its box by this share, as rounding can explain. */
const ROUNDING = 1e-6;

function call<Answer>(name: string, callback: () => Answer): Answer {
  try {
    return callback();
  } catch (cause) {
    throw new InputError(`${name} threw an error: ${messageOf(cause)}`, { cause });
  }
}

function describe(answer: unknown): string {
  if (answer instanceof Promise) return "a promise, for which the search does not wait";
  if (typeof answer === "bigint") return `the bigint ${answer}`;
  if (typeof answer !== "object" || !answer)
    return typeof answer === "string" ? `the text "${answer}"` : String(answer);
  return `{ ${Object.entries(answer)
    .slice(0, 4)
    .map(([key, value]) => `${key}: ${typeof value === "object" ? "…" : value}`)
    .join(", ")} }`;
}

function refuse(name: string, expected: string, answer: unknown): never {
  if (answer instanceof Promise) answer.catch(() => {});
  throw new InputError(`${name}: expected ${expected} or undefined, found ${describe(answer)}`);
}

/** The strongest bound that the caller has given for a subgraph or for one of its ancestors. */
interface CallersBound {
  readonly box: Box;
  readonly score: number;
}

export class CallersSteering implements Steering {
  private readonly variables: CallersVariables;
  private readonly depths = new WeakMap<Subgraph, number>();
  private readonly claims = new WeakMap<Subgraph, CallersBound>();
  /** Of the subgraph in hand, and what the ledger has taken of it. */
  private depth = 0;
  private settled: Partial<Record<CauseName, bigint>> = {};

  constructor(
    private readonly state: SearchState,
    private readonly hooks: Pick<SolveOptions, "strategy" | "onSubgraph">,
  ) {
    const { coverings, variantsEach: each = 1n } = state.formulated;
    if (coverings)
      throw new InputError(
        "strategy and onSubgraph do not go with the longest distance, which is searched as a covering at each radius; steer one of those, with the objective fewest-sites",
      );
    this.variables = new CallersVariables(state.formulated);
    if (hooks.onSubgraph)
      state.ledger.onRecord = (cause, variants) => {
        this.settled[cause] = (this.settled[cause] ?? 0n) + each * variants;
      };
  }

  boundOf(subgraph: Subgraph): number | undefined {
    const { strategy } = this.hooks;
    const { state, claims } = this;
    this.depth = this.depths.get(subgraph) ?? 0;
    const inherited = claims.get(subgraph)?.score;
    if (!strategy?.bound || subgraph.bound <= state.cutoffIn(subgraph.box)) return inherited;
    const bound = call("strategy.bound", () => strategy.bound?.(this.viewOf(subgraph)));
    if (bound === undefined) return inherited;
    if (typeof bound !== "number" || Number.isNaN(bound)) refuse("strategy.bound", "a number", bound);
    const score = state.formulated.objective.toScore(bound);
    if (score < (inherited ?? Infinity)) claims.set(subgraph, { box: subgraph.box, score });
    return claims.get(subgraph)?.score;
  }

  isRepresentative(subgraph: Subgraph): boolean | undefined {
    const { strategy } = this.hooks;
    if (!strategy?.isRepresentative) return undefined;
    const answer = call("strategy.isRepresentative", () => strategy.isRepresentative?.(this.viewOf(subgraph)));
    return answer === undefined || typeof answer === "boolean"
      ? answer
      : refuse("strategy.isRepresentative", "true, false", answer);
  }

  split(subgraph: Subgraph, report: ScoreReport): Split | undefined {
    const { variables, hooks } = this;
    const { strategy } = hooks;
    const { lower, upper } = subgraph.box;
    // Once only lanes are free, there is no variable to name.
    if (!strategy?.split || !this.state.formulated.integer.some((isInteger, j) => isInteger && lower[j] < upper[j]))
      return undefined;
    const answer = call("strategy.split", () =>
      strategy.split?.(this.viewOf(subgraph), variables.reportOutward(report)),
    );
    if (answer === undefined) return undefined;
    if (typeof answer?.variable !== "number" || typeof answer.value !== "number")
      refuse("strategy.split", "{ variable, value }", answer);
    const { variable, value } = answer;
    const box = variables.outward(subgraph.box);
    const [j, least, most] = [variables.xOf[variable], box.lower[variable], box.upper[variable]];
    const fault = (words: string) => new InputError(`strategy.split: ${words}`);
    if (j === undefined)
      throw fault(`there is no variable ${variable}; they count from 0 to ${variables.xOf.length - 1}`);
    if (!variables.integer[variable]) throw fault(`variable ${variable} is continuous`);
    if (least === most) throw fault(`variable ${variable} is fixed at ${least} in this box`);
    if (j < 0) throw fault(`the search that is resumed does not split on variable ${variable}`);
    if (!(value >= least && value <= most && Number.isFinite(value)))
      throw fault(
        `${value} is outside the range of variable ${variable}, which is from ${least} to ${most} in this box`,
      );
    return { variable: j, value: variables.signOf(j) > 0 ? value : 1 - value };
  }

  record(subgraph: Subgraph, { outcome, open, report }: Visit): void {
    const { settled, hooks } = this;
    this.depth = this.depths.get(subgraph) ?? 0;
    this.settled = {};
    const claim = this.claims.get(subgraph);
    if (claim) this.check(claim);
    for (const child of open) {
      this.depths.set(child, this.depth + Number(outcome !== "narrowed"));
      if (claim) this.claims.set(child, claim);
    }
    if (!hooks.onSubgraph) return;
    const event = {
      subgraph: this.viewOf(subgraph),
      outcome,
      variants: Object.values(settled).reduce((total, variants) => total + variants, 0n),
      settled,
      ...(report && { report: this.variables.reportOutward(report) }),
    };
    const answer: unknown = call("onSubgraph", () => hooks.onSubgraph?.(event));
    if (answer instanceof Promise) refuse("onSubgraph", "a plain value", answer);
  }

  private check({ box: { lower, upper }, score }: CallersBound): void {
    const { formulated, incumbent } = this.state;
    const [{ point }, best] = [incumbent, formulated.objective.fromScore(incumbent.score)];
    const isBeaten = score < incumbent.score - ROUNDING * Math.max(1, Math.abs(best));
    if (point && isBeaten && lower.every((least, j) => least <= point[j] && point[j] <= upper[j]))
      throw new InputError(
        `strategy.bound: ${formulated.objective.fromScore(score)} is no bound, since the box holds a plan with the objective ${best}`,
      );
  }

  private viewOf({ box, count, bound }: Subgraph): SubgraphView {
    const { formulated, incumbent } = this.state;
    const { lower, upper } = this.variables.outward({ lower: box.lower, upper: box.upper });
    return Object.freeze({
      box: Object.freeze({ lower, upper }),
      depth: this.depth,
      variants: count === Infinity ? null : BigInt(count) * (formulated.variantsEach ?? 1n),
      bound: formulated.objective.fromScore(bound),
      incumbent: incumbent.point ? formulated.objective.fromScore(incumbent.score) + 0 : null,
    });
  }
}
