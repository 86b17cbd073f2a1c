import { Bytes, Doubles, Ints } from "../arrays";
import { Selection } from "../knapsack/selection";
import { LevelMethod } from "../level/level-method";
import { AssignmentSearch } from "../location/assignment-search";
import { DemandDual } from "../location/demand-dual";
import { LaneChoice } from "../location/lane-choice";
import { Network } from "../location/network";
import { Rules } from "../location/rules";
import { SingleGains } from "../location/single-gains";
import { SiteGains } from "../location/site-gains";
import { SiteSearch } from "../location/site-search";
import { SplitGains } from "../location/split-gains";
import { Transport } from "../location/transport";

export function newNetwork(capacity: Doubles, fixedCost: Doubles, demand: Doubles, costBySite: Doubles): Network {
  return new Network(capacity, fixedCost, demand, costBySite);
}

export function findPlainPrices(network: Network, rank: i32, prices: Doubles): void {
  network.plainPrices(rank, prices);
}

export function countLanes(network: Network): i32 {
  return network.laneStart[network.customers];
}

export function newRules(start: Ints, rule: Ints, weight: Doubles, lower: Doubles, upper: Doubles): Rules {
  return new Rules(start, rule, weight, lower, upper);
}

export function newSplitGains(network: Network): SplitGains {
  return new SplitGains(network);
}

export function newSingleGains(network: Network, relaxed: bool, demandUnit: f64): SingleGains {
  return new SingleGains(network, relaxed, demandUnit);
}

export function findGains(gains: SiteGains, price: Doubles, upper: Doubles, gain: Doubles): void {
  gains.findGains(price, upper, gain);
}

export function newDemandDual(
  network: Network,
  rules: Rules,
  gains: SiteGains,
  selection: Selection,
  unit: Doubles,
): DemandDual {
  return new DemandDual(network, rules, gains, selection, unit);
}

export function beginDual(dual: DemandDual, cutoff: f64, iterations: i32): bool {
  return dual.begin(cutoff, iterations);
}

export function advanceDual(dual: DemandDual, work: f64): i32 {
  return dual.advance(work);
}

export function finishDual(dual: DemandDual, outcome: i32): void {
  dual.finish(outcome);
}

export function newLaneChoice(network: Network, gains: SingleGains): LaneChoice {
  return new LaneChoice(network, gains);
}

export function reviewLanes(choice: LaneChoice, chosen: Doubles): void {
  choice.review(chosen);
}

export function newTransport(network: Network): Transport {
  return new Transport(network);
}

export function solveTransport(transport: Transport, isOpen: Doubles, limit: f64): f64 {
  return transport.solve(isOpen, limit);
}

export function listFlows(transport: Transport): i32 {
  return transport.listFlows();
}

export function newSiteSearch(network: Network, rules: Rules): SiteSearch {
  return new SiteSearch(network, rules);
}

export function meetRules(search: SiteSearch, profit: Doubles): bool {
  return search.meetRules(profit);
}

export function descendSites(search: SiteSearch, work: f64): void {
  search.descend(work);
}

export function newAssignmentSearch(network: Network): AssignmentSearch {
  return new AssignmentSearch(network);
}

export function searchAssignments(search: AssignmentSearch, open: Doubles, toll: Doubles, work: f64): f64 {
  return search.run(open, toll, work);
}

export function gainsBits(gains: SingleGains): Ints {
  return gains.lanes.bits;
}

export function dualMultipliers(dual: DemandDual): Doubles {
  return dual.multipliers;
}

export function dualPoint(dual: DemandDual): Doubles {
  return dual.point;
}

export function dualLevel(dual: DemandDual): LevelMethod {
  return dual.level;
}

export function dualWork(dual: DemandDual): f64 {
  return dual.work;
}

export function laneFavourite(choice: LaneChoice): Ints {
  return choice.favourite;
}

export function laneShare(choice: LaneChoice): Doubles {
  return choice.share;
}

export function laneSuggested(choice: LaneChoice): Ints {
  return choice.suggested;
}

export function transportToll(transport: Transport): Doubles {
  return transport.toll;
}

export function transportFlows(transport: Transport): Doubles {
  return transport.flows;
}

export function transportIsStranded(transport: Transport): Bytes {
  return transport.isStranded;
}

export function transportWork(transport: Transport): f64 {
  return transport.work;
}

export function siteSearchOpen(search: SiteSearch): Doubles {
  return search.open;
}

export function siteSearchLower(search: SiteSearch): Doubles {
  return search.lower;
}

export function siteSearchUpper(search: SiteSearch): Doubles {
  return search.upper;
}

export function siteSearchWork(search: SiteSearch): f64 {
  return search.work;
}

export function assignmentSite(search: AssignmentSearch): Ints {
  return search.site;
}

export function assignmentBest(search: AssignmentSearch): Ints {
  return search.best;
}

export function assignmentWork(search: AssignmentSearch): f64 {
  return search.work;
}
