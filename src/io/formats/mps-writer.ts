import type { LinearModel } from "../../model/kind.js";
import { lowerOf, type Row, upperOf } from "../../model/program.js";
import { exportNames, mpsName } from "./export-names.js";

/** Fields stand in the fixed format's columns as long as they fit there. */
function card(type: string, first: string, second = "", value: number | string = ""): string {
  return ` ${type.padEnd(2)} ${first.padEnd(8)}  ${second.padEnd(8)}  ${value}`.trimEnd();
}

/** The same model, with each row of two different sides as two rows if `mustSplit` says so. */
export function splitRanges(model: LinearModel, mustSplit: (lower: number, upper: number) => boolean): LinearModel {
  const rows = model.rows.flatMap((row): Row[] => {
    const [lower, upper] = [lowerOf(row), upperOf(row)];
    const isRange = lower !== upper && Number.isFinite(lower) && Number.isFinite(upper);
    return isRange && mustSplit(lower, upper)
      ? [
          { ...row, upper: null },
          { ...row, lower: null },
        ]
      : [row];
  });
  return { ...model, rows };
}

function typeOf(row: Row): string {
  if (lowerOf(row) === upperOf(row)) return "E";
  return upperOf(row) < Infinity ? "L" : lowerOf(row) > -Infinity ? "G" : "N";
}

/** Both ends are spelt out wherever programs differ on the default. */
function boundCards(name: string, lower: number | null, upper: number | null, integer: boolean): string[] {
  if (lower !== null && lower === upper) return [card("FX", "BOUND", name, lower)];
  if (lower === null && upper === null) return [card("FR", "BOUND", name)];
  const cards = [];
  if (lower === null) cards.push(card("MI", "BOUND", name));
  else if (lower !== 0 || (upper ?? 0) < 0) cards.push(card("LO", "BOUND", name, lower));
  if (upper !== null) cards.push(card("UP", "BOUND", name, upper));
  else if (integer) cards.push(card("PL", "BOUND", name));
  return cards;
}

/** Free MPS, with every digit. */
export function writeMps(original: LinearModel): string {
  // RANGES holds a width, from which the lower side must come back exactly.
  const model = splitRanges(original, (lower, upper) => lower > upper || upper - (upper - lower) !== lower);
  const names = exportNames(model, mpsName);
  const entries = names.variables.map((name, j) => [card("", name, names.objective, model.objective[j])]);
  const sides = model.constant ? [card("", "RHS", names.objective, -model.constant)] : [];
  const ranges: string[] = [];
  for (const [i, row] of model.rows.entries()) {
    for (const [k, j] of row.variables.entries())
      entries[j].push(card("", names.variables[j], names.rows[i], row.coefficients[k]));
    const side = row.upper ?? row.lower;
    if (side) sides.push(card("", "RHS", names.rows[i], side));
    const width = upperOf(row) - lowerOf(row);
    if (width > 0 && width < Infinity) ranges.push(card("", "RANGE", names.rows[i], width));
  }
  const isInteger = (j: number) => model.integer?.[j] ?? false;
  const marker = (word: string) => card("", "MARKER", "'MARKER'", `               '${word}'`);
  return [
    `NAME          ${mpsName(model.name ?? "model")}`,
    model.sense === "max" ? ["OBJSENSE", "    MAX"] : [],
    "ROWS",
    card("N", names.objective),
    model.rows.map((row, i) => card(typeOf(row), names.rows[i])),
    "COLUMNS",
    entries.map((cards, j) => [
      isInteger(j) && !isInteger(j - 1) ? marker("INTORG") : [],
      cards,
      isInteger(j) && !isInteger(j + 1) ? marker("INTEND") : [],
    ]),
    "RHS",
    sides,
    ranges.length > 0 ? ["RANGES", ranges] : [],
    "BOUNDS",
    names.variables.map((name, j) =>
      boundCards(name, model.lower ? model.lower[j] : 0, model.upper?.[j] ?? null, isInteger(j)),
    ),
    "ENDATA\n",
  ]
    .flat(3)
    .join("\n");
}
