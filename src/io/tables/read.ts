import { readdir, stat } from "node:fs/promises";
import { basename, join, resolve } from "node:path";
import { at, InputError } from "../../model/errors.js";
import type { FacilityLocationModel } from "../../model/kinds/facility-location/model.js";
import { type Model, validateModel } from "../../model/kinds/index.js";
import { type NetworkModel, productCount } from "../../model/kinds/network/model.js";
import { siteGraphOf, tierNames } from "../../model/kinds/network/tiers.js";
import { withRules } from "../../model/rules/site-rules.js";
import { didYouMean } from "../../model/validation/suggestions.js";
import { sum } from "../../model/vectors.js";
import { fileError } from "../node/files.js";
import type { ReadOptions } from "../source.js";
import { decodeFile, displayName, isZip, readBytes } from "../text/decode.js";
import { formatAmount } from "../text/display.js";
import { parseCsv } from "./csv.js";
import { keyOf } from "./headers.js";
import { locationFrom } from "./location/model.js";
import { hasRole, PARTS, type Parts, sortIntoParts } from "./location/parts.js";
import { splitTableau } from "./location/tableau.js";
import { holdsProjects, projectsFrom } from "./projects/model.js";
import { Inquiry } from "./questions.js";
import { checkRoles } from "./roles.js";
import { Sheet, type SheetData } from "./sheet.js";

const TABLE_FILE = /^(?!readme|licen[cs]e)[^.~].*\.((csv|tsv|txt)(\.gz)?|xlsx|xlsm)$/i;
const OTHER_SPREADSHEET = /^[^.~].*\.(xls|xlsb|ods)$/i;
const SITE_OPTIONS = [
  "open",
  "forceOpen",
  "forceClosed",
  "singleSource",
  "unmetCost",
  "maxDistance",
  "capacity",
  "rate",
] as const;

/** A folder, or one file with its content; nothing, if the options name every table. */
export interface TableSource {
  readonly path?: string;
  readonly content?: Buffer | string;
}

async function parseSheets(file: string, content: Buffer | string, options: ReadOptions): Promise<SheetData[]> {
  if (typeof content === "string") return [parseCsv(displayName(file), content)];
  if (isZip(content)) return (await import("../workbook/read.js")).parseWorkbook(displayName(file), content, options);
  return [parseCsv(displayName(file), decodeFile(file, content, options))];
}

/** Opens each file once, however it is named. */
class Shelf {
  private readonly opened = new Map<string, Promise<Sheet[]>>();

  constructor(
    private readonly source: TableSource,
    private readonly options: ReadOptions,
    private readonly inquiry: Inquiry,
  ) {}

  open(file: string, content?: Buffer | string): Promise<Sheet[]> {
    const read = async () =>
      (await parseSheets(file, content ?? (await readBytes(file)), this.options)).map(
        (data) => new Sheet(data, this.options, this.inquiry),
      );
    if (!this.opened.has(resolve(file))) this.opened.set(resolve(file), read());
    return this.opened.get(resolve(file)) as Promise<Sheet[]>;
  }

  /** The sheets of the source. */
  async all(): Promise<Sheet[]> {
    const { path, content } = this.source;
    if (path === undefined) return [];
    if (content !== undefined) return this.open(path, content);
    const names = (await readdir(path).catch((error) => Promise.reject(fileError(path, "read", error)))).sort();
    const [tables, others] = [TABLE_FILE, OTHER_SPREADSHEET].map((pattern) =>
      names.filter((name) => pattern.test(name)),
    );
    if (tables.length > 0)
      for (const name of others)
        this.inquiry.note(`${join(path, name)}: not read; save it as .xlsx or CSV if it is needed`);
    return (await Promise.all((tables.length > 0 ? tables : others).map((name) => this.open(join(path, name))))).flat();
  }

