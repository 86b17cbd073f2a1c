import { InputError } from "../model/errors.js";
import { MAX_BYTES, tooLarge } from "../model/validation/limits.js";
import { displayName, withPlainLines } from "./decode.js";
import { unpacked } from "./gzip.js";

/** Where the tables come from. */
export interface Files {
  /** What messages call them together. */
  readonly place: string;
  /** Then files that are no tables by their names are passed over. */
  readonly isFolder: boolean;
  list(): Promise<string[]>;
  /** The file that a flag calls so, if there is one. */
  locate(name: string): Promise<string | undefined>;
  /** The same for all names of one file. */
  identify(file: string): string;
  load(file: string): Promise<Uint8Array | string>;
}

export interface TableFile {
  readonly name: string;
  readonly content: Uint8Array | string | Blob;
}

/** Files that are in memory. */
export function filesIn(files: readonly TableFile[], isFolder = false): Files {
  const contents = new Map(files.map(({ name, content }) => [name, content]));
  return {
    place: files.length === 1 ? files[0].name : "the tables",
    isFolder,
    list: async () => (isFolder ? [...contents.keys()].sort() : [...contents.keys()]),
    locate: async (name) => (contents.has(name) ? name : undefined),
    identify: String,
    async load(name) {
      const content = contents.get(name);
      if (content === undefined) throw new InputError(`${name}: there is no such file`);
      const isLoaded = typeof content === "string" || ArrayBuffer.isView(content);
      if ((isLoaded ? content.length : content.size) > MAX_BYTES) throw tooLarge(`${name}: its size`);
      if (typeof content === "string") return withPlainLines(content);
      return unpacked(name, isLoaded ? content : new Uint8Array(await content.arrayBuffer()));
    },
  };
}

/** The files that the problem file at `path` names, whose paths start from its folder. */
export function filesBeside(path: string, files: Files): Files {
  const folder = path.replace(/[^\\/]*$/, "");
  return {
    ...files,
    place: displayName(path),
    locate: (name) => files.locate(/^([a-z]:)?[\\/]/i.test(name) ? name : folder + name.replace(/^\.\//, "")),
  };
}
