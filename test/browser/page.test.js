// The web page's way from files to a plan, its worker and its accessibility. editor.test.js has the editing of a problem.
import { readFileSync, statSync, truncateSync } from "node:fs";
import axe from "axe-core";
import { expect, test } from "vitest";
import { generate, solve } from "../../dist/index.js";
import { formatModelWorkbook, readModel } from "../../dist/io/index.js";
import { formatAmount } from "../../dist/text/display.js";
import { dmethod } from "../support/command.js";
import { costOf, isFirefox, webPage } from "../support/web-page.js";

const { path, written, address, open } = await webPage();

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
  await choose(...["sites", "customers", "costs"].map((name) => `instances/bakery/${name}.csv`));
  await sees("Choose among 5 sites to serve 10 customers");
  expect(await page.getByLabel("Role of fixed cost in sites.csv").inputValue()).toBe("fixedCost");
  await click("Add rules");
  await type("Open sites: at least", "4");
  await type("Open sites: at most", "4");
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
  await click("Add it to this problem");
  await page.getByLabel("Role of the table old.csv").selectOption("none");
  await click("Solve");
  await sees("for a total of 7.");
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
  page.on("dialog", (dialog) => dialog.accept());
  await click("Start again");
  await choose(
    path("sites.csv", "site,Aaa,Bbb,x,y\nS,900,20,0,0\nT,800,30,1,1\n"),
    path("customers.csv", "customer,demand,x,y\nC,25,0,1\n"),
  );
  await page.getByLabel("Role of Aaa").selectOption("fixedCost");
  await settled();
  await sees("Which column has the capacity?");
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
  await click("Add it to this problem");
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
  await click("Alternatives");
  await sees("The alternatives are proven");
  await click("Explain");
  await sees("Each decision reversed");
  await sees("The alternatives are proven");
  await click("Crossroads closed");
  await page.getByLabel("Name of the scenario").fill("With Crossroads");
  await click("Keep");
  await click(/^Compare/);
  await page.getByRole("cell", { name: "With Crossroads" }).first().waitFor();
  const [, { result }] = JSON.parse(dmethod(["compare", "instances/dairy", "--json"]).stdout);
  await sees(formatAmount(result.objective));
  expect(statSync(await download("Workbook", "scenarios.xlsx")).size).toBeGreaterThan(1000);
  await click("Crossroads forced open");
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

// Firefox's driver cannot run code in a worker.
test.skipIf(isFirefox)("a model that needs HiGHS is solved", async () => {
  // A small program needs no HiGHS.
  const rows = Array.from({ length: 400 }, (_, k) => `r${k}: x${k} + 2 x${(k + 1) % 400} <= ${4.5 + (k % 7)}`);
  const text = `Maximize\nobj: ${rows.map((_, k) => `x${k}`).join(" + ")}\nSubject To\n${rows.join("\n")}\nEnd\n`;
  const model = await readModel(path("blend.lp", text));
  const { page, choose, click, sees } = await open();
  await choose(path("blend.lp"));
  await sees("Maximise over 400 variables");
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

test("a stop keeps the plan, the search goes on from there, and downloads work meanwhile", async () => {
  const { page, choose, button, click, sees, download } = await open();
  await choose(path("hard.json", HARD));
  await button("Solve").click();
  await page.locator(".activity dd", { hasText: /\d%/ }).waitFor();
  await click("Stop");
  await sees("This plan is not proven best (interrupted)");
  await button("Continue").click();
  await button("Take away").click();
  expect(dmethod(["check", path("hard.json"), await download("workbook", "stopped.xlsx")]).status).toBe(0);
  expect(await readModel(await download("Save", "hard.dmethod.json"))).toMatchObject({ kind: "binary-program" });
  await click("Stop");
  await click(/^Plan$/);
  await sees("This plan is not proven best (interrupted)");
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
  await button(/^Start$/).click();
  await click("Bakeries");
  await click("Solve");
  expect(await page.locator("h1").textContent()).toContain("4,415.80");
});

test.skipIf(isFirefox)("a worker that dies, with an error or without, is reported and replaced", async () => {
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
  page.on("dialog", (dialog) => dialog.accept());
  await click("Remove large.xlsx");
  truncateSync(path("huge.csv", ""), 300e6);
  await choose(path("huge.csv"));
  await sees("huge.csv: its size exceeds the limit of 200 MB");
});

test("the keyboard alone gets from an example to a forced site and a download", async () => {
  const { page, sees, settled, download } = await open();
  const tabTo = async (name, key = "Tab") => {
    for (let presses = 0; presses < 200; presses++) {
      await page.keyboard.press(key);
      const label = await page.evaluate(
        () => (document.activeElement.labels?.[0] ?? document.activeElement).textContent,
      );
      if (label.trim().startsWith(name)) return;
    }
    throw new Error(`Tab does not reach ${name}`);
  };
  const press = async (name, key) => {
    await tabTo(name, key);
    await page.keyboard.press("Enter");
    await settled();
  };
  await press("Bakeries");
  await press("Add rules");
  await tabTo("Open sites: at least");
  await page.keyboard.type("4");
  await press("Solve", "Shift+Tab");
  await press("Old Mill open");
  await sees(await costOf("instances/bakery", { open: { min: 4 }, forceClosed: ["Old Mill"] }));
  await press("Take this plan away", "Shift+Tab");
  const file = await download("", "keyboard.xlsx", () => press("The plan as a workbook"));
  expect(dmethod(["check", "instances/bakery", file]).status).toBe(0);
});

test.each([
  ["light", 1366],
  ["dark", 320],
])("in %s at a width of %i, each step fits and passes axe-core", async (colorScheme, width) => {
  const { page, click, choose, sees } = await open({
    ...(!isFirefox && { colorScheme }),
    viewport: { width, height: 800 },
  });
  await page.evaluate(axe.source);
  const inspect = async () => {
    await page.mouse.move(0, 0);
    await page.evaluate(() => Promise.all(document.getAnimations().map(({ finished }) => finished)));
    const { violations } = await page.evaluate(() => window.axe.run());
    expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
  };
  await inspect();
  for (const name of [
    "Bakeries",
    "Add rules",
    "Solve",
    "Keep",
    "Old Mill open",
    "Keep",
    /^Compare/,
    "Sweep",
    "Take away",
  ]) {
    await click(name);
    await inspect();
  }
  await click(/^Start$/);
  await choose(path("towns.csv", readFileSync("instances/towns.csv", "utf8").replace(/\d+\n$/, "lots\n")));
  await sees("What is towns.csv for?");
  await inspect();
  page.on("dialog", (dialog) => dialog.accept());
  await click("Begin a new problem");
  await sees("your answer");
  await page.getByText("Filter the rows").click();
  await click("Correct cells");
  await inspect();
});
