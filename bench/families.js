import { generate } from "../dist/index.js";
import { publicInstances } from "./public-data.js";

const generated = (kind, parameters, seeds) =>
  seeds.map((seed) => ({ name: `seed ${seed}`, load: async () => generate(kind, { ...parameters, seed }) }));

/** One family for each model: public instances if there is a data folder, else small generated ones. */
export function familiesOf(data) {
  if (!data) {
    return {
      "P2: generated 40×80": generated("facility-location", { sites: 40, customers: 80 }, [1, 2, 3]),
      "P3: generated 50×5": generated("binary-program", { variables: 50 }, [1, 2, 3]),
      "P1: generated 40×5": generated("fixed-charge", { variables: 40 }, [1, 2, 3]),
      "T2: generated, 25 projects": generated("investment-program", { projects: 25 }, [1, 2, 3]),
    };
  }
  return {
    "P2: T200x100": publicInstances(data, /T200x100/),
    "P3: mknapcb1": publicInstances(data, /mknapcb1/),
    "P1: 80×5 and 100×5": publicInstances(data, /fixed-charge-(80|100)x5/),
    "T2: 35 projects": publicInstances(data, /investment-35/),
  };
}
