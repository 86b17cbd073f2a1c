export * from "./api.js";
export { parseModel, readModel, readModels, readScenarios, readSolution } from "./node/read.js";
