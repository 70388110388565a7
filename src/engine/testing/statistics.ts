export function tally(items, keyOf = (item) => item) {
  const counts = new Map();
  for (const item of items) counts.set(keyOf(item), (counts.get(keyOf(item)) ?? 0) + 1);
  return counts;
}

/** The lists of the items that have the same key. */
export function groupsOf(items, keyOf) {
  const groups = new Map(items.map((item) => [keyOf(item), []]));
  for (const item of items) groups.get(keyOf(item)).push(item);
  return [...groups.values()];
}

export const range = (length) => Array.from({ length }, (_, index) => index);
export const sum = (values) => [...values].reduce((total, value) => total + value, 0);

/** Pearson's chi-squared as a distance from its mean, in standard deviations. Chances default to equal. */
export function chiSquaredScore(counts, chances = counts.map(() => 1 / counts.length)) {
  const total = sum(counts);
  const statistic = sum(counts.map((count, cell) => (count - total * chances[cell]) ** 2 / (total * chances[cell])));
  const freedom = counts.length - 1;
  // Wilson and Hilferty's cube root makes the statistic close to normal even with few cells.
  return (Math.cbrt(statistic / freedom) - (1 - 2 / (9 * freedom))) / Math.sqrt(2 / (9 * freedom));
}
