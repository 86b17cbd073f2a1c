import { createBounder } from "dmethod/bound";

/** A depth-first branch and bound for a binary program, on dmethod's bound alone. */
export async function branchAndBound(model) {
  const dot = (row, x) => row.reduce((total, entry, j) => total + entry * x[j], 0);
  const isFeasible = (x) => model.usage.every((row, k) => dot(row, x) <= model.available[k]);
  const best = { objective: -Infinity, values: null };
  const offer = (x) => {
    if (!isFeasible(x) || dot(model.profit, x) <= best.objective) return;
    Object.assign(best, { objective: dot(model.profit, x), values: [...x] });
  };

  const bounder = await createBounder(model);
  try {
    const open = [{ box: bounder.box, warmStart: undefined }];
    while (open.length > 0) {
      const { box, warmStart } = open.pop();
      const report = bounder.bound({ box, warmStart, cutoff: best.objective, iterations: 10 });
      if (report.outcome === "cutoff" || report.outcome === "infeasible") continue;
      offer(report.candidate);

      const [lower, upper] = [[...box.lower], [...box.upper]];
      for (const fixing of report.fixings) {
        lower[fixing.variable] = fixing.lower;
        upper[fixing.variable] = fixing.upper;
      }
      // With nothing free, the candidate was the box's only variant.
      const free = [...lower.keys()].filter((j) => lower[j] < upper[j]);
      if (free.length === 0) continue;
      const doubt = (j) => report.point[j] * (1 - report.point[j]);
      const j = free.reduce((chosen, other) => (doubt(other) > doubt(chosen) ? other : chosen));
      for (const value of [0, 1]) {
        open.push({ box: { lower: lower.with(j, value), upper: upper.with(j, value) }, warmStart: report.warmStart });
      }
    }
    return best;
  } finally {
    bounder.dispose();
  }
}
