import type { Model } from "../../model/kinds/index.js";
import { sitePlanOf } from "../../model/solutions/site-plan.js";
import type { Result } from "../../solve/result.js";
import type { SweepStep } from "../../solve/sweep.js";
import { alternativesNote, headline, LEDGER_NOTE, verdict, warningsOf } from "../plan/sentences.js";
import { sweepTable } from "../plan/sweep-table.js";
import { flowsTable, planTables } from "../plan/tables.js";
import { causesOf, formatAmount, formatCount, formatGap, formatSeconds } from "../text/display.js";
import { escapeHtml, pageOf, section, tableSection } from "./html.js";
import { mapOf } from "./map.js";

const paragraph = (text: string | undefined) => (text ? `<p>${escapeHtml(text)}</p>` : "");
const header = (title: string, main: string, text: string, warnings: readonly string[]) =>
  `<header><p class="quiet">${escapeHtml(title)}</p><h1>${escapeHtml(main)}</h1>${paragraph(text)}${warnings.map((own) => `<p class="warning">${escapeHtml(own)}</p>`).join("")}</header>\n`;

function planSections(model: Model, result: Result): string {
  const { solution } = result;
  const located = solution ? sitePlanOf({ model, solution }) : undefined;
  return [
    section("Map", located && mapOf(located)),
    ...planTables(model, result).map(tableSection),
    paragraph(alternativesNote(result)),
    located ? tableSection(flowsTable(located)) : "",
  ].join("");
}

async function searchSections(result: Result): Promise<string> {
  const { causeChart, historyChart, sizeChart } = await import("./charts.js");
  const { status, limit, variants, trace } = result;
  const amount = (value: number | null) => (value === null ? "none" : formatAmount(value));
  const facts = {
    status: limit ? `${status} (stopped: ${limit})` : status,
    objective: amount(result.objective),
    bound: amount(result.bound),
    gap: formatGap(result.gap),
    variants: variants ? formatCount(variants.total) : "unbounded",
    subgraphs: formatCount(result.subgraphs.visited),
    time: formatSeconds(result.seconds),
    kind: result.kind,
  };
  const list = Object.entries(facts).map(([name, value]) => `<div><dt>${name}</dt><dd>${escapeHtml(value)}</dd></div>`);
  const hasHistory = trace?.history.some(({ objective, bound }) => objective !== null || bound !== null);
  const charts = [
    section("Where the variants went", variants?.total ? causeChart(causesOf(variants)) : undefined),
    section("Best solution and bound over time", trace && hasHistory ? historyChart(trace.history) : undefined),
    section(
      "Variants by cause and subgraph size",
      variants && trace?.ledger.length ? sizeChart(trace.ledger) : undefined,
    ),
  ];
  return `${section("The search", `${paragraph(LEDGER_NOTE)}<dl>${list.join("")}</dl>`)}<div class="charts">${charts.join("")}</div>`;
}

/** One HTML page that needs no network. The charts over time and by size need a result with a `trace`. */
export async function formatReport(model: Model, result: Result, title = model.name ?? result.kind): Promise<string> {
  return pageOf(
    title,
    `${header(title, headline(result), verdict(result), warningsOf(result))}<main>${planSections(model, result)}${await searchSections(result)}</main>`,
  );
}

/** The same for a sweep. `label` names the number that was varied. */
export async function formatSweepReport(steps: readonly SweepStep[], label: string, title = "sweep"): Promise<string> {
  const { sweepChart } = await import("./charts.js");
  const points = steps.map(({ value, result }) => [value, result.objective] as const);
  const open = steps.filter(({ result }) => result.limit !== null).length;
  const text = open === 0 ? "Every step is proven." : `${open} of ${steps.length} steps are not proven.`;
  const curve = section("Objective", points.some(([, objective]) => objective !== null) && sweepChart(label, points));
  return pageOf(
    title,
    `${header(title, `What if: ${label}`, text, warningsOf(steps[0]?.result ?? {}))}<main>${curve}${tableSection(sweepTable(label, steps))}</main>`,
  );
}
