import type { Kernel } from "../kernel/kernel.js";
import type { Deadline } from "../lp/solver.js";
import { sitesOf } from "../sites/create.js";
import { General } from "../sites/general.js";
import { Network } from "../sites/network.js";
import type { Explorer } from "./explorer.js";
import { NetworkEvaluator } from "./network/evaluator.js";
import { RowExplorer } from "./rows/explorer.js";
import type { SearchSettings } from "./settings.js";
import { SiteExplorer } from "./sites/explorer.js";
import { LpEvaluator } from "./sites/lp-evaluator.js";
import type { SearchState } from "./state.js";
import { TransportEvaluator } from "./transport/evaluator.js";

/** The one place where the search tells the structures apart. */
export function explorerFor(
  kernel: Kernel,
  { problem, incumbent }: SearchState,
  settings: SearchSettings,
  deadline: Deadline,
): Explorer {
  const { structure } = problem;
  if (structure.type === "rows")
    return new RowExplorer(problem, structure.program, {
      kernel,
      incumbent,
      deadline,
      megabytes: settings.memory,
      usesKnapsacks: settings.bound === "priced" && settings.threshold !== Infinity,
    });
  const sites = sitesOf(kernel, structure);
  const evaluator =
    sites instanceof Network
      ? new NetworkEvaluator(sites, problem, incumbent, deadline)
      : sites instanceof General
        ? new LpEvaluator(sites, problem.box, incumbent, deadline)
        : new TransportEvaluator(sites, problem.box, incumbent);
  return new SiteExplorer(problem, sites, evaluator, settings.bound !== "paper");
}
