// Models as workbooks that people can check and correct, and small ones to start from.

import { InputError } from "../../model/errors.js";
import { validateModel } from "../../model/kinds/index.js";
import { recogniseModel } from "../../model/recognition/pipeline.js";
import type { ModelInput } from "../../model/validation/input.js";
import type { Table } from "../../plans/tables.js";
import { storableWorkbook } from "../../plans/write-workbook.js";
import { explanation } from "./explanation.js";
import { placeSheets } from "./places.js";
import { projectSheets } from "./projects.js";
import { MOST_COLUMNS, MOST_ROWS, tooLarge } from "./sheets.js";
import { TEMPLATES, type TemplateName } from "./templates.js";

function bookOf(sheets: readonly Table[], warnings?: readonly string[]): Promise<Uint8Array> {
  const large = sheets.find(({ rows, headers }) => rows.length > MOST_ROWS || headers.length > MOST_COLUMNS);
  if (large) throw tooLarge(large.title, large.rows.length, large.headers.length);
  return storableWorkbook([...sheets, explanation(sheets[0].title === "projects", warnings)], true);
}

/** A model of places or projects as an .xlsx file that reads back as that model. A linear model is written as what is recognised in it. */
export async function formatModelWorkbook(input: ModelInput): Promise<Uint8Array> {
  const given = validateModel(input);
  const found =
    given.kind === "linear" ? recogniseModel(given, { withoutService: given.sense === "max" }).found : undefined;
  const isSame =
    given.kind === "linear" &&
    !given.constant &&
    !found?.offset &&
    !found?.hasYields &&
    (given.sense === "min") === /location|network/.test(found?.model.kind ?? "");
  const model = found && isSame ? found.model : given;
  const { sheets, settings } =
    model.kind === "facility-location" || model.kind === "network" ? placeSheets(model) : projectSheets(model);
  const rows = [...(given.name ? [["name", given.name]] : []), ...settings];
  return bookOf(
    [...sheets, ...(rows.length > 0 ? [{ title: "settings", headers: ["setting", "value"], rows }] : [])],
    given.warnings,
  );
}

/** A small workbook that solves as it is, with a sheet that explains each column. */
export async function formatTemplate(name: TemplateName): Promise<Uint8Array> {
  if (!Object.hasOwn(TEMPLATES, name))
    throw new InputError(`there is no template "${name}"; the templates are ${Object.keys(TEMPLATES).join(", ")}`);
  const cellOf = (text: string) => (text === "" ? null : Number.isNaN(Number(text)) ? text : Number(text));
  const sheets = Object.entries(TEMPLATES[name]).map(([title, [headers, ...rows]]) => ({
    title,
    headers: headers.split(","),
    rows: rows.map((row) => row.split(",").map(cellOf)),
  }));
  return bookOf(sheets);
}
