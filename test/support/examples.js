// The fenced examples of the README and the docs, and a way to run them as a user would.
import { spawnSync } from "node:child_process";
import { chmodSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { expect } from "vitest";
import { MAIN } from "./command.js";

export function examplesOf(page) {
  return [...readFileSync(page, "utf8").matchAll(/^```(\w+)\n([\s\S]*?)^```$/gm)].map(([, language, code]) => ({
    page,
    language,
    code,
  }));
}

/** Makes `folder` a project with the package, its command and its instances at hand. Returns the options to run in it. */
export function playground(folder) {
  mkdirSync(join(folder, "node_modules/.bin"), { recursive: true });
  symlinkSync(resolve("."), join(folder, "node_modules/dmethod"));
  symlinkSync(resolve("instances"), join(folder, "instances"));
  const command = join(folder, "node_modules/.bin/dmethod");
  writeFileSync(command, `#!/bin/sh\nexec "${process.execPath}" "${MAIN}" "$@"\n`);
  chmodSync(command, 0o755);
  return {
    cwd: folder,
    encoding: "utf8",
    env: { ...process.env, PATH: `${join(folder, "node_modules/.bin")}${delimiter}${process.env.PATH}` },
  };
}

/** A JavaScript example must print what its `// →` comments say; a JSON example is a model that must solve. */
export function expectExampleToRun({ language, code }, options) {
  const [command, ...args] = {
    js: [process.execPath, "--input-type=module", "-e", code],
    sh: ["bash", "-eo", "pipefail", "-c", code],
    json: ["dmethod", "solve", "-"],
  }[language];
  const { status, stdout, stderr } = spawnSync(command, args, { ...options, input: language === "json" ? code : "" });
  expect(status, stderr).toBe(0);
  if (language === "json") expect(stdout).toMatch(/Status +optimal/);
  if (language === "js")
    expect(stdout).toBe([...code.matchAll(/\/\/ → (.*)/g)].map(([, line]) => `${line}\n`).join(""));
}
