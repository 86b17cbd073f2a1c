// Budgets and targets on all projects, on each group of them, or on each row of a table such as the periods.

import { InputError } from "../../../model/errors.js";
import type { Row } from "../../../model/formulation/program.js";
import { listSome } from "../../../model/naming.js";
import { didYouMean } from "../../../model/validation/suggestions.js";
import { indices, sum, withoutNoise } from "../../../model/vectors.js";
import { namedBudgets } from "../../../options/option-values.js";
import { keyOf, looseKeyOf } from "../../../sheets/headers.js";
import { Cursor, rowsBy } from "../../problem/row-set.js";
import type { LimitSpec } from "../../problem/schema.js";
import { RowScope } from "../../problem/scope.js";
import type { Context } from "../context.js";
import { Entities } from "../entities.js";
import type { Choices } from "./choices.js";

interface Limit extends Pick<Row, "variables" | "coefficients"> {
  readonly name: string;
  /** The name of the entry that it comes from. */
  readonly entry: string;
  min?: number;
  max?: number;
}

function limitsOf(spec: LimitSpec, field: string, choices: Choices, { tables }: Context): Limit[] {
  const { all, periods, projects } = choices;
  const { set } = projects.entities;
  if (Array.isArray(spec.use) && !periods) throw new InputError(`${field}.use: a list is for a problem with "periods"`);
  const isByPeriod =
    periods !== undefined &&
    spec.each !== undefined &&
    [keyOf(periods.spec.table), "periods"].includes(keyOf(spec.each));
  const each = isByPeriod
    ? periods
    : spec.each === undefined
      ? undefined
      : new Entities(`${field}.each`, { table: spec.each }, tables, { noun: "limit" });
  const cursor = each && new Cursor(each.set);
  const rows = { ...(each && { [keyOf(each.spec.table)]: cursor }), ...(isByPeriod && { period: cursor }) };
  const scope = choices.scope.with({ rows });
  const uses = [spec.use]
    .flat()
    .map((own, age) => scope.number(`${field}.use${Array.isArray(spec.use) ? `[${age}]` : ""}`, own));
  const [isKept, labelOf] = [
    scope.condition(`${field}.where`, spec.where ?? true),
    scope.text(`${field}.by`, spec.by ?? "''"),
  ];
  const useAt = (choice: number, period: number) => {
    const { start, end } = all[choice];
    choices.moveTo(all[choice]);
    if (!isByPeriod) return uses.length === 1 ? uses[0]() : withoutNoise(sum(uses.map((use) => use())));
    return period < start || period >= end ? 0 : (uses[Array.isArray(spec.use) ? period - start : 0]?.() ?? 0);
  };
  const labelAt = (choice: number) => labelOf(choices.moveTo(all[choice]));
  const match = each && spec.where !== undefined ? scope.matchWith(keyOf(each.spec.table), spec.where) : undefined;
  const keyAt = (choice: number) => String(match?.ours(choices.moveTo(all[choice])));
  const matching = match && rowsBy(all.keys(), keyAt);
  return (each?.ids ?? [""]).flatMap((id, k) => {
    if (cursor) cursor.row = cursor.set.rows[k];
    const candidates = match ? (matching?.get(match.theirs()) ?? []) : indices(all.length);
    tables.spend(candidates.length);
    const members = candidates.filter((choice) => isKept(choices.moveTo(all[choice])));
    const groups =
      spec.by === undefined ? new Map([["", members]]) : rowsBy(members, (choice) => looseKeyOf(labelAt(choice)));
    const [outside] = (spec.by !== undefined && groups.get("")) || [];
    if (outside !== undefined && groups.delete(""))
      set.frame.sheet.warn(
        `projects without a "${spec.by}" count for no group`,
        set.frame.rowAt(set.rows[all[outside].project]),
      );
    if (members.length === 0 && tables.isStated)
      set.frame.sheet.warn(`no project counts for the limit "${[spec.name, id].filter(Boolean).join(" in ")}"`);
    const spared =
      spec.by === undefined || spec.min === undefined
        ? []
        : candidates.map(labelAt).filter((label) => label !== "" && !groups.has(looseKeyOf(label)));
    if (spared.length > 0)
      set.frame.sheet.warn(
        `no project of ${listSome([...new Set(spared)])} counts for the limit "${spec.name}", so its minimum does not hold there`,
      );
    return [...groups.values()].map((own): Limit => {
      // With groups, a side is read from their projects' rows, which must agree in it.
      const group =
        spec.by === undefined
          ? undefined
          : new Cursor(set.grouped([own.map((choice) => set.rows[all[choice].project])]));
      if (group) group.row = group.set.rows[0];
      const sides = new RowScope(tables, group ?? cursor, { rows });
      const [min, max] = (["min", "max"] as const).map((end) =>
        spec[end] === undefined
          ? undefined
          : sides.number(`${field}.${end}`, spec[end], end === "min" ? "any" : "endless")(),
      );
      const amounts = own.map((choice) => useAt(choice, k));
      const name = [spec.name, group && labelAt(own[0]), id].filter(Boolean).join(" in ");
      return {
        name,
        entry: spec.name,
        variables: own.filter((_, place) => amounts[place] !== 0),
        coefficients: amounts.filter(Boolean),
        min,
        max,
      };
    });
  });
}

