// The sheets that `convert` writes beside a model's tables.

import { at } from "../../model/errors.js";
import { didYouMean } from "../../model/validation/suggestions.js";
import { FLAG_PARSERS, namedBudgets, SWITCHES, withFlags } from "../options.js";
import type { ReadOptions } from "../source.js";
import { type Column, textOf } from "./column.js";
import { keyOf } from "../cells/headers.js";
import { yesOrNo } from "../cells/marks.js";
import type { Table } from "./table.js";

const columnCalled = ({ columns }: Table, header: string) => columns.find((own) => keyOf(own.header) === header);
const hasAll = (table: Table, ...headers: string[]) => headers.every((header) => columnCalled(table, header));

export const isExplanation = (table: Table) => hasAll(table, "sheet", "column", "meaning");
export const isRules = (table: Table) => hasAll(table, "rule", "at least", "at most", "site");
export const isSettings = (table: Table) =>
  hasAll(table, "setting", "value") && /settings$/i.test(table.sheet.data.name);

export interface Settings {
  readonly options: ReadOptions;
  readonly name?: string;
  readonly kind?: string;
}

/** A row is a flag without its dashes, or the model's name or kind. The user's own options win. */
export function readSettings(table: Table, given: ReadOptions): Settings {
  table.take("settings");
  const [names, values] = ["setting", "value"].map((header) => columnCalled(table, header) as Column);
  const settings: { options: ReadOptions; name?: string; kind?: string } = { options: {} };
  for (const [k, row] of table.rows.entries()) {
    const [name, value] = [keyOf(textOf(names, k)).replaceAll(" ", "-"), textOf(values, k)];
    if (value === "") continue;
    const isOn =
      name in SWITCHES ? (yesOrNo(value) ?? table.sheet.fail(`expected yes or no, found "${value}"`, row)) : undefined;
    if (name === "name" || name === "kind") settings[name] = value;
    else if (/^(sites|customers|costs|projects)$/.test(name))
      table.sheet.fail(`"${name}" names a file, and can only be a flag`, row);
    else if (!(name in SWITCHES || name in FLAG_PARSERS)) {
      table.sheet.note(
        `warning: "${name}" is no setting, and is not used${didYouMean(name, Object.keys(FLAG_PARSERS))}`,
        row,
      );
      continue;
    } else if (isOn !== false)
      settings.options = at(table.sheet.placeOf(row), () => withFlags(settings.options, isOn ? [name] : [name, value]));
    table.sheet.note(`${name} = ${value}`);
  }
  const own = Object.entries(given).filter(([, value]) => value !== undefined);
  const columns = (settings.options.columns ?? given.columns) && {
    columns: { ...settings.options.columns, ...given.columns },
  };
  const [stated, asked] = [settings.options.budget, given.budget];
  const budget = [stated, asked].some((each) => typeof each === "object") && {
    budget: { ...namedBudgets(stated), ...namedBudgets(asked) },
  };
  const minimum = settings.options.minimum && { minimum: { ...settings.options.minimum, ...given.minimum } };
  return {
    ...settings,
    options: { ...settings.options, ...Object.fromEntries(own), ...columns, ...budget, ...minimum },
  };
}
