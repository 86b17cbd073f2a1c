// Files that stand inside a problem file, so that one file holds a whole piece of work.

import { fromBase64, toBase64 } from "../../kernel/base64.js";
import { InputError } from "../../model/errors.js";
import { sum } from "../../model/vectors.js";
import { type Files, filesIn, type TableFile } from "../../text/files.js";
import type { Problem } from "./schema.js";

type Data = NonNullable<Problem["data"]>;

/** The bytes in a line of base64. */
const LINE = 3 * 1024;

/** Text stays readable. */
export function packed(content: Uint8Array | string): Data[string] {
  // The byte order mark outranks a table's code page.
  if (typeof content === "string") return (/[^\s -~]|\u00a0/.test(content) ? `\ufeff${content}` : content).split("\n");
  const text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(content);
  if (!text.includes("\ufffd") && !text.includes("\0")) return text.split("\n");
  const lineAt = (k: number) => toBase64(content.subarray(k * LINE, (k + 1) * LINE));
  return { base64: Array.from({ length: Math.ceil(content.length / LINE) }, (_, k) => lineAt(k)) };
}

export function unpackedFiles(data: Data = {}): TableFile[] {
  return Object.entries(data).map(([name, own]) => {
    if (Array.isArray(own)) return { name, content: new TextEncoder().encode(own.join("\n")) };
    if (!own.base64.every((line) => line.length % 4 === 0 && /^[A-Za-z\d+/]*={0,2}$/.test(line)))
      throw new InputError(`data.${name}: it is not base64`);
    const lines = own.base64.map(fromBase64);
    const content = new Uint8Array(sum(lines.map(({ length }) => length)));
    for (let k = 0, at = 0; k < lines.length; at += lines[k++].length) content.set(lines[k], at);
    return { name, content };
  });
}

/** A file inside counts before one of its name on the disk. */
export function withEmbedded(files: Files, data: Data): Files {
  const [inside, has] = [filesIn(unpackedFiles(data)), (name: string) => Object.hasOwn(data, name)];
  return {
    ...files,
    locate: async (name) => (has(name) ? name : files.locate(name)),
    load: (file) => (has(file) ? inside : files).load(file),
  };
}
