// The sheets that `convert` writes beside a model's tables.

import { at } from "../../model/errors.js";
import { didYouMean } from "../../model/validation/suggestions.js";
import { merged, OPTIONS, optionCalled, withValue } from "../../options/option-table.js";
import type { ReadOptions } from "../../options/read-options.js";
import { keyOf } from "../../sheets/headers.js";
import { yesOrNo } from "../../sheets/marks.js";
import { type Column, textOf } from "./column.js";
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
  const { sheet, rows } = table.take("settings");
  const [names, values] = ["setting", "value"].map((header) => columnCalled(table, header) as Column);
  const settings: { options: ReadOptions; name?: string; kind?: string } = { options: {} };
  for (const [k, row] of rows.entries()) {
    const [name, value] = [keyOf(textOf(names, k)).replaceAll(" ", "-"), textOf(values, k)];
    const option = optionCalled(name);
    if (value === "") continue;
    if (name === "name" || name === "kind") settings[name] = value;
    else if (/^(sites|customers|costs|projects)$/.test(name))
      sheet.fail(`"${name}" names a file, and can only be a flag`, row);
    else if (!option || (option.stage === "file" && name !== "decimal")) {
      sheet.warn(
        `"${name}" is no setting, and is not used${didYouMean(
          name,
          OPTIONS.map(({ flag }) => flag),
        )}`,
        row,
      );
      continue;
    } else if (option.argument || (yesOrNo(value) ?? sheet.fail(`expected yes or no, found "${value}"`, row)))
      settings.options = at(`${sheet.placeOf(row)}: ${name}`, () => withValue(settings.options, option, value));
    sheet.note(`${name} = ${value}`);
  }
  return { ...settings, options: merged(settings.options, given) };
}
