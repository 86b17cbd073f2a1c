import { readFile } from "node:fs/promises";
import { InputError } from "../model/errors.js";
import type { Host } from "../solve/host.js";
import { fileError, writeAtomically } from "./files.js";

export const nodeHost: Host = {
  hireThreads: (count) => async (brief, listener) => {
    const { hireThreads } = await import("../parallel/threads.js");
    return hireThreads(count)(brief, listener);
  },

  async readCheckpoint(file) {
    const text = await readFile(file, "utf8").catch((error) => {
      if (error.code === "ENOENT") return "";
      throw fileError(file, "read", error);
    });
    try {
      return text === "" ? undefined : JSON.parse(text);
    } catch {
      throw new InputError(`${file}: not a checkpoint, or a damaged one: it is not complete JSON; it is left as it is`);
    }
  },

  writeCheckpoint: (file, checkpoint) => writeAtomically(file, `${JSON.stringify(checkpoint)}\n`),
};
