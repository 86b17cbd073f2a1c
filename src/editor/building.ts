// Builds the model of a drawn problem, and gathers all that there is to say about it. An open question or a fault stops the building.

import { readFinished } from "../io/parse-model.js";
import type { Model } from "../model/kinds/index.js";
import { rulesNote } from "../plans/sentences.js";
import type { SheetCache } from "../sheets/sheet-cache.js";
import { readingFrom, stated } from "../tables/reading.js";
import { rolesSentence } from "../tables/summary.js";
import { type Drawn, PLACE, sourceOf } from "./drawing.js";
import { type Audience, describeOptions, type Message, messageOf, plainly, plainMessage } from "./messages.js";
import {
  copiedAlready,
  hoursOfTasks,
  mayBeTasks,
  missingIn,
  needsOf,
  rateQuestion,
  strayEdits,
  WHICH_KIND,
} from "./needs.js";
import type { Work } from "./work.js";

export async function modelWithMessages(
  work: Work,
  { problem, ids, rules, dropped = {}, sketch, said }: Drawn,
  cache: SheetCache,
): Promise<{ model?: Model; messages: Message[]; details: string[] }> {
  const specs = problem.kind === "model" ? {} : problem.tables;
  const sources = [...new Set(Object.values(specs).map(sourceOf))].sort((left, right) => right.length - left.length);
  const audience: Audience = {
    isOfTasks: problem.kind === "assignment",
    isGuessed: sketch !== undefined,
    rules,
    sources,
    place: PLACE,
  };
  const messages = [
    ...(problem.questions ?? []).map((text) =>
      plainMessage("question", text, {
        buttons: [{ label: "It is right as it stands below", change: { settles: text } }],
      }),
    ),
    ...said.map((own) => messageOf(own, audience)),
  ];
  const unused = describeOptions(dropped, audience).join("; ");
  if (unused)
    messages.push(
      plainMessage("warning", `Your files have settings that are not among the rules. ${unused}.`, {
        buttons: [{ label: "Use them", change: { rules: dropped } }],
      }),
    );
  if (sketch?.losesCosts) messages.push(rateQuestion(Number(rules.rate)));
  messages.push(...strayEdits(work, ids), ...copiedAlready(work));
  const isUntouched = sketch && work.edits.length === 0;
  if (isUntouched && !work.answers.problem && problem.kind === "sites" && mayBeTasks(problem, rules))
    return { messages: [WHICH_KIND], details: [] };
  if (isUntouched && !sketch.isGuessed && sketch.fault) {
    const isLost = /no (table of|projects or places)/.test(sketch.fault.text);
    if (isLost && !work.answers.problem) return { messages: [WHICH_KIND], details: [] };
    if (!isLost) messages.push(messageOf(sketch.fault, audience));
  }
  if (isUntouched && sketch.mismatch === "")
    messages.push(
      plainMessage(
        "warning",
        "The layout of these tables is unusual, so check the rows and the roles below with care.",
      ),
    );
  const isBlocked = () => messages.some(({ kind }) => kind === "question" || kind === "fault");
  if (!isBlocked() && problem.kind !== "model")
    messages.push(...missingIn(problem, ids, (table) => sourceOf(specs[table])));
  if (!isBlocked() && problem.kind === "assignment" && (sketch || work.edits.length > 0))
    messages.push(...(await hoursOfTasks(problem, ids, cache)));
  if (isBlocked()) return { messages, details: [] };
  const attempt = await stated({ problem: { ...problem, rules: undefined }, readModel: readFinished }, cache, rules);
  const { model, diagnostics } = readingFrom(attempt, attempt.diagnostics.all("question"), attempt.fault);
  const [summary] = diagnostics.filter(({ code }) => code === "solved");
  const all = [...messages, ...diagnostics.filter((own) => own !== summary).map((own) => messageOf(own, audience))];
  const unique = [...new Map(all.map((own) => [`${own.source} ${own.text}`, own])).values()];
  if (!model) return { messages: unique.filter(({ kind }) => kind !== "note"), details: [] };
  const needs = needsOf(model, rules, sketch !== undefined);
  if (needs.some(({ kind }) => kind === "question")) return { messages: needs, details: [] };
  unique.push(...needs);
  const summed = summary && plainly(summary.text, audience);
  const warnings = [
    ...(summed ? [summed] : []),
    ...unique
      .filter(({ kind }) => kind === "warning")
      .map(({ source, text }) => (source ? `${source}: ${text}` : text)),
  ];
  const own = attempt.request ? Object.assign(model, { warnings: warnings.length > 0 ? warnings : undefined }) : model;
  const details = [
    attempt.request && plainly(rolesSentence(attempt.request).trim() || ".", audience),
    summed?.match(/It does not use .*/s)?.[0],
    rulesNote(own),
  ];
  return {
    model: own,
    messages: unique,
    details: details.filter((text): text is string => Boolean(text) && text !== "."),
  };
}
