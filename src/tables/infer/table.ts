// A table while its meaning is guessed. The guessing asks it for the column of a role. The answer is what the user has given, or else the
// column with a usual header. Where there is none or there are several, it asks a question and goes on with the likeliest answer.

import { InputError, messageOf } from "../../model/errors.js";
import { isForService } from "../../model/kinds/service.js";
import { didYouMean } from "../../model/validation/suggestions.js";
import { withoutNoise } from "../../model/vectors.js";
import { columnRemedy, PlacedError, type QuestionCode, type Remedy } from "../../options/diagnostics.js";
import type { ReadOptions } from "../../options/read-options.js";
import { CellReader } from "../../sheets/cell-reader.js";
import { headingOf, keyOf, mentions } from "../../sheets/headers.js";
import { isAbsent, isDash, yesOrNo } from "../../sheets/marks.js";
import { columnLetters, type SheetRow } from "../../sheets/rows.js";
import type { Part, Sheet } from "../../sheets/sheet.js";
import { compile, numeric, type Scope, type Value } from "../problem/formula/compile.js";
import { parseFormula, partsOf } from "../problem/formula/parse.js";
import { rowsBy } from "../problem/row-set.js";
import {
  type Column,
  cellsOf,
  holdsMarks,
  isAmount,
  isNumeric,
  likenessOf,
  SAMPLE,
  type Source,
  textOf,
} from "./column.js";
import { findHeader, type Layout, layoutOf } from "./layout.js";
import { evidenceFor, rivalColumns, unknownColumns } from "./ranking.js";
import { areRivals, isUsualFor, type Role } from "./roles.js";

/** Roles whose cells are names, though they may look like numbers. */
export const NAMING =
  /^(site|customer|project|name|from|to|product|period|mode|size|tier|type|group|requires|exclusive-group|open|must-open|mandatory|divisible)$/;
/** What a formula may name beside the columns. */
const CONSTANTS: Readonly<Record<string, (options: ReadOptions) => number>> = {
  rate: ({ rate = 1 }) => rate,
  discountrate: ({ discountRate = 0 }) => discountRate,
  unlimited: () => Infinity,
};

const textIn = ({ change }: Remedy) => Object.values(change.columns ?? {})[0];

/** Rows under a header, perhaps with the columns of other sheets joined on. It remembers what each column is used for. */
export class Table {
  readonly used = new Map<Column, string>();
  /** Then "thousands" multiply nothing, since a budget is typed in its column's unit; and yes and no are 1 and 0. */
  isOfProjects = false;
  /** Other tables have the same roles, so an answer must say which is meant. */
  hasPeers = false;
  private readonly readers = new Map<Sheet, CellReader>();
  /** By header: the places of its columns. */
  private namesakes?: Map<string, number[]>;
  private readonly factors = new Map<Column, number>();

  static of(sheet: Sheet, header = findHeader(sheet) ?? sheet.rows[0], hasLevels = true): Table {
    const layout = layoutOf(sheet, header, hasLevels);
    const { headers, bareHeaders, body: rows } = layout;
    const sample = rows.slice(0, SAMPLE).map(({ cells }) => cells);
    const columns = headers.flatMap((own, index) =>
      (own === "" ? !sample.some((cells) => cells[index]) : sheet.ignores(own))
        ? []
        : { header: own, bareHeader: bareHeaders[index], heading: headingOf(own), sheet, index, rows, layout },
    );
    return new Table(sheet, layout, columns);
  }

  constructor(
    readonly sheet: Sheet,
    readonly layout: Layout,
    readonly columns: readonly Column[],
  ) {}

  withColumns(columns: readonly Column[]): Table {
    return new Table(this.sheet, this.layout, columns);
  }

  /** Some of the rows or columns, with nothing used yet. */
  select({ rows = this.rows, columns = this.columns }: Partial<Pick<Table, "rows" | "columns">>): Table {
    const places = new Map(columns.some((own) => own.rows !== this.rows) ? this.rows.map((row, k) => [row, k]) : []);
    const rowsOf = (own: Column) =>
      own.rows === this.rows ? rows : rows.map((row) => own.rows[Number(places.get(row))]);
    return new Table(
      this.sheet,
      { ...this.layout, body: rows },
      columns.map((own) => ({ ...own, rows: rowsOf(own) })),
    );
  }

