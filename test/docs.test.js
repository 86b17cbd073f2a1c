import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { referencePages } from "../scripts/write-reference.js";
import { dmethod, scratch } from "./support/command.js";
import { examplesOf, expectExampleToRun, playground } from "./support/examples.js";
import { PAGES } from "./support/pages.js";
import { isThorough } from "./support/random.js";

const path = scratch();
const options = playground(path("user"));
const examples = PAGES.flatMap(examplesOf);
const FILES = ["own-search.ts", "own-rule.ts", "study.ts", "web-worker/worker.js"].map(
  (file) => `docs/examples/${file}`,
);

const isQuoted = ({ code }) => FILES.some((file) => readFileSync(file, "utf8") === code);
/** CI runs npm's commands itself, and the cluster tests run the examples that need Redis. */
const runsHere = (example) =>
  /^(js|sh|json)$/.test(example.language) && !isQuoted(example) && !/^npm |REDIS_URL/m.test(example.code);

test.runIf(isThorough).each(examples.filter(runsHere))("$page: $language example %# runs", (example) => {
  expectExampleToRun(example, options);
});

const released = examplesOf("test/fixtures/v1/examples.md");
const releasedOptions = playground(path("released"));

test.runIf(isThorough).each(released.filter(({ code }) => !examples.some((own) => own.code === code)))(
  "the released example %# still runs",
  (example) => {
    expectExampleToRun(example, releasedOptions);
  },
);

test("the README shows what its command prints", () => {
  const [command, shown] = ["sh", "text"].map((language) =>
    examplesOf("README.md").find((own) => own.language === language && !/^npm /m.test(own.code)),
  );
  const args = command.code.split("\n")[0].replace(/ *#.*/, "").split(" ").slice(1);
  expect(dmethod(args).stdout).toContain(shown.code);
});

test("the docs quote the example files as they are", () => {
  expect(examples.filter(isQuoted)).toHaveLength(FILES.length);
});

test.each(PAGES)("the links and the source files that %s names exist", (page) => {
  const text = readFileSync(page, "utf8");
  const links = [...text.matchAll(/\]\((?!https:)([^)#]+)[^)]*\)/g)].map(([, target]) => join(dirname(page), target));
  const sources = [...text.matchAll(/`((?:src|kernel|test|bench|scripts)\/[\w./-]+\.[jt]s)`/g)].map(([, file]) => file);
  expect([...links, ...sources].filter((file) => !existsSync(file))).toEqual([]);
});

test("the method page names functions that exist", () => {
  const rows = [...readFileSync("docs/method.md", "utf8").matchAll(/^\| (`.*`) \| `((?:src|kernel)\/.*)` \|$/gm)];
  const named = rows.flatMap(([, names, file]) => [...names.matchAll(/(\w+)`/g)].map(([, name]) => [name, file]));
  expect(named.length).toBeGreaterThan(10);
  expect(named.filter(([name, file]) => !new RegExp(`\\b${name}\\b`).test(readFileSync(file, "utf8")))).toEqual([]);
});

test.each(PAGES)("the headings that %s links to exist", (page) => {
  const anchorsOf = (file) =>
    [...readFileSync(file, "utf8").matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const links = [...readFileSync(page, "utf8").matchAll(/\]\(([\w./-]*)#([^)]+)\)/g)];
  const broken = links.filter(
    ([, file, anchor]) => !anchorsOf(file ? join(dirname(page), file) : page).includes(anchor),
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});

test("no cell of a table holds a paragraph", () => {
  const rows = PAGES.flatMap((page) => readFileSync(page, "utf8").split("\n")).filter((line) => line.startsWith("|"));
  const cells = rows.flatMap((row) => row.replace(/\]\([^)]*\)/g, "").split(" | "));
  expect(cells.filter(({ length }) => length > 180)).toEqual([]);
});

test("the generated pages are as `npm run docs` writes them, and have every flag of solve", async () => {
  const pages = await referencePages();
  for (const [file, text] of Object.entries(pages)) expect(readFileSync(file, "utf8"), file).toBe(text);
  const flags = dmethod(["solve", "--help"]).stdout.match(/--(?!help)[a-z-]+/g);
  expect(flags.filter((flag) => !pages["docs/reference/flags.md"].includes(flag))).toEqual([]);
});

test("the check of imports catches one that runs the wrong way, one from a kind's folder, and a circle", () => {
  path("layers/model/box.ts", 'import { Search } from "../search/search.js";\nimport "node:fs";');
  path("layers/search/search.ts", 'import "../model/kinds/network/arcs.js";\nimport type { State } from "./state.js";');
  path("layers/search/state.ts", 'import "./search.js";');
  const { status, stderr } = spawnSync(process.execPath, ["scripts/check-imports.js", path("layers")], {
    encoding: "utf8",
  });
  expect([status, stderr.trim().split("\n")]).toEqual([
    1,
    [
      "model/box.ts: imports from search, which is not below model",
      "model/box.ts: uses node:fs",
      "search/search.ts: imports from one kind's folder",
      "a circle: search/search → search/state → search/search",
    ],
  ]);
});

test("each section of the benchmark loads", () => {
  const files = readdirSync("bench/sections");
  const script = files.map((file, k) => `import { render as r${k} } from "./bench/sections/${file}";`).join("");
  const { status, stderr } = spawnSync(process.execPath, ["--input-type=module", "-e", script], { encoding: "utf8" });
  expect([files.length > 0, status, stderr]).toEqual([true, 0, ""]);
});
