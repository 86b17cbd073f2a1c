// A program of projects as a list with a column for each limit, and a table of the limits.

import { InputError } from "../../model/errors.js";
import type { Row } from "../../model/formulation/program.js";
import { kindOf, type Model } from "../../model/kinds/index.js";
import type { LinearModel } from "../../model/kinds/kind.js";
import { columnsOf } from "../../model/kinds/linear-view.js";
import { distinct } from "../../model/naming.js";
import type { Cell, Table } from "../../plans/tables.js";
import { storable } from "../../plans/write-workbook.js";
import { keyOf } from "../../sheets/headers.js";
import { arePlain, type Setting, sheetOf } from "./sheets.js";

const OWN_HEADERS = [
  "project",
  "value",
  "requires",
  "exclusive group",
  "mandatory",
  "min units",
  "max units",
  "divisible",
];

/** The rows that say "A requires B", "at most one of" and "A is mandatory" go back into their columns. */
function logicIn(rows: readonly Row[], names: readonly string[], upper: readonly number[], isBinary: boolean) {
  const [requires, groups] = [names.map((): string[] => []), names.map((): string[] => [])];
  const mandatory = names.map((): Cell => null);
  const isListable = (name: string) => arePlain([name]) && !/[;|,\n]| (and|&|\+) |^0$/.test(name);
  const rest = rows.filter(({ name = "", variables, coefficients, lower, upper: side }) => {
    const [own, other] = coefficients[0] > 0 ? variables : variables.toReversed();
    const group = /^at most one of (.+)/.exec(name)?.[1] ?? "";
    const pair = coefficients.toSorted((left, right) => right - left);
    if (Number.isFinite(lower)) return true;
    if (
      name === `${names[own]} requires ${names[other]}` &&
      String([...pair, side]) === String([1, -upper[own], 0]) &&
      arePlain(names) &&
      isListable(names[other])
    )
      requires[own].push(names[other]);
    else if (isBinary && name === `${names[own]} is mandatory` && String([...pair, side]) === "-1,-1")
      mandatory[own] = "yes";
    else if (
      group &&
      side === 1 &&
      variables.length > 1 &&
      variables.every((k, place) => coefficients[place] === 1 && upper[k] === 1)
    ) {
      const label = isListable(group) ? group : `group ${rows.findIndex((row) => row.variables === variables) + 1}`;
      for (const k of variables) groups[k].push(label);
    } else return true;
    return false;
  });
  const column = (lists: readonly string[][]) =>
    lists.flat().length > 0 ? lists.map((own) => own.join("; ") || null) : undefined;
  return {
    rest,
    requires: column(requires),
    groups: column(groups),
    mandatory: mandatory.some(Boolean) ? mandatory : undefined,
  };
}

/** A resource that has only a range is a limit on what the projects use. */
function asLinear(model: Model): LinearModel {
  if (model.kind !== "investment-program" || !model.resourceUse) return kindOf(model).toLinear(model, false);
  const { resourceUse, resourceMin: _, resourceMax = [], limits, ...rest } = model;
  const usage = [...resourceUse.flat(), ...(limits?.usage ?? [])];
  return asLinear({ ...rest, limits: { usage, available: [...resourceMax.flat(), ...(limits?.available ?? [])] } });
}

export function projectSheets(model: Model): { sheets: Table[]; settings: Setting[] } {
  const linear = asLinear(model);
  const { lower, upper, integer } = columnsOf(linear);
  if (
    model.kind === "fixed-charge" ||
    linear.sense !== "max" ||
    linear.constant ||
    ![...lower, ...upper].every(Number.isFinite) ||
    upper.length === 0
  )
    throw new InputError(
      `a workbook holds places, or projects with a value to maximise, and this ${model.kind} model is neither; write it as JSON, MPS or LP`,
    );
  const given = kindOf(linear)
    .variableNames(linear)
    .map((name) => storable(name).trim() || "?");
  const names = new Set(given.map(keyOf)).size === given.length ? given : given.map((name, k) => `${name} [${k + 1}]`);
  const isBinary = model.kind === "binary-program";
  const sparse = linear.rows.map((row) => ({
    ...row,
    variables: row.variables.filter((_, k) => row.coefficients[k] !== 0),
    coefficients: row.coefficients.filter(Boolean),
  }));
  const { rest, requires, groups, mandatory } = logicIn(sparse, names, upper, isBinary);
  const headers = distinct([
    ...OWN_HEADERS,
    ...rest.map(({ name = "limit" }) => storable(name).replace(/\s+/g, " ").trim() || "limit"),
  ]).slice(OWN_HEADERS.length);
  const areApart = new Set([...OWN_HEADERS, ...headers].map(keyOf)).size === OWN_HEADERS.length + headers.length;
  const limits = rest.map((row, r) => {
    const cells = names.map(() => 0);
    for (const [k, j] of row.variables.entries()) cells[j] += row.coefficients[k];
    return {
      ...row,
      header: areApart && /\p{L}/u.test(headers[r]) ? headers[r] : `${headers[r]} [limit ${r + 1}]`,
      cells,
    };
  });
  const projects = sheetOf("projects", names.length, {
    project: names,
    value: linear.objective,
    ...Object.fromEntries(limits.map(({ header, cells }) => [header, cells])),
    requires,
    "exclusive group": groups,
    mandatory,
    "min units": lower.some(Boolean) ? lower : undefined,
    "max units": upper.some((most) => most !== 1) ? upper : undefined,
    divisible: integer.includes(false) ? integer.map((own) => (own ? null : "yes")) : undefined,
  });
  const finite = (side: number | null | undefined) => (Number.isFinite(side) ? Number(side) : null);
  const rows = limits.map(({ header, lower: least, upper: most }) => [header, null, finite(least), finite(most)]);
  return {
    sheets: [
      projects,
      ...(rows.length > 0 ? [{ title: "limits", headers: ["limit on", "group", "at least", "at most"], rows }] : []),
    ],
    settings: [["kind", isBinary ? "binary-program" : "investment-program"]],
  };
}
