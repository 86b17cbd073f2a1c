// The build bundles this file with the library, of which it needs a small part.
import writeExcelFile from "write-excel-file/universal";
import { escaped } from "../sheets/xlsx/escapes.js";
import type { Cell, Table } from "./tables.js";

/** Excel's limit for a cell. */
const MOST_CHARACTERS = 32_767;

/** A cell of type String is never run as a formula. */
function excelCell(cell: Cell, isData: boolean) {
  if (cell === null) return null;
  if (typeof cell === "number")
    return { type: Number, value: cell, ...(!isData && { format: Number.isInteger(cell) ? "#,##0" : "#,##0.00##" }) };
  return {
    type: String,
    value: escaped(typeof cell === "string" ? cell : cell.join(", ")).slice(0, MOST_CHARACTERS),
    format: "@",
  };
}

/** A sheet for each table, named by its title. */
export async function workbookOf(tables: readonly Table[], isData: boolean): Promise<Uint8Array> {
  const sheets = tables.map(({ title, headers, rows }) => ({
    sheet: title,
    stickyRowsCount: 1,
    columns: headers.map((header, k) => ({
      width: Math.min(
        header === "meaning" ? 120 : 60,
        3 +
          Math.max(
            10,
            header.length,
            ...rows.slice(0, 200).map((row) => (typeof row[k] === "number" ? 0 : String(row[k]).length)),
          ),
      ),
    })),
    data: [
      headers.map((value) => ({ type: String, value: escaped(value), fontWeight: "bold" as const })),
      ...rows.map((row) => row.map((cell) => excelCell(cell, isData))),
    ],
  }));
  return new Uint8Array(await (await writeExcelFile(sheets).toBlob()).arrayBuffer());
}
