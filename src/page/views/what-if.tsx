// Sweeps and scenarios.

import { useSignal } from "@preact/signals";
import { findFlag, without } from "../flags.js";
import { describeFlag, FIELDS, fieldLabel } from "../labels.js";
import { ask } from "../solver.js";
import { flags, input, kept, type Plan, plan, reading, type Series, series, solvedOf, work } from "../state.js";
import { Card, Chip, submitting } from "./parts.js";
import { ruleFields } from "./rules.js";

const show = (label: string, name: string, make: () => Promise<Omit<Series, "name">>) =>
  work(label, true, make, (made) => {
    series.value = { ...made, name };
    scrollTo(0, 0);
  });

/** Around today's value. */
function suggestedRange(name: string, prefix: string): (number | "")[] {
  const now = Number.parseFloat(findFlag(flags.value, name, prefix)?.[1]?.slice(prefix.length) ?? "");
  if (name === "open") {
    const open =
      plan.value?.result.breakdown?.sites?.filter(({ tier }) => !prefix || `${tier}=` === prefix).length ?? 3;
    return [Math.max(1, open - 2), open + 2, 1];
  }
  if (name === "demand-factor") return [0.8, 1.2, 0.1];
  if (name === "service") return [80, 100, 5];
  if (name === "discount-rate") return [4, 12, 2];
  return now > 0 ? [0.6, 1.4, 0.2].map((share) => Number((share * now).toPrecision(6))) : ["", "", ""];
}

export function Sweep() {
  const fields = ruleFields().filter(([name]) => FIELDS[name].isNumber);
  const chosen = useSignal("");
  if (fields.length === 0) return null;
  const [flag, prefix] = fields.find((field) => field.join(" ") === chosen.value) ?? fields[0];
  const unit = flag === "service" || flag === "discount-rate" ? "%" : "";
  const run = submitting((field) => {
    const [from, to, step] = ["From", "To", "Step"].map((name) => Number(field(name)));
    const rest = { ...input.value, flags: without(flags.value, findFlag(flags.value, flag, prefix)) };
    const label = `${fieldLabel(flag, prefix).replace(/^./, (first) => first.toLowerCase())}${unit && " (%)"}`;
    void show("Sweeping", "sweep", () => ask("sweep", rest, { flag, prefix, unit, label, from, to, step }));
  });
  const range = suggestedRange(flag, prefix);
  return (
    <form class="sweep" onSubmit={run}>
      <label class="field">
        Vary
        <select
          value={`${flag} ${prefix}`}
          onChange={({ currentTarget }) => {
            chosen.value = currentTarget.value;
          }}
        >
          {fields.map((field) => (
            <option key={String(field)} value={field.join(" ")}>
              {fieldLabel(...field)}
            </option>
          ))}
        </select>
      </label>
      {["From", "To", "Step"].map((name, k) => (
        <label key={flag + prefix + name} class="field">
          {name}
          {unit && " (%)"}
          <input name={name} type="number" min="0" step="any" required defaultValue={String(range[k])} />
        </label>
      ))}
      <button type="submit">Sweep</button>
    </form>
  );
}

function keep(own: Plan, given: string): void {
  const last = own.input.flags.at(-1);
  const stem =
    given.trim() ||
    (kept.value.length === 0 ? "First plan" : last ? describeFlag(last) : `Plan ${kept.value.length + 1}`);
  let name = stem;
  for (let copy = 2; kept.value.some((other) => other.name === name); copy++) name = `${stem} (${copy})`;
  kept.value = [...kept.value, solvedOf(own, name)];
}

export function Scenarios({ own }: { own: Plan }) {
  const hasSheet = reading.value?.tables.some(
    ({ name, parts }) => parts.length === 0 && /(^|#)scenarios(\.\w+)?$/i.test(name),
  );
  const add = submitting((field, form) => {
    keep(own, field("name"));
    form.reset();
  });
  return (
    <Card title="Scenarios">
      <form class="row" onSubmit={add}>
        <input name="name" aria-label="Name of the scenario" placeholder="A name for this plan" />
        <button type="submit">Keep</button>
      </form>
      {kept.value.length > 0 && (
        <ul class="chips" aria-label="Kept scenarios">
          {kept.value.map((one) => (
            <Chip
              key={one.name}
              text={one.name}
              onRemove={() => {
                kept.value = kept.value.filter((other) => other !== one);
              }}
            />
          ))}
        </ul>
      )}
      <div class="stack">
        <button
          type="button"
          disabled={kept.value.length < 2}
          onClick={() => show("Comparing", "scenarios", () => ask("compareKept", kept.value))}
        >
          Compare<small>{kept.value.length < 2 ? "Keep two plans or more" : "The kept plans, side by side"}</small>
        </button>
        {hasSheet && (
          <button
            type="button"
            onClick={() => show("Solving the scenarios", "scenarios", () => ask("compareListed", input.value))}
          >
            Solve the listed scenarios<small>Those in your table “scenarios”</small>
          </button>
        )}
      </div>
    </Card>
  );
}
