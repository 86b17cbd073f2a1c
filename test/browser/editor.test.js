// A planner's everyday work in the web page.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { dmethod } from "../support/command.js";
import { costOf, webPage } from "../support/web-page.js";

const { path, open } = await webPage();
const BAKERY = "instances/bakery";
/** What no screen may say. */
const JARGON = /--[a-z]|\bvariants?\b|\ball (the )?rows\b/;

test("saved work opens with its rules and scenarios, and the command solves it", async () => {
  const first = await open();
  await first.click("Bakeries");
  await first.click("Confirm all 6 guesses");
  await first.click("Add rules");
  await first.type("Demand factor", "1.2");
  await first.click("Solve");
  await first.field("Name of the scenario").fill("Growth");
  await first.click("Keep");
  await first.click(/^Rules$/);
  await first.type("Longest lane", "45");
  await first.click("Solve");
  await first.field("Name of the scenario").fill("Short trips");
  await first.click("Keep");
  const file = await first.download("Save", "bakery.dmethod.json");
  await first.page.close();

  const [growth, short] = [{ demandFactor: 1.2 }, { demandFactor: 1.2, maxDistance: 45 }];
  const costs = [await costOf(BAKERY, growth), await costOf(BAKERY, short)];
  expect(await costOf(file)).toBe(costs[1]);
  const { stdout } = dmethod(["compare", file]);
  for (const cost of costs) expect(stdout).toContain(cost);

  const { page, drop, click, sees, field, type, rerun } = await open();
  await drop(file);
  await sees("Choose among 5 sites");
  expect(await page.locator(".sheet", { hasText: "sites.csv" }).locator(".guess").count()).toBe(0);
  expect(await page.locator(".sheet", { hasText: "customers.csv" }).locator(".guess").count()).toBe(5);
  await click("Add rules");
  expect([await field("Demand factor").inputValue(), await field("Longest lane").inputValue()]).toEqual(["1.2", "45"]);
  await type("Longest lane", "");
  await type("Demand factor", "");
  await click("Solve");
  await sees(`at a cost of ${await costOf(BAKERY)}.`);
  await click(/^Growth/);
  await sees(`at a cost of ${costs[0]}.`);
  await click(/^Compare/);
  await sees(costs[1]);
  expect((await rerun()).map(({ name }) => name)).toEqual(["Growth", "Short trips"]);
});

test("work that is not saved is not lost without a warning", async () => {
  const { page, click, type, sees, download, field } = await open();
  const asked = [];
  page.on("dialog", (dialog) => asked.push(dialog.message()) && dialog.dismiss());
  const holdsUp = () => page.evaluate(() => !dispatchEvent(new Event("beforeunload", { cancelable: true })));
  await click("Bakeries");
  expect(await holdsUp()).toBe(false);
  await click("Add rules");
  await type("Demand factor", "1.1");
  expect(await holdsUp()).toBe(true);
  await click("Start again");
  expect(asked).toEqual([expect.stringContaining("not saved")]);
  expect(await field("Demand factor").inputValue()).toBe("1.1");
  await download("Save", "kept.dmethod.json");
  await click("Start again");
  await sees("Drop your files here");
  expect([asked.length, await page.locator(".chip").count()]).toEqual([1, 0]);
});

test("budgets from a row of the table hold beside a new limit, stand in the form, and can be swept", async () => {
  const { page, drop, click, sees, field, pick } = await open();
  await drop(
    path(
      "years.csv",
      "project,npv,cost 2031,cost 2032,staff\nA,9,5,1,1\nB,7,1,5,1\nC,6,2,2,1\nD,1,1,1,1\nAvailable,,7,4,\n",
    ),
  );
  await click("Add rules");
  await pick("The total of", "staff");
  await field("Amount").fill("3");
  await click("Add the limit");
  const shown = ["cost 2031", "cost 2032", "staff"].map((name) => field(`Budget: ${name}`).inputValue());
  expect(await Promise.all(shown)).toEqual(["7", "4", "3"]);
  await click("Solve");
  await sees("for a total of 15.");
  await pick("Vary", "Budget: cost 2032");
  for (const [name, value] of Object.entries({ From: "2", To: "6", Step: "4" })) await field(name).fill(value);
  await click("Sweep");
  expect(await page.locator(".report tbody td:nth-child(3)").allTextContents()).toEqual(["10", "16"]);
});

const PLANTS = "plant,capacity,fixed cost\nP1,100,10\nP2,100,20\n";
const DEPOTS = "depot,capacity,fixed cost\nD1,50,5\nD2,50,6\n";
const SHOPS = "customer,demand\nC1,10\nC2,20\n";
const OUTBOUND = "depot,C1,C2\nD1,1,4\nD2,3,1\n";

