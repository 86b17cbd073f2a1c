import { isForService } from "../../../model/kinds/service.js";
import { CellReader } from "../../cells/cell-reader.js";
import { type Column, isAmount, textOf } from "../column.js";
import { type Heading, headingOf, looseKeyOf, saysTotal } from "../../cells/headers.js";
import { shareIn } from "../links/keys.js";
import { holdsCapacities, isMatrixOfUses, type Leg, measuresOf } from "../links/legs.js";
import type { Relation } from "../links/shapes.js";
import type { Labelled } from "../links/wide.js";
import { isAbsent } from "../../cells/marks.js";
import { columnAnswer } from "../../questions.js";
import { GAIN, isHourly } from "../roles.js";
import { withoutSums } from "../sums.js";
import type { Table } from "../table.js";
import type { Directory, Found } from "./directory.js";
import { asGains, emptyGrid, HALF_MATRIX, type LaneData, type LaneValues } from "./lanes.js";
import { columnOf } from "./place-table.js";

/** A matrix has no header for its numbers, so its corner, its title and its name must say what they are. */
function meaningOf(
  { relation }: Leg,
  labelled: readonly Labelled[],
  isOnlyTable: boolean,
): Omit<LaneValues, "grid"> & { holdsDistances: boolean } {
  const { sheet, layout } = relation.table;
  const { rate, totalCosts, objective } = sheet.options;
  const [{ column, stem }] = labelled;
  const title = sheet.top
    .filter((row) => row.number < layout.header.number)
    .flatMap(({ cells }) => cells)
    .filter((cell) => /cost|dist/i.test(cell));
  const said = `${relation.ends[0].column?.header} ${stem} ${column.header.slice(column.bareHeader.length)}`;
  const [own, all] = [headingOf(said), headingOf([said, sheet.data.name, ...title].join(" "))];
  const { hasCost, hasDistance } = measuresOf(relation);
  if (all.isTotal && !own.isTotal && totalCosts === undefined && !hasDistance) {
    sheet.inquiry?.ask(`${sheet.file}: is a "total" cost here for a customer's whole demand, or for one unit?`, [
      { flags: ["--total-costs"] },
      { flags: ["--unit-costs"] },
    ]);
  }
  const usesRate =
    rate !== undefined && (isOnlyTable || !hasCost || isForService({ objective })) && !holdsCapacities(relation);
  const scale = all.scale * sheet.factorFor();
  if (hasCost && isForService({ objective }) && !relation.isGiven)
    sheet.inquiry?.ask(`${sheet.file}: it seems to hold costs, and --objective ${objective} needs distances`, [
      { ...sheet.answerFor("--costs"), meaning: "take its numbers for distances" },
    ]);
  else if (!hasDistance && usesRate)
    sheet.note(
      `its numbers are taken for distances, as ${isForService({ objective }) ? "--objective" : "--rate"} is given`,
    );
  if (scale !== 1) sheet.note(`its numbers are multiplied by ${scale}`);
  return { heading: { ...all, scale, isTotal: own.isTotal }, sheet, holdsDistances: hasDistance || usesRate };
}

/** Beside uses, a matrix holds costs or values. A flag may name it for either role. */
function holdsGains(relation: Relation, heading: Heading): boolean {
  const { sheet } = relation.table;
  const told = (["value", "cost"] as const).find((role) => sheet.isCalled(sheet.options.columns?.[role] ?? "\n"));
  if (told) sheet.inquiry?.claim(told);
  if (!told && !GAIN.test(heading.allWords) && !measuresOf(relation).hasCost && !isHourly(heading))
    sheet.inquiry?.ask(`${sheet.file}: is the plan to have the least of its numbers, or the most?`, [
      columnAnswer("cost", sheet.label, "the least"),
      columnAnswer("value", sheet.label, "the most"),
    ]);
  return told ? told === "value" : GAIN.test(heading.allWords) && !/\bcosts?\b/.test(heading.allWords);
}

/** For a square matrix with one triangle empty, or all 0: where each cell of that triangle has its mirror image. */
function mirrorOf(table: Table, labels: Column, labelled: readonly Labelled[]) {
  const { rows, sheet } = table;
  const rowOf = new Map(rows.map((_, k) => [looseKeyOf(textOf(labels, k)), k]));
  const order = labelled.map(({ label }) => rowOf.get(looseKeyOf(label)) ?? -1);
  if (order.includes(-1) || order.length !== rows.length || order.length < 2) return undefined;
  const isBlank = (cell: string) => cell === "" || (order.length > 2 && /^(0+([.,]0*)?|nan)$/i.test(cell));
  const isEmpty = (side: number) =>
    order.every((row, i) =>
      labelled.every(({ column }, j) => Math.sign(j - i) !== side || isBlank(sheet.shown(rows[row], column.index))),
    );
  const empty = [-1, 1].filter(isEmpty);
  if (empty.length !== 1) return undefined;
  sheet.note(HALF_MATRIX);
  const placeOf = new Map(order.map((row, i) => [row, i]));
  return (row: number, j: number) =>
    Math.sign(j - Number(placeOf.get(row))) === empty[0] ? [order[j], Number(placeOf.get(row))] : [row, j];
}