  /** Makes the table a part of the model, and refuses it if it is broken. */
  take(part: Part): this {
    if (this.sheet.parts.size === 0) this.sheet.checked(this.rows, this.layout.headers);
    for (const { index } of this.columns) this.sheet.ownText(this.layout.header, index);
    this.sheet.take(part);
    return this;
  }

  get rows(): readonly SheetRow[] {
    return this.layout.body;
  }

  get unused(): Column[] {
    return this.columns.filter((column) => !this.used.has(column) && column.header !== "");
  }

  /** What the user gave for the role. A header that only other tables have is meant for those. */
  given(role: Role): string | undefined {
    const { options, diagnostics } = this.sheet;
    const own = options.columns && this.columns.map(({ sheet }) => sheet.givenHere(role)).find(Boolean);
    const text = options.columns?.[role];
    if (own !== undefined || text === undefined || text === "none") return own ?? text;
    const fault = this.faultOf(role, text, this.headers);
    if (fault === undefined) diagnostics?.claim(role);
    else if (diagnostics && this.faultOf(role, text, diagnostics.headers) === undefined) {
      diagnostics.expectClaim(role, `${this.sheet.placeOf(this.layout.header)}: ${fault}`);
      return undefined;
    }
    return text;
  }

  /** The columns that the user's words or custom give to any of the roles. It uses none of them up. */
  columnsFor(...roles: Role[]): Column[] {
    return roles.flatMap((role) => {
      const text = this.sheet.givenHere(role) ?? this.sheet.options.columns?.[role] ?? "none";
      const named =
        text === "none"
          ? []
          : this.columns.filter((own) => mentions(text, own.header) || mentions(text, own.bareHeader));
      const isSettled = named.length > 0 || (text !== "none" && /^(demand|value)$/.test(role) && /\p{L}/u.test(text));
      return isSettled
        ? named
        : this.columns.filter((own) => isUsualFor(role, own.heading) && !this.isGivenAway(own, role));
    });
  }

  has(...roles: Role[]): boolean {
    return this.columnsFor(...roles).length > 0;
  }

  remedy(role: Role, header: string, meaning?: string): Remedy {
    return columnRemedy(this.hasPeers ? `${this.sheet.label}:${role}` : role, header, meaning);
  }

  ask(code: QuestionCode, text: string, remedies: readonly Remedy[], hasEvidence?: boolean): void {
    this.sheet.ask(code, text, remedies, this.layout.header, hasEvidence);
  }

  /** The unused columns that have a usual header for the role; else those that only a formula uses. */
  candidates(role: Role): Column[] {
    const isUsual = (column: Column) => isUsualFor(role, column.heading) && !this.isGivenAway(column, role);
    const free = this.unused.filter(isUsual);
    // A bare "cost" in the formula for a unit's cost is no fixed cost as well.
    const isSpent = ({ heading }: Column) => role === "fixed-cost" && heading.words === "cost";
    return free.length > 0 ? free : this.inFormulas.filter((column) => isUsual(column) && !isSpent(column));
  }

  get inFormulas(): Column[] {
    return this.columns.filter((column) => / from$|^size$/.test(this.used.get(column) ?? ""));
  }

  use(label: string, ...columns: Column[]): Source {
    this.sheet.diagnostics?.claim(`role ${label.replace(/ from$/, "")}`);
    for (const column of columns) {
      if (!/^(site|customer|project|name|from|to)$/.test(label)) this.expectOnce(column);
      if (!this.used.has(column)) this.used.set(column, label);
      column.sheet.uses.set(column.index, (column.sheet.uses.get(column.index) ?? new Set<string>()).add(label));
    }
    return { columns };
  }

  /** The column with this header. */
  named(header: string): Column | undefined {
    const place = this.headers.indexOf(keyOf(header));
    return place < 0 ? undefined : this.columns[place % this.columns.length];
  }

  parses(text: string): boolean {
    return this.faultOf("", text, this.headers) === undefined;
  }

  /** The header or the formula that the user gave. */
  parse(label: string, text: string): Source {
    const exact = this.named(text);
    if (exact) return this.use(label, exact);
    const fault = this.faultOf(label, text, this.headers);
    if (fault !== undefined) this.sheet.fail(fault, this.layout.header);
    const formula = parseFormula(text, this.headers);
    const named = partsOf(formula).flatMap((part) => (part.type === "name" && this.named(part.name) ? part.name : []));
    const scope = new Map(named.map((name) => [name, this.named(name) as Column]));
    return { ...this.use(`${label} from`, ...new Set(scope.values())), formula, scope };
  }

