import { access, constants, stat, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { getSystemErrorMap } from "node:util";
import { InputError, messageOf } from "../model/errors.js";

/** A failed file operation as an input error, in the system's words. */
export function fileError(file: string, action: string, error: unknown): InputError {
  const { errno = 0 } = error as NodeJS.ErrnoException;
  return new InputError(`${file}: cannot be ${action}: ${getSystemErrorMap().get(errno)?.[1] ?? messageOf(error)}`);
}

/** A reader of the file sees the old content or the new, never a part. */
export async function writeAtomically(file: string, content: string | Buffer): Promise<void> {
  const { default: writeFileAtomic } = await import("write-file-atomic");
  const existing = await stat(file).catch(() => undefined);
  try {
    // A device or a pipe cannot be replaced, only written to.
    await (existing && !existing.isFile() ? writeFile(file, content) : writeFileAtomic(file, content));
  } catch (error) {
    throw fileError(file, "written", error);
  }
}

/** Fails now, before hours of work, if the file could not be written later. */
export async function checkWritable(file: string): Promise<void> {
  const existing = await stat(file).catch(() => undefined);
  if (existing?.isDirectory()) throw new InputError(`${file}: cannot be written: it is a folder`);
  await access(`${dirname(file)}/`, constants.W_OK).catch((error) => {
    throw fileError(file, "written", error);
  });
}
