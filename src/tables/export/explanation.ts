import type { Table } from "../../plans/tables.js";

type Meanings = Readonly<Record<string, Readonly<Record<string, string>>>>;

const POSITIONS = {
  "x, y":
    'Optional: for the map, and for costs by distance with the setting "rate". Or latitude and longitude, in degrees.',
};
const SETTINGS =
  "A flag of the command without its dashes. A flag that you type wins over it, and an empty value changes nothing.";

const PLACES: Meanings = {
  sites: {
    site: "A name or an id, once for each site. The other sheets use it.",
    name: "Optional: the name to show for an id.",
    tier: 'Optional: such as plant or depot. The setting "open" may count a tier.',
    capacity: 'The most that leaves the site, over all products. Empty or "unlimited" is no limit.',
    "fixed cost": "Paid if the site is open, for the same period as the demand.",
    "minimum throughput": "Optional: the least that leaves the site, if it is open.",
    "handling cost": "Optional: paid for each unit that leaves the site.",
    status: 'Optional: "open" or "closed" forces the site. Empty leaves it to the solver.',
    ...POSITIONS,
  },
  "sites by product": {
    "site, product": "An optional sheet. A site with rows here has no other products.",
    capacity: "The most of this product that the site makes or passes on.",
    "handling cost": "Paid for each unit of it, beside the site's own handling cost.",
  },
  customers: {
    customer: "A name or an id. With products, a customer has a row for each.",
    name: "Optional: the name to show for an id.",
    product: "Optional: what the row's demand is for.",
    demand: "The units that the customer needs.",
    "unmet cost": "Optional: paid for each unit that is not delivered. Empty means that all must be.",
    ...POSITIONS,
  },
  costs: {
    "from, to": "A row for each lane, from a site to a site or a customer. A site that no lane enters is a source.",
    "site, customer": "The same, where all lanes lead to customers. A matrix will do as well.",
    product: "Optional: the one product on the lane. Empty means all.",
    mode: "Optional: tells apart lanes between the same two places, such as road and rail.",
    cost: "Of one unit on the lane.",
    distance: 'Optional: for the settings "max distance", "within" and "objective".',
    capacity: "Optional: the most on the lane.",
  },
  rules: {
    rule: "An optional sheet. The rows of one name add up to a sum.",
    "at least, at most": "The limits of that sum, in any of its rows.",
    "site, coefficient": "The coefficient, or 1, counts if the site is open.",
    "to, product, lane":
      "In a network, it counts for each unit from the site to that place. A number picks one of several lanes.",
  },
  settings: { setting: SETTINGS, value: 'Such as 3 or 2..4 for "open", and yes for "single source".' },
};

const PROJECTS: Meanings = {
  projects: {
    project: "A name, once for each project.",
    value: "What the project is worth. The plan has the largest sum.",
    "any other":
      'Numbers such as a cost or staff days, or a group such as a department. They count if the sheet "limits" names them.',
    requires: "Optional: the projects that it needs, with semicolons between them.",
    "exclusive group": "Optional: at most one project of a group is chosen.",
    mandatory: "Optional: yes forces the project in.",
    "min units, max units": "Optional: how often it may be chosen. By default 0 and 1.",
    divisible: "Optional: yes allows a part of it.",
  },
  limits: {
    "limit on": 'The header of a column of the projects, or "projects" for their number.',
    group: "Empty for all projects. A column's header gives each of its groups the limit, and a group's name that one.",
    "at least, at most": "The limits of the sum over the chosen projects.",
  },
  settings: { setting: SETTINGS },
};

/** The reader passes over this sheet. `warnings` are those of the tables that the model came from. */
export function explanation(areProjects: boolean, warnings: readonly string[] = []): Table {
  const rows = Object.entries(areProjects ? PROJECTS : PLACES).flatMap(([sheet, columns]) =>
    Object.entries(columns).map((own) => [sheet, ...own]),
  );
  return {
    title: "about",
    headers: ["sheet", "column", "meaning"],
    rows: [...warnings.map((text) => ["warning", null, text]), ...rows],
  };
}
