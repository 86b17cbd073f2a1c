// Turns a formula's tree into functions of the rows that its scope stands at. A cell is a number or a text by where it is used.

import { InputError } from "../../../model/errors.js";
import { didYouMean } from "../../../model/validation/suggestions.js";
import { sum, withoutNoise } from "../../../model/vectors.js";
import { holdsNumber } from "../../../sheets/amounts.js";
import { keyOf, looseKeyOf } from "../../../sheets/headers.js";
import { type Formula, partsOf } from "./parse.js";

export interface Value {
  /** It is a number whatever the cells hold. */
  readonly isNumber: boolean;
  number(): number;
  text(): string;
  /** For a cell: whether it is empty, or its row is missing. */
  isEmpty?(): boolean;
  /** For a cell: whether it says yes. */
  holds?(): boolean;
  /** For a cell: whether the problem says what its word, or its gap, means. */
  hasMeaning?(): boolean;
  /** For a cell: hears of a literal that it is compared with, and which no cell of its column may have. */
  expect?(literal: string | number): void;
  readonly literal?: string | number;
}

/** What the names in a formula mean. It throws for one that it does not know. */
export interface Scope {
  resolve(formula: Extract<Formula, { type: "name" | "lookup" }>): Value;
  /** Undefined where there are no other tables to sum over. */
  aggregate?(name: string, parts: readonly Formula[]): Value;
}

export const numeric = (number: () => number): Value => ({
  isNumber: true,
  number,
  text: () => String(withoutNoise(number())),
});
export const holds = (value: Value) => (value.holds ? value.holds() : value.number() !== 0);

/** What is the same for two values just if they are equal. */
export const matcherOf = (value: Value, other: Value) =>
  value.isNumber || other.isNumber ? () => String(withoutNoise(value.number())) : () => looseKeyOf(value.text());

const rounded =
  (round: (value: number) => number) =>
  (value: number, digits = 0) =>
    round(withoutNoise(value * 10 ** digits)) / 10 ** digits;
const less = (left: number, right: number) => withoutNoise(left) < withoutNoise(right);

export class DivisionByZero extends InputError {}

function quotient(left: number, right: number): number {
  if (right === 0) throw new DivisionByZero(`gives ${left / right}, as it divides by 0`);
  return left / right;
}

/** Σ flow_t / (1 + rate)^t, where the first flow is one period away. */
const presentValue = (rate: number, ...flows: number[]) => sum(flows.map((flow, t) => flow / (1 + rate) ** (t + 1)));

/** Each with the fewest and the most arguments. */
const ON_NUMBERS: Readonly<Record<string, readonly [number, number, (...values: number[]) => number | boolean]>> = {
  "+": [2, 2, (left, right) => left + right],
  "-": [2, 2, (left, right) => left - right],
  "*": [2, 2, (left, right) => left * right],
  "/": [2, 2, quotient],
  "^": [2, 2, (left, right) => left ** right],
  "<": [2, 2, less],
  ">": [2, 2, (left, right) => less(right, left)],
  "<=": [2, 2, (left, right) => !less(right, left)],
  ">=": [2, 2, (left, right) => !less(left, right)],
  min: [2, Infinity, Math.min],
  max: [2, Infinity, Math.max],
  npv: [2, Infinity, presentValue],
  abs: [1, 1, Math.abs],
  sqrt: [1, 1, Math.sqrt],
  round: [1, 2, rounded((value) => Math.sign(value) * Math.round(Math.abs(value)))],
  ceil: [1, 2, rounded(Math.ceil)],
  floor: [1, 2, rounded(Math.floor)],
};

const truth = (test: () => boolean) => numeric(() => Number(test()));

const anyOf = (conditions: Value[]) => truth(() => conditions.some(holds));

function either(isFirst: () => boolean, first: Value, second: Value): Value {
  const chosen = () => (isFirst() ? first : second);
  return {
    isNumber: first.isNumber && second.isNumber,
    number: () => chosen().number(),
    text: () => chosen().text(),
    isEmpty: () => chosen().isEmpty?.() ?? false,
    holds: () => holds(chosen()),
  };
}

