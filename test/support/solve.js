import { solve as solveWithAnyEngine } from "../../dist/index.js";

/** The D-method alone. A test whose oracle is HiGHS uses this, so that it never compares HiGHS with itself. */
export const solve = (model, options) => solveWithAnyEngine(model, { engine: "dmethod", ...options });
