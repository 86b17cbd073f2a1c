import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { scratch } from "../support/command.js";

const path = scratch();

/** Starts a copy of the command after `change`. Says whether V8 got bytecode and took it, and what --help prints. */
function startAfter(name, change, prelude = "") {
  cpSync("dist/cli", path(`${name}/dist/cli`), { recursive: true });
  cpSync("package.json", path(`${name}/package.json`));
  change(path(`${name}/dist/cli/bundle/main.cache`), path(`${name}/dist/cli/bundle/main.js`));
  const code = `${prelude}; const launch = require("./dist/cli/launch.cjs"), script = launch.compile();
    console.log(script.cachedDataRejected === false); process.argv = ["node", "dmethod", "--help"]; launch.run(script)`;
  const printed = execFileSync(process.execPath, [path(`${name}/start.cjs`, code)], { encoding: "utf8" });
  expect(printed).toContain("dmethod solve");
  return printed.startsWith("true");
}

const edit = (file, change) => writeFileSync(file, change(readFileSync(file)));
const claiming = (key, value) => `Object.defineProperty(process, "${key}", { value: ${value} })`;

test("the build's bytecode is used by the Node that made it, and by no other", () => {
  expect(startAfter("same", () => {})).toBe(true);
  expect(startAfter("release", () => {}, claiming("versions", '{ ...process.versions, node: "20.0.1" }'))).toBe(false);
  expect(startAfter("architecture", () => {}, claiming("arch", '"s390x"'))).toBe(false);
});

test.each(
  Object.entries({
    missing: (cache) => rmSync(cache),
    empty: (cache) => writeFileSync(cache, ""),
    "cut short": (cache) => edit(cache, (bytes) => bytes.subarray(0, -4096)),
    overwritten: (cache) => edit(cache, (bytes) => bytes.fill(7, bytes.length >> 1, (bytes.length >> 1) + 500)),
    unreadable(cache) {
      rmSync(cache);
      mkdirSync(cache);
    },
    "of another source of the same length": (_, source) =>
      edit(source, (bytes) => String(bytes).replace("internal error", "INTERNAL ERROR")),
  }),
)("the command starts without a cache that is %s", (name, change) => {
  expect(startAfter(name, change)).toBe(false);
});
