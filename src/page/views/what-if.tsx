// Sweeps and scenarios.

import { useSignal } from "@preact/signals";
import {
  amountFor,
  describeOptions,
  idOf,
  isShare,
  type KeptScenario,
  labelOf,
  type RuleField,
  sameRules,
  valueIn,
} from "#forms";
import { ask } from "../solver.js";
import { isStale, plan, plansLike, runSeries, solve } from "../solving.js";
import { input, isOfTasks, ownScenarios, rules, scenarios, setRules, step, view, work } from "../state.js";
import { Card, Form, Icon, Menu, submitting, Typed } from "./parts.js";

/** Around today's value. */
function suggestedRange(field: RuleField): (number | "")[] {
  const [{ key, name }, now = 0] = [field, valueIn(rules.value, field) ?? field.stored];
  if (key === "open") {
    const open = plan.value?.result.breakdown?.sites?.filter(({ tier }) => !name || tier === name).length ?? 3;
    return [Math.max(1, open - 2), open + 2, 1];
  }
  if (key === "demandFactor") return [0.8, 1.2, 0.1];
  if (key === "service") return [80, 100, 5];
  if (key === "discountRate") return [4, 12, 2];
  return now > 0 ? [0.6, 1.4, 0.2].map((share) => Number((share * now).toPrecision(6))) : ["", "", ""];
}

export function Sweep() {
  // A sweep fixes the number of open sites, so it has one field for both ends.
  const fields = (view.value?.fields ?? [])
    .filter(({ end }) => end !== "max")
    .map((own) => ({ ...own, end: undefined }));
  const chosen = useSignal("");
  if (fields.length === 0) return null;
  const field = fields.find((own) => idOf(own) === chosen.value) ?? fields[0];
  const run = (typed: (name: string) => string) => {
    const numberIn = (text: string) => amountFor({ key: "set" }, isShare(field) ? text.replace(/\s*%$/, "") : text);
    const [from, to, step] = ["From", "To", "Step"].map((name) => numberIn(typed(name)));
    void runSeries("Sweeping", "sweep", () => ask("sweep", input.value, field, { from, to, step }));
  };
  const range = suggestedRange(field);
  return (
    <Form style="sweep" button="Sweep" action={run} isKept>
      <Menu
        label="Vary"
        value={idOf(field)}
        options={Object.fromEntries(fields.map((own) => [idOf(own), labelOf(own, isOfTasks.value)]))}
        onChoose={(id) => {
          chosen.value = id;
        }}
      />
      {["From", "To", "Step"].map((name, k) => (
        <Typed
          key={idOf(field) + name}
          label={isShare(field) ? `${name} (%)` : name}
          name={name}
          text={String(range[k])}
        />
      ))}
    </Form>
  );
}

const inWords = (own: KeptScenario["rules"]) => describeOptions(own, { isOfTasks: isOfTasks.value });

/** Keeps the rules that are shown, in the place of a scenario of that name. An outdated plan gives way to theirs. */
function keep(given: string): void {
  const [all, earlier] = [scenarios.value, inWords(scenarios.value.at(-1)?.rules ?? {})];
  const stem =
    (all.length === 0 ? "First plan" : inWords(rules.value).find((text) => !earlier.includes(text))) ?? "Plan";
  let name = given || stem;
  for (let copy = 2; !given && all.some((other) => other.name === name); copy++) name = `${stem} (${copy})`;
  const kept = { name, rules: rules.value };
  ownScenarios.value = all.some((own) => own.name === name)
    ? all.map((own) => (own.name === name ? kept : own))
    : [...all, kept];
  if (step.value === "Plan" && isStale.value) void solve();
}

function Listed({ scenario }: { scenario: KeptScenario }) {
  const use = () => {
    // Those of the data would otherwise follow the rules.
    ownScenarios.value = scenarios.value;
    setRules(scenario.rules);
    if (step.value === "Plan") void solve();
  };
  const remove = () => {
    ownScenarios.value = scenarios.value.filter((other) => other !== scenario);
  };
  return (
    <li>
      <button type="button" aria-pressed={sameRules(scenario.rules, rules.value)} onClick={use}>
        {scenario.name} <small>{inWords(scenario.rules).join("; ") || "No rules"}</small>
      </button>
      <button type="button" aria-label={`Remove ${scenario.name}`} onClick={remove}>
        <Icon name="close" />
      </button>
    </li>
  );
}

export function Scenarios() {
  const all = scenarios.value;
  const add = submitting((field, form) => {
    keep(field("name").trim());
    form.reset();
  });
  const compare = () =>
    runSeries("Comparing", "scenarios", () => ask("compare", input.value, all, plansLike(work.value)));
  return (
    <Card title="Scenarios">
      <p class="quiet">
        A scenario is a set of rules.{" "}
        {all.length > 0 && "Click one to use its rules. To change it, keep other rules under its name."}
      </p>
      {all.length > 0 && (
        <ul class="scenarios" aria-label="Kept scenarios">
          {all.map((scenario) => (
            <Listed key={scenario.name} scenario={scenario} />
          ))}
        </ul>
      )}
      <form class="row" onSubmit={add}>
        <input name="name" aria-label="Name of the scenario" placeholder="A name for today’s rules" />
        <button type="submit">Keep</button>
      </form>
      {step.value === "Plan" && (
        <div class="stack">
          <button type="button" disabled={all.length < 2} onClick={compare}>
            Compare<small>{all.length < 2 ? "Keep two scenarios or more" : "Their plans, side by side"}</small>
          </button>
        </div>
      )}
    </Card>
  );
}
