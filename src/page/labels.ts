// The page's own words. Those for options and roles come from the library.

import type { OptionKey, Part } from "#forms";

export const HINTS: Readonly<Partial<Record<OptionKey, string>>> = {
  within: "A customer is reached if served from at most this far; in km if places have latitudes",
  service: "The least share of the demand within reach, such as 90%",
  maxDistance: "Longer lanes are not used",
  rate: "Only if the costs are to come from distances",
  unmetCost: "Empty means that all must be done",
  demandFactor: "1.1 is a growth of 10%",
  capacity: "In place of those in the data",
  discountRate: "For yearly cash flows, such as 8%",
  scale: "Such as 1000, or 1/1000",
  index: "Counted from 1",
  format: "Such as cap, holmberg or kp",
  encoding: "Such as windows-1250",
  decimal: "point or comma",
};

export const NEEDS_OF_AIMS = {
  cost: "Fixed costs and transport together",
  "most-covered": "Needs a reach, and a number of sites",
  "fewest-sites": "Needs a reach",
  "longest-distance": "Needs a number of sites",
} as const;

export const ENGINES = {
  auto: "The D-method, and HiGHS where that helps",
  dmethod: "The D-method alone",
  highs: "HiGHS alone",
} as const;

const OF_PLACES = {
  sites: "Sites",
  customers: "Customers",
  places: "Sites and customers",
  lanes: "Lanes, a row for each",
  matrix: "Lanes, as a matrix",
  none: "Not used",
};

/** What a table can be, by the kind of problem. */
export const PARTS: Readonly<Record<string, Partial<Record<Part, string>>>> = {
  sites: OF_PLACES,
  network: OF_PLACES,
  assignment: {
    sites: "People",
    customers: "Tasks",
    lanes: "Pairs, a row for each",
    matrix: "Pairs, as a matrix",
    none: "Not used",
  },
  projects: { projects: "Projects", none: "Not used" },
};

export const tableLabel = (name: string) => name.replace(/(\.xls\w?)#/i, "$1 › ");

export const formatNumber = (value: number) =>
  value.toLocaleString("en-US", { maximumFractionDigits: Math.abs(value) < 10 ? 5 : 2 });
