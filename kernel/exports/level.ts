import { Doubles } from "../arrays";
import { LevelMethod } from "../level/level-method";

export function newLevel(dimensions: i32, witnessSize: i32, cuts: i32): LevelMethod {
  return new LevelMethod(dimensions, witnessSize, cuts);
}

export function beginLevel(level: LevelMethod, cutoff: f64, iterations: i32): void {
  level.begin(level.unit.length, cutoff, iterations);
}

export function tellLevel(level: LevelMethod, value: f64): i32 {
  return level.tell(value);
}

/** Replaces the last witness by the average. */
export function averageLevelWitness(level: LevelMethod): void {
  level.bundle.average(level.witness);
}

export function levelUnit(level: LevelMethod): Doubles {
  return level.unit;
}

export function levelSign(level: LevelMethod): Doubles {
  return level.sign;
}

export function levelTrial(level: LevelMethod): Doubles {
  return level.trial;
}

export function levelSubgradient(level: LevelMethod): Doubles {
  return level.subgradient;
}

export function levelWitness(level: LevelMethod): Doubles {
  return level.witness;
}

export function levelCentre(level: LevelMethod): Doubles {
  return level.centre;
}

export function levelValue(level: LevelMethod): f64 {
  return level.value;
}

export function levelIterations(level: LevelMethod): i32 {
  return level.iterations;
}

export function levelIsAtCentre(level: LevelMethod): bool {
  return level.isAtCentre;
}

export function levelWork(level: LevelMethod): f64 {
  return level.work;
}
