export { withFlags } from "./flags.js";
export { parseSolution, readSolution, type StoredSolution } from "./plan/read-solution.js";
export { formatSolution } from "./plan/write-solution.js";
export { parseModel, readModel, readModels } from "./read-model.js";
export { formatReport, formatSweepReport } from "./report/page.js";
export type { ReadOptions } from "./source.js";
export { OpenQuestions, type Question } from "./tables/questions.js";
export { type Reading, readSheets, type TableFile } from "./tables/reading.js";
export { formatModel } from "./write-model.js";
