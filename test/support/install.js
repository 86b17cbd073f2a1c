import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

export const run = (command, args, cwd) =>
  execFileSync(command, args, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "pipe"] });

/** Packs the built checkout into `folder`. Returns the tarball and the files in it. */
export function pack(folder) {
  const [{ filename, files }] = JSON.parse(
    run("npm", ["pack", "--json", "--ignore-scripts", "--pack-destination", folder]),
  );
  return { tarball: join(folder, filename), files: files.map(({ path }) => path) };
}

/** Makes `folder` a project that has installed the package, from a tarball unless a source is given. */
export function installPackage(folder, source) {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "package.json"), JSON.stringify({ name: "user", private: true, type: "module" }));
  run("npm", ["install", "--prefer-offline", source ?? pack(folder).tarball], folder);
}
