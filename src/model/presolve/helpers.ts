// Modelling tools and their users add columns that decide nothing: a fixed one for a constant, a slack for a range, a name for a sum.
// A row a·h + Σ a_j·x_j = b defines such a helper h. Putting h = (b − Σ a_j·x_j) / a wherever h stands gives the same model without it,
// and h's bounds become the sides of that row.

import { clamp } from "../formulation/box.js";
import { lowerOf, type Row, upperOf } from "../formulation/program.js";
import { unrounded } from "../formulation/rounding.js";
import type { LinearModel } from "../kinds/kind.js";
import { columnsOf, effectiveRows, isBinary, type LinearColumns, type NamedRow } from "../kinds/linear-view.js";
import { sum, type Vector } from "../vectors.js";
import { limitsByRows } from "./implied-bounds.js";
import { added, hidesRounding, onColumns, type Reduction, shifted } from "./reduction.js";

/** helper = constant + Σ factors[k]·x[variables[k]] */
interface Definition {
  readonly helper: number;
  readonly constant: number;
  readonly variables: Vector;
  readonly factors: Vector;
}

/** Substitution may touch so many times the model's entries. */
const MOST_WORK = 30;

function definitionBy({ variables, coefficients }: Row, place: number, side: number): Definition {
  const own = coefficients[place];
  return {
    helper: variables[place],
    constant: unrounded(side / own),
    variables: variables.toSpliced(place, 1),
    factors: coefficients.toSpliced(place, 1).map((other) => unrounded(-other / own)),
  };
}

function substituted(row: NamedRow, { helper, constant, variables, factors }: Definition): NamedRow {
  const terms = new Map(row.variables.map((j, k) => [j, row.coefficients[k]]));
  const weight = terms.get(helper) ?? 0;
  terms.delete(helper);
  for (const [k, j] of variables.entries()) terms.set(j, added(terms.get(j) ?? 0, weight * factors[k]));
  const left = [...terms].filter(([, coefficient]) => coefficient !== 0);
  return {
    ...shifted(row, weight * constant),
    variables: left.map(([j]) => j),
    coefficients: left.map(([, coefficient]) => coefficient),
  };
}

function rangeOf({ constant, variables, factors }: Omit<Definition, "helper">, lower: Vector, upper: Vector): number[] {
  return [-1, 1].map((end) =>
    variables.reduce((total, j, k) => total + factors[k] * (end * factors[k] > 0 ? upper[j] : lower[j]), constant),
  );
}

class Substitution {
  private readonly columns: LinearColumns;
  private readonly rows: (NamedRow | undefined)[];
  /** By column: the rows that hold it. */
  private readonly rowsOf: number[][];
  private readonly definitions: Definition[] = [];
  private readonly isGone: boolean[];
  /** What the helpers' constants add to the score. */
  private offset = 0;
  /** The rows from here on are the helpers' bounds. */
  private readonly ownRows: number;
  private workLeft = 1e6;

  constructor(private readonly model: LinearModel) {
    this.columns = columnsOf(model);
    this.rows = effectiveRows(model);
    this.ownRows = this.rows.length;
    this.rowsOf = model.objective.map(() => []);
    this.isGone = model.objective.map(() => false);
    for (const [i, row] of this.rows.entries()) {
      for (const j of row?.variables ?? []) this.rowsOf[j].push(i);
      this.workLeft += MOST_WORK * Number(row?.variables.length);
    }
  }

  /** Removes the helpers that stand in at most so many rows, and those that this lays bare. Returns whether there were any. */
  removeAll(mostRows: number): boolean {
    const { lower, upper, integer } = this.columns;
    const before = this.definitions.length;
    // An integer that is fixed at 0 or 1 in some row is likelier a forced decision.
    const isConstant = (j: number) =>
      lower[j] === upper[j] &&
      !this.isGone[j] &&
      (!integer[j] || this.rowsOf[j].length === 0 || lower[j] < 0 || lower[j] > 1);
    this.removeConstants([...lower.keys()].filter(isConstant));
    // Each round takes one level of names within names. A long chain of them is stock over time, and no helper.
    for (let round = 0, known = -1; round < 8 && known < this.definitions.length; round++) {
      known = this.definitions.length;
      for (const i of this.rows.keys()) this.removeHelperOf(i, mostRows);
    }
    return this.definitions.length > before;
  }

  reduced(): Reduction {
    const { model, columns } = this;
    const kept = [...this.isGone.keys()].filter((j) => !this.isGone[j]);
    const definitions = this.definitions.toReversed();
    const { integer, lower, upper } = columns;
    const rows = this.withoutLooseBounds().filter((row) => row !== undefined);
    const { placeOf, ...reduced } = onColumns(model, kept, columns.profit, rows, this.offset);
    return {
      ...reduced,
      hidesRounding: hidesRounding(model.rows, rows),
      hasFewerVariants: definitions.some(
        ({ helper: j }) => integer[j] && lower[j] < upper[j] && upper[j] - lower[j] < Infinity,
      ),
      restore(values) {
        const all = Array.from(placeOf, (place) => values[place]);
        for (const { helper, constant, variables, factors } of definitions) {
          const value = variables.reduce((total, j, k) => added(total, factors[k] * all[j]), constant);
          all[helper] = clamp(value, columns.lower[helper], columns.upper[helper]) + 0;
        }
        return all;
      },
    };
  }

