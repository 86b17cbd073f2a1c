// The entry point dmethod/study.

export { type BreakEven, breakEven, type SizeCosts } from "./break-even.js";
export type { StudyOptions } from "./options.js";
export { formatStudyCsv, formatStudyReport } from "./presentation.js";
export type { Convergence, DepthShares } from "./pruning.js";
export { type MeasuredCell, type Tradeoff, tradeoff } from "./tradeoff.js";
