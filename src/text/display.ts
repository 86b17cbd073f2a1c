import type { Variants } from "../solve/result.js";

/** By hand, since the first call to toLocaleString takes longer than most solves. */
const withSeparators = (digits: string) => digits.replace(/\B(?=(\d{3})+$)/g, ",");

/** A count for people: 1,234,567 in full, and 1.27e30 beyond. */
export function formatCount(count: bigint | number): string {
  const digits = BigInt(count).toString();
  if (digits.length <= 9) return withSeparators(digits);
  const [mantissa, carry] = Number(`${digits[0]}.${digits.slice(1, 17)}`)
    .toExponential(2)
    .split("e");
  return `${mantissa}e${digits.length - 1 + Number(carry)}`;
}

export function formatShare(part: bigint, total: bigint): string {
  const percent = total > 0n ? Number((part * 1_000_000n) / total) / 10_000 : 0;
  if (part > 0n && percent < 0.01) return "<0.01%";
  return part < total && percent > 99.99 ? ">99.99%" : `${Number(percent.toFixed(2))}%`;
}

/** Twelve digits, which hides the noise of floating point. */
export const formatNumber = (value: number | null) => (value === null ? "none" : String(Number(value.toPrecision(12))));

/** The same with separators. */
export const formatDigits = (value: number | null) => formatNumber(value).replace(/\d+/, withSeparators);

/** An amount for people, with separators: cents from 10 on, and five digits below. */
export function formatAmount(value: number): string {
  const size = Math.abs(value);
  if (size < 10 || size >= 1e15) return String(Number(value.toPrecision(size < 10 ? 5 : 12)));
  const [whole, cents] = size.toFixed(2).split(".");
  return `${value < 0 ? "-" : ""}${withSeparators(whole)}${cents === "00" ? "" : `.${cents}`}`;
}

/** For the numbers of one column, which all get the same decimals: none where they are whole, or where cents are lost beside millions. */
export function columnFormat(values: readonly number[]): (value: number) => string {
  const sizes = values.map(Math.abs).filter((size) => size > 0);
  const [least, most] = [
    sizes.reduce((low, size) => Math.min(low, size), Infinity),
    sizes.reduce((high, size) => Math.max(high, size), 0),
  ];
  if (least < 1e-3 || most >= 1e15) return formatAmount;
  const limit = least >= 1e3 && most >= 1e6 ? 0 : Math.max(2, Math.min(5, 2 - Math.floor(Math.log10(least))));
  const isEnough = (digits: number) =>
    sizes.every((size) => Number(size.toFixed(digits)) === Number(size.toFixed(limit)));
  const decimals = isEnough(0) ? 0 : most < 10 && isEnough(1) ? 1 : isEnough(2) ? 2 : limit;
  return (value) => value.toFixed(decimals).replace(/\d+/, withSeparators);
}

export const formatGap = (gap: number | null) => (gap === null ? "unknown" : `${Number((100 * gap).toPrecision(3))}%`);

export function formatSeconds(seconds: number): string {
  if (seconds >= 1) return `${seconds >= 100 ? Math.round(seconds) : seconds.toPrecision(3)} s`;
  return seconds >= 1e-3
    ? `${Number((seconds * 1e3).toPrecision(3))} ms`
    : `${Number((seconds * 1e6).toPrecision(3))} µs`;
}

/** What each cause of a variant means. */
export const CAUSE_LABELS = {
  decomposition: "pruned by the w-bound",
  infeasible: "pruned as infeasible",
  fixing: "pruned by the w-bound's fixing",
  incumbent: "pruned by a later solution",
  prices: "skipped by prices in enumeration",
  symmetry: "pruned as mirror images",
  highs: "settled by HiGHS",
  strategy: "pruned by the caller's bound",
  enumerated: "enumerated",
  open: "still open",
} as const;

export type CauseLabel = keyof typeof CAUSE_LABELS;

/** The causes that have variants. */
export function causesOf({ pruned, enumerated, open }: Variants): [CauseLabel, bigint][] {
  return (Object.entries({ ...pruned, enumerated, open }) as [CauseLabel, bigint][]).filter(([, count]) => count > 0n);
}
