// Whose turn it is under `auto`. Everything here depends on counted effort alone.
//
// An unstructured model goes to HiGHS, after a brief try of enumeration if it is small. On any other the D-method starts alone. HiGHS
// comes in at once if there is no plan; otherwise it gets a small part of the effort that the D-method is expected to need in
// all, and more while its bound or its plan is the better one.

import { type FormulatedModel, isUnstructured } from "../model/formulation/formulated-model.js";
import { sum } from "../model/vectors.js";
import type { SearchState } from "../search/state.js";
import { entriesOf, highsEffort } from "./effort.js";

/** The effort for which the D-method is alone on a small unstructured model, on others before and after its first plan, and on a dense one. */
const HEAD_START = { unstructured: 0.45, withoutPlan: 0.25, withPlan: 1, dense: 8 };
/** Rows times columns of an unstructured model on which enumeration is worth a try. */
const SMALL_TABLEAU = 6e4;
/** HiGHS's effort for each unit of the D-method's. */
const SHARE = { behind: 0.1, level: 0.4, withBestPlan: 1, ahead: 3, unstructured: 12 };
/** The part of the D-method's expected effort that may go to HiGHS in vain. */
const STAKE = 0.04;
/** HiGHS is not judged before it has had this effort beyond its start. */
const TRIAL = 1.5;
const FIRST_TURN = 0.5;

/** Most coefficients are in rows that hold most integers. Cuts achieve little there, and the number of nodes a second decides. */
function isDense({ structure }: FormulatedModel): boolean {
  if (structure.type !== "rows") return false;
  const { rowStart, rowLower, integer, column } = structure.program;
  const integers = sum(integer);
  const lengths = Array.from(rowLower, (_, i) => rowStart[i + 1] - rowStart[i]);
  const long = lengths.filter((length) => 2 * length >= integers && 4 * length >= integer.length);
  return integers > 0 && long.length <= 100 && 2 * sum(long) >= column.length;
}

function isSmall({ structure }: FormulatedModel): boolean {
  const { program } = structure.type === "rows" ? structure : {};
  return program?.integer.includes(1) === true && program.rowLower.length * program.profit.length <= SMALL_TABLEAU;
}

export class WorkShare {
  private readonly isLedByHighs: boolean;
  private readonly isDense: boolean;
  /** What HiGHS takes before it can report anything. */
  private readonly startup: number;
  /** On an unstructured model: the D-method's effort before HiGHS's first turn. Below 0, it must first earn its root LP. */
  private readonly lead: number;
  /** The D-method's own bound as its effort grew. */
  private readonly history: { effort: number; bound: number }[] = [];

  constructor(private readonly state: SearchState) {
    const { formulated } = state;
    this.isDense = isDense(formulated);
    this.isLedByHighs = isUnstructured(formulated) && !(this.isDense && isSmall(formulated));
    this.startup = highsEffort(entriesOf(formulated));
    this.lead = isSmall(formulated) ? HEAD_START.unstructured : -2 * this.startup;
  }

  /** After each step of the D-method. */
  record(effort: number): void {
    if (effort > 1.1 * (this.history.at(-1)?.effort ?? 0.01))
      this.history.push({ effort, bound: this.state.ownBound() });
  }

  isHighsTurn(own: number, highs: number): boolean {
    // HiGHS loses its tree at every stop. If it got nowhere before the last one, a stop as early would waste it again.
    const { wasted } = this.state.highs;
    if (highs === 0 && wasted > 0 && own < 1 + 2 * wasted) return false;
    if (this.isLedByHighs) return own >= this.lead + highs / SHARE.unstructured;
    const { startup, state } = this;
    // A first turn is long enough to solve a model that is easy for HiGHS.
    if (highs > 0 && highs < startup + FIRST_TURN && !this.isDense) return true;
    if (!state.incumbent.point)
      return own >= Math.max(HEAD_START.withoutPlan, startup / 4) && highs < startup + FIRST_TURN + own;
    const allowance = own < (this.isDense ? HEAD_START.dense : HEAD_START.withPlan) ? 0 : this.allowance(own, highs);
    return allowance >= 1.5 * startup && highs < allowance;
  }

  private allowance(own: number, highs: number): number {
    const { incumbent, highs: account } = this.state;
    const gapOf = (bound: number) => bound - (incumbent.cutoff > -Infinity ? incumbent.cutoff : incumbent.score);
    const gapAt = (effort: number) => gapOf(this.history.findLast((past) => past.effort <= effort)?.bound ?? Infinity);
    if (gapOf(account.bound) < gapAt(own)) return SHARE.ahead * own;
    // A best-first search closes about as much of its gap with each doubling of its effort.
    const closed = gapAt(own / 2) - gapAt(own);
    const doublings = closed > 0 && gapAt(own) > 0 ? gapAt(own) / closed : Infinity;
    // The general form fits many models that it does not suit. So while it stalls, HiGHS keeps half of the work.
    if (this.state.formulated.structure.type === "general")
      return own * Math.min(SHARE.withBestPlan, STAKE * 2 ** doublings);
    const isBehind = this.isDense || (highs > this.startup + TRIAL && gapOf(account.bound) > 2 * gapAt(highs));
    const share = this.state.hasHighsPlan && !this.isDense ? SHARE.withBestPlan : isBehind ? SHARE.behind : SHARE.level;
    return own * Math.min(share, STAKE * 2 ** doublings);
  }
}
