// The problem file. Its descriptions are those that an editor shows, by way of the JSON Schema that the build makes of this.

import * as v from "valibot";
import { InputError } from "../../model/errors.js";
import { parse } from "../../model/validation/schema.js";
import { RULE_OPTIONS } from "../../options/option-table.js";
import { PROBLEM_KINDS } from "../../options/read-options.js";

export const PROBLEM_VERSION = 1;

const told = <Schema extends v.GenericSchema>(schema: Schema, text: string) => v.pipe(schema, v.description(text));
const maybe = <Schema extends v.GenericSchema>(schema: Schema, text: string) => v.optional(told(schema, text));
const oneOrMore = <Schema extends v.GenericSchema>(schema: Schema) => v.union([schema, v.array(schema)]);

const formula = v.union([v.string(), v.number(), v.boolean()], "a formula, a number, true or false");
const role = (text: string) => maybe(formula, text);
const range = (text: string) => maybe(v.strictObject({ min: v.optional(formula), max: v.optional(formula) }), text);

const meaning = v.union([v.number(), v.picklist(["unlimited", "skip"])], 'a number, "unlimited" or "skip"');

const column = v.strictObject({
  formula: role("It makes a new column of this name."),
  empty: maybe(
    meaning,
    "What an empty cell, a dash or n/a means. With skip its row is left out. Without this field such a cell is refused.",
  ),
  words: maybe(v.record(v.string(), meaning), "What each word stands for."),
  scale: maybe(v.number(), "Its numbers are multiplied by this, such as 1000."),
});

const table = v.strictObject({
  file: told(v.string(), "A CSV file or a workbook, relative to the problem file."),
  sheet: maybe(v.string(), "The sheet of a workbook that has several."),
  range: maybe(
    v.string(),
    "Where the table lies, from its header on, as A3, A3:F or A3:F20. Default: the whole sheet.",
  ),
  headerRows: maybe(
    v.array(v.picklist(["groups", "headers", "units"])),
    "The rows of a header that has groups above it or units below it. An empty list says that there is no header.",
  ),
  transposed: maybe(v.boolean(), "It lies on its side, with its headers in the first column."),
  matrix: maybe(
    v.strictObject({
      names: maybe(v.string(), "The column that names its rows. Default: the first."),
      row: maybe(v.string(), "A new name for that column. Default: its header."),
      column: told(v.string(), "A name for the headers of the other columns."),
      cell: told(
        v.union([v.string(), v.record(v.string(), v.string())], "a name, or patterns by name"),
        'A name for their cells; or by name, the pattern of their headers, as in { "demand": "demand *" }.',
      ),
      keep: maybe(v.array(v.string()), "Further columns that are no part of the matrix."),
      half: maybe(v.picklist(["upper", "lower"]), "Only this triangle is filled in, and it counts both ways."),
    }),
    "It is a matrix, and is read as a row for each cell.",
  ),
  cross: maybe(
    v.string(),
    "It has a row for each pair of its own rows and those of this table, and the columns of both.",
  ),
  decimal: maybe(v.picklist(["point", "comma"]), "The decimal mark, where the numbers leave it open."),
  encoding: maybe(v.string(), "The code page of a file that is not Unicode."),
  key: maybe(
    oneOrMore(v.string()),
    "The columns by which a row is known. Default: the first; for a matrix, its row and its column.",
  ),
  where: role("Only the rows for which this holds count."),
  columns: maybe(v.record(v.string(), column), "New columns, and how the cells of some are read."),
  unused: maybe(
    v.array(v.string()),
    "The columns that are known to be left out. Any other unused column gets a warning of its own.",
  ),
});

const source = {
  table: told(v.string(), "The name of its table."),
  where: role("Only the rows for which this holds count."),
};

const things = {
  ...source,
  id: role("What other tables call it. Default: the table's key."),
  name: role("What the plan calls it. Default: its id."),
  aliases: maybe(v.array(formula), "What else other tables may call it, beside its id and its name."),
  distinct: maybe(v.boolean(), "Several rows may have one id. They must then agree in the columns that are used."),
};

const position = {
  x: role("With y: its place on a plane."),
  y: role("With x: its place on a plane."),
  latitude: role("With longitude: its place on the globe. Distances are then in kilometres."),
  longitude: role("With latitude: its place on the globe."),
};

const sized = {
  capacity: role("The most that leaves it. Default: unlimited."),
  fixedCost: role("What it costs if it is open. Default: 0."),
};

