// Diagnostics as a planner reads them: without flags or a file's fields, and with their remedies as buttons and fields.

import type { Diagnostic, Remedy } from "../options/diagnostics.js";
import { givenIn, type OptionKey, optionCalled, RULE_OPTIONS, textsOf, withFlags } from "../options/option-table.js";
import { countRanges } from "../options/option-values.js";
import type { ReadOptions } from "../options/read-options.js";
import { ROLE_LABELS, rolesFor } from "./roles.js";
import { fieldsIn, idOf, labelOf, type RuleField } from "./rule-fields.js";
import type { Change } from "./work.js";

export interface Button {
  readonly label: string;
  readonly detail?: string;
  readonly change: Change;
}

export interface Message {
  readonly kind: "question" | "fault" | "warning" | "note";
  /** Without the name of its table. */
  readonly text: string;
  /** The file or the sheet that it is about. */
  readonly source?: string;
  readonly buttons: readonly Button[];
  /** Numbers to type in. `isAnswer`: they answer the guessing, and are no rules. */
  readonly fields: readonly (RuleField & { readonly isAnswer?: boolean })[];
  /** Options for opening a file that may mend it. */
  readonly settings: readonly OptionKey[];
}

/** What the wording depends on. */
export interface Audience {
  readonly isOfTasks: boolean;
  /** The problem is guessed, so that an answer can change it. */
  readonly isGuessed: boolean;
  readonly rules: ReadOptions;
  /** The files and sheets. */
  readonly sources: readonly string[];
  readonly place: string;
}

