// Tables with a column for each place, product, size or period. A matrix of lanes stays one; the others get a row for each.
// The columns that belong together are found by their headers, which share a stem and differ in a label, as in "demand Fresh".

import { holdsDuration, holdsNumber } from "../../../sheets/amounts.js";
import { FAULT } from "../../../sheets/cell-marks.js";
import { headingOf, looseKeyOf, saysTotal, wordsOf } from "../../../sheets/headers.js";
import { isAbsent } from "../../../sheets/marks.js";
import { addressOf, type SheetRow } from "../../../sheets/rows.js";
import { asName } from "../../problem/formula/parse.js";
import { type Column, isAmount, isNumeric, type Labelled, SAMPLE } from "../column.js";
import { matrixSpec, originOf } from "../origin.js";
import { countsPeople, evidenceFor, namesPeriod, namesScenario } from "../ranking.js";
import { AMOUNTS, COST_OF_LANE, isUsualFor, ROLES, type Role, subjectOf, weightOf } from "../roles.js";
import { Table } from "../table.js";
import { type Key, keyFrom, keysOf, nounsIn, nounsOf, placeKeysOf, refersTo, shareNoun, sideOf } from "./keys.js";

export interface Matrix {
  readonly table: Table;
  readonly across: Key;
  readonly labelled: readonly Labelled[];
}

const NO_PLACE: readonly Role[] = [...AMOUNTS, "distance", "minimum-throughput", "open", "must-open"];

const hasRole = (header: string, roles: readonly Role[] = ROLES) =>
  /\p{L}/u.test(header) && ((heading) => roles.some((role) => isUsualFor(role, heading)))(headingOf(header));
const trimmed = (text: string) => text.replace(/^[\s_:.()[\]-]+|[\s_:.()[\]-]+$/g, "");

