import { InputError } from "../model/errors.js";
import type { Diagnostic } from "./diagnostics.js";
import { flagsOf } from "./option-table.js";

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

/** A question as the command puts it. */
export const questionOf = ({ text, remedies }: Diagnostic): Question => ({
  text,
  answers: remedies.map(({ change, meaning }) => ({ flags: flagsOf(change), ...(meaning && { meaning }) })),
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

const firstAnswers = (questions: readonly Question[]) =>
  [...new Map(questions.map(({ answers: [{ flags }] }) => [flags.join(" "), flags])).values()].flat();

/** All that the tables leave open, at once. */
export class OpenQuestions extends InputError {
  constructor(
    readonly questions: readonly Question[],
    /** What went wrong with the first answers. Without it, they are known to give a model. */
    readonly fault?: string,
    /** The same questions as data. */
    readonly diagnostics: readonly Diagnostic[] = [],
    /** They are about a problem file. */
    readonly isStated = false,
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

/** What stands in place of an answer for which the data gives no evidence. */
export const BLANK = "___";

/** The arguments that answer all the questions, with a blank for each answer that only the user can give. */
export function offeredFlags(questions: readonly Diagnostic[]): string[] {
  const answers = questions.map(({ remedies, hasEvidence }) => {
    const [first, ...others] = remedies.map(({ change }) => flagsOf(change));
    if (hasEvidence) return first;
    const isOneFlag = remedies[0].isExample || others.every(([flag]) => flag === first[0]);
    const blanked = (word: string) =>
      word.startsWith("--") ? word : word.replace(first[0] === "--column" ? /(?<==).*/s : /[^=]*$/, BLANK);
    const isOneName = first[0] !== "--column" || others.every(([, word]) => blanked(word) === blanked(first[1]));
    return !isOneFlag ? [BLANK] : isOneName ? first.map(blanked) : [first[0], BLANK];
  });
  return answers.flat();
}
