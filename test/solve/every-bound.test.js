// The kinds with rows run under all three bounds in brute-force.test.js. These are the models of sites.

import { expect, test } from "vitest";
import { allAssignments } from "../support/assignment-models.js";
import { bestOf } from "../support/brute-force.js";
import { expectClose, expectWholeLedger } from "../support/expectations.js";
import { siteVariants } from "../support/location-models.js";
import { networkOptimum } from "../support/network-models.js";
import { runs } from "../support/random.js";
import { serviceModel, serviceOptimum } from "../support/service-models.js";
import { awkwardAssignment, awkwardLocation, awkwardNetwork } from "../support/site-variants.js";
import { solve } from "../support/solve.js";

test.each([
  ["networks", awkwardNetwork, networkOptimum],
  ["facility location", awkwardLocation, (model) => bestOf(-1, siteVariants(model))],
  ["assignments", awkwardAssignment, (model) => allAssignments(model)[0]],
  ["service", (seed) => serviceModel(seed).model, (_, seed) => serviceOptimum(serviceModel(seed).plain)],
])("%s with zeros, decimals and empty tiers have the oracle's optimum under every bound", async (_, make, oracle) => {
  for (let seed = 0; seed < runs(100); seed++) {
    const model = make(seed);
    const optimum = oracle(model, seed);
    for (const bound of ["priced", "lp", "paper"]) {
      const context = `seed ${seed} ${bound} ${JSON.stringify(model)}`;
      const result = await solve(model, { bound, threshold: 0, iterations: 4 });
      expect(result.status, context).toBe(typeof optimum === "number" ? "optimal" : "infeasible");
      expectWholeLedger(result, context);
      if (result.solution) expectClose(result.objective, optimum, 1e-6, context);
    }
  }
});