/** Sets the side of the limits that an option names, or else adds one on that column: `cost`, or `cost by department`. */
function withSide(
  limits: Limit[],
  name: string,
  side: number,
  end: "min" | "max",
  choices: Choices,
  context: Context,
): void {
  const flag = end === "min" ? "--minimum" : "--budget";
  const entries = [
    ...new Set(limits.flatMap(({ entry, min, max }) => (max === undefined && min !== undefined ? [] : entry))),
  ];
  const meant = name || (entries.length === 1 ? entries[0] : entries.find((own) => keyOf(own) === "budget"));
  if (meant === undefined)
    throw new InputError(
      `--budget: name the limit, as in --budget "NAME=${side}"; the limits are: ${listSome(entries) || "none"}`,
    );
  const [found] = (["name", "entry"] as const)
    .map((part) => limits.filter((own) => keyOf(own[part]) === keyOf(meant)))
    .filter((own) => own.length > 0);
  for (const limit of found ?? []) limit[end] = side;
  if (found) return;
  const [, what = meant, by] = /^(.+) (?:by|per) (.+)$/i.exec(meant) ?? [];
  const isCount = /^projects$/i.test(what) && !choices.projects.entities.set.fields.has("projects");
  try {
    limits.push(...limitsOf({ name: what, use: isCount ? 1 : what, by, [end]: side }, flag, choices, context));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const names = limits.map((own) => own.name);
    throw new InputError(
      `${flag}: there is no limit "${meant}"${didYouMean(meant, names) || (names.length > 0 ? `; the limits are ${listSome(names)}` : "")}\nAs a new limit: ${error.message.replace(/^--\w+\.\w+: /, "")}`,
    );
  }
}

/** The ≤ rows and the ≥ rows, with the sides that `--budget` and `--minimum` give. */
export function readLimits(
  specs: readonly LimitSpec[],
  choices: Choices,
  context: Context,
): { limits: Row[]; targets: Row[] } {
  const { budget, minimum = {} } = context.options;
  const all = specs.flatMap((spec, k) => limitsOf(spec, `limits[${k}]`, choices, context));
  for (const [name, side] of Object.entries(namedBudgets(budget))) withSide(all, name, side, "max", choices, context);
  for (const [name, side] of Object.entries(minimum)) withSide(all, name, side, "min", choices, context);
  const open = all.find(({ min, max }) => (min ?? max) === undefined);
  if (open)
    throw new InputError(
      `limits: "${open.name}" has neither "min" nor "max"; state one, or pass --budget "${open.name}=AMOUNT"`,
    );
  const rowOf = ({ name, variables, coefficients }: Limit) => ({ name, variables, coefficients });
  return {
    limits: all.flatMap((own) => (Number(own.max) < Infinity ? { ...rowOf(own), upper: own.max } : [])),
    targets: all.flatMap((own) => (own.min === undefined ? [] : { ...rowOf(own), lower: own.min })),
  };
}
