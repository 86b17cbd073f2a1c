// Carries out the user's changes on a problem.

import { distinct } from "../model/naming.js";
import { upstreamFirst } from "../model/vectors.js";
import { headingOf, keyOf } from "../sheets/headers.js";
import { isUsualFor, ROLES } from "../tables/infer/roles.js";
import { asName } from "../tables/problem/formula/parse.js";
import { rowsBy } from "../tables/problem/row-set.js";
import type { Problem, TableSpec } from "../tables/problem/schema.js";
import {
  type Entry,
  entriesWithRoles,
  fieldsOfKind,
  OF_TASK,
  OWN_TIER,
  ROLE_LABELS,
  rolesFor,
  TEXT_ROLES,
} from "./roles.js";
import type { Edit, Part } from "./work.js";

const LISTS = /^(sites|lanes|pairs|siteProducts)$/;

/** By name: an id that depends only on where the table lies. Where its sheet has no other, a title above it changes nothing. */
export function tableIds(problem: Problem): Map<string, string> {
  const { tables } = problem;
  const sheetOf = ({ file, sheet = "" }: TableSpec) => `${file}#${sheet}`;
  const startOf = ({ range = "" }: TableSpec) => range.replace(/:.*/, "");
  const isAlone = (spec: TableSpec) =>
    Object.values(tables).every((other) => sheetOf(other) !== sheetOf(spec) || startOf(other) === startOf(spec));
  // Other tables in the same place are made from the lanes or the projects.
  const entries = entriesWithRoles(problem);
  const rank = (name: string) =>
    Math.max(
      0,
      ...entries.map(({ field, entry }) => (entry.table !== name ? 0 : /^(lanes|pairs|projects)$/.test(field) ? 2 : 1)),
    );
  const names = Object.keys(tables).sort((left, right) => rank(right) - rank(left));
  const ids = distinct(
    names.map((name) => `${sheetOf(tables[name])}@${isAlone(tables[name]) ? "" : startOf(tables[name])}`),
  );
  return new Map(Object.keys(tables).map((name) => [name, ids[names.indexOf(name)]]));
}

export const isColumn = (formula: unknown, header: string) =>
  typeof formula === "string" && [header, asName(header)].map(keyOf).includes(keyOf(formula));
export const tierNameOf = ({ tier, table }: Entry) => String(tier ?? table);

class Editor {
  private entries: { field: string; entry: Entry }[];
  private readonly fields: ReturnType<typeof fieldsOfKind>;

  /** `headersOf` gives those of a table as it lies in its sheet. */
  constructor(
    private readonly problem: Problem,
    private readonly headersOf: (table: string) => readonly string[],
  ) {
    this.entries = entriesWithRoles(problem);
    this.fields = fieldsOfKind(problem.kind);
  }

  get result(): Problem {
    const { problem, entries } = this;
    const fields = Object.keys(ROLE_LABELS).map((field) => {
      const own = entries.filter((each) => each.field === field).map(({ entry }) => entry);
      return [field, LISTS.test(field) && own.length > 1 ? (field === "sites" ? this.inOrder(own) : own) : own[0]];
    });
    const all = Object.fromEntries(fields);
    const kind = problem.kind === "sites" && Array.isArray(all.sites) ? "network" : problem.kind;
    return JSON.parse(
      JSON.stringify({ ...problem, ...all, ...(kind === "assignment" && { agents: all.agents ?? {} }), kind }),
    );
  }

  apply(edit: Edit, table: string): void {
    const spec = this.problem.tables[table];
    if (edit.type === "part") this.setPart(table, edit.part);
    else if (edit.type === "role") this.setColumn(table, edit.header, edit.role);
    else if (edit.type === "formula") this.setRole(table, edit.role, edit.formula || undefined);
    else if (edit.type === "lanes") this.setLanes(table, edit);
    else if (edit.type === "table") Object.assign(spec, edit.fields);
    else if (edit.spec)
      spec.columns = { ...spec.columns, [edit.header]: { ...spec.columns?.[edit.header], ...edit.spec } };
    else {
      if (spec.columns?.[edit.header]?.formula !== undefined) this.setColumn(table, edit.header, "");
      delete spec.columns?.[edit.header];
    }
  }

  private entriesOf(table: string) {
    return this.entries.filter(({ entry }) => entry.table === table);
  }

  private setRole(table: string, role: string, formula: string | undefined): void {
    if (role === "use" && this.entriesOf(table).every(({ field }) => field === "tasks")) {
      for (const { entry } of this.entries.filter(({ field }) => field === "pairs"))
        entry.use = formula && OF_TASK + formula;
      return;
    }
    for (const { entry } of this.entriesOf(table).filter(({ field }) => role in ROLE_LABELS[field])) {
      entry[role] = formula;
      if (formula !== undefined && /^(cost|value)$/.test(role) && "cost" in ROLE_LABELS[this.entriesOf(table)[0].field])
        entry[role === "cost" ? "value" : "cost"] = undefined;
      if (/^(capacity|fixedCost)$/.test(role) && formula !== undefined) entry.sizes = undefined;
    }
  }

