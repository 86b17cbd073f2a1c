import { useSignal } from "@preact/signals";
import { save } from "../files.js";
import { formatNumber } from "../labels.js";
import { backToPlanBefore, isOutdated, isStale, job, type Plan, plan, series, solve } from "../solving.js";
import { canSolve, rules, setRules, step } from "../state.js";
import { Card, Command, Icon, Message, Report } from "./parts.js";
import { Scenarios, Sweep } from "./what-if.js";

const MOST_LISTED = 60;
const MOST_CHANGES = 16;
const ALTERNATIVES = 5;

const isForcedIn = (name: string) => rules.value.forceOpen?.includes(name) === true;
const isForced = (name: string) => isForcedIn(name) || rules.value.forceClosed?.includes(name) === true;

/** Without a solution, the plan before says what is in. */
function isIn({ result, before }: Plan, variable: number): boolean {
  return ((result.solution ?? before?.result.solution)?.values[variable] ?? 0) > 0;
}

/** Forces what is in out, and what is out in; or frees what was forced. */
function turn(own: Plan, name: string): void {
  const choice = own.outline.choices.find((each) => each.name === name);
  if (!choice || job.value) return;
  const side = isForced(name) ? undefined : isIn(own, choice.variable) ? "forceClosed" : "forceOpen";
  const listed = (key: "forceOpen" | "forceClosed") => {
    const names = [...(rules.value[key] ?? []).filter((other) => other !== name), ...(key === side ? [name] : [])];
    return names.length > 0 ? names : undefined;
  };
  setRules({ ...rules.value, forceOpen: listed("forceOpen"), forceClosed: listed("forceClosed") });
  void solve();
}

function Decisions({ own }: { own: Plan }) {
  const { choices, subject } = own.outline;
  const filter = useSignal("");
  const found = choices.filter(({ name }) => name.toLowerCase().includes(filter.value.toLowerCase()));
  const rank = ({ name, variable }: (typeof choices)[0]) => (isForced(name) ? 0 : isIn(own, variable) ? 1 : 2);
  const listed =
    found.length > MOST_LISTED
      ? [0, 1, 2].flatMap((k) => found.filter((choice) => rank(choice) === k)).slice(0, MOST_LISTED)
      : found;
  const [yes, no] = subject === "sites" ? ["open", "closed"] : ["in", "out"];
  return (
    <Card title={subject === "sites" ? "Sites" : "Choices"}>
      <p class="quiet">Click one, here or in the plan, to force it the other way. Click again to free it.</p>
      {choices.length > 12 && (
        <input
          type="search"
          aria-label="Find by name"
          placeholder="Find by name"
          value={filter.value}
          onInput={({ currentTarget }) => {
            filter.value = currentTarget.value;
          }}
        />
      )}
      <ul class="decisions">
        {listed.map(({ name, variable }) => {
          const isOn = isForced(name) ? isForcedIn(name) : isIn(own, variable);
          return (
            <li key={name}>
              <button
                type="button"
                class={isOn ? "on" : ""}
                aria-disabled={job.value !== undefined}
                onClick={() => turn(own, name)}
              >
                <span>{name}</span>{" "}
                <small>
                  {isForced(name) && (
                    <>
                      <Icon name="lock" /> forced{" "}
                    </>
                  )}
                  {isOn ? yes : no}
                </small>
              </button>
            </li>
          );
        })}
      </ul>
      {found.length > listed.length && <p class="quiet">And {formatNumber(found.length - listed.length)} more.</p>}
    </Card>
  );
}

function Difference({ own: { difference, before, result } }: { own: Plan }) {
  if (!before || isStale.value || (!difference && result.solution)) return null;
  const none = result.status === "infeasible" ? "With this change there is no plan." : "This solve has found no plan.";
  const { sentence = none, changes = [] } = difference ?? {};
  const more = changes.length > MOST_CHANGES ? ` and ${formatNumber(changes.length - MOST_CHANGES)} more` : "";
  return (
    <Message kind="news">
      <p>
        <strong>{sentence}</strong>{" "}
        {changes.length > 0 && `What changed: ${changes.slice(0, MOST_CHANGES).join(", ")}${more}.`}
      </p>
      <button type="button" onClick={backToPlanBefore}>
        Undo
      </button>
    </Message>
  );
}

