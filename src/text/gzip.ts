import { InputError, messageOf } from "../model/errors.js";
import { MAX_BYTES, tooLarge } from "../model/validation/limits.js";
import { displayName, isGzip } from "./decode.js";

/** Undefined past the limit. Newer Nodes' streams refuse padding and further members, which their zlib takes. */
async function inflated(bytes: Uint8Array): Promise<Uint8Array | undefined> {
  const zlib = globalThis.process?.getBuiltinModule?.("node:zlib");
  if (zlib) return zlib.gunzipSync(bytes, { maxOutputLength: MAX_BYTES, chunkSize: 2 ** 20 });
  const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip")).getReader();
  const pieces: Uint8Array[] = [];
  for (let size = 0; size <= MAX_BYTES; size += pieces[pieces.length - 1].length) {
    const { value } = await reader.read();
    if (!value) return new Uint8Array(await new Blob(pieces).arrayBuffer());
    pieces.push(value);
  }
  await reader.cancel();
  return undefined;
}

/** A file's content as bytes, unpacked if it is gzipped. */
export async function unpacked(file: string, content: string | Uint8Array): Promise<Uint8Array> {
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
  if (!isGzip(bytes)) return bytes;
  const whole = await inflated(bytes).catch((error) => {
    if (error.code === "ERR_BUFFER_TOO_LARGE") return undefined;
    throw new InputError(`${displayName(file)}: the gzip data are damaged: ${messageOf(error)}`);
  });
  if (!whole) throw tooLarge(`${displayName(file)}: the unpacked size`);
  return whole;
}
