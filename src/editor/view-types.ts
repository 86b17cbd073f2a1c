// A table as the page shows it.

import type { ColumnSpec } from "../tables/problem/schema.js";
import type { Part } from "./work.js";

export interface CellView {
  readonly text: string;
  readonly isBad?: boolean;
  /** Its row and its column in the file, where it can be corrected. */
  readonly at?: readonly [number, number];
}

export interface ColumnView {
  readonly header: string;
  /** The role that is just this column. */
  readonly role?: string;
  /** What else it is used for, in words. Without either, it is not used. */
  readonly use?: string;
  readonly isGuess: boolean;
  readonly spec?: ColumnSpec;
  /** It has empty cells where numbers are needed. */
  readonly hasGaps: boolean;
}

export interface TableView {
  /** What edits call it, and what messages do. */
  readonly id: string;
  readonly source: string;
  readonly file: string;
  /** A part that no menu offers is in words. */
  readonly part: Part | string;
  readonly isGuess: boolean;
  readonly roles: Readonly<Record<string, string>>;
  /** The roles that are no single column. */
  readonly formulas: Readonly<Record<string, string>>;
  readonly size: number;
  readonly width: number;
  readonly where?: string;
  readonly kept: number;
  readonly columns: readonly ColumnView[];
  readonly rows: readonly { readonly number: number; readonly isKept: boolean; readonly cells: readonly CellView[] }[];
  readonly badCells: number;
  readonly lanes?: {
    readonly holds?: string;
    readonly rowsAre?: "from" | "to";
    readonly from?: string;
    readonly to?: string;
  };
  /** What lanes call its sites. */
  readonly tiers: readonly string[];
}

/** What was only guessed about a table: its part, under an empty header, and its columns' roles. A confirmation holds for one key. */
export const guessesIn = ({ id, part, isGuess, columns }: TableView) =>
  [{ header: "", role: part, isGuess }, ...columns]
    .filter((own) => own.isGuess)
    .map(({ header, role }) => ({ header, key: [id, header, role].join("\n") }));
