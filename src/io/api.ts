// All of `dmethod/io` that needs no disk. It is that entry point in a browser.

export { formatModel } from "../formats/write-model.js";
export type { StoredSolution } from "../model/solutions/solution.js";
export type { Diagnostic, Remedy } from "../options/diagnostics.js";
export { withFlags } from "../options/option-table.js";
export { formatCommand, OpenQuestions, type Question } from "../options/questions.js";
export type { ReadOptions } from "../options/read-options.js";
export { comparePlans, describeDifference } from "../plans/difference.js";
export { parseSolution } from "../plans/read-solution.js";
export { formatSolution } from "../plans/write-solution.js";
export { formatComparisonWorkbook } from "../plans/write-workbook.js";
export { formatComparisonReport, formatReport, formatSweepReport } from "../reports/page.js";
export type { Draft } from "../tables/draft/draft.js";
export { formatModelWorkbook, formatTemplate } from "../tables/export/write.js";
export { ROLES } from "../tables/infer/roles.js";
export { type Outline, outlineOf } from "../tables/outline.js";
export type { Problem } from "../tables/problem/schema.js";
export { formatProblem } from "../tables/problem/write.js";
export { type Reading, readSheets } from "../tables/reading.js";
export type { TableFile } from "../text/files.js";
export { parseModel } from "./parse-model.js";
export { parseScenarios, readFiles } from "./read-files.js";