/** Either way round. `width` is that of the grids. */
export function readLaneMatrix(
  leg: Leg,
  directory: Directory,
  width: number,
  isOnlyTable: boolean,
  hasUses = false,
): LaneData {
  const { relation, isAllPairs } = leg;
  const { sheet, layout } = relation.table.take("costs");
  const isDown = leg.from.key === relation.ends[0];
  const [down, across] = isDown ? [leg.from, leg.to] : [leg.to, leg.from];
  const isName = (cell: string) =>
    [down, across].some(({ targets }) => targets.some(({ key }) => key.values.has(looseKeyOf(cell))));
  // Numbers under an unknown header are a misspelt name, unless every name is there already.
  const isComplete = across.targets.every(({ key }) => shareIn(key, across.key) === 1);
  const isAcross = (label: string) => across.targets.some(({ key }) => key.values.has(looseKeyOf(label)));
  const labelled = (relation.matrix ?? []).filter(
    ({ label }) => isAcross(label) || !(saysTotal(label) || (isComplete && !isAllPairs)),
  );
  // A pivot table names its rows in a row of its own.
  const [first] = relation.table.rows;
  const isCaption = first.cells.filter(Boolean).length === 1 && !isName(first.cells.join(""));
  const table = withoutSums(
    relation.table.select({ rows: relation.table.rows.slice(Number(isCaption)) }),
    isName,
    true,
  );
  const labels = table.use(isDown ? "from" : "to", columnOf(table, down.key)).columns[0];
  const [findDown, findAcross] = [
    directory.finderOf(sheet, down, isDown, isAllPairs),
    directory.finderOf(sheet, across, !isDown, isAllPairs),
  ];
  const refuseRepeats = (seen: Set<string>, found: Found, name: string, row: typeof first) =>
    Math.max(...found) >= 0 &&
    seen.size === seen.add(String(found)).size &&
    sheet.fail(`duplicate ${found[1] < 0 ? "site" : "customer"} "${name}"`, row);
  const [seenAcross, seenDown] = [new Set<string>(), new Set<string>()];
  const places = labelled.map(({ column, label }) => {
    sheet.ownText(layout.header, column.index);
    const found = findAcross(label, layout.header);
    refuseRepeats(seenAcross, found, label, layout.header);
    return found;
  });
  const { holdsDistances, ...meaning } = meaningOf(leg, labelled, isOnlyTable);
  const columns = labelled.map(({ column }) => column.index);
  const reader = new CellReader(sheet, table.rows, columns);
  const mirror =
    !down.key.isNumbered || isAllPairs || (holdsDistances && shareIn(down.key, across.key) === 1)
      ? mirrorOf(table, labels, labelled)
      : undefined;
  const served = directory.customers.places.names.length;
  const grid = emptyGrid(directory.sites.names.length, width);
  const whats = labelled.map(({ label }) => `"${label}"`);
  for (const [k, row] of table.rows.entries()) {
    const own = findDown(textOf(labels, k), row);
    refuseRepeats(seenDown, own, textOf(labels, k), row);
    if (!mirror && row.cells.length <= columns[columns.length - 1])
      sheet.fail("it has fewer cells than the header", row);
    for (let j = 0; j < columns.length; j++) {
      const [start, end] = isDown ? [own, places[j]] : [places[j], own];
      const image = mirror?.(k, j);
      const [source, column] = image ? [table.rows[image[0]], columns[image[1]]] : [row, columns[j]];
      const shown = sheet.mergeAt(source, column)?.left ?? column;
      if (start[0] < 0 || isAbsent(sheet.ownText(source, shown))) continue;
      const value = meaning.heading.scale * reader.read(source, shown, whats[j], meaning.heading);
      if (end[1] >= 0) grid[start[0]][end[1]] = value;
      if (end[0] >= 0 && width > served && (isAllPairs || end[1] < 0) && end[0] !== start[0])
        grid[start[0]][served + end[0]] = value;
    }
  }
  const isValue = hasUses && !isMatrixOfUses(relation) && holdsGains(relation, meaning.heading);
  const role = isMatrixOfUses(relation) ? "use" : holdsDistances ? "distance" : isValue ? "value" : "cost";
  for (const { column } of labelled) table.use(holdsCapacities(relation) ? "lane-capacity" : role, column);
  const ignored = table.unused.filter(({ index }) => !sheet.uses.has(index));
  const noun = (isStart: boolean, found: Iterable<Found>) =>
    isStart || [...found].every(([, customer]) => customer < 0) ? "sites" : "customers";
  sheet.note(
    `a matrix${holdsCapacities(relation) ? " of the lanes' capacities," : /use|value/.test(role) ? ` of ${role}s,` : ""} with ${isDown ? "sites" : noun(false, [findDown(textOf(labels, 0), table.rows[0])])} down and ${noun(!isDown, places)} across${ignored.length > 0 ? `; ignored: ${ignored.map(({ header }) => header).join(", ")}` : ""}`,
  );
  const spare = ignored.filter((own) => isAmount(own) && !/^((grand )?total|sum)$/i.test(own.header));
  for (const { header } of spare.slice(0, 5))
    sheet.note(
      `warning: the column "${header}" ${saysTotal(header) ? "is a subtotal" : "names no place of the model"}, and is left out`,
    );
  return role === "value" ? { cost: asGains({ grid, ...meaning }) } : { [role]: { grid, ...meaning } };
}
