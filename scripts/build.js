// Compiles the kernel, then src into a fresh dist, and bundles the web page and the command.
import { spawnSync } from "node:child_process";
import { chmodSync, rmSync } from "node:fs";
import { buildKernel } from "./build-kernel.js";
import { bundleCommand } from "./bundle-command.js";
import { bundlePage } from "./bundle-page.js";
import { inlineLibraries } from "./inline-libraries.js";
import { pruneDeclarations } from "./prune-declarations.js";
import { writeSchema } from "./write-schema.js";

await buildKernel();
rmSync("dist", { recursive: true, force: true });
const { status } = spawnSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" });
if (status !== 0) process.exit(1);
for (const file of ["main.js", "launch.cjs", "launch-cbc.cjs"]) chmodSync(`dist/cli/${file}`, 0o755);
pruneDeclarations();
await inlineLibraries();
await writeSchema();
await bundlePage();
await bundleCommand();
