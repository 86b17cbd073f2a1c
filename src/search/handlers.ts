import type { Kernel } from "../kernel/kernel.js";
import type { Deadline } from "../lp/solver.js";
import { sitesOf } from "../sites/create.js";
import { LoadedGeneralForm } from "../sites/general.js";
import { LoadedNetwork } from "../sites/network.js";
import { NetworkEvaluator } from "./network/evaluator.js";
import { RowHandler } from "./rows/handler.js";
import type { SearchSettings } from "./settings.js";
import { SiteHandler } from "./sites/handler.js";
import { LpEvaluator } from "./sites/lp-evaluator.js";
import type { SearchState } from "./state.js";
import type { StructureHandler } from "./structure-handler.js";
import { TransportEvaluator } from "./transport/evaluator.js";

/** The one place where the search tells the structures apart. */
export function handlerFor(
  kernel: Kernel,
  { formulated, incumbent }: SearchState,
  settings: SearchSettings,
  deadline: Deadline,
): StructureHandler {
  const { structure } = formulated;
  if (structure.type === "rows")
    return new RowHandler(formulated, structure.program, {
      kernel,
      incumbent,
      deadline,
      megabytes: settings.memory,
      usesKnapsacks: settings.bound === "priced" && settings.threshold !== Infinity,
    });
  const sites = sitesOf(kernel, structure);
  const evaluator =
    sites instanceof LoadedNetwork
      ? new NetworkEvaluator(sites, formulated, incumbent, deadline)
      : sites instanceof LoadedGeneralForm
        ? new LpEvaluator(sites, formulated.box, incumbent, deadline)
        : new TransportEvaluator(sites, formulated.box, incumbent);
  return new SiteHandler(formulated, sites, evaluator, settings.bound !== "paper");
}
