// Guesses the problem that some tables state, with one set of options. It builds nothing.
// The sheets are cut into tables, and the tables are taken for places or for projects. An open question is noted and gets its
// likeliest answer, so that one run finds all the questions.

import { InputError } from "../../model/errors.js";
import { isForService } from "../../model/kinds/service.js";
import type { Diagnostics } from "../../options/diagnostics.js";
import { givenIn } from "../../options/option-table.js";
import type { ReadOptions } from "../../options/read-options.js";
import { holdsNumber } from "../../sheets/amounts.js";
import { keyOf } from "../../sheets/headers.js";
import type { Sheet } from "../../sheets/sheet.js";
import type { SheetCache } from "../../sheets/sheet-cache.js";
import type { Built } from "../build/build.js";
import { PROBLEM_VERSION, type Problem } from "../problem/schema.js";
import { askAboutCents, namingLimits, noteLeftovers, refuseEmptyTables } from "./leftovers.js";
import { listsUses, pairsThings, withUsesKnown } from "./links/assignment.js";
import type { InferContext } from "./links/evidence.js";
import { type Given, hasDemand, hasSiteData, survey } from "./links/shapes.js";
import { structureOf } from "./links/structure.js";
import { inferPlaces } from "./location/problem.js";
import { isCost } from "./projects/budgets.js";
import { inferProjects } from "./projects/problem.js";
import { holdsProjects } from "./projects/tables.js";
import { checkRoles, POSITION } from "./roles.js";
import { isScenarios } from "./scenarios.js";
import { isExplanation, isRules, isSettings, readSettings, type Settings } from "./settings.js";
import { NAMING, Table } from "./table.js";
import { TableSet } from "./table-set.js";
import { Views } from "./views.js";

const PARTS = { sites: "site", customers: "customer", costs: "costs" } as const;

/** Places have lanes or coordinates, and a demand or a flag for sites. Without those it is a list of projects. */
function areProjects(tables: readonly Table[], options: ReadOptions): boolean {
  if (options.problem !== undefined) return options.problem === "projects";
  if (options.projects !== undefined) return true;
  if ((options.sites ?? options.customers ?? options.costs) !== undefined || isForService(options)) return false;
  if (tables.some(listsUses)) return false;
  const lists = tables.filter(holdsProjects);
  const hasSiteFlags = givenIn(options).some(({ fits, stage }) => fits === "places" && stage !== "hint");
  const isAsked = options.budget !== undefined && tables.length === 1 && !hasSiteFlags;
  if (lists.length === 0 && !isAsked) return false;
  const isPlaced = tables.some((table) => table.has(...POSITION));
  const isOfPlaces = tables.some(
    (table) =>
      (hasDemand(table) && (!lists.includes(table) || isPlaced)) ||
      (!lists.includes(table) && hasSiteData(table) && table.has("site")),
  );
  const hasLanes = () => survey(tables.map((table) => ({ table }))).relations.length > 0;
  const isFunded =
    (options.budget ?? options.minimum) !== undefined ||
    lists.some((table) => table.columns.some(isCost) && table.has("project"));
  if (!hasSiteFlags && !isOfPlaces) return isFunded || tables.length === 1 || !hasLanes();
  return !isPlaced && !hasLanes() && (isAsked || !tables.some((table) => hasDemand(table) && !lists.includes(table)));
}

/** The tables, each with the part that a flag gives it. */
async function givenTables(
  tableSet: TableSet,
  { options, diagnostics }: InferContext,
  leftOut: Table[],
): Promise<(Omit<Given, "part"> & { part?: Given["part"] | "projects" })[]> {
  const parts = new Map<Sheet, Given["part"] | "projects">();
  for (const [flag, part] of [...Object.entries(PARTS), ["projects", "projects"] as const]) {
    const references = [options[flag as keyof typeof PARTS] ?? []].flat().filter((own) => own !== "none");
    for (const reference of references) {
      const [sheet, ...margins] = await tableSet.find(reference, `--${flag}`);
      parts.set(sheet, part === "customer" && parts.get(sheet) === "site" ? "both" : part);
      for (const own of margins) parts.set(own, undefined);
    }
  }
  const areAllGiven =
    options.projects !== undefined || Object.keys(PARTS).every((flag) => options[flag as keyof typeof PARTS]);
  const isIgnored = (sheet: Sheet) =>
    options.ignore?.filter((name) => sheet.isCalled(name)).map((name) => diagnostics.claim(`ignore ${name}`)).length;
  const sheets = [...new Set([...parts.keys(), ...(await tableSet.all(areAllGiven))])];
  return sheets.flatMap((sheet) => {
    if (!isIgnored(sheet)) return { table: Table.of(sheet), part: parts.get(sheet) };
    diagnostics.warn({ table: sheet.file }, "left out, as --ignore says");
    leftOut.push(Table.of(sheet));
    return [];
  });
}

