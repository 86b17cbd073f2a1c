import { at, InputError } from "../model/errors.js";
import type { ReadOptions } from "../options/read-options.js";

const DISK_BLOCK = 512;

export const displayName = (file: string) => (file === "-" ? "standard input" : file);

const startsWith = (bytes: Uint8Array, ...mark: number[]) => mark.every((byte, k) => bytes[k] === byte);

export const isZip = (bytes: Uint8Array) => startsWith(bytes, 0x50, 0x4b, 3, 4);
export const isGzip = (bytes: Uint8Array) => startsWith(bytes, 0x1f, 0x8b);

/** UTF-16 shows by its mark, or by the zero byte beside each ASCII character. */
function utf16Of(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const zeros = [0, 0];
  for (const [k, byte] of bytes.subarray(0, 200).entries()) if (byte === 0) zeros[k % 2]++;
  if (Math.max(...zeros) < Math.min(bytes.length, 200) / 4) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

function decodeAs(encoding: string, bytes: Uint8Array): string | undefined {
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
function withoutPadding(bytes: Uint8Array, onNote: ReadOptions["onNote"]): Uint8Array {
  const end = bytes.indexOf(0);
  if (end < 1 || bytes.length - end > DISK_BLOCK || bytes[end - 1] !== 0x0a || utf16Of(bytes)) return bytes;
  if (bytes.subarray(end).some((byte) => byte > 0x20))
    onNote?.("the text ends at a zero byte; the few characters after it are not read");
  return bytes.subarray(0, end);
}

/** Text with \n line ends and no mark, from bytes in any common encoding. */
export function decode(raw: Uint8Array, { encoding, onNote }: ReadOptions): string {
  const bytes = withoutPadding(raw, onNote);
  if (isZip(bytes)) throw new InputError("this is a zip archive or a workbook, where text was expected");
  if (isGzip(bytes)) throw new InputError("this is packed with gzip; unpack it");
  if (startsWith(bytes, 0xd0, 0xcf, 0x11, 0xe0)) {
    throw new InputError(
      new TextDecoder("utf-16le").decode(bytes).includes("EncryptedPackage")
        ? "this workbook is encrypted; save a copy without a password, as .xlsx or CSV"
        : "this is an old Excel file (.xls); save it as an Excel workbook (.xlsx) or as CSV",
    );
  }
  const marked = bytes.length > 0 ? utf16Of(bytes) : undefined;
  const hasMark = marked || startsWith(bytes, 0xef, 0xbb, 0xbf);
  let text = decodeAs(marked ?? (hasMark ? undefined : encoding) ?? "utf-8", bytes);
  if (text === undefined && !hasMark && !encoding) {
    onNote?.("not UTF-8, so read as windows-1252; if names look wrong, pass --encoding");
    text = decodeAs("windows-1252", bytes);
  }
  if (text === undefined || text.includes("\0"))
    throw new InputError(`not text in ${marked ?? encoding ?? "a known encoding"}`);
  return withPlainLines(text);
}

export function withPlainLines(text: string): string {
  const end = text.endsWith("\x1a") ? -1 : undefined;
  const body = text.slice(0, end).replace(/^\ufeff+/, "");
  if (!body.includes("\r")) return body;
  return body.replace(/\r+\n?/g, (ends) => (ends.endsWith("\n") ? "\n" : "\n".repeat(ends.length)));
}

/** The same options, with each note under the file's name. */
export function notingAs(name: string, options: ReadOptions): ReadOptions {
  return { ...options, onNote: (note) => options.onNote?.(`${name}: ${note}`) };
}

/** `decode`, with the file's name in its errors and notes. */
export const decodeFile = (file: string, bytes: Uint8Array, options: ReadOptions) =>
  at(displayName(file), () => {
    const text = decode(bytes, notingAs(displayName(file), options));
    if (/\.xls\w?$/i.test(file) && /^\s*(<|MIME-Version)/.test(text))
      throw new InputError(
        "this is HTML or XML under the name of an Excel file; open it in Excel, and save it as .xlsx or CSV",
      );
    return text;
  });

/** A text is scanned in pieces of about this length, which stay in the processor's cache. */
export const PIECE_LENGTH = 2 ** 16;

/** The text, cut after line feeds. */
export function* piecesOf(text: string): Generator<string> {
  for (let start = 0, end = 0; start < text.length; start = end) {
    end = text.indexOf("\n", start + PIECE_LENGTH) + 1 || text.length;
    yield text.slice(start, end);
  }
}

/** As `decode`, for whole lines from the middle of a file, where no other encoding than UTF-8 can be tried. */
export function decodePiece(bytes: Uint8Array): string {
  const text = decodeAs("utf-8", bytes);
  if (text === undefined || text.includes("\0")) throw new InputError("not text in utf-8");
  return withPlainLines(text);
}

/** The lines of a text with their numbers, without an array of them all. */
export function* linesOf(text: string): Generator<[line: string, number: number]> {
  for (let start = 0, number = 1; start < text.length; number++) {
    const found = text.indexOf("\n", start);
    const end = found < 0 ? text.length : found;
    if (end > start) yield [text.slice(start, end), number];
    start = end + 1;
  }
}
