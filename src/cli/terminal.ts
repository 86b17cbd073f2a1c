import { fstatSync } from "node:fs";
import { fileError, writeAll } from "../io/files.js";
import { formatJson } from "../io/formats/json.js";

export const EXIT = { bug: 1, badInput: 2, interrupted: 130 } as const;

/** Names come from files, so control characters in them must not reach a terminal. */
const harmless = (text: string) => text.replace(/[^\P{Cc}\n\t]/gu, "?");

/** Says why something was not written. The command goes on, and ends with code 2. */
export function reportLoss(error: Error): void {
  warn(`dmethod: ${error.message}`);
  process.exitCode = EXIT.badInput;
}

/** Node's own stream would ignore a short write to a file. */
export function printRaw(text: string): void {
  try {
    if (fstatSync(1).isFile()) writeAll(1, text);
    else process.stdout.write(text);
  } catch (error) {
    reportLoss(fileError("standard output", "written", error));
  }
}

export function print(text: string): void {
  printRaw(`${harmless(text)}\n`);
}

export function printJson(value: unknown): void {
  printRaw(`${formatJson(value)}\n`);
}

export function warn(text: string): void {
  showLive("");
  process.stderr.write(`${harmless(text)}\n`);
}

/** Overwrites one line of standard error, if that is a terminal. An empty text clears it. */
export function showLive(text: string): void {
  if (process.stderr.isTTY) process.stderr.write(`\r${text.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
}

/** Columns lined up: the first `left` to the left, the others to the right. */
export function formatTable(rows: readonly (readonly string[])[], left = 1): string {
  const widths = rows[0].map((_, k) => Math.max(...rows.map((row) => row[k].length)));
  const line = (row: readonly string[]) =>
    row.map((cell, k) => (k < left ? cell.padEnd(widths[k]) : cell.padStart(widths[k])));
  return rows.map((row) => line(row).join("  ").trimEnd()).join("\n");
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
