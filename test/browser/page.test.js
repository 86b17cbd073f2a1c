// The web page, opened from disk with the network off.
import { execSync } from "node:child_process";
import { cpSync, readFileSync, statSync, truncateSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import axe from "axe-core";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { generate, solve } from "../../dist/index.js";
import { formatModelWorkbook, readModel } from "../../dist/io/index.js";
import { formatAmount } from "../../dist/io/text/display.js";
import { launchChromium } from "../support/chromium.js";
import { dmethod, scratch } from "../support/command.js";

const path = scratch();
const written = dmethod(["page", "--output", path("page.html")]);
const address = pathToFileURL(resolve(path("page.html"))).href;
const browser = await launchChromium();
afterAll(() => browser.close());

/** Whatever a test does, the page may fetch nothing and raise no error. */
async function open(settings = {}) {
  const context = await browser.newContext({ offline: true, ...settings });
  const page = await context.newPage();
  const faults = [];
  context.on(
    "request",
    (request) => request.url() === address || request.url().startsWith("blob:") || faults.push(request.url()),
  );
  page.on("pageerror", (error) => faults.push(error.message));
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  await page.goto(address);
  const button = (name) => page.getByRole("button", { name }).first();
  const settled = () => page.locator(".busy").waitFor({ state: "detached", timeout: 100_000 });
  return {
    page,
    button,
    settled,
    click: (name) => button(name).click().then(settled),
    sees: (text) => page.getByText(text).first().waitFor({ timeout: 60_000 }),
    choose: (...files) => page.setInputFiles("[type=file]", files),
    async type(label, text) {
      await page.getByLabel(label, { exact: true }).fill(text);
      await page.keyboard.press("Tab");
      await settled();
    },
    async download(name, file) {
      const [download] = await Promise.all([page.waitForEvent("download"), button(name).click()]);
      await download.saveAs(path(file));
      return path(file);
    },
    /** Runs the command line that the page shows. */
    async rerun() {
      const line = (await page.locator(".command code").textContent()).replace(
        "dmethod",
        `"${process.execPath}" "${resolve("dist/cli/launch.cjs")}"`,
      );
      return JSON.parse(execSync(`${line} --json`, { cwd: path(""), stdio: "pipe" }));
    },
  };
}

const costOf = async (model, options) => formatAmount((await solve(await readModel(model, options))).objective);

test("it is one small file, which may not connect", async () => {
  expect(written).toMatchObject({ status: 0, stdout: expect.stringContaining(address) });
  expect(statSync(path("page.html")).size).toBeLessThan(4e6);
  const { page, sees } = await open();
  await sees("Your data stays on this computer");
  const refused = await page.evaluate(
    () =>
      new Promise((done) => {
        document.addEventListener("securitypolicyviolation", ({ effectiveDirective }) => done(effectiveDirective));
        fetch("data:,").then(
          () => done("nothing"),
          () => {},
        );
      }),
  );
  expect(refused).toBe("connect-src");
});

test("from several files to rules, a forced site, and downloads that the command accepts", async () => {
  const { page, choose, click, sees, type, download, rerun } = await open();
  cpSync("instances/bakery", path("tables"), { recursive: true });
  await choose(...["sites", "customers", "costs"].map((name) => path(`tables/${name}.csv`)));
  await sees("Choose among 5 sites to serve 10 customers");
  expect(await page.getByLabel("Role of fixed cost in sites.csv").inputValue()).toBe("fixed-cost");
  await click("Add rules");
  await type("Number of open sites", "four");
  await sees("open: Expected a whole number");
  await type("Number of open sites", "4");
  await click("Solve");
  await sees(`Open 4 sites, at a cost of ${await costOf("instances/bakery", { open: 4 })}.`);
  await page.locator('rect[data-choice="Old Mill"]').click();
  const cost = await costOf("instances/bakery", { open: 4, forceClosed: ["Old Mill"] });
  await sees(`at a cost of ${cost}.`);
  expect(await page.locator(".difference").textContent()).toMatch(
    /costs [\d.,]+ \(.*%\) more than the one before.*− Old Mill/,
  );
  await sees("Rules: exactly 4 open; Old Mill forced closed.");
  await click("Take this plan away");
  const workbook = await download("The plan as a workbook", "plan.xlsx");
  expect(dmethod(["check", "instances/bakery", workbook, "--open", 4, "--force-closed", "Old Mill"])).toMatchObject({
    status: 0,
  });
  expect(readFileSync(await download("The report", "report.html"), "utf8")).toContain(cost);
  expect(await costOf(await download("The model as it was read", "model.xlsx"))).toBe(cost);
  expect(formatAmount((await rerun()).objective)).toBe(cost);
});

test("a wrong guess is corrected by a menu, and a table is left out by another", async () => {
  const { page, choose, click, sees, rerun, settled } = await open();
  await choose(path("list.csv", "project,npv,margin,cost\nA,9,1,5\nB,1,7,5\n"));
  await page.getByLabel("Budget").fill("5");
  await click("Use this");
  await click("Solve");
  await sees("for a total of 9.");
  await click("Check");
  await page.getByLabel("Role of margin").selectOption("value");
  await settled();
  expect(await page.getByLabel("Role of npv").inputValue()).toBe("");
  await click("Solve");
  await sees("for a total of 7.");
  await click("Take away");
  expect((await rerun()).objective).toBe(7);
  await click("Check");
  await choose(path("old.csv", "project,npv,cost\nA,2,5\nB,3,5\n"));
  await page.getByLabel("Role of the table old.csv").selectOption("ignore");
  await sees("old.csv: left out");
});

test("a correction leaves the other questions open, and a limit goes with its own column", async () => {
  const { page, choose, click, sees, settled } = await open();
  await choose(path("odd.csv", "project,npv,capex 1,capex 2,crew\nA,9,5,1,1\nB,7,1,5,1\nC,1,1,1,1\n"));
  await page.getByLabel("Budget: capex 1").fill("6");
  await page.getByLabel("Budget: capex 2").fill("2");
  await click("Use this");
  await click("Solve");
  await sees("for a total of 10.");
  await page.goBack();
  await page.getByLabel("Role of capex 2").selectOption("");
  await settled();
  await click("Solve");
  await sees("for a total of 16.");
  await click("Start");
  await click("Remove odd.csv");
  await choose(
    path("sites.csv", "site,Aaa,Bbb,x,y\nS,900,20,0,0\nT,800,30,1,1\n"),
    path("customers.csv", "customer,demand,x,y\nC,25,0,1\n"),
  );
  await page.getByLabel("Role of Aaa").selectOption("fixed-cost");
  await sees("“Aaa” as fixed cost");
  await settled();
  await sees("no column for capacity; the columns are");
});

test("a bad cell is marked in place with the command's message, and the choices outlast its mending", async () => {
  const { page, choose, click, sees, type } = await open();
  const list = (last) =>
    path("bad.csv", `project,npv,cost\n${Array.from({ length: 30 }, (_, k) => `P${k},5,2`).join("\n")}\nZ,9,${last}\n`);
  await choose(list("tbd"));
  await click("Add rules");
  await type("Budget", "4");
  await click("Check");
  const { stderr } = dmethod(["solve", path("bad.csv"), "--budget", 4]);
  expect(stderr).toContain(await page.locator(".sheet .fault p").textContent());
  expect(await page.locator("tr.bad td.line, td.bad").allTextContents()).toEqual(["32", "tbd"]);
  await choose(list("2"));
  await sees("Choose among 31 projects");
  await click("Solve");
  await sees("for a total of 14.");
});

test("pasted cells and dropped files are read, and names stay text", async () => {
  const { page, click, sees } = await open();
  const name = "<img src=x onerror=alert(1)>";
  await page
    .getByLabel("Cells")
    .fill(`site\tcapacity\tfixed cost\tx\ty\t<b>\n${name}\t9\t1\t0\t0\ta\nB\t9\t5\t3\t4\tb\n`);
  await click("Add the table");
  const dataTransfer = await page.evaluateHandle(() => {
    const own = new DataTransfer();
    own.items.add(new File(["customer,demand,x,y\nC,2,3,0\n"], "<i>.csv"));
    return own;
  });
  await page.dispatchEvent("body", "drop", { dataTransfer });
  await page.getByLabel("Cost per unit and distance").fill("1");
  await click("Use this");
  expect(await page.locator("img, b, i").count()).toBe(0);
  await click("Solve");
  await page.getByRole("cell", { name }).first().click();
  await sees("at a cost of 13.");
  await sees(`− ${name}`);
  expect(await page.locator("img, b, i").count()).toBe(0);
  await click("Undo");
  await sees("at a cost of 7.");
});

test("alternatives, explanations, a sweep and scenarios are a button each", async () => {
  const { page, click, sees, download } = await open();
  await click("A dairy");
  await click("Solve");
  await click("Keep");
  await click("Alternatives");
  await sees("The alternatives are proven");
  await click("Explain");
  await sees("Each decision reversed");
  await click("Crossroads closed");
  await page.getByLabel("Name of the scenario").fill("With Crossroads");
  await click("Keep");
  await click(/^Compare/);
  await sees("no scenario does better than First plan");
  await sees("+ Crossroads");
  await click("Crossroads forced open");
  await click("Solve the listed scenarios");
  const [, { result }] = JSON.parse(dmethod(["compare", "instances/dairy", "--json"]).stdout);
  await sees(formatAmount(result.objective));
  expect(statSync(await download("Workbook", "scenarios.xlsx")).size).toBeGreaterThan(1000);
  await page.getByLabel("Vary").selectOption({ label: "Demand factor" });
  await click("Sweep");
  await sees(await costOf("instances/dairy", { demandFactor: 0.8 }));
  expect(await page.locator(".report tbody tr").count()).toBe(5);
});

test.each(["Bakeries", "Projects", "Clinics", "A team"])("the example %s solves", async (name) => {
  const { page, click } = await open();
  await click(new RegExp(`^${name}`));
  await click("Solve");
  expect(await page.locator(".report header").textContent()).toContain("This plan is proven best.");
});

test("a template solves as it is", async () => {
  const { choose, click, sees, download } = await open();
  const file = await download("network.xlsx", "network.xlsx");
  await choose(file);
  await click("Solve");
  await sees(await costOf(file));
});

test("a model that needs HiGHS is solved", async () => {
  const text = "Maximize\nobj: 3 x + 2 y\nSubject To\na: x + y <= 4.5\nb: x + 3 y <= 6\nc: 2 x - y <= 5\nEnd\n";
  const model = await readModel(path("blend.lp", text));
  const { page, choose, click, sees } = await open();
  await choose(path("blend.lp"));
  await sees("Maximise over 2 variables");
  await page.workers()[0].evaluate(() => {
    const { compile } = WebAssembly;
    self.sizes = [];
    WebAssembly.compile = (bytes) => self.sizes.push(bytes.byteLength) && compile(bytes);
  });
  await click("Solve");
  await sees(formatAmount((await solve(model)).objective));
  expect(await page.workers()[0].evaluate(() => self.sizes)).toContain(
    statSync("node_modules/highs/build/highs.wasm").size,
  );
});

const HARD = generate("binary-program", { variables: 250, rows: 30 });

test("a stop keeps the plan", async () => {
  const { page, choose, button, click, sees, download } = await open();
  await choose(path("hard.json", HARD));
  await button("Solve").click();
  await page.locator(".activity dd", { hasText: /\d%/ }).waitFor();
  await click("Stop");
  await sees("This plan is not proven best (interrupted)");
  await click("Take away");
  expect(dmethod(["check", path("hard.json"), await download("workbook", "stopped.xlsx")]).status).toBe(0);
});

test("HiGHS solves in a worker of its own, which Stop ends, and the page says who did the work", async () => {
  const { page, choose, click, sees, rerun } = await open();
  const model = generate("binary-program", { variables: 20, rows: 3 });
  await choose(path("small.json", model));
  await click("Rules");
  await page.getByLabel("Engine").selectOption("highs");
  await click("Solve");
  await sees(formatAmount((await solve(model)).objective));
  await sees("This plan is proven best. HiGHS found the plan and gave the proof.");
  await click("Take away");
  expect((await rerun()).highs.gaveProof).toBe(true);

  const other = await open();
  await other.choose(path("hard.json", HARD));
  await other.click("Rules");
  await other.page.getByLabel("Engine").selectOption("highs");
  await other.button("Solve").click();
  await other.page.locator(".activity dd", { hasText: /\d%/ }).waitFor();
  await other.click("Stop");
  await other.sees("This plan is not proven best (interrupted)");
  await expect.poll(() => other.page.workers().length, { timeout: 20_000 }).toBe(1);
});

test("other data ends the old solve, and drops its plan", async () => {
  const { page, choose, button, click, sees } = await open();
  page.on("dialog", (dialog) => dialog.accept());
  await choose(path("hard.json", HARD));
  await button("Solve").click();
  await sees("best plan so far");
  await button("Start").click();
  await click("Bakeries");
  await click("Solve");
  expect(await page.locator("h1").textContent()).toContain("4,415.80");
});

test("a worker that dies, with an error or without, is reported and replaced", async () => {
  const { page, choose, button, click, sees, type } = await open();
  await choose(path("hard.json", HARD));
  for (const [death, cause] of [
    [
      () =>
        setTimeout(() => {
          throw new Error("out of memory");
        }),
      "out of memory",
    ],
    [() => setTimeout(() => self.close(), 50), "it did not answer"],
  ]) {
    await button("Solve").click();
    await sees("best plan so far");
    await page.workers().at(-1).evaluate(death);
    if (cause !== "out of memory") await click("End it");
    await sees(new RegExp(`The solver has stopped: .*${cause}`));
  }
  await click("Rules");
  await type("Time limit", "0.2");
  await click("Solve");
  await sees("stopped at the time limit");
});

test("100,000 lanes are previewed by a few rows, and a file past the limit is refused", async () => {
  const { page, choose, sees, click } = await open();
  const { coordinates, ...model } = generate("facility-location", { sites: 100, customers: 1000 });
  await choose(path("large.xlsx", Buffer.from(await formatModelWorkbook(model))));
  await sees("Choose among 100 sites to serve 1,000 customers");
  expect(await page.locator("#app *").count()).toBeLessThan(3000);
  await click("Remove large.xlsx");
  truncateSync(path("huge.csv", ""), 300e6);
  await choose(path("huge.csv"));
  await sees("huge.csv: its size exceeds the limit of 200 MB");
});

test("the keyboard alone gets from an example to a forced site and a download", async () => {
  const { page, sees, settled } = await open();
  const tabTo = async (name) => {
    for (let presses = 0; presses < 200; presses++) {
      await page.keyboard.press("Tab");
      const label = await page.evaluate(
        () => (document.activeElement.labels?.[0] ?? document.activeElement).textContent,
      );
      if (label.trim().startsWith(name)) return;
    }
    throw new Error(`Tab does not reach ${name}`);
  };
  const press = async (name) => {
    await tabTo(name);
    await page.keyboard.press("Enter");
    await settled();
  };
  await press("Bakeries");
  await press("Add rules");
  await tabTo("Number of open sites");
  await page.keyboard.type("4");
  await press("Solve");
  await press("Old Mill open");
  await sees(await costOf("instances/bakery", { open: 4, forceClosed: ["Old Mill"] }));
  await press("Take this plan away");
  const [download] = await Promise.all([page.waitForEvent("download"), press("The plan as a workbook")]);
  expect(download.suggestedFilename()).toBe("plan.xlsx");
});

test.each([
  ["light", 1366],
  ["dark", 375],
])("in %s at a width of %i, each step fits and passes axe-core", async (colorScheme, width) => {
  const { page, click, choose, sees } = await open({ colorScheme, viewport: { width, height: 800 } });
  await page.evaluate(axe.source);
  const inspect = async () => {
    await page.mouse.move(0, 0);
    await page.evaluate(() => Promise.all(document.getAnimations().map(({ finished }) => finished)));
    const { violations } = await page.evaluate(() => window.axe.run());
    expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
  };
  await inspect();
  for (const name of ["Bakeries", "Add rules", "Solve", "Old Mill open", "Sweep", "Take away"]) {
    await click(name);
    await inspect();
  }
  await click("Start");
  await choose(path("towns.csv", readFileSync("instances/towns.csv", "utf8").replace(/\d+\n$/, "lots\n")));
  await sees("questions below");
  await inspect();
});
