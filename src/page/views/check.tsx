import type { ReadOptions } from "dmethod/io";
import { describeOptions, KINDS } from "#forms";
import { change, earlierWork, isOfTasks, setAnswers, setWork, step, undoChange, view, work } from "../state.js";
import { Choices, SettingInput } from "./fields.js";
import { Options } from "./parts.js";
import { Remarks, Summary } from "./remarks.js";
import { FileChooser, Files } from "./start.js";
import { TableCard } from "./table-card.js";

const ORDER = ["projects", "sites", "places", "customers", "lanes", "matrix"];

const ranks = new Map<string, number>();

function KindMenu({ kind }: { kind: string }) {
  const { answers } = work.value;
  const choose = (problem: string) =>
    setWork({ ...work.value, edits: [], answers: { ...answers, problem } as ReadOptions });
  return (
    <select
      class={answers.problem ? "small used" : "small"}
      aria-label="Kind of problem"
      value={kind}
      onChange={({ currentTarget }) => choose(currentTarget.value)}
    >
      <Options options={KINDS} />
    </select>
  );
}

/** What holds for all tables. Only a problem that is guessed takes answers. */
function MoreChoices() {
  const { kind } = view.value ?? {};
  const isGuessed = !work.value.stored;
  return (
    <details class="card">
      <summary>Formats and units</summary>
      <div class="fields">
        <SettingInput option="decimal" />
        <SettingInput option="encoding" />
      </div>
      {isGuessed && (kind === "sites" || kind === "network") && (
        <div class="row">
          {[{ totalCosts: false }, { totalCosts: true }].map((answers) => (
            <button key={String(answers.totalCosts)} type="button" onClick={() => change({ answers })}>
              {describeOptions(answers, { isOfTasks: isOfTasks.value })}
            </button>
          ))}
        </div>
      )}
    </details>
  );
}

export function Check() {
  const { kind, tables = [], messages = [] } = view.value ?? {};
  // Tables keep their places once people have begun to correct them.
  if (earlierWork.value.length === 0) ranks.clear();
  const rank = ({ id, part }: (typeof tables)[0]) =>
    (ranks.has(id) ? ranks : ranks.set(id, (ORDER.indexOf(part) + 100) % 100)).get(id) as number;
  const sorted = tables.toSorted((left, right) => rank(left) - rank(right) || left.id.localeCompare(right.id));
  const tableOf = ({ source }: (typeof messages)[0]) => sorted.find((table) => table.source === source);
  return (
    <>
      <Summary
        title="Check what was read"
        onNext={() => {
          step.value = "Rules";
        }}
      />
      <div class="row">
        <Files />
        <FileChooser text="Add or replace files" style="small" />
        {kind && !work.value.stored && <KindMenu kind={kind} />}
        <button type="button" class="small" disabled={earlierWork.value.length === 0} onClick={undoChange}>
          Undo the last change
        </button>
      </div>
      <Choices label="Your answers" options={work.value.answers} onChange={setAnswers} />
      <Remarks isApart messages={messages.filter((said) => !tableOf(said))} />
      {sorted.map((table) => (
        <TableCard key={table.id} table={table} messages={messages.filter((said) => tableOf(said) === table)} />
      ))}
      {tables.length > 0 && <MoreChoices />}
    </>
  );
}
