import type { Row } from "../../../model/formulation/program.js";
import type { Model } from "../../../model/kinds/index.js";
import { distinct } from "../../../model/naming.js";

/** The dense kinds store every zero. Past this many entries a project table becomes a linear model, which does not. */
const MOST_DENSE_ENTRIES = 4e6;

/** max value·x over whole units, with ≤ rows and ≥ rows. */
export interface Portfolio {
  readonly names: readonly string[];
  readonly value: readonly number[];
  readonly leastUnits: readonly number[];
  readonly mostUnits: readonly number[];
  /** These may be chosen in part. */
  readonly isDivisible?: readonly boolean[];
  readonly limits: readonly Row[];
  readonly targets: readonly Row[];
}

/** At most one project of each group. One with several units gets a yes-or-no variable of its own for that. */
export function withGroups(
  portfolio: Portfolio,
  groups: readonly { name: string; members: readonly number[] }[],
): Portfolio {
  const { names, mostUnits } = portfolio;
  const multiple = [...new Set(groups.flatMap(({ members }) => members))].filter((k) => mostUnits[k] > 1);
  const choiceOf = new Map(multiple.map((k, place) => [k, names.length + place]));
  const links = [...choiceOf].map(([k, choice]) => ({
    name: `units of ${names[k]}`,
    variables: [k, choice],
    coefficients: [1, -mostUnits[k]],
    upper: 0,
  }));
  const rows = groups.map(({ name, members }) => ({
    name: `at most one of ${name}`,
    variables: members.map((k) => choiceOf.get(k) ?? k),
    coefficients: members.map(() => 1),
    upper: 1,
  }));
  const extended = (list: readonly number[], entry: number) => [...list, ...multiple.map(() => entry)];
  return {
    names: distinct([...names, ...multiple.map((k) => `${names[k]} is allowed`)]),
    value: extended(portfolio.value, 0),
    leastUnits: extended(portfolio.leastUnits, 0),
    mostUnits: extended(mostUnits, 1),
    isDivisible: portfolio.isDivisible,
    limits: [...portfolio.limits, ...rows, ...links],
    targets: portfolio.targets,
  };
}

/** The plainest kind that holds it, unless `kind` asks for an investment program. */
export function programOf(
  { names, value, leastUnits, mostUnits, isDivisible, limits, targets }: Portfolio,
  kind?: string,
): Model {
  const integer = names.map((_, k) => !isDivisible?.[k]);
  const isBinary =
    kind !== "investment-program" &&
    integer.every(Boolean) &&
    leastUnits.every((least) => least >= 0) &&
    targets.length === 0 &&
    mostUnits.every((most) => most === 1);
  const forced = isBinary
    ? names.flatMap((name, k) =>
        leastUnits[k] > 0 ? { name: `${name} is mandatory`, variables: [k], coefficients: [-1], upper: -1 } : [],
      )
    : [];
  if (names.length * (limits.length + forced.length + targets.length) > MOST_DENSE_ENTRIES) {
    return {
      kind: "linear",
      sense: "max",
      objective: value,
      lower: leastUnits,
      upper: mostUnits,
      integer,
      rows: [...limits, ...targets],
      names: { variables: names },
    };
  }
  const dense = ({ variables, coefficients }: Row) => {
    const entries = names.map(() => 0);
    for (const [k, j] of variables.entries()) entries[j] = coefficients[k];
    return entries;
  };
  const upperRows = [...limits, ...forced];
  const rows = { usage: upperRows.map(dense), available: upperRows.map(({ upper }) => Number(upper)) };
  const labels = { variables: names, rows: distinct([...upperRows, ...targets].map(({ name }) => String(name))) };
  if (isBinary) return { kind: "binary-program", profit: value, ...rows, names: labels };
  return {
    kind: "investment-program",
    profit: value,
    lower: leastUnits,
    upper: mostUnits,
    ...(integer.includes(false) && { integer }),
    limits: rows,
    targets: { contribution: targets.map(dense), required: targets.map(({ lower }) => Number(lower)) },
    names: labels,
  };
}
