/** Splits the subjects of the corpus into chosen ones and others, each still ordered by their repeats. */
import { sumOf } from '../../arithmetic/sum';
import { type Stream, substream } from '../../random/hash';
import { type Ordering, Permutation } from '../../random/permutation';
import { firstAbove, runningTotalsOf } from '../../random/running-totals';
import { spreadBefore } from '../../random/share';
import type { Exposure, TieredSubjects } from './exposure';

/** Read as an ordering, a partition has the chosen subjects from its front and the others from its back. */
export interface Partition extends Ordering {
  readonly chosen: TieredSubjects;
  readonly others: TieredSubjects;
}

function partitionOf({ size, tiers }: TieredSubjects, chosenSizes: readonly number[], ordering: Ordering): Partition {
  const count = sumOf(chosenSizes);
  return {
    at: (position) => ordering.at(position),
    indexOf: (subject) => ordering.indexOf(subject),
    chosen: {
      size: count,
      tiers: tiers.map(({ repeats }, tier) => ({ repeats, size: chosenSizes[tier] })),
      at: (n) => ordering.at(n),
    },
    others: {
      size: size - count,
      tiers: tiers.map(({ repeats }, tier) => ({ repeats, size: tiers[tier].size - chosenSizes[tier] })),
      at: (n) => ordering.at(size - 1 - n),
    },
  };
}

/** Chooses `count` subjects at random, the same share of each tier, so that being chosen says nothing of exposure. */
export function drawPartition(exposure: Exposure, count: number, stream: Stream): Partition {
  const { seen } = exposure;
  const { tiers } = seen;
  if (tiers.length === 1) {
    const order = new Permutation(stream, seen.size);
    return partitionOf(seen, [count], {
      at: (position) => seen.at(order.at(position)),
      indexOf: (subject) => order.indexOf(exposure.rankOf(subject)),
    });
  }

  // If the tiers took their turns in order, two partitions would choose the same of those tiers that have one subject.
  const turns = new Permutation(substream(stream, tiers.length), tiers.length);
  const chosen = tiers.map(() => 0);
  for (let turn = 0, passed = 0; turn < tiers.length; turn++) {
    const tier = turns.at(turn);
    chosen[tier] = spreadBefore(passed + tiers[tier].size, count, seen.size) - spreadBefore(passed, count, seen.size);
    passed += tiers[tier].size;
  }
  const rankEnds = runningTotalsOf(tiers.map(({ size }) => size));
  const chosenEnds = runningTotalsOf(chosen);
  const otherEnds = rankEnds.map((end, tier) => end - chosenEnds[tier]);
  const before = (ends: Float64Array, tier: number): number => (tier > 0 ? ends[tier - 1] : 0);
  const orders: Permutation[] = new Array(tiers.length);
  const orderOf = (tier: number): Permutation =>
    (orders[tier] ??= new Permutation(substream(stream, tier), tiers[tier].size));

  return partitionOf(seen, chosen, {
    at(position) {
      const ends = position < count ? chosenEnds : otherEnds;
      const n = position < count ? position : seen.size - 1 - position;
      const tier = firstAbove(ends, n);
      const within = n - before(ends, tier) + (position < count ? 0 : chosen[tier]);
      return seen.at(before(rankEnds, tier) + orderOf(tier).at(within));
    },
    indexOf(subject) {
      const rank = exposure.rankOf(subject);
      const tier = firstAbove(rankEnds, rank);
      const within = orderOf(tier).indexOf(rank - before(rankEnds, tier));
      if (within < chosen[tier]) return before(chosenEnds, tier) + within;
      return seen.size - 1 - (before(otherEnds, tier) + within - chosen[tier]);
    },
  });
}

/** Lists the subjects, which `list` gives when they are first needed. */
export function listedOrdering(list: () => ArrayLike<number>, subjects: number): Ordering {
  let made: { list: ArrayLike<number>; positions: Int32Array } | undefined;
  const make = (): NonNullable<typeof made> => {
    made = { list: list(), positions: new Int32Array(subjects) };
    for (let position = 0; position < made.list.length; position++) made.positions[made.list[position]] = position;
    return made;
  };
  return {
    at: (position) => (made ?? make()).list[position],
    indexOf: (subject) => (made ?? make()).positions[subject],
  };
}

/** Some subjects of the corpus, sorted into their tiers. Within a tier they keep their order. */
export function listedSubjects(exposure: Exposure, subjects: Iterable<number>): TieredSubjects {
  const { tiers } = exposure.seen;
  const rankEnds = runningTotalsOf(tiers.map(({ size }) => size));
  const byTier = tiers.map((): number[] => []);
  for (const subject of subjects) byTier[firstAbove(rankEnds, exposure.rankOf(subject))].push(subject);
  const list = byTier.flat();
  return {
    size: list.length,
    tiers: tiers.map(({ repeats }, tier) => ({ repeats, size: byTier[tier].length })),
    at: (n) => list[n],
  };
}

/** Chooses the first `count` subjects of an ordering of those in the corpus. */
export function cutPartition(exposure: Exposure, count: number, ordering: Ordering): Omit<Partition, keyof Ordering> {
  const { seen } = exposure;
  if (seen.tiers.length === 1) return partitionOf(seen, [count], ordering);
  const all = Array.from({ length: seen.size }, (_, position) => ordering.at(position));
  return { chosen: listedSubjects(exposure, all.slice(0, count)), others: listedSubjects(exposure, all.slice(count)) };
}
