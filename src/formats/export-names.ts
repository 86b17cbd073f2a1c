import type { LinearModel } from "../model/kinds/kind.js";
import { linear } from "../model/kinds/linear/kind.js";
import { distinct } from "../model/naming.js";

const RESERVED =
  /^(max|min|maximi[sz]e|minimi[sz]e|maximum|minimum|subject|such|st\.?|s\.t\.|bounds?|gen|generals?|gencons|integers?|int|bin|binary|binaries|semis?|sos|end|free|inf|infinity|nan|lazy|user|pwlobj)$/i;

/** HiGHS or CBC takes these for a section, a marker or a sign, even inside a line. */
const MPS_KEYWORD = /^(name|objsense|qcmatrix|qsection|csection|marker|[+-])$|^'marker'/i;

/** The MPS names of earlier releases, which stored solutions may still carry. */
export const looseMpsName = (name: string) =>
  (MPS_KEYWORD.test(name) ? `_${name}` : name).replace(/[\s;]/g, "_").replace(/^(?=[*$#]|$|=obj=)/, "_");

/** MPS and .sol files split at blanks, and give a meaning to a leading *, $ or #. Control characters could drive a terminal. */
export const mpsName = (name: string) => looseMpsName(name.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, "_"));

/** Other readers take a start like `inf`, `nan` or `e5` for a number, and CBC allows ASCII only, and 100 characters. */
export function lpName(name: string): string {
  const plain = name.replace(/[^\w!#$%&(),.?@'{}~]/gu, "_").slice(0, 90);
  return /^([\d.,]|inf|nan|e\d|$)/i.test(plain) || RESERVED.test(plain) ? `_${plain}` : plain;
}

/** The LP names of format version 1, which solutions by other solvers may still carry. */
export function looseLpName(name: string): string {
  const plain = name.replace(/[\s+\-<>=:*^;\\[\]/]/g, "_");
  return /^[\d.,]|^$/.test(plain) || (RESERVED.test(plain) && !/^int$/i.test(plain)) ? `_${plain}` : plain;
}

/** The user's names as a format can hold them, all different. The objective's comes last. */
export function exportNames(model: LinearModel, fit: (name: string) => string) {
  const rows = distinct([...model.rows.map((row, i) => fit(row.name ?? `row${i + 1}`)), "objective"]);
  return { variables: distinct(linear.variableNames(model).map(fit)), objective: String(rows.pop()), rows };
}
