import { expect, test } from "vitest";
import { countVariants, rescale } from "../../dist/search/count.js";
import { Cause, Ledger, totalOf } from "../../dist/search/ledger.js";
import { dice, list } from "../support/random.js";

const countOf = (ranges) =>
  countVariants(
    { lower: ranges.map(() => 0), upper: ranges.map((range) => range - 1) },
    ranges.map(() => 1),
  );

test.each([
  ["60 binaries", list(60, () => 2)],
  ["2000 binaries", list(2000, () => 2)],
  ["mixed ranges", list(90, (k) => 1 + (k % 7))],
  ["wide ranges", [1e15, 999_983, 3]],
])("counting down %s one narrowing at a time loses no variant", (_, start) => {
  const die = dice(1);
  const ledger = new Ledger();
  const total = start.reduce((product, range) => product * BigInt(range), 1n);
  for (let round = 0; round < 3; round++) {
    const ranges = [...start];
    let count = countOf(ranges);
    expect(BigInt(count)).toBe(total);
    for (const j of ranges.keys()) {
      while (ranges[j] > 1) {
        const narrower = die.int(1, ranges[j] - 1);
        const after = rescale(count, ranges[j], narrower);
        ledger.record(die.pick([Cause.fixing, Cause.prices]), count, after);
        [count, ranges[j]] = [after, narrower];
      }
    }
    expect(count).toBe(1);
    ledger.record(Cause.enumerated, count);
  }
  expect(totalOf(ledger.entries())).toBe(3n * total);
  expect(totalOf(ledger.entries(), "enumerated")).toBe(3n);
});
