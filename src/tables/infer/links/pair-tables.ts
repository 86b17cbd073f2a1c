// Finds the places at the two ends of each table of lanes, and which way the goods go.

import { listSome } from "../../../model/naming.js";
import { headingOf, wordsOf } from "../../../sheets/headers.js";
import { Sheet } from "../../../sheets/sheet.js";
import { isAmount } from "../column.js";
import { matrixSpec, originOf } from "../origin.js";
import { COST_OF_LANE, HANDLING, stageOf, subjectOf } from "../roles.js";
import { Table } from "../table.js";
import { type Key, keysOf, mayMean, nounsIn, shareIn, shareNoun, sideOf } from "./keys.js";
import { namesOf, nounsOfSet, type PlaceSet, setOf, sizeOf } from "./sets.js";
import { isRecordId, listingOf, type Relation } from "./shapes.js";

/** Places, and the one of their keys that a table uses. */
export interface Target {
  readonly set: PlaceSet;
  readonly key: Key;
}

export interface End {
  readonly key: Key;
  /** None if no table lists these places. */
  readonly targets: readonly Target[];
}

export interface PairTable {
  readonly relation: Relation;
  readonly from: End;
  readonly to: End;
  /** It has every place at both ends, like coordinates, and so says nothing of who supplies whom. */
  readonly isAllPairs: boolean;
  /** Its numbers would fit other places just as well. */
  readonly isDoubtful: boolean;
}

export const setsAt = ({ targets }: End) => targets.map(({ set }) => set);
const isServed = ({ side }: PlaceSet) => side === "customer" || side === "both";

/** What each end is called: by its header, by a corner such as "plant / depot", or by the table's name. */
export function nounsAtEnds({ ends, matrix, table }: Relation): (readonly string[])[] {
  const said = (text: string) => nounsIn(text).filter((noun) => sideOf([noun]));
  const [corner, name] = [matrix ? said(ends[0].column?.header ?? "") : [], said(table.sheet.data.name)];
  // In a pivot table, the row under the header names the rows, and the corner names the columns.
  const under = matrix && table.rows[0]?.cells.filter(Boolean).length === 1 ? said(table.rows[0].cells.join(" ")) : [];
  if (under.length > 0) return [under, corner];
  if (corner.length === 2) return [[corner[0]], [corner[1]]];
  const rest = (other: Key) => name.filter((noun) => !other.nouns.includes(noun));
  return ends.map(({ nouns }, k) =>
    nouns.length > 0 ? nouns : ends[1 - k].nouns.length > 0 ? rest(ends[1 - k]) : name.length === 2 ? [name[k]] : [],
  );
}

/** The ways to read one end, each with its evidence: first that all names are known, then the nouns, then the counts. */
function waysFor(key: Key, nouns: readonly string[], sets: readonly PlaceSet[], isHeader: boolean) {
  const all = sets.flatMap((set) => {
    const shares = namesOf(set).map((own) => shareIn(key, own));
    const share = Math.max(...shares);
    return share > 0
      ? { set, key: namesOf(set)[shares.indexOf(share)], share, isNamed: shareNoun(nouns, nounsOfSet(set)) }
      : [];
  });
  // Numbers under a noun are those things, whatever else is numbered alike.
  const isMeant = ({ isNamed, set }: (typeof all)[0]) =>
    isNamed || (mayMean(nouns, set.side) && !all.some((other) => other.isNamed && other.set.side !== undefined));
  const isOtherStage = ({ set }: Target) =>
    ((stage) => stage >= 0 && stage !== stageOf(nouns.join()))(stageOf(nounsOfSet(set).join()));
  const isPossible = (own: Target) =>
    sideOf(nouns) !== "site" || (own.set.side !== "customer" && !(stageOf(nouns.join()) >= 0 && isOtherStage(own)));
  const eligible = !key.isNumbered || !isHeader ? all : all.filter(all.some(isMeant) ? isMeant : isPossible);
  const ways = eligible.map((first) => {
    const targets = [first];
    let missing = [...key.values.keys()].filter(
      (value) => !first.key.values.has(value) && !/total|^sum$/.test(value) && !nouns.includes(value),
    );
    for (const other of eligible) {
      const rest = missing.filter((value) => !other.key.values.has(value));
      if (rest.length < missing.length) targets.push(other);
      missing = rest;
    }
    const known = 1 - missing.length / key.values.size;
    const agrees = sideOf(nouns) !== undefined && sideOf(nouns) === first.set.side;
    const isSubject = first.set.listings.some(({ names }) => names[0] === first.key);
    const isOwn = first.set.listings.some(({ names, isLent }) => !isLent && names.includes(first.key));
    const score =
      10 * Number(known === 1) +
      4 * known +
      3 * Number(first.isNamed && (first.set.side !== undefined || !all.some(({ set }) => mayMean(nouns, set.side)))) +
      Number(isOwn) +
      2 * Number(agrees) +
      Number(sizeOf(first.set) === key.values.size) +
      Number(isSubject) / 4 +
      1.25 * Number(first.set.side !== undefined) -
      targets.length / 2;
    return { key, targets, score };
  });
  return ways.length > 0 ? ways : [{ key, targets: [], score: 0 }];
}

