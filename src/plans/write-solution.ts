import { exportNames, mpsName } from "../formats/export-names.js";
import { formatJson } from "../formats/json.js";
import { InputError } from "../model/errors.js";
import { measureOf } from "../model/kinds/facility-location/lanes.js";
import { allFlows, hasTooManyLanes } from "../model/kinds/facility-location/linear-form.js";
import { type FacilityLocationModel, validate, withUnitCost } from "../model/kinds/facility-location/model.js";
import { kindOf, type Model } from "../model/kinds/index.js";
import { customerNames, siteNames } from "../model/kinds/site-model.js";
import { breakdownOf } from "../model/solutions/breakdown.js";
import type { Solution } from "../model/solutions/solution.js";
import type { Result } from "../solve/result.js";
import type { Cell, Table } from "./tables.js";
import { formatWorkbook } from "./write-workbook.js";

/** A spreadsheet would run a cell that starts like this; an apostrophe in front keeps it text. */
const FORMULA_START = /^[=+\-@\t\r']/;
const asText = (name: string) => (FORMULA_START.test(name) ? `'${name}` : name);
/** A semicolon or tab is quoted too, since spreadsheets in many countries split there. */
const csvCell = (text: string) => (/[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
const csvOf = (rows: readonly (readonly (string | number | null)[])[]) =>
  rows.map((row) => `${row.map((cell) => csvCell(String(cell ?? "")))}\n`).join("");

/** Of millions of lanes, only those in use get a column. */
function withFewerLanes(model: FacilityLocationModel, { flows = [] }: Solution): Model {
  if (!hasTooManyLanes(model)) return model;
  const { unitCost, distance, rate, handlingCost, maxDistance, ...rest } = { ...validate(model) };
  const [from, to] = [flows.map(({ site }) => site), flows.map(({ customer }) => customer)];
  const none = flows.map(() => 0);
  return withUnitCost({
    ...rest,
    lanes: {
      from,
      to,
      cost: none,
      distance: flows.map(({ site, customer }) => measureOf(model)?.at(site, customer) ?? 0),
    },
  });
}

/** The solution as the columns of the model's MPS export: all of x, and the others that are not 0. */
function entriesOf(whole: Model, solution: Solution) {
  const model = whole.kind === "facility-location" ? withFewerLanes(whole, solution) : whole;
  const kind = kindOf(model);
  const linear = kind.toLinear(model, false);
  const values = kind.toColumns(model, solution);
  return { linear, values, columns: [...values.keys()].filter((j) => j < solution.values.length || values[j] !== 0) };
}

/** MIPLIB's format. */
function formatSol(model: Model, solution: Solution, objective: number): string {
  const { linear, values, columns } = entriesOf(model, solution);
  const { variables } = exportNames(linear, mpsName);
  return [`=obj= ${objective}`, ...columns.map((j) => `${variables[j]} ${values[j]}`), ""].join("\n");
}

/** `variable,value`; a flow's row also names its two ends. */
function formatCsv(model: Model, solution: Solution): string {
  const { linear, values, columns } = entriesOf(model, solution);
  const names = kindOf(linear).variableNames(linear);
  const flows =
    solution.flows &&
    allFlows(solution)
      .filter(({ amount }) => amount !== 0)
      .sort((a, b) => a.site - b.site || a.customer - b.customer);
  const [sites, customers] = model.kind === "facility-location" ? [siteNames(model), customerNames(model)] : [[], []];
  const endsOf = (k: number) => {
    const flow = flows?.[k - solution.values.length];
    return flow ? [sites[flow.site] ?? "", customers[flow.customer]].map(asText) : ["", ""];
  };
  const rows = columns.map((j, k) => [asText(names[j]), values[j], ...(flows ? endsOf(k) : [])]);
  return csvOf([["variable", "value", ...(flows ? ["from", "to"] : [])], ...rows]);
}

export function formatTableCsv({ headers, rows }: Table): string {
  const plain = (cell: Cell) =>
    cell === null || typeof cell === "number" ? cell : asText(typeof cell === "string" ? cell : cell.join(", "));
  return csvOf([headers, ...rows].map((row) => row.map(plain)));
}

/** A result's solution as the content of a file. JSON holds the whole result. */
export function formatSolution(model: Model, result: Result, format: "json" | "sol" | "csv"): Promise<string>;
export function formatSolution(model: Model, result: Result, format: "xlsx"): Promise<Uint8Array>;
export function formatSolution(model: Model, result: Result, format: string): Promise<string | Uint8Array>;
export async function formatSolution(model: Model, result: Result, format: string): Promise<string | Uint8Array> {
  const { solution, objective } = result;
  if (!solution || objective === null) throw new InputError("this result has no solution");
  if (format === "json") return `${formatJson(result)}\n`;
  if (format === "sol") return formatSol(model, solution, objective);
  if (format === "csv") return formatCsv(model, solution);
  if (format === "xlsx")
    return formatWorkbook(model, result, solution, result.breakdown ?? breakdownOf({ model, solution }));
  throw new InputError(`format: expected json, sol, csv or xlsx, found ${format}`);
}
