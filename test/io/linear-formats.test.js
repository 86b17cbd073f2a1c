import { describe, expect, test } from "vitest";
import { generate } from "../../dist/index.js";
import { formatModel } from "../../dist/io/index.js";
import { parseModels } from "../../dist/io/parse-model.js";
import { expectClose } from "../support/expectations.js";
import { highs } from "../support/highs-oracle.js";
import { solve } from "../support/solve.js";

const read = (text, options) => parseModels(text.replaceAll(" | ", "\n"), options)[0];
const sidesOf = ({ rows }) => rows.map(({ lower, upper }) => [lower, upper]);

describe("LP", () => {
  test("terms, constants, ranges, bounds and declarations", () => {
    const model =
      read(`\\ a comment | MAXIMIZE | gain: 2x + 3 y[1,a-b] | - z + x + 1e1 | Subject To | st: x + y[1,a-b] + 1 =< 5 | -2 <= x - z <= 4
      z >= -inf | Bounds | z free | -3 <= x <= 1e30 | 2 >= y[1,a-b] | General | x | Binary | y[1,a-b] | End`);
    expect(model).toMatchObject({
      sense: "max",
      objective: [3, 3, -1],
      constant: 10,
      lower: [-3, 0, null],
      upper: [null, 1, null],
      integer: [true, true, false],
    });
    expect(model.names.variables).toEqual(["x", "y[1,a-b]", "z"]);
    expect(sidesOf(model)).toEqual([
      [null, 4],
      [-2, 4],
      [null, null],
    ]);
    expect(model.rows[0].name).toBe("st");
  });

  test("a free variable keeps the upper bound that CBC writes before it", async () => {
    const notes = [];
    const model = read(
      "Minimize | - x + y | Subject To | y >= 1 | Bounds | x <= -3 | x Free | y <= 1e30 | y Free | End",
      {
        onNote: (note) => notes.push(note),
      },
    );
    expect((await solve(model)).objective).toBe(4);
    expect(notes).toEqual([expect.stringMatching(/keep their earlier upper bound.*: x$/)]);
  });

  test("too many variables are refused before the parser runs", () => {
    const hundred = Array.from({ length: 100 }, (_, k) => ` + x#_${k}`).join("");
    const lines = Array.from({ length: 51_000 }, (_, k) => hundred.replaceAll("#", k));
    expect(() => parseModels(`Minimize\n${lines.join("\n")}\nEnd\n`)).toThrow("or more variables exceed the limit");
  });

  test("a whole model on one line, and one under a title", async () => {
    for (const text of [
      "Maximize x + y subject to x + y <= 3 End",
      "Maximize our profit | Maximize | x + y | st | x + y <= 3 | End",
    ]) {
      expect((await solve(read(text))).objective).toBe(3);
    }
  });

  test.each([
    ["hello world", 'not a model in a known format: it starts with "hello world"'],
    ["max | x + y | st | x + y <= abc | end", 'line 4: expected a number for the right-hand side, found "abc"'],
    ["max | x | st | x <= 3 y | x >= 0 | end", "line 4: expected the end of the line"],
    ["max | x y | st | x <= 3 | end", 'line 2: expected +, - or a section such as Subject To, found "y"'],
    ["max | x | st | x <= 3", "line 4: the file ends without End"],
    ["max | x | st | c: NaN x <= 3 | end", "line 4: expected a coefficient or a variable, found NaN"],
    ["max | x | st | x <= 1,500 | end", 'line 4: "1,500" for the right-hand side is ambiguous: 1500 or 1.5'],
    ["min | x + [ x ^ 2 ] / 2 | st | x >= 1 | end", "line 2: quadratic terms are not supported"],
    ["min | x | st | b = 1 -> x >= 1 | end", "line 4: indicator constraints are not supported"],
    ["min | x | st | x >= 1 | semi-continuous | x | end", "semi-continuous variables are not supported"],
    ["min | x | st | x >= 1 | sos | s: S1:: x:1 | end", "SOS constraints are not supported"],
  ])("refuses %s", (text, message) => {
    expect(() => read(text)).toThrow(message);
  });
});

