import { createReadStream, readFileSync, statSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { at, InputError, messageOf } from "../../model/errors.js";
import { MAX_BYTES, tooLarge } from "../../model/validation/limits.js";
import { fileError } from "../node/files.js";
import type { ReadOptions } from "../source.js";

const DISK_BLOCK = 512;

export const displayName = (file: string) => (file === "-" ? "standard input" : file);

/** Reads a file, or standard input for "-". */
export async function readBytes(file: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    const found = file === "-" ? undefined : statSync(file);
    if (found && found.size > MAX_BYTES) throw tooLarge(`${file}: its size`);
    if (found?.isFile() && found.size > 0) return readFileSync(file);
    for await (const chunk of file === "-" ? process.stdin : createReadStream(file, { highWaterMark: 2 ** 20 })) {
      size += chunk.length;
      if (size > MAX_BYTES) throw tooLarge(`${displayName(file)}: its size`);
      chunks.push(chunk);
    }
  } catch (error) {
    throw error instanceof InputError ? error : fileError(displayName(file), "read", error);
  }
  return Buffer.concat(chunks);
}

export const isZip = (bytes: Buffer) => bytes.subarray(0, 4).toString("latin1") === "PK\x03\x04";

function inflate(bytes: Buffer): Buffer {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: MAX_BYTES, chunkSize: 2 ** 20 });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE") throw tooLarge("the unpacked size");
    throw new InputError(`the gzip data are damaged: ${messageOf(error)}`);
  }
}

/** UTF-16 shows by its mark, or by the zero byte beside each ASCII character. */
function utf16Of(bytes: Buffer): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const zeros = [0, 0];
  for (const [k, byte] of bytes.subarray(0, 200).entries()) if (byte === 0) zeros[k % 2]++;
  if (Math.max(...zeros) < Math.min(bytes.length, 200) / 4) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

function decodeAs(encoding: string, bytes: Buffer): string | undefined {
  try {
    // Streaming makes Node use the real table of a code page, where some versions take Latin-1 for windows-1252.
    const decoder = new TextDecoder(encoding, { fatal: true });
    return encoding === "utf-8" ? decoder.decode(bytes) : decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch (error) {
    if (error instanceof RangeError) throw new InputError(`unknown encoding "${encoding}"`);
    return undefined;
  }
}

/** Old disks filled a text's last block with zero bytes, and sometimes left the remains of another text after them. */
function withoutPadding(bytes: Buffer, onNote: ReadOptions["onNote"]): Buffer {
  const end = bytes.indexOf(0);
  if (end < 1 || bytes.length - end > DISK_BLOCK || bytes[end - 1] !== 0x0a || utf16Of(bytes)) return bytes;
  if (bytes.subarray(end).some((byte) => byte > 0x20))
    onNote?.("the text ends at a zero byte; the few characters after it are not read");
  return bytes.subarray(0, end);
}

/** Text with \n line ends and no mark, from bytes that may be gzipped and in any common encoding. */
export function decode(raw: Buffer, { encoding, onNote }: ReadOptions): string {
  const bytes = withoutPadding(inflate(raw), onNote);
  if (isZip(bytes)) throw new InputError("this is a zip archive or a workbook, where text was expected");
  if (bytes.subarray(0, 4).toString("hex") === "d0cf11e0") {
    throw new InputError(
      bytes.includes("EncryptedPackage", 0, "utf16le")
        ? "this workbook is encrypted; save a copy without a password, as .xlsx or CSV"
        : "this is an old Excel file (.xls); save it as an Excel workbook (.xlsx) or as CSV",
    );
  }
  const marked = bytes.length > 0 ? utf16Of(bytes) : undefined;
  const hasMark = marked || bytes.subarray(0, 3).equals(Buffer.from("\ufeff"));
  let text = decodeAs(marked ?? (hasMark ? undefined : encoding) ?? "utf-8", bytes);
  if (text === undefined && !hasMark && !encoding) {
    onNote?.("not UTF-8, so read as windows-1252; if names look wrong, pass --encoding");
    text = decodeAs("windows-1252", bytes);
  }
  if (text === undefined || text.includes("\0"))
    throw new InputError(`not text in ${marked ?? encoding ?? "a known encoding"}`);
  const end = text.endsWith("\x1a") ? -1 : undefined;
  return text
    .slice(0, end)
    .replace(/^\ufeff+/, "")
    .replace(/\r+\n?/g, (ends) => (ends.endsWith("\n") ? "\n" : "\n".repeat(ends.length)));
}

/** The same options, with each note under the file's name. */
export function notingAs(name: string, options: ReadOptions): ReadOptions {
  return { ...options, onNote: (note) => options.onNote?.(`${name}: ${note}`) };
}

/** `decode`, with the file's name in its errors and notes. */
export const decodeFile = (file: string, bytes: Buffer, options: ReadOptions) =>
  at(displayName(file), () => decode(bytes, notingAs(displayName(file), options)));

/** The lines of a text with their numbers, without an array of them all. */
export function* linesOf(text: string): Generator<[line: string, number: number]> {
  for (let start = 0, number = 1; start < text.length; number++) {
    const found = text.indexOf("\n", start);
    const end = found < 0 ? text.length : found;
    if (end > start) yield [text.slice(start, end), number];
    start = end + 1;
  }
}
