// Solves examples through the bundled command, and keeps the bytecode of all that this has compiled: for models in files, or for tables.
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import launch from "../dist/cli/launch.cjs";
import { formatModel, readModel } from "../dist/io/index.js";

const KINDS = ["facility-location", "binary-program", "fixed-charge", "investment-program"];
const EXAMPLES = {
  files: [
    ...KINDS.map((kind) => `${kind}.json`),
    "facility-location.json --capacity 1e9 --open 4",
    "clinics.json",
    "workshop.lp",
    "vans.lp",
  ],
  tables: [
    "bakery",
    "dairy",
    "team",
    "towns.csv --objective most-covered --within 5 --open 3",
    "projects.csv --budget 500",
  ],
};

const folder = mkdtempSync(join(tmpdir(), "dmethod-build-"));
const mps = join(folder, "model.mps");
writeFileSync(mps, formatModel(await readModel("instances/facility-location.json"), "mps"));
const runs = EXAMPLES[process.argv[2]].map((example) => `instances/${example}`.split(" "));

const script = launch.compile();
for (const given of process.argv[2] === "files" ? [...runs, [mps]] : runs) {
  process.argv.splice(2, Infinity, "solve", ...given);
  launch.run(script);
  // Once more round the event loop, so that Node tells again when it has nothing left to do.
  setImmediate(() => {});
  await once(process, "beforeExit");
}
launch.keepBytecode(script);
rmSync(folder, { recursive: true });
