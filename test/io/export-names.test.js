import { expect, test } from "vitest";
import { formatModel } from "../../dist/io/index.js";
import { parseModels } from "../../dist/io/parse-model.js";
import { highs } from "../support/highs-oracle.js";
import { dice, list, runs } from "../support/random.js";
import { solve } from "../support/solve.js";

const PARTS = `inf INFLOW nan Nancy e1 E e 1 0x1 .5 st s.t. int gen bin end free min max sos semi bounds subject to
  RHS BOUND RANGE MARKER 'MARKER' NAME ROWS ENDATA obj objective $ * # / \\ : ; [ ] ( ) < = + - ^ " , | é 東京 😀`.split(
  /\s+/,
);

test.each(["lp", "mps"])("HiGHS and we read the %s export of any names as the same model", async (format) => {
  for (let seed = 0; seed < runs(150); seed++) {
    const die = dice(seed);
    const name = () => list(die.pick([1, 1, 2, 3]), () => die.pick(PARTS)).join(die.pick(["", " "]));
    const variables = [...new Set(list(4, name))];
    const [all, numbers] = [[...variables.keys()], () => variables.map(() => die.int(1, 9))];
    const model = {
      kind: "linear",
      sense: "max",
      objective: numbers(),
      upper: numbers(),
      integer: all.map(() => die.chance(0.5)),
      rows: list(2, () => ({ name: name(), variables: all, coefficients: numbers(), upper: die.int(9, 30) })),
      names: { variables },
    };
    const [text, { objective }] = [formatModel(model, format), await solve(model)];
    const theirs = highs.withModel({ format, data: text }, (own) => {
      own.options.set({ output_flag: false, mip_rel_gap: 0 });
      own.run();
      return own.getObjectiveValue();
    });
    expect(theirs, text).toBeCloseTo(objective, 4);
    expect((await solve(parseModels(text)[0])).objective, text).toBeCloseTo(objective, 6);
  }
});
