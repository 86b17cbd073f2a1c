export * from "./api.js";
export { draftProblem, parseModel, readModel, readModels, readScenarios, readSolution } from "./node/read.js";
