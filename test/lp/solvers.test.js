import { expect, test } from "vitest";
import { generate } from "../../dist/index.js";
import { Kernel } from "../../dist/kernel/kernel.js";
import { DenseLp } from "../../dist/lp/dense-lp.js";
import { dualBound } from "../../dist/lp/dual-bound.js";
import { HighsLp } from "../../dist/lp/highs.js";
import { formulatedModelOf } from "../../dist/model/formulation/formulated-model.js";
import { finish } from "../../dist/model/steps.js";
import { LoadedFacilities } from "../../dist/sites/facilities.js";
import { Transport } from "../../dist/sites/transport.js";
import { expectClose } from "../support/expectations.js";
import { highsOptimum } from "../support/highs-oracle.js";
import { plainForm } from "../support/plain-form.js";
import { dice, dot, runs } from "../support/random.js";

test.each([
  ["binary-program", { variables: 200, rows: 8 }],
  ["fixed-charge", { variables: 40 }],
  ["investment-program", { continuous: 0.3 }],
])("the multipliers of both LP solvers bound a box of a %s at its LP optimum", async (kind, parameters) => {
  for (let seed = 0; seed < runs(15); seed++) {
    const die = dice(seed);
    const model = generate(kind, { ...parameters, seed });
    const { program } = formulatedModelOf(model).structure;
    const box = {
      lower: program.lower.map((_, j) => Number(program.integer[j] && die.chance(0.2))),
      upper: program.upper,
    };
    const optimum = highsOptimum({ ...plainForm(model), integer: [], lower: box.lower });
    for (const solver of [new DenseLp(await Kernel.create(), program), await HighsLp.create(program)]) {
      const { status, multipliers, point } = solver.solve(box);
      solver.dispose();
      expect(status).toBe(optimum === "infeasible" ? optimum : "optimal");
      if (optimum === "infeasible") continue;
      expectClose(dualBound(program, box, multipliers).bound, optimum);
      expectClose(dot([...program.profit], point), optimum);
    }
  }
});

test("the transport solver matches HiGHS on random sets of sites with missing lanes", async () => {
  const kernel = await Kernel.create();
  for (let seed = 0; seed < runs(20); seed++) {
    const die = dice(seed);
    const full = generate("facility-location", { sites: 12, customers: 25, ratio: 1.7, seed });
    const model = {
      ...full,
      unitCost: full.unitCost.map((costs) => costs.map((cost) => (die.chance(0.3) ? null : cost))),
    };
    const transport = new Transport(LoadedFacilities.of(kernel, formulatedModelOf(model).structure));
    const form = plainForm(model);
    for (let trial = 0; trial < 4; trial++) {
      const open = model.capacity.map(() => Number(die.chance(0.7)));
      const fix = (bounds) => bounds.map((bound, j) => open[j] ?? bound);
      const optimum = highsOptimum({ ...form, integer: [], lower: fix(form.lower), upper: fix(form.upper) });
      if (optimum === "infeasible") expect(finish(transport.solve(open))).toBe(Infinity);
      else expectClose(finish(transport.solve(open)) + dot(open, model.fixedCost), optimum);
    }
  }
});
