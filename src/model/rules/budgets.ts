import { InputError } from "../errors.js";
import { kindOf, type Model } from "../kinds/index.js";
import { coefficientsOn } from "../kinds/linear-view.js";
import { distinct, listSome } from "../naming.js";
import { didYouMean } from "../validation/suggestions.js";
import type { Matrix, Vector } from "../vectors.js";

type RowModel = Exclude<Model, { kind: "facility-location" | "network" }>;

/** The model with another upper limit on row i of its linear form. */
function withLimit(model: RowModel, i: number, limit: number): RowModel {
  switch (model.kind) {
    case "binary-program":
      return { ...model, available: model.available.with(i, limit) };
    case "fixed-charge":
      return i === 0 ? { ...model, budget: limit } : { ...model, available: model.available.with(i - 1, limit) };
    case "linear":
      return { ...model, rows: model.rows.with(i, { ...model.rows[i], upper: limit }) };
    case "investment-program": {
      const { limits, resourceMax = [] } = model;
      const resources = resourceMax.flat().length;
      if (limits && i >= resources)
        return { ...model, limits: { ...limits, available: limits.available.with(i - resources, limit) } };
      let row = 0;
      return { ...model, resourceMax: resourceMax.map((period) => period.map((most) => (row++ === i ? limit : most))) };
    }
  }
}

/** The rows with an upper limit, by name. The usual one is called "budget", or is the only one. */
export function limitedRows(model: RowModel) {
  const { rows } = kindOf(model).toLinear(model, false);
  const own = model.kind === "fixed-charge" ? rows.slice(0, 1 + model.available.length) : rows;
  const placeOf = new Map(
    own.flatMap(({ name, upper }, i) => (Number.isFinite(upper) ? [[name ?? `row${i + 1}`, i] as const] : [])),
  );
  const names = [...placeOf.keys()];
  const usual = names.length === 1 ? names[0] : names.find((name) => name.toLowerCase() === "budget");
  return { placeOf, names, usual };
}

/** Sets the upper limits of rows by name. A plain number, or the name "", is for the usual one. */
export function withBudget(model: RowModel, budget: number | Readonly<Record<string, number>>): RowModel {
  const { placeOf, names, usual } = limitedRows(model);
  const { "": plain, ...named } = typeof budget === "number" ? { "": budget } : budget;
  if (plain !== undefined && usual === undefined && !Object.values(named).includes(plain))
    throw new InputError(
      `--budget: name the row, as in --budget "ROW=${plain}"; those with an upper limit are: ${listSome(names) || "none"}`,
    );
  let changed = model;
  for (const [name, limit] of Object.entries({
    ...(plain !== undefined && usual !== undefined && { [usual]: plain }),
    ...named,
  })) {
    const i = placeOf.get(name);
    if (i === undefined)
      throw new InputError(`--budget: there is no row "${name}" with an upper limit${didYouMean(name, names)}`);
    changed = withLimit(changed, i, limit);
  }
  return changed;
}

/** Sets the lower limits of rows by name. */
export function withMinimums(model: RowModel, minimums: Readonly<Record<string, number>>): RowModel {
  const { rows } = kindOf(model).toLinear(model, false);
  const targets = model.kind === "investment-program" ? model.targets : undefined;
  const first = model.kind === "linear" ? 0 : rows.length - (targets?.required.length ?? 0);
  const names = rows.map(({ name, lower }, i) =>
    i >= first && Number.isFinite(lower) ? (name ?? `row${i + 1}`) : undefined,
  );
  const unknown = Object.keys(minimums).find((name) => !names.includes(name));
  const known = names.flatMap((name) => name ?? []);
  if (unknown !== undefined)
    throw new InputError(
      `--minimum: there is no row "${unknown}" with a lower limit${didYouMean(unknown, known) || `; those are: ${listSome(known) || "none"}`}`,
    );
  const sideOf = (i: number) => (names[i] === undefined ? undefined : new Map(Object.entries(minimums)).get(names[i]));
  if (model.kind === "linear")
    return { ...model, rows: model.rows.map((row, i) => ({ ...row, lower: sideOf(i) ?? row.lower })) };
  if (model.kind !== "investment-program" || !targets) return model;
  return {
    ...model,
    targets: { ...targets, required: targets.required.map((least, k) => sideOf(first + k) ?? least) },
  };
}

/** At least one unit of each list that is chosen, such as a project's starts, and none of those that are left out. */
export function withForced(
  model: Exclude<RowModel, { kind: "fixed-charge" }>,
  chosen: Matrix,
  leftOut: Vector,
): RowModel {
  const names = kindOf(model).variableNames(model);
  const both = chosen.find((own) => own.every((j) => leftOut.includes(j)))?.[0];
  if (both !== undefined) throw new InputError(`"${names[both]}" is forced both in and out`);
  const signed = leftOut.find((j) => "lower" in model && model.lower && (model.lower[j] ?? -1) < 0);
  if (signed !== undefined) throw new InputError(`"${names[signed]}" may be negative, so it is no choice to leave out`);
  const rows = [
    ...chosen.map((variables) => {
      const name = variables.length > 1 ? names[variables[0]].replace(/ \([^(]*$/, "") : names[variables[0]];
      return { name: `${name} is forced in`, variables, coefficients: variables.map(() => -1), upper: -1 };
    }),
    ...leftOut.map((j) => ({ name: `${names[j]} is forced out`, variables: [j], coefficients: [1], upper: 0 })),
  ];
  if (model.kind === "linear") return { ...model, rows: [...model.rows, ...rows] };
  const [usage, available] = [
    rows.map((row) => coefficientsOn(row, [...names.keys()])),
    rows.map(({ upper }) => upper),
  ];
  const known = kindOf(model)
    .toLinear(model, false)
    .rows.map(({ name }) => String(name));
  const place = known.length - (model.kind === "binary-program" ? 0 : (model.targets?.required.length ?? 0));
  const labels = { ...model.names, rows: distinct(known.toSpliced(place, 0, ...rows.map(({ name }) => name))) };
  const extended = (own?: { usage: Matrix; available: Vector }) => ({
    usage: [...(own?.usage ?? []), ...usage],
    available: [...(own?.available ?? []), ...available],
  });
  return model.kind === "binary-program"
    ? { ...model, ...extended(model), names: labels }
    : { ...model, limits: extended(model.limits), names: labels };
}
