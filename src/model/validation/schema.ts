import * as v from "valibot";
import { InputError } from "../errors.js";
import type { Row } from "../formulation/program.js";
import { checkSize, MAX_MAGNITUDE } from "./limits.js";
import { didYouMean } from "./suggestions.js";

const isNumber = (value: unknown): value is number => typeof value === "number" && Math.abs(value) < MAX_MAGNITUDE;
const isAmount = (value: unknown) => isNumber(value) && value >= 0;
const FINITE = `a finite number below ${MAX_MAGNITUDE.toExponential()}`;

const isIndex = (value: unknown) => isAmount(value) && Number.isInteger(value);

export const number = v.custom<number>(isNumber, FINITE);
export const amount = v.custom<number>(isAmount, `${FINITE} that is not negative`);
export const numberOrNull = v.custom<number | null>((value) => value === null || isNumber(value), `null or ${FINITE}`);
export const amountOrNull = v.custom<number | null>((value) => value === null || isAmount(value), amount.message);
export const index = v.custom<number>(isIndex, "a whole number from 0");
export const indexOrNull = v.custom<number | null>(
  (value) => value === null || isIndex(value),
  `null or ${index.message}`,
);

const isTyped = (value: unknown): value is Float64Array => ArrayBuffer.isView(value) && !(value instanceof DataView);
const copied = v.pipe(
  v.unknown(),
  v.transform((value) => (isTyped(value) ? Array.from(value) : Array.isArray(value) ? value.slice() : value)),
);

/**
 * An array or a typed array, as a plain copy. The library's own check makes objects for each entry, so it runs
 * only to say what is wrong. `findIndex` sees holes, which `every` skips.
 */
export function listOf<T>(
  entry: v.CustomSchema<T, v.ErrorMessage<v.CustomIssue> | undefined>,
): v.GenericSchema<unknown, T[]> {
  const described = v.pipe(copied, v.array(entry));
  const isFaulty = (value: unknown) => !entry.check(value);
  const isSound = (list: unknown) => (Array.isArray(list) || isTyped(list)) && list.findIndex(isFaulty) < 0;
  return v.lazy((list) => (isSound(list) ? copied : described)) as v.GenericSchema<unknown, T[]>;
}

export const vector = listOf(number);
export const matrix = v.array(vector);
const isName = (value: unknown) => typeof value === "string" && value !== "";
export const labels = v.optional(listOf(v.custom<string>(isName, "a name that is not empty")));
export const flags = v.optional(listOf(v.custom<boolean>((value) => typeof value === "boolean", "boolean")));
export const names = v.optional(v.strictObject({ variables: labels, rows: labels }));

const side = v.optional(numberOrNull);
const describedRows = v.array(
  v.strictObject({
    name: v.optional(v.string()),
    variables: listOf(index),
    coefficients: vector,
    lower: side,
    upper: side,
  }),
);

const ROW_KEYS = new Set(["name", "variables", "coefficients", "lower", "upper"]);
const isListOf = (list: unknown, test: (value: unknown) => boolean) =>
  Array.isArray(list) && list.findIndex((value) => !test(value)) < 0;

function isPlainRow(row: Row | null | undefined): boolean {
  if (typeof row !== "object" || row === null || Object.getPrototypeOf(row) !== Object.prototype) return false;
  for (const key in row) if (!ROW_KEYS.has(key)) return false;
  const hasSides = isNumber(row.lower ?? 0) && isNumber(row.upper ?? 0);
  const hasName = row.name === undefined || typeof row.name === "string";
  return hasSides && hasName && isListOf(row.variables, isIndex) && isListOf(row.coefficients, isNumber);
}

const copiedRows = v.pipe(
  v.unknown(),
  v.transform((list) =>
    (list as Row[]).map((row) => ({
      ...row,
      variables: row.variables.slice(),
      coefficients: row.coefficients.slice(),
    })),
  ),
);

/** As with a list of numbers, the library's check runs only where a quick one fails. */
export const rows = Object.assign(
  v.lazy((list) => (isListOf(list, (row) => isPlainRow(row as Row)) ? copiedRows : describedRows)),
  { item: describedRows.item },
) as unknown as typeof describedRows;

