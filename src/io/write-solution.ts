import { stringify } from "csv-stringify/sync";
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
  const flows = solution.flows
    ?.filter(({ amount }) => amount !== 0)
    .sort((a, b) => a.site - b.site || a.customer - b.customer);
  const endsOf = (k: number) => {
    const flow = flows?.[k - solution.values.length];
    return flow
      ? [flow.from ?? `site${flow.site + 1}`, flow.to ?? `customer${flow.customer + 1}`].map(asText)
      : ["", ""];
  };
  const rows = columns.map((j, k) => [asText(names[j]), values[j], ...(flows ? endsOf(k) : [])]);
  // A semicolon or tab is quoted too, since spreadsheets in many countries split there.
  return stringify([["variable", "value", ...(flows ? ["from", "to"] : [])], ...rows], { quoted_match: /[;\t]/ });
}
