import { InputError } from "../../model/errors.js";
import type { ReadOptions } from "../source.js";
import type { Sheet, SheetRow } from "./sheet.js";

export const SITE =
  "(site|warehouse|facility|facilitie|depot|plant|dc|hub|factory|factorie|supplier|distribution cent(er|re))s?";
export const CUSTOMER = "(customer|region|client|store|market|shop|retailer|zone|demand point)s?";
const named = (thing: string) => `^((${thing})( (id|name|code|no|nr))?|id|name|code)$`;

/** The usual headers of each role, in lower case with single blanks between the words. */
const HEADERS = {
  site: new RegExp(named(SITE)),
  capacity: /\b(capacity|cap|supply|throughput)\b(?!.*\bcost)/,
  "fixed-cost": /\b(fixed|opening|setup|set up)\b|^(fix|fixcost|fixedcost|open cost|operating cost|rent|cost)$/,
  customer: new RegExp(named(CUSTOMER)),
  demand: /^(?!.*\b(point|penalty|cost)\b).*\bdemand\b|^(quantity|qty|volume|requirement)$/,
  from: new RegExp(`^(from|origin|source)\\b|^${SITE}( (id|name|code))?$`),
  to: new RegExp(`^(to|destination|dest)\\b|^${CUSTOMER}( (id|name|code))?$`),
  cost: /^(?!.*\bper (km|mile|mi|kilomet)).*\b(cost|costs|unitcost|price|freight|tariff)\b/,
  distance: /^(?!.*\bper\b).*\b(distance|dist|km|miles)\b/,
  latitude: /^(latitude|lat)$/,
  longitude: /^(longitude|lon|lng|long)$/,
  x: /^x( ?coord(inate)?)?$/,
  y: /^y( ?coord(inate)?)?$/,
};

export type Role = keyof typeof HEADERS;
const ROLES = Object.keys(HEADERS) as Role[];

/** "fixedCost (€)" becomes "fixed cost". */
export function wordsOfHeader(header: string): string {
  const spaced = header
    .replace(/([a-z]{2})([A-Z])/g, "$1 $2")
    .replace(/\//g, " per ")
    .replace(/[([][^)\]]*[)\]]/g, " ");
  return spaced
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, " ")
    .trim();
}

/** Names are the same whatever their letter case and blanks. */
export const keyOf = (name: string) => name.normalize("NFC").toLowerCase().replace(/\s+/g, " ").trim();

export function checkRoles({ columns = {} }: ReadOptions): void {
  const unknown = Object.keys(columns).find((role) => !Object.hasOwn(HEADERS, role));
  if (unknown) throw new InputError(`--column: unknown role "${unknown}"; the roles are ${ROLES.join(", ")}`);
}

/** The columns that could have a role: the one that the user named, else all with a usual header. */
export function candidatesFor(role: Role, headers: readonly string[], options: ReadOptions): number[] {
  const given = options.columns?.[role];
  const fits = (header: string) =>
    given === undefined ? HEADERS[role].test(wordsOfHeader(header)) : keyOf(header) === keyOf(given);
  return [...headers.keys()].filter((k) => fits(headers[k]));
}

/** A sheet under its header, which remembers the columns that were used. */
export class Table {
  readonly body: readonly SheetRow[];
  readonly used = new Map<number, Role>();

  constructor(
    readonly sheet: Sheet,
    readonly header: SheetRow,
    readonly options: ReadOptions,
  ) {
    this.body = sheet.body(header);
  }

  candidates(role: Role): number[] {
    return candidatesFor(role, this.header.cells, this.options).filter((column) => !this.used.has(column));
  }

  /** Asks if two columns could be meant. */
  find(role: Role, candidates = this.candidates(role)): number | undefined {
    if (candidates.length > 1) {
      const choices = candidates.map((column) => `"${this.header.cells[column]}"`).join(" or ");
      this.sheet.fail(`${choices} could be the ${role} column; pass --column ${role}=HEADER`, this.header);
    }
    if (candidates.length === 1) this.used.set(candidates[0], role);
    return candidates[0];
  }

  require(role: Role, hint = ""): number {
    const given = this.options.columns?.[role];
    const problem = given === undefined ? `no column for ${role}` : `no column "${given}"`;
    const advice = `the columns are ${this.header.cells.join(", ")}; pass --column ${role}=HEADER${hint}`;
    return this.find(role) ?? this.sheet.fail(`${problem}; ${advice}`, this.header);
  }

  noteColumns(): void {
    const { cells } = this.header;
    const ignored = cells.filter((header, column) => header && !this.used.has(column));
    const uses = [...this.used]
      .sort(([left], [right]) => left - right)
      .map(([column, role]) => `${role} = "${cells[column]}"`);
    this.sheet.note(uses.join(", ") + (ignored.length > 0 ? `; ignored: ${ignored.join(", ")}` : ""));
  }
}
