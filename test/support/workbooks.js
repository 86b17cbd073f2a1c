import { strToU8, zipSync } from "fflate";

const NAMESPACE = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
const RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

function cell(value, column, row, formats) {
  const place = `r="${String.fromCharCode(65 + column)}${row + 1}"`;
  if (value === null) return "";
  if (value.format) return `<c ${place} s="${formats.push(value.format)}"><v>${value.value}</v></c>`;
  if (typeof value === "object") return `<c ${place}${value.type ? ` t="${value.type}"` : ""}>${value.xml}</c>`;
  return typeof value === "number"
    ? `<c ${place}><v>${value}</v></c>`
    : `<c ${place} t="inlineStr"><is><t>${value}</t></is></c>`;
}

function sheetXml({ rows, merges = [], before = "" }, formats) {
  const data = rows.map(
    (cells, row) =>
      `<row r="${row + 1}">${cells.map((value, column) => cell(value, column, row, formats)).join("")}</row>`,
  );
  const merged = merges.map((range) => `<mergeCell ref="${range}"/>`).join("");
  return `<worksheet ${NAMESPACE}>${before}<sheetData>${data.join("")}</sheetData>${merged && `<mergeCells>${merged}</mergeCells>`}</worksheet>`;
}

function stylesXml(formats) {
  const codes = formats.map(
    (code, k) => `<numFmt numFmtId="${164 + k}" formatCode="${code.replaceAll('"', "&quot;")}"/>`,
  );
  const styles = formats.map((_, k) => `<xf numFmtId="${164 + k}"/>`);
  return `<styleSheet ${NAMESPACE}><numFmts>${codes.join("")}</numFmts><cellXfs><xf/>${styles.join("")}</cellXfs></styleSheet>`;
}

/**
 * An .xlsx file from rows by sheet name, or from { rows, merges, state, before }. A cell is a number, a text, null,
 * { value, format }, or { type, xml } for anything else. `settings` is XML for the workbook's own part.
 */
export function workbook(sheets, settings = "") {
  const all = Object.entries(sheets).map(([name, sheet]) => ({
    name,
    ...(Array.isArray(sheet) ? { rows: sheet } : sheet),
  }));
  const each = (make) => all.map((sheet, k) => make(sheet, k + 1)).join("");
  const formats = [];
  const parts = {
    "xl/workbook.xml": `<workbook ${NAMESPACE} xmlns:r="${RELATIONS}"><sheets>${each(({ name, state = "visible" }, k) => `<sheet name="${name}" state="${state}" sheetId="${k}" r:id="r${k}"/>`)}</sheets>${settings}</workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${each((_, k) => `<Relationship Id="r${k}" Type="${RELATIONS}/worksheet" Target="worksheets/sheet${k}.xml"/>`)}</Relationships>`,
    ...Object.fromEntries(all.map((sheet, k) => [`xl/worksheets/sheet${k + 1}.xml`, sheetXml(sheet, formats)])),
    "xl/styles.xml": stylesXml(formats),
  };
  return Buffer.from(
    zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])), { level: 1 }),
  );
}