function SeriesView() {
  if (!series.value) return null;
  const { name, html, workbook, command } = series.value;
  return (
    <>
      {isOutdated(series.value) && (
        <Message kind="caution">This is outdated. The files, the rules or the scenarios have changed since.</Message>
      )}
      <div class="row">
        <button
          type="button"
          onClick={() => {
            series.value = undefined;
          }}
        >
          ← Back to the plan
        </button>
        <button type="button" onClick={() => save(`${name}.html`, html)}>
          <Icon name="download" /> Report
        </button>
        {workbook && (
          <button type="button" onClick={() => save(`${name}.xlsx`, workbook)}>
            <Icon name="download" /> Workbook
          </button>
        )}
      </div>
      <Report html={html} />
      <Command text={command} />
    </>
  );
}

/** Solves with more, and scrolls to the table that this adds. */
async function solveFor(title: string, ...extras: Parameters<typeof solve>): Promise<void> {
  await solve(...extras);
  setTimeout(
    () =>
      [...document.querySelectorAll(".report h2")]
        .find((own) => own.textContent?.startsWith(title))
        ?.scrollIntoView({ behavior: "smooth" }),
    50,
  );
}

export function PlanStep() {
  const own = plan.value;
  const again = (
    <button type="button" class="primary" disabled={!canSolve.value} onClick={() => solve()}>
      Solve again
    </button>
  );
  if (!own)
    return (
      <div class="hero">
        <h1>{job.value ? "Looking for the best plan" : "There is no plan yet"}</h1>
        {job.value ? <p>You can stop at any time, and keep the best one so far.</p> : again}
      </div>
    );
  const hasChoices = own.outline.choices.length > 0;
  return (
    <div class="plan">
      <div class={job.value ? "waiting" : ""}>
        {isStale.value && !job.value && !series.value && (
          <Message kind="caution">
            <p>This plan is outdated. The files or the rules have changed since it was made.</p>
            {again}
          </Message>
        )}
        {!isStale.value && !job.value && !series.value && /^(time|interrupt)$/.test(String(own.result.limit)) && (
          <Message kind="news">
            <p>The search was stopped before its end.</p>
            <button type="button" onClick={() => solve()}>
              Continue
            </button>
          </Message>
        )}
        {series.value ? (
          <SeriesView />
        ) : (
          <>
            <div role="status" class="difference">
              <Difference own={own} />
            </div>
            {own.rules.length > 0 && <p class="quiet">Under your rules: {own.rules.join("; ")}.</p>}
            {own.notes.map((text) => (
              <Message key={text} kind="caution">
                {text}
              </Message>
            ))}
            <Report html={own.html} onChoice={hasChoices ? (name) => turn(own, name) : undefined} />
          </>
        )}
      </div>
      <div class="tools">
        <button
          type="button"
          class="primary"
          onClick={() => {
            step.value = own.result.solution ? "Take away" : "Rules";
          }}
        >
          {own.result.solution ? "Take this plan away" : "Change the rules"}
        </button>
        {hasChoices && <Decisions own={own} />}
        <Card title="Look further">
          <div class="stack" hidden={!own.result.solution}>
            <button type="button" onClick={() => solveFor("Alternatives", { alternatives: ALTERNATIVES })}>
              Alternatives<small>The {ALTERNATIVES} next best plans</small>
            </button>
            {hasChoices && (
              <button type="button" onClick={() => solveFor("Each decision", { explain: true })}>
                Explain<small>What reversing each decision costs</small>
              </button>
            )}
          </div>
          <Sweep />
        </Card>
        <Scenarios />
      </div>
    </div>
  );
}
