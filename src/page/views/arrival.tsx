// The question of what new files are for, when the page has a problem already.

import { useEffect, useRef } from "preact/hooks";
import { arrived, beginWith, mayDiscard, takeIn } from "../files.js";
import { failure, showFailure, work } from "../state.js";
import { Options, submitting } from "./parts.js";

export function Arrival() {
  const [dialog, files, old] = [
    useRef<HTMLDialogElement>(null),
    arrived.value,
    work.value.files.map(({ name }) => name),
  ];
  useEffect(() => dialog.current?.showModal(), [files]);
  if (files.length === 0) return null;
  const close = () => {
    arrived.value = [];
  };
  const take = (places: readonly string[]) => {
    const taken = places.filter(Boolean);
    close();
    if (new Set(taken).size < taken.length) failure.value = "Two files cannot take the place of the same one.";
    else takeIn(files.map((file, k) => [file, places[k] || undefined])).catch(showFailure);
  };
  const placesFor = (name: string): Record<string, string> =>
    Object.fromEntries([
      ...(old.includes(name) ? [] : [["", "Add it to this problem"]]),
      ...(old.includes(name) ? [name] : old).map((own) => [own, `Replace ${own}`]),
    ]);
  const [{ name }, other] = files;
  return (
    <dialog ref={dialog} class="card" aria-labelledby="arrival" onClose={close}>
      <h2 id="arrival">What {other ? `are these ${files.length} files` : `is ${name}`} for?</h2>
      <p class="quiet">If you add or replace, your choices, rules and scenarios stay.</p>
      <form class="stack" onSubmit={submitting((field) => take(files.map((_, k) => field(String(k)))))}>
        {other ? (
          <>
            {files.map((file, k) => (
              <label key={file.id} class="field">
                {file.name}
                <select name={String(k)}>
                  <Options options={placesFor(file.name)} />
                </select>
              </label>
            ))}
            <button type="submit">Use them in this problem, as chosen above</button>
          </>
        ) : (
          Object.entries(placesFor(name)).map(([place, text]) => (
            <button key={place} type="button" onClick={() => take([place])}>
              {text}
            </button>
          ))
        )}
        <button
          type="button"
          onClick={() => {
            if (!mayDiscard()) return;
            close();
            beginWith(files);
          }}
        >
          Begin a new problem with {other ? "them" : "it"}
        </button>
        <button type="button" onClick={close}>
          Cancel
        </button>
      </form>
    </dialog>
  );
}
