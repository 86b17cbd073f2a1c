// All of `dmethod/io` that needs no disk. It is that entry point in a browser.

export type { StoredSolution } from "../model/solutions/solution.js";
export { formatModelWorkbook, formatTemplate } from "./book/write.js";
export type { Diagnostic, Remedy } from "./diagnostics.js";
export type { Draft } from "./draft/draft.js";
export type { TableFile } from "./files.js";
export { ROLES } from "./infer/roles.js";
export { withFlags } from "./options.js";
export { type Outline, outlineOf } from "./outline.js";
export { parseModel } from "./parse-model.js";
export { comparePlans, describeDifference } from "./plan/difference.js";
export { parseSolution } from "./plan/read-solution.js";
export { formatSolution } from "./plan/write-solution.js";
export { formatComparisonWorkbook } from "./plan/write-workbook.js";
export type { Problem } from "./problem/schema.js";
export { formatProblem } from "./problem/write.js";
export { formatCommand, OpenQuestions, type Question } from "./questions.js";
export { parseScenarios, readFiles } from "./read-files.js";
export { type Reading, readSheets } from "./reading.js";
export { formatComparisonReport, formatReport, formatSweepReport } from "./report/page.js";
export type { ReadOptions } from "./source.js";
export { formatModel } from "./write-model.js";