function equality([left, right]: Value[], isWanted: boolean): Value {
  const [own, other] = [matcherOf(left, right), matcherOf(right, left)];
  if (right.literal !== undefined) left.expect?.(right.literal);
  if (left.literal !== undefined) right.expect?.(left.literal);
  // 1.5 is 1.50.
  const areNumbers = () => left.holds && right.holds && [left, right].every((side) => holdsNumber(side.text()));
  return truth(() => (own() === other() || (areNumbers() === true && left.number() === right.number())) === isWanted);
}

const MOST_TEXT = 10_000;

function joined(texts: readonly string[]): string {
  if (sum(texts.map(({ length }) => length)) > MOST_TEXT)
    throw new InputError(`concat gives more than ${MOST_TEXT} characters`);
  return texts.join("");
}

const ON_VALUES: Readonly<Record<string, readonly [number, number, (values: Value[]) => Value]>> = {
  "=": [2, 2, (sides) => equality(sides, true)],
  "<>": [2, 2, (sides) => equality(sides, false)],
  and: [2, 2, (sides) => truth(() => sides.every(holds))],
  or: [2, 2, anyOf],
  not: [1, 1, ([value]) => truth(() => !holds(value))],
  if: [3, 3, ([condition, first, second]) => either(() => holds(condition), first, second)],
  default: [
    2,
    2,
    ([value, other]) => ({
      ...either(() => !value.isEmpty?.(), value, other),
      isEmpty: () => Boolean(value.isEmpty?.() && other.isEmpty?.()),
    }),
  ],
  empty: [1, 1, ([value]) => truth(() => value.isEmpty?.() ?? false)],
  contains: [2, 2, ([whole, part]) => truth(() => keyOf(whole.text()).includes(keyOf(part.text())))],
  concat: [2, Infinity, (parts) => textual(() => joined(parts.map((part) => part.text())))],
  oneof: [2, Infinity, ([value, ...others]) => anyOf(others.map((other) => equality([value, other], true)))],
};

const AGGREGATES = ["sum", "count", "list", "minof", "maxof"];

export function textual(text: () => string): Value {
  const number = (): never => {
    throw new InputError(`the text "${text()}" is no number`);
  };
  return { isNumber: false, text, number, isEmpty: () => text() === "" };
}

export function compile(formula: Formula, scope: Scope): Value {
  if (formula.type === "number") return { ...numeric(() => formula.value), literal: formula.value };
  if (formula.type === "text") return { ...textual(() => formula.value), literal: formula.value };
  if (formula.type !== "call") return scope.resolve(formula);
  const { name, parts } = formula;
  if (scope.aggregate && AGGREGATES.includes(name)) return scope.aggregate(name, parts);
  const known = [...Object.keys({ ...ON_NUMBERS, ...ON_VALUES }), ...(scope.aggregate ? AGGREGATES : [])];
  if (!known.includes(name))
    throw new InputError(
      `there is no function or column "${name}"${didYouMean(name, known) || "; if a header with brackets is meant, write it exactly as it stands in the table"}`,
    );
  const [fewest, most] = ON_NUMBERS[name] ?? ON_VALUES[name];
  if (parts.length < fewest || parts.length > most)
    throw new InputError(
      `${name} takes ${fewest}${most > fewest ? " or more" : ""} arguments${most > fewest && most < Infinity ? `, up to ${most}` : ""}${/^m(in|ax)$/.test(name) ? `; over a column, write ${name}Of(table.column)` : ""}`,
    );
  const values = parts.map((part) => compile(part, scope));
  if (Object.hasOwn(ON_VALUES, name)) return ON_VALUES[name][2](values);
  const [[, , operate], [left, right]] = [ON_NUMBERS[name], values];
  return numeric(
    values.length === 2
      ? () => +operate(left.number(), right.number())
      : () => +operate(...values.map((value) => value.number())),
  );
}

/** Arithmetic on decimals leaves noise in the last digits. A cell has none, and a present value is no short decimal. */
export function withRounding(formula: Formula, value: Value): Value {
  const isExact =
    formula.type !== "call" || partsOf(formula).some((part) => part.type === "call" && part.name === "npv");
  return isExact ? value : { ...value, number: () => withoutNoise(value.number()) };
}