/** Fields that every model may have. `version` is that of the stored format. */
export const common = {
  version: v.optional(v.literal(1)),
  name: v.optional(v.string()),
  warnings: v.optional(v.array(v.string())),
};

interface Shape {
  readonly entries?: Readonly<Record<string, Shape>>;
  readonly wrapped?: Shape;
  readonly item?: Shape;
}

/** The keys that an object may have at the end of this path. */
function keysAt(shape: Shape | undefined, path: readonly unknown[]): string[] {
  if (shape?.wrapped) return keysAt(shape.wrapped, path);
  if (path.length === 0) return Object.keys(shape?.entries ?? {});
  return keysAt(typeof path[0] === "number" ? shape?.item : shape?.entries?.[String(path[0])], path.slice(1));
}

function describe(issue: v.BaseIssue<unknown>, root: string, shape: Shape): string {
  const keys = issue.path?.map(({ key }) => (typeof key === "number" ? `[${key}]` : `.${key}`)) ?? [];
  const place = keys.join("").replace(/^\./, "") || root;
  if (issue.expected === "never") {
    const path = issue.path?.map(({ key }) => key) ?? [];
    return `${place}: unknown key${didYouMean(String(path.at(-1)), keysAt(shape, path.slice(0, -1)))}`;
  }
  if (issue.input === undefined && keys.length > 0) return `${place}: missing`;
  const expected = issue.message.startsWith("Invalid") ? issue.expected : issue.message;
  const choices = issue.type === "picklist" ? (String(issue.expected).match(/[\w-]+/g) ?? []) : [];
  return `${place}: expected ${expected}, found ${issue.received.slice(0, 60)}${typeof issue.input === "string" ? didYouMean(issue.input, choices) : ""}`;
}

/** Checks `data` against a schema; `root` names it when the fault is at the top. */
export function parse<T>(schema: v.GenericSchema<unknown, T>, data: unknown, root: string): T {
  const result = v.safeParse(schema, data, { abortPipeEarly: true, abortEarly: true });
  if (result.success) return result.output;
  // A misspelt key also shows as a missing one, and the misspelling is the cause.
  const [first] = result.issues;
  const all = first.input === undefined ? (v.safeParse(schema, data).issues ?? []) : [];
  throw new InputError(describe(all.find((issue) => issue.expected === "never") ?? first, root, schema as Shape));
}

type List = readonly unknown[];

export function expectLength(place: string, list: List | undefined, length: number, per: string): void {
  if (list && list.length !== length) {
    throw new InputError(`${place}: expected ${length} entries, one for each ${per}, found ${list.length}`);
  }
}

export function expectRows(place: string, rows: readonly List[], length: number, per: string): void {
  checkSize(`rows of ${place}`, rows.length, length);
  for (const [i, row] of rows.entries()) expectLength(`${place}[${i}]`, row, length, per);
}

/** Each sparse row lists distinct variables below `size`, with a coefficient for each. `what` is a variable's name in the model. */
export function expectRowsOn(place: string, list: readonly Row[], size: number, what: string): void {
  checkSize(place, list.length);
  const lastRow = new Int32Array(size).fill(-1);
  for (const [i, row] of list.entries()) {
    expectLength(`${place}[${i}].coefficients`, row.coefficients, row.variables.length, "variable of the row");
    for (const j of row.variables) {
      if (j >= size) throw new InputError(`${place}[${i}].variables: there is no ${what} ${j}; they count from 0`);
      if (lastRow[j] === i) throw new InputError(`${place}[${i}].variables: ${what} ${j} is listed twice`);
      lastRow[j] = i;
    }
  }
}

export function expectNames(place: string, list: readonly string[] | undefined, length: number, per: string): void {
  expectLength(place, list, length, per);
  const seen = new Set<string>();
  if (!list || new Set(list).size === length) return;
  for (const [k, name] of list.entries()) {
    if (seen.has(name)) throw new InputError(`${place}[${k}]: the name "${name}" is used twice`);
    seen.add(name);
  }
}

export function expectIndices(
  place: string,
  list: readonly (number | null)[] | undefined,
  size: number,
  what: string,
): void {
  const k = list?.findIndex((own) => own !== null && own >= size) ?? -1;
  if (k >= 0) throw new InputError(`${place}[${k}]: there is no ${what} ${list?.[k]}; they count from 0`);
}