/** An option that names a table must find it. */
function expectClaims(tables: readonly Table[], { options, diagnostics }: InferContext): void {
  for (const name of options.ignore ?? [])
    diagnostics.expectClaim(
      `ignore ${name}`,
      `--ignore: there is no ${name.includes(":") ? "column" : "table"} "${name}"`,
    );
  for (const name of Object.keys(options.scale ?? {}))
    diagnostics.expectClaim(`scale ${name}`, `--scale: no table or column "${name}" has amounts that are used`);
  for (const period of [options.period ?? []].flat())
    diagnostics.expectClaim(
      `period ${period}`,
      `--period ${period}: no table has several periods of which this is one; --column period=HEADER names their column`,
    );
  if (options.ungrouped !== undefined)
    diagnostics.expectClaim(
      "ungrouped",
      "--ungrouped: no column holds exclusive groups; --column exclusive-group=HEADER names it",
    );
  for (const key of Object.keys(options.columns ?? {}).filter((own) => own.includes(":")))
    if (!tables.some(({ sheet }) => sheet.isCalled(key.replace(/:[^:]*$/, ""))))
      throw new InputError(`--column: there is no table "${key.replace(/:[^:]*$/, "")}"`);
}

/** A column that the user has given a role must not be passed over in silence. An objective that counts no costs has no use for those. */
function checkGivenRoles(tables: readonly Table[], { options, diagnostics }: InferContext): void {
  for (const [key, header] of Object.entries(options.columns ?? {})) {
    const [, name, role] = /^(?:(.*):)?(.*)$/s.exec(key) ?? [];
    const columns = tables.flatMap((table) =>
      name === undefined || table.sheet.isCalled(name) ? (table.named(header) ?? []) : [],
    );
    const isIdle = columns.length > 0 && !columns.some(({ sheet, index }) => sheet.uses.has(index));
    if (header !== "none" && !isForService(options) && !(NAMING.test(role) && columns.length > 0))
      diagnostics.expectClaim(
        `role ${role}`,
        `--column ${key}=${header}: this problem takes no ${role} from its tables; leave the flag out, or say more with "dmethod draft"`,
      );
    if (isIdle)
      diagnostics.warn(
        { table: columns[0].sheet.file },
        `"${header}" is not used, as this model takes no ${role} from this table`,
      );
  }
}

export interface Inference {
  readonly problem: Problem;
  readonly views: Views;
  /** The flags on top of the sheet of settings, without those that the problem holds as limits. */
  readonly options: ReadOptions;
  /** The kind of model that `convert` wrote the tables from. */
  readonly kind?: string;
  /** The tables of places, whose unused parts may explain a fault. */
  readonly placeTables: readonly Table[];
  /** Asks what only the built model shows. */
  review?(built: Built): void;
}

function placesIn(data: readonly Given[], isFolder: boolean, context: InferContext, isNetwork: boolean) {
  const [{ options, place }, [{ table, part }]] = [context, data.length > 0 ? data : [{} as Given]];
  const isLone = data.length === 1 && !table.has(...POSITION);
  if (
    !isFolder &&
    isLone &&
    !table.has("demand", "capacity", "fixed-cost") &&
    !listsUses(table) &&
    (options.open ?? options.problem) === undefined &&
    !isForService(options)
  )
    throw new InputError(
      `${place}: no projects or places found in it; for projects pass --budget, for a table of pairs --problem assignment, and for sites a folder or a workbook with all their tables; "dmethod template" writes an example`,
    );
  const isLoneMatrix = (isForService(options) || options.problem === "assignment") && isLone && !part;
  if (isLoneMatrix && table.sheet.top[0].cells.every(holdsNumber))
    table.sheet.fail(
      "a matrix needs the places' names in its first row and column, with the corner between them empty",
      table.sheet.top[0],
    );
  const partOf = (own: Given) =>
    own.part ?? (options.problem === "assignment" && pairsThings(own.table) ? "costs" : undefined);
  const structure = structureOf(
    isLoneMatrix ? [{ table, part: "costs" }] : data.map((own) => ({ ...own, part: partOf(own) })),
    context,
  );
  return { tables: structure.tables, infer: () => inferPlaces(structure, context, isNetwork) };
}

