import { Bytes, Doubles } from "../arrays";
import { BestCount } from "../knapsack/best-count";
import { Knapsack } from "../knapsack/knapsack";
import { Selection } from "../knapsack/selection";

export function newKnapsack(integer: Bytes, relaxed: bool, workLimit: f64): Knapsack {
  return new Knapsack(integer, relaxed, workLimit);
}

export function newBestCount(size: i32, least: i32, most: i32): BestCount {
  return new BestCount(size, least, most);
}

export function setKnapsackLimits(knapsack: Knapsack, capacity: f64, workLimit: f64): void {
  knapsack.workLimit = workLimit;
  knapsack.capacity = capacity;
}

export function beginSelection(selection: Selection): void {
  selection.begin();
}

export function solveSelection(selection: Selection): f64 {
  return selection.solve();
}

export function narrowSelection(selection: Selection, floor: f64): void {
  selection.narrow(floor);
}

export function knapsackWeight(knapsack: Knapsack): Doubles {
  return knapsack.weight;
}

export function selectionProfit(selection: Selection): Doubles {
  return selection.profit;
}

export function selectionLower(selection: Selection): Doubles {
  return selection.lower;
}

export function selectionUpper(selection: Selection): Doubles {
  return selection.upper;
}

export function selectionSolution(selection: Selection): Doubles {
  return selection.solution;
}

export function selectionWork(selection: Selection): f64 {
  return selection.work;
}
