// Builds a model from a problem and its tables. It guesses nothing: it does what the problem says, or refuses and names the place.

import { at } from "../../model/errors.js";
import { type Model, validateModel } from "../../model/kinds/index.js";
import { isForService } from "../../model/kinds/service.js";
import { withRules } from "../../model/rules/site-rules.js";
import type { Diagnostics } from "../../options/diagnostics.js";
import { refuseOptions } from "../../options/option-table.js";
import type { ReadOptions } from "../../options/read-options.js";
import type { Frame } from "../../sheets/frame.js";
import { keyOf } from "../../sheets/headers.js";
import { describeLocation } from "../outline.js";
import { numeric } from "../problem/formula/compile.js";
import type { Problem } from "../problem/schema.js";
import { Tables } from "../problem/tables.js";
import { buildPlaces } from "./places/model.js";
import type { PlaceIndex } from "./places/pairs.js";
import { buildProjects } from "./projects/model.js";

export interface BuildRequest {
  readonly problem: Problem;
  /** By the names of the problem's tables. */
  readonly frames: ReadonlyMap<string, Frame>;
  /** What messages call the problem. */
  readonly place: string;
  /** Its rules, with the flags on top. */
  readonly options: ReadOptions;
  readonly diagnostics: Diagnostics;
  /** The problem is the user's own, and was not inferred. */
  readonly isStated: boolean;
  /** The kind of model that a workbook of `convert` was written from. */
  readonly kind?: string;
}

export interface Built {
  readonly model: Model;
  readonly tables: Tables;
  /** For a model of places. */
  readonly placeIndex?: PlaceIndex;
}

/** The rules that formulas may name, each with an example of its value. */
const PARAMETERS = {
  rate: { key: "rate", example: 1, question: "a formula uses the rate; what is it?" },
  discountrate: {
    key: "discountRate",
    example: 0.1,
    question: "it holds yearly cash flows; at what rate are they discounted?",
  },
} as const;

function parameterOf(name: string, { place, options, diagnostics }: BuildRequest) {
  const [, constant] = Object.entries(options.set ?? {}).findLast(([own]) => keyOf(own) === name) ?? [];
  if (constant !== undefined) {
    diagnostics.claim(`set ${name}`);
    return numeric(() => constant);
  }
  if (!Object.hasOwn(PARAMETERS, name)) return undefined;
  const { key, example, question } = PARAMETERS[name as keyof typeof PARAMETERS];
  diagnostics.claim(key);
  if (options[key] === undefined)
    diagnostics.ask("which-amount", { table: place }, question, [
      { change: { [key]: example }, meaning: "put in your own rate", isExample: true },
    ]);
  return numeric(() => options[key] ?? example);
}

/** A parameter that nothing has used would be dropped in silence. */
function expectParameters({ options, diagnostics, isStated }: BuildRequest): void {
  if (options.rate !== undefined && isForService(options))
    diagnostics.note({}, `--rate is not used, as --objective ${options.objective} counts no costs`);
  else if (options.rate !== undefined)
    diagnostics.expectClaim(
      "rate",
      `--rate prices lanes by their distance, and these lanes have a cost of their own; leave it out, or let the cost's formula name it, as in "distance * rate"`,
    );
  if (options.discountRate !== undefined)
    diagnostics.expectClaim(
      "discountRate",
      `--discount-rate: ${isStated ? "no formula names it" : "no columns are known to hold yearly cash flows"}; state the value as in ${isStated ? "" : '--column "value='}npv(discountRate, first, second) - cost${isStated ? "" : '"'}`,
    );
  for (const name of Object.keys(options.set ?? {}))
    diagnostics.expectClaim(
      `set ${keyOf(name)}`,
      `--set: no formula of a problem file names "${name}", or a column of that name hides it`,
    );
  if (options.source?.length)
    diagnostics.expectClaim("source", "--source is for a network, and here every site serves the customers directly");
}

export function build(request: BuildRequest): Built {
  const { problem, frames, place, options, diagnostics, isStated } = request;
  const [own, other] = problem.kind === "projects" ? ["projects", "sites"] : ["places", "projects"];
  refuseOptions(
    { ...options, singleSource: options.singleSource || undefined },
    ({ fits }) =>
      fits !== undefined &&
      fits !== own &&
      `is for ${other}, and ${place} states a problem of ${problem.kind === "projects" ? "projects" : problem.kind === "assignment" ? "assignment" : "sites"}`,
  );
  const tables = new Tables(problem.tables, frames, isStated, (name) => parameterOf(name, request));
  const context = { place, tables, options, diagnostics };
  const {
    model: bare,
    rules,
    placeIndex,
  } = problem.kind === "projects"
    ? {
        model: buildProjects(problem, context, request.kind),
        rules: { ...options, budget: undefined, minimum: undefined },
        placeIndex: undefined,
      }
    : buildPlaces(problem, context);
  expectParameters(request);
  const onNote = (note: string) => diagnostics.note({}, note);
  const finish = () =>
    withRules(validateModel({ ...bare, ...(problem.name && { name: problem.name }) }), { ...rules, onNote });
  const model = isStated ? finish() : at(place, finish);
  if (model.kind === "facility-location" || model.kind === "network")
    diagnostics.note({ table: place }, describeLocation(model));
  return { model, tables, placeIndex };
}