/** `seen` hears of each table as it is found, so that a reading which fails can still show them. */
export async function infer(
  cache: SheetCache,
  given: ReadOptions,
  diagnostics: Diagnostics,
  seen: { readonly tables: Table[]; readonly leftOut: Table[] },
  known?: Settings,
): Promise<Inference> {
  const [{ place, isFolder }, { tables, leftOut }] = [cache.files, seen];
  leftOut.length = 0;
  const [stated, kind, views] = [known?.options ?? given, known?.kind, new Views()];
  // An objective that counts no costs reads the lanes as a rate would: by their distances.
  const byDistance = isForService(stated) && { rate: 1, totalCosts: false };
  // What `convert` has written holds no totals.
  const options = {
    ...stated,
    totals: stated.totals ?? (kind ? "keep" : undefined),
    isLiteral: kind !== undefined,
    ...byDistance,
  };
  const context = { place, options, diagnostics, views };
  checkRoles(options);
  const found = await givenTables(new TableSet(cache, options, diagnostics), context, leftOut);
  const partOf = ({ sheet }: Table) => found.find(({ table }) => table.sheet === sheet)?.part;
  const all = withUsesKnown(
    found.map(({ table }) => table),
    options,
  ).map((table) => ({ table, part: partOf(table) }));
  tables.splice(0, Infinity, ...all.map(({ table }) => table));
  const settings = tables.find(isSettings);
  if (settings && !known) return infer(cache, given, diagnostics, seen, readSettings(settings, given));
  settings?.take("settings");
  const rules = tables.find(isRules);
  const data = all.filter(
    ({ table }) => table !== settings && table !== rules && !isExplanation(table) && !isScenarios(table),
  );
  const plain = data.map(({ table }) => table);
  diagnostics.headers.push(
    ...plain.flatMap(({ columns }) => columns.flatMap(({ header, bareHeader }) => [header, bareHeader].map(keyOf))),
  );
  refuseEmptyTables(plain, kind !== undefined);
  const finish = (roles: object, more: Omit<Inference, "problem" | "views">): Inference => {
    expectClaims(tables, context);
    checkGivenRoles(tables, context);
    return {
      problem: { version: PROBLEM_VERSION, name: known?.name, tables: views.specs, ...roles } as Problem,
      views,
      kind,
      ...more,
    };
  };
  if (kind && !options.problem ? kind.endsWith("program") : areProjects(plain, options)) {
    if (plain.length === 0) throw new InputError(`${place}: no table of projects found`);
    const problem = inferProjects(plain, data.find(({ part }) => part === "projects")?.table, context, kind);
    noteLeftovers([...plain, ...(rules ? [rules] : [])], false);
    return finish(problem, { options: { ...stated, budget: undefined, minimum: undefined }, placeTables: [] });
  }
  const { problem, review } = namingLimits(plain, () => {
    const places = placesIn(data as Given[], isFolder, context, (options.problem ?? kind) === "network");
    tables.splice(0, Infinity, ...places.tables, ...tables.filter((table) => !plain.includes(table)));
    const inferred = places.infer();
    noteLeftovers(places.tables, true);
    askAboutCents(places.tables);
    return inferred;
  });
  const listed = rules?.rows.length ? rules.take("rules") : undefined;
  for (const column of listed?.columns ?? [])
    listed?.use(/^(at |coef|lane)/i.test(column.header) ? "limit" : "name", column);
  return finish(
    { ...problem, linearRules: listed && { table: views.add("rules", listed).name } },
    { options: stated, placeTables: plain, review },
  );
}
