// What the package offers on every platform, besides `solve`, `sweep` and `compare`.

export { InputError } from "./model/errors.js";
export type { BinaryProgramModel } from "./model/kinds/binary-program/model.js";
export type { FacilityLocationModel } from "./model/kinds/facility-location/model.js";
export type { FixedChargeModel } from "./model/kinds/fixed-charge/model.js";
export { generate } from "./model/kinds/generate.js";
export type { Model } from "./model/kinds/index.js";
export type { InvestmentProgramModel } from "./model/kinds/investment-program/model.js";
export type { LinearModel } from "./model/kinds/kind.js";
export type { NetworkModel } from "./model/kinds/network/model.js";
export type { Breakdown } from "./model/solutions/breakdown.js";
export { check, type Verdict } from "./model/solutions/check.js";
export type { Solution } from "./model/solutions/solution.js";
export type { ModelInput } from "./model/validation/input.js";
export type { Checkpoint } from "./solve/checkpoint.js";
export type { Compared, CompareOptions, Scenario } from "./solve/compare.js";
export type { Engine, SolveOptions } from "./solve/options.js";
export type { Alternative, Progress, Result, ResultFor, Reversal } from "./solve/result.js";
export type { Strategy, SubgraphEvent, SubgraphReport, SubgraphView } from "./solve/strategy.js";
export type { SweepOptions, SweepRange, SweepStep } from "./solve/sweep.js";
