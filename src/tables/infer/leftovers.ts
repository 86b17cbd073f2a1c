// What the model does not hold: tables that link to it and are not used, and things that it cannot express.

import { InputError } from "../../model/errors.js";
import { listSome } from "../../model/naming.js";
import { shellWord } from "../../options/questions.js";
import { holdsNumber } from "../../sheets/amounts.js";
import { keyOf, looseKeyOf, wordsOf } from "../../sheets/headers.js";
import { type Column, isAmount } from "./column.js";
import { type Key, keysOf, refersTo, shareIn } from "./links/keys.js";
import { PLACE_DATA, POSITION, weightOf } from "./roles.js";
import type { Table } from "./table.js";

const NOT_MODELLED: readonly [RegExp, string][] = [
  [
    /\b(stock(?! out)|inventory|holding|backlog|backorders?)\b/,
    "stock over periods is not modelled; plan one period, and put the cost of holding into the handling cost",
  ],
  [
    /\b(yields?|scrap|conversion|bom|bill of materials?|recipes?)\b/,
    'a yield is never guessed, and recipes are not modelled; state it as "yield" in a problem file, which "dmethod draft" starts',
  ],
  [
    /\b(trucks?|truckloads?|vehicles?|ftl|ltl|per trip|weight (band|break|bracket)s?|(min|max)m? (weight|wght))\b/,
    'whole trucks are never guessed, and weight bands are not modelled; state "truckload" and "truckCost" in a problem file, which "dmethod draft" starts',
  ],
];

const isUsed = ({ sheet }: Table) => sheet.parts.size > 0;

function limitShownBy(table: Table): string | undefined {
  const { sheet, columns } = table;
  const spare = columns.filter((own) => !sheet.uses.has(own.index) && isAmount(own));
  const texts = [
    ...spare.map(({ heading }) => heading.allWords),
    ...(spare.length > 0 && !isUsed(table) ? [wordsOf(sheet.data.name)] : []),
  ];
  return NOT_MODELLED.find(([words]) => texts.some((text) => words.test(text)))?.[1];
}

/** For a reading that fails, what is not modelled may be the deeper cause. */
export function namingLimits<T>(tables: readonly Table[], read: () => T): T {
  try {
    return read();
  } catch (error) {
    const limits = tables.flatMap((table) =>
      [limitShownBy(table) ?? []].flat().map((limit) => `${table.sheet.file}: ${limit}`),
    );
    if (!(error instanceof InputError) || limits.length === 0) throw error;
    throw new InputError([error.message, ...new Set(limits)].slice(0, 4).join("\n"));
  }
}

/** Why an unused table may matter. */
function concernAbout(table: Table, used: readonly Table[]): string | undefined {
  const amounts = table.columns.filter((own) => isAmount(own) && !keysOf(table).some(({ column }) => column === own));
  const namesHeaders = (other: Key) =>
    !other.isNumbered &&
    2 * amounts.filter(({ header }) => other.values.has(looseKeyOf(header))).length > amounts.length;
  const isLinked = (other: Key) =>
    namesHeaders(other) ||
    keysOf(table).some(
      (key) =>
        key.kind !== "period" &&
        (refersTo(key, other) || (!key.isNumbered && other.values.size > 1 && refersTo(other, key))),
    );
  const linked = used.find((other) => keysOf(other).some(isLinked));
  const holds =
    amounts.length > 0
      ? `; it holds ${listSome(
          amounts.map(({ header }) => header),
          4,
        )}`
      : "";
  // A list of all the names adds nothing, where one of some picks them out.
  const picksOut = (other: Key) => isLinked(other) && keysOf(table).some((key) => shareIn(other, key) < 1);
  if (linked && (table.columns.length > 1 || keysOf(linked).some(picksOut)))
    return `it links to ${linked.sheet.label}${holds}`;
  if (
    amounts.length > 0 &&
    (/budget|presupuesto|or[cç]amento|limit|constraint|dist(?!r)|matrix/i.test(table.sheet.data.name) ||
      table.has("period"))
  )
    return holds.slice(2);
  if (/existing|current/i.test(table.sheet.data.name) && table.has(...POSITION))
    return "it may hold sites that are there already";
  const labels = keysOf(table)
    .slice(0, 1)
    .flatMap(({ values }) => (values.size < 50 && amounts.length > 0 ? [...values.values()] : []));
  const weighty = [
    ...amounts.filter(({ heading }) => weightOf(heading)).map(({ header }) => header),
    ...labels.filter((label) => /cost|budget|capacity|max|rate|limit/i.test(label)),
  ];
  return weighty.length > 0 ? `it has ${listSome(weighty, 4)}` : undefined;
}

