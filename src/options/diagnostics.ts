// What the reader has to say, as data. The command words a remedy as a flag, and a page may show it as a button.

import { InputError } from "../model/errors.js";
import { flagsOf } from "./option-table.js";
import type { ReadOptions } from "./read-options.js";

export interface Place {
  /** A file, with `#` and the sheet if it is a workbook. */
  readonly table?: string;
  /** As the file counts them, from 1. */
  readonly row?: number;
  /** From 0. */
  readonly column?: number;
  /** The field of the problem, such as `sites.capacity`. */
  readonly field?: string;
}

/** One way to settle a question. */
export interface Remedy {
  readonly change: ReadOptions;
  readonly meaning?: string;
  /** Its numbers only show the form, and the user has to put in their own. */
  readonly isExample?: boolean;
}

export const columnRemedy = (role: string, text: string, meaning?: string): Remedy => ({
  change: { columns: { [role]: text } },
  ...(meaning && { meaning }),
});

export type QuestionCode =
  | "which-table"
  | "which-column"
  | "which-period"
  | "which-unit"
  | "which-amount"
  | "decimal-mark"
  | "totals-row"
  | "which-aim"
  | "meaning"
  | "no-lane-in";

export interface Diagnostic {
  /** A warning is about what could change the plan. A note only tells what was done. */
  readonly severity: "note" | "warning" | "question" | "error";
  readonly code: QuestionCode | "read" | "solved" | "assumed" | "unused" | "bad-cell" | "bad-input";
  readonly place: Place;
  /** It starts with its place. */
  readonly text: string;
  /** The headers or the names that it is about. */
  readonly values?: readonly string[];
  /** The likeliest comes first. */
  readonly remedies: readonly Remedy[];
  /** The data speaks for the first remedy, so that it may be offered as the answer. */
  readonly hasEvidence?: boolean;
}

export const describePlace = ({ table, row }: Place) => (row === undefined ? String(table) : `${table}: row ${row}`);

/** An error whose message already names its place. */
export class PlacedError extends InputError {
  constructor(
    message: string,
    readonly place: Place,
  ) {
    super(message);
  }
}

export function diagnosticOf(error: InputError): Diagnostic {
  let inner: unknown = error;
  while (inner instanceof Error && !(inner instanceof PlacedError)) inner = inner.cause;
  const place = inner instanceof PlacedError ? inner.place : {};
  return {
    severity: "error",
    code: place.row === undefined ? "bad-input" : "bad-cell",
    place,
    text: error.message,
    remedies: [],
  };
}

/** Among the notes, a warning says that it is one. */
export const noteOf = ({ severity, place, text }: Diagnostic) =>
  severity !== "warning"
    ? text
    : place.table === undefined
      ? `warning: ${text}`
      : text.replace(`${describePlace(place)}: `, (start) => `${start}warning: `);

/** Collects what one reading has to say. After a question the reader goes on with the first remedy, to find the other questions too. */
export class Diagnostics {
  /** Why some spreadsheets were not read. If the reading fails, that is the likeliest cause. */
  readonly unread = new Set<string>();
  /** The headers of all tables. */
  readonly headers: string[] = [];
  private readonly byKey = new Map<string, Diagnostic>();
  /** By option: its fault, or null once something has obeyed it. */
  private readonly claims = new Map<string, string | null>();

  all(...severities: Diagnostic["severity"][]): Diagnostic[] {
    return [...this.byKey.values()].filter(({ severity }) => severities.includes(severity));
  }

  /** The fault of an option that nothing obeyed. */
  get unclaimed(): string | undefined {
    return [...this.claims.values()].find((fault) => fault !== null);
  }

  /** Of questions with the same remedies, the first is enough. */
  ask(code: QuestionCode, place: Place, text: string, offered: readonly Remedy[], hasEvidence = false): void {
    const byFlags = new Map(offered.toReversed().map((own) => [JSON.stringify(flagsOf(own.change)), own]));
    const remedies = offered.filter((own) => [...byFlags.values()].includes(own));
    const question = {
      severity: "question",
      code,
      place,
      text: `${describePlace(place)}: ${text}`,
      remedies,
      hasEvidence,
    } as const;
    this.add(question, [...byFlags.keys()].sort().join());
  }

  /** A text without a place names its own. */
  note(place: Place, text: string, code: Diagnostic["code"] = "read"): void {
    this.add({
      severity: "note",
      code,
      place,
      text: place.table === undefined ? text : `${describePlace(place)}: ${text}`,
      remedies: [],
    });
  }

  /** A guess that holds until someone says otherwise. The first remedy confirms it. */
  doubt(place: Place, text: string, remedies: readonly Remedy[]): void {
    this.add({ severity: "warning", code: "meaning", place, text: `${describePlace(place)}: ${text}`, remedies });
  }

  warn(place: Place, text: string, code: Diagnostic["code"] = "assumed", values?: readonly string[]): void {
    this.add({
      severity: "warning",
      code,
      place,
      text: `${describePlace(place)}: ${text}`,
      ...(values && { values }),
      remedies: [],
    });
  }

  add(diagnostic: Diagnostic, key = `${diagnostic.severity} ${diagnostic.text}`): void {
    if (!this.byKey.has(key)) this.byKey.set(key, diagnostic);
  }

  claim(option: string): void {
    this.claims.set(option, null);
  }

  expectClaim(option: string, fault: string): void {
    if (!this.claims.has(option)) this.claims.set(option, fault);
  }
}
