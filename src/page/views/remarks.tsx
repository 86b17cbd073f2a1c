// What the reader has to say: faults, questions and warnings, each with its remedies.

import { amountFor, changed, counted, idOf, labelOf, type Message as Said, withAmount } from "#forms";
import { HINTS, tableLabel } from "../labels.js";
import { solve } from "../solving.js";
import { canSolve, change, isOfTasks, isReading, read, refusedFields, rules, setWork, view, work } from "../state.js";
import { SettingInput } from "./fields.js";
import { Form } from "./parts.js";

const STYLES = { question: "question", fault: "fault", warning: "caution", note: "" };

function Amounts({ fields }: Pick<Said, "fields">) {
  const apply = (typed: (name: string) => string) => {
    let [answers, own] = [{}, rules.value];
    for (const field of fields.filter((each) => typed(idOf(each)))) {
      const value = amountFor(field, typed(idOf(field)));
      if (field.isAnswer) answers = withAmount(answers, field, value);
      else own = withAmount(own, field, value);
    }
    setWork({ ...changed(work.value, own, { answers }), ...(own !== rules.value && { rules: own }) });
  };
  return (
    <Form button="Use this" action={apply}>
      {fields.map((field) => (
        <label key={idOf(field)} class="field">
          {labelOf(field, isOfTasks.value)}
          <input name={idOf(field)} required={fields.length === 1} />
        </label>
      ))}
      <small>{fields.length === 1 ? HINTS[fields[0].key] : "Fill in all that apply"}</small>
    </Form>
  );
}

/** `isApart`: it does not stand at its table. `hasFields`: its fields are not on the screen already. */
export function Remark({ said, isApart, hasFields = true }: { said: Said; isApart?: boolean; hasFields?: boolean }) {
  const { kind, text, source, buttons, fields, settings } = said;
  return (
    <div class={`message ${STYLES[kind]}`} role={kind === "fault" ? "alert" : undefined}>
      <p>
        {kind === "warning" && "Warning: "}
        {isApart && source && `${tableLabel(source)}: `}
        {text}
      </p>
      <div class="answers">
        {hasFields && fields.length > 0 && <Amounts fields={fields} />}
        {settings.map((option) => (
          <SettingInput key={option} option={option} />
        ))}
        {buttons.map(({ label, detail, change: own }) => (
          <button key={label} type="button" onClick={() => change(own)}>
            {label}
            {detail && <small>{detail}</small>}
          </button>
        ))}
        {view.value?.hasFailed && (
          <button type="button" onClick={read}>
            Read again
          </button>
        )}
      </div>
    </div>
  );
}

export function Remarks({ messages, isApart }: { messages: readonly Said[]; isApart?: boolean }) {
  const notes = messages.filter(({ kind }) => kind === "note");
  return (
    <>
      {messages
        .filter((said) => !notes.includes(said))
        .map((said) => (
          <Remark key={`${said.source} ${said.text}`} said={said} isApart={isApart} />
        ))}
      {notes.length > 0 && (
        <ul class="notes">
          {notes.map(({ text }) => (
            <li key={text}>{text}</li>
          ))}
        </ul>
      )}
    </>
  );
}

const countOf = (kind: Said["kind"]) => view.value?.messages.filter((said) => said.kind === kind).length ?? 0;

function sentence(): string {
  const questions = countOf("question");
  if (!view.value) return "Reading your files…";
  if (refusedFields.value.length > 0) return "A field below needs correcting.";
  if (view.value.outline) return view.value.outline.sentence;
  if (questions > 0) return `${counted(questions, "question")} below need${questions === 1 ? "s" : ""} your answer.`;
  return "It cannot be solved yet. See the message below.";
}

/** The problem in words, and the way on. */
export function Summary({ title, onNext }: { title: string; onNext?(): void }) {
  const state = isReading.value ? "" : canSolve.value ? "ready" : "blocked";
  const count = state === "blocked" ? 1 : state === "ready" && onNext ? countOf("warning") : 0;
  const showFirst = () =>
    document
      .querySelector(state === "ready" ? ".caution" : ".question, .fault, [aria-invalid=true]")
      ?.scrollIntoView({ block: "center", behavior: "smooth" });
  return (
    <div class={`card summary ${state}`}>
      <div>
        <h1>{title}</h1>
        <p role="status">{sentence()}</p>
        {view.value?.details.map((text) => (
          <p key={text} class="detail">
            {text}
          </p>
        ))}
        {count > 0 && (
          <button type="button" class="link" onClick={showFirst}>
            {state === "ready" ? `See ${count === 1 ? "the warning" : `the ${count} warnings`}` : "Show me"}
          </button>
        )}
      </div>
      <div class="row">
        {onNext && (
          <button type="button" onClick={onNext}>
            Add rules
          </button>
        )}
        <button type="button" class="primary" disabled={!canSolve.value} onClick={() => solve()}>
          Solve
        </button>
      </div>
    </div>
  );
}