test("one table's role leaves the other's alone, and a matrix has menus for what it holds and joins", async () => {
  const { drop, choose, click, sees, pick, picked, page } = await open();
  await drop(path("depots.csv", DEPOTS), path("shops.csv", SHOPS), path("outbound.csv", OUTBOUND));
  await sees("Choose among 2 sites");
  await choose(path("plants.csv", PLANTS), path("inbound.csv", "plant,D1,D2\nP1,2,3\nP2,1,1\n"));
  await click("Use them in this problem");
  await sees("Choose among 4 sites in 2 tiers");
  await pick("Role of the table plants.csv", "Not used");
  await pick("Role of the table plants.csv", "Sites");
  expect(await picked("Role of the table depots.csv")).toBe("Sites");
  const inbound = page.locator(".sheet", { hasText: "inbound.csv" });
  await inbound.getByLabel("Its cells hold").selectOption({ label: "cost of a unit" });
  await inbound.getByLabel("Its lanes start at").selectOption({ label: "plant" });
  await inbound.getByLabel("Its lanes end at").selectOption({ label: "depot" });
  await click("Solve");
  // P2 and both depots: 20 + 11 in fixed costs, 30 inbound and 30 outbound.
  await sees("at a cost of 91.");
});

test("Keep takes the rules that are shown, and outdated results are marked", async () => {
  const { click, sees, type, field, page } = await open();
  await click("Bakeries");
  await click("Solve");
  await click("Keep");
  await click("Sweep");
  await click(/^Rules$/);
  await type("Open sites: at least", "5");
  await click(/^Plan$/);
  await sees("This is outdated.");
  await click("Back to the plan");
  await sees("This plan is outdated.");
  await field("Name of the scenario").fill("All five");
  await click("Keep");
  const cost = await costOf(BAKERY, { open: 5 });
  await sees(`at a cost of ${cost}.`);
  await click(/^Compare/);
  expect(await page.getByRole("row", { name: "All five" }).first().textContent()).toContain(cost);
});

test("unfamiliar headers of a team get questions, and its screens do not speak of sites", async () => {
  const { drop, click, sees, text, button } = await open();
  await drop(
    path("grid.csv", "Wer,Was,Std,cost\nAnn,Audit,6,1\nAnn,Budget,6,1\nBob,Audit,6,5\nBob,Budget,6,7\n"),
    path("crew.csv", "Wer,Frei\nAnn,8\nBob,8\n"),
  );
  await sees("your answer");
  const screens = [];
  expect(await button("Solve").isDisabled()).toBe(true);
  for (const answer of [
    "People and tasks",
    "Ann, Bob are the people",
    "“Std” as hours needed",
    "“Frei” as hours available",
  ]) {
    await click(answer);
    screens.push(await text());
  }
  for (const name of ["Add rules", "Solve", "Take away"]) screens.push(await click(name).then(text));
  expect(screens.at(-2)).toContain("at a cost of 6.");
  expect(screens.join()).not.toMatch(/\b(sites?|customers?|lanes?)\b/i);
  expect(screens.join()).not.toMatch(JARGON);
});

test("an answer about a header that two tables share is for that table", async () => {
  const { drop, click, picked, page, sees } = await open();
  await drop(
    path("sites.csv", "site,Menge,fixed cost,x,y\nS,30,9,0,0\nT,40,8,1,1\n"),
    path("customers.csv", "customer,demand,Menge,x,y\nC,25,3,0,1\nD,5,4,1,0\n"),
  );
  await sees("your answer");
  await click("“Menge” as capacity");
  expect([await picked("Role of Menge in sites.csv"), await picked("Role of Menge in customers.csv")]).toEqual([
    "capacity",
    "not used",
  ]);
  expect(await page.locator(".below").allTextContents()).toContainEqual(expect.stringContaining("Not used: Menge."));
});

test("a file with another name takes the place of the old one, and the choices carry over", async () => {
  const { drop, click, sees, pick, picked, field } = await open();
  await drop(path("march.csv", "project,npv,margin,cost\nA,9,1,5\nB,1,7,5\n"));
  await field("Budget").fill("5");
  await click("Use this");
  await pick("Role of margin", "value");
  await drop(path("april.csv", "project,npv,margin,cost\nA,9,1,5\nB,1,7,5\nC,2,8,4\n"));
  await click("Replace march.csv");
  expect(await picked("Role of margin in april.csv")).toBe("value");
  await click("Solve");
  await sees("for a total of 8.");
});

test("other files are added or begin a new problem, as the user chooses", async () => {
  const { page, drop, click, sees } = await open();
  page.on("dialog", (dialog) => dialog.accept());
  const files = () => page.getByRole("list", { name: "Your files" }).locator("span").allTextContents();
  await click("Bakeries");
  await drop(path("notes.csv", "topic,remark\nrent,due in May\nvans,two\n"));
  await click("Add it to this problem");
  expect(await files()).toEqual(["costs.csv", "customers.csv", "sites.csv", "notes.csv"]);
  await drop("instances/team/people.csv", "instances/team/estimates.csv");
  await click("Cancel");
  expect(await files()).toHaveLength(4);
  await drop("instances/team/people.csv", "instances/team/estimates.csv");
  await click("Begin a new problem");
  await sees(/Assign \d+ tasks/);
  expect(await files()).toEqual(["people.csv", "estimates.csv"]);
});

