// What the reader has to say: faults, questions and warnings.

import type { Question } from "dmethod/io";
import { flagsIn, prefixOf, withAnswer } from "../flags.js";
import { describeFlag, FIELDS, fieldLabel } from "../labels.js";
import type { Flag } from "../protocol.js";
import { addFlags, canSolve, input, isReading, read, reading, setFlags, solve } from "../state.js";
import { FlagField, Message, submitting } from "./parts.js";

/** The fields for the flags that a message names. */
export const fieldsNamedIn = (text: string) =>
  Object.keys(FIELDS).filter((name) => new RegExp(`--${name}(?![\\w-])`).test(text));

/** The reader's numbers are only examples, so people type their own. */
function OwnAmounts({ answers }: { answers: Question["answers"] }) {
  const flags = [
    ...new Map(answers.flatMap((own) => flagsIn(own.flags)).map((flag) => [flag[0] + prefixOf(flag), flag])).values(),
  ];
  const apply = submitting((field) =>
    addFlags(
      ...flags.flatMap((flag, k): Flag[] =>
        field(String(k)).trim() ? [[flag[0], prefixOf(flag) + field(String(k)).trim()]] : [],
      ),
    ),
  );
  return (
    <form class="row" onSubmit={apply}>
      {flags.map((flag, k) => (
        <label key={String(flag)} class="field">
          {fieldLabel(flag[0], prefixOf(flag))}
          <input
            name={String(k)}
            required={flags.length === 1}
            placeholder={`such as ${flag[1]?.slice(prefixOf(flag).length)}`}
          />
        </label>
      ))}
      <button type="submit">Use this</button>
      <small>{flags.length === 1 ? answers[0].meaning : "fill in all that apply"}</small>
    </form>
  );
}

function Asked({ text, answers }: Question) {
  const examples = answers.filter(
    ({ flags, meaning = "" }) =>
      /put in/i.test(text + meaning) && !meaning.endsWith(" says") && flagsIn(flags).every(([name]) => name in FIELDS),
  );
  return (
    <div class="message question">
      <p>{text}</p>
      <div class="answers">
        {examples.length > 0 && <OwnAmounts answers={examples} />}
        {answers
          .filter((own) => !examples.includes(own))
          .map(({ flags, meaning }) => (
            <button
              key={String(flags)}
              type="button"
              onClick={() => setFlags(withAnswer(input.value.flags, flagsIn(flags)))}
            >
              {flagsIn(flags).map(describeFlag).join("; ")}
              {meaning && <small>{meaning}</small>}
            </button>
          ))}
      </div>
    </div>
  );
}

/** The fields that may mend a fault: that of a value which was refused, or those that the message names. */
function Remedies({ fault }: { fault: string }) {
  const refused = input.value.flags.filter(([name]) => name in FIELDS && fault.startsWith(`${name}: `));
  return (
    <div class="fields">
      {[...refused, ...fieldsNamedIn(fault).map((name): Flag => [name])].map((flag) => (
        <FlagField key={flag[0] + prefixOf(flag)} name={flag[0]} prefix={prefixOf(flag)} />
      ))}
    </div>
  );
}

/** Those whose text `isHere` picks. `hasFields`: a field follows for each flag that the fault names. */
export function Remarks({ isHere, hasFields = true }: { isHere(text: string): boolean; hasFields?: boolean }) {
  const { fault, questions = [], warnings = [] } = reading.value ?? {};
  return (
    <>
      {questions
        .filter(({ text }) => isHere(text))
        .map((own) => (
          <Asked key={own.text} {...own} />
        ))}
      {fault && isHere(fault) && (
        <Message kind="fault">
          <p>{questions.length > 0 ? `With the first answers there is also: ${fault}` : fault}</p>
          {/--(sites|customers|costs|projects|column)/.test(fault) && (
            <strong>
              On this page the menus under “Check” do that: choose each table’s role, and then its columns’.
            </strong>
          )}
          {hasFields && <Remedies fault={fault} />}
          {fault.startsWith("The solver has stopped") && (
            <button type="button" onClick={read}>
              Read again
            </button>
          )}
        </Message>
      )}
      {warnings.filter(isHere).map((text) => (
        <Message key={text} kind="caution">
          Warning: {text}
        </Message>
      ))}
    </>
  );
}

function sentence(): string {
  const { outline, questions = [] } = reading.value ?? {};
  if (!reading.value) return "Reading your files…";
  if (outline) return outline.sentence;
  if (questions.length > 0)
    return questions.length > 1
      ? `${questions.length} questions below need your answer.`
      : "One question below needs your answer.";
  return "There is no model yet. See the message below.";
}

/** The model in one sentence, and the way on. */
export function Summary({ title, onNext }: { title: string; onNext?(): void }) {
  const state = isReading.value ? "" : reading.value?.outline ? "ready" : "blocked";
  const count = state === "blocked" ? 1 : state === "ready" && onNext ? Number(reading.value?.warnings.length) : 0;
  const showFirst = () =>
    document
      .querySelector(state === "ready" ? ".caution" : ".question, .fault")
      ?.scrollIntoView({ block: "center", behavior: "smooth" });
  return (
    <div class={`card summary ${state}`}>
      <div>
        <h1>{title}</h1>
        <p role="status">{sentence()}</p>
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