const provider = {
  ...things,
  ...position,
  ...sized,
  size: role("It has a row for each size, and at most one is built."),
  sizes: maybe(
    v.record(v.string(), v.strictObject({ ...sized, where: role("It is offered only where this holds.") })),
    "By name: sizes that have columns of their own.",
  ),
  status: role("A cell that says open or closed, or yes or no. An empty one leaves the choice free."),
  mustOpen: role("If this holds, it is open."),
  mustClose: role("If this holds, it is closed."),
};

const sites = v.strictObject({
  ...provider,
  tier: maybe(v.string(), "The name of these sites in lanes, groups and rules. Default: that of their table."),
  tierBy: role("Each site's tier, where one table has several."),
  handlingCost: role("For each unit that leaves it."),
  minimum: role("The least that leaves it, if it is open."),
  yield: role("What it passes on for each unit that it receives."),
  maxUnits: role("How many equal units it may have."),
  resources: maybe(
    v.record(v.string(), v.strictObject({ capacity: formula, use: formula })),
    "By name: how much a site has, and what a unit of each product uses.",
  ),
});

const siteProducts = v.strictObject({
  ...source,
  tier: maybe(v.string(), "The tier of its sites. Default: any."),
  site: told(formula, "The id of a site. One that has rows here has no other products."),
  product: told(formula, "The id of a product. An empty cell means all."),
  capacity: role("The most of the product that leaves the site. Default: unlimited."),
  cost: role("A further cost for each unit. Default: 0."),
});

const customers = v.strictObject({
  ...things,
  ...position,
  product: role("A customer has a row for each product."),
  sum: maybe(v.boolean(), "The demands of several rows for one customer and product are added up."),
  demand: told(formula, "What it needs; with minDemand or a total, the most that it takes."),
  minDemand: role("The least that it must get."),
  unmetCost: role("For each unit that it does not get. Default, or where it is unlimited: it gets all."),
  margin: role("What each unit earns. The profit is then maximised."),
});

const tiers = oneOrMore(v.string());

const link = {
  table: maybe(v.string(), "Without a table, all pairs are meant."),
  where: role("Only the pairs for which this holds count."),
  fromKey: role(
    "The column of the sites or agents that this table names them by. Default: their id, or else their name.",
  ),
  toKey: role("The same for the other end."),
  skipUnknown: maybe(
    v.boolean(),
    "A row with an id that no table has is left out, with a warning. Default: it is refused.",
  ),
  adds: maybe(
    v.boolean(),
    "This table adds its numbers to the pairs of the entry before. Costs are summed, and a pair then needs a row in both.",
  ),
  distance: role("Its length or time. Default: the straight line between its ends."),
  cost: role("For each unit. Where it is unlimited, the pair is closed."),
  value: role("In place of cost: the sum of these is to be most."),
  rate: role(
    "For each unit and each unit of distance, on top of the cost. Without a cost, it is the rule of this name.",
  ),
  use: role("What the whole customer or task takes of the capacity. Default: its demand, or 1."),
};

const lanes = v.strictObject({
  ...link,
  from: role("The id of the site where it starts."),
  to: role("The id of the site or the customer where it ends."),
  between: maybe(
    v.strictTuple([tiers, tiers]),
    'The tier where they start, and the tier where they end, or "customers". Default: any; without a table, each tier to the next.',
  ),
  toSite: role("Where a site and a customer have the same id: if this holds, the lane leads to the site."),
  bothWays: maybe(v.boolean(), "A row also stands for the way back, unless that has a row of its own."),
  toItself: maybe(v.boolean(), "A site reaches the customer of its own id at no cost, unless a row says otherwise."),
  totalCosts: maybe(v.boolean(), "The cost and the rate are for all of a customer's demand, and not for a unit."),
  product: role("The one product that it carries. An empty cell means all."),
  mode: role("Several lanes may join the same places, if they differ in this."),
  capacity: role("The most that it carries."),
  charge: role("Paid once, if it is used."),
  minimum: role("The least that it carries, if it is used."),
  truckload: role("What one truck holds."),
  truckCost: role("What each whole truck costs."),
});

const group = v.strictObject({
  name: maybe(v.string(), "What the plan calls this limit."),
  tier: maybe(v.string(), "Its sites are of this tier. Default: the last."),
  where: role("Only the sites for which this holds are in it."),
  by: role("There is a group for each value of this."),
  count: range("How many of its sites are open."),
  share: range("Its part, from 0 to 1, of all that leaves the tier."),
});

