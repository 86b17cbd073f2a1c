// A list of projects as a binary or an investment program.

import type { Row } from "../../../model/formulation/program.js";
import type { Model } from "../../../model/kinds/index.js";
import { counted, listSome } from "../../../model/naming.js";
import { sum } from "../../../model/vectors.js";
import { keyOf } from "../../../sheets/headers.js";
import { formatAmount } from "../../../text/display.js";
import type { ProjectsProblem } from "../../problem/schema.js";
import type { Context } from "../context.js";
import { Entities } from "../entities.js";
import { Choices } from "./choices.js";
import { readLimits } from "./limits.js";
import { exclusiveGroups, othersNamed, type Projects } from "./logic.js";
import { programOf, withGroups } from "./program.js";

/** A name that repeats is told apart by its row. */
function projectsIn({ projects: spec }: ProjectsProblem, { tables }: Context): Projects {
  const entities = new Entities("projects", spec, tables, {
    noun: "project",
    repeats: spec.distinct ? undefined : "things",
  });
  const [{ set }, seen] = [entities, new Set<string>()];
  const names = entities.names.map((name, k) =>
    seen.size < seen.add(keyOf(name)).size ? name : `${name} (row ${set.numberOf(set.rows[k])})`,
  );
  const repeats = names.filter((name, k) => name !== entities.names[k]);
  if (repeats.length > 0)
    set.frame.sheet.warn(`repeated names, each taken as a project of its own: ${listSome(repeats, 5)}`);
  return { entities, names };
}

function unitsOf({ entities }: Projects, spec: ProjectsProblem["projects"]) {
  const { set } = entities;
  const [marks, isDivisible] = [
    entities.conditions("mandatory", spec.mandatory),
    entities.conditions("divisible", spec.divisible),
  ];
  const [least, mostUnits] = (["minUnits", "maxUnits"] as const).map((role, usual) => {
    const units = entities.numbers(role, spec[role] ?? usual) as number[];
    const broken = units.findIndex((own, k) => !Number.isInteger(own) && !isDivisible?.[k]);
    return broken < 0 ? units : set.fail(set.rows[broken], `expected a whole number of units, found ${units[broken]}`);
  });
  const leastUnits = least.map((units, k) => (marks?.[k] ? Math.max(units, 1) : units));
  const impossible = leastUnits.findIndex((units, k) => units > mostUnits[k]);
  if (impossible >= 0)
    set.fail(
      set.rows[impossible],
      `at least ${leastUnits[impossible]} units are needed, but at most ${mostUnits[impossible]} allowed`,
    );
  return { leastUnits, mostUnits, isDivisible };
}

/** Each project starts once at most, and a mandatory one does start. */
function startRows({ of, projects: { entities, names } }: Choices, leastUnits: readonly number[]): Row[] {
  const late = names.filter((_, project) => of[project].length === 0);
  const stuck = of.findIndex((starts, project) => starts.length === 0 && leastUnits[project] > 0);
  if (stuck >= 0)
    entities.set.fail(
      entities.set.rows[stuck],
      `"${names[stuck]}" is mandatory, but has no start that lets it finish within the periods`,
    );
  if (late.length > 0)
    entities.set.frame.sheet.warn(
      `${listSome(late, 5)} cannot be chosen, as no start lets ${late.length > 1 ? "them" : "it"} finish within the periods`,
    );
  return of.flatMap((variables, project) => {
    const rowOf = (name: string, sign: number) => ({
      name,
      variables,
      coefficients: variables.map(() => sign),
      upper: sign,
    });
    return [
      ...(variables.length > 1 ? [rowOf(`${names[project]} starts once`, 1)] : []),
      ...(leastUnits[project] > 0 ? [rowOf(`${names[project]} is mandatory`, -1)] : []),
    ];
  });
}

function describe(projects: number, counts: Record<string, number>, limits: readonly Row[]): string {
  const parts = Object.entries(counts).flatMap(([noun, count]) =>
    count === 0 ? [] : noun === "mandatory" ? `${count} ${noun}` : counted(count, noun),
  );
  const asked = limits
    .slice(0, 12)
    .map(
      ({ name, upper, coefficients }) =>
        `"${name}": ${formatAmount(sum(coefficients))} asked, ${formatAmount(Number(upper))} available`,
    );
  return [[counted(projects, "project"), ...parts].join(", "), ...asked].join("; ");
}

/** `kind` may ask for an investment program where a binary one would do. */
export function buildProjects(problem: ProjectsProblem, context: Context, kind?: string): Model {
  const [projects, spec] = [projectsIn(problem, context), problem.projects];
  const choices = new Choices(projects, problem, context);
  const { all, of, periods, scope } = choices;
  const { limits, targets } = readLimits(problem.limits ?? [], choices, context);
  const units = unitsOf(projects, spec);
  const [needs, groups] = [othersNamed(projects, "requires", spec.requires), exclusiveGroups(projects, spec)];
  const worthOf = scope.number("projects.value", spec.value);
  const counts = {
    prerequisite: needs.flat().length,
    "exclusive group": groups.length,
    mandatory: units.leastUnits.filter(Boolean).length,
  };
  projects.entities.set.frame.sheet.note(describe(projects.names.length, counts, periods ? [] : limits));
  const portfolio = {
    names: all.map(({ name }) => name),
    value: all.map((choice) => worthOf(choices.moveTo(choice))),
    ...(periods ? { leastUnits: all.map(() => 0), mostUnits: all.map(() => 1) } : units),
    limits: [
      ...limits,
      ...choices.prerequisiteRows(needs, units.mostUnits),
      ...(periods ? startRows(choices, units.leastUnits) : []),
    ],
    targets,
  };
  return programOf(
    withGroups(
      portfolio,
      groups.map(({ name, members }) => ({ name, members: members.flatMap((project) => of[project]) })),
    ),
    kind,
  );
}