/** `areOfPlaces`: a project's "yield" or "stock" is something else. */
export function noteLeftovers(tables: readonly Table[], areOfPlaces: boolean): void {
  const used = tables.filter(isUsed);
  for (const table of tables) {
    const { sheet } = table;
    const limit = areOfPlaces ? limitShownBy(table) : undefined;
    if (!isUsed(table)) {
      const concern = used.some((own) => own.sheet.file === sheet.file) ? undefined : concernAbout(table, used);
      sheet.passOver(limit ? `${concern ?? "it has numbers"}: ${limit}` : concern);
    } else if (limit) sheet.warn(`${limit}`);
  }
}

/** A table of people without rows would mean unlimited hours. In what `convert` wrote, an empty table is meant so. */
export function refuseEmptyTables(tables: readonly Table[], isLiteral: boolean): void {
  for (const table of tables.filter(({ rows }) => rows.length === 0)) {
    const { sheet, columns, layout } = table;
    const isShared = ({ header }: Column) => tables.some((other) => other !== table && other.named(header));
    const isOfModel = table.has("site", "customer", "project", "from", ...PLACE_DATA) || columns.some(isShared);
    if (tables.length === 1) table.take("projects");
    else if (isOfModel && !isLiteral && columns.length > 1 && !layout.header.cells.some(holdsNumber))
      sheet.fail(
        `there are no rows under the header; fill the table in, or leave it out with --ignore ${shellWord(sheet.label)}`,
      );
  }
}

/** Costs in cents beside costs in whole units would count a hundredfold. */
export function askAboutCents(tables: readonly Table[]): void {
  const costs = tables.filter(isUsed).flatMap(({ sheet, columns }) => {
    const used = columns.filter(({ index }) => [...(sheet.uses.get(index) ?? [])].some((role) => /cost$/.test(role)));
    const isMatrix =
      sheet.parts.has("costs") && used.length !== 1 && !columns.some(({ heading }) => /\bdist/.test(heading.words));
    if (isMatrix) return { sheet, name: sheet.label, title: `${sheet.data.name} ${columns[0].header}` };
    return used.map(({ header }) => ({ sheet, name: `${sheet.label}:${header}`, title: header }));
  });
  const isInCents = ({ title }: { title: string }) =>
    /(?<!per )\b(cents?|ct|pence)\b/.test(wordsOf(title)) || title.includes("¢");
  const whole = costs.find((own) => !isInCents(own));
  for (const { sheet, name, title } of whole ? costs.filter(isInCents) : []) {
    if (Object.keys(sheet.options.scale ?? {}).some((own) => sheet.isCalled(own) || keyOf(name).endsWith(keyOf(own))))
      continue;
    const remedies = [
      { change: { scale: { [name]: 1 / 100 } }, meaning: "convert it to whole units" },
      { change: { scale: { [name]: 1 } }, meaning: "all costs are in cents" },
    ];
    sheet.ask(
      "which-unit",
      `"${title.trim()}" is in cents, and ${whole?.name} is not said to be`,
      remedies,
      undefined,
      true,
    );
  }
}
