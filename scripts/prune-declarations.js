// Removes the type declarations that no entry point leads to.
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";

export function pruneDeclarations() {
  const { exports, imports } = JSON.parse(readFileSync("package.json", "utf8"));
  const needed = new Set(Object.values({ ...exports, ...imports }).flatMap(({ types }) => (types ? join(types) : [])));
  // A test checks the types of the kernel's handles.
  needed.add(join("dist/kernel/generated/handles.d.ts"));
  for (const file of needed)
    for (const [, path] of readFileSync(file, "utf8").matchAll(/"(\.[^"]*)\.js"/g))
      needed.add(join(dirname(file), `${path}.d.ts`));
  for (const file of readdirSync("dist", { recursive: true }).map((own) => join("dist", own)))
    if (/\.d\.c?ts$/.test(file) && !needed.has(file)) rmSync(file);
}
