import { useSignal } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";
import { saveWork, startAgain, writing } from "../files.js";
import { formatNumber } from "../labels.js";
import { advance, endWorker, isSilent, stop } from "../solver.js";
import { job, plan, solve } from "../solving.js";
import { canSolve, failure, isReading, isUnsaved, STEPS, type Step, step, work } from "../state.js";
import { Arrival } from "./arrival.js";
import { Check } from "./check.js";
import { Icon, Message } from "./parts.js";
import { PlanStep } from "./plan.js";
import { Rules } from "./rules.js";
import { Start } from "./start.js";
import { TakeAway } from "./take-away.js";

const VIEWS = { Start, Check, Rules, Plan: PlanStep, "Take away": TakeAway };

const isOpen = (own: Step) =>
  own === "Start" ||
  (work.value.files.length > 0 &&
    (own === "Check" ||
      own === "Rules" ||
      plan.value !== undefined ||
      (own === "Plan" && (canSolve.value || job.value !== undefined))));

function goTo(own: Step): void {
  if (own === "Plan" && !plan.value) void solve();
  else step.value = own;
}

const Steps = () => (
  <nav aria-label="Steps">
    <ol>
      {STEPS.map((own, k) => (
        <li key={own}>
          <button
            type="button"
            disabled={!isOpen(own)}
            aria-current={own === step.value ? "step" : undefined}
            onClick={() => goTo(own)}
          >
            <span aria-hidden="true">{k + 1}</span>
            {own}
          </button>
        </li>
      ))}
    </ol>
  </nav>
);

function Figures() {
  if (!advance.value) return null;
  const { objective, bound, gap, seconds, step: done } = advance.value;
  const figures = {
    ...(done > 0 && { solved: String(done) }),
    "best plan so far": objective === null ? "none yet" : formatNumber(objective),
    "none can beat": bound === null ? "unknown" : formatNumber(bound),
    gap: gap === null ? "unknown" : `${Number((100 * gap).toPrecision(2))}%`,
    time: `${seconds.toFixed(1)} s`,
  };
  return (
    <dl>
      {Object.entries(figures).map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

function Activity() {
  const label = job.value ?? (writing.value.length > 0 ? `Writing ${writing.value[0]}` : isReading.value && "Reading");
  return (
    <aside class={label ? "activity busy" : "activity"} aria-label="Progress">
      <strong role="status">{label && `${label}…`}</strong>
      {job.value && <Figures />}
      {job.value && (
        <button type="button" onClick={stop}>
          Stop and keep the plan
        </button>
      )}
      {isSilent.value && (
        <p role="alert">
          The solver does not answer. It is busy with something large, or has died.{" "}
          <button type="button" onClick={() => endWorker("it did not answer, and was ended")}>
            End it
          </button>
        </p>
      )}
    </aside>
  );
}

function Licences() {
  const isShown = useSignal(false);
  return (
    <details
      onToggle={({ currentTarget }) => {
        isShown.value = currentTarget.open;
      }}
    >
      <summary>Licences of the libraries in this page</summary>
      {isShown.value && <pre>{(document.getElementById("licences") as HTMLTemplateElement).content.textContent}</pre>}
    </details>
  );
}

export function App() {
  const [View, main, shown] = [VIEWS[step.value], useRef<HTMLElement>(null), useRef(step.value)];
  useEffect(() => {
    if (shown.current === step.value) return;
    shown.current = step.value;
    if ((history.state ?? "Start") !== step.value) history.pushState(step.value, "");
    main.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  });
  useEffect(
    () =>
      addEventListener("popstate", ({ state }) => {
        step.value = STEPS.find((own) => own === state && isOpen(own)) ?? "Start";
      }),
    [],
  );
  useEffect(() => void (failure.value && scrollTo(0, 0)), [failure.value]);
  return (
    <>
      <header class="top">
        <p class="brand">dmethod</p>
        <Steps />
        {work.value.files.length > 0 ? (
          <div class="row keeping">
            <button type="button" class="small" onClick={startAgain}>
              Start again
            </button>
            <button type="button" class={isUnsaved.value ? "small used" : "small"} onClick={saveWork}>
              <Icon name="download" /> Save
            </button>
          </div>
        ) : (
          <p class="private">
            <Icon name="lock" /> Your data stays on this computer
          </p>
        )}
      </header>
      <Activity />
      <Arrival />
      <main ref={main} tabIndex={-1} aria-label={step.value}>
        {failure.value && <Message kind="fault">{failure.value}</Message>}
        <View />
      </main>
      <footer>
        <Licences />
      </footer>
    </>
  );
}
