import type { Kernel } from "../kernel/kernel.js";
import { type Deadline, NO_DEADLINE } from "../lp/solver.js";
import { InputError } from "../model/errors.js";
import { isBounded } from "../model/formulation/box.js";
import type { Formulation } from "../model/formulation/formulation.js";
import type { BoundMethod } from "./bounder.js";
import { Decomposition } from "./decomposition.js";
import type { Relaxation } from "./relaxation.js";
import { pricedRows } from "./rows/priced.js";
import { pricedSites } from "./sites/priced.js";

async function relaxationOf(
  kernel: Kernel,
  formulation: Formulation,
  method: BoundMethod,
  deadline: Deadline,
): Promise<Relaxation> {
  const { structure, box } = formulation;
  if (method === "paper" && isBounded(box) && box.lower.length > 0)
    return (await import("./paper.js")).paperRelaxation(kernel, formulation, deadline);
  const relaxed = method === "lp";
  return structure.type === "rows"
    ? pricedRows(kernel, structure, relaxed, deadline)
    : pricedSites(kernel, structure, relaxed);
}

export async function bounderFor(
  kernel: Kernel,
  formulation: Formulation,
  method: BoundMethod,
  deadline = NO_DEADLINE,
): Promise<Decomposition> {
  if (formulation.coverings)
    throw new InputError(
      "the longest distance has no bound of its own: a solve bounds a covering at each radius; for one of those, pass --objective fewest-sites --within D",
    );
  return new Decomposition(
    formulation,
    formulation.contradiction ? undefined : await relaxationOf(kernel, formulation, method, deadline),
  );
}
