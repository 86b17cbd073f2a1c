// Formulas as text that the parser reads back the same.

import { asName, type Formula } from "./parse.js";

/** From the loosest to the tightest. */
const LEVELS = [["or"], ["and"], ["not"], ["=", "<>", "<", "<=", ">", ">="], ["+", "-"], ["*", "/"], ["^"]];

function levelOf(formula: Formula): number {
  const level = LEVELS.findIndex((names) => formula.type === "call" && names.includes(formula.name));
  return level < 0 ? LEVELS.length : level;
}

export const asText = (text: string) => `'${text.replaceAll("'", "''")}'`;

/** `nameOf` spells each bare name. */
export function formatFormula(formula: Formula, nameOf: (key: string) => string): string {
  if (formula.type === "number") return String(formula.value);
  if (formula.type === "text") return asText(formula.value);
  if (formula.type === "name")
    return formula.of ? `${asName(formula.of)}.${asName(formula.name)}` : nameOf(formula.name);
  const [{ name, parts }, level] = [formula, levelOf(formula)];
  const texts = parts.map((part) => formatFormula(part, nameOf));
  if (formula.type === "lookup") return `${asName(formula.table)}[${texts.join(", ")}].${asName(name)}`;
  if (level === LEVELS.length) return `${name}(${texts.join(", ")})`;
  const chains = /^([-+*/]|and|or)$/.test(name);
  const operands = texts.map((text, k) => (levelOf(parts[k]) > level - Number(k === 0 && chains) ? text : `(${text})`));
  return operands.length === 1 ? `${name} ${operands[0]}` : operands.join(` ${name} `);
}

/** A formula as a factor of a product. */
export const asFactor = (text: string) =>
  /[-+<>=]| (and|or) /.test(text.replace(/`[^`]*`|'[^']*'/g, "")) ? `(${text})` : text;

/** The condition that a column holds one of the texts. */
export const isOneOf = (name: string, texts: readonly string[]) =>
  texts.length === 1 ? `${name} = ${asText(texts[0])}` : `oneOf(${[name, ...texts.map(asText)].join(", ")})`;