  /** What the user gave for the role, else its one usual column. Asks if several could be meant. */
  find(role: Role, candidates = this.candidates(role)): Source | undefined {
    const given = this.given(role);
    if (given !== undefined) return given === "none" ? undefined : this.parse(role, given);
    if (candidates.length < 2) return candidates.length > 0 ? this.use(role, candidates[0]) : undefined;
    for (const column of candidates) this.expectOnce(column);
    const { remedies, hasEvidence } = rivalColumns(this, role, candidates);
    this.ask(
      "which-column",
      `${candidates.map(({ header }) => `"${header}"`).join(" or ")} could be the ${role} column`,
      remedies,
      hasEvidence,
    );
    return this.parse(role, textIn(remedies[0]));
  }

  /** The same for a role that is text, and so one column. */
  findColumn(role: Role, candidates?: Column[]): Column | undefined {
    const source = this.find(role, candidates);
    if (source?.formula) this.sheet.fail(`${role} needs one column, not a formula`, this.layout.header);
    return source?.columns[0];
  }

  /** The one unused amount whose header speaks for the role without being usual for it. */
  likely(role: Role): Source | undefined {
    const [column, other] = this.unused.filter((own) => isAmount(own) && evidenceFor(role, own) > 0);
    return column && !other && this.given(role) === undefined ? this.use(role, column) : undefined;
  }

  /** For a role without a usual header: asks which amount it is, and goes on with the likeliest answer. */
  askFor(role: Role, more: readonly Remedy[] = [], need = ""): Source | undefined {
    // A column with the usual header and no number in it has bad cells, and is not missing.
    const [spoilt] =
      this.given(role) === undefined ? this.candidates(role).filter((own) => own.heading.words === role) : [];
    if (spoilt && !isNumeric(spoilt)) return this.use(role, spoilt);
    const known = `no column for ${role}${need}; the columns are ${this.columns.map(({ header }) => header).join(", ")}`;
    const { remedies, hasEvidence } = unknownColumns(this, role, more);
    if (remedies.length === 0 || this.given(role) === "none")
      this.sheet.fail(`${known}; pass --column ${role}=HEADER`, this.layout.header);
    this.ask("which-column", known, remedies, hasEvidence);
    return textIn(remedies[0]) === "none" ? undefined : this.parse(role, textIn(remedies[0]));
  }

  /** The values of all rows, for a guess that rests on them. Empty cells count as 0. */
  numbers({ columns, formula, scope }: Source, what: string): number[] {
    let row = 0;
    const cellIn = (column: Column): Value => ({
      isNumber: false,
      number: () => this.cell(column, row, what),
      text: () => textOf(column, row),
      isEmpty: () => isAbsent(textOf(column, row)),
    });
    const resolve = ({ name }: { name: string }) =>
      scope?.has(name) ? cellIn(scope.get(name) as Column) : numeric(() => CONSTANTS[name](this.sheet.options));
    const value = formula ? compile(formula, { resolve }) : cellIn(columns[0]);
    return this.rows.map((own, k) => {
      row = k;
      try {
        return value.number();
      } catch (error) {
        // Building refuses a bad cell, once all the roles are known.
        if (error instanceof PlacedError) return 0;
        return this.sheet.fail(`the formula for ${what} ${messageOf(error)}`, own);
      }
    });
  }

  /** Says what each column was taken for, and warns of unused ones that look as if they mattered. */
  noteColumns(): void {
    for (const sheet of new Set(this.columns.map((column) => column.sheet))) {
      const isOwn = (column: Column) => column.sheet === sheet;
      const describe = (column: Column) => {
        const factor = NAMING.test(String(this.used.get(column))) ? 1 : this.factorOf(column);
        const scaled = factor === 1 ? "" : ` × ${factor.toLocaleString("en-US", { maximumFractionDigits: 9 })}`;
        return `${[...(sheet.uses.get(column.index) ?? [])].join(" and ")} = "${column.header}"${scaled}`;
      };
      const uses = this.columns.filter((column) => isOwn(column) && this.used.has(column)).map(describe);
      const ignored = this.unused.filter((column) => isOwn(column) && !sheet.uses.has(column.index));
      const rest = ignored.length > 0 ? `ignored: ${ignored.map(({ header }) => header).join(", ")}` : "";
      const amounts = ignored.filter(isAmount);
      if (uses.length > 0 || amounts.length === 0) sheet.note([uses.join(", "), rest].filter(Boolean).join("; "));
      else
        sheet.passOver(
          `it has the names of ${this.sheet.label}; its columns are ${amounts.map(({ header }) => header).join(", ")}`,
        );
      for (const column of uses.length > 0 ? ignored : []) {
        const likeness = likenessOf(column);
        if (likeness && !(isForService(sheet.options) && /cost/.test(likeness)))
          sheet.warn(`"${column.header}" looks like ${likeness}, but is not used`);
      }
    }
  }

