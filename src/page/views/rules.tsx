import { findFlag, prefixOf, without } from "../flags.js";
import { ENGINES, FIELDS, OBJECTIVES } from "../labels.js";
import { addFlags, flags, reading, setFlags } from "../state.js";
import { Card, Choices, FlagField, submitting } from "./parts.js";
import { fieldsNamedIn, Remarks, Summary } from "./remarks.js";

const SEARCH = ["time-limit", "gap"];
const OF_SITES = ["objective", "open", "budget", "within", "service", "max-distance", "rate", "single-source"];

let lastRules: readonly string[] | undefined;

/** While there is no model, the last one's rules stay, or those of what the tables seem to be. */
function fittingRules(): string[] {
  const { outline, tables = [], fault = "", questions = [] } = reading.value ?? {};
  if (outline || flags.value.length === 0) lastRules = outline?.rules;
  const guess = tables.some(({ parts }) => parts.includes("projects")) ? ["budget"] : OF_SITES;
  const rules = lastRules ?? guess;
  const asked = fieldsNamedIn([fault, ...questions.flatMap(({ answers }) => answers[0].flags)].join(" "));
  return [
    ...rules,
    ...(tables.length > 0 && rules.includes("within") ? ["rate"] : []),
    ...asked,
    ...flags.value.map(([name]) => name),
  ];
}

/** Each field of the form: a flag, with the name that it is for. */
export function ruleFields(): [name: string, prefix: string][] {
  const [rules, { tiers = [], limits = [] } = {}] = [fittingRules(), reading.value?.outline];
  const isOfRows = reading.value?.tables.length === 0 && limits.length > 1;
  const usual: Record<string, string[]> = {
    open: tiers.length > 0 ? tiers.map((tier) => `${tier}=`) : [""],
    budget: isOfRows ? limits.slice(0, 12).map((row) => `${row}=`) : [""],
    minimum: [],
    scale: [],
  };
  return Object.keys(FIELDS)
    .filter((name) => rules.includes(name) && !SEARCH.includes(name))
    .flatMap((name) => {
      const given = flags.value.filter((flag) => flag[0] === name).map(prefixOf);
      return [...new Set([...(usual[name] ?? [""]), ...given])].map((prefix): [string, string] => [name, prefix]);
    });
}

function Objective() {
  const chosen = findFlag(flags.value, "objective")?.[1] ?? reading.value?.outline?.objective ?? "cost";
  return (
    <fieldset class="tiles">
      <legend>What is best?</legend>
      {Object.entries(OBJECTIVES).map(([name, [title, text]]) => (
        <label key={name} class="tile">
          <strong>
            <input
              type="radio"
              name="objective"
              checked={name === chosen}
              onChange={() => addFlags(["objective", name])}
            />{" "}
            {title}
          </strong>
          <span>{text}</span>
        </label>
      ))}
    </fieldset>
  );
}

function EngineField() {
  const chosen = findFlag(flags.value, "engine");
  const choose = (engine: string) =>
    engine === "auto" ? setFlags(without(flags.value, chosen)) : addFlags(["engine", engine]);
  return (
    <label class="field">
      Engine
      <select value={chosen?.[1] ?? "auto"} onChange={(event) => choose(event.currentTarget.value)}>
        {Object.entries(ENGINES).map(([name, text]) => (
          <option key={name} value={name}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}

/** A budget or a target on any column of the projects. */
function NewLimit({ headers }: { headers: readonly string[] }) {
  const add = submitting((field, form) => {
    addFlags([
      field("side"),
      `${field("column")}${field("group") && ` by ${field("group")}`}=${field("amount").trim()}`,
    ]);
    form.reset();
  });
  const options = headers.map((header) => (
    <option key={header} value={header}>
      {header}
    </option>
  ));
  return (
    <form class="row" onSubmit={add}>
      <label class="field">
        The total of
        <select name="column">
          <option value="projects">the number of projects</option>
          {options}
        </select>
      </label>
      <label class="field">
        For each
        <select name="group">
          <option value="">(all together)</option>
          {options}
        </select>
      </label>
      <label class="field">
        Is
        <select name="side">
          <option value="budget">at most</option>
          <option value="minimum">at least</option>
        </select>
      </label>
      <label class="field">
        Amount
        <input name="amount" required />
      </label>
      <button type="submit">Add the limit</button>
    </form>
  );
}

export function Rules() {
  const [rules, fields, single] = [fittingRules(), ruleFields(), findFlag(flags.value, "single-source")];
  const { tables = [], warnings = [], notes = [] } = reading.value ?? {};
  const headers = tables
    .filter(({ parts }) => parts.includes("projects"))
    .flatMap(({ columns }) => columns.map(({ header }) => header).filter(Boolean));
  return (
    <>
      <Summary title="Set your rules" />
      <Remarks isHere={(text) => !warnings.includes(text)} hasFields={false} />
      {rules.includes("objective") && (
        <div class="card">
          <Objective />
        </div>
      )}
      <Card title="Rules">
        <p class="quiet">
          {fields.length > 0
            ? "An empty field changes nothing. To force a site or a project in or out, click it in the plan."
            : "This model takes no further rules."}
        </p>
        <div class="fields">
          {fields.map(([name, prefix]) => (
            <FlagField key={name + prefix} name={name} prefix={prefix} />
          ))}
        </div>
        {rules.includes("single-source") && (
          <label class="tick">
            <input
              type="checkbox"
              checked={single !== undefined}
              onChange={() => (single ? setFlags(without(flags.value, single)) : addFlags(["single-source"]))}
            />
            One site serves all of a customer’s demand
          </label>
        )}
        <ul class="notes">
          {notes
            .filter((text) => /(^|: )(for )?--/.test(text))
            .map((text) => (
              <li key={text}>{text}</li>
            ))}
        </ul>
      </Card>
      {headers.length > 0 && (
        <Card title="Another limit">
          <NewLimit headers={[...new Set(headers)]} />
        </Card>
      )}
      <Card title="When to stop">
        <div class="fields">
          {SEARCH.map((name) => (
            <FlagField key={name} name={name} />
          ))}
        </div>
      </Card>
      <Card title="Who solves it">
        <EngineField />
      </Card>
      <Choices />
    </>
  );
}