test("a rate beside costs gets a question", async () => {
  const { click, type, button, text } = await open();
  await click("Bakeries");
  await click("Add rules");
  await type("Cost per unit and distance", "2");
  expect(await button("Solve").isDisabled()).toBe(true);
  expect(await text()).toMatch(/It seems to hold costs/);
  expect(await text()).not.toMatch(JARGON);
  await click("Remove “Cost per unit and distance”");
  expect(await button("Solve").isDisabled()).toBe(false);
});

test("a field reads a number as a cell does, and one that holds none stops the solve", async () => {
  const { click, type, sees, button, field } = await open();
  await click("Bakeries");
  await click("Add rules");
  await type("Budget", "300,000");
  expect(await field("Budget").inputValue()).toBe("300000");
  await type("Budget", "$2,500");
  await type("Open sites: at most", "<=2");
  await sees("“<=2” is no number.");
  expect(await button("Solve").isDisabled()).toBe(true);
  await type("Open sites: at most", "3");
  await click("Solve");
  await sees(`at a cost of ${await costOf(BAKERY, { budget: 2500, open: { max: 3 } })}.`);
});

test("one table of towns gets the question of what is wanted", async () => {
  const { drop, click, sees, text, field, type } = await open();
  await drop("instances/towns.csv");
  await sees("1 question below");
  expect(await text()).not.toMatch(JARGON);
  await click("Fewest sites");
  await field("Reach").fill("6");
  await click("Use this");
  await click("Solve");
  await sees("This plan is proven best.");
  await click(/^Rules$/);
  await type("Open sites: at most", "1");
  await click("Solve");
  expect(await text()).toContain("No plan is possible.");
  expect(await text()).not.toMatch(JARGON);
});

test("customers that no lane reaches are named", async () => {
  const { click, type, text } = await open();
  await click("Bakeries");
  await click("Add rules");
  await type("Longest lane", "19");
  await click("Solve");
  expect(await text()).toMatch(/Station.*University.*Airport/);
  expect(await text()).not.toMatch(JARGON);
});

test("a mandatory project that costs more than the budget is named", async () => {
  const { drop, click, field, text } = await open();
  await drop(path("must.csv", "project,npv,cost,mandatory\nRoof,1,900,yes\nVan,7,50,\n"));
  await field("Budget").fill("$500");
  await click("Use this");
  await click("Solve");
  expect(await text()).toMatch(/No plan is possible\..*Roof.*900.*500/s);
  expect(await text()).not.toMatch(JARGON);
});

test("the headline says how much demand goes unserved, and the downloads list the rules", async () => {
  const { page, click, type, download } = await open();
  await click("Bakeries");
  await click("Add rules");
  await type("Open sites: at most", "1");
  await type("Cost of unserved demand", "100");
  await click("Solve");
  expect(await page.locator("h1").textContent()).toMatch(/A demand of \d+ out of 1,000 goes unserved\./);
  await click("Take away");
  expect(readFileSync(await download("The report", "short.html"), "utf8")).toMatch(/unmet.cost.*100/);
});

test("a column is computed and a table filtered, with the first results in sight", async () => {
  const { page, drop, click, sees, field, pick, text } = await open();
  await drop(
    path("ideas.csv", "project,npv,chance,cost,region\nA,100,0.1,5,North\nB,40,0.5,5,North\nC,90,0.9,5,South\n"),
  );
  await field("Budget").fill("5");
  await click("Use this");
  await page.getByText("Filter the rows").click();
  await field("New column").fill("expected");
  await field("Its formula").fill("npv * chance");
  await click("Compute");
  expect(await page.locator(".preview tbody td:last-child").allTextContents()).toEqual(["10", "20", "81"]);
  await pick("Role of expected", "value");
  await pick("Keep the rows where", "region");
  await field("Value").fill("North");
  await click(/^Filter$/);
  expect(await text()).toContain("2 of 3 rows");
  expect(await page.locator(".preview tbody td:last-child").allTextContents()).toEqual(["10", "20"]);
  await click("Solve");
  await sees("for a total of 20.");
});

test("cells come from the clipboard, all bad ones are marked, and they are corrected in place", async () => {
  const { page, click, sees, field, type, rerun } = await open();
  const rows = Array.from({ length: 30 }, (_, k) => `P${k}\t${k === 20 ? "ask Jo" : 5}\t2`);
  // Another field stands in for the spreadsheet that the cells are copied from.
  await page.evaluate(
    (cells) => {
      const source = document.body.appendChild(Object.assign(document.createElement("textarea"), { value: cells }));
      source.focus();
      source.select();
    },
    `project\tnpv\tcost\n${rows.join("\n")}\nZ\t9\ttbd\n`,
  );
  await page.keyboard.press("ControlOrMeta+c");
  await field("Cells").focus();
  await page.keyboard.press("ControlOrMeta+v");
  await click("Add the table");
  await sees("2 marked cells");
  expect(await page.locator("tr.bad td.line").allTextContents()).toEqual(["22", "32"]);
  await type("npv, row 22", "6");
  await type("cost, row 32", "2");
  await field("Budget").fill("4");
  await click("Use this");
  await click("Solve");
  await sees("for a total of 15.");
  await click("Take away");
  expect((await rerun()).objective).toBe(15);
});
