// A checkpoint's boxes are on the x of the formulation that its search began in. An earlier release recognised less, and did not
// record which column each x is. So its formulation is made again, by the pipeline as far as that version went, and must fit the
// checkpoint. Where today's formulation has the same integer columns, the boxes then move over to it, column by column.

import { copyBox } from "../model/formulation/box.js";
import { type FormulatedModel, turn } from "../model/formulation/formulated-model.js";
import type { RecognitionScope } from "../model/recognition/scope.js";
import { LENIENT } from "../model/solutions/check.js";
import type { Vector } from "../model/vectors.js";
import { Incumbent } from "../search/incumbent.js";
import type { Snapshot } from "../search/state.js";
import { restoreSnapshot, variantsIn } from "../search/stored-snapshot.js";
import { subgraphOf } from "../search/subgraph.js";
import type { Checkpoint } from "./checkpoint.js";

/** A search in another formulation than it began in. Its points and warm starts mean nothing there. */
export interface MovedSearch {
  readonly snapshot: Snapshot;
  /** The plans that its subgraphs were pruned by, best first: the model's values, and the objective. */
  readonly plans: readonly { readonly values: Vector; readonly objective: number }[];
}

export interface Migration {
  readonly formulated: FormulatedModel;
  readonly moved?: MovedSearch;
  /** The formulation that the search began in could not be told. */
  readonly isLost?: boolean;
}

/** The search as one of this formulation, if its boxes, its ledger and its plan allow that. */
function fitted({ search, columns }: Checkpoint, formulated: FormulatedModel): Snapshot | undefined {
  if (columns && String(columns) !== String(formulated.columns)) return undefined;
  const { box, integer, structure } = formulated;
  try {
    const snapshot = restoreSnapshot(search, formulated, variantsIn([subgraphOf(box, integer, Infinity)]));
    const { point } = snapshot;
    if (point && "program" in structure && point.length !== structure.program.profit.length) return undefined;
    return !point || new Incumbent(formulated).adopt(point) > -Infinity ? snapshot : undefined;
  } catch {
    // Its numbers point outside this formulation.
    return undefined;
  }
}

/** Each integer x of `former` with that of `present` for the same column. Undefined unless the two have the same variants. */
function pairsBetween(former: FormulatedModel, present: FormulatedModel): [number, number][] | undefined {
  if ([former, present].some(({ box, variantsEach, isAssignment }) => box.lanes || variantsEach || isAssignment))
    return undefined;
  const [before, now] = [former, present].map(({ columns, integer, box }) =>
    [...columns.keys()].filter((j) => integer[j] && box.lower[j] < box.upper[j]),
  );
  const placeOf = new Map(now.map((j) => [present.columns[j], j]));
  const pairs = before.map((j): [number, number] => [j, placeOf.get(former.columns[j]) ?? -1]);
  const isSame = ([j, k]: Vector) =>
    former.box.lower[j] === present.box.lower[k] && former.box.upper[j] === present.box.upper[k];
  return before.length === now.length && pairs.every(isSame) ? pairs : undefined;
}

function moved(
  { open, point, runnersUp = [], ...rest }: Snapshot,
  former: FormulatedModel,
  present: FormulatedModel,
): MovedSearch | undefined {
  const pairs = former.structure.type === present.structure.type ? undefined : pairsBetween(former, present);
  if (!pairs) return undefined;
  const subgraphs = open.map(({ box, bound }) => {
    const own = copyBox(present.box);
    for (const [j, k] of pairs) {
      const ends = [box.lower[j], box.upper[j]];
      [own.lower[k], own.upper[k]] = ends
        .map((end) => turn(present, k, turn(former, j, end)))
        .sort((left, right) => left - right);
    }
    return subgraphOf(own, present.integer, present.objective.toScore(former.objective.fromScore(bound)));
  });
  const plans = (point ? [point, ...runnersUp] : []).map((own) => ({
    values: former.solution(own).values,
    objective: former.audit(own, LENIENT).objective,
  }));
  return { snapshot: { ...rest, open: subgraphs }, plans };
}

/** `former` is the formulation by the checkpoint's version. `formulate` gives undefined once the solve is interrupted. */
export async function migrate(
  checkpoint: Checkpoint,
  former: FormulatedModel,
  wanted: RecognitionScope,
  formulate: (scope: RecognitionScope) => Promise<FormulatedModel | undefined>,
): Promise<Migration | undefined> {
  const candidates = [former];
  // A release may have missed sites that the pipeline sees. Then its plan does not fit.
  if (
    former.structure.type !== "rows" &&
    !checkpoint.columns &&
    !(checkpoint.search.point && fitted(checkpoint, former))
  ) {
    const onRows = await formulate({ ...former.scope, withoutSites: true });
    if (!onRows) return undefined;
    candidates.push(onRows);
  }
  const fitting = candidates.flatMap((formulated) => {
    const snapshot = fitted(checkpoint, formulated);
    return snapshot ? { formulated, snapshot } : [];
  });
  const present = await formulate(wanted);
  if (!present) return undefined;
  if (fitting.length !== 1) return { formulated: present, isLost: true };
  const [{ formulated, snapshot }] = fitting;
  const search = moved(snapshot, formulated, present);
  return search ? { formulated: present, moved: search } : { formulated };
}
