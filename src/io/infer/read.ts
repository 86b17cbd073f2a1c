// One reading of the tables, with one set of options.

import { at, InputError } from "../../model/errors.js";
import { type Model, validateModel } from "../../model/kinds/index.js";
import { isForService } from "../../model/kinds/service.js";
import { withRules } from "../../model/rules/site-rules.js";
import { describeLocation } from "../outline.js";
import type { ReadOptions } from "../source.js";
import { holdsNumber } from "../cells/amounts.js";
import { keyOf } from "../cells/headers.js";
import { askAboutCents, namingLimits, noteLeftovers, refuseEmptyTables } from "./leftovers.js";
import { listsUses, withUsesKnown } from "./links/assignment.js";
import { type Given, hasDemand, hasSiteData, survey } from "./links/shapes.js";
import { type Context, structureOf } from "./links/structure.js";
import { locationFrom } from "./location/model.js";
import { withListedRules } from "./location/rules.js";
import { isCost } from "./projects/budgets.js";
import { projectsFrom } from "./projects/model.js";
import { holdsProjects } from "./projects/tables.js";
import type { Inquiry } from "../questions.js";
import { checkRoles, POSITION } from "./roles.js";
import { isScenarios } from "./scenarios.js";
import { isExplanation, isRules, isSettings, readSettings, type Settings } from "./settings.js";
import type { Sheet } from "../cells/sheet.js";
import { type Library, Shelf } from "./table-set.js";
import { Table } from "./table.js";

const SITE_OPTIONS = [
  "open",

  "singleSource",
  "unmetCost",
  "maxDistance",
  "capacity",
  "rate",
  "objective",
  "within",
  "service",
] as const;
const PARTS = { sites: "site", customers: "customer", costs: "costs" } as const;

/** Places have lanes or coordinates, and a demand or a flag for sites. Without those it is a list of projects. */
function areProjects(tables: readonly Table[], options: ReadOptions): boolean {
  if (options.projects !== undefined) return true;
  if ((options.sites ?? options.customers ?? options.costs) !== undefined || isForService(options)) return false;
  if (tables.some(listsUses)) return false;
  const lists = tables.filter(holdsProjects);
  const hasSiteFlags = SITE_OPTIONS.some((key) => options[key] !== undefined);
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
  shelf: Shelf,
  { options, inquiry }: Context,
  leftOut: Table[],
): Promise<(Omit<Given, "part"> & { part?: Given["part"] | "projects" })[]> {
  const parts = new Map<Sheet, Given["part"] | "projects">();
  for (const [flag, part] of [...Object.entries(PARTS), ["projects", "projects"] as const]) {
    const references = [options[flag as keyof typeof PARTS] ?? []].flat().filter((own) => own !== "none");
    for (const reference of references) {
      const [sheet, ...margins] = await shelf.find(reference, `--${flag}`);
      parts.set(sheet, part === "customer" && parts.get(sheet) === "site" ? "both" : part);
      for (const own of margins) parts.set(own, undefined);
    }
  }
  const areAllGiven =
    options.projects !== undefined || Object.keys(PARTS).every((flag) => options[flag as keyof typeof PARTS]);
  const isIgnored = (sheet: Sheet) =>
    options.ignore?.filter((name) => sheet.isCalled(name)).map((name) => inquiry.claim(`ignore ${name}`)).length;
  const sheets = [...new Set([...parts.keys(), ...(await shelf.all(areAllGiven))])];
  return sheets.flatMap((sheet) => {
    if (!isIgnored(sheet)) return { table: Table.of(sheet), part: parts.get(sheet) };
    inquiry.warn(sheet.file, "left out, as --ignore says");
    leftOut.push(Table.of(sheet));
    return [];
  });
}

/** An option that names a table must find it. */
function expectClaims(tables: readonly Table[], { options, inquiry }: Context): void {
  for (const name of options.ignore ?? [])
    inquiry.expectClaim(`ignore ${name}`, `--ignore: there is no ${name.includes(":") ? "column" : "table"} "${name}"`);
  for (const name of Object.keys(options.scale ?? {}))
    inquiry.expectClaim(`scale ${name}`, `--scale: no table or column "${name}" has amounts that are used`);
  if (options.period !== undefined)
    inquiry.expectClaim("period", "--period: no table has several periods; --column period=HEADER names their column");
  for (const key of Object.keys(options.columns ?? {}).filter((own) => own.includes(":")))
    if (!tables.some(({ sheet }) => sheet.isCalled(key.replace(/:[^:]*$/, ""))))
      throw new InputError(`--column: there is no table "${key.replace(/:[^:]*$/, "")}"`);
}

