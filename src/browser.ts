import { InputError } from "./model/errors.js";
import type { Model } from "./model/kinds/index.js";
import type { Host } from "./solve/host.js";
import type { SolveOptions } from "./solve/options.js";
import type { Result } from "./solve/result.js";
import { runSolve } from "./solve/run.js";

export * from "./api.js";

const refuse = (message: string) => (): never => {
  throw new InputError(message);
};

const refuseFile = refuse("a browser has no files; pass a function as checkpoint and its data as resume");

const browserHost: Host = {
  hireThreads: refuse("threads: a browser solve has one thread"),
  readCheckpoint: refuseFile,
  claimCheckpoint: refuseFile,
  freeNameBeside: refuseFile,
  writeCheckpoint: refuseFile,
  warn: console.warn,
};

/** `solve` without threads and files. */
export function solve(model: Model, options: SolveOptions = {}): Promise<Result> {
  return runSolve(model, options, browserHost);
}
