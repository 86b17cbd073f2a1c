import type { Model } from "../model/kinds/index.js";
import { type SitePlan, sitePlanOf } from "../model/solutions/site-plan.js";
import { sum } from "../model/vectors.js";
import { planTables } from "../plans/plan-tables.js";
import {
  alternativesNote,
  assumptionsTable,
  comparisonHeadline,
  credit,
  distanceNote,
  explanationNote,
  headline,
  LEDGER_NOTE,
  rulesNote,
  sharedWarnings,
  verdict,
  warningsOf,
} from "../plans/sentences.js";
import { choicesTable, comparisonTable, sweepTable } from "../plans/series-tables.js";
import { costParts, countsCosts, flowsTable } from "../plans/tables.js";
import type { Compared } from "../solve/compare.js";
import type { Result } from "../solve/result.js";
import type { SweepStep } from "../solve/sweep.js";
import { causesOf, formatAmount, formatCount, formatGap, formatSeconds } from "../text/display.js";
import { escapeHtml, header, pageOf, paragraph, section, tableSection } from "./html.js";
import { mapOf } from "./map.js";

const MOST_OPEN_ROWS = 100;

async function distanceSection(plan: SitePlan | undefined, result: Result): Promise<string> {
  const { distances } = result.breakdown ?? {};
  if (!plan || !distances) return "";
  const deliveries = plan.shipments.flatMap(({ distance, amount }) =>
    distance === undefined ? [] : { distance, amount },
  );
  const chart = (await import("./charts.js")).distanceChart(deliveries, sum(plan.demand), distances.unit);
  return section("Demand served within each distance", `${paragraph(distanceNote(result))}${chart}`);
}

const folded = (title: string, html: string) => `<details><summary>${escapeHtml(title)}</summary>${html}</details>\n`;

async function planSections(model: Model, result: Result, mostRows?: number): Promise<string> {
  const { solution } = result;
  const located = solution ? sitePlanOf({ model, solution }) : undefined;
  const lanes = flowsTable(model, result);
  const flows = result.breakdown?.assignment
    ? { ...lanes, title: "Pairs", headers: ["agent", "task", ...lanes.headers.slice(2)] }
    : lanes;
  return [
    section("Map", located && (await mapOf(located))),
    ...planTables(model, result).map((table) => tableSection(table, mostRows)),
    paragraph(alternativesNote(result)),
    paragraph(explanationNote(result)),
    await distanceSection(located, result),
    // A browser lays out only what is open.
    flows.rows.length > MOST_OPEN_ROWS
      ? folded(`All ${formatCount(flows.rows.length)} flows`, tableSection(flows, mostRows))
      : tableSection(flows, mostRows),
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
  return folded(
    "How the search went",
    `${paragraph(`${LEDGER_NOTE} ${credit(result)}`)}<dl>${list.join("")}</dl><div class="charts">${charts.join("")}</div>`,
  );
}

/** One HTML page that needs no network. The charts over time and by size need a result with a `trace`. `mostRows` cuts long tables, and `showsSearch: false` leaves out how the search went. */
export async function formatReport(
  model: Model,
  result: Result,
  title = model.name ?? result.kind,
  { mostRows, showsSearch = true }: { readonly mostRows?: number; readonly showsSearch?: boolean } = {},
): Promise<string> {
  return pageOf(
    title,
    `${header(title, headline(result), `${verdict(result)} ${rulesNote(model) ?? ""}`.trim(), warningsOf(result))}<main>${await planSections(model, result, mostRows)}${tableSection(assumptionsTable(model), mostRows)}${showsSearch ? await searchSections(result) : ""}</main>`,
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

/** The same for scenarios. */
export async function formatComparisonReport(rows: readonly Compared[], title = "scenarios"): Promise<string> {
  const { scenarioChart } = await import("./charts.js");
  const costs = rows.map(
    ({ result: { breakdown } }) => new Map(breakdown && countsCosts(breakdown) ? costParts(breakdown) : []),
  );
  const names = [...new Set(costs.flatMap((own) => [...own.keys()]))];
  const parts = new Map(names.map((name) => [name, costs.map((own) => own.get(name) ?? null)]));
  if (parts.size === 0)
    parts.set(
      "objective",
      rows.map(({ result }) => result.objective),
    );
  const chart =
    rows.some(({ result }) => result.solution) &&
    scenarioChart(
      rows.map(({ name, result }) => (result.solution ? name : `${name} (no plan)`)),
      parts,
    );
  const warnings = warningsOf({ warnings: sharedWarnings(rows) });
  const proof = rows.every(({ result }) => result.limit === null)
    ? "Each plan is proven best under its scenario's rules."
    : "";
  // The last column is text, and needs the page's width.
  const { title: name, headers, rows: cells } = comparisonTable(rows);
  const figures = { title: name, headers: headers.slice(0, -1), rows: cells.map((row) => row.slice(0, -1)) };
  const changes = {
    title: "What changes",
    headers: [headers[0], ...headers.slice(-1)],
    rows: cells.map((row) => [row[0], ...row.slice(-1)]),
  };
  const sections = [
    section(names.length > 0 ? "Costs" : "Objective", chart),
    ...[figures, changes, choicesTable(rows)].map((table) => tableSection(table)),
  ];
  return pageOf(title, `${header(title, comparisonHeadline(rows), proof, warnings)}<main>${sections.join("")}</main>`);
}
