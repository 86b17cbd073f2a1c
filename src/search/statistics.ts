/**
 * What a search has learned about its model, as lists of numbers by name. It only steers, so a list that is missing
 * or does not fit costs time and nothing else. Checkpoints keep it, and workers start from it.
 */
export type SearchStatistics = Readonly<Record<string, readonly number[]>>;

/** Arrays that their owner reads as it works. */
export type StatisticArrays = Readonly<Record<string, Float64Array>>;

export function statisticsOf(statisticArrays: StatisticArrays): SearchStatistics {
  return Object.fromEntries(Object.entries(statisticArrays).map(([name, values]) => [name, Array.from(values)]));
}

/** With few digits and no infinities, for JSON. */
export function abridged(statistics: SearchStatistics): SearchStatistics {
  const brief = (value: number) => (value && Number.isFinite(value) ? Number(value.toPrecision(5)) : 0);
  return Object.fromEntries(Object.entries(statistics).map(([name, values]) => [name, values.map(brief)]));
}

export function restoreStatistics(statisticArrays: StatisticArrays, statistics: SearchStatistics): void {
  for (const [name, values] of Object.entries(statisticArrays)) {
    if (statistics[name]?.length === values.length) values.set(statistics[name]);
  }
}