/** The header whole if it is a known label, else its longest end or start that is one. */
function labelIn(column: Column, isKnown: (label: string, stem: string) => boolean): Labelled[] {
  const header = column.bareHeader;
  if (isKnown(header, "")) return [{ column, label: header, stem: "" }];
  const cuts = [...header.slice(0, 60).matchAll(/[\s_:([-]+|(?<=\p{L})(?=\d)/gu)].map(({ index }) => Number(index));
  const ways = [
    ...cuts.map((at) => [header.slice(at), header.slice(0, at)]),
    ...cuts.reverse().map((at) => [header.slice(0, at), header.slice(at)]),
  ];
  const [label, stem] = ways.map((way) => way.map(trimmed)).find(([own, rest]) => own && isKnown(own, rest)) ?? [];
  return label ? [{ column, label, stem }] : [];
}

function holdsValues({ rows, index }: Column): boolean {
  const cells = rows.slice(0, SAMPLE).map((row) => row.cells[index] ?? "");
  return (
    2 *
      cells.filter((cell) => isAbsent(cell) || holdsNumber(cell) || holdsDuration(cell) || cell.startsWith(FAULT))
        .length >=
    cells.length
  );
}

/** The columns whose headers name the key's things. "Year 1" is not customer 1, so a number's stem must fit. */
function columnsNaming(columns: readonly Column[], keys: readonly Key[]): Labelled[] {
  const isKnown = (label: string, stem: string) =>
    keys.some((key) => {
      const written = key.values.get(looseKeyOf(label));
      if (written === undefined || (stem === "" && (written === label ? hasRole(label, NO_PLACE) : hasRole(label))))
        return false;
      if (stem === "" || !key.isNumbered) return stem === "" || !hasRole(stem, ["demand", "capacity"]);
      const nouns = nounsOf(key);
      return (
        shareNoun(nounsIn(stem), nouns) ||
        nouns.some((noun) => noun[0] === stem.toLowerCase()) ||
        COST_OF_LANE.test(wordsOf(stem))
      );
    });
  const found = columns.flatMap((column) => labelIn(column, isKnown));
  const whole = found.filter(({ stem }) => stem === "");
  const alike = found.filter(({ stem }) => stem === found[0].stem);
  return whole.length > 0 ? whole : alike.length > 1 ? alike : [];
}

function matrixUnder(table: Table, names: readonly Key[], isGiven: boolean): Matrix | undefined {
  const [first] = table.columns;
  const isName = (header: string) => names.some(({ values }) => values.get(looseKeyOf(header)) === header);
  const rowKeys = keysOf(table).filter(
    ({ column }) =>
      !holdsValues(column as Column) ||
      (column === first && !(isName(first.bareHeader) && table.columns.some((own) => !holdsValues(own)))),
  );
  const values = table.columns.filter(
    (own) => own.bareHeader !== "" && !rowKeys.some(({ column }) => column === own) && holdsValues(own),
  );
  const named = columnsNaming(values, [...names, ...rowKeys.filter(({ kind }) => !kind)]);
  const isNamed = new Set(named.map(({ column }) => column));
  // A column that is neither a role's nor a sum's is taken for a misspelt name.
  const others = values.filter(
    (own) =>
      !isNamed.has(own) &&
      !hasRole(own.bareHeader, [...NO_PLACE, "x", "y", "period", "product", "tier"]) &&
      !weightOf(own.heading) &&
      !countsPeople(own) &&
      !saysTotal(own.header),
  );
  const title = wordsOf(`${table.sheet.data.name} ${first?.header}`);
  const stem = named[0]?.stem ?? "";
  const isValue = (own: Column) => isNumeric(own) || (isGiven && holdsDuration(own.rows[0]?.cells[own.index]));
  const isLinked =
    named.length > 0 &&
    (stem !== "" || named.length >= others.length) &&
    (named.length > 1 ||
      (values.length <= 2 &&
        !/^(id|name|code)$/i.test(named[0].label) &&
        rowKeys.some((own) => names.some((key) => refersTo(own, key)))));
  // Places that no other table has: the sources of an inbound matrix, or sites with nothing to decide.
  const areNew =
    (others.length === values.length || (isGiven && others.length > 1)) &&
    rowKeys.length > 0 &&
    others.some(isValue) &&
    !others.some(({ header }) => namesPeriod(header)) &&
    (others.every(({ header }) => sideOf(nounsIn(header)) && /\d|[ _a-z][A-Z]$/.test(header)) ||
      (others.length > 1 &&
        rowKeys.length === 1 &&
        (!rowKeys[0].isNumbered || 2 * rowKeys[0].values.size > table.rows.length) &&
        (isGiven ||
          COST_OF_LANE.test(title) ||
          table.has("use") ||
          (/\bcosts?\b/.test(title) &&
            names.some((key) => refersTo(rowKeys[0], key) && sideOf(nounsOf(key)) === "customer")))));
  if (rowKeys.length === 0 || !(isLinked || areNew)) return undefined;
  const isComplete = names.some(
    (key) => key.values.size === named.length && named.every(({ label }) => key.values.has(looseKeyOf(label))),
  );
  const strangers =
    stem !== ""
      ? []
      : others.filter((own) => isValue(own) && !(isComplete && isLinked && !/^\d+$/.test(own.bareHeader)));
  const labelled = [...named, ...strangers.map((column) => ({ column, label: column.bareHeader, stem }))].sort(
    (left, right) => left.column.index - right.column.index,
  );
  const common = nounsIn(labelled[0].label).filter((noun) =>
    labelled.every(({ label }) => nounsIn(label).includes(noun)),
  );
  const across = keyFrom(
    labelled.map(({ label }) => label),
    labelled.length,
    stem ? nounsIn(stem) : common,
  );
  return { table, across, labelled };
}

/** The table as a matrix, if a row at its top holds names of places. `names` are the other tables' keys. */
export function matrixIn(table: Table, names: readonly Key[], isGiven: boolean): Matrix | undefined {
  const { sheet, layout } = table;
  const subject = subjectOf(sheet.data.name);
  const isOfPlaces =
    subject !== undefined &&
    subject !== "unit cost" &&
    !/\bcosts?\b.*\b(demand|capacity)|\bmatrix/.test(wordsOf(sheet.data.name)) &&
    !COST_OF_LANE.test(wordsOf(sheet.data.name));
  const width = (row: SheetRow) => row.cells.filter(Boolean).length;
  const isName = (cell: string) => names.some(({ values }) => values.has(looseKeyOf(cell)));
  // Under a full header there is data, however many names it holds.
  const isUnderHeader = (row: SheetRow) => row.number > layout.header.number && width(layout.header) >= width(row) - 1;
  const header = sheet.top.find(
    (row) =>
      (width(row) > 1 || row.cells[0] === "") &&
      !isUnderHeader(row) &&
      2 * row.cells.slice(0, 200).filter(isName).length >= Math.min(200, width(row)),
  );
  const isPlain = layout.headers.every((own, k) => own.startsWith(layout.bareHeaders[k]));
  const own = header && (header !== layout.header || !isPlain) ? Table.of(sheet, header, false) : table;
  const matrix = matrixUnder(own, names, isGiven);
  // Under "capacity", names across are the ends of lanes, but numbers are sizes or periods.
  const isOfLanes =
    subject === "capacity" &&
    matrix &&
    !matrix.across.isNumbered &&
    names.some(
      (key) =>
        refersTo(matrix.across, key) &&
        refersTo(key, matrix.across) &&
        !key.column?.sheet.data.name.match(/fixed|size/i),
    );
  return !isOfPlaces || isGiven || isOfLanes || (keysOf(own).length === 1 && keysOf(own)[0].kind) ? matrix : undefined;
}

/** A row for each label, with a column for each stem. */
export function melted(
  table: Table,
  labelHeader: string,
  labelled: readonly Labelled[],
  dropped: readonly Column[] = [],
): Table {
  const { sheet, layout } = table;
  const kept = table.columns.filter((own) => !dropped.includes(own) && !labelled.some(({ column }) => column === own));
  const [labels, stems] = [labelled.map(({ label }) => label), labelled.map(({ stem }) => stem)].map((all) => [
    ...new Set(all),
  ]);
  const groups = labels.map((label) =>
    stems.map((stem) => labelled.find((own) => own.label === label && own.stem === stem)?.column.index ?? -1),
  );
  const rows = sheet.checked(table.rows, layout.headers).flatMap((row) =>
    groups.flatMap((group, k) => {
      const columns = [...kept.map(({ index }) => index), group[0], ...group];
      const values = group.map((index) => sheet.shown(row, index));
      if (values.every((cell) => isAbsent(cell) && !/inf|unlim|∞/i.test(cell))) return [];
      const cells = [...kept.map(({ index }) => row.cells[index] ?? ""), labels[k], ...values];
      return { number: row.number, cells, addressOf: (column: number) => addressOf(columns[column], row.number) };
    }),
  );
  const header = { number: layout.header.number, cells: [...kept.map((own) => own.header), labelHeader, ...stems] };
  const where =
    rows.length < table.rows.length * labels.length
      ? { where: stems.map((stem) => `not empty(${asName(stem)})`).join(" or ") }
      : {};
  const origin = originOf(table, { matrix: matrixSpec(table, labelled, labelHeader), ...where });
  const long = sheet.withRows([header, ...rows], { merges: [], origin });
  long.note(
    `it has a column for each ${labelHeader}: ${labels.slice(0, 5).join(", ")}${labels.length > 5 ? ", …" : ""}`,
  );
  for (const own of dropped) long.warn(`the column "${own.header}" is a sum, and is left out`);
  return Table.of(long, header, false);
}

/** In "capacity.csv", the numbers are capacities, unless their headers say otherwise. */
export function withSubject(table: Table): Table {
  const [first] = table.columns;
  const corner =
    first && !isNumeric(first) && !nounsIn(first.heading.words).some((noun) => sideOf([noun])) ? first.header : "";
  const subject = subjectOf(corner.replace(/.*\b(id|name|code)\b.*/i, "")) ?? subjectOf(table.sheet.data.name);
  const role = subject?.replace(" ", "-") as Role;
  const isBare = ({ heading }: Column) => /^(costs?|value|amount)$/.test(heading.words);
  if (
    !subject ||
    table.columnsFor(role).some((own) => !isBare(own) && (own !== first || isNumeric(own))) ||
    table.given(role) !== undefined
  )
    return table;
  const amounts = table.columns.filter((own) => isAmount(own) && !keysOf(table).some(({ column }) => column === own));
  const open = amounts.filter(
    (own) =>
      isBare(own) ||
      (!hasRole(
        own.header,
        ROLES.filter((other) => other !== "period"),
      ) &&
        !weightOf(own.heading)),
  );
  // Beside other data, a number without a known header could be anything.
  if (
    open.some(
      (own) =>
        !isBare(own) &&
        (evidenceFor(role, own) < 0 || (open.length > 1 && role === "demand" && evidenceFor(role, own) > 0)),
    ) ||
    open.length === 0 ||
    (open.length < amounts.length && !open.some(isBare))
  )
    return table;
  const units = /[([].*[)\]]/.exec(corner)?.[0] ?? "";
  const told = (own: Column) => {
    const header = `${subject} ${isBare(own) ? own.header.replace(/^\w+/, "") : own.header} ${units}`
      .replace(/ +/g, " ")
      .trim();
    return { ...own, isGuessed: true, heading: headingOf(header), ...(open.length > 1 && { header }) };
  };
  return table.withColumns(
    table.columns.map((own) =>
      open.includes(own)
        ? told(own)
        : own === first && corner
          ? { ...own, heading: headingOf(subjectOf(corner) ? "" : corner) }
          : own,
    ),
  );
}

const BY_PRODUCT: readonly Role[] = ["demand", "unmet-cost", "capacity", "unit-cost", "cost"];

/** "demand Fresh" and "demand Frozen" have the labels Fresh and Frozen. */
function demandLabels(table: Table): Labelled[] {
  const columns =
    table.given("demand") === undefined ? table.columnsFor("demand").filter(({ header }) => !saysTotal(header)) : [];
  const found = columns.map((column) => {
    const units = /\s*[([].*[)\]]$/.exec(column.header)?.[0] ?? "";
    const label = trimmed(
      column.header
        .slice(0, column.header.length - units.length)
        .replace(/demand[ _]?(for|of|in)?(?![a-z])|demand/i, ""),
    );
    return { column, label, stem: `demand${units}` };
  });
  return found.length > 1 && found.every(({ label }) => label) ? found : [];
}

/** What a column that has only a product's name holds: by its table's name, or else by what its rows are. */
function bareStemOf(table: Table): string {
  const [keys, { name }] = [placeKeysOf(table), table.sheet.data];
  const nouns = [...keys[0].nouns, ...nounsIn(name)];
  if (!keys[0].isDistinct || /cost|price/i.test(name)) return "cost";
  if (sideOf(nouns) === "customer" || nouns.includes("order")) return "demand";
  if (sideOf(nouns) !== "site") return "cost";
  table.sheet.warn("the numbers under the products' names are taken for capacities");
  return "capacity";
}

/** Products in columns count as such where two tables have them; else only the sum of the demands matters. */
export function withLongForms(tables: readonly Table[]): Table[] {
  const listed = tables.flatMap(keysOf).filter(({ kind }) => kind === "product");
  const wide = tables.flatMap(demandLabels).filter(({ label }) => !namesPeriod(label) && !namesScenario(label));
  const known = new Set([
    ...listed.flatMap(({ values }) => [...values.keys()]),
    ...wide.map(({ label }) => looseKeyOf(label)),
  ]);
  const byProduct = tables.map((table) => {
    if (known.size === 0 || keysOf(table).some(({ kind }) => kind === "product") || placeKeysOf(table).length === 0)
      return [];
    const isKnown = (label: string, stem: string) => known.has(looseKeyOf(label)) && !namesPeriod(`${stem} ${label}`);
    const amounts = table.columns.filter(
      (own) => holdsValues(own) && !keysOf(table).some(({ column }) => column === own),
    );
    const found = amounts.flatMap((column) => {
      const units = /\s*[([].*[)\]]$/.exec(column.header)?.[0] ?? "";
      const bare = { ...column, bareHeader: column.header.slice(0, column.header.length - units.length) };
      return labelIn(bare, isKnown).map(({ label, stem }) => ({
        column,
        label,
        stem: `${stem.replace(/[ _]?(product|for|of)$/i, "") || bareStemOf(table)}${units}`,
      }));
    });
    const own = found.filter(({ stem }) => hasRole(stem, BY_PRODUCT) && !/fixed/i.test(stem));
    return new Set(own.map(({ label }) => label)).size > 1 ? own : [];
  });
  const areProducts = listed.length > 0 || byProduct.filter((own) => own.length > 0).length > 1;
  return tables.map((table, k) => {
    const [demands, totals] = [
      demandLabels(table),
      table.columnsFor("demand").filter(({ header }) => saysTotal(header)),
    ];
    if (demands.length > 0 && demands.every(({ label }) => namesPeriod(label)) && totals.length === 0)
      return melted(table, "period", demands);
    if (!areProducts || byProduct[k].length === 0) return table;
    // A product that only the demand has is a product too.
    const rest = demands.filter(({ column }) => !byProduct[k].some((own) => own.column === column));
    return melted(table, "product", [...byProduct[k], ...rest], totals);
  });
}
