import { randomBytes } from "node:crypto";
import { constants, fstatSync, type Stats, writeSync } from "node:fs";
import { access, open, readlink, realpath, rename, stat, unlink, writeFile } from "node:fs/promises";
import { basename, dirname, isAbsolute, join } from "node:path";
import { getSystemErrorMap } from "node:util";
import { InputError, messageOf } from "../../model/errors.js";

const MOST_LINKS = 40;
const DESCRIPTOR = /^\/(?:dev|proc\/\d+(?:\/task\/\d+)?)\/fd\/(\d+)$/;

/** Where a write to some name really goes. */
export interface Target {
  /** With every symbolic link followed, even one that dangles. */
  readonly path: string;
  readonly existing?: Stats;
  /** For /dev/stdout and the like: the descriptor that is open already, perhaps for appending. */
  readonly descriptor?: number;
}

/** A failed file operation as an input error, in the system's words. */
export function fileError(file: string, action: string, error: unknown): InputError {
  const { errno = 0 } = error as NodeJS.ErrnoException;
  return new InputError(`${file}: cannot be ${action}: ${getSystemErrorMap().get(errno)?.[1] ?? messageOf(error)}`);
}

async function followLinks(file: string): Promise<Target> {
  for (let name = file, links = 0; links < MOST_LINKS; links++) {
    const folder = await realpath(dirname(name));
    const path = join(folder, basename(name));
    const descriptor = Number(DESCRIPTOR.exec(path)?.[1] ?? -1);
    if (descriptor >= 0) return { path, descriptor, existing: fstatSync(descriptor) };
    const link = await readlink(path).catch(() => undefined);
    if (link === undefined) return { path, existing: await stat(path).catch(() => undefined) };
    name = isAbsolute(link) ? link : `${folder}/${link}`;
  }
  throw new Error("too many symbolic links");
}

/** A device, a pipe or an open descriptor cannot be replaced, only written to. */
export const isStream = ({ existing, descriptor }: Target) => descriptor !== undefined || existing?.isFile() === false;

/** Throws now, before hours of work, if the file could not be written later. */
export async function writableTarget(file: string): Promise<Target> {
  try {
    const target = await followLinks(file);
    const { path, existing, descriptor } = target;
    if (existing?.isDirectory() || file.endsWith("/")) throw new Error("it is a folder");
    if (descriptor !== undefined) return target;
    // The mode is read as well, because `access` lets root write anything.
    if (existing && (existing.mode & 0o222) === 0) throw new Error("it is read-only");
    if (existing) await access(path, constants.W_OK);
    if (!isStream(target)) await access(`${dirname(path)}/`, constants.W_OK);
    return target;
  } catch (error) {
    throw fileError(file, "written", error);
  }
}

/** One `write` may take only a part, and say nothing; it is the next one that reports a full disk. */
function writeAll(descriptor: number, content: string | Uint8Array): void {
  const bytes = typeof content === "string" ? Buffer.from(content) : content;
  for (let done = 0; done < bytes.length; ) done += writeSync(descriptor, bytes, done);
}

async function replace({ path, existing }: Target, content: string | Uint8Array): Promise<void> {
  const temporary = join(dirname(path), `.dmethod-${randomBytes(6).toString("hex")}.tmp`);
  const handle = await open(temporary, "wx", existing?.mode);
  try {
    try {
      writeAll(handle.fd, content);
      // Not every user may give a file away, and not every file system has owners and modes.
      if (existing) await Promise.allSettled([handle.chown(existing.uid, existing.gid), handle.chmod(existing.mode)]);
      await handle.sync();
    } finally {
      await handle.close();
    }
    await rename(temporary, path);
  } catch (error) {
    await unlink(temporary).catch(() => {});
    throw error;
  }
}

async function writeToStream({ path, existing, descriptor }: Target, content: string | Uint8Array): Promise<void> {
  if (descriptor !== undefined && existing?.isFile()) return writeAll(descriptor, content);
  if (descriptor !== 1 && descriptor !== 2) return writeFile(path, content, { flag: "a" });
  // Through Node's own stream, so that it keeps its place among what is printed.
  const stream = process[descriptor === 1 ? "stdout" : "stderr"].once("error", () => {});
  const error = await new Promise<NodeJS.ErrnoException | null | undefined>((resolve) =>
    stream.write(content, resolve),
  );
  if (error && error.code !== "EPIPE") throw error;
}

/** A reader of the file sees the old content or the new, never a part. A failure leaves nothing else behind. */
export async function writeAtomically(file: string, content: string | Uint8Array): Promise<void> {
  const target = await writableTarget(file);
  await (isStream(target) ? writeToStream : replace)(target, content).catch((error) => {
    throw fileError(file, "written", error);
  });
}
