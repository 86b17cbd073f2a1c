import { lowerOf, type Row, upperOf } from "../model/formulation/program.js";
import type { LinearModel } from "../model/kinds/kind.js";
import { distinct } from "../model/naming.js";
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
function boundCards(set: string, name: string, lower: number | null, upper: number | null, integer: boolean): string[] {
  if (lower !== null && lower === upper) return [card("FX", set, name, lower)];
  if (lower === null && upper === null) return [card("FR", set, name)];
  const cards = [];
  if (lower === null) cards.push(card("MI", set, name));
  else if (lower !== 0 || (upper ?? 0) < 0) cards.push(card("LO", set, name, lower));
  if (upper !== null) cards.push(card("UP", set, name, upper));
  else if (integer) cards.push(card("PL", set, name));
  return cards;
}

/** Free MPS, with every digit. */
export function writeMps(original: LinearModel): string {
  // RANGES holds a width, from which the lower side must come back exactly.
  const model = splitRanges(original, (lower, upper) => lower > upper || upper - (upper - lower) !== lower);
  const names = exportNames(model, mpsName);
  // Where a set has the name of a row or a column, other readers take it for that.
  const [sideSet, rangeSet, boundSet] = distinct([...names.variables, ...names.rows, "RHS", "RANGE", "BOUND"]).slice(
    -3,
  );
  const entries = names.variables.map((name, j) => [card("", name, names.objective, model.objective[j])]);
  const sides = model.constant ? [card("", sideSet, names.objective, -model.constant)] : [];
  const ranges: string[] = [];
  for (const [i, row] of model.rows.entries()) {
    for (const [k, j] of row.variables.entries())
      entries[j].push(card("", names.variables[j], names.rows[i], row.coefficients[k]));
    const side = row.upper ?? row.lower;
    if (side) sides.push(card("", sideSet, names.rows[i], side));
    const width = upperOf(row) - lowerOf(row);
    if (width > 0 && width < Infinity) ranges.push(card("", rangeSet, names.rows[i], width));
  }
  const isInteger = (j: number) => model.integer?.[j] ?? false;
  const marker = (word: string) => card("", "MARKER", "'MARKER'", `               '${word}'`);
  return [
    // Without the word FREE, CBC reads a line by its columns wherever that seems to fit.
    `NAME          ${mpsName(model.name ?? "model")} FREE`,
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
      boundCards(boundSet, name, model.lower ? model.lower[j] : 0, model.upper?.[j] ?? null, isInteger(j)),
    ),
    "ENDATA\n",
  ]
    .flat(3)
    .join("\n");
}
