// What can be chosen: each project, or with periods each project at each of its starts.

import { InputError } from "../../../model/errors.js";
import type { Row } from "../../../model/formulation/program.js";
import { MAX_COUNT } from "../../../model/validation/limits.js";
import { groupBy, indices } from "../../../model/vectors.js";
import { Cursor } from "../../problem/row-set.js";
import type { ProjectsProblem } from "../../problem/schema.js";
import type { RowScope } from "../../problem/scope.js";
import type { Context } from "../context.js";
import { Entities } from "../entities.js";
import type { Projects } from "./logic.js";

export interface Choice {
  readonly name: string;
  readonly project: number;
  /** It runs from the period `start` up to the one before `end`. */
  readonly start: number;
  readonly end: number;
}

export class Choices {
  readonly all: readonly Choice[];
  readonly periods?: Entities;
  /** By project. */
  readonly of: readonly (readonly number[])[];
  /** Formulas see the project's row, and as `start` that of its first period. */
  readonly scope: RowScope;
  private readonly startCursor?: Cursor;

  constructor(
    readonly projects: Projects,
    problem: ProjectsProblem,
    { tables }: Context,
  ) {
    const stray = (
      problem.periods ? (["minUnits", "maxUnits", "divisible"] as const) : (["start", "duration"] as const)
    ).find((role) => problem.projects[role] !== undefined);
    if (stray)
      throw new InputError(`projects.${stray}: it is for a problem ${problem.periods ? "without" : "with"} "periods"`);
    this.periods = problem.periods && new Entities("periods", problem.periods, tables, { noun: "period" });
    this.startCursor = this.periods && new Cursor(this.periods.set);
    this.scope = projects.entities.scope().with({ rows: { start: this.startCursor } });
    this.all = this.periods
      ? this.startsIn(this.periods, problem)
      : projects.names.map((name, project) => ({ name, project, start: 0, end: 1 }));
    this.of = groupBy(projects.names.length, indices(this.all.length), (choice) => this.all[choice].project);
  }

  moveTo({ project, start }: Pick<Choice, "project" | "start">): undefined {
    this.scope.at(this.projects.entities.set.rows[project]);
    if (this.startCursor) this.startCursor.row = this.startCursor.set.rows[start];
  }

  /** A project needs each prerequisite. With periods: Σ_{s ≤ t} x(project, s) ≤ Σ x(prerequisite, s) over the starts that finish by t. */
  prerequisiteRows(needs: readonly (readonly number[])[], mostUnits: readonly number[]): Row[] {
    const { all, of, periods, projects } = this;
    return needs.flatMap((others, project) =>
      others.flatMap((other) =>
        of[project].map((choice, k) => {
          const [own, before] = [
            of[project].slice(0, k + 1),
            (of[other] ?? []).filter((each) => !periods || all[each].end <= all[choice].start),
          ];
          return {
            name: `${projects.names[project]} requires ${projects.names[other] ?? "a project that is left out"}${periods ? ` before ${periods.ids[all[choice].start]}` : ""}`,
            variables: [...own, ...before],
            coefficients: [...own.map(() => 1), ...before.map(() => -mostUnits[project])],
            upper: 0,
          };
        }),
      ),
    );
  }

  /** A project must finish within the periods. */
  private startsIn({ ids }: Entities, { projects: spec, limits = [] }: ProjectsProblem): Choice[] {
    const { scope, projects } = this;
    const { set } = projects.entities;
    if (ids.length * projects.names.length > MAX_COUNT)
      throw new InputError(`periods: the projects have more than ${MAX_COUNT} starts in all`);
    const mayStart = scope.condition("projects.start", spec.start ?? true);
    const stated = spec.duration === undefined ? undefined : scope.number("projects.duration", spec.duration, "whole");
    const lists = limits.flatMap(({ use }, k) =>
      Array.isArray(use) ? [use.map((own, age) => scope.number(`limits[${k}].use[${age}]`, own))] : [],
    );
    return projects.names.flatMap((name, project) =>
      ids.flatMap((id, start) => {
        if (!mayStart(this.moveTo({ project, start }))) return [];
        const spent = Math.max(1, ...lists.map((list) => list.findLastIndex((use) => use() !== 0) + 1));
        const duration = stated?.() ?? spent;
        if (duration < spent)
          set.fail(
            set.rows[project],
            `"${name}" lasts ${duration} periods, but needs at least ${spent} for what it uses`,
          );
        return start + duration <= ids.length
          ? { name: `${name} (starts ${id})`, project, start, end: start + duration }
          : [];
      }),
    );
  }
}