const QUOTED = /("[^"]*")/;
const FLAG = /(?<![\w-])--([a-z]+(?:-[a-z]+)*)/g;
/** Advice that is for the command, or for the text of a problem file. */
const FOR_OTHERS = /dmethod |"(where|between|toSite|siteProducts|tier|id)"|"\w+": | under (lanes|pairs)\b|default\(…/;
const FIELD_PATH =
  /^(tables|sites|customers|lanes|agents|tasks|pairs|projects|limits|groups|products|periods|siteProducts|rules|total|model|--\w+)(\[\d+\])?(\.[^:]+)?: (file: )?/;
const FOR_TASKS: Readonly<Record<string, string>> = {
  sites: "people",
  site: "person",
  customers: "tasks",
  customer: "task",
  lanes: "pairs",
  lane: "pair",
  agents: "people",
  agent: "person",
};

const outsideQuotes = (text: string, change: (part: string) => string) =>
  text
    .split(QUOTED)
    .map((part, k) => (k % 2 === 0 ? change(part) : part))
    .join("");
const flagsIn = (text: string) =>
  [...text.replace(/"[^"]*"/g, "").matchAll(FLAG)].flatMap(([, flag]) => optionCalled(flag) ?? []);

/** The first clause stays, with the label of each option that it names. Later ones stay unless they advise the command's user. */
export function plainly(text: string, { isOfTasks }: Pick<Audience, "isOfTasks">): string {
  const clauses = outsideQuotes(text, (part) => part.replace(/(?<=;) |(?<=[.?]) (?=[A-Z])|\n/g, "\0")).split("\0");
  const kept = clauses.filter((clause, k) => k === 0 || !(flagsIn(clause).length > 0 || FOR_OTHERS.test(clause)));
  const labelFor = (whole: string, flag: string) => {
    const option = optionCalled(flag);
    return option ? `“${labelOf({ key: option.key }, isOfTasks)}”` : whole;
  };
  const inWords = (part: string) =>
    part
      .replace(/--objective ([a-z-]+)/g, (_, aim) => `the aim “${AIMS[aim as keyof typeof AIMS] ?? aim}”`)
      .replace(FLAG, labelFor)
      .replace(/\b(fixed|unit|unmet)-cost\b/g, "$1 cost")
      .replace(/(?<![\w./#-])(sites?|customers?|lanes?|agents?)\b(?!\.\w)/g, (word) =>
        isOfTasks ? FOR_TASKS[word] : word,
      );
  return outsideQuotes(kept.join(" "), inWords)
    .replace(/[;,]$/, "")
    .replace(/^\p{Ll}(?![\w-]*\.\w)/u, (first) => first.toUpperCase())
    .replace(/[^.?]$/, "$&.");
}

export const AIMS = {
  cost: "Least cost",
  "most-covered": "Most demand reached",
  "fewest-sites": "Fewest sites",
  "longest-distance": "Shortest longest trip",
} as const;

/** No option names a kind of problem by a planner's words. */
export const KINDS = {
  sites: "Locations and those they serve",
  network: "A supply network",
  assignment: "People and tasks",
  projects: "Projects",
} as const;

function roleLabel(role: string, { isOfTasks }: Pick<Audience, "isOfTasks">): string {
  const fields = isOfTasks ? ["agents", "pairs", "tasks"] : ["sites", "customers", "lanes", "projects"];
  return (
    fields.flatMap((field) => rolesFor(role).flatMap((own) => ROLE_LABELS[field][own] ?? []))[0] ??
    role.replaceAll("-", " ")
  );
}

/** What some options say, in words. */
export function describeOptions(options: ReadOptions, audience: Pick<Audience, "isOfTasks">): string[] {
  return givenIn(options).flatMap((option) => {
    const { key, argument } = option;
    if (key === "columns")
      return Object.entries(options.columns ?? {}).map(([name, text]) => {
        const role = roleLabel(name.replace(/^.*:/, ""), audience);
        return text === "none" ? `No column as ${role}` : `“${text.replace(/(\.xls\w?)#/i, "$1 › ")}” as ${role}`;
      });
    if (key === "open")
      return countRanges(options.open).map(({ tier, min, max }) => {
        const ends = [min !== undefined && `at least ${min}`, max !== undefined && `at most ${max}`];
        return `Open ${tier ?? "sites"}: ${min === max ? min : ends.filter(Boolean).join(" and ")}`;
      });
    if (key === "totalCosts") return options.totalCosts ? "A cost is for the whole demand" : "A cost is for one unit";
    if (key === "objective" || key === "problem") return { ...AIMS, ...KINDS }[options[key] ?? "cost"];
    const label = labelOf({ key }, audience.isOfTasks);
    return argument
      ? `${label}: ${textsOf(option, options)
          .join(", ")
          .replaceAll("=", key === "scale" ? " by " : " = ")
          .replace(/(\.xls\w?)#/gi, "$1 › ")}`
      : label;
  });
}

/** A budget that the guessing asks for becomes a limit of the problem. */
const isAnswer = (key: OptionKey, { isGuessed }: Audience) =>
  !RULE_OPTIONS.some((own) => own.key === key) || (key === "budget" && isGuessed);

function buttonFor({ change, meaning }: Remedy, { place }: Diagnostic, audience: Audience): Button {
  // Other tables may have the same header.
  const isOfHeader = place.row !== undefined && audience.sources.length > 1;
  const columns = Object.entries(change.columns ?? {}).map(([role, text]) => [
    isOfHeader && !role.includes(":") ? `${place.table}:${role}` : role,
    text,
  ]);
  const own = change.columns ? { ...change, columns: Object.fromEntries(columns) } : change;
  return {
    label: describeOptions(change, audience).join("; "),
    detail: meaning && plainly(meaning, audience).replace(/\.$/, ""),
    change: isAnswer(givenIn(change)[0].key, audience) ? { answers: own } : { rules: own },
  };
}

/** The flags that a text spells out whole. */
function remediesIn(text: string): Remedy[] {
  const spelt = [
    ...text.matchAll(/--column ([a-z-]+=none)\b|--(unit-costs|total-costs)\b|--(unmet-cost 0|capacity 1)\b/g),
  ];
  return spelt.map(([whole]) => ({ change: withFlags({}, whole.split(" ")) }));
}

const KIND_OF = { question: "question", error: "fault", warning: "warning", note: "note" } as const;

export function messageOf(diagnostic: Diagnostic, audience: Audience): Message {
  const { severity, remedies, place } = diagnostic;
  const whole = diagnostic.text
    .replace(`${audience.place}: `, "")
    .replace(FIELD_PATH, (path, field) =>
      optionCalled(field.slice(2))
        ? `${field}: `
        : place.field || !audience.sources.includes(path.slice(0, -2))
          ? ""
          : path,
    )
    .replace(`${audience.place}: `, "");
  const source = audience.sources.find(
    (own) => whole.startsWith(`${own}: `) || whole.startsWith(`${own}@`) || own === place.table,
  );
  const text = source && whole.startsWith(source) ? whole.slice(source.length).replace(/^(@\w+)?: /, "") : whole;
  const named = [...new Set(flagsIn(text))];
  const offered = remedies.length > 0 ? remedies : remediesIn(text);
  const examples = offered
    .filter(({ isExample }) => isExample)
    .flatMap(({ change }) => {
      const [{ key }] = givenIn(change);
      const own =
        key === "scale"
          ? Object.keys(change.scale ?? {}).map((name) => ({ key, name }))
          : key === "open"
            ? [{ key }]
            : fieldsIn(change);
      return own.map((field) => ({ ...field, isAnswer: isAnswer(key, audience) }));
    });
  const needed =
    severity === "error"
      ? named
          .filter(({ varies, key }) => varies === "sweep" && !/^(minimum|set)$/.test(key))
          .map(({ key }) => ({ key }))
      : [];
  const removable =
    severity === "error" || severity === "question"
      ? named.filter(
          (own) =>
            RULE_OPTIONS.includes(own) &&
            audience.rules[own.key] !== undefined &&
            !examples.some(({ key }) => key === own.key),
        )
      : [];
  const buttons = offered
    .filter(({ isExample }) => !isExample)
    .map((remedy) => buttonFor(remedy, diagnostic, audience));
  return {
    kind: severity === "warning" && remedies.length > 0 ? "question" : KIND_OF[severity],
    text: plainly(
      text
        .replace(/^(?:row \d+: )?no column for (.+?); the columns are .*/, (all, role) =>
          severity === "question" ? `which column has the ${roleLabel(role, audience)}?` : all,
        )
        .replace(/^no table of sites found;.*/, "how many of these places may get a site?")
        .replace(
          /^row \d+: (?=.* are taken for the customers|no column|does a|it has several|what is|which column|is "|is the plan)/,
          "",
        ),
      audience,
    ),
    source,
    buttons: [
      ...buttons.filter(({ change }) => audience.isGuessed || !change.answers || change.answers.decimal),
      ...removable.map(({ key }) => ({
        label: `Remove “${labelOf({ key }, audience.isOfTasks)}”`,
        change: { unset: key },
      })),
    ],
    fields: [...new Map([...examples, ...needed].map((field) => [idOf(field), field])).values()],
    settings: severity === "error" ? named.filter(({ stage }) => stage === "file").map(({ key }) => key) : [],
  };
}

export const plainMessage = (kind: Message["kind"], text: string, more: Partial<Message> = {}): Message => ({
  kind,
  text,
  buttons: [],
  fields: [],
  settings: [],
  ...more,
});
