// A piece of work in the web page: its files, and all that the user has said about them.

import { merged, type OptionKey } from "../options/option-table.js";
import type { ReadOptions } from "../options/read-options.js";
import type { ColumnSpec, ModelProblem, Problem, TableSpec } from "../tables/problem/schema.js";
import type { TableFile } from "../text/files.js";

export interface WorkFile extends TableFile {
  /** Another for each content. */
  readonly id: number;
}

/** What a table is to the problem. */
export type Part = "sites" | "customers" | "places" | "lanes" | "matrix" | "projects" | "none";

/** A change to the problem. `table` is the id of a table's place in its file, which outlasts a new guess. */
export type Edit = { readonly table: string } & (
  | { readonly type: "part"; readonly part: Part }
  /** An empty role leaves the column out. */
  | { readonly type: "role"; readonly header: string; readonly role: string }
  | { readonly type: "formula"; readonly role: string; readonly formula: string }
  | {
      readonly type: "lanes";
      readonly holds?: string;
      readonly rowsAre?: "from" | "to";
      readonly from?: string;
      readonly to?: string;
    }
  /** Without a spec, a computed column is removed. */
  | { readonly type: "column"; readonly header: string; readonly spec?: ColumnSpec }
  | { readonly type: "table"; readonly fields: Pick<TableSpec, "where" | "decimal"> }
);

export interface Work {
  readonly files: readonly WorkFile[];
  /** From a problem file. Without one, the problem is guessed from the files and the answers. */
  readonly stored?: Problem | ModelProblem;
  readonly answers: ReadOptions;
  readonly edits: readonly Edit[];
  /** All of them. Default: those of the data. */
  readonly rules?: ReadOptions;
  /** A rule has needed distances, so a scenario may too. */
  readonly usesDistances?: boolean;
}

/** Its rules are all that hold in it. */
export interface KeptScenario {
  readonly name: string;
  readonly rules: ReadOptions;
}

/** What a button does to the work. */
export interface Change {
  readonly answers?: ReadOptions;
  readonly rules?: ReadOptions;
  readonly unset?: OptionKey;
  readonly edit?: Edit;
  /** A stored question that is settled. */
  readonly settles?: string;
  /** The table whose edits are dropped. */
  readonly forgets?: string;
}

export const NO_WORK: Work = { files: [], answers: {}, edits: [] };

/** `rules` are those that hold now. */
export function changed(work: Work, rules: ReadOptions, change: Change): Work {
  const { stored } = work;
  const { budget } = change.answers ?? {};
  // An answer that gives the plain budget a column takes its place.
  const earlier =
    typeof budget === "object" && typeof work.answers.budget === "number"
      ? { ...work.answers, budget: undefined }
      : work.answers;
  return {
    ...work,
    ...(change.answers && { answers: merged(earlier, change.answers, "remedy") }),
    ...(change.rules && { rules: merged(rules, change.rules, "remedy") }),
    ...(change.unset && { rules: { ...rules, [change.unset]: undefined } }),
    ...(change.edit && { edits: [...work.edits, change.edit] }),
    ...(change.forgets && { edits: work.edits.filter(({ table }) => table !== change.forgets) }),
    ...(change.settles &&
      stored && { stored: { ...stored, questions: stored.questions?.filter((text) => text !== change.settles) } }),
  };
}
