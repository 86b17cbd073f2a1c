/**
 * What a search has learned about its model, as lists of numbers by name. It only steers, so a list that is missing
 * or does not fit costs time and nothing else. Checkpoints keep it, and workers start from it.
 */
export type Experience = Readonly<Record<string, readonly number[]>>;

/** Arrays that their owner reads as it works. */
export type Learned = Readonly<Record<string, Float64Array>>;

export function experienceOf(learned: Learned): Experience {
  return Object.fromEntries(Object.entries(learned).map(([name, values]) => [name, Array.from(values)]));
}

/** With few digits and no infinities, for JSON. */
export function abridged(experience: Experience): Experience {
  const brief = (value: number) => (value && Number.isFinite(value) ? Number(value.toPrecision(5)) : 0);
  return Object.fromEntries(Object.entries(experience).map(([name, values]) => [name, values.map(brief)]));
}

export function recall(learned: Learned, experience: Experience): void {
  for (const [name, values] of Object.entries(learned)) {
    if (experience[name]?.length === values.length) values.set(experience[name]);
  }
}
