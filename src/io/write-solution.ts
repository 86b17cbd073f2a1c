import { stringify } from "csv-stringify/sync";
import { allFlows } from "../model/kinds/facility-location/linear-form.js";
import { customerNames, siteNames } from "../model/kinds/facility-location/model.js";
import { kindOf, type Model } from "../model/kinds/index.js";
import type { Solution } from "../model/solution.js";
import { exportNames, mpsName } from "./formats/export-names.js";

/** A spreadsheet would run a cell that starts like this; an apostrophe in front keeps it text. */
const FORMULA_START = /^[=+\-@\t\r']/;

/** The solution as the columns of the model's MPS export: all of x, and the others that are not 0. */
function entriesOf(model: Model, solution: Solution) {
  const kind = kindOf(model);
  const linear = kind.toLinear(model, false);
  const values = kind.toColumns(model, solution);
  return { linear, values, columns: [...values.keys()].filter((j) => j < solution.values.length || values[j] !== 0) };
}

/** MIPLIB's format. */
export function formatSol(model: Model, solution: Solution, objective: number): string {
  const { linear, values, columns } = entriesOf(model, solution);
  const { variables } = exportNames(linear, mpsName);
  return [`=obj= ${objective}`, ...columns.map((j) => `${variables[j]} ${values[j]}`), ""].join("\n");
}

/** `variable,value`; a flow's row also names its two ends. */
export function formatCsv(model: Model, solution: Solution): string {
  const { linear, values, columns } = entriesOf(model, solution);
  const names = kindOf(linear).variableNames(linear);
  const asText = (name: string) => (FORMULA_START.test(name) ? `'${name}` : name);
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
  // A semicolon or tab is quoted too, since spreadsheets in many countries split there.
  return stringify([["variable", "value", ...(flows ? ["from", "to"] : [])], ...rows], { quoted_match: /[;\t]/ });
}
