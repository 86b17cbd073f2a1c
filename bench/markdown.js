export { formatCount, formatGap, formatNumber, formatSeconds } from "../dist/text/display.js";

/** The first column to the left, the others to the right. */
export function table(headers, rows) {
  const line = (cells) => `| ${cells.join(" | ")} |`;
  return [line(headers), line(headers.map((_, k) => (k === 0 ? "---" : "---:"))), ...rows.map(line)].join("\n");
}

export const times = (ratio) => `${ratio >= 100 ? Math.round(ratio) : Number(ratio.toPrecision(ratio >= 10 ? 2 : 3))}×`;
