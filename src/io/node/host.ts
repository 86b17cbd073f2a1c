import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { extname } from "node:path";
import { InputError } from "../../model/errors.js";
import type { Host } from "../../solve/host.js";
import { fileError, isStream, writableTarget, writeAtomically } from "./files.js";

async function readCheckpoint(file: string): Promise<unknown> {
  const text = await readFile(file, "utf8").catch((error) => {
    if (error.code === "ENOENT") return "";
    throw fileError(file, "read", error);
  });
  try {
    return text === "" ? undefined : JSON.parse(text);
  } catch {
    throw new InputError(`${file}: not a checkpoint, or a damaged one: it is not complete JSON; it is left as it is`);
  }
}

export const nodeHost: Host = {
  threadPool: (count) => async (setup, listener) => {
    const { threadPool } = await import("../../parallel/threads.js");
    return threadPool(count)(setup, listener);
  },
  highsWorker: async () => (await import("../../parallel/threads.js")).highsThread(),

  warn: (note) => process.emitWarning(note, "dmethod"),
  readCheckpoint,
  writeCheckpoint: (file, checkpoint) => writeAtomically(file, `${JSON.stringify(checkpoint)}\n`),

  async claimCheckpoint(file) {
    const target = await writableTarget(file);
    if (target.existing?.isFIFO() || target.existing?.isSocket())
      throw new InputError(`${file}: cannot be written: it is a pipe, and a checkpoint needs a file`);
    return isStream(target) ? undefined : readCheckpoint(file);
  },

  freeNameBeside(file) {
    const ending = extname(file);
    for (let number = 1; ; number++) {
      const name = `${file.slice(0, file.length - ending.length)}.earlier-${number}${ending}`;
      if (!existsSync(name)) return name;
    }
  },
};
