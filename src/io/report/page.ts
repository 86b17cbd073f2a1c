import type { RowUse } from "../../model/audit.js";
import { auditSolution, LENIENT } from "../../model/check.js";
import { kindOf, type Model } from "../../model/kinds/index.js";
import type { Solution } from "../../model/solution.js";
import type { Result } from "../../solve/result.js";
import { fatesOf, formatCount, formatGap, formatNumber, formatSeconds } from "../magnitude.js";
import { fateChart, historyChart, mapChart, sizeChart } from "./charts.js";

const MOST_TABLE_ROWS = 5000;

const STYLE = `
body { font: 15px/1.4 system-ui, sans-serif; color: #222; max-width: 1140px; margin: 1.5rem auto; padding: 0 1rem }
h1 { font-size: 1.5rem; margin: 0; overflow-wrap: anywhere } h2 { font-size: 1.05rem; margin: 0 0 .4rem }
dl { display: flex; flex-wrap: wrap; gap: .6rem 2.2rem; margin: 1rem 0 1.5rem } dt { color: #666 } dd { margin: 0; font-size: 1.2rem }
main { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 480px), 1fr)); gap: 1.5rem 2.5rem }
svg { max-width: 100%; height: auto } .scroll { max-height: 24rem; overflow: auto }
table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums }
th { position: sticky; top: 0; background: #fff } th, td { padding: .15rem .5rem; text-align: right; border-bottom: 1px solid #e5e5e5 }
th:first-child, td:first-child { text-align: left; overflow-wrap: anywhere } progress { width: 6rem; accent-color: #0072b2 }`;

const escapeHtml = (text: string) => text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
const section = (title: string, html: string | undefined) =>
  html ? `<section><h2>${title}</h2>${html}</section>\n` : "";
const short = (value: number) => formatNumber(Number(value.toPrecision(8)));

/** The cells are HTML. */
function table(headers: readonly string[], rows: readonly (readonly string[])[]): string | undefined {
  if (rows.length === 0) return undefined;
  const line = (tag: string) => (cells: readonly string[]) =>
    `<tr>${cells.map((cell) => `<${tag}>${cell}</${tag}>`).join("")}</tr>`;
  const more = rows.length > MOST_TABLE_ROWS ? `<p>and ${rows.length - MOST_TABLE_ROWS} more</p>` : "";
  return `<div class="scroll"><table>${line("th")(headers)}${rows.slice(0, MOST_TABLE_ROWS).map(line("td")).join("\n")}</table>${more}</div>`;
}

function rowCells({ name, use, lower, upper }: RowUse): string[] {
  const sides =
    lower === upper
      ? [`= ${short(upper)}`]
      : [lower > -Infinity && `≥ ${short(lower)}`, upper < Infinity && `≤ ${short(upper)}`];
  const side = upper < Infinity ? upper : lower;
  const bar =
    side > 0 && use >= 0 ? `<progress value="${use / side}"></progress> ${Math.round((100 * use) / side)}%` : "";
  return [escapeHtml(name), short(use), sides.filter(Boolean).join(", ") || "none", bar];
}

function solutionSections(model: Model, solution: Solution): string {
  const names = kindOf(model).variableNames(model);
  const { values, levels, flows } = solution;
  const chosen = values.flatMap((value, j) =>
    value === 0 ? [] : [[escapeHtml(names[j]), short(value), ...(levels ? [short(levels[j])] : [])]],
  );
  const ends = flows?.map(({ site, customer, amount, to }) => [
    escapeHtml(names[site]),
    escapeHtml(to ?? `customer${customer + 1}`),
    short(amount),
  ]);
  // Rows that the solution does not touch come last.
  const rows = auditSolution(model, solution, LENIENT).rows.toSorted(
    (left, right) => Number(left.use === 0) - Number(right.use === 0),
  );
  return [
    section("Sites, customers and flows", model.kind === "facility-location" ? mapChart(model, solution) : undefined),
    section(
      flows ? "Open sites" : "Variables that are not 0",
      table(["name", "value", ...(levels ? ["level"] : [])], chosen) ?? "<p>none</p>",
    ),
    section("Use of each row", table(["row", "use", "side", "share of the side"], rows.map(rowCells))),
    section("Flows", table(["from", "to", "amount"], ends ?? [])),
  ].join("");
}

/** One HTML page that needs no script and no network. The charts over time and by size need a result with a `trace`. */
export function formatReport(model: Model, result: Result, title = model.name ?? result.kind): string {
  const { status, limit, reason, variants, solution, trace } = result;
  const facts = {
    status: limit ? `${status} (stopped: ${limit})` : status,
    objective: formatNumber(result.objective),
    bound: formatNumber(result.bound),
    gap: formatGap(result.gap),
    variants: variants ? formatCount(variants.total) : "unbounded",
    subgraphs: formatCount(result.subgraphs.visited),
    time: formatSeconds(result.seconds),
    kind: result.kind,
  };
  const hasHistory = trace?.history.some(({ objective, bound }) => objective !== null || bound !== null);
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${escapeHtml(title)}</title><style>${STYLE}</style></head>
<body><h1>${escapeHtml(title)}</h1>
<dl>${Object.entries(facts)
    .map(([name, value]) => `<div><dt>${name}</dt><dd>${value}</dd></div>`)
    .join("")}</dl>
${reason ? `<p>${escapeHtml(reason)}</p>` : ""}<main>
${section("Best solution and bound over time", trace && hasHistory ? historyChart(trace.history) : undefined)}\
${section("Where the variants went", variants?.total ? fateChart(fatesOf(variants)) : undefined)}\
${section("Variants by cause and subgraph size", variants && trace?.ledger.length ? sizeChart(trace.ledger) : undefined)}\
${solution ? solutionSections(model, solution) : ""}</main></body></html>
`;
}
