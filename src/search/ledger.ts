import { bitsOf, type Count } from "./count.js";

/**
 * Where a variant can end. All but `enumerated` are causes of pruning:
 * - decomposition: the w-bound of its subgraph reached the cutoff
 * - infeasible: its subgraph has no feasible variant
 * - fixing: the w-bound's reduced profits ruled out one of its values
 * - incumbent: a better solution overtook the bound that its waiting subgraph had inherited
 * - prices: enumeration skipped it by a bound at fixed multipliers
 * - symmetry: swapping identical variables turns it into a variant that is kept
 * - highs: HiGHS's MIP solver proved that it is no better than the solutions that were found
 * - strategy: the caller's own bound reached the cutoff
 */
export const LEDGER_CAUSES = [
  "decomposition",
  "infeasible",
  "fixing",
  "incumbent",
  "prices",
  "symmetry",
  "enumerated",
  "highs",
  "strategy",
] as const;
export type CauseName = (typeof LEDGER_CAUSES)[number];

/** Those that every result has. */
export const PRUNE_CAUSES = LEDGER_CAUSES.filter((cause) => cause !== "enumerated" && cause !== "strategy");

export const Cause = Object.fromEntries(LEDGER_CAUSES.map((name, index) => [name, index])) as Readonly<
  Record<CauseName, number>
>;

/** The variants with one cause, of subgraphs that had from 2^bits up to twice as many. */
export interface LedgerEntry {
  /** The cause. Checkpoints and traces have it under this name. */
  readonly fate: CauseName;
  readonly bits: number;
  readonly variants: bigint;
}

/** Counts every settled variant once. Sums stay in doubles for as long as they are exact there. */
export class Ledger {
  /** Hears of each record. */
  onRecord: ((cause: CauseName, variants: bigint) => void) | undefined;
  /** Both by bits·causes + cause. */
  private readonly running = new Float64Array(1025 * LEDGER_CAUSES.length);
  private readonly carried = new Map<number, bigint>();

  /** Settles the variants of a subgraph of size `before`, except the `after` that stay open. */
  record(cause: number, before: Count, after: Count = 0): void {
    if (before === after || before === Infinity) return;
    this.onRecord?.(LEDGER_CAUSES[cause], BigInt(before) - BigInt(after));
    const bits = typeof before === "number" && before < 2 ** 32 ? 31 - Math.clz32(before) : Math.floor(bitsOf(before));
    const cell = bits * LEDGER_CAUSES.length + cause;
    if (typeof before === "bigint" || typeof after === "bigint") this.carry(cell, BigInt(before) - BigInt(after));
    else {
      this.add(cell, before);
      this.add(cell, -after);
    }
  }

  entries(): LedgerEntry[] {
    const { running } = this;
    for (let cell = 0; cell < running.length; cell++) if (running[cell] !== 0) this.carry(cell, BigInt(running[cell]));
    running.fill(0);
    const cells = [...this.carried].sort(([left], [right]) => left - right);
    return cells.map(([cell, variants]) => ({
      fate: LEDGER_CAUSES[cell % LEDGER_CAUSES.length],
      bits: Math.floor(cell / LEDGER_CAUSES.length),
      variants,
    }));
  }

  absorb(entries: readonly LedgerEntry[]): void {
    for (const { fate, bits, variants } of entries) this.carry(bits * LEDGER_CAUSES.length + Cause[fate], variants);
  }

  clear(): void {
    this.running.fill(0);
    this.carried.clear();
  }

  private add(cell: number, variants: number): void {
    const before = this.running[cell];
    const after = before + variants;
    if (after - before === variants && after - variants === before) this.running[cell] = after;
    else {
      this.carry(cell, BigInt(before));
      this.running[cell] = variants;
    }
  }

  private carry(cell: number, variants: bigint): void {
    this.carried.set(cell, (this.carried.get(cell) ?? 0n) + variants);
  }
}

export function totalOf(entries: readonly LedgerEntry[], cause?: CauseName): bigint {
  return entries.reduce((total, entry) => (!cause || entry.fate === cause ? total + entry.variants : total), 0n);
}
