import { isForService } from "../../../model/kinds/service.js";
import { columnRemedy } from "../../../options/diagnostics.js";
import { filledTriangles, frameColumn, type Matrix } from "../../../sheets/frame.js";
import { type Heading, headingOf, keyOf, looseKeyOf, saysTotal } from "../../../sheets/headers.js";
import { isAbsent } from "../../../sheets/marks.js";
import { isAmount, type Labelled } from "../column.js";
import { shareIn } from "../links/keys.js";
import { holdsCapacities, isMatrixOfUses, measuresOf, type PairTable, setsAt } from "../links/pair-tables.js";
import type { Relation } from "../links/shapes.js";
import { GAIN, isHourly } from "../roles.js";
import { withoutSums } from "../sums.js";
import { gapsSpec, type Views, wordsIn } from "../views.js";
import { HALF_MATRIX, type LaneTable, namesPlace } from "./lane-table.js";
import { columnOf } from "./place-table.js";

/** A matrix has no header for its numbers, so its corner, its title and its name must say what they are. */
function meaningOf(
  { relation }: PairTable,
  labelled: readonly Labelled[],
  isOnlyTable: boolean,
): { heading: Heading; holdsDistances: boolean } {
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
    sheet.ask("which-unit", `is a "total" cost here for a customer's whole demand, or for one unit?`, [
      { change: { totalCosts: true } },
      { change: { totalCosts: false } },
    ]);
  }
  const usesRate =
    rate !== undefined && (isOnlyTable || !hasCost || isForService({ objective })) && !holdsCapacities(relation);
  const scale = all.scale * sheet.factorFor();
  const need = isForService({ objective }) ? `--objective ${objective}` : "--rate";
  if (hasCost && usesRate && !relation.isGiven)
    sheet.ask("meaning", `it seems to hold costs, and ${need} needs distances`, [
      { ...sheet.remedyAs("costs"), meaning: "take its numbers for distances" },
    ]);
  else if (!hasDistance && usesRate)
    sheet.note(`its numbers are taken for distances, as ${need.split(" ")[0]} is given`);
  if (scale !== 1) sheet.note(`its numbers are multiplied by ${scale}`);
  return { heading: { ...all, scale, isTotal: own.isTotal }, holdsDistances: hasDistance || usesRate };
}

/** Beside uses, a matrix holds costs or values. A flag may name it for either role. */
function holdsGains(relation: Relation, heading: Heading): boolean {
  const { sheet } = relation.table;
  const told = (["value", "cost"] as const).find((role) => sheet.isCalled(sheet.options.columns?.[role] ?? "\n"));
  if (told) sheet.diagnostics?.claim(told);
  if (!told && !GAIN.test(heading.allWords) && !measuresOf(relation).hasCost && !isHourly(heading))
    sheet.ask("meaning", "is the plan to have the least of its numbers, or the most?", [
      columnRemedy("cost", sheet.label, "the least"),
      columnRemedy("value", sheet.label, "the most"),
    ]);
  return told ? told === "value" : GAIN.test(heading.allWords) && !/\bcosts?\b/.test(heading.allWords);
}

/** Either way round. */
export function findLaneMatrix(pairTable: PairTable, views: Views, isOnlyTable: boolean, hasUses: boolean): LaneTable {
  const { relation, isAllPairs } = pairTable;
  const { sheet, layout } = relation.table.take("costs");
  const isDown = pairTable.from.key === relation.ends[0];
  const [down, across] = isDown ? [pairTable.from, pairTable.to] : [pairTable.to, pairTable.from];
  const isName = (cell: string) => namesPlace(pairTable, cell);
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
  const [names] = table.use(isDown ? "from" : "to", columnOf(table, down.key)).columns;
  const { holdsDistances, heading } = meaningOf(pairTable, labelled, isOnlyTable);
  const isValue = hasUses && !isMatrixOfUses(relation) && holdsGains(relation, heading);
  const role = holdsCapacities(relation)
    ? "capacity"
    : isMatrixOfUses(relation)
      ? "use"
      : holdsDistances
        ? "distance"
        : isValue
          ? "value"
          : "cost";
  for (const { column } of labelled) table.use(role === "capacity" ? "lane-capacity" : role, column);
  const [rowName, columnName] = isDown ? ["origin", "destination"] : ["destination", "origin"];
  const ignored = table.unused.filter(({ index }) => !sheet.uses.has(index));
  const beside = ignored.filter(
    ({ header }) => !saysTotal(header) && ![rowName, columnName, role].includes(keyOf(header)),
  );
  const whole: Matrix = {
    ...{
      sheet,
      header: layout.header,
      rows: table.rows,
      across: columnName,
      labels: labelled.map(({ label }) => label),
    },
    kept: [{ ...names, header: rowName }, ...beside].map(({ header, rows, index }) =>
      frameColumn(header, sheet, rows, index),
    ),
    cells: [{ header: role, heading, holdsAmounts: true, columns: labelled.map(({ column }) => column.index) }],
  };
  const mayBeHalf = !down.key.isNumbered || isAllPairs || (holdsDistances && shareIn(down.key, across.key) === 1);
  const filled = mayBeHalf ? filledTriangles(whole) : undefined;
  const half = filled?.length === 1 ? filled[0] : undefined;
  if (half) sheet.warn(HALF_MATRIX);
  const view = views.add(role === "cost" ? "lanes" : `${role === "capacity" ? "capacitie" : role}s`, table, {
    ...whole,
    half,
  });
  view.state(role, {
    ...gapsSpec(wordsIn(labelled.map(({ column }) => ({ ...column, rows: table.rows }))), {
      are: isAbsent,
      mean: "skip",
    }),
    ...(heading.scale !== 1 && { scale: heading.scale }),
  });
  view.fields.key = role === "use" ? ["origin", "destination"] : undefined;
  view.labelled = labelled;
  const served = setsAt(pairTable.to).some(({ side }) => side === "customer" || side === "both")
    ? "customers"
    : "sites";
  sheet.note(
    `a matrix${role === "capacity" ? " of the lanes' capacities," : /use|value/.test(role) ? ` of ${role}s,` : ""} with ${isDown ? "sites" : served} down and ${isDown ? served : "sites"} across${ignored.length > 0 ? `; ignored: ${ignored.map(({ header }) => header).join(", ")}` : ""}`,
  );
  for (const { header } of ignored
    .filter((own) => isAmount(own) && !/^((grand )?total|sum)$/i.test(own.header))
    .slice(0, 5))
    sheet.warn(
      `the column "${header}" ${saysTotal(header) ? "is a subtotal" : "names no place of the model"}, and is left out`,
    );
  const roles = { from: "origin", to: "destination" };
  return role === "capacity"
    ? { pairTable, view, roles: { ...roles, capacity: role } }
    : { pairTable, view, roles, [role]: { formula: role, heading } };
}
