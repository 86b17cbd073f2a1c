import { Doubles, Ints } from "../arrays";
import { Join } from "../join/join";
import { Enumeration } from "../rows/enumeration";
import { Node } from "../rows/node";
import { Program } from "../rows/program";
import { Tally } from "../rows/tally";

export function newNode(): Node {
  return new Node(new Program());
}

export function resizeProgram(node: Node, columns: i32, rows: i32, entries: i32): void {
  node.program.resize(columns, rows, entries);
}

export function propagateRows(node: Node): bool {
  return node.program.propagate();
}

export function selectSubproblem(node: Node, counts: bool, mostEntries: f64): i32 {
  return node.problem.select(counts, mostEntries);
}

export function startLp(node: Node, tolerance: f64): void {
  node.simplex.tolerance = tolerance;
  node.start(0);
}

export function solveLp(node: Node, work: f64): i32 {
  return node.simplex.solve(-Infinity, node.tableau.work + work);
}

export function boundNode(node: Node): f64 {
  return node.certificate.bound();
}

export function describeNode(node: Node): void {
  node.describe();
}

export function newEnumeration(node: Node): Enumeration {
  return new Enumeration(node);
}

export function beginEnumeration(enumeration: Enumeration, bound: f64, isDiving: bool): void {
  enumeration.branching.isDiving = isDiving;
  enumeration.begin(bound);
}

export function solveFirstNode(enumeration: Enumeration, cutoff: f64): i32 {
  return enumeration.solveFirst(cutoff);
}

export function runEnumeration(enumeration: Enumeration, cutoff: f64, workLimit: f64): i32 {
  return enumeration.run(cutoff, workLimit);
}

export function estimateEnumeration(enumeration: Enumeration, cutoff: f64, paths: i32): f64 {
  return enumeration.estimateWork(cutoff, paths);
}

export function newJoin(node: Node): Join {
  return new Join(node);
}

export function countPricedRows(join: Join): i32 {
  return join.pricedRows();
}

export function listMoves(join: Join): bool {
  return join.moves.list();
}

export function planJoin(join: Join, gap: f64, mostTail: f64): f64 {
  return join.moves.plan(gap, mostTail);
}

export function beginJoin(join: Join, bound: f64, gap: f64, mostTail: f64): bool {
  return join.begin(bound, gap, mostTail);
}

export function runJoin(join: Join, cutoff: f64, work: f64): i32 {
  return join.run(cutoff, work);
}

export function programProfit(node: Node): Doubles {
  return node.program.profit;
}

export function programLower(node: Node): Doubles {
  return node.program.lower;
}

export function programUpper(node: Node): Doubles {
  return node.program.upper;
}

export function programIsInteger(node: Node): Ints {
  return node.program.isInteger;
}

export function programGate(node: Node): Ints {
  return node.program.gate;
}

export function programTwinClass(node: Node): Ints {
  return node.program.twinClass;
}

export function programRowLower(node: Node): Doubles {
  return node.program.rowLower;
}

export function programRowUpper(node: Node): Doubles {
  return node.program.rowUpper;
}

export function programRowStart(node: Node): Ints {
  return node.program.rowStart;
}

export function programColumn(node: Node): Ints {
  return node.program.column;
}

export function programCoefficient(node: Node): Doubles {
  return node.program.coefficient;
}

export function nodeLower(node: Node): Doubles {
  return node.lower;
}

export function nodeUpper(node: Node): Doubles {
  return node.upper;
}

export function nodePoint(node: Node): Doubles {
  return node.point;
}

export function nodePrices(node: Node): Doubles {
  return node.prices;
}

export function nodeWork(node: Node): f64 {
  return node.tableau.work;
}

export function enumerationBound(enumeration: Enumeration): f64 {
  return enumeration.bound;
}

export function enumerationNodes(enumeration: Enumeration): f64 {
  return enumeration.nodes;
}

export function enumerationInfeasible(enumeration: Enumeration): Tally {
  return enumeration.infeasible;
}

export function enumerationMirrored(enumeration: Enumeration): Tally {
  return enumeration.mirrored;
}

export function enumerationPseudoCost(enumeration: Enumeration): Doubles {
  return enumeration.branching.pseudoCost;
}

export function tallyMultiples(tally: Tally): Doubles {
  return tally.multiples;
}

export function tallyLength(tally: Tally): i32 {
  return tally.length;
}

export function joinPoint(join: Join): Doubles {
  return join.point;
}
