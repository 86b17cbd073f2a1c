import { SharedSearch } from "../mip/shared-search.js";
import { searchFor } from "../search/create.js";
import type { Searcher } from "../search/searcher.js";
import type { SearchSettings } from "../search/settings.js";
import type { SearchState } from "../search/state.js";
import type { Clock } from "./clock.js";
import type { Host } from "./host.js";
import type { FullOptions } from "./options.js";

export type SearchMaker = (state: SearchState, settings: SearchSettings) => Promise<Searcher>;

/** Makes the searches of one solve, with the engine that it asks for. */
export function searchMaker(options: FullOptions, host: Host, deadline: Clock): SearchMaker {
  const { engine, subgraphLimit = Infinity, highsWorker: workers = host.highsWorker } = options;
  const context = { workers, deadline, subgraphLimit, mayBlock: engine === "highs" };
  return async (state, settings) => {
    const own = await searchFor(state, settings, deadline);
    return engine === "dmethod" ? own : new SharedSearch(state, own, engine, context);
  };
}
