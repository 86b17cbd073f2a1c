// The page's end of the worker.

import { signal } from "@preact/signals";
import type { Advance, HighsEvent, Reply, Request } from "./protocol.js";
import { unpack } from "./unpack.js";
import type { Outcome, Tasks } from "./worker/tasks.js";

/** Milliseconds. A worker that is killed from outside raises no event, so its silence is all that shows. */
const PATIENCE = 8000;

export const advance = signal<Advance | undefined>(undefined);
export const isSilent = signal(false);

const waiting = new Map<number, { resolve(value: unknown): void; reject(error: Error): void }>();
let worker: Promise<Worker> | undefined;
const highsWorkers = new Set<Worker>();
let scriptAddress = "";
let lastId = 0;
let watch = 0;

export const carried = (id: string) => document.getElementById(id)?.textContent ?? "";

function watchAnew(): void {
  clearTimeout(watch);
  isSilent.value = false;
  if (waiting.size > 0)
    watch = setTimeout(() => {
      isSilent.value = true;
    }, PATIENCE);
}

/** Ends the worker, and fails what it was doing. The next task starts another. */
export function endWorker(cause: string): void {
  worker?.then(
    (own) => own.terminate(),
    () => {},
  );
  worker = undefined;
  for (const own of highsWorkers) endHighsWorker(own);
  for (const { reject } of waiting.values())
    reject(new Error(`The solver has stopped: ${cause}. Your files and choices are still here.`));
  waiting.clear();
  watchAnew();
}

function newWorker(): Worker {
  const own = new Worker(scriptAddress);
  own.postMessage({ highs: carried("highs") } satisfies Request);
  return own;
}

function endHighsWorker(own: Worker): void {
  own.terminate();
  highsWorkers.delete(own);
}

function startHighsWorker(port: MessagePort): void {
  const own = newWorker();
  const pass = (event: HighsEvent) => port.postMessage(event);
  highsWorkers.add(own);
  own.onmessage = ({ data }) => pass({ type: "message", data });
  own.onerror = (event) => {
    event.preventDefault();
    pass({ type: "error", message: event.message });
  };
  port.onmessage = ({ data }) => {
    if (data !== "end") return own.postMessage(data);
    endHighsWorker(own);
    port.close();
  };
}

function receive({ data }: MessageEvent<Reply>): void {
  if ("advance" in data) advance.value = data.advance;
  else if ("highsPort" in data) startHighsWorker(data.highsPort);
  else if ("error" in data && data.isOurs) endWorker(data.error);
  else {
    if ("error" in data) waiting.get(data.id)?.reject(new Error(data.error));
    else waiting.get(data.id)?.resolve(data.value);
    waiting.delete(data.id);
  }
  watchAnew();
}

async function startWorker(): Promise<Worker> {
  scriptAddress ||= URL.createObjectURL(new Blob([await unpack(carried("worker"))], { type: "text/javascript" }));
  const own = newWorker();
  own.onmessage = receive;
  own.onerror = (event) => {
    event.preventDefault();
    endWorker(event.message ?? "this browser did not let it start");
  };
  own.onmessageerror = () => endWorker("its answer was too large to pass on");
  return own;
}

function send(request: Request): void {
  worker ??= startWorker();
  worker.then((own) => own.postMessage(request)).catch((error) => endWorker(error.message));
}

export function ask<Name extends keyof Tasks>(task: Name, ...given: Parameters<Tasks[Name]>): Promise<Outcome<Name>> {
  return new Promise((resolve, reject) => {
    waiting.set(++lastId, { resolve, reject });
    if (waiting.size === 1) watchAnew();
    send({ id: lastId, task, given });
  });
}

/** What is being solved ends with its best plan so far. */
export const stop = () => send("stop");
