import { readdir } from "node:fs/promises";
import { basename, join } from "node:path";
import { at, InputError } from "../../model/errors.js";
import type { FacilityLocationModel } from "../../model/kinds/facility-location/model.js";
import { checkSize } from "../../model/limits.js";
import { readText } from "../decode.js";
import { fileError } from "../files.js";
import type { ReadOptions } from "../source.js";
import { costsFromPositions, isLongTable, readCosts } from "./costs.js";
import { readCustomers, readSites } from "./places.js";
import { CUSTOMER, candidatesFor, checkRoles, keyOf, type Role, SITE, wordsOfHeader } from "./roles.js";
import { Sheet } from "./sheet.js";

type Part = "sites" | "customers" | "costs";

const TABLE_FILE = /^[^.~].*\.(csv|tsv|txt)(\.gz)?$/i;
const FILE_WORDS: Record<Part, RegExp> = {
  sites: new RegExp(`\\b(${SITE}|supply|capacity|capacities)\\b`),
  customers: new RegExp(`\\b(${CUSTOMER}|demands?)\\b`),
  costs: /\b(costs?|lanes?|transport|transportation|shipping|freight|distances?|matrix|routes?|arcs?)\b/,
};

/** What a table is: by its header if that is clear, else by its file's name. */
function partOf(sheet: Sheet, options: ReadOptions): Part | undefined {
  const has = (role: Role) =>
    sheet.findHeader((cells) => cells.filter(Boolean).length > 1 && candidatesFor(role, cells, options).length > 0);
  const words = wordsOfHeader(basename(sheet.file).replace(/\..*/, ""));
  const byName = (["costs", "sites", "customers"] as const).filter((part) => FILE_WORDS[part].test(words));
  if (byName.length === 1) return byName[0];
  if (has("capacity") && !has("demand")) return "sites";
  if (has("demand") && !has("capacity")) return "customers";
  return isLongTable(sheet, options) ? "costs" : byName[0];
}

async function findSheets(folder: string, options: ReadOptions): Promise<Partial<Record<Part, Sheet>>> {
  const files = await readdir(folder).catch((error) => Promise.reject(fileError(folder, "read", error)));
  const open = async (file: string) => new Sheet(file, await readText(file, options), options);
  const parts = ["sites", "customers", "costs"] as const;
  const chosen = parts.map((part) => options[part] && basename(options[part]));
  const tables = files.filter(
    (file) => TABLE_FILE.test(file) && !/^(readme|licen[cs]e)/i.test(file) && !chosen.includes(file),
  );
  const others = chosen.every(Boolean) ? [] : await Promise.all(tables.sort().map((file) => open(join(folder, file))));
  const sheets: Partial<Record<Part, Sheet>> = {};
  for (const part of parts) {
    const given = options[part];
    const candidates = given
      ? [await open(files.includes(given) ? join(folder, given) : given)]
      : others.filter((sheet) => partOf(sheet, options) === part);
    if (candidates.length > 1) {
      throw new InputError(
        `${folder}: ${candidates.map(({ file }) => basename(file)).join(" or ")} could be the ${part}; pass --${part} FILE`,
      );
    }
    sheets[part] = candidates[0];
  }
  const unused = others.filter((sheet) => !Object.values(sheets).includes(sheet));
  // With two tables known and no rate, a single other one can only be the costs.
  if (!sheets.costs && unused.length === 1 && options.rate === undefined) sheets.costs = unused.pop();
  for (const sheet of unused) sheet.note("not used");
  return sheets;
}

/** Facility location from a folder with tables of sites, customers and, unless coordinates serve, costs. */
export async function readTables(folder: string, options: ReadOptions): Promise<FacilityLocationModel> {
  checkRoles(options);
  const sheets = await findSheets(folder, options);
  const missing = (part: Part): never => {
    throw new InputError(`${folder}: no table of ${part} found; pass --${part} FILE`);
  };
  const cells = new Set<string>();
  for (const [k, row] of sheets.costs?.rows.entries() ?? [])
    for (const cell of k < 20 ? row.cells : row.cells.slice(0, 3)) cells.add(cell);
  const mentioned = new Set([...cells].map(keyOf));
  const { places: sites, capacity, fixedCost } = readSites(sheets.sites ?? missing("sites"), mentioned, options);
  const { places: customers, demand } = readCustomers(sheets.customers ?? missing("customers"), mentioned, options);
  at(folder, () => checkSize("sites", sites.names.length, customers.names.length));
  const hasMap = sites.onGlobe === customers.onGlobe;
  return {
    kind: "facility-location",
    capacity,
    fixedCost,
    demand,
    unitCost: sheets.costs
      ? readCosts(sheets.costs, sites, customers, demand, options)
      : costsFromPositions(folder, sites, customers, options),
    names: { sites: sites.names, customers: customers.names },
    ...(hasMap &&
      sites.positions &&
      customers.positions && { coordinates: { sites: sites.positions, customers: customers.positions } }),
  };
}
