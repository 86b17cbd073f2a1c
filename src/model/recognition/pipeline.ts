// Recognition. The model is made plainer by one reduction after another. After each stage the faster cases are tried, and the first
// of their list that fits at any stage is taken. If none does, what has gates gets the general form, with all else dualised.

import { Objective } from "../formulation/objective.js";
import { asGeneralForm } from "../gates/formulate.js";
import type { KindName } from "../kinds/index.js";
import type { LinearModel } from "../kinds/kind.js";
import { type LinearView, viewOf } from "../kinds/linear-view.js";
import { withoutAmounts } from "../presolve/amounts.js";
import { withBounds } from "../presolve/bounds.js";
import { withoutHelpers } from "../presolve/helpers.js";
import { withoutIdleRules } from "../presolve/idle-gates.js";
import { withoutImpliedRows } from "../presolve/implied-rows.js";
import { chain, type Reducer, type Reduction } from "../presolve/reduction.js";
import { withFreeTotal } from "../presolve/total.js";
import { turnedRound } from "../presolve/turned.js";
import { finish, type Steps } from "../steps.js";
import { asNetwork } from "./network/index.js";
import { Mismatch, type Recognition } from "./recognition.js";
import { asBinaryProgram } from "./rows/binary-program.js";
import { asFixedCharge } from "./rows/fixed-charge.js";
import { asInvestmentProgram } from "./rows/investment-program.js";
import { RECOGNITION_VERSION, type RecognitionScope, SINCE } from "./scope.js";
import { asCentre } from "./service/centre.js";
import { asCovering, suitsEnumeration } from "./service/covering.js";
import { asSelfService } from "./service/self-service.js";
import { asAssignment } from "./transport/assignment.js";
import { asFacilities, asSales } from "./transport/facilities.js";

type Outcome = Recognition | Mismatch | undefined;

/** A case with loops of its own. It must match exactly or not at all. */
interface Case {
  readonly kind: KindName;
  readonly since?: number;
  read(view: LinearView, version: number): Outcome | Steps<Outcome>;
}

const CASES: readonly Case[] = [
  { kind: "facility-location", read: (view) => asFacilities(view) },
  { kind: "facility-location", since: 2, read: asSelfService },
  {
    kind: "facility-location",
    since: SINCE.service,
    read: (view, version) => (version >= SINCE.idioms && suitsEnumeration(view) ? undefined : asCovering(view)),
  },
  { kind: "facility-location", since: SINCE.service, read: asAssignment },
  { kind: "facility-location", since: SINCE.service, read: asCentre },
  { kind: "network", since: SINCE.networks, read: asNetwork },
  { kind: "fixed-charge", read: asFixedCharge },
  { kind: "binary-program", read: asBinaryProgram },
  { kind: "facility-location", since: SINCE.networks, read: asSales },
  { kind: "investment-program", read: asInvestmentProgram },
];

const isOfSites = (kind?: KindName) => kind === "facility-location" || kind === "network";

/** The model at one stage of its reduction. */
interface Stage {
  readonly view: LinearView;
  readonly reduction?: Reduction;
  /** It has been rid of idioms, which is of use to gates only. */
  readonly isForGates?: boolean;
}

function after(stage: Stage, reduction: Reduction, isForGates: boolean): Stage {
  return {
    view: viewOf(reduction.model),
    reduction: stage.reduction ? chain(stage.reduction, reduction) : reduction,
    isForGates,
  };
}

function* reducedBy(reducers: readonly Reducer[], first: Stage): Steps<Stage> {
  let stage = first;
  for (const reducer of reducers) {
    yield;
    const reduction = reducer(stage.view);
    if (reduction) stage = after(stage, reduction, true);
  }
  return stage;
}

const withoutAllHelpers: Reducer = ({ model }) => [...withoutHelpers(model)].at(-1);

export interface Recognised {
  readonly found?: Recognition;
  /** For a model that is nearly of a faster kind: what prevents that. */
  readonly nearMiss?: string;
}

class Pipeline {
  private found: Recognition | undefined;
  /** The place in the list of the case that was found. */
  private rank = CASES.length;
  private nearMiss: string | undefined;
  /** The last stage with the variants of the original and with numbers that still show their rounding. */
  private plainest: Stage;
  private readonly version: number;

  constructor(
    private readonly linear: LinearModel,
    private readonly scope: RecognitionScope,
  ) {
    this.version = scope.version ?? RECOGNITION_VERSION;
    this.plainest = { view: viewOf(linear) };
  }

  *run(mayBeGeneral: boolean): Steps<Recognised> {
    const { version, plainest: stated } = this;
    let last = stated;
    yield* this.tryCases(stated);
    for (const reduction of this.isSettled || version < SINCE.networks ? [] : withoutHelpers(this.linear)) {
      last = after(stated, reduction, false);
      yield* this.tryCases(last);
      if (this.isSettled) break;
    }
    if (this.mayHaveIdioms && version >= SINCE.idioms) last = yield* this.tryWithoutIdioms(stated, last);
    // Bounded flows make any model of inequalities an investment program, whose own bound knows no gates.
    const kind = this.found?.model.kind;
    const isOpen = kind === undefined || (kind === "investment-program" && version >= SINCE.idioms);
    // A total with a wide range is no gate, and its variants are not worth counting.
    const dropsTotal = last.reduction?.total && !last.reduction.hidesRounding && !this.scope.keepsVariables;
    const stages = dropsTotal ? [last, this.plainest] : [this.plainest];
    for (const stage of mayBeGeneral && isOpen && version >= SINCE.generalForm ? new Set(stages) : []) {
      const general = yield* asGeneralForm(stage.view);
      if (general) return { found: { ...this.undone(general, stage), kind }, nearMiss: this.nearMiss };
    }
    return { found: this.found, nearMiss: this.nearMiss };
  }