  /** A file in the folder or elsewhere, `FILE#SHEET`, or the name of one of the source's sheets. */
  async find(reference: string, flag: string): Promise<Sheet> {
    const { path, content } = this.source;
    const existing = async (file: string) => {
      for (const own of path !== undefined && content === undefined ? [join(path, file), file] : [file]) {
        if ((await stat(own).catch(() => undefined))?.isDirectory() === false) return own;
      }
      return undefined;
    };
    const [, book = "", sheetName = reference] = (await existing(reference))
      ? [undefined, reference, ""]
      : (/^(.+?\.xls\w?)#(.+)$/i.exec(reference) ?? []);
    const sheets = book ? await this.open((await existing(book)) ?? book) : await this.all();
    const nameOf = ({ file }: Sheet) => basename(file).replace(/^.*?\.xls\w?#/i, "");
    const found = sheetName ? sheets.filter((sheet) => keyOf(nameOf(sheet)) === keyOf(sheetName)) : sheets;
    if (found.length === 0)
      throw new InputError(
        `${flag}: there is no file or sheet "${reference}"${didYouMean(sheetName, sheets.map(nameOf))}`,
      );
    if (found.length > 1)
      this.inquiry.ask(
        `${flag}: which sheet of ${reference}?`,
        found.map((sheet) => sheet.answerFor(flag)),
      );
    return found[0];
  }
}

function describeLocation(model: FacilityLocationModel | NetworkModel): string {
  const { capacity, demand } = model;
  const heldBy = (sites: readonly number[]) =>
    sites.some((site) => capacity[site] === null)
      ? "unlimited"
      : formatAmount(sum(sites.map((site) => Number(capacity[site]))));
  const [places, total] = [
    `${formatAmount(capacity.length)} sites, ${formatAmount(demand.length)} customers`,
    `total demand ${formatAmount(sum([demand].flat(2)))}`,
  ];
  if (model.kind !== "network") {
    const lanes = sum(
      model.unitCost.map((costs) => costs.reduce((count: number, cost) => count + Number(cost !== null), 0)),
    );
    return `${places}, ${formatAmount(lanes)} lanes; ${total}, total capacity ${heldBy([...capacity.keys()])}`;
  }
  const [names, { order, isSource }, products] = [tierNames(model), siteGraphOf(model), productCount(model)];
  const tiers = [...new Set(order.map((site) => names[site]))].map((name) => {
    const sites = order.filter((site) => names[site] === name);
    return `${name}: ${sites.length} ${sites.every((site) => isSource[site]) ? "source" : "site"}${sites.length > 1 ? "s" : ""}, capacity ${heldBy(sites)}`;
  });
  return [
    `${places}, ${formatAmount(model.lanes.from.length)} lanes${products > 1 ? `, ${products} products` : ""}`,
    total,
    ...tiers,
  ].join("; ");
}

/** The project table among the sheets, unless they hold places. */
function findProjects(
  place: string,
  sheets: readonly Sheet[],
  options: ReadOptions,
  inquiry: Inquiry,
): Sheet | undefined {
  if (
    PARTS.some((part) => options[part] !== undefined) ||
    sheets.some((sheet) => hasRole(sheet, "demand") || splitTableau(sheet))
  )
    return undefined;
  const isAsked =
    options.budget !== undefined && sheets.length === 1 && SITE_OPTIONS.every((key) => options[key] === undefined);
  const found = isAsked ? sheets : sheets.filter(holdsProjects);
  if (found.length > 1)
    inquiry.ask(
      `${place}: which table holds the projects?`,
      found.map((sheet) => sheet.answerFor("--projects")),
    );
  for (const sheet of found.length > 0 ? sheets : []) if (sheet !== found[0]) sheet.passOver();
  return found[0];
}

async function read(source: TableSource, options: ReadOptions, inquiry: Inquiry): Promise<Model> {
  const place = displayName(source.path ?? "the tables");
  const shelf = new Shelf(source, options, inquiry);
  const given: Partial<Parts> = {};
  for (const part of PARTS) {
    const references = [options[part] ?? []].flat();
    if (references.length > 0)
      given[part] = await Promise.all(
        references.filter((own) => own !== "none").map((own) => shelf.find(own, `--${part}`)),
      );
  }
  const taken = Object.values(given).flat();
  const sheets =
    Object.keys(given).length === PARTS.length || options.projects
      ? []
      : (await shelf.all()).filter((sheet) => !taken.includes(sheet));
  const projects = options.projects
    ? await shelf.find(options.projects, "--projects")
    : findProjects(place, sheets, options, inquiry);
  if (projects) {
    const model = projectsFrom(projects);
    return at(place, () => withRules(validateModel(model), { ...options, budget: undefined }));
  }
  const parts = sortIntoParts(place, sheets, given, options, inquiry);
  if (source.content !== undefined && parts.sites.length + parts.customers.length === 0)
    throw new InputError(
      `${place}: no projects or places found in it; for projects pass --budget, and for sites a folder or a workbook with all their tables`,
    );
  const plain = locationFrom(place, parts, options, inquiry);
  const model = at(place, () => withRules(validateModel(plain), { ...options, maxDistance: undefined }));
  inquiry.note(`${place}: ${describeLocation(model as typeof plain)}`);
  return model;
}

/** A model from planners' tables: a list of projects, or sites, customers and lanes. */
export function readTables(source: TableSource, options: ReadOptions): Promise<Model> {
  checkRoles(options);
  const inquiry = new Inquiry();
  return inquiry.conduct(() => read(source, options, inquiry), options.onNote);
}
