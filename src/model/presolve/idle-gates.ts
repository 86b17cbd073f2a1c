// A row x ≤ Σ y says that a gate is open only if it is used. Where x costs something and only opens capacities, no best plan has an
// idle one anyway, so the row goes. An idle gate is shut again when the plan is restored.

import { asInequality, isBinary } from "../kinds/linear-view.js";
import { onSameColumns, type Reducer } from "./reduction.js";

export const withoutIdleRules: Reducer = ({ model, columns, rows }) => {
  const isBinaryAt = (j: number) => isBinary(columns, j);
  const rules = new Map(
    rows.flatMap((row) => {
      const { variables = [], coefficients = [], upper } = (row.variables.length > 2 && asInequality(row)) || {};
      const [x, ...others] = variables.filter((_, k) => coefficients[k] > 0);
      const isPlain = upper === 0 && coefficients.every((own) => Math.abs(own) === Math.abs(coefficients[0]));
      const isRule =
        x !== undefined && others.length === 0 && isPlain && variables.every(isBinaryAt) && columns.profit[x] < 0;
      return isRule ? [[x, { row, users: new Set(variables.filter((j) => j !== x)) }] as const] : [];
    }),
  );
  // Every other row that holds x must be a capacity for its own users alone, or get easier without it.
  for (const row of rules.size > 0 ? rows : []) {
    const own = row.variables.some((j) => rules.has(j)) ? asInequality(row) : undefined;
    for (const [k, x] of row.variables.entries()) {
      const rule = rules.get(x);
      if (!rule || rule.row === row || Number(own?.coefficients[k]) > 0) continue;
      if (!(own && own.upper >= 0 && own.variables.every((j) => j === x || rule.users.has(j)))) rules.delete(x);
    }
  }
  for (const [x, { users }] of rules) if ([...users].some((j) => rules.has(j))) rules.delete(x);
  if (rules.size === 0) return undefined;
  const gone = new Set([...rules.values()].map(({ row }) => row));
  return {
    ...onSameColumns({ ...model, rows: rows.filter((row) => !gone.has(row)) }),
    restore: (values) =>
      values.map((value, j) =>
        rules.has(j) && ![...(rules.get(j)?.users ?? [])].some((y) => values[y] > 0) ? 0 : value,
      ),
    hasMorePlans: true,
  };
};
