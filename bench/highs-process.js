// The package `highs` alone on a file in MPS or LP, with the gap that dmethod proves. Prints its outcome.
import { readFileSync } from "node:fs";
import loadHighs from "highs";

const [file, sense, limit] = process.argv.slice(2);
const highs = await loadHighs();
const model = highs.createModel({ format: file.split(".").at(-1), data: readFileSync(file, "utf8") });
// HiGHS ignores the comment in which PuLP says that it maximises.
if (sense === "max") model.changeObjectiveSense(highs.constants.objectiveSense.maximize);
model.options.set({ output_flag: false, mip_rel_gap: 1e-7, time_limit: Number(limit) });
const status = model.run().modelStatus === highs.constants.modelStatus.optimal ? "optimal" : "stopped";
console.log(JSON.stringify({ status, objective: model.getObjectiveValue() }));
