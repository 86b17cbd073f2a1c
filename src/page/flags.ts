// Every choice on the page is one of the command's flags. These functions edit the list of them.

import type { Flag } from "./protocol.js";

/** These take NAME=VALUE, and hold one value for each name. */
const NAMED = ["open", "budget", "minimum", "column", "scale"];
/** These may be repeated. Within one list they contradict each other if they have the same value. */
const LISTS = [
  ["force-open", "force-closed"],
  ["sites", "costs", "projects", "ignore"],
  ["customers", "costs", "projects", "ignore"],
  ["source"],
];

/** "NAME=", or nothing. */
export const prefixOf = ([name, value = ""]: Flag) =>
  NAMED.includes(name) ? value.slice(0, (name === "column" ? value.indexOf("=") : value.lastIndexOf("=")) + 1) : "";

function isReplaced(old: Flag, [name, value]: Flag): boolean {
  const lists = LISTS.filter((list) => list.includes(name));
  if (name === "projects" && old[0] === name) return true;
  if (lists.length > 0) return old[1] === value && lists.some((list) => list.includes(old[0]));
  if (name.endsWith("-costs")) return old[0].endsWith("-costs");
  return old[0] === name && prefixOf(old) === prefixOf([name, value]);
}

export const withFlag = (flags: readonly Flag[], flag: Flag): Flag[] => [
  ...flags.filter((old) => !isReplaced(old, flag)),
  flag,
];

/** An answer that gives the plain budget a column takes its place. */
export function withAnswer(flags: readonly Flag[], answer: readonly Flag[]): Flag[] {
  const isAnswered = ([name, value]: Flag) =>
    name === "budget" && answer.some((own) => own[0] === name && own[1]?.endsWith(`=${value}`));
  return answer.reduce(
    withFlag,
    flags.filter((flag) => !isAnswered(flag)),
  );
}

export const findFlag = (flags: readonly Flag[], name: string, prefix = "") =>
  flags.find((flag) => flag[0] === name && prefixOf(flag) === prefix);

export const hasFlag = (flags: readonly Flag[], name: string, value: string) =>
  flags.some((flag) => flag[0] === name && flag[1] === value);

export const without = (flags: readonly Flag[], gone: Flag | undefined) => flags.filter((flag) => flag !== gone);

/** From an answer's arguments. */
export function flagsIn(words: readonly string[]): Flag[] {
  const flags: Flag[] = [];
  for (let k = 0; k < words.length; k++) {
    const name = words[k].slice(2);
    flags.push(/^(single-source|\w+-costs)$/.test(name) ? [name] : [name, words[++k]]);
  }
  return flags;
}
