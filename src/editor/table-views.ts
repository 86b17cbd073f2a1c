// Each table of a problem with its first rows, its roles and its bad cells, for people to look at.

import { InputError, unlessBadInput } from "../model/errors.js";
import { listOf, sum } from "../model/vectors.js";
import { Diagnostics } from "../options/diagnostics.js";
import { holdsDuration, holdsNumber } from "../sheets/amounts.js";
import { FAULT } from "../sheets/cell-marks.js";
import { type Frame, type FrameColumn, shownAt } from "../sheets/frame.js";
import { keyOf, mentions } from "../sheets/headers.js";
import { yesOrNo } from "../sheets/marks.js";
import type { SheetCache } from "../sheets/sheet-cache.js";
import { formulasIn } from "../tables/draft/draft.js";
import { saysNothing } from "../tables/problem/fields.js";
import { numeric } from "../tables/problem/formula/compile.js";
import { asName } from "../tables/problem/formula/parse.js";
import { frameOf, locateTables } from "../tables/problem/locate.js";
import type { Field } from "../tables/problem/row-set.js";
import type { Problem } from "../tables/problem/schema.js";
import { Tables } from "../tables/problem/tables.js";
import { isColumn, tierNameOf } from "./edits.js";
import { type Entry, entriesWithRoles, fieldsOfKind, OF_TASK, OWN_TIER, ROLE_LABELS, TEXT_ROLES } from "./roles.js";
import type { CellView, ColumnView, TableView } from "./view-types.js";
import type { Work } from "./work.js";

const [MOST_CELLS, MOST_BAD_ROWS, MOST_COLUMNS, MATRIX_COLUMNS] = [2000, 200, 200, 12];

const orElse = <T>(read: () => T, other: T): T => {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) return other;
    throw error;
  }
};

/** A table as it lies in its sheet, with no matrix taken apart. */
export const plainFrameOf = (problem: Problem, name: string, cache: SheetCache) =>
  frameOf({ ...problem.tables[name], matrix: undefined }, cache, {}, new Diagnostics());

const OTHER_PARTS: Readonly<Record<string, string>> = {
  siteProducts: "Sites by product",
  products: "Products",
  periods: "Periods",
  linearRules: "Rules",
};

function partOf(problem: Problem, name: string, fields: readonly string[], isUsed: boolean): string {
  const { sites, customers, lanes } = fieldsOfKind(problem.kind);
  if (fields.includes(lanes)) return isMatrixOfLanes(problem, name) ? "matrix" : "lanes";
  if (fields.includes(sites)) return fields.includes(customers) ? "places" : "sites";
  if (fields.includes(customers)) return "customers";
  return fields.includes("projects")
    ? "projects"
    : (OTHER_PARTS[fields[0]] ?? (isUsed ? "Looked up by other tables" : "none"));
}

/** Other matrices have a column for each product or period, and are shown with a row for each. */
function isMatrixOfLanes(problem: Problem, name: string): boolean {
  const [{ matrix }, { from, to }] = [problem.tables[name], fieldsOfKind(problem.kind)];
  return entriesWithRoles(problem).some(
    ({ entry }) =>
      entry.table === name && matrix && [entry[from], entry[to]].some((end) => isColumn(end, matrix.column)),
  );
}

function isBadNumber(field: Field, row: number): boolean {
  const cell = shownAt(field.frameColumn as FrameColumn, row);
  if (holdsNumber(cell) || holdsDuration(cell) || /^(\+?inf(inity)?|∞|unlimited|no limit)$/i.test(cell)) return false;
  return !orElse(() => field.hasMeaning?.(row), false) && (/^x$/i.test(cell) || typeof yesOrNo(cell) !== "boolean");
}

interface Viewing {
  readonly problem: Problem;
  readonly work: Work;
  readonly cache: SheetCache;
  readonly frames: ReadonlyMap<string, Frame>;
  /** Undefined if a filter or a computed column is at fault. */
  readonly tables?: Tables;
  /** Only then are cells looked through. */
  readonly hasFault: boolean;
}

