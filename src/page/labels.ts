// The flags and the roles in a planner's words.

import type { Flag } from "./protocol.js";

export interface Field {
  readonly label: string;
  readonly hint?: string;
  /** A sweep can vary it. */
  readonly isNumber?: boolean;
}

export const FIELDS: Readonly<Record<string, Field>> = {
  open: { label: "Number of open sites", hint: "3, or a range such as 2..5", isNumber: true },
  budget: { label: "Budget", hint: "The most that the fixed costs, or the projects, may take", isNumber: true },
  minimum: { label: "Minimum", isNumber: true },
  within: { label: "Reach", hint: "A customer is reached if served from at most this far", isNumber: true },
  service: { label: "Service level", hint: "The least share of the demand within reach, such as 90%", isNumber: true },
  "max-distance": { label: "Longest lane", hint: "Longer lanes are not used", isNumber: true },
  rate: { label: "Cost per unit and distance", hint: "Only if the costs are to come from distances", isNumber: true },
  "unmet-cost": {
    label: "Cost of unserved demand",
    hint: "For each unit; empty means that all is served",
    isNumber: true,
  },
  "demand-factor": { label: "Demand factor", hint: "1.1 is a growth of 10%", isNumber: true },
  capacity: { label: "Capacity of each", hint: "In place of those in the data", isNumber: true },
  "discount-rate": { label: "Discount rate", hint: "For yearly cash flows, such as 8%", isNumber: true },
  scale: { label: "Multiply", hint: "Such as 1000, or 1/1000" },
  period: { label: "Period", hint: "The one to plan for, or sum" },
  index: { label: "Problem of the file", hint: "Counted from 1" },
  format: { label: "Format of the file", hint: "Such as cap, holmberg or kp" },
  encoding: { label: "Code page", hint: "Such as windows-1250" },
  decimal: { label: "Decimal mark", hint: "point or comma" },
  "time-limit": { label: "Time limit", hint: "In seconds; empty means until proven" },
  gap: { label: "Good enough at a gap of", hint: "0.01 is within 1% of the best" },
};

export const OBJECTIVES = {
  cost: ["Least cost", "Fixed costs and transport together"],
  "most-covered": ["Most demand reached", "Needs a reach, and a number of sites"],
  "fewest-sites": ["Fewest sites", "Needs a reach"],
  "longest-distance": ["Shortest longest trip", "Needs a number of sites"],
} as const;

export const ENGINES = {
  auto: "The D-method, and HiGHS where that helps",
  dmethod: "The D-method alone",
  highs: "HiGHS alone",
} as const;

const ROLE_LABELS: Readonly<Record<string, string>> = {
  "unit-cost": "handling cost",
  open: "open or closed",
  name: "name to show",
  use: "capacity used",
  budget: "limited",
};

export const roleLabel = (role: string) =>
  ROLE_LABELS[role] ?? role.replaceAll("-", " ").replace(/ from$/, " (in a formula)");

export const fieldLabel = (name: string, prefix = "") =>
  `${FIELDS[name]?.label ?? name}${prefix && `: ${prefix.slice(0, -1)}`}`;

const PHRASES: Readonly<Record<string, string>> = {
  "force-open": "Forced in",
  "force-closed": "Forced out",
  "single-source": "One site for each customer",
  "total-costs": "A cost is for a customer’s whole demand",
  "unit-costs": "A cost is for one unit",
  sites: "Sites",
  customers: "Customers",
  costs: "Costs",
  projects: "Projects",
  ignore: "Left out",
  source: "Needs no supply",

  objective: "Objective",
};

export function describeFlag([name, value]: Flag): string {
  if (name !== "column")
    return [
      PHRASES[name] ?? fieldLabel(name),
      value && tableLabel(value).replace("=", name === "scale" ? " by " : " = "),
    ]
      .filter(Boolean)
      .join(": ");
  const [, table, role, header] = /^(?:([^=]*):)?([^=:]*)=(.*)$/s.exec(value ?? "") ?? [];
  const what = `${roleLabel(role)}${table ? ` in ${tableLabel(table)}` : ""}`;
  return header === "none" ? `No column as ${what}` : `“${header}” as ${what}`;
}

export const tableLabel = (name: string) => name.replace(/(\.xls\w?)#/i, "$1 › ");

export const formatNumber = (value: number) =>
  value.toLocaleString("en-US", { maximumFractionDigits: Math.abs(value) < 10 ? 5 : 2 });
