// Files on their way in and out.

import { addFiles, failure, work } from "./state.js";

/** A larger file is not copied; the reader refuses it by its size. */
const MOST_COPIED = 2 ** 28;

/** A copy, since a browser loses a file that is saved again. */
async function copyOf(file: File) {
  const unreadable = () =>
    Promise.reject(new Error(`${file.name}: cannot be read; if it is a folder, choose the files in it`));
  return {
    name: file.name,
    content: file.size > MOST_COPIED ? file : new Blob([await file.arrayBuffer().catch(unreadable)]),
  };
}

export async function takeFiles(files: FileList | null | undefined): Promise<void> {
  await Promise.all([...(files ?? [])].map(copyOf)).then(addFiles, (error) => {
    failure.value = error.message;
  });
}

export function save(name: string, content: string | Uint8Array | Blob): void {
  const href = URL.createObjectURL(new Blob([content as BlobPart], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export const download = (name: string, make: () => Promise<string | Uint8Array>) =>
  work(`Writing ${name}`, false, make, (content) => save(name, content));