  private setColumn(table: string, header: string, role: string): void {
    const { problem } = this;
    if (this.entriesOf(table).some(({ field }) => field === "tasks"))
      for (const { entry } of this.entries) if (entry.use === OF_TASK + asName(header)) entry.use = undefined;
    for (const { field, entry } of this.entriesOf(table))
      for (const own of Object.keys(ROLE_LABELS[field]).filter((each) => isColumn(entry[each], header))) {
        // Two ends that are given each other's column change places.
        const isEnd = (each: string) => each === this.fields.from || each === this.fields.to;
        const isTurned = isEnd(own) && isEnd(role) && own !== role;
        entry[own] = isTurned ? entry[role] : undefined;
        if (isTurned) this.exchangeSides();
      }
    if (role === "" && problem.kind === "projects" && problem.projects?.table === table)
      problem.limits = problem.limits?.filter(({ use }) => !isColumn(use, header));
    if (role === "") return;
    this.setRole(table, role, asName(header));
    const [{ scale }, spec] = [headingOf(header), problem.tables[table]];
    if (scale !== 1 && problem.kind !== "projects" && !TEXT_ROLES.test(role) && !spec.columns?.[header])
      spec.columns = { ...spec.columns, [header]: { scale } };
  }

  /** People that were taken for tasks take their table with them. */
  private exchangeSides(): void {
    const other: Record<string, string> = { agents: "tasks", tasks: "agents" };
    this.entries = this.entries.map(({ field, entry }) =>
      other[field]
        ? { field: other[field], entry: { table: entry.table, id: entry.id, name: entry.name } }
        : { field, entry },
    );
  }

  /** A new part starts with the roles that its headers are usual for. */
  private setPart(table: string, part: Part): void {
    const [{ problem, fields }, headers] = [this, this.headersOf(table)];
    const spec = problem.tables[table];
    const old = this.entriesOf(table);
    const wanted = {
      sites: [fields.sites],
      customers: [fields.customers],
      places: [fields.sites, fields.customers],
      lanes: [fields.lanes],
      matrix: [fields.lanes],
      projects: ["projects"],
      none: [],
    }[part] as string[];
    const isKept = ({ field }: (typeof old)[0]) =>
      wanted.includes(field) && (part === "matrix") === (spec.matrix !== undefined && field === fields.lanes);
    const isReplaced = (own: (typeof old)[0]) =>
      old.includes(own)
        ? !isKept(own)
        : wanted.includes(own.field) && (!LISTS.test(own.field) || (own.field === fields.lanes && !own.entry.table));
    for (const { field, entry } of this.entries.filter(isReplaced)) this.remove(field, entry);
    if (part !== "none" && !old.some(isKept) && (part === "matrix" || spec.matrix))
      Object.assign(spec, { matrix: undefined, columns: undefined, key: undefined, where: undefined });
    for (const field of wanted.filter((own) => !old.some((each) => each.field === own && isKept(each)))) {
      const entry: Entry = { table };
      this.entries.push({ field, entry });
      if (part === "matrix") {
        spec.matrix = { row: "origin", column: "destination", cell: "cost" };
        spec.columns = { cost: { empty: "skip" } };
        Object.assign(entry, { [fields.from]: "origin", [fields.to]: "destination", cost: "cost" });
        continue;
      }
      const free = new Set(headers);
      for (const usual of ROLES)
        for (const role of rolesFor(usual).filter(
          (own) =>
            own in ROLE_LABELS[field] &&
            own !== "name" &&
            !(field === "tasks" && own === "use") &&
            entry[own] === undefined,
        )) {
          const header = [...free].find((own) => isUsualFor(usual, headingOf(own)));
          if (header !== undefined && free.delete(header)) entry[role] = asName(header);
        }
      for (const role of field === fields.lanes ? [fields.from, fields.to] : ["id"]) {
        const [first] = free;
        if (entry[role] === undefined && free.delete(first)) entry[role] = asName(first);
      }
    }
  }

  private remove(field: string, entry: Entry): void {
    this.entries = this.entries.filter((own) => own.entry !== entry);
    if (field === "projects" && this.problem.kind === "projects") this.problem.limits = undefined;
    for (const { entry: own } of field === "sites" ? this.entries : []) {
      const ends = (own.between as (string | string[])[] | undefined)?.map((tiers) =>
        [tiers].flat().filter((tier) => tier !== tierNameOf(entry)),
      );
      if (ends) own.between = ends.every(({ length }) => length > 0) ? ends : undefined;
    }
    const [first] = this.entries.filter((own) => own.field === field);
    if (first) first.entry.adds = undefined;
  }

