import { InputError, messageOf } from "../model/errors.js";
import type { Model } from "../model/kinds/index.js";

const TOKEN = /\s*("(?:[^"\\\n]|\\.)*"|-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null|[[\]{},:])/y;

/** Where the text stops being JSON, for the faults that the engine reports without a position. */
function faultOffset(text: string): number {
  let [offset, previous] = [0, "["];
  for (TOKEN.lastIndex = 0; ; offset = TOKEN.lastIndex) {
    const token = TOKEN.exec(text)?.[1];
    if (!token || (/^[,:]$/.test(previous) && /^[\]},:]$/.test(token)))
      return offset + text.slice(offset).search(/\S|$/);
    previous = token;
  }
}

function placeAt(text: string, offset: number): string {
  const before = text.slice(0, offset);
  return `line ${before.split("\n").length}, column ${offset - before.lastIndexOf("\n")}`;
}

/** JSON.parse keeps the last of two equal keys in silence. */
function checkKeys(text: string): void {
  const objects: Set<string>[] = [];
  for (const { 0: token, 1: key, 2: colon, index } of text.matchAll(/("(?:[^"\\]|\\.)*")(\s*:)?|[{}]/g)) {
    if (token === "{") objects.push(new Set());
    else if (token === "}") objects.pop();
    else if (colon && objects[objects.length - 1].size === objects[objects.length - 1].add(key).size) {
      throw new InputError(`${placeAt(text, index)}: the key ${key} is given twice`);
    }
  }
}

export function parseJson(text: string): unknown {
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch (error) {
    const offset = Number(/position (\d+)/.exec(messageOf(error))?.[1] ?? faultOffset(text));
    const rest = text.slice(offset, offset + 20).split("\n")[0];
    throw new InputError(`${placeAt(text, offset)}: not valid JSON: ${rest ? `unexpected ${rest}` : "it ends early"}`);
  }
  checkKeys(text);
  return data;
}

/** Indented JSON with each list of plain values, and each flat object in a list, on one line. Counts become strings. */
export function formatJson(value: unknown, indent = ""): string {
  if (typeof value === "bigint") return `"${value}"`;
  if (typeof value !== "object" || value === null) return JSON.stringify(value) ?? "null";
  if (value instanceof Float64Array) return formatJson(Array.from(value));
  const isList = Array.isArray(value);
  const entries = Object.entries(value).filter(([, part]) => isList || part !== undefined);
  const inner = `${indent}  `;
  const parts = entries.map(([key, part]) => (isList ? "" : `${JSON.stringify(key)}: `) + formatJson(part, inner));
  const [open, close] = isList ? "[]" : "{}";
  const isFlat = entries.every(([, part]) => typeof part !== "object" || part === null) && (isList || indent !== "");
  return isFlat ? open + parts.join(", ") + close : `${open}\n${inner}${parts.join(`,\n${inner}`)}\n${indent}${close}`;
}

export function writeJson(model: Model): string {
  return `${formatJson(model)}\n`;
}