  private get isSettled(): boolean {
    return this.rank < CASES.findIndex(({ kind }) => kind === "network");
  }

  private get mayHaveIdioms(): boolean {
    const model = this.found?.model;
    if (model?.kind === "network") return Boolean(model.flowRules);
    return model?.kind !== "facility-location" && model?.kind !== "fixed-charge";
  }

  /** Some idioms must go before the helpers do, and others show only then. */
  private *tryWithoutIdioms(stated: Stage, withoutOwnHelpers: Stage): Steps<Stage> {
    const early = yield* reducedBy([turnedRound, withoutAmounts, withFreeTotal], stated);
    const plain = early === stated ? withoutOwnHelpers : yield* reducedBy([withoutAllHelpers], early);
    this.keepIfPlain(plain);
    const late = [
      withBounds,
      withoutImpliedRows,
      ...(this.scope.keepsPlans || this.scope.keepsVariables ? [] : [withoutIdleRules]),
    ];
    const last = yield* reducedBy(late, plain);
    if (last.isForGates) yield* this.tryCases(last);
    return last;
  }

  private keepIfPlain(stage: Stage): void {
    if (!stage.reduction?.hasFewerVariants && !stage.reduction?.hidesRounding) this.plainest = stage;
  }

  private *tryCases(stage: Stage): Steps<void> {
    const { version, scope } = this;
    let nearMiss: string | undefined;
    this.keepIfPlain(stage);
    for (const [rank, { kind, since = 1, read }] of CASES.slice(0, scope.keepsVariables ? 0 : this.rank).entries()) {
      if (
        since > version ||
        (since === SINCE.service && scope.withoutService) ||
        (isOfSites(kind) && scope.withoutSites)
      )
        continue;
      // The rows enumerate an integer helper as well as any other, and count it in the ledger.
      if (!isOfSites(kind) && (stage.isForGates || stage.reduction?.hasFewerVariants || stage.reduction?.hidesRounding))
        continue;
      yield;
      const steps = read(stage.view, version);
      const own = steps && "next" in steps ? yield* steps : steps;
      // A network includes facility location, so whatever it finds says more.
      if (own && kind === "network") nearMiss = undefined;
      if (own instanceof Mismatch)
        nearMiss ??= `this is nearly ${/^[aeiou]/.test(kind) ? "an" : "a"} ${kind} model, but ${own.reason}`;
      if (!own || own instanceof Mismatch || !this.admits(own, stage)) continue;
      Object.assign(this, { found: this.undone(own, stage), rank, nearMiss: isOfSites(kind) ? undefined : nearMiss });
      return;
    }
    if (!this.found) this.nearMiss ??= nearMiss;
  }

  private admits({ model, hidesChoices }: Recognition, { reduction, isForGates }: Stage): boolean {
    // Earlier releases let the runners-up of such a model differ in any of its binaries.
    if (isForGates && this.scope.keepsChoices && "singleSource" in model && !("use" in model)) return false;
    if (hidesChoices && (this.scope.keepsChoices || this.version < SINCE.hiddenChoices)) return false;
    if (reduction?.total && "objective" in model && model.objective) return false;
    // Only the amounts of sites and flows have room for rounding that no longer shows in their digits.
    return !(reduction?.hidesRounding && "rules" in model && model.rules?.length);
  }

  /** In the terms of the original model. */
  private undone(found: Recognition, { reduction, isForGates }: Stage): Recognition {
    if (!reduction) return found;
    const { model, kept, restore, reduce } = reduction;
    const { sense, constant } = this.linear;
    const { contract } = found;
    return {
      ...found,
      reduction,
      isIdiom: isForGates,
      columns: found.columns.map((column) => kept[column] ?? -1),
      expand: (solution) => restore(found.expand(solution)),
      contract: contract && ((values) => contract(reduce(values))),
      offset: (found.offset ?? 0) + new Objective(sense, constant).toScore(model.constant ?? 0),
      // A site that is named after its closing would be listed as open.
      ...(reduction.turned?.length && { hasFlows: false }),
    };
  }
}

export function* recognition(linear: LinearModel, scope: RecognitionScope): Steps<Recognised> {
  return scope.version === 0 ? {} : yield* new Pipeline(linear, scope).run(true);
}

/** Only as one of the kinds. */
export const recogniseKind = (linear: LinearModel, scope: RecognitionScope = {}) =>
  finish(new Pipeline(linear, scope).run(false));

/** As a model that can stand in for the linear one, in a workbook or under a rule. A covering is one even where it is enumerated. */
export const recogniseModel = (linear: LinearModel, scope: RecognitionScope = {}) =>
  recogniseKind(linear, { ...scope, version: SINCE.generalForm });
