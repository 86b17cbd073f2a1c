import { fstatSync, writeSync } from "node:fs";
import { formatJson } from "../formats/json.js";
import { fileError } from "../io/node/files.js";

export const EXIT = { bug: 1, badInput: 2, interrupted: 130 } as const;

/** Names come from files, so control characters in them must not reach a terminal. */
const harmless = (text: string) => text.replace(/[^\n\t -~\u00a0-\u2029\u202f-\u2065\u206a-\uffff]/g, "?");
const oneLine = (text: string) => text.replace(/[\n\t]/g, " ");

/** Says why something was not written. The command goes on, and ends with code 2. */
export function reportLoss(error: Error): void {
  warn(`dmethod: ${error.message}`);
  process.exitCode = EXIT.badInput;
}

/** A reader such as `head` may close the pipe early; files still get written. */
function reportUnlessClosed(error: unknown): void {
  if ((error as NodeJS.ErrnoException).code !== "EPIPE") reportLoss(fileError("standard output", "written", error));
}

let output: NodeJS.WriteStream | undefined;
let errors: NodeJS.WriteStream | undefined;
let isLineLive = false;

/** Node's streams take a while to set up, so that is left until they are needed. */
function outputStream(): NodeJS.WriteStream {
  output ??= process.stdout.on("error", reportUnlessClosed);
  return output;
}

/** With standard error gone there is nobody left to tell. */
function errorStream(): NodeJS.WriteStream {
  errors ??= process.stderr.on("error", () => {});
  return errors;
}

/** Writes directly, as Node's stream would ignore a short write to a file. The stream serves terminals and full pipes. */
export function printRaw(content: string | Uint8Array): void {
  let rest = typeof content === "string" ? Buffer.from(content) : content;
  try {
    if (!output && !fstatSync(1).isCharacterDevice()) while (rest.length > 0) rest = rest.subarray(writeSync(1, rest));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EAGAIN") rest = rest.subarray(rest.length);
    if (rest.length === 0) reportUnlessClosed(error);
  }
  if (rest.length > 0) outputStream().write(rest);
}

export function print(text: string): void {
  printRaw(`${harmless(text)}\n`);
}

/** Content for programs. They get it as it is, and a terminal gets it without control characters. */
export function printData(content: string | Uint8Array): void {
  printRaw(
    typeof content === "string" && fstatSync(1).isCharacterDevice()
      ? harmless(content.replaceAll("\r\n", "\n"))
      : content,
  );
}

export function printJson(value: unknown): void {
  printData(`${formatJson(value)}\n`);
}

export function warn(text: string): void {
  showLive("");
  errorStream().write(`${harmless(text)}\n`);
}

/** Overwrites one line of standard error, if that is a terminal. An empty text clears it. */
export function showLive(text: string): void {
  if (text === "" && !isLineLive) return;
  const stream = errorStream();
  isLineLive = text !== "";
  if (stream.isTTY) stream.write(`\r${harmless(text).slice(0, (stream.columns || 80) - 1)}\x1b[K`);
}

/** Columns lined up: the first `left`, or those that it picks, to the left, and the others to the right. */
export function formatTable(
  rows: readonly (readonly string[])[],
  left: number | ((column: number) => boolean) = 1,
): string {
  const isLeft = rows[0].map((_, k) => (typeof left === "number" ? k < left : left(k)));
  const widths = rows[0].map((_, k) => Math.max(...rows.map((row) => row[k].length)));
  const line = (row: readonly string[]) =>
    row.map((cell, k) => (isLeft[k] ? cell.padEnd(widths[k]) : cell.padStart(widths[k])));
  return rows.map((row) => oneLine(line(row).join("  ")).trimEnd()).join("\n");
}

/** Runs `action` with a signal that Ctrl-C or SIGTERM aborts. The command then ends with code 130. */
export async function interruptibly(action: (signal: AbortSignal) => Promise<void>): Promise<void> {
  const controller = new AbortController();
  const interrupt = () => controller.abort();
  process.on("SIGINT", interrupt).on("SIGTERM", interrupt);
  try {
    await action(controller.signal);
    if (controller.signal.aborted) process.exitCode = EXIT.interrupted;
  } finally {
    process.off("SIGINT", interrupt).off("SIGTERM", interrupt);
  }
}

/** A `warn` that says each thing once. */
export function warnOnce(): (note: string) => void {
  const said = new Set<string>();
  return (note) => said.size < said.add(note).size && warn(note);
}