  private setLanes(table: string, { holds, rowsAre, from, to }: Extract<Edit, { type: "lanes" }>): void {
    const [{ problem, fields }, [own]] = [
      this,
      this.entriesOf(table).filter(({ field }) => field === this.fields.lanes),
    ];
    const { matrix } = problem.tables[table];
    if (!own) return;
    const { entry } = own;
    if (holds && typeof matrix?.cell === "string") {
      const cell = matrix.cell;
      for (const role of Object.keys(ROLE_LABELS[own.field]))
        if (!TEXT_ROLES.test(role)) entry[role] = role === holds ? asName(cell) : undefined;
    }
    if (rowsAre && matrix) {
      const names = [matrix.row ?? matrix.names ?? this.headersOf(table)[0], matrix.column].map(asName);
      if (isColumn(entry[fields.to], matrix.column) !== (rowsAre === "from")) this.exchangeSides();
      [entry[fields.from], entry[fields.to]] = rowsAre === "from" ? names : names.reverse();
      [entry.fromKey, entry.toKey] = [undefined, undefined];
    }
    const derived = `${table} origins`;
    if (from === OWN_TIER || problem.tables[derived]) {
      for (const each of this.entriesOf(derived))
        if (from !== undefined && from !== OWN_TIER) this.remove(each.field, each.entry);
      if (from === OWN_TIER && !problem.tables[derived])
        this.entries.push({ field: fields.sites, entry: { table: derived, distinct: true } });
      problem.tables[derived] = { ...problem.tables[table], columns: undefined, key: undefined };
      for (const each of this.entriesOf(derived)) each.entry.id = entry[fields.from];
      if (this.entriesOf(derived).length === 0) delete problem.tables[derived];
    }
    if (from !== undefined || to !== undefined) {
      const last = this.entries.findLast((each) => each.field === "sites" && each.entry.table !== derived)?.entry ?? {};
      const [start = tierNameOf(last), end = "customers"] = (entry.between ?? []) as string[];
      Object.assign(entry, {
        between: [from === OWN_TIER ? derived : (from ?? start), to ?? end],
        fromKey: undefined,
        toKey: undefined,
        toSite: undefined,
      });
    }
  }

  /** Tables for the same two tiers are parts of one leg, of which one with costs comes first. */
  joinLegs(touched: ReadonlySet<string>): void {
    const lanes = this.entries.filter(({ field, entry }) => field === this.fields.lanes && entry.table !== undefined);
    const tiers = this.entries.filter(({ field }) => field === "sites").map(({ entry }) => tierNameOf(entry));
    const legOf = ({ between }: Entry) => String(between ?? [tiers.at(-1), "customers"]);
    for (const places of rowsBy(lanes.keys(), (k) => legOf(lanes[k].entry)).values()) {
      const parts = places.map((k) => lanes[k]);
      if (!parts.some(({ entry }) => touched.has(String(entry.table)))) continue;
      const hasPrice = ({ entry }: (typeof parts)[0]) =>
        Number((entry.cost ?? entry.value ?? entry.rate) !== undefined);
      parts.sort((left, right) => hasPrice(right) - hasPrice(left));
      for (const [k, { entry }] of parts.entries()) entry.adds = k > 0 || undefined;
      this.entries = [...this.entries.filter((own) => !parts.includes(own)), ...parts];
    }
  }

  private inOrder(sites: readonly Entry[]): Entry[] {
    const links = this.entries.flatMap(({ entry }) =>
      entry.between ? [(entry.between as (string | string[])[]).map((tiers) => [tiers].flat())] : [],
    );
    const feeds = (own: Entry, other: Entry) =>
      own !== other && links.some(([from, to]) => from.includes(tierNameOf(own)) && to.includes(tierNameOf(other)));
    return upstreamFirst(sites, feeds);
  }
}

/** An edit of a table that is no longer there does nothing. */
export function edited(
  base: Problem,
  edits: readonly Edit[],
  headersOf: (table: string) => readonly string[],
): Problem {
  const names = new Map([...tableIds(base)].map(([name, id]) => [id, name]));
  const [problem, touched] = [structuredClone(base), new Set<string>()];
  const editor = new Editor(problem, headersOf);
  for (const edit of edits) {
    const table = names.get(edit.table) ?? edit.table;
    if (!Object.hasOwn(problem.tables, table)) continue;
    editor.apply(edit, table);
    if (edit.type === "part" || edit.type === "lanes") touched.add(table);
  }
  editor.joinLegs(touched);
  return editor.result;
}
