// Small parts that several steps use.

import { useSignal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useEffect, useRef } from "preact/hooks";

const ICONS = {
  lock: "M7 11V8a5 5 0 0 1 10 0v3M6 11h12v9H6z",
  upload: "M12 16V4m-5 5 5-5 5 5M4 15v5h16v-5",
  download: "M12 4v12m-5-5 5 5 5-5M4 16v4h16v-4",
  close: "m7 7 10 10M17 7 7 17",
  done: "m5 12 5 5 9-10",
  sites: "M12 21s7-6.5 7-12a7 7 0 0 0-14 0c0 5.5 7 12 7 12zm0-10a2 2 0 1 0 0-4 2 2 0 0 0 0 4z",
  network: "M3 10h4v4H3zM17 3h4v4h-4zM17 17h4v4h-4zM7 12h5m5-7h-5v14h5",
  projects: "M4 20V10h4v10zm6 0V4h4v16zm6 0v-7h4v7z",
  reach: "M12 21a9 9 0 1 0 0-18 9 9 0 0 0 0 18zm0-6a3 3 0 1 0 0-6 3 3 0 0 0 0 6z",
  people: "M12 12a4 4 0 1 0 0-8 4 4 0 0 0 0 8zm-8 9a8 6 0 0 1 16 0",
};
export type IconName = keyof typeof ICONS;

export const Icon = ({ name }: { name: IconName }) => (
  <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
    <path d={ICONS[name]} />
  </svg>
);

export const Card = ({ title, children }: { title: string; children: ComponentChildren }) => (
  <section class="card">
    <h2>{title}</h2>
    {children}
  </section>
);

export const Message = ({ kind, children }: { kind: "fault" | "caution" | "news"; children: ComponentChildren }) => (
  <div class={`message ${kind}`} role={kind === "fault" ? "alert" : undefined}>
    {children}
  </div>
);

export const Chip = ({ text, onRemove }: { text: string; onRemove(): void }) => (
  <li class="chip">
    <span>{text}</span>
    <button type="button" aria-label={`Remove ${text}`} onClick={onRemove}>
      <Icon name="close" />
    </button>
  </li>
);

/** `options` has the text of each value. A value that is none of them is shown as it is. */
export function Menu(own: {
  label: string;
  value: string;
  options: Readonly<Record<string, string>>;
  onChoose(value: string): void;
}) {
  return (
    <label class="field">
      {own.label}
      <select value={own.value} onChange={({ currentTarget }) => own.onChoose(currentTarget.value)}>
        <Options options={own.options} chosen={own.value} />
      </select>
    </label>
  );
}

export const Options = ({ options, chosen }: { options: Readonly<Record<string, string>>; chosen?: string }) => (
  <>
    {chosen !== undefined && !Object.hasOwn(options, chosen) && (
      <option value={chosen} disabled>
        {chosen}
      </option>
    )}
    {Object.entries(options).map(([value, text]) => (
      <option key={value} value={value}>
        {text}
      </option>
    ))}
  </>
);

export const asOptions = (texts: readonly string[]) => Object.fromEntries(texts.map((text) => [text, text]));

/** The handlers of a field that takes effect when it is left, or at the Enter key. */
export const whenLeft = (action: (text: string) => void) => ({
  onBlur: ({ currentTarget }: Event) => action((currentTarget as HTMLInputElement).value),
  onKeyDown: ({ key, currentTarget }: KeyboardEvent) =>
    key === "Enter" && action((currentTarget as HTMLInputElement).value),
});

/** Hands a form's fields to `action`, in place of sending them. */
export const submitting =
  (action: (field: (name: string) => string, form: HTMLFormElement) => void) => (event: Event) => {
    event.preventDefault();
    const form = event.currentTarget as HTMLFormElement;
    const data = new FormData(form);
    action((name) => String(data.get(name) ?? ""), form);
  };

/** `action` throws to refuse what was typed. `isKept`: the text stays in its fields. */
export function Form(own: {
  button: string;
  style?: string;
  isKept?: boolean;
  action(field: (name: string) => string): void;
  children: ComponentChildren;
}) {
  const fault = useSignal("");
  const apply = submitting((field, form) => {
    try {
      own.action((name) => field(name).trim());
      fault.value = "";
      if (!own.isKept) form.reset();
    } catch (error) {
      fault.value = (error as Error).message;
    }
  });
  return (
    <form class={own.style ?? "row"} onSubmit={apply}>
      {own.children}
      <button type="submit">{own.button}</button>
      {fault.value && (
        <small class="bad" role="alert">
          {fault.value}
        </small>
      )}
    </form>
  );
}

export const Pick = ({ label, name, options }: { label: string; name: string; options: Record<string, string> }) => (
  <label class="field">
    {label}
    <select name={name}>
      <Options options={options} />
    </select>
  </label>
);

export const Typed = ({
  label,
  name,
  example,
  text,
}: {
  label: string;
  name: string;
  example?: string;
  text?: string;
}) => (
  <label class="field">
    {label}
    <input name={name} required placeholder={example} defaultValue={text} />
  </label>
);

/** The body of a page that the library has written, with every name in it escaped. */
export function Report({ html, onChoice }: { html: string; onChoice?(name: string): void }) {
  const box = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const { body } = new DOMParser().parseFromString(html.slice(html.indexOf("<body>")), "text/html");
    const main = body.querySelector("main");
    box.current?.replaceChildren(...body.querySelectorAll("header"), ...(main?.children ?? []));
  }, [html]);
  useEffect(() => {
    const own = box.current;
    const click = ({ target }: Event) => {
      const name = (target as Element).closest("rect, td:first-child")?.closest<HTMLElement>("[data-choice]")
        ?.dataset.choice;
      if (name !== undefined) onChoice?.(name);
    };
    own?.addEventListener("click", click);
    return () => own?.removeEventListener("click", click);
  });
  return <div class={onChoice ? "card report has-choices" : "card report"} ref={box} />;
}

export function Command({ text }: { text: string }) {
  const [code, copied] = [useRef<HTMLElement>(null), useSignal("")];
  const copy = () => {
    getSelection()?.selectAllChildren(code.current as Node);
    navigator.clipboard?.writeText(text).then(
      () => {
        copied.value = text;
      },
      () => {},
    );
  };
  return (
    <div class="command">
      <code ref={code}>{text}</code>
      <button type="button" onClick={copy}>
        {copied.value === text ? "Copied" : "Copy"}
      </button>
    </div>
  );
}
