import { type Deadline, NO_DEADLINE } from "../lp/solver.js";
import { RadiusSearch } from "./radius/search.js";
import { Search } from "./search.js";
import type { Searcher } from "./searcher.js";
import type { SearchSettings } from "./settings.js";
import type { SearchState } from "./state.js";

export async function searchFor(
  state: SearchState,
  settings: SearchSettings,
  deadline: Deadline = NO_DEADLINE,
): Promise<Searcher> {
  return state.formulated.coverings
    ? new RadiusSearch(state, settings, deadline)
    : Search.create(state, settings, deadline);
}
