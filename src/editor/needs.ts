// What the page asks of its own accord, since a problem lacks it or would have a trivial plan without it.

import { isAssignment } from "../model/kinds/facility-location/packing.js";
import type { Model } from "../model/kinds/index.js";
import type { ReadOptions } from "../options/read-options.js";
import { holdsNumber } from "../sheets/amounts.js";
import { shownAt } from "../sheets/frame.js";
import type { SheetCache } from "../sheets/sheet-cache.js";
import type { Problem } from "../tables/problem/schema.js";
import { isColumn } from "./edits.js";
import { KINDS, type Message, plainMessage } from "./messages.js";
import { entriesWithRoles, fieldsOfKind, ROLE_LABELS } from "./roles.js";
import { plainFrameOf } from "./table-views.js";
import type { Work } from "./work.js";

export const WHICH_KIND = plainMessage("question", "What do these tables describe?", {
  buttons: Object.entries(KINDS).map(([kind, label]) => ({
    label,
    change: { answers: { problem: kind as Problem["kind"] } },
  })),
});

/** Sites of which nothing is known but their names may as well be people. */
export function mayBeTasks(problem: Problem, rules: ReadOptions): boolean {
  const sites = entriesWithRoles(problem).filter(({ field }) => field === "sites");
  const isBare = ({ entry }: (typeof sites)[0]) => Object.keys(entry).every((key) => /^(table|id|distinct)$/.test(key));
  return sites.length > 0 && sites.every(isBare) && Object.values(rules).every((value) => value === undefined);
}

/** What the user has still to choose before a problem can be built. */
export function missingIn(
  problem: Problem,
  ids: ReadonlyMap<string, string>,
  sourceOf: (table: string) => string | undefined,
): Message[] {
  const [entries, { sites, customers, lanes, from, to }] = [entriesWithRoles(problem), fieldsOfKind(problem.kind)];
  const parts =
    problem.kind === "projects"
      ? ["projects"]
      : problem.kind === "assignment"
        ? [lanes]
        : [sites, ...(problem.total ? [] : [customers])];
  const needed: Record<string, readonly string[]> = { customers: ["demand"], projects: ["value"], [lanes]: [from, to] };
  return [
    ...parts
      .filter((part) => !entries.some(({ field }) => field === part))
      .map((part) =>
        plainMessage(
          "question",
          `Which table has the ${part === "pairs" ? "pairs of people and tasks" : part}? Choose it in the menu beside the table’s name.`,
        ),
      ),
    ...entries.flatMap(({ field, entry: { table, ...entry } }) =>
      (needed[field] ?? [])
        .filter((role) => table !== undefined && entry[role] === undefined)
        .map((role) =>
          plainMessage(
            "question",
            `Which column has the role “${ROLE_LABELS[field][role]}”? Choose it in the menu above that column.`,
            {
              source: sourceOf(String(table)),
              buttons:
                role === "demand"
                  ? [
                      {
                        label: "Each counts as 1",
                        change: {
                          edit: { type: "formula", table: String(ids.get(String(table))), role, formula: "1" },
                        },
                      },
                    ]
                  : [],
            },
          ),
        ),
    ),
  ];
}

/** A stored problem is taken at its word, so it is only asked for what it cannot be solved without. */
export function needsOf(model: Model, { maxDistance }: ReadOptions, isGuessed: boolean): Message[] {
  if (model.kind !== "facility-location") return [];
  const { objective, within, service, count, rules = [] } = model;
  const isUnlimited = model.capacity.every((own) => own === null);
  const kind = isGuessed ? "question" : "warning";
  if (isAssignment(model))
    return isUnlimited
      ? [
          plainMessage(
            "warning",
            "Nothing limits what a person can take. Give a column of the people the role “hours available”, or set one limit for all.",
            { fields: [{ key: "capacity" }] },
          ),
        ]
      : [];
  const needsReach = within === undefined && (objective === "most-covered" || service !== undefined);
  const wantsReach = objective === "fewest-sites" && isUnlimited && (within ?? maxDistance) === undefined;
  const wantsCount =
    (objective === "most-covered" || objective === "longest-distance") && (count?.max ?? rules[0]) === undefined;
  return [
    (needsReach || wantsReach) &&
      plainMessage(needsReach ? "question" : kind, "How far may a customer be from the site that serves it?", {
        fields: [{ key: "within" }],
      }),
    wantsCount && plainMessage(kind, "How many sites may be open?", { fields: [{ key: "open", end: "max" }] }),
  ].filter((message) => message !== false);
}

export const rateQuestion = (rate: number) =>
  plainMessage("question", "The lanes have costs already. Are these to give way to the distances, times your rate?", {
    buttons: [
      { label: "Keep the costs", detail: "Remove the rate", change: { unset: "rate" } },
      { label: "Use the distances and the rate", change: { answers: { rate } } },
    ],
  });

/** `ids` are those of the tables that there are now. */
export function strayEdits({ edits }: Work, ids: ReadonlyMap<string, string>): Message[] {
  const known = new Set([...ids].flat());
  return [...new Set(edits.map(({ table }) => table))]
    .filter((table) => !known.has(table) && table.includes("#"))
    .map((table) =>
      plainMessage(
        "question",
        `You made changes to a table in ${table.replace(/#?@[^@]*$/, "")} that is no longer there.`,
        {
          buttons: [{ label: "Go on without those changes", change: { forgets: table } }],
        },
      ),
    );
}

/** Only a guess reads a table of settings or of scenarios. */
export const copiedAlready = ({ stored, files }: Work) =>
  files
    .filter(({ name }) => stored && /^(settings|scenarios)\.\w+$/i.test(name) && !JSON.stringify(stored).includes(name))
    .map(({ name }) =>
      plainMessage(
        "warning",
        `${name} has no effect, since this problem keeps its own rules and scenarios. Change them under “Rules”.`,
      ),
    );

/** Without an answer, each task would take one unit of a person's hours. */
export async function hoursOfTasks(
  problem: Problem,
  ids: ReadonlyMap<string, string>,
  cache: SheetCache,
): Promise<Message[]> {
  const entries = entriesWithRoles(problem);
  const [[tasks], pairs] = ["tasks", "pairs"].map((own) =>
    entries.filter(({ field }) => field === own).map(({ entry }) => entry),
  );
  if (!tasks?.table || pairs.length === 0 || pairs.some(({ use }) => use !== undefined)) return [];
  const frame = await plainFrameOf(problem, tasks.table, cache);
  const spare = frame.frameColumns.filter(
    (frameColumn) =>
      holdsNumber(shownAt(frameColumn, 0)) &&
      !Object.values(tasks).some((formula) => isColumn(formula, frameColumn.header)),
  );
  const table = String(ids.get(tasks.table));
  const buttons = [
    ...spare.map(({ header }) => ({
      label: `“${header}” as hours needed`,
      change: { edit: { type: "role", table, header, role: "use" } as const },
    })),
    {
      label: "Each task takes 1",
      change: {
        edit: { type: "formula", table: ids.get(String(pairs[0].table)) ?? table, role: "use", formula: "1" } as const,
      },
    },
  ];
  const text = "Does a column say what a task takes of a person’s hours?";
  return spare.length > 0 && pairs[0].table
    ? [plainMessage("question", text, { source: frame.sheet.file, buttons })]
    : [];
}
