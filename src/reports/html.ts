import { listSome } from "../model/naming.js";
import { type Cell, formatsOf, isNumeric, type Table } from "../plans/tables.js";
import { formatCount } from "../text/display.js";

export const STYLE = `
:root { --ink: #1d2329; --quiet: #56616b; --line: #e1e5e8; --shade: #f1f4f6; --caution: #fff3e0; --accent: #0068a3 }
body { font: 15px/1.45 system-ui, sans-serif; color: var(--ink); max-width: 1100px; margin: 1.5rem auto; padding: 0 1rem }
h1 { font-size: 1.6rem; margin: .1rem 0 } h2 { font-size: 1.1rem; margin: 1.6rem 0 .4rem }
h1, p, li { overflow-wrap: anywhere } header p { margin: 0; font-size: 1.1rem } .quiet { color: var(--quiet) }
dl { display: flex; flex-wrap: wrap; gap: .6rem 2.2rem } dt { color: var(--quiet) } dd { margin: 0; font-size: 1.15rem }
.charts { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 440px), 1fr)); gap: 0 2rem }
svg { max-width: 100%; height: auto } .scroll { max-height: 32rem; overflow: auto }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; min-width: min(100%, 24rem) }
th, td { padding: .25rem .7rem; text-align: left; vertical-align: top; border-bottom: 1px solid var(--line) }
td:first-child:not(.number) { min-width: 8rem } td.list { min-width: 11rem } .number { text-align: right } td.number, .study td { white-space: nowrap }
th { position: sticky; top: 0; background: var(--shade); vertical-align: bottom }
th button { all: unset; cursor: pointer } th button:focus-visible { outline: 2px solid var(--accent) }
th[aria-sort=ascending]::after { content: " ▲" } th[aria-sort=descending]::after { content: " ▼" }
header p.warning { margin-top: .4rem; padding: .3rem .7rem; font-size: .95rem; background: var(--caution); border-left: 4px solid #d55e00 }
tr.binding td { background: var(--caution) }
.map { display: block; width: 100%; background: #f7f9fa; border: 1px solid var(--line); box-sizing: border-box }
.map text { paint-order: stroke; stroke: #f7f9fa; stroke-width: 3px; pointer-events: none }
.map.globe { background: #e3eef5 } .legend span { margin-right: 1rem; display: inline-block }
details { margin-top: 2rem; border-top: 1px solid var(--line) } summary { cursor: pointer; padding: .7rem 0; font-size: 1.1rem; font-weight: 700 }
@media (max-width: 640px) {
  body { font-size: 14px } h1 { font-size: 1.25rem } header p { font-size: 1rem } th, td { padding: .25rem .45rem }
  .map text { font-size: 28px; stroke-width: 6px } .map .minor { display: none } td:first-child:not(.number) { min-width: 7rem }
  .map circle { stroke-width: 2px }
}
@media print {
  body { margin: 0; font-size: 11px } .scroll { max-height: none; overflow: visible } .map { max-height: 60vh } details:not([open]) { display: none }
  * { print-color-adjust: exact } th, td { padding: .2rem .4rem }
  th { position: static } tr, svg, .figure { break-inside: avoid } h2 { break-after: avoid } td:first-child:not(.number) { min-width: 0 }
}`;

/** A click on a header sorts by its column, and another turns the order round. */
export const SCRIPT = `
document.addEventListener("click", ({ target }) => {
  const header = target.closest("th");
  if (!header?.querySelector(":scope > button")) return;
  const sign = header.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of header.parentNode.cells) other.removeAttribute("aria-sort");
  header.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const body = header.closest("table").tBodies[0];
  const { compare } = new Intl.Collator([], { numeric: true });
  const isNumeric = header.classList.contains("number");
  const keyed = [...body.rows].map((row) => [row, row.cells[header.cellIndex]]);
  keyed.sort(([, a], [, b]) => sign * (isNumeric ? (a.dataset.value ?? -1e300) - (b.dataset.value ?? -1e300) : compare(a.textContent, b.textContent)));
  for (const [row] of keyed) body.append(row);
});`;

/** Its SHA-256, by which the page's policy allows it. */
const SCRIPT_HASH = "yUA+bx/Ls6R2z4FAQevafiHsMyKxTz39Kb6l26/VFq0=";

/** The table of flows has them all. */
const MOST_NAMES = 30;

export const escapeHtml = (text: string) => text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

export const paragraph = (text: string | undefined) => (text ? `<p>${escapeHtml(text)}</p>` : "");
export const header = (title: string, main: string, text: string, warnings: readonly string[]) =>
  `<header><p class="quiet">${escapeHtml(title)}</p>${warnings.map((own) => `<p class="warning">${escapeHtml(own)}</p>`).join("")}<h1>${escapeHtml(main)}</h1>${paragraph(text)}</header>\n`;

export const section = (title: string, html: string | undefined | false) =>
  html ? `<section><h2>${escapeHtml(title)}</h2>${html}</section>\n` : "";

function cellHtml(cell: Cell, format: (value: number) => string): string {
  if (typeof cell === "number") return `<td class="number" data-value="${cell}">${format(cell)}</td>`;
  if (cell === null || typeof cell === "string")
    return `<td${(cell ?? "").length > 40 ? ' class="list"' : ""}>${escapeHtml(cell ?? "")}</td>`;
  return `<td class="list">${escapeHtml(listSome(cell, MOST_NAMES)).replace(/(^|, )([+−]) /g, "$1$2&nbsp;")}</td>`;
}

/** `data-choice` marks the rows of sites and projects, for a page that lets people force them in or out. */
export function tableSection(whole: Table, mostRows = Infinity): string {
  const table = { ...whole, rows: whole.rows.slice(0, mostRows) };
  const { title, headers, rows } = table;
  const areChoices = /^(Open sites|Chosen|Left out)$/.test(title);
  const rest =
    whole.rows.length > mostRows
      ? `<p class="quiet">And ${formatCount(whole.rows.length - mostRows)} more, which the workbook has.</p>`
      : "";
  const head = headers.map(
    (header, k) => `<th${isNumeric(table, k) ? ' class="number"' : ""}><button>${escapeHtml(header)}</button></th>`,
  );
  const [binding, formats] = [title === "Limits" ? headers.lastIndexOf("binding") : -1, formatsOf(table)];
  const body = rows.map(
    (row) =>
      `<tr${row[binding] ? ' class="binding"' : ""}${areChoices ? ` data-choice="${escapeHtml(String(row[0]))}"` : ""}>${row.map((cell, k) => cellHtml(cell, formats[k])).join("")}</tr>`,
  );
  return section(
    title,
    rows.length > 0 &&
      `<div class="scroll"><table><thead><tr>${head.join("")}</tr></thead><tbody>${body.join("\n")}</tbody></table></div>${rest}`,
  );
}

/** A page that stands alone. Its policy lets nothing load, and no script run but its own. */
export function pageOf(title: string, body: string): string {
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${SCRIPT_HASH}'">
<title>${escapeHtml(title)}</title><style>${STYLE}</style><script>${SCRIPT}</script></head>
<body>${body}</body></html>
`;
}
