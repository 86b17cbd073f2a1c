import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";

import { gzipSync } from "node:zlib";
import { build, preview } from "vite";
import { afterAll, expect, test } from "vitest";
import { createBounder } from "../../dist/bound/index.js";
import { generate, solve } from "../../dist/index.js";
import { launchChromium } from "../support/browsers.js";
import { dmethod, scratch } from "../support/command.js";
import { installPackage } from "../support/install.js";

const path = scratch();
const browser = await launchChromium();
const servers = [];
installPackage(path("site"));

afterAll(async () => {
  await browser.close();
  await Promise.all(servers.map((server) => server.close()));
});

/** Opens a page, and keeps what it and its workers fetch and the errors that it raises. */
async function open(url) {
  const context = await browser.newContext();
  const [requests, errors] = [[], []];
  context.on("request", (request) => requests.push(request.url()));
  const page = await context.newPage();
  page.on("pageerror", (error) => errors.push(error.message));
  await page.goto(url);
  return { page, requests, errors };
}

/** Bundles a page with Vite in a project that has installed the package, and serves it. */
async function openBundled(name, files) {
  for (const [file, content] of Object.entries(files)) path(`site/${name}/${file}`, content);
  const root = path(`site/${name}`);
  const warnings = [];
  const note = (text) => warnings.push(text);
  const customLogger = {
    info() {},
    warn: note,
    warnOnce: note,
    error: note,
    clearScreen() {},
    hasErrorLogged: () => false,
  };
  await build({ root, customLogger });
  // HiGHS's loader has a branch for Node that a browser never takes. Nothing else may ask for a Node module.
  expect(warnings.filter((text) => text.includes("externalized") && !text.includes("node_modules/highs"))).toEqual([]);
  servers.push(await preview({ root, logLevel: "silent", preview: { host: "127.0.0.1", port: 0 } }));
  return open(servers.at(-1).resolvedUrls.local[0]);
}

test("the Web Worker example shows progress, stops, and fetches HiGHS only when it needs it", async () => {
  const example = "docs/examples/web-worker";
  const files = Object.fromEntries(readdirSync(example).map((file) => [file, readFileSync(join(example, file))]));
  const { page, requests, errors } = await openBundled("worker", files);
  const result = () => page.locator("#result:not(:empty)").textContent();
  const fetchedHighs = () => requests.some((url) => url.endsWith(".wasm"));
  await page.click("#solve");
  await page.getByText(/^best \d+, bound \d+/).waitFor();
  await page.click("#stop");
  expect(await result()).toMatch(/^feasible \d+$/);

  const { objective } = await solve(generate("binary-program", { variables: 25, rows: 10 }));
  await page.fill("#variables", "25");
  for (const method of ["engine auto", "bound paper", "engine highs"]) {
    await page.selectOption("#method", method);
    await page.click("#solve");
    expect([await result(), fetchedHighs()]).toEqual([`optimal ${objective}`, method !== "engine auto"]);
  }
  expect(errors).toEqual([]);
});

test("dmethod/bound gives the same bound in a page as in Node", async () => {
  const model = generate("facility-location");
  const { page, errors } = await openBundled("bound", {
    "index.html": '<!doctype html><p></p><script type="module" src="./main.js"></script>',
    "main.js": `import { createBounder } from "dmethod/bound";
      createBounder(${JSON.stringify(model)}).then((bounder) => { document.querySelector("p").textContent = bounder.bound().bound; });`,
  });
  expect(Number(await page.locator("p:not(:empty)").textContent())).toBeCloseTo(
    (await createBounder(model)).bound().bound,
    3,
  );
  expect(errors).toEqual([]);
});

async function openReport(name, model, ...flags) {
  const report = path(`${name}.html`);
  expect(dmethod(["solve", path(`${name}.json`, model), "--report", report, ...flags])).toMatchObject({ status: 0 });
  const opened = await open(pathToFileURL(resolve(report)).href);
  expect([opened.requests.length, opened.errors]).toEqual([1, []]);
  return opened.page;
}

test("the report stands alone, and names in it stay text", async () => {
  const sites = [
    '<img src="x" onerror="document.title=1">',
    "</text></svg><script>document.title=1</script>",
    "{a|b} & {c}",
  ];
  const model = generate("facility-location", { sites: 3, customers: 5, ratio: 1 });
  const page = await openReport("names", { ...model, names: { sites, customers: ["<b>", "&amp;", "'", '"', "$&"] } });
  expect(await page.locator("img, body script, b").count()).toBe(0);
  expect(await page.locator("svg").count()).toBe(5);
  expect(await page.locator("svg text").allTextContents()).toEqual(expect.arrayContaining(sites));
  expect(await page.locator("td").allTextContents()).toEqual(expect.arrayContaining([...sites, "<b>", "&amp;", "$&"]));
});

