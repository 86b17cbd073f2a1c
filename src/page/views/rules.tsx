import type { Engine } from "dmethod";
import { AIMS, amountFor, idOf, withAmount } from "#forms";
import { ENGINES, NEEDS_OF_AIMS } from "../labels.js";
import { rules, search, setRules, view } from "../state.js";
import { Choices, RuleInput, TextField } from "./fields.js";
import { asOptions, Card, Form, Menu, Pick, Typed } from "./parts.js";
import { Remark, Summary } from "./remarks.js";
import { Scenarios } from "./what-if.js";

function Aim() {
  const chosen = rules.value.objective ?? view.value?.outline?.objective ?? "cost";
  return (
    <fieldset class="tiles">
      <legend>What is best?</legend>
      {(Object.keys(AIMS) as (keyof typeof AIMS)[]).map((objective) => (
        <label key={objective} class="tile">
          <strong>
            <input
              type="radio"
              name="objective"
              checked={objective === chosen}
              onChange={() => setRules({ ...rules.value, objective })}
            />{" "}
            {AIMS[objective]}
          </strong>
          <span>{NEEDS_OF_AIMS[objective]}</span>
        </label>
      ))}
    </fieldset>
  );
}

/** A budget or a target on any column of the projects. */
function NewLimit({ headers }: { headers: readonly string[] }) {
  const add = (typed: (name: string) => string) => {
    const key = typed("side") as "budget" | "minimum";
    const field = { key, name: `${typed("column")}${typed("group") && ` by ${typed("group")}`}` };
    setRules(withAmount(rules.value, field, amountFor(field, typed("amount"))));
  };
  return (
    <Form button="Add the limit" action={add}>
      <Pick
        label="The total of"
        name="column"
        options={{ projects: "the number of projects", ...asOptions(headers) }}
      />
      <Pick label="For each" name="group" options={{ "": "(all together)", ...asOptions(headers) }} />
      <Pick label="Is" name="side" options={{ budget: "at most", minimum: "at least" }} />
      <Typed label="Amount" name="amount" />
    </Form>
  );
}

function Stopping() {
  const { timeLimit, gap, engine = "auto" } = search.value;
  const set = (own: typeof search.value) => {
    search.value = { ...search.value, ...own };
  };
  const gapIn = (text: string) => amountFor({ key: "service" }, text);
  return (
    <div class="fields">
      <TextField
        label="Time limit"
        hint="In seconds; empty means until proven"
        text={String(timeLimit ?? "")}
        onCommit={(text) => set({ timeLimit: text ? amountFor({ key: "within" }, text) : undefined })}
      />
      <TextField
        label="Good enough at a gap of"
        hint="1% is within 1% of the best"
        text={gap === undefined ? "" : `${Number((100 * gap).toPrecision(12))}%`}
        onCommit={(text) => set({ gap: text ? gapIn(text) : undefined })}
      />
      <Menu
        label="Engine"
        value={engine}
        options={ENGINES}
        onChoose={(own) => set({ engine: own === "auto" ? undefined : (own as Engine) })}
      />
    </div>
  );
}

export function Rules() {
  const { kind, tables = [], messages = [], fields = [], outline } = view.value ?? {};
  const fits = (flag: string, isUsual: boolean) => outline?.rules.includes(flag) ?? isUsual;
  const headers = tables
    .filter(({ part }) => part === "projects")
    .flatMap(({ columns }) => columns.map(({ header }) => header).filter(Boolean));
  const shown = fields.map(({ key }) => key);
  return (
    <>
      <Summary title="Set your rules" />
      {messages
        .filter((said) => said.kind === "question" || said.kind === "fault")
        .map((said) => (
          <Remark
            key={`${said.source} ${said.text}`}
            {...{ said, isApart: true }}
            hasFields={said.fields.some(({ key, isAnswer }) => isAnswer || !shown.includes(key))}
          />
        ))}
      {fits("objective", kind === "sites") && (
        <div class="card">
          <Aim />
        </div>
      )}
      <Card title="Rules">
        <p class="quiet">
          {fields.length > 0 ? "An empty field changes nothing." : "This problem takes no further rules."}
          {Boolean(outline?.choices.length) && " To force a choice in or out, click it in the plan."}
        </p>
        <div class="fields">
          {fields.map((field) => (
            <RuleInput key={idOf(field)} field={field} />
          ))}
        </div>
        {fits("single-source", kind === "sites" || kind === "network") && (
          <label class="tick">
            <input
              type="checkbox"
              checked={rules.value.singleSource === true}
              onChange={({ currentTarget }) =>
                setRules({ ...rules.value, singleSource: currentTarget.checked || undefined })
              }
            />
            One site serves all of a customer’s demand
          </label>
        )}
      </Card>
      <Choices label="Your rules" options={rules.value} onChange={setRules} />
      {headers.length > 0 && (
        <Card title="Another limit">
          <NewLimit headers={[...new Set(headers)]} />
        </Card>
      )}
      <Scenarios />
      <Card title="When to stop, and who solves it">
        <Stopping />
      </Card>
    </>
  );
}
