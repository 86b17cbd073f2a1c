// Which rules contradict each other. If the LP relaxation is infeasible, multipliers exist under which its rows add up to an
// impossible one (Farkas's lemma). They are checked against the data, and the rows that have one are the conflict.

import { Kernel } from "../kernel/kernel.js";
import { createLpSolver } from "../lp/dense-lp.js";
import { provesInfeasible } from "../lp/dual-bound.js";
import type { Deadline } from "../lp/solver.js";
import type { FormulatedModel } from "../model/formulation/formulated-model.js";
import { buildProgram, type Program } from "../model/formulation/program.js";
import { listSome } from "../model/naming.js";
import { largestOf, scaled } from "../model/vectors.js";
import { entriesOf } from "./effort.js";
import { linearFormOf } from "./form.js";

/** Beyond these the LP would take longer than anyone waits for a reason. */
const [MOST_ENTRIES, MOST_WORK] = [5e5, 4e9];

async function infeasibleRay(program: Program, deadline: Deadline): Promise<Float64Array | undefined> {
  const kernel = await Kernel.create();
  const solver = await createLpSolver(kernel, program, deadline);
  try {
    for (let work = 0; work < MOST_WORK && deadline.secondsLeft() > 0; await deadline.breathe()) {
      const { status, multipliers, ray = multipliers, work: more } = solver.solve(program);
      if (status !== "unfinished") return status === "infeasible" ? ray : undefined;
      work += more;
    }
    return undefined;
  } finally {
    solver.dispose();
    kernel.recycle();
  }
}

/** The rare rules first, and of each large family such as demand_… only a few. */
function listRules(names: readonly string[]): string {
  const families = new Map<string, string[]>();
  for (const name of new Set(names)) {
    const family = /^_?[^_\d([]*/.exec(name)?.[0] ?? "";
    if (!families.has(family)) families.set(family, []);
    families.get(family)?.push(name);
  }
  const lists = [...families.values()].sort((left, right) => left.length - right.length);
  const shown = lists.slice(0, 8).map((own) => listSome(own, own.length > 6 ? 3 : 6));
  return shown.join("; ") + (lists.length > 8 ? "; and others" : "");
}

/** Undefined unless the rows contradict each other even where integers may take fractions. */
export async function conflictIn(formulated: FormulatedModel, deadline: Deadline): Promise<string | undefined> {
  if (entriesOf(formulated) > MOST_ENTRIES) return undefined;
  const { columns, rows } = linearFormOf(formulated);
  const program = buildProgram({ ...columns, profit: scaled(columns.profit, 0) }, rows);
  const ray = await infeasibleRay(program, deadline);
  if (!ray) return undefined;
  const least = 1e-9 * largestOf(ray);
  const proof = [ray.map((multiplier) => (Math.abs(multiplier) > least ? multiplier : 0)), ray].find((own) =>
    provesInfeasible(program, program, own),
  );
  // The links y ≤ b·x of a model of sites are no rules of the user's.
  const isOwn = (name: string) => formulated.model.kind === "linear" || !/^link\d+$/.test(name);
  const names = rows.flatMap(({ name = "" }, i) =>
    proof?.[i] && isOwn(name) ? [/^\d+$/.test(name) ? `row ${name}` : name] : [],
  );
  if (names.length === 0) return undefined;
  return formulated.model.kind === "linear"
    ? `within the variables' bounds, these rules cannot all hold: ${listRules(names)}`
    : `these rules cannot all hold: ${listRules(names).replace(/\b(demand|capacity)_/g, "the $1 of ")}`;
}