/** A column that the user has given a role must not be passed over in silence. */
function warnOfIdleRoles(tables: readonly Table[], { options, inquiry }: Context): void {
  for (const [key, header] of Object.entries(options.columns ?? {})) {
    const [, name, role] = /^(?:(.*):)?(.*)$/s.exec(key) ?? [];
    const columns = tables.flatMap((table) =>
      name === undefined || table.sheet.isCalled(name) ? (table.named(header) ?? []) : [],
    );
    if (columns.length > 0 && !columns.some(({ sheet, index }) => sheet.uses.has(index)))
      inquiry.warn(columns[0].sheet.file, `"${header}" is not used, as this model takes no ${role} from this table`);
  }
}

/** `seen` hears of each table as it is found, so that a reading which fails can still show them. */
export async function readOnce(
  library: Library,
  given: ReadOptions,
  inquiry: Inquiry,
  seen: { readonly tables: Table[]; readonly leftOut: Table[] },
  known?: Settings,
): Promise<Model> {
  const [{ place }, { tables, leftOut }] = [library.files, seen];
  leftOut.length = 0;
  const stated = known?.options ?? given;
  // An objective that counts no costs reads the lanes as a rate would: by their distances.
  const byDistance = isForService(stated) && { rate: 1, totalCosts: false };
  // What `convert` has written holds no totals.
  const totals = stated.totals ?? (known?.kind ? "keep" : undefined);
  const options = { ...stated, totals, ...byDistance, onNote: (note: string) => inquiry.note(note) };
  const context = { place, options, inquiry };
  checkRoles(options);
  const found = await givenTables(new Shelf(library, options, inquiry), context, leftOut);
  const partOf = ({ sheet }: Table) => found.find(({ table }) => table.sheet === sheet)?.part;
  const all = withUsesKnown(
    found.map(({ table }) => table),
    options,
  ).map((table) => ({ table, part: partOf(table) }));
  tables.splice(0, Infinity, ...all.map(({ table }) => table));
  const settings = tables.find(isSettings);
  if (settings && !known) return readOnce(library, given, inquiry, seen, readSettings(settings, given));
  settings?.take("settings");
  const rules = tables.find(isRules);
  const data = all.filter(
    ({ table }) => table !== settings && table !== rules && !isExplanation(table) && !isScenarios(table),
  );
  const plain = data.map(({ table }) => table);
  inquiry.headers.push(
    ...plain.flatMap(({ columns }) => columns.flatMap(({ header, bareHeader }) => [header, bareHeader].map(keyOf))),
  );
  refuseEmptyTables(plain, known?.kind !== undefined);
  const finish = (model: Model, more: ReadOptions) => {
    expectClaims(tables, context);
    warnOfIdleRoles(tables, context);
    return at(place, () =>
      withRules(validateModel({ ...model, ...(known?.name && { name: known.name }) }), { ...options, ...more }),
    );
  };
  if (known?.kind ? known.kind.endsWith("program") : areProjects(plain, options)) {
    const model = projectsFrom(plain, data.find(({ part }) => part === "projects")?.table, context, known?.kind);
    noteLeftovers([...plain, ...(rules ? [rules] : [])], false);
    return finish(model, { budget: undefined });
  }
  if (
    !library.files.isFolder &&
    plain.length === 1 &&
    !plain[0].has("demand", "capacity", "fixed-cost", ...POSITION) &&
    !listsUses(plain[0]) &&
    options.open === undefined &&
    !byDistance
  )
    throw new InputError(
      `${place}: no projects or places found in it; for projects pass --budget, and for sites a folder or a workbook with all their tables; "dmethod template" writes an example`,
    );
  const located = namingLimits(plain, () => {
    const isLoneMatrix = byDistance && plain.length === 1 && !plain[0].has(...POSITION) && !data[0].part;
    const corner = plain[0]?.sheet.top[0];
    if (isLoneMatrix && corner?.cells.every(holdsNumber))
      plain[0].sheet.fail(
        "a matrix needs the places' names in its first row and column, with the corner between them empty",
        corner,
      );
    const structure = structureOf(isLoneMatrix ? [{ ...data[0], part: "costs" }] : (data as Given[]), context);
    tables.splice(0, Infinity, ...structure.tables, ...tables.filter((table) => !plain.includes(table)));
    const model = locationFrom(structure, context, known?.kind === "network");
    noteLeftovers(structure.tables, true);
    askAboutCents(structure.tables);
    return model;
  });
  const model = finish(rules?.rows.length ? withListedRules(located, rules) : located, { maxDistance: undefined });
  if (byDistance && stated.rate !== undefined)
    inquiry.note(`--rate is not used, as --objective ${stated.objective} counts no costs`);
  inquiry.note(`${place}: ${describeLocation(model as typeof located)}`);
  return model;
}
