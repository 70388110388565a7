/** The guide's measures, and our definition of a pattern, written in the plainest way. */
import { range, sum, tally } from './statistics';

const mean = (values) => (values.length > 0 ? sum(values) / values.length : null);

export const entropyOf = (row) =>
  -sum([...tally(row).values()].map((count) => (count / row.length) * Math.log2(count / row.length))) || 0;
export const repetitionOf = (row) =>
  row.slice(1).filter((token, place) => token === row[place]).length / (row.length - 1);

export function plainHasPattern(row) {
  const windows = (width) => range(Math.max(0, row.length - width + 1)).map((start) => row.slice(start, start + width));
  const repeats = (period) =>
    windows(Math.max(6, 2 * period)).some((part) => part.every((token, at) => token === part[at % period]));
  const progresses = (part) =>
    part[1] !== part[0] && part.every((token, at) => token === part[0] + at * (part[1] - part[0]));
  const mirrors = (part) => String(part) === String(part.toReversed());
  return (
    range(8).some((period) => repeats(period + 1)) ||
    windows(5).some(progresses) ||
    [...windows(6), ...windows(7)].some(mirrors)
  );
}

export function plainReport(rows) {
  const triples = tally(rows.flatMap((row) => row.slice(2).map((_, start) => String(row.slice(start, start + 3)))));
  const distinct = new Set(rows.flat()).size;
  return {
    num_sequences: rows.length,
    avg_length: mean(rows.map(({ length }) => length)),
    vocab_usage: distinct,
    token_diversity: distinct,
    local_coherence: mean(rows.filter(({ length }) => length > 1).map(repetitionOf)),
    global_coherence: mean(
      rows.filter(({ length }) => length > 0).map((row) => Math.max(...tally(row).values()) / row.length),
    ),
    sequence_diversity: new Set(rows.map(String)).size / rows.length,
    average_entropy: mean(rows.map(entropyOf)),
    pattern_ratio: mean(rows.map((row) => Number(plainHasPattern(row)))),
    top_patterns: [...triples]
      .sort((a, b) => b[1] - a[1])
      .slice(0, 10)
      .map(([key, count]) => ({ pattern: key.split(',').map(Number), count })),
  };
}
