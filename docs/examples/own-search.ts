import { generate } from "dmethod";
import { createBounder, type Model, type Plan, type Ranges } from "dmethod/bound";

/** A depth-first D-method for any kind. A subgraph is representative if it has at least `threshold` variants. */
export async function dMethod(model: Model, threshold: bigint) {
  const bounder = await createBounder(model, { recognise: true });
  const variants = { total: bounder.count(), bounded: 0n, fixed: 0n, enumerated: 0n };
  const sign = bounder.sense === "max" ? 1 : -1;
  let best = null as Plan | null;
  const offer = (plan: Plan | null) => {
    if (plan && (!best || sign * plan.objective > sign * best.objective)) best = plan;
  };
  const freeIn = ({ lower, upper }: Ranges) =>
    bounder.integer.flatMap((isInteger, j) => (isInteger && lower[j] < upper[j] ? [j] : []));

  const open: { box: Ranges; warmStart?: Float64Array }[] = [{ box: bounder.box }];
  try {
    for (let next = open.pop(); next; next = open.pop()) {
      const request = { ...next, cutoff: best?.objective };
      const count = bounder.count(next.box);
      if (count < threshold || freeIn(next.box).length === 0) {
        offer(bounder.enumerate(request));
        variants.enumerated += count;
        continue;
      }
      const report = bounder.bound({ ...request, iterations: 30 });
      if (report.outcome === "cutoff" || report.outcome === "infeasible") {
        variants.bounded += count;
        continue;
      }
      offer(bounder.evaluateVariant(report.candidate.map(Math.round)));

      const [lower, upper] = [Array.from(next.box.lower), Array.from(next.box.upper)];
      for (const fixing of report.fixings)
        [lower[fixing.variable], upper[fixing.variable]] = [fixing.lower, fixing.upper];
      variants.fixed += count - bounder.count({ lower, upper });

      // Split on the most fractional variable, and go on with the child that is nearer to the point.
      const { point, warmStart } = report;
      const doubt = (j: number) => Math.abs(point[j] - Math.round(point[j]));
      const [j] = freeIn({ lower, upper }).sort((left, right) => doubt(right) - doubt(left));
      if (j === undefined) {
        open.push({ box: { lower, upper }, warmStart });
        continue;
      }
      const floor = Math.min(Math.floor(point[j]), upper[j] - 1);
      const down = { box: { lower, upper: upper.map((most, k) => (k === j ? floor : most)) }, warmStart };
      const up = { box: { lower: lower.map((least, k) => (k === j ? floor + 1 : least)), upper }, warmStart };
      open.push(...(point[j] - floor < 0.5 ? [up, down] : [down, up]));
    }
    return { best, variants };
  } finally {
    bounder.dispose();
  }
}

const { best, variants } = await dMethod(generate("facility-location", { sites: 30, customers: 60, seed: 4 }), 64n);
console.log(`The best plan costs ${best?.objective.toFixed(2)}. Of ${variants.total} variants:`);
console.log(
  `${variants.fixed} were fixed away, ${variants.bounded} pruned, and ${variants.enumerated} left to enumeration.`,
);
