import type { ReadOptions } from "../options/read-options.js";
import { decodeFile, displayName, isZip } from "../text/decode.js";
import type { Files } from "../text/files.js";
import { parseCsv } from "./csv.js";
import type { SheetData } from "./sheet.js";

interface Parsed {
  readonly sheets: SheetData[];
  readonly notes: string[];
}

/** Parses each file once, however it is named and however often the tables are read. */
export class SheetCache {
  private readonly parsed = new Map<string, Promise<Parsed>>();

  constructor(readonly files: Files) {}

  parse(file: string, { decimal, encoding }: Pick<ReadOptions, "decimal" | "encoding">): Promise<Parsed> {
    const read = async () => {
      const [content, name, notes] = [await this.files.load(file), displayName(file), [] as string[]];
      if (typeof content !== "string" && isZip(content))
        return { notes, sheets: (await import("./xlsx/read.js")).parseWorkbook(name, content, { decimal }) };
      const text =
        typeof content === "string"
          ? content
          : decodeFile(file, content, { encoding, onNote: (note) => notes.push(note) });
      return { notes, sheets: [parseCsv(name, text)] };
    };
    const key = `${this.files.identify(file)} ${/\.xls\w$/i.test(file) ? decimal : ""}`;
    if (!this.parsed.has(key)) this.parsed.set(key, read());
    return this.parsed.get(key) as Promise<Parsed>;
  }
}
