import { ROLES } from "../tables/infer/roles.js";

const EXAMPLES = [
  ["page", "the solver as one web page, without a terminal"],
  ["template sites depots.xlsx", "a workbook to fill in"],
  ["solve depots.xlsx --open 3 --report plan.html", "the best 3 sites, as a page with a map"],
  ["solve projects.csv --budget 500 -o plan.xlsx", "the best projects, as a workbook"],
  ["draft data --output plan.dmethod.json", "say what the tables mean, in a file to keep"],
  ["solve model.mps --alternatives 5", "a model from another tool, with runners-up"],
  ["solve depots.xlsx --explain", "why each site is in the plan, or is not"],
  ["compare depots.xlsx --scenarios what-if.csv", "today and the options, side by side"],
  ["sweep depots.xlsx --open 1..10", "what each further site saves"],
  ["sweep projects.csv --budget 100..500:50 --csv", "what a larger budget buys"],
];

/** Those of one command, or all. */
export function examples(command = ""): string {
  const own = EXAMPLES.filter(([line]) => line.startsWith(command));
  return `Examples:\n${own.map(([line, what]) => `  dmethod ${line.padEnd(47)} ${what}\n`).join("")}`;
}

export const columnRoles = () =>
  `\nRoles for --column:\n${ROLES.join(", ")
    .replace(/(.{1,76})(?: |$)/g, "  $1\n")
    .trimEnd()}`;