const agents = v.strictObject({
  ...provider,
  table: maybe(v.string(), "Default: the agents are those that the pairs name."),
  capacity: role("What the tasks that it takes may use together. Default: unlimited."),
  minimum: role("The fewest tasks that it takes, if it takes any. It does not go with use."),
  fixedCost: role("What it costs if it takes any task."),
  handlingCost: role("For each unit of its capacity that is used, such as an hourly rate."),
});

const tasks = v.strictObject({
  ...things,
  ...position,
  table: maybe(v.string(), "Default: the tasks are those that the pairs name."),
  unmetCost: role("What it costs to leave the task out. Default: it must be done."),
});

const pairs = v.strictObject({ ...link, agent: role("The agent's id."), task: role("The task's id.") });

const projects = v.strictObject({
  ...things,
  value: told(formula, "The sum of these is maximised."),
  mandatory: role("If this holds, it is chosen."),
  minUnits: role("The fewest units that are chosen. Default: 0."),
  maxUnits: role("The most units that can be chosen. Default: 1."),
  divisible: role("If this holds, a part of a unit may be chosen."),
  requires: role(
    "The ids of its prerequisites, with commas or semicolons between them. With periods they must finish first.",
  ),
  excludes: role("The ids of the projects that cannot be chosen with it."),
  exclusiveGroup: role("At most one project of a group is chosen. An empty cell is no group."),
  start: role("With periods: it may start only where this holds."),
  duration: role(
    "With periods: for how many it runs. Default: up to the last in which a limit's list says that it uses anything.",
  ),
});

const limit = v.strictObject({
  name: told(v.string(), "What the plan, --budget and --minimum call it."),
  use: told(
    oneOrMore(formula),
    "What a project takes. With periods, a list is for its first period, its second, and so on.",
  ),
  where: role("Only the projects for which this holds count."),
  by: role("There is a limit for each value of this."),
  each: maybe(
    v.string(),
    "There is a limit for each row of this table, such as the periods. Then min and max are read from that row.",
  ),
  min: role("The least that the chosen projects take together."),
  max: role("The most that the chosen projects take together."),
});

const setting = v.union(
  [formula, v.array(v.string()), v.record(v.string(), v.number())],
  "a number, a text, true or false, a list of texts, or numbers by name",
);
const rules = v.strictObject(
  Object.fromEntries(RULE_OPTIONS.map(({ key, flag, help }) => [key, maybe(setting, `As --${flag}: ${help}.`)])),
);

const scenario = v.strictObject({
  ...rules.entries,
  standsAlone: maybe(v.boolean(), "None of the file's own rules hold in this scenario."),
  position: maybe(
    v.number(),
    "Its place among the scenarios. Without this, those that are named by whole numbers come first.",
  ),
});

const lines = v.array(v.string());

const common = {
  $schema: v.optional(v.string()),
  version: told(v.literal(PROBLEM_VERSION), "The version of this format."),
  name: maybe(v.string(), "A title."),
  questions: maybe(v.array(v.string()), "What a draft has left open. Settle each in the file, and then delete it."),
  tables: told(v.record(v.string(), table), "Where each table lies, by the name that formulas use."),
  data: maybe(
    v.record(v.string(), v.union([lines, v.strictObject({ base64: lines })])),
    "By name: files that stand in this one, as lines of text or of base64.",
  ),
  guessed: maybe(lines, "The columns, as TABLE:HEADER, whose roles nobody has confirmed yet. The web page marks them."),
  answers: maybe(
    lines,
    "The flags of a guess that has open questions. With these the web page guesses anew, and asks them again.",
  ),
  rules: maybe(rules, "Rules as the command's flags state them. A flag wins over its rule."),
  scenarios: maybe(v.record(v.string(), scenario), "By name: the rules that each scenario changes."),
};

const places = v.strictObject({
  ...common,
  kind: told(v.picklist(["sites", "network"]), "Sites serve customers. A network may have several tiers of sites."),
  sites: told(oneOrMore(sites), "The sites, or a list of their tiers from the first to the last."),
  customers: maybe(customers, "Without them, the last tier delivers the total."),
  products: maybe(
    v.strictObject({ ...source, id: things.id, name: things.name }),
    "Their names, and their columns, as product.NAME.",
  ),
  lanes: maybe(oneOrMore(lanes), "The ways that goods may take. Default: all pairs of each tier and the next."),
  siteProducts: maybe(oneOrMore(siteProducts), "What each site can make or pass on, and at what cost."),
  linearRules: maybe(
    v.strictObject({ table: source.table }),
    'A table with the columns of the sheet "rules" that convert writes.',
  ),
  groups: maybe(v.array(group), "Limits on groups of sites."),
  total: range("How much is delivered in all."),
  units: maybe(
    v.strictObject({ distance: v.optional(v.string()), demand: v.optional(v.string()) }),
    "Words for the plan.",
  ),
});

