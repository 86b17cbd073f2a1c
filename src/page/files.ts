// Files on their way in and out.

import { batch, signal } from "@preact/signals";
import { type CellView, type KeptScenario, NO_WORK, type Work, type WorkFile } from "#forms";
import { ENDING } from "./protocol.js";
import { ask } from "./solver.js";
import { forgetPlans } from "./solving.js";
import {
  confirmed,
  contents,
  earlierWork,
  failure,
  isUnsaved,
  name,
  ownScenarios,
  refusedFields,
  savedContents,
  scenarios,
  search,
  setWork,
  showFailure,
  step,
  view,
  whenRead,
  work,
} from "./state.js";

type NewFile = Omit<WorkFile, "id">;

/** A larger file is not copied; the reader refuses it by its size. */
const MOST_COPIED = 2 ** 28;

/** Files that wait for the user to say what they are for. */
export const arrived = signal<readonly WorkFile[]>([]);
/** The names of the files that are being written. */
export const writing = signal<readonly string[]>([]);

let corrections = Promise.resolve();
let lastId = 0;
const numbered = (file: NewFile): WorkFile => ({ ...file, id: ++lastId });

export const mayDiscard = () =>
  !isUnsaved.value || confirm("Your work is not saved. Discard its files, choices, rules and scenarios?");

/** `isSaved`: it can be had again as it is. */
export function begin(
  title: string,
  files: readonly NewFile[],
  { scenarios, ...more }: Partial<Work> & { scenarios?: readonly KeptScenario[] } = {},
  isSaved = true,
): void {
  batch(() => {
    forgetPlans();
    work.value = { ...NO_WORK, ...more, files: files.map(numbered) };
    view.value = failure.value = undefined;
    ownScenarios.value = scenarios;
    confirmed.value = earlierWork.value = refusedFields.value = [];
    search.value = {};
    name.value = title;
    if (isSaved) savedContents.value = contents.value;
    step.value = files.length > 0 ? "Check" : "Start";
  });
}

export const startAgain = () => mayDiscard() && begin("problem", []);

const stemOf = (file: string) => file.replace(/(\.dmethod)?\.\w+$/, "");

export const beginWith = (files: readonly NewFile[]) =>
  begin(files.length === 1 ? stemOf(files[0].name) : "problem", files, {}, false);

/** A saved file opens as a whole, other files begin a problem, and beside a problem the user is asked. */
export async function receive(files: readonly NewFile[]): Promise<void> {
  if (files.length === 0) return;
  const [opened, old] = [await ask("opened", files), work.value.files];
  if (opened) {
    const { named, place } = opened;
    const has = (own: string) => opened.files.some((file) => file.name === own);
    const tables = [...opened.files, ...old.filter((file) => named.includes(file.name) && !has(file.name))];
    if (tables.length === 0)
      throw new Error(`${place} has no data of its own. Choose it together with its tables: ${named.join(", ")}.`);
    if (mayDiscard()) begin(stemOf(place), tables, { ...opened.work, scenarios: opened.scenarios });
  } else if (old.length === 0) beginWith(files);
  else arrived.value = files.map(numbered);
}

/** A guess may rest on a file's name, so the problem is stored as it stands before a name changes or goes. */
async function changeFiles(
  change: (files: readonly WorkFile[]) => readonly WorkFile[],
  renamed: ReadonlyMap<string, string | undefined>,
): Promise<void> {
  await corrections;
  await whenRead();
  const [old, { outline, copied = [] } = {}] = [work.value, view.value];
  const [files, names] = [change(old.files), [...renamed.keys()]];
  const isSettled = old.edits.length > 0 || outline !== undefined;
  const isReplacement = names.every((own) => renamed.get(own) && !copied.includes(own));
  if (names.length === 0 || !(old.stored || (isSettled && isReplacement))) {
    const isNamed = (text: string) => names.some((own) => text.includes(JSON.stringify(own).slice(1, -1)));
    const answers = Object.entries(old.answers).filter(([, value]) => !isNamed(JSON.stringify(value ?? "")));
    const edits = old.edits.filter(({ table }) => !names.some((own) => table.startsWith(`${own}#`)));
    return setWork({ ...old, files, edits, answers: Object.fromEntries(answers) });
  }
  const stored = await ask("withOtherFiles", old, confirmed.value, [...renamed]);
  if (work.value !== old) return changeFiles(change, renamed);
  batch(() => {
    ownScenarios.value = scenarios.value;
    setWork({ ...NO_WORK, files: files.filter((file) => !copied.includes(file.name)), stored });
  });
}

/** Each file with the name of the one whose place it takes, if any. */
export async function takeIn(added: readonly (readonly [WorkFile, string | undefined])[]): Promise<void> {
  const gone = added.flatMap(([file, old]) => [file.name, old]);
  const renamed = added.flatMap(([file, old]) => (old && old !== file.name ? [[old, file.name] as const] : []));
  const byName = new Map(added.map(([file, old]) => [old ?? file.name, file]));
  const successorOf = (own: WorkFile) => byName.get(own.name) ?? (gone.includes(own.name) ? [] : own);
  await changeFiles((files) => [...new Set([...files.flatMap(successorOf), ...byName.values()])], new Map(renamed));
  step.value = "Check";
}

export function removeFile(gone: string): void {
  if (work.value.files.length === 1) startAgain();
  else
    changeFiles((files) => files.filter((file) => file.name !== gone), new Map([[gone, undefined]])).catch(showFailure);
}

/** In the page's copy of a CSV file. Each correction waits for the one before. */
export function correctCell(table: string, at: NonNullable<CellView["at"]>, text: string): void {
  const correct = async () => {
    const file = work.value.files.find((own) => own.name === table);
    if (!file) return;
    const next = numbered({ name: table, content: await ask("withCell", work.value, file.id, at, text) });
    setWork({ ...work.value, files: work.value.files.map((own) => (own === file ? next : own)) });
  };
  corrections = corrections.then(correct).catch(showFailure);
}

/** A copy, since a browser loses a file that is saved again. */
async function copyOf(file: File): Promise<NewFile> {
  const unreadable = () =>
    Promise.reject(new Error(`${file.name}: cannot be read; if it is a folder, choose the files in it`));
  return {
    name: file.name,
    content: file.size > MOST_COPIED ? file : new Blob([await file.arrayBuffer().catch(unreadable)]),
  };
}

export const takeFiles = (files: FileList | null | undefined) =>
  Promise.all([...(files ?? [])].map(copyOf))
    .then(receive)
    .catch(showFailure);

export function save(file: string, content: string | Uint8Array | Blob): void {
  const href = URL.createObjectURL(new Blob([content as BlobPart], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: file }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** It needs no turn of its own, so it works during a solve. */
export async function download(file: string, make: () => Promise<string | Uint8Array>): Promise<boolean> {
  writing.value = [...writing.value, file];
  try {
    save(file, await make());
    return true;
  } catch (error) {
    showFailure(error as Error);
    return false;
  } finally {
    writing.value = writing.value.toSpliced(writing.value.indexOf(file), 1);
  }
}

export async function saveWork(): Promise<void> {
  await corrections;
  await whenRead();
  const now = contents.value;
  if (await download(name.value + ENDING, () => ask("saved", work.value, confirmed.value, scenarios.value)))
    savedContents.value = now;
}