  /** What a column's numbers are multiplied by: the header's thousands, and `--scale`. */
  factorOf(column: Column): number {
    const { sheet, heading, header } = column;
    const isPosition = /^(x|y|latitude|longitude)$/.test(String(this.used.get(column)));
    if (!this.factors.has(column))
      this.factors.set(
        column,
        (this.isOfProjects ? 1 : heading.scale) * sheet.factorFor(header) * (isPosition ? 1 : sheet.factorFor()),
      );
    return Number(this.factors.get(column));
  }

  /** No flag could say which of two columns with one header is meant. */
  private expectOnce(column: Column): void {
    const { header, sheet, index } = column;
    this.namesakes ??= rowsBy(this.columns.keys(), (k) => keyOf(this.columns[k].header));
    const others = header === "" ? [] : (this.namesakes.get(keyOf(header)) ?? []).map((k) => this.columns[k]);
    const twin = others.find((own) => own.sheet === sheet && own.index !== index);
    if (!twin || String(cellsOf(twin)) === String(cellsOf(column))) return;
    const [first, second] = [index, twin.index].sort((left, right) => left - right).map(columnLetters);
    sheet.fail(
      `the header "${header}" stands twice, in columns ${first} and ${second}; rename or delete one of them`,
      this.layout.header,
    );
  }

  /** Each column's header, and then each one's bare header. */
  private get headers(): string[] {
    return [...this.columns.map(({ header }) => header), ...this.columns.map(({ bareHeader }) => bareHeader)].map(
      keyOf,
    );
  }

  private faultOf(label: string, text: string, headers: readonly string[]): string | undefined {
    try {
      const resolve: Scope["resolve"] = (part) => {
        if (part.type === "lookup" || part.of)
          throw new InputError('only a problem file can reach other tables; see "dmethod draft"');
        if (headers.includes(part.name) || Object.hasOwn(CONSTANTS, part.name)) return numeric(() => 0);
        throw new InputError(`no column "${part.name}"${didYouMean(part.name, headers)}`);
      };
      if (!headers.includes(keyOf(text))) compile(parseFormula(text, headers), { resolve });
      return undefined;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return `${label}=${text}: ${messageOf(error)} (the columns are ${this.columns.map(({ header }) => header).join(", ")})`;
    }
  }

  /** Whether the user has named the column for a role that it cannot have beside this one. */
  private isGivenAway({ sheet, header, bareHeader }: Column, role: Role): boolean {
    return Object.entries(sheet.options.columns ?? {}).some(([key, text]) => {
      const other = key.replace(/^.*:/, "");
      const isHere = other === key || sheet.givenHere(other) === text;
      return isHere && areRivals(role, other) && [header, bareHeader].some((own) => keyOf(own) === keyOf(text));
    });
  }

  /** One number. All roles are to be found first, since all their numbers together tell the decimal mark. */
  cell(column: Column, k: number, what: string): number {
    const { sheet, rows, index, heading } = column;
    if (isDash(textOf(column, k))) return 0;
    if (this.isOfProjects && holdsMarks(column) && /\p{L}|[✓✔]/u.test(textOf(column, k)))
      return Number(yesOrNo(textOf(column, k)) === true);
    if (!this.readers.has(sheet)) {
      const numeric = [...this.used].filter(([own, label]) => own.sheet === sheet && !NAMING.test(label));
      this.readers.set(
        sheet,
        new CellReader(
          sheet,
          rows,
          numeric.map(([own]) => own.index),
        ),
      );
    }
    const [value, factor] = [
      (this.readers.get(sheet) as CellReader).read(rows[k], index, what, heading),
      this.factorOf(column),
    ];
    return factor === 1 ? value : withoutNoise(value * factor);
  }
}
