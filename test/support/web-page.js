// The web page, opened from disk with the network off, and driven by what a user sees.
import { execSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, renameSync, statSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, expect, onTestFinished } from "vitest";
import { solve } from "../../dist/index.js";
import { readModel } from "../../dist/io/index.js";
import { formatAmount } from "../../dist/text/display.js";
import { launchChromium, launchFirefox } from "./browsers.js";
import { dmethod, scratch } from "./command.js";

export const isFirefox = process.env.BROWSER_NAME === "firefox";

export const costOf = async (model, options) => formatAmount((await solve(await readModel(model, options))).objective);

export async function webPage() {
  const path = scratch();
  const written = dmethod(["page", "--output", path("page.html")]);
  const address = pathToFileURL(resolve(path("page.html"))).href;
  const downloadsPath = resolve(path("downloads"));
  mkdirSync(downloadsPath);
  const browser = await (isFirefox ? launchFirefox : launchChromium)({ downloadsPath });
  afterAll(() => browser.close());

  /** Firefox does not tell its driver of a download, so its folder is watched. */
  async function downloaded(page, action, target) {
    if (!isFirefox) return (await Promise.all([page.waitForEvent("download"), action()]))[0].saveAs(target);
    await action();
    const sizes = () => readdirSync(downloadsPath).map((file) => statSync(join(downloadsPath, file)).size > 0);
    await expect.poll(sizes, { timeout: 30_000 }).toEqual([true]);
    renameSync(join(downloadsPath, readdirSync(downloadsPath)[0]), target);
  }

  /** Whatever a test does, the page may fetch nothing and raise no error. */
  async function open(settings = {}) {
    const context = await browser.newContext({ offline: true, ...settings });
    context.setDefaultTimeout(20_000);
    const page = await context.newPage();
    const faults = [];
    context.on(
      "request",
      (request) => request.url() === address || request.url().startsWith("blob:") || faults.push(request.url()),
    );
    // Firefox reports as an error what the policy has blocked, which one test provokes.
    page.on("pageerror", ({ message }) => message.includes("(connect-src) at data:,") || faults.push(message));
    onTestFinished(async ({ task }) => {
      if (task.result?.state === "fail" && !page.isClosed())
        console.log((await page.locator(".summary, .message, h1").allInnerTexts()).join("\n"));
      await context.close();
      expect(faults).toEqual([]);
    });
    await page.goto(address);
    const button = (name) => page.getByRole("button", { name }).first();
    const field = (label) => page.getByLabel(label, { exact: true }).first();
    const settled = () => page.locator(".busy").waitFor({ state: "detached", timeout: 100_000 });
    return {
      page,
      button,
      field,
      settled,
      click: (name) => button(name).click().then(settled),
      sees: (text) => page.getByText(text).first().waitFor(),
      /** All that is in sight. */
      text: () => settled().then(() => page.locator("main").innerText()),
      choose: (...files) => page.setInputFiles("[type=file]", files),
      async drop(...files) {
        const contents = files.map((file) => [basename(file), [...readFileSync(file)]]);
        await page.evaluate((own) => {
          const dataTransfer = new DataTransfer();
          for (const [name, bytes] of own) dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
          document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
        }, contents);
      },
      pick: (label, text) => page.getByLabel(label).first().selectOption({ label: text }).then(settled),
      picked: (label) =>
        page
          .getByLabel(label)
          .first()
          .evaluate((menu) => menu.selectedOptions[0].text),
      async type(label, text) {
        await field(label).fill(text);
        await page.keyboard.press("Tab");
        await settled();
      },
      async download(name, file, action = () => button(name).click()) {
        await downloaded(page, action, path(file));
        return path(file);
      },
      /** Saves the work, and runs the command line that the page shows. */
      async rerun() {
        const line = await page.locator(".command code").textContent();
        await downloaded(page, () => button("Save").click(), path(line.split(" ")[2]));
        const program = `"${process.execPath}" "${resolve("dist/cli/launch.cjs")}"`;
        return JSON.parse(execSync(`${line.replace("dmethod", program)} --json`, { cwd: path(""), stdio: "pipe" }));
      },
    };
  }
  return { path, written, address, open };
}
