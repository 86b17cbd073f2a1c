// HiGHS takes a tenth of a second to load, and most solves never need it. So the work that does need it waits for it there.

import type { Program } from "../model/formulation/program.js";
import type { Steps } from "../model/steps.js";
import type { HighsLp } from "./highs.js";
import type { Deadline } from "./solver.js";

let make: ((program: Program, deadline: Deadline) => HighsLp) | undefined;

/** For a caller that cannot wait later. */
export async function loadHighsLp(): Promise<void> {
  make ??= await (await import("./highs.js")).HighsLp.maker();
}

export function* highsLp(program: Program, deadline: Deadline): Steps<HighsLp> {
  let cause: unknown;
  // A caller that cannot wait drops the promise, so it must not be left to reject.
  if (!make) yield loadHighsLp().catch((error) => (cause = error));
  if (!make) throw new Error("this LP needs HiGHS, which could not be loaded", { cause });
  return make(program, deadline);
}
