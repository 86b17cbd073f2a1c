import {
  closeSync,
  createReadStream,
  fstatSync,
  openSync,
  readFileSync,
  readSync,
  type Stats,
  statSync,
} from "node:fs";
import { readdir, stat } from "node:fs/promises";
import { join, resolve } from "node:path";
import { InputError } from "../../model/errors.js";
import { MAX_BYTES, tooLarge } from "../../model/validation/limits.js";
import { decodePiece, displayName, PIECE_LENGTH } from "../../text/decode.js";
import type { Files } from "../../text/files.js";
import { unpacked } from "../../text/gzip.js";
import { fileError } from "./files.js";

/** The same for every path and link to one file. */
export const identityOf = ({ dev, ino }: Stats) => `${dev}:${ino}`;

let onRead: ((file: string, found: Stats) => void) | undefined;

/** From now on, `listener` hears of each regular file that is read. */
export function watchReading(listener: typeof onRead): void {
  onRead = listener;
}

/** Reads a file, or standard input for "-". */
export async function readBytes(file: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    const found = file === "-" ? undefined : statSync(file);
    const source = found ?? fstatSync(0);
    if (source.isFile()) onRead?.(file, source);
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

/** A regular file's text in pieces of whole lines. It throws an InputError where that does not work, and `readBytes` then knows more. */
export function* readPieces(file: string): Generator<string> {
  const buffer = Buffer.allocUnsafe(PIECE_LENGTH);
  let descriptor: number | undefined;
  try {
    const found = statSync(file);
    if (!found.isFile() || found.size > MAX_BYTES) throw new InputError("it cannot be read in pieces");
    onRead?.(file, found);
    descriptor = openSync(file, "r");
    for (let position = 0, length = 0; position < found.size; position += length) {
      const bytes = buffer.subarray(0, readSync(descriptor, buffer, 0, buffer.length, position));
      length = position + bytes.length < found.size ? bytes.lastIndexOf("\n") + 1 : bytes.length;
      if (length === 0) throw new InputError("a line is longer than a piece");
      yield decodePiece(bytes.subarray(0, length));
    }
  } catch (error) {
    throw error instanceof InputError ? error : fileError(file, "read", error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** A folder, or one file with its content; nothing, if the options name every table. Those may lie elsewhere. */
export function filesAt(path?: string, content?: Uint8Array | string): Files {
  const folder = content === undefined ? path : undefined;
  return {
    place: displayName(path ?? "the tables"),
    isFolder: content === undefined,
    async list() {
      if (folder === undefined) return path === undefined ? [] : [path];
      const names = await readdir(folder).catch((error) => Promise.reject(fileError(folder, "read", error)));
      return names.sort().map((name) => join(folder, name));
    },
    async locate(name) {
      for (const file of folder === undefined ? [name] : [join(folder, name), name])
        if ((await stat(file).catch(() => undefined))?.isDirectory() === false) return file;
      return undefined;
    },
    identify: (file) => resolve(file),
    load: async (file) => (file === path && content !== undefined ? content : unpacked(file, await readBytes(file))),
  };
}