test("the report of 2^1100 variants has readable counts, and that of an infeasible model its reason", async () => {
  const large = await openReport("large", generate("binary-program", { variables: 1100, rows: 1 }));
  expect(await large.locator("svg text").allTextContents()).toContain("1.36e331");
  expect(await large.content()).not.toMatch(/NaN|Infinity|undefined/);
  const infeasible = await openReport("infeasible", generate("facility-location", { ratio: 0.5 }));
  expect(await infeasible.textContent("body")).toContain("is short of total demand");
});

test("a report of 300 sites and 1,500 customers leads with the plan, sorts, fits a phone and prints whole", async () => {
  const model = generate("facility-location", { sites: 300, customers: 1500 });
  const page = await openReport("wide", model, "--subgraph-limit", 3);
  expect(await page.locator("h2").allTextContents()).toEqual(
    expect.arrayContaining(["Map", "Open sites", "Costs", "Flows"]),
  );
  expect(await page.locator("header").textContent()).toMatch(/Open \d+ sites.*not proven best/);
  expect([await page.locator(".map rect").count(), await page.locator(".map circle").count()]).toEqual([300, 1500]);
  const table = page.locator("table").first();
  const loads = async () =>
    (await table.locator("td:nth-child(2)").allTextContents()).map((text) => Number(text.replace(",", "")));
  const sorted = (await loads()).sort((left, right) => left - right);
  for (const expected of [sorted, sorted.toReversed()]) {
    await table.getByRole("button", { name: "load" }).click();
    expect(await loads()).toEqual(expected);
  }
  await page.setViewportSize({ width: 375, height: 700 });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
  const isCut = () =>
    page.locator(".scroll").evaluateAll((boxes) => boxes.some((box) => box.scrollHeight > box.clientHeight + 1));
  expect(await isCut()).toBe(true);
  await page.emulateMedia({ media: "print" });
  expect(await isCut()).toBe(false);
});

test("at 60° north a degree of longitude is drawn half as long as one of latitude", async () => {
  const coordinates = {
    sites: [[10, 59.5]],
    customers: [
      [11, 59.5],
      [10, 60.5],
    ],
    geographic: true,
  };
  const model = {
    kind: "facility-location",
    capacity: [null],
    fixedCost: [1],
    demand: [1, 1],
    unitCost: [[1, 1]],
    coordinates,
  };
  const page = await openReport("north", model);
  const [east, north] = await page
    .locator('.map g[opacity=".5"] path')
    .evaluateAll((lanes) => lanes.map((lane) => lane.getTotalLength()));
  expect(east / north).toBeCloseTo(Math.cos((59.5 * Math.PI) / 180), 2);
});

test("the report of a sweep has a curve, and a row for each step", async () => {
  const report = path("sweep.html");
  expect(dmethod(["sweep", "instances/projects.csv", "--budget", "0..400:100", "--report", report]).status).toBe(0);
  const { page, errors } = await open(pathToFileURL(resolve(report)).href);
  expect([await page.locator("tbody tr").count(), await page.locator("svg").count(), errors]).toEqual([5, 1, []]);
  expect(await page.locator("tbody tr").first().textContent()).toContain("infeasible");
});

test("dmethod/io reads and writes in a page, with nothing of Node", async () => {
  const { page, errors } = await openBundled("io", {
    "index.html": '<!doctype html><script type="module" src="./main.js"></script>',
    "main.js":
      'import * as io from "dmethod/io"; import { solve } from "dmethod"; Object.assign(window, { io, solve });',
  });
  const files = [
    { name: "book.xlsx", bytes: [...readFileSync("test/fixtures/sheets/inbound-sheet.xlsx")] },
    { name: "wages.csv.gz", bytes: [...gzipSync('DC,"wage, €"\nAlder,1\nBirch,2\n')] },
  ];
  const { warnings, objective } = await page.evaluate(async (own) => {
    const { model } = await io.readSheets(own.map(({ name, bytes }) => ({ name, content: new Uint8Array(bytes) })));
    const stored = await io.formatSolution(model, await window.solve(model), "json");
    return { ...model, ...(await io.parseSolution(stored, await io.parseModel(io.formatModel(model, "json")))) };
  }, files);
  expect([errors, objective, warnings.slice(1)]).toEqual([[], 290, [expect.stringContaining("wage, €")]]);
});
