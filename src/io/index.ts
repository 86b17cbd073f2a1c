export { parseModel, readModel, readModels } from "./read-model.js";
export { parseSolution, readSolution, type StoredSolution } from "./read-solution.js";
export { formatReport, formatSweepReport } from "./report/page.js";
export type { ReadOptions } from "./source.js";
export { OpenQuestions, type Question } from "./tables/questions.js";
export { formatModel } from "./write-model.js";
export { formatSolution } from "./write-solution.js";
