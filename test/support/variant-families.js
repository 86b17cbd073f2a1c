// Tiny models of every kind, each with all its variants and their objectives by brute force.
import { blockModel } from "./block-models.js";
import { bruteForce } from "./brute-force.js";
import { highsOptimum } from "./highs-oracle.js";
import { idiomModel } from "./idiom-models.js";
import { siteVariants } from "./location-models.js";
import { networkVariants } from "./network-models.js";
import { plainForm } from "./plain-form.js";
import { list } from "./random.js";
import { awkwardLocation, awkwardNetwork } from "./site-variants.js";
import { KINDS, tinyModel } from "./tiny-models.js";

export function randomBox({ box, integer }, die) {
  const [lower, upper] = [[...box.lower], [...box.upper]];
  for (const j of lower.keys()) {
    if (!integer[j] || die.chance(0.6)) continue;
    lower[j] = die.int(lower[j], upper[j]);
    upper[j] = die.int(lower[j], upper[j]);
  }
  return { lower, upper };
}

/** By HiGHS's LP for each; none if there are too many. */
function linearVariants(model) {
  const form = plainForm(model);
  const ranges = form.lower.map((least, j) =>
    form.integer[j] ? list(form.upper[j] - least + 1, (k) => least + k) : [null],
  );
  const isSmall = ranges.reduce((count, own) => count * own.length, 1) <= 64;
  const all = isSmall
    ? ranges.reduce((some, own) => some.flatMap((values) => own.map((value) => [...values, value])), [[]])
    : [];
  const variants = all.map((values) => {
    const fix = (ends) => ends.map((end, j) => values[j] ?? end);
    const objective = highsOptimum({ ...form, integer: [], lower: fix(form.lower), upper: fix(form.upper) });
    return { values, objective: typeof objective === "number" ? objective : null };
  });
  return { sign: form.sign, variants };
}

/** HiGHS evaluates the variants of networks and of models with gates, to its own tolerance. */
export const FAMILIES = [
  ...KINDS.map((kind) => ({ kind, make: (seed) => tinyModel(kind, `bound ${seed}`), variantsOf: bruteForce })),
  {
    kind: "facility location with rules",
    make: awkwardLocation,
    variantsOf: (model) => ({ sign: -1, variants: siteVariants(model) }),
    share: 0.5,
  },
  {
    kind: "network",
    make: awkwardNetwork,
    variantsOf: (model) => ({ sign: -1, variants: model.capacity.length > 5 ? [] : networkVariants(model) }),
    share: 0.2,
    tolerance: 1e-7,
  },
  {
    kind: "the general form",
    make: (seed) => (seed % 3 ? blockModel(seed) : idiomModel(seed % 2 ? "1 − closed" : "a bounded total", seed)),
    variantsOf: linearVariants,
    options: { recognise: true },
    share: 0.15,
    tolerance: 1e-7,
  },
];
