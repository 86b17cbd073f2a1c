import { expect, test } from "vitest";
import { Kernel } from "../../dist/kernel/kernel.js";
import { LevelMethod } from "../../dist/level/level-method.js";

const kernel = await Kernel.create();

const TARGET = [3, -2, 0.5, 7];

/** Minimises 10 + Σ (i + 1)·|x_i − target_i|. */
function minimise({ start = [0, 0, 0, 0], sign, cuts = 12, stopAfter = Infinity, ...settings }) {
  const oracle = {
    unit: new Float64Array(4).fill(1),
    sign: sign && Int8Array.from(sign),
    subgradient: new Float64Array(4),
    primalPoint: new Float64Array(1),
    evaluate(x) {
      this.subgradient.set(TARGET.map((target, i) => (i + 1) * (x[i] >= target ? 1 : -1)));
      this.primalPoint[0] = Number(x[0] >= TARGET[0]);
      return TARGET.reduce((total, target, i) => total + (i + 1) * Math.abs(x[i] - target), 10);
    },
  };
  const level = new LevelMethod(kernel, oracle, cuts);
  const steps = level.minimise(start, { cutoff: -Infinity, iterations: 2000, patience: 20, stall: 0.01, ...settings });
  for (;;) {
    const { done, value: outcome } = steps.next(level.iterations >= stopAfter);
    if (done) return { outcome, level };
  }
}

test.each([12, 4])("converges with %i cuts kept", (cuts) => {
  const { outcome, level } = minimise({ cuts });
  expect(outcome).toBe("converged");
  expect(level.value).toBeCloseTo(10, 4);
});

test("the witnesses average out where the function has its kink", () => {
  expect(minimise({}).level.averageWitness()[0]).toBeCloseTo(0.5, 1);
});

test("keeps to the signs", () => {
  const { level } = minimise({ sign: [1, 1, -1, 0], start: [-5, -5, 5, 0] });
  expect(level.value).toBeCloseTo(10 + 2 * 2 + 3 * 0.5, 5);
  expect(level.centre[1]).toBeGreaterThanOrEqual(0);
});

test("stops at the cutoff, at the cap, on a stall and when told to", () => {
  expect(minimise({ cutoff: 20 })).toMatchObject({ outcome: "cutoff" });
  expect(minimise({ iterations: 3 })).toMatchObject({ outcome: "stopped", level: { iterations: 3 } });
  expect(minimise({ stopAfter: 2 })).toMatchObject({ outcome: "stopped", level: { iterations: 2, interrupted: true } });
  const stalled = minimise({ cutoff: 0 });
  expect(stalled.outcome).toBe("stopped");
  expect(stalled.level.iterations).toBeLessThan(minimise({}).level.iterations);
});

test("a warm start reaches the cutoff sooner", () => {
  const warm = minimise({ cutoff: 10.5, start: TARGET.map((target) => target + 0.1) });
  expect(warm.level.iterations).toBeLessThan(minimise({ cutoff: 10.5 }).level.iterations);
});
