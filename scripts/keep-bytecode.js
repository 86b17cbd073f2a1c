// Solves the examples through the bundled command, and keeps the bytecode of all that this has compiled.
import { once } from "node:events";
import launch from "../dist/cli/launch.cjs";

const KINDS = ["facility-location", "binary-program", "fixed-charge", "investment-program"];
const EXAMPLES = [
  ...KINDS.map((kind) => [`${kind}.json`]),
  ["workshop.lp"],
  ["bakery"],
  ["dairy"],
  ["projects.csv", "--budget", "500"],
];

const script = launch.compile();
for (const [file, ...flags] of EXAMPLES) {
  process.argv.splice(2, Infinity, "solve", `instances/${file}`, ...flags);
  launch.run(script);
  // Once more round the event loop, so that Node tells again when it has nothing left to do.
  setImmediate(() => {});
  await once(process, "beforeExit");
}
launch.keepBytecode(script);