  /** All at once, since one row may hold thousands. */
  private removeConstants(fixed: Vector): void {
    const { profit, lower } = this.columns;
    for (const helper of fixed) {
      this.offset += profit[helper] * lower[helper];
      this.isGone[helper] = true;
      this.definitions.push({ helper, constant: lower[helper], variables: [], factors: [] });
    }
    for (const i of new Set(fixed.flatMap((j) => this.rowsOf[j]))) {
      const { variables, coefficients, ...row } = this.rows[i] as NamedRow;
      const stays = (_: number, k: number) => !this.isGone[variables[k]];
      const taken = variables.reduce((total, j, k) => (this.isGone[j] ? total + coefficients[k] * lower[j] : total), 0);
      this.rows[i] = {
        ...shifted(row, taken),
        variables: variables.filter(stays),
        coefficients: coefficients.filter(stays),
      };
    }
  }

  private removeHelperOf(i: number, mostRows: number): void {
    const row = this.rows[i];
    if (!row || this.workLeft < 0) return;
    const { profit, lower, upper, integer } = this.columns;
    const { variables, coefficients } = row;
    const isEquality = lowerOf(row) === upperOf(row);
    const positives = coefficients.filter((own) => own > 0).length;
    const free = variables.filter((j) => lower[j] === -Infinity);
    const costly = variables.filter((j) => profit[j] !== 0);
    const costless = variables.filter((j) => profit[j] === 0 && this.rowsOf[j].length === 1);
    for (const [place, j] of variables.entries()) {
      const isAlone = this.rowsOf[j].length === 1;
      if (isBinary(this.columns, j) || lower[j] >= upper[j] || this.rowsOf[j].length > mostRows) continue;
      // The objective presses a column against the one row that holds it, as in "total ≥ the sum".
      const isPressed = isAlone && !integer[j] && profit[j] !== 0;
      const side = isEquality || profit[j] * coefficients[place] > 0 ? upperOf(row) : lowerOf(row);
      if (!(isEquality || isPressed) || !Number.isFinite(side)) continue;
      const namesSum = (coefficients[place] > 0 ? positives : variables.length - positives) === 1;
      const isSlack = costless.length === 1 && costless[0] === j;
      const isFree = free[0] === j || free.at(-1) === j;
      // A column with a cost that makes up a row's side, such as unmet demand, is a decision.
      const isTotal = isAlone && costly.length === 1 && costly[0] === j;
      if (!(namesSum || isSlack || isFree || isTotal)) continue;
      const definition = definitionBy(row, place, side);
      if (integer[j] && !this.isWhole(definition)) continue;
      const [least, most] = rangeOf(definition, lower, upper);
      if (!isEquality && (profit[j] > 0 ? most > upper[j] : least < lower[j])) continue;
      const listed = sum(variables.map((other) => this.rowsOf[other].length));
      const work = sum(this.rowsOf[j].map((own) => listed + Number(this.rows[own]?.variables.length)));
      this.workLeft -= work;
      if (this.workLeft < 0) return;
      this.rows[i] = undefined;
      for (const other of variables) this.rowsOf[other] = this.rowsOf[other].filter((own) => own !== i);
      this.remove(definition);
      // Its bounds are rows now, unless the other columns' bounds imply them.
      const bound = { variables: [j], coefficients: [1] };
      if (least < lower[j])
        this.add(
          substituted(
            { ...bound, name: most > upper[j] ? `${row.name} (lower)` : row.name, lower: lower[j] },
            definition,
          ),
        );
      if (most > upper[j]) this.add(substituted({ ...bound, name: row.name, upper: upper[j] }, definition));
      return;
    }
  }

  /** A helper's bound, such as a total of at most 1e9, may follow from the limits that the model's own rows put on each column. */
  private withoutLooseBounds(): (NamedRow | undefined)[] {
    const { rows, ownRows, columns } = this;
    const upper = limitsByRows(
      rows.slice(0, rows.length > ownRows ? ownRows : 0).flatMap((row) => row ?? []),
      columns,
    );
    return rows.filter((row, i) => {
      if (!row || i < ownRows) return true;
      const [least, most] = rangeOf(
        { constant: 0, variables: row.variables, factors: row.coefficients },
        columns.lower,
        upper,
      );
      return !(least >= lowerOf(row) && most <= upperOf(row));
    });
  }

  private isWhole({ constant, variables, factors }: Definition): boolean {
    return [constant, ...factors].every(Number.isInteger) && variables.every((j) => this.columns.integer[j]);
  }

  private add(row: NamedRow): void {
    for (const j of row.variables) this.rowsOf[j].push(this.rows.length);
    this.rows.push(row);
  }

  private remove(definition: Definition): void {
    const { helper, constant, variables, factors } = definition;
    const { profit } = this.columns;
    this.offset += profit[helper] * constant;
    for (const [k, j] of variables.entries()) profit[j] = added(profit[j], profit[helper] * factors[k]);
    for (const i of this.rowsOf[helper]) {
      const row = substituted(this.rows[i] as NamedRow, definition);
      const held = new Set(row.variables);
      for (const j of variables)
        this.rowsOf[j] = [...this.rowsOf[j].filter((own) => own !== i), ...(held.has(j) ? [i] : [])];
      this.rows[i] = row;
    }
    this.isGone[helper] = true;
    this.definitions.push(definition);
  }
}

/** The model without the helpers that stand in one row only, and then without the others too, which may be flows after all. */
export function* withoutHelpers(model: LinearModel): Generator<Reduction> {
  const { rows, lower, upper, integer } = model;
  const areAllBinary = model.objective.every((_, j) => integer?.[j] && upper?.[j] === 1 && (!lower || lower[j] === 0));
  if (areAllBinary || rows.length === 0) return;
  const substitution = new Substitution(model);
  if (substitution.removeAll(1)) yield substitution.reduced();
  if (substitution.removeAll(Infinity)) yield substitution.reduced();
}