/** Scores both ends together. Where nothing decides, the first end is the sites. */
export function pairTableOf(relation: Relation, sets: readonly PlaceSet[]): PairTable {
  const { ends, matrix, table } = relation;
  const nouns = nounsAtEnds(relation);
  const [firsts, seconds] = ends.map((key, k) =>
    waysFor(key, nouns[k], sets, key.nouns.length > 0 && !(matrix && k === 0)),
  );
  const serves = (end: End) => setsAt(end).some(isServed);
  const pairs = firsts.flatMap((from) =>
    seconds.map((to) => {
      const isLoop = from.targets[0]?.set === to.targets[0]?.set && from.targets.length + to.targets.length === 2;
      return {
        from,
        to,
        score:
          from.score +
          to.score -
          6 * Number(isLoop || (serves(from) && serves(to))) +
          Number(!serves(from) && serves(to)) / 2,
      };
    }),
  );
  const { from, to, score } = pairs.reduce((best, pair) => (pair.score > best.score ? pair : best));
  const isDoubtful =
    (ends[0].isNumbered || !matrix) &&
    !relation.isDirected &&
    pairs.some((other) => other.score >= score - 0.5 && other.from.targets[0]?.set !== from.targets[0]?.set);
  const places = ends[0].values.size + ends[1].values.size * (1 - shareIn(ends[1], ends[0]));
  const isSquare =
    ends.every(({ values }) => values.size >= places - 1.5) &&
    (matrix !== undefined || 2 * table.rows.length >= places * (places - 1) - 0.5);
  const isAllPairs = isSquare && serves(from) && serves(to);
  return { relation, from, to, isAllPairs, isDoubtful };
}

/** Places that only a table of lanes names, as a table of their own. */
export function unlisted({ table, matrix, ends }: Relation, names: readonly string[], noun?: string): PlaceSet {
  const { sheet, layout } = table;
  const shape = matrix && {
    matrix: matrixSpec(
      table,
      matrix.map((own) => ({ ...own, stem: "cell" })),
      "across",
      ends[0].column,
    ),
  };
  const rows = [noun ? `${noun} id` : "id", ...names].map((name) => ({ number: layout.header.number, cells: [name] }));
  const own = new Sheet(
    { file: sheet.file, name: "", rows, origin: originOf(table, shape) },
    { objective: sheet.options.objective },
  );
  return setOf(listingOf({ table: Table.of(own, rows[0], false) })[0]);
}

export const namesIn = ({ values }: Key) => [...values.values()].filter((name) => !/^(grand )?total$/i.test(name));

export function unlistedSites({ relation }: PairTable, key: Key): PlaceSet {
  const noun = nounsAtEnds(relation)[relation.ends.indexOf(key)].find((own) => !relation.matrix || sideOf([own]));
  relation.table.sheet.note(
    `no other table has ${listSome(namesIn(key), 3)}, so they are sites without a capacity or a fixed cost`,
  );
  return unlisted(relation, namesIn(key), noun);
}

export const holdsCapacities = ({ table, matrix }: Pick<Relation, "table" | "matrix">) =>
  matrix !== undefined && subjectOf(table.sheet.data.name) === "capacity" && !/cost|dist/i.test(table.sheet.data.name);

export const isMatrixOfUses = ({ table, matrix }: Pick<Relation, "table" | "matrix">) =>
  matrix !== undefined && table.has("use");

/** What a table of lanes gives, by its headers; a matrix by its corner and its name. */
export function measuresOf({ table, matrix, ends }: Relation): { hasCost: boolean; hasDistance: boolean } {
  if (holdsCapacities({ table, matrix }) || isMatrixOfUses({ table, matrix }))
    return { hasCost: false, hasDistance: false };
  if (!matrix) return { hasCost: table.columnsFor("cost").some(isAmount), hasDistance: table.has("distance") };
  const titles = table.sheet.top
    .filter(({ number }) => number < table.layout.header.number)
    .flatMap(({ cells }) => cells);
  const { allWords } = headingOf([ends[0].column?.header, matrix[0].stem, table.sheet.data.name, ...titles].join(" "));
  const hasCost = /cost|\bper\b|freight|price|tariff|\brates?\b/.test(allWords);
  return { hasCost, hasDistance: !hasCost && /\bdist|\b(km|miles|times?|minutes)\b/.test(allWords) };
}

/** Beside coordinates and a rate, only a table that says so is taken for the lanes. */
export const saysLanes = (relation: Relation) =>
  relation.isGiven ||
  /\b(costs?|lanes?|transport\w*|shipping|freight|dist\w*|matrix|routes?|arcs?)\b/.test(
    wordsOf(relation.table.sheet.data.name),
  ) ||
  Object.values(measuresOf(relation)).includes(true);

/** Records of past shipments have ids of their own. */
export const isLog = ({ table }: Relation) => keysOf(table).some(isRecordId);

/** Freight and the cost of making are parts of one cost, where two tables of freight are versions of it. */
export function areParts(relations: readonly Relation[]): boolean {
  const textOf = ({ table, ends, matrix }: Relation) =>
    wordsOf(
      [table.sheet.data.name, ...(matrix ? [ends[0].column] : table.columnsFor("cost")).map((own) => own?.header)].join(
        " ",
      ),
    );
  const isExtra = (text: string) =>
    HANDLING.test(text) ||
    /\b(dut(y|ies)|customs|tolls?|tariffs?|tax(es)?|manufacturing|purchase|storage|insurance|surcharge|fuel)\b/.test(
      text,
    );
  return relations.map(textOf).filter((text) => !isExtra(text)).length <= 1;
}

/** The likelier of rivals has a name that speaks of lanes, and uses the places' own ids. */
export function evidenceOf({ relation, from, to }: PairTable): number {
  const usesIds = [from, to].filter(({ targets }) =>
    targets.some(({ set, key }) => set.listings.some(({ names }) => names[0] === key)),
  ).length;
  const name = wordsOf(relation.table.sheet.data.name);
  return (
    usesIds -
    Number(relation.table.sheet.file.includes("@")) / 2 +
    Number(COST_OF_LANE.test(name)) +
    Number(/\bcosts?\b/.test(name)) -
    2 * Number(/\b(old|copy|backup|result|output)s?\b/.test(name) || relation.table.sheet.data.hidden?.sheet === true)
  );
}
