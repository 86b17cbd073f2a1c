import { InputError } from "../model/errors.js";
import type { SheetRow } from "./cells/rows.js";

/** One way to settle a question: the command's arguments for it. */
export interface Answer {
  readonly flags: readonly string[];
  readonly meaning?: string;
}

export interface Question {
  /** It names the file and the place. */
  readonly text: string;
  /** The likeliest comes first. */
  readonly answers: readonly Answer[];
}

/** An argument as a shell needs it, on Windows too wherever that is possible. */
export function shellWord(word: string): string {
  if (/^[\w@%+=:,./-]+$/.test(word)) return word;
  return /["$`\\!]/.test(word) ? `'${word.replaceAll("'", `'\\''`)}'` : `"${word}"`;
}

/** Arguments as one line for a shell. */
export const formatCommand = (words: readonly string[]) => words.map(shellWord).join(" ");

export const columnAnswer = (role: string, header: string, meaning?: string): Answer => ({
  flags: ["--column", `${role}=${header}`],
  meaning,
});

const MOST_ANSWERS = 14;

function describe({ text, answers }: Question): string {
  const lines = answers
    .slice(0, MOST_ANSWERS)
    .map(({ flags, meaning }) => `    ${formatCommand(flags)}${meaning ? `   (${meaning})` : ""}`);
  return [
    text,
    ...lines,
    ...(answers.length > MOST_ANSWERS ? [`    and ${answers.length - MOST_ANSWERS} more`] : []),
  ].join("\n");
}

export const firstAnswers = (questions: readonly Question[]) =>
  [...new Map(questions.map(({ answers: [{ flags }] }) => [flags.join(" "), flags])).values()].flat();

/** All that the tables leave open, at once. */
export class OpenQuestions extends InputError {
  constructor(
    readonly questions: readonly Question[],
    /** What went wrong with the first answers. Without it, they are known to give a model. */
    readonly fault?: string,
  ) {
    const heading = questions.length > 1 ? [`the tables leave ${questions.length} questions open`] : [];
    super(
      [
        ...heading,
        ...questions.map(describe),
        ...(fault ? [`With the first answers there is also: ${fault}`] : []),
      ].join("\n"),
    );
  }

  /** The first answer to each question. */
  get flags(): string[] {
    return firstAnswers(this.questions);
  }
}

/** Where a sheet was refused. */
export interface Failure {
  readonly file: string;
  readonly row: SheetRow;
  readonly column?: number;
  readonly message: string;
}

/** Collects questions and notes. After a question the reader goes on with its first answer, to find the others too. */
export class Inquiry {
  readonly notes = new Set<string>();
  readonly warnings = new Set<string>();
  /** Why some spreadsheets were not read. If the reading fails, that is the likeliest cause. */
  readonly unread = new Set<string>();
  /** The headers of all tables. */
  readonly headers: string[] = [];
  /** The last one. */
  failure?: Failure;
  private readonly asked = new Map<string, Question>();
  /** By option: its fault, or null once some table has taken it. */
  private readonly claims = new Map<string, string | null>();

  get questions(): Question[] {
    return [...this.asked.values()];
  }

  /** The fault of an option that no table took. */
  get unclaimed(): string | undefined {
    return [...this.claims.values()].find((fault) => fault !== null);
  }

  /** Of questions with the same answers, the first is enough. */
  ask(text: string, answers: readonly Answer[]): void {
    const flagsOf = ({ flags }: Answer) => JSON.stringify(flags);
    const distinct = answers.filter((own, k) => answers.findIndex((other) => flagsOf(other) === flagsOf(own)) === k);
    const key = distinct.map(flagsOf).sort().join();
    if (!this.asked.has(key)) this.asked.set(key, { text, answers: distinct });
  }

  note(text: string): void {
    this.notes.add(text);
  }

  /** For what could change the plan. */
  warn(place: string, text: string): void {
    this.note(`${place}: warning: ${text}`);
    this.warnings.add(`${place}: ${text}`);
  }

  claim(option: string): void {
    this.claims.set(option, null);
  }

  expectClaim(option: string, fault: string): void {
    if (!this.claims.has(option)) this.claims.set(option, fault);
  }
}
