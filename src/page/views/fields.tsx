// Fields that take effect when they are left, and the chips for what no field shows.

import { useSignal } from "@preact/signals";
import type { ReadOptions } from "dmethod/io";
import { useEffect, useId } from "preact/hooks";
import {
  amountFor,
  describeOptions,
  LABELS,
  labelOf,
  type OptionKey,
  type RuleField,
  textFor,
  valueIn,
  withAmount,
  withFlags,
} from "#forms";
import { HINTS } from "../labels.js";
import { isOfTasks, refusedFields, rules, setAnswers, setRules, view, work } from "../state.js";
import { Chip, whenLeft } from "./parts.js";

interface Typed {
  readonly label: string;
  readonly text: string;
  readonly hint?: string;
  readonly placeholder?: string;
  /** It throws to refuse the text, which then stays in the field and holds up solving. */
  onCommit(text: string): void;
}

export function TextField({ label, text, hint, placeholder, onCommit }: Typed) {
  // What is being typed must outlast a reading that ends meanwhile.
  const [id, draft, fault] = [useId(), useSignal<string | undefined>(undefined), useSignal("")];
  const refuse = (cause: string) => {
    fault.value = cause;
    refusedFields.value = [...refusedFields.value.filter((own) => own !== id), ...(cause ? [id] : [])];
  };
  useEffect(() => () => refuse(""), []);
  const commit = () => {
    if (draft.value === undefined) return;
    try {
      if (draft.value.trim() !== text) onCommit(draft.value.trim());
      refuse("");
      draft.value = undefined;
    } catch (error) {
      refuse((error as Error).message);
    }
  };
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <input
        id={id}
        value={draft.value ?? text}
        placeholder={placeholder}
        aria-describedby={(fault.value || hint) && `${id}-hint`}
        aria-invalid={fault.value !== ""}
        onInput={({ currentTarget }) => {
          draft.value = currentTarget.value;
        }}
        {...whenLeft(commit)}
      />
      <small id={`${id}-hint`} class={fault.value && "bad"} role={fault.value ? "alert" : undefined}>
        {fault.value || hint}
      </small>
    </div>
  );
}

/** A limit that the data has is shown in its field, and comes back when the field is emptied. */
export function RuleInput({ field }: { field: RuleField }) {
  const own = valueIn(rules.value, field);
  const isChanged = field.stored !== undefined && own !== undefined;
  return (
    <TextField
      label={labelOf(field, isOfTasks.value)}
      text={textFor(field, own ?? field.stored)}
      hint={
        isChanged
          ? `Empty it to go back to ${textFor(field, field.stored)}`
          : field.key === "budget" && !field.name && view.value?.outline?.subject === "sites"
            ? "The most that the fixed costs may take"
            : HINTS[field.key]
      }
      onCommit={(text) => setRules(withAmount(rules.value, field, text ? amountFor(field, text) : undefined))}
    />
  );
}

/** An option for opening a file. */
export function SettingInput({ option }: { option: OptionKey }) {
  const rest = { ...work.value.answers, [option]: undefined };
  return (
    <TextField
      label={LABELS[option]}
      text={String(work.value.answers[option] ?? "")}
      hint={HINTS[option]}
      onCommit={(text) => setAnswers(text ? withFlags(rest, [option, text]) : rest)}
    />
  );
}

/** Each value of the options on its own, with the options that remain without it. */
function piecesOf(options: ReadOptions): { piece: ReadOptions; rest: ReadOptions }[] {
  return Object.entries(options).flatMap(([key, value]) => {
    const pair = (own: unknown, others?: unknown) => ({ piece: { [key]: own }, rest: { ...options, [key]: others } });
    if (typeof value !== "object") return value === undefined ? [] : pair(value);
    if (key === "open" && !Array.isArray(value)) return pair(value);
    const entries = Object.entries(value);
    const joined = (own: typeof entries) =>
      own.length === 0 ? undefined : Array.isArray(value) ? own.map(([, each]) => each) : Object.fromEntries(own);
    return entries.map((entry) => pair(joined([entry]), joined(entries.filter((other) => other !== entry))));
  });
}

/** Each can be taken back. */
export function Choices(own: { label: string; options: ReadOptions; onChange(rest: ReadOptions): void }) {
  const chips = piecesOf(own.options).flatMap(({ piece, rest }) =>
    describeOptions(piece, { isOfTasks: isOfTasks.value }).map((text) => ({ text, rest })),
  );
  return chips.length === 0 ? null : (
    <ul class="chips" aria-label={own.label}>
      {chips.map(({ text, rest }) => (
        <Chip key={text} text={text} onRemove={() => own.onChange(rest)} />
      ))}
    </ul>
  );
}