describe("MPS", () => {
  const mps = ({ head = "", columns = "", tail = "" }) =>
    `${head}NAME t | ROWS |  N obj |  L a |  G b |  E c | COLUMNS |  x obj 1 a 1 |  x b 2 c 3 | ${columns}RHS |  RHS a 4 b 5 |  c 6 obj -7 | ${tail}ENDATA`;

  test("sides, ranges and the objective's constant", () => {
    expect(read(mps({}))).toMatchObject({ sense: "min", constant: 7 });
    expect(sidesOf(read(mps({})))).toEqual([
      [null, 4],
      [5, null],
      [6, 6],
    ]);
    expect(sidesOf(read(mps({ tail: "RANGES |  R a -1 b 2 |  R c -3 | " })))).toEqual([
      [3, 4],
      [5, 7],
      [3, 6],
    ]);
  });

  test.each(["*SENSE:Maximize | ", "OBJSENSE |     MAX | ", "OBJSENSE MAXIMIZE | "])("%s maximises", (head) => {
    expect(read(mps({ head })).sense).toBe("max");
  });

  test.each([
    ["", [0, 1]],
    [" PL B y | ", [0, null]],
    [" LO B y 2 | ", [2, null]],
    [" UP y 1.0D1 | ", [0, 10]],
    [" UP B y -2 | ", [null, -2]],
    [" MI B y |  UP B y 3 | ", [null, 3]],
    [" FR y | ", [null, null]],
    [" FX B y 4 | ", [4, 4]],
  ])("an integer column with the bounds %j", (bounds, expected) => {
    const { lower, upper, integer } = read(
      mps({ columns: " M 'MARKER' 'INTORG' |  y a 1 |  M 'MARKER' 'INTEND' | ", tail: `BOUNDS | ${bounds}` }),
    );
    expect([[lower[1], upper[1]], integer]).toEqual([expected, [false, true]]);
  });

  test("the fixed format, with blank name fields and blanks in names", async () => {
    const model = read(`NAME
ROWS
 N  COST
 G  ROW 1
 L  ROW 2
COLUMNS
    MY X      COST               2.0   ROW 1              4.0
              ROW 2              1.0
RHS
              ROW 1              6.0   ROW 2              9.0
BOUNDS
 UP           MY X               8.0
ENDATA`);
    expect(await solve(model)).toMatchObject({ objective: 3, solution: { names: ["MY X"] } });
  });

  test.each([
    [{ columns: " y d 1 | " }, 'line 10: unknown row "d"'],
    [{ columns: " y a NaN | " }, 'line 10: expected a number for the entry in row a, found "NaN"'],
    [{ columns: " x c 1 | " }, "line 10: the column has two entries in row c"],
    [{ tail: " OTHER a 1 | " }, "line 13: RHS has two vectors"],
    [{ tail: "BOUNDS |  SC B x 1 | " }, "line 14: semi-continuous variables are not supported"],
    [{ tail: "SOS |  S1 SOS s 1 | " }, "line 14: SOS constraints are not supported"],
    [{ tail: "QUADOBJ |  x x 1 | " }, "line 14: quadratic objectives are not supported"],
    [{ tail: "QCMATRIX a |  x x 1 | " }, "line 14: quadratic constraints are not supported"],
  ])("refuses %j", (parts, message) => {
    expect(() => read(mps(parts))).toThrow(message);
  });

  test("refuses a file that is cut short", () => {
    expect(() => read(mps({}).replace("ENDATA", ""))).toThrow("ends without ENDATA");
  });
});

test.each(["mps", "lp"])("HiGHS reads our %s files alike, awkward names and all", async (format) => {
  const names = { variables: ["end", "2 pack", "a-b", "a+b", "*", "e1"] };
  const rows = [
    { variables: [0, 1, 2], coefficients: [1, 2, -1], lower: 0.1, upper: 7.3 },
    { name: "objective", variables: [3, 4, 5], coefficients: [1, 1, 1], upper: 4 },
  ];
  const linear = {
    kind: "linear",
    sense: "max",
    objective: [1, 3, -1, 2, -1, 1],
    constant: 5,
    lower: [0, 0, -3, null, -2, 0],
    upper: [null, 2, -1, 3, null, null],
    integer: [true, false, true, false, true, true],
    rows,
    names,
  };
  for (const model of [
    linear,
    generate("facility-location", { sites: 4, customers: 6 }),
    generate("investment-program", { projects: 8, targets: 0 }),
  ]) {
    const text = formatModel(model, format);
    const theirs = highs.withModel({ format, data: text }, (loaded) => {
      loaded.options.set({ output_flag: false, mip_rel_gap: 0 });
      loaded.run();
      return loaded.getObjectiveValue();
    });
    expectClose((await solve(model)).objective, theirs);
    expectClose((await solve(parseModels(text)[0])).objective, theirs);
  }
});

test.each([
  ["RHS |  B limit", "a number after the row limit"],
  ["BOUNDS |  UP B x", "a number after the column x"],
])("an MPS line that ends before its number is refused: %s", (section, words) => {
  const text = `NAME | ROWS |  N cost |  L limit | COLUMNS |  x cost 1 limit 1 | ${section} | ENDATA`;
  expect(() => read(text)).toThrow(new RegExp(`line 8.*${words}`));
});
