import { generate } from "../../dist/index.js";

/** Each takes a second or so: long enough for workers to join. */
export const LONG = {
  "facility-location": generate("facility-location", { sites: 120, customers: 500, ratio: 3, seed: 2 }),
  "single source": {
    ...generate("facility-location", { sites: 60, customers: 240, ratio: 3, seed: 2 }),
    singleSource: true,
  },
  network: generate("network", { plants: 20, depots: 70, customers: 300, seed: 2 }),
  "fixed-charge": generate("fixed-charge", { variables: 110, rows: 10, seed: 2 }),
  "binary-program": generate("binary-program", { variables: 130, rows: 10, seed: 3 }),
  "investment-program": generate("investment-program", { projects: 75, periods: 3, seed: 2 }),
};

/** Far beyond any test's patience. */
export const ENDLESS = generate("binary-program", { variables: 250, rows: 30 });
