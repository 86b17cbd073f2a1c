export { readModel, readModels } from "./read-model.js";
export type { ReadOptions } from "./source.js";
export { OpenQuestions, type Question } from "./tables/questions.js";
export { formatModel } from "./write-model.js";
