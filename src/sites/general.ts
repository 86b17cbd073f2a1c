import * as native from "../kernel/generated/handles.js";
import type { Kernel } from "../kernel/kernel.js";
import type { GeneralStructure } from "../model/formulation/formulation.js";
import { indices, sum, type Vector } from "../model/vectors.js";
import { type BoundGains, byColumn, LoadedSites, type Metric } from "./sites.js";

function startsOf(lengths: Vector): number[] {
  const starts = [0];
  for (const length of lengths) starts.push(starts[starts.length - 1] + length);
  return starts;
}

/** The entries of these columns, in that order. */
function entriesOf(kernel: Kernel, all: ReturnType<typeof byColumn>, columns: Vector): native.Entries {
  const [firstRow, firstWeight] = [new Int32Array(columns.length), new Float64Array(columns.length)];
  const [start, row, weight] = [new Int32Array(columns.length + 1), [] as number[], [] as number[]];
  for (let place = 0; place < columns.length; place++) {
    const [first, end] = [all.start[columns[place]], all.start[columns[place] + 1]];
    if (first < end) [firstRow[place], firstWeight[place]] = [all.row[first], all.weight[first]];
    for (let k = first + 1; k < end; k++) weight[row.push(all.row[k]) - 1] = all.weight[k];
    start[place + 1] = row.length;
  }
  return native.newEntries(kernel, { firstRow, firstWeight, start, row, weight });
}

/** The general form inside a kernel. */
export class LoadedGeneralForm extends LoadedSites<GeneralStructure> {
  readonly inner: native.GeneralModel;
  /** The program's column of each of the kernel's. */
  readonly columns: Vector;
  private ownContinuousGains: native.GeneralGains | undefined;

  static of(kernel: Kernel, structure: GeneralStructure): LoadedGeneralForm {
    return kernel.once(structure, () => new LoadedGeneralForm(kernel, structure));
  }

  private constructor(kernel: Kernel, structure: GeneralStructure) {
    super(kernel, structure);
    const { program, blocks, rows, sites, fixedCost, demand } = structure;
    const { profit, upper } = program;
    this.columns = blocks.flatMap(({ columns }) => columns);
    // One more column, without entries, stands for the site that is always open.
    const entries = byColumn(profit.length + 1, rows);
    const mass = new Float64Array(rows.length);
    for (let j = 0; j < profit.length; j++)
      for (let k = entries.start[j]; k < entries.start[j + 1]; k++)
        mass[entries.row[k]] += Math.abs(entries.weight[k]) * upper[j];
    this.inner = native.newGeneralModel(kernel, {
      fixedCost,
      demand,
      isEquality: rows.map(({ isEquality }) => Number(isEquality)),
      blocks: native.newBlocks(kernel, {
        start: startsOf(blocks.map(({ columns }) => columns.length)),
        base: blocks.map(({ base }) => base),
        gateStart: startsOf(blocks.map(({ gates }) => gates.length)),
        gate: blocks.flatMap(({ gates }) => gates),
        capacity: blocks.flatMap(({ capacities }) => capacities),
        cost: this.columns.map((j) => -profit[j]),
        load: blocks.flatMap(({ loads }) => loads),
        size: blocks.flatMap(({ columns, loads }) => columns.map((j, k) => loads[k] * upper[j])),
      }),
      ofColumns: entriesOf(kernel, entries, this.columns),
      ofGates: entriesOf(kernel, entries, [...indices(sites), profit.length]),
      mass,
      costMass: sum(profit.map((gain, j) => Math.abs(gain) * upper[j])),
    });
  }

  get continuousGains(): native.GeneralGains {
    this.ownContinuousGains ??= native.newGeneralGains(this.kernel, this.inner);
    return this.ownContinuousGains;
  }

  boundGains(): BoundGains {
    return { gains: native.newGeneralGains(this.kernel, this.inner) };
  }

  plainMultipliers(): Float64Array {
    return this.structure.start;
  }

  /** A multiplier's step is 1/√(the amount in its row), as for the customers of facility location. */
  metric(): Metric {
    const { amounts, shiftBits } = this.structure;
    const shifts = 32 - Math.clz32(shiftBits.reduce((all, bits) => all | bits, 0));
    const usual = sum(amounts) / amounts.length;
    return {
      rowUnits: amounts.map((amount) => amount ** -0.5),
      shiftUnits: indices(shifts).map(() => 2 * usual ** -0.5),
      shiftBits,
    };
  }
}
