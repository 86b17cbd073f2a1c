import { holdsNumber } from "../amounts.js";
import { headingOf, isSumName } from "../headers.js";
import { isSumRow, layoutOf } from "../layout.js";
import { isAbsent } from "../marks.js";
import type { SheetRow } from "../rows.js";
import type { Sheet } from "../sheet.js";
import { emptyGrid, finderOf, type LaneData } from "./lanes.js";
import type { Places } from "./places.js";

/** The first row in which at least half the cells are names. */
export function matrixHeader(sheet: Sheet, sites: Places, customers: Places): SheetRow | undefined {
  const isName = (cell: string) => sites.indexOf.knows(cell) || customers.indexOf.knows(cell);
  const [first] = sheet.top
    .filter(({ cells }) => cells.filter(Boolean).length > 1 || cells.findIndex(Boolean) > 0)
    .filter(({ cells }) => cells.some(isName));
  const isHeader =
    first && 2 * first.cells.filter(isName).length >= first.cells.filter((cell) => cell && !isSumName(cell)).length;
  const above = sheet.top[sheet.top.indexOf(first) - 1]?.cells.filter(Boolean) ?? [];
  // The first lane of a long table has names too, but under a full header, and only two.
  const isFirstLane =
    first?.cells.filter(isName).length <= 3 &&
    above.length >=
      Math.max(/^(from|origin|source)\b.*,(to|dest)/i.test(above.join()) ? 2 : 3, first.cells.filter(Boolean).length) &&
    isName(first.cells.find(Boolean) ?? "");
  return isHeader && !isFirstLane && !first.cells.some((cell) => holdsNumber(cell) && !isName(cell))
    ? first
    : undefined;
}

/** The column that names the rows, and whether those are the sites. Where both ways fit, they are. */
function orientationOf(header: SheetRow, body: readonly SheetRow[], sites: Places, customers: Places) {
  const known = (places: Places, cells: readonly string[]) =>
    cells.filter((cell) => places.indexOf.knows(cell ?? "")).length;
  const ways = [
    [sites, customers],
    [customers, sites],
  ].flatMap(([down, across]) => {
    const inHeader = known(across, header.cells);
    const inColumn = (label: number) =>
      known(
        down,
        body.slice(0, 20).map(({ cells }) => cells[label]),
      );
    return header.cells.map((cell, label) => ({
      down,
      across,
      label,
      fit: inHeader + inColumn(label) - known(across, [cell]),
    }));
  });
  return ways.reduce((best, way) => (way.fit > best.fit ? way : best));
}

/** A matrix has no header for its numbers, so its corner, its title and its name must say what they are. */
function meaningOf(
  sheet: Sheet,
  header: SheetRow,
  corner: string,
  units: string,
): Omit<NonNullable<LaneData["cost"]>, "grid"> & { holdsDistances: boolean } {
  const { rate, totalCosts } = sheet.options;
  const title = sheet.top
    .filter((row) => row.number < header.number)
    .flatMap(({ cells }) => cells)
    .filter((cell) => /cost|dist/i.test(cell));
  const [own, all] = [headingOf(`${corner} ${units}`), headingOf([corner, units, sheet.data.name, ...title].join(" "))];
  const saysDistance = /\bdist|\b(km|miles)\b/.test(all.allWords) && !/cost|\bper\b/.test(all.allWords);
  if (all.isTotal && !own.isTotal && totalCosts === undefined && !saysDistance) {
    sheet.inquiry?.ask(`${sheet.file}: is a "total" cost here for a customer's whole demand, or for one unit?`, [
      { flags: ["--total-costs"] },
      { flags: ["--unit-costs"] },
    ]);
  }
  if (!saysDistance && rate !== undefined) sheet.note("its numbers are taken for distances, as --rate is given");
  if (all.scale !== 1) sheet.note(`its numbers are multiplied by ${all.scale}, as it says`);
  return { heading: { ...all, isTotal: own.isTotal }, sheet, holdsDistances: saysDistance || rate !== undefined };
}

/** Sites down and customers across, or the other way round. */
export function readLaneMatrix(sheet: Sheet, header: SheetRow, sites: Places, customers: Places): LaneData {
  const layout = layoutOf(sheet, header, false);
  const { down, across, label } = orientationOf(header, layout.body, sites, customers);
  const body = layout.body.filter((row) => !isSumRow(row, layout.body, (cell) => down.indexOf.knows(cell)));
  const others = [...header.cells.keys()].filter((k) => k !== label);
  const isNamed = (k: number) => across.indexOf.knows(header.cells[k]);
  // Numbers under an unknown header are a misspelt name, unless every name is there already.
  const isComplete = others.filter(isNamed).length >= across.names.length;
  const columns = others.filter(
    (k) =>
      isNamed(k) || (!isComplete && !isSumName(header.cells[k]) && body.some(({ cells }) => holdsNumber(cells[k]))),
  );
  const [findAcross, findDown] = [finderOf(sheet, across), finderOf(sheet, down)];
  const acrossIndex = columns.map((k) => findAcross(sheet.ownText(header, k), header));
  const firstWith = new Map(acrossIndex.map((index, k) => [index, k] as const).reverse());
  const repeated = acrossIndex.find((index, k) => firstWith.get(index) !== k);
  if (repeated !== undefined) sheet.fail(`duplicate ${across.role} "${across.names[repeated]}"`, header);
  const { holdsDistances, ...meaning } = meaningOf(
    sheet,
    header,
    layout.headers[label],
    layout.headers[columns[0]].slice(header.cells[columns[0]].length),
  );
  const number = sheet.numbersIn(body, columns);
  const grid = emptyGrid(sites, customers);
  const labels = columns.map((column) => `"${header.cells[column]}"`);
  const seen = new Set<number>();
  for (const row of body) {
    const own = findDown(sheet.text(row, label), row);
    if (seen.size === seen.add(own).size) sheet.fail(`duplicate ${down.role} "${down.names[own]}"`, row);
    if (row.cells.length <= columns[columns.length - 1]) sheet.fail("it has fewer cells than the header", row);
    for (const [k, column] of columns.entries()) {
      const [i, j] = down === sites ? [own, acrossIndex[k]] : [acrossIndex[k], own];
      const shown = sheet.mergeAt(row, column)?.left ?? column;
      if (!isAbsent(sheet.ownText(row, shown)))
        grid[i][j] = meaning.heading.scale * number(row, shown, labels[k], meaning.heading);
    }
  }
  const kept = new Set(columns);
  const ignored = [
    ...others.filter((k) => !kept.has(k) && header.cells[k]).map((k) => header.cells[k]),
    ...(body.length < layout.body.length ? ["the row of sums"] : []),
  ];
  sheet.note(
    `a matrix with ${down.role}s down and ${across.role}s across${ignored.length > 0 ? `; ignored: ${ignored.join(", ")}` : ""}`,
  );
  return { [holdsDistances ? "distance" : "cost"]: { grid, ...meaning } };
}