async function viewOf(
  name: string,
  id: string,
  { problem, work, cache, frames, tables, hasFault }: Viewing,
): Promise<TableView> {
  const [spec, whole] = [problem.tables[name], frames.get(name) as Frame];
  const entries = entriesWithRoles(problem).filter(({ entry }) => entry.table === name);
  const stated = entries.flatMap(({ field, entry }) =>
    Object.keys(ROLE_LABELS[field]).flatMap((role) =>
      entry[role] === undefined ? [] : { role, formula: String(entry[role]) },
    ),
  );
  for (const { entry } of entries.some(({ field }) => field === "tasks") ? entriesWithRoles(problem) : []) {
    const header = whole.frameColumns.find((frameColumn) => entry.use === OF_TASK + asName(frameColumn.header))?.header;
    if (header !== undefined) stated.push({ role: "use", formula: asName(header) });
  }
  const isMatrix = isMatrixOfLanes(problem, name);
  const frame = isMatrix ? await plainFrameOf(problem, name, cache) : whole;
  const { tables: _, ...rest } = problem;
  const limits = problem.kind === "projects" && problem.projects?.table === name ? (problem.limits ?? []) : [];
  const [own, all] = [
    formulasIn([
      entries.map(({ entry }) => entry),
      spec.where,
      spec.key,
      Object.values(spec.columns ?? {}).map(({ formula }) => formula),
      limits.map(({ name: __, ...limit }) => limit),
    ]),
    formulasIn([rest, problem.tables]),
  ];
  const isLookedUp =
    all.some((text) => [`${asName(name)}[`, `${asName(name)}.`].some((start) => text.includes(start))) ||
    JSON.stringify(problem).includes(`"each":${JSON.stringify(name)}`) ||
    Object.values(problem.tables).some(({ cross }) => cross === name);
  const part = partOf(
    problem,
    name,
    entries.map(({ field }) => field),
    isLookedUp,
  );
  const edits = work.edits.filter(({ table }) => table === id);
  const isGuess = (header: string) =>
    !work.stored ||
    edits.some(({ type }) => type === "part") ||
    problem.guessed?.includes(`${name}:${header}`) === true;
  const isChosen = (header: string) =>
    edits.some((edit) => (edit.type === "role" && edit.header === header) || (edit.type === "lanes" && header === ""));

  const set = tables?.whole(name);
  const kept = new Set(tables?.get(name).rows ?? []);
  const isNumeric = (header: string) =>
    stated.some(
      ({ role, formula }) =>
        !TEXT_ROLES.test(role) &&
        (isColumn(formula, header) || (!/[=<>']|empty|default|\[/.test(formula) && mentions(formula, header))),
    ) || limits.some(({ use }) => isColumn(use, header));
  const [bad, gaps] = [new Map<number, Set<number>>(), new Set<string>()];
  for (const field of hasFault && set ? new Set(set.fields.values()) : [])
    for (const row of field.frameColumn && !field.frameColumn.labelAt && isNumeric(field.header) ? kept : []) {
      const frameColumn = field.frameColumn as FrameColumn;
      if (!isBadNumber(field, row)) continue;
      if (saysNothing(shownAt(frameColumn, row))) gaps.add(field.header);
      const { number } = frameColumn.rowAt(row);
      bad.set(number, (bad.get(number) ?? new Set<number>()).add(frameColumn.columnAt(row)));
    }
  const isBad = (frameColumn: FrameColumn, row: number) =>
    bad.get(frameColumn.rowAt(row).number)?.has(frameColumn.columnAt(row)) === true;
  const badColumns = new Set([...bad.values()].flatMap((columns) => [...columns]));
  const frameColumns = frame.frameColumns.filter(
    (frameColumn, k) =>
      k < (isMatrix ? MATRIX_COLUMNS : MOST_COLUMNS) ||
      (badColumns.has(frameColumn.columns[0]) && badColumns.size < MOST_COLUMNS),
  );
  const computed = isMatrix
    ? []
    : Object.entries(spec.columns ?? {}).flatMap(([header, { formula }]) => (formula === undefined ? [] : header));
  const isKept = (row: number) => isMatrix || !tables || kept.has(row);
  const [shown, badRows, mostRows] = [[] as number[], [] as number[], MOST_CELLS / (frameColumns.length + 1)];
  for (
    let row = 0, count = 0;
    row < frame.size && (count < mostRows || (bad.size > 0 && badRows.length < MOST_BAD_ROWS));
    row++
  )
    if (bad.size > 0 && frameColumns.some((frameColumn) => isBad(frameColumn, row))) badRows.push(row);
    else if (count < mostRows && (isKept(row) || row < 2)) count += Number(shown.push(row) && isKept(row));
  const cellOf = (frameColumn: FrameColumn, row: number): CellView => ({
    text: shownAt(frameColumn, row).replace(FAULT, ""),
    isBad: isBad(frameColumn, row),
    at:
      frameColumn.sheet.data.separator && frameColumn.sheet.file === spec.file && frameColumn.columnAt(row) >= 0
        ? [frameColumn.rowAt(row).number, frameColumn.columnAt(row)]
        : undefined,
  });
  const computedAt = (header: string, row: number): CellView =>
    orElse<CellView>(() => ({ text: set && isKept(row) ? set.field(header).text(row) : "" }), {
      text: "?",
      isBad: true,
    });
  const columnOf = (header: string): ColumnView => {
    const role = isMatrix ? undefined : stated.find(({ formula }) => isColumn(formula, header))?.role;
    const isNamed =
      own.some((text) => mentions(text, header) || isColumn(text, header)) ||
      all.some((text) => text.toLowerCase().includes(`.${asName(header).toLowerCase()}`));
    const isKey =
      (isLookedUp || entries.some(({ field, entry }) => "id" in ROLE_LABELS[field] && entry.id === undefined)) &&
      spec.key === undefined &&
      header === frame.frameColumns[0].header;
    const use = isMatrix
      ? spec.matrix?.keep?.includes(header)
        ? undefined
        : ""
      : limits.some((limit) => isColumn(limit.use, header))
        ? "limited"
        : part === "Rules"
          ? "rule"
          : isKey
            ? "name or id"
            : isNamed && part !== "none"
              ? "in a formula"
              : undefined;
    return {
      header,
      role,
      use,
      isGuess: role !== undefined && isGuess(header) && !isChosen(header),
      spec: spec.columns?.[header],
      hasGaps: gaps.has(header),
    };
  };
  const columns = [...frameColumns.map(({ header }) => header), ...computed].map(columnOf);
  const [lanes] = entries.filter(({ field }) => field === fieldsOfKind(problem.kind).lanes).map(({ entry }) => entry);
  const [from, to] = ((lanes?.between ?? []) as (string | string[])[]).map((tiers) => [tiers].flat()[0]);
  const tiersOf = (entry: Entry) => {
    const column = whole.frameColumns.find(({ header }) => isColumn(entry.tierBy, header));
    return column
      ? [tierNameOf(entry), ...new Set(listOf(whole.size, (row) => shownAt(column, row)).filter(Boolean))].slice(0, 30)
      : [tierNameOf(entry)];
  };
  return {
    ...{ id, source: whole.sheet.file, file: spec.file, part, columns },
    isGuess: part !== "none" && isGuess("") && !isChosen("") && !edits.some(({ type }) => type === "part"),
    roles: Object.assign({}, ...entries.map(({ field }) => ROLE_LABELS[field])),
    formulas: Object.fromEntries(
      isMatrix
        ? []
        : stated
            .filter(({ formula }) => !columns.some(({ header }) => isColumn(formula, header)))
            .map(({ role, formula }) => [role, formula]),
    ),
    size: frame.size,
    width: frame.frameColumns.length,
    where: spec.where === undefined ? undefined : String(spec.where),
    kept: isMatrix || !tables ? frame.size : kept.size,
    rows: [...shown, ...badRows]
      .sort((left, right) => left - right)
      .map((row) => ({
        number: frame.rowAt(row).number,
        isKept: isKept(row),
        cells: [
          ...frameColumns.map((frameColumn) => cellOf(frameColumn, row)),
          ...computed.map((header) => computedAt(header, row)),
        ],
      })),
    badCells: sum([...bad.values()].map(({ size }) => size)),
    lanes: lanes && {
      from: from === `${name} origins` ? OWN_TIER : from,
      to,
      ...(isMatrix && {
        holds:
          stated.find(({ role, formula }) => !TEXT_ROLES.test(role) && isColumn(formula, String(spec.matrix?.cell)))
            ?.role ?? stated.find(({ role }) => !TEXT_ROLES.test(role))?.role,
        rowsAre: isColumn(lanes[fieldsOfKind(problem.kind).to], String(spec.matrix?.column)) ? "from" : "to",
      }),
    },
    tiers: entries.filter(({ field }) => field === "sites").flatMap(({ entry }) => tiersOf(entry)),
  };
}

/** A table that cannot be found has no view; the reading says why. */
export async function tableViews(
  problem: Problem,
  ids: ReadonlyMap<string, string>,
  work: Work,
  cache: SheetCache,
  hasFault: boolean,
): Promise<TableView[]> {
  const frames = new Map<string, Frame>();
  for (const [name, spec] of Object.entries(problem.tables)) {
    const tables = { [name]: spec, ...(spec.cross !== undefined && { [spec.cross]: problem.tables[spec.cross] }) };
    const found = await locateTables({ ...problem, tables }, cache, {}, new Diagnostics()).catch(unlessBadInput);
    if (found) frames.set(name, found.get(name) as Frame);
  }
  const { rate = 1, discountRate = 0.1, set = {} } = work.rules ?? {};
  const numbers = new Map(
    Object.entries({ rate, discountRate, ...set }).map(([name, value]) => [keyOf(name), numeric(() => value)]),
  );
  const tables = orElse<Tables | undefined>(
    () => new Tables(problem.tables, frames, true, (name) => numbers.get(name)),
    undefined,
  );
  const viewing = { problem, work, cache, frames, tables, hasFault };
  return Promise.all(
    [...frames.keys()].filter((name) => ids.has(name)).map((name) => viewOf(name, String(ids.get(name)), viewing)),
  );
}
