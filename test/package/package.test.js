import { cpSync, existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { publint } from "publint";
import { beforeAll, describe, expect, test } from "vitest";
import { dmethod, scratch } from "../support/command.js";
import { installPackage, pack, run } from "../support/install.js";

const path = scratch();
const { tarball, files } = pack(path(""));

/** A repository of the files that git knows here, as they are now. */
function gitUrl() {
  const repository = path("repository");
  for (const file of run("git", ["ls-files"]).trim().split("\n").filter(existsSync))
    cpSync(file, join(repository, file));
  const identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"];
  for (const args of [["init"], ["add", "."], [...identity, "commit", "-m", "All"]]) run("git", args, repository);
  return `git+${pathToFileURL(repository)}`;
}

const USER = `
import { generate, solve } from "dmethod";
import { createBounder } from "dmethod/bound";
import { readModel } from "dmethod/io";

const model = await readModel("node_modules/dmethod/instances/binary-program.json");
const bounder = await createBounder(model, { method: "paper" });
const { objective, variants } = await solve(model);
const threaded = await solve(generate("binary-program", { variables: 250, rows: 30 }), { threads: 2, timeLimit: 1.5 });
console.log(objective, bounder.bound({ iterations: 5 }).bound > Number(objective), variants?.total, threaded.limit);
bounder.dispose();
`;

const TYPED = `
import type { BinaryProgramModel, Result } from "dmethod";
import { solveOnCluster } from "dmethod/cluster";

export const typed = (own: BinaryProgramModel): Promise<Result> => solveOnCluster(own, "", { threshold: "auto" });
// @ts-expect-error: the types know the methods
export const mistyped = () => solve(model, { bound: "best" });
`;

const NARROWED = `
import { type Model, type Result, solve, sweep } from "dmethod";
import { formatReport, formatSolution, parseModel, parseSolution } from "dmethod/io";

interface Timed extends Result { readonly when: number }
const demand = Float64Array.of(1, 2);
const sites = { kind: "facility-location", capacity: [null], fixedCost: Int32Array.of(5), demand, unitCost: [demand] } as const;
const result = await solve(sites);
// @ts-expect-error: there may be no solution
export const early = () => result.solution.values;
// @ts-expect-error: a mistyped key
export const mistyped = () => solve({ kind: "binary-program", profit: [], usage: [], available: [], nmae: "" });
if (result.status === "optimal") console.log(result.objective.toFixed(), result.solution.flows.length);
export const timed: Timed = { ...result, when: 0 };
const model: Model = await parseModel("Maximize\\n x\\nSubject To\\n budget: x <= 3\\nEnd");
const [step] = await sweep(model, { parameter: "budget", from: 2, to: 3 });
const stored = await parseSolution(await formatSolution(model, step.result, "xlsx"), model);
console.log(stored.objective, (await formatReport(model, step.result)).includes("<svg"));
`;

const sizeOf = (folder) =>
  readdirSync(folder, { recursive: true }).reduce((total, file) => total + statSync(join(folder, file)).size, 0);

describe.each([
  ["npm pack", () => tarball],
  ["a git URL", gitUrl],
])("installed from %s", (name, source) => {
  const folder = name.replaceAll(" ", "-");
  beforeAll(() => installPackage(path(folder), source()));

  test("the command works", () => {
    const command = path(`${folder}/node_modules/.bin/dmethod`);
    expect(
      run(command, ["solve", "node_modules/dmethod/instances/bakery", "--report", "out.html"], path(folder)),
    ).toContain("4,415.8");
    expect(readFileSync(path(`${folder}/out.html`), "utf8")).toContain("<svg");
    expect(() => run(command, ["worker", "redis://127.0.0.1"], path(folder))).toThrow("npm install bullmq ioredis");
  });

  test("the page is put together from the install, and dmethod-cbc is there", () => {
    run(path(`${folder}/node_modules/.bin/dmethod`), ["page"], path(folder));
    expect(readFileSync(path(`${folder}/dmethod.html`), "utf8")).toContain("connect-src 'none'");
    const model = "node_modules/dmethod/instances/vans.lp";
    expect(run(path(`${folder}/node_modules/.bin/dmethod-cbc`), [model], path(folder))).toContain(
      "Objective value: 2860",
    );
  });

  test("the install is light", () => {
    expect(sizeOf(path(`${folder}/node_modules`))).toBeLessThan(22e6);
  });

  test("the status narrows the result, and dmethod/io does what the command does", () => {
    path(`${folder}/narrowed.ts`, NARROWED);
    const flags = ["--strict", "--module", "nodenext", "--target", "es2022", "narrowed.ts"];
    run(process.execPath, [resolve("node_modules/typescript/bin/tsc"), ...flags], path(folder));
    expect(run(process.execPath, ["narrowed.js"], path(folder))).toBe("10 2\n2 true\n");
  });

  test.each([
    ["own-search", "The best plan costs 10394.94. Of 1073741824 variants"],
    ["own-rule", /split: 14132.20, .* all variants settled\nthe largest first: 14132.20, .*, all variants settled/],
    ["study", /--threshold auto: [\d.]+ ± [\d.]+ ms, \d+ operations/],
  ])("the example %s runs under strict TypeScript", (example, output) => {
    cpSync(path(`${folder}/node_modules/dmethod/docs/examples/${example}.ts`), path(`${folder}/${example}.ts`));
    const flags = ["--strict", "--module", "nodenext", "--target", "es2022", `${example}.ts`];
    run(process.execPath, [resolve("node_modules/typescript/bin/tsc"), ...flags], path(folder));
    expect(run(process.execPath, [`${example}.js`], path(folder))).toMatch(output);
  });

  test("the entry points work from JavaScript, and from TypeScript without Node's types", () => {
    path(`${folder}/plain.js`, USER);
    path(`${folder}/typed.ts`, USER + TYPED);
    const flags = ["--strict", "--module", "nodenext", "--target", "es2022", "typed.ts"];
    run(process.execPath, [resolve("node_modules/typescript/bin/tsc"), ...flags], path(folder));
    for (const file of ["plain.js", "typed.js"])
      expect(run(process.execPath, [file], path(folder))).toBe(`9526 true ${2n ** 40n}n time\n`);
  });
});

test.runIf(process.platform === "linux")(
  "the tarball starts on another release of Node than the one that built it",
  () => {
    // V8 would take the bytecode across releases of one major version.
    const release = process.version === "v20.19.5" ? "20.18.3" : "20.19.5";
    const folder = path("other-node");
    installPackage(folder, tarball);
    run("npm", ["install", "--prefer-offline", `node-linux-${process.arch}@${release}`], folder);
    const node = join(folder, `node_modules/node-linux-${process.arch}/bin/node`);
    expect(run(node, ["--version"])).toBe(`v${release}\n`);
    const command = ["node_modules/.bin/dmethod", "solve", "node_modules/dmethod/instances/bakery"];
    expect(run(node, command, folder)).toContain("4,415.80");
  },
);

test("the shipped pages link only to what is shipped", () => {
  const links = files
    .filter((file) => file.endsWith(".md"))
    .flatMap((page) =>
      [...readFileSync(page, "utf8").matchAll(/\]\((?!https:)([^)#]+)/g)].map(([, to]) => join(dirname(page), to)),
    );
  expect(links.filter((link) => !files.some((file) => file === link || file.startsWith(`${link}/`)))).toEqual([]);
});

test("publint has no complaint", async () => {
  expect(
    (await publint({ level: "suggestion" })).messages.filter(({ code }) => !/LICENSE|REPOSITORY/.test(code)),
  ).toEqual([]);
});

test("no test or benchmark is shipped, and the dependencies are just those that the shipped code imports", () => {
  expect(files.filter((file) => !/^(dist|docs|instances)\/|^(README\.md|package\.json)$/.test(file))).toEqual([]);
  const code = files
    .filter((file) => /^dist\/.*\.js$/.test(file) && !/\/(bundle\/main|charts)\.js$/.test(file))
    .map((file) => readFileSync(file, "utf8"))
    .join("\n");
  const imported = [...code.matchAll(/(?:from |import\()"#?([a-z][\w-]*)["/]/g)].map(([, name]) => name);
  const { dependencies, peerDependencies, version } = JSON.parse(readFileSync("package.json", "utf8"));
  expect([...new Set(imported)].sort()).toEqual(Object.keys({ ...dependencies, ...peerDependencies }).sort());
  expect(dmethod(["--version"]).stdout).toBe(`${version}\n`);
});
