import { InputError } from "../../model/errors.js";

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

export const columnAnswer = (role: string, header: string, meaning?: string): Answer => ({
  flags: ["--column", `${role}=${header}`],
  meaning,
});

function describe({ text, answers }: Question): string {
  const lines = answers.map(
    ({ flags, meaning }) => `    ${flags.map(shellWord).join(" ")}${meaning ? `   (${meaning})` : ""}`,
  );
  return [text, ...lines].join("\n");
}

/** All that the tables leave open, at once. */
export class OpenQuestions extends InputError {
  constructor(
    readonly questions: readonly Question[],
    /** What went wrong when the reader went on with the first answers. */
    fault?: string,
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
    return [...new Map(this.questions.map(({ answers: [{ flags }] }) => [flags.join(" "), flags])).values()].flat();
  }
}

/** Collects questions and notes. After a question the reader goes on with its first answer, to find the others too. */
export class Inquiry {
  private readonly questions = new Map<string, Question>();
  private readonly notes = new Set<string>();

  get hasQuestions(): boolean {
    return this.questions.size > 0;
  }

  /** Of questions with the same answers, the first is enough. */
  ask(text: string, answers: readonly Answer[]): void {
    const key = JSON.stringify(answers.map(({ flags }) => flags));
    if (!this.questions.has(key)) this.questions.set(key, { text, answers });
  }

  note(text: string): void {
    this.notes.add(text);
  }

  /** Returns what `read` gives if it asked nothing. Only then are its notes worth hearing. */
  async conduct<T>(read: () => Promise<T>, onNote?: (note: string) => void): Promise<T> {
    const outcome = await read().catch((error) => {
      if (error instanceof InputError && this.hasQuestions)
        throw new OpenQuestions([...this.questions.values()], error.message);
      throw error;
    });
    if (this.hasQuestions) throw new OpenQuestions([...this.questions.values()]);
    for (const note of this.notes) onNote?.(note);
    return outcome;
  }
}
