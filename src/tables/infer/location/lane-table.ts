import { type Heading, looseKeyOf } from "../../../sheets/headers.js";
import type { LanesSpec } from "../../problem/schema.js";
import type { Column } from "../column.js";
import type { PairTable } from "../links/pair-tables.js";
import type { View } from "../views.js";

/** A number of the lanes, and what its header or its sheet says about it. */
export interface Measure {
  readonly formula: string;
  readonly heading: Heading;
}

/** What a list or a matrix gives for the lanes. */
export interface LaneTable {
  readonly pairTable: PairTable;
  readonly view: View;
  readonly cost?: Measure;
  /** Such as a profit, whose sum is to be as large as it can. */
  readonly value?: Measure;
  readonly distance?: Measure;
  /** What a whole customer takes of the site's capacity. */
  readonly use?: Measure;
  readonly roles: LanesSpec;
  /** Only a list has these columns. */
  readonly ends?: readonly Column[];
  readonly product?: Column;
}

export const HALF_MATRIX = "each pair of places is given once, and is taken for both ways";

export const namesPlace = ({ from, to }: PairTable, cell: string) =>
  [from, to].some(({ targets }) => targets.some(({ key }) => key.values.has(looseKeyOf(cell))));
