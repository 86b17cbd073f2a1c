import seedrandom from "seedrandom";

/** PROPERTY_RUNS scales the length of every property test. The default keeps `npm test` well within three minutes. */
export const runs = (usual) => Math.ceil(usual * Number(process.env.PROPERTY_RUNS ?? 0.25));

/** For a test that must meet each of several outcomes, and so cannot be as short. */
export const manyRuns = (usual) => Math.max(runs(usual), Math.ceil(0.6 * usual));

/** Tests that take seconds each run only where that variable is set, as it is in CI. */
export const isThorough = process.env.PROPERTY_RUNS !== undefined;

export const list = (length, make) => Array.from({ length }, (_, k) => make(k));
export const dot = (left, right) => left.reduce((total, value, k) => total + value * right[k], 0);

/** seedrandom repeats its key, so without a mark at the end 11 would be the seed 1. */
export function dice(seed) {
  const random = seedrandom(`${seed}\0`);
  const int = (least, most) => least + Math.floor(random() * (most - least + 1));
  return {
    int,
    real: (least, most) => least + random() * (most - least),
    chance: (share) => random() < share,
    pick: (choices) => choices[int(0, choices.length - 1)],
    shuffle: (items) =>
      items
        .map((item) => [random(), item])
        .sort(([left], [right]) => left - right)
        .map(([, item]) => item),
  };
}
