import { resolve } from "node:path";
import { expect, test } from "vitest";
import { scratch } from "../support/command.js";
import { run } from "../support/install.js";

const path = scratch();

/** The compiler fails on an expected error that does not come. */
const USES = `
import * as native from ${JSON.stringify(resolve("dist/kernel/generated/handles.js"))};
import type { Kernel } from ${JSON.stringify(resolve("dist/kernel/kernel.js"))};
declare const kernel: Kernel;
declare const network: native.Network;
declare const rules: native.Rules;
native.newArcGains(kernel, network);
native.newRuleSearch(kernel, rules).improve({ profit: kernel.doubles(1), members: kernel.ints(1), work: 1 });
// @ts-expect-error: the handle of another class
native.newArcGains(kernel, rules);
// @ts-expect-error: a bare number
native.newArcGains(kernel, 8);
// @ts-expect-error: an array of another type
native.newRuleSearch(kernel, rules).improve({ profit: kernel.ints(1), members: kernel.ints(1), work: 1 });
// @ts-expect-error: arguments by position, which could be swapped
native.newRuleSearch(kernel, rules).improve(kernel.doubles(1), kernel.ints(1), 1);
`;

test("a wrong handle or argument of the kernel is a type error", () => {
  const flags = ["--strict", "--noEmit", "--module", "nodenext", "--target", "es2023", path("uses.mts", USES)];
  expect(run(process.execPath, [resolve("node_modules/typescript/bin/tsc"), ...flags], path(""))).toBe("");
});
