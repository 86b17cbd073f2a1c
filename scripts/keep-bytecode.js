// Solves examples through the bundled command, and keeps the bytecode of all that this has compiled: for models in files, or for tables.
import { once } from "node:events";
import launch from "../dist/cli/launch.cjs";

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

const script = launch.compile();
for (const example of EXAMPLES[process.argv[2]]) {
  process.argv.splice(2, Infinity, "solve", ...`instances/${example}`.split(" "));
  launch.run(script);
  // Once more round the event loop, so that Node tells again when it has nothing left to do.
  setImmediate(() => {});
  await once(process, "beforeExit");
}
launch.keepBytecode(script);
