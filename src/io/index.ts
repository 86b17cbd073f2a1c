export { readModel, readModels } from "./read-model.js";
export type { ReadOptions } from "./source.js";
export { formatModel } from "./write-model.js";