const assignment = v.strictObject({
  ...common,
  kind: told(v.literal("assignment"), "Each task goes whole to one agent."),
  agents: told(agents, "Who can take tasks."),
  tasks: maybe(tasks, "What is to be done."),
  pairs: told(oneOrMore(pairs), "Who may take what, and at what cost."),
  groups: places.entries.groups,
  linearRules: places.entries.linearRules,
  units: places.entries.units,
});

const portfolio = v.strictObject({
  ...common,
  kind: told(v.literal("projects"), "The most valuable projects are chosen."),
  projects: told(projects, "What can be chosen."),
  periods: maybe(
    v.strictObject({ ...source, id: things.id }),
    "In their order. Each chosen project then gets a start.",
  ),
  limits: maybe(v.array(limit), "Budgets, staff and targets."),
});

const { tables: _, guessed: __, answers: ___, ...forAll } = common;
const finished = v.strictObject({
  ...forAll,
  kind: told(v.literal("model"), "Rules and scenarios for a finished model."),
  model: told(v.string(), "Its file, in JSON, MPS, LP or another format."),
  format: maybe(v.string(), "Default: told from the content."),
  index: maybe(v.number(), "Which problem of a file with several, from 1."),
  decimal: table.entries.decimal,
  encoding: table.entries.encoding,
});

export const problemSchema = v.variant("kind", [places, assignment, portfolio, finished]);

export type Problem = PlacesProblem | AssignmentProblem | ProjectsProblem;
export type ModelProblem = v.InferOutput<typeof finished>;
export type PlacesProblem = v.InferOutput<typeof places>;
export type AssignmentProblem = v.InferOutput<typeof assignment>;
export type ProjectsProblem = v.InferOutput<typeof portfolio>;
export type TableSpec = v.InferOutput<typeof table>;
export type ColumnSpec = v.InferOutput<typeof column>;
export type CustomersSpec = v.InferOutput<typeof customers>;
export type GroupSpec = v.InferOutput<typeof group>;
export type SiteProductsSpec = v.InferOutput<typeof siteProducts>;
export type SitesSpec = v.InferOutput<typeof sites>;
export type LanesSpec = v.InferOutput<typeof lanes>;
export type LimitSpec = v.InferOutput<typeof limit>;
export type RulesSpec = v.InferOutput<typeof rules>;
export type ThingsSpec = v.InferOutput<v.StrictObjectSchema<typeof things, undefined>>;
export type FormulaSpec = v.InferOutput<typeof formula>;

export function validateProblem(data: unknown): Problem | ModelProblem {
  const { version, kind, questions } = (data ?? {}) as Record<string, unknown>;
  if (typeof version === "number" && version > PROBLEM_VERSION)
    throw new InputError(
      `version: the problem has version ${version}; this release reads up to version ${PROBLEM_VERSION}`,
    );
  if (Array.isArray(questions) && questions.length > 0)
    throw new InputError(
      `this draft has open questions. Settle each one in the file, and then delete it under "questions":\n${questions.map((text) => `  ${text}`).join("\n")}`,
    );
  if (kind === "model") return parse(finished, data, "problem");
  if (!PROBLEM_KINDS.some((own) => own === kind))
    throw new InputError(`kind: expected one of ${PROBLEM_KINDS.join(", ")}, found ${kind ?? "none"}`);
  const { entries } = kind === "assignment" ? assignment : kind === "projects" ? portfolio : places;
  // A fault in an entry is named more exactly where it is known whether there is a list.
  const exact = Object.entries({ sites, lanes, siteProducts, pairs }).flatMap(([key, schema]) => {
    const given = (data as Record<string, unknown>)[key];
    return given === undefined || !(key in entries) ? [] : [[key, Array.isArray(given) ? v.array(schema) : schema]];
  });
  parse(v.strictObject({ ...entries, ...Object.fromEntries(exact) }), data, "problem");
  return data as Problem;
}
