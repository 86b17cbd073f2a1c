import { InputError, messageOf } from "../../model/errors.js";
import { MAX_BYTES, tooLarge } from "../../model/validation/limits.js";
import { displayName, isGzip } from "./decode.js";

/** A file's content as bytes, unpacked if it is gzipped. */
export async function unpacked(file: string, content: string | Uint8Array): Promise<Uint8Array> {
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
  if (!isGzip(bytes)) return bytes;
  const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip")).getReader();
  const damaged = (error: unknown) =>
    Promise.reject(new InputError(`${displayName(file)}: the gzip data are damaged: ${messageOf(error)}`));
  const pieces: Uint8Array[] = [];
  for (let size = 0; size <= MAX_BYTES; size += pieces[pieces.length - 1].length) {
    const { value } = await reader.read().catch(damaged);
    if (!value) return new Uint8Array(await new Blob(pieces).arrayBuffer());
    pieces.push(value);
  }
  await reader.cancel();
  throw tooLarge(`${displayName(file)}: the unpacked size`);
}
