/** How often each subject is stated: evenly, by cohort, or along a long tail. */
import { sumOf } from '../../arithmetic/sum';
import { streamOf } from '../../random/hash';
import { type Ordering, Permutation } from '../../random/permutation';
import { firstAbove, runningTotalsOf } from '../../random/running-totals';
import { cohortSizes, OTHERS } from '../settings/cohorts';
import type { FactsDesign } from '../settings/schema';
import { longTail, type Step } from './long-tail';

/** Some subjects in an order. Each is worked out from its position, so no list is stored. */
export interface Subjects {
  readonly size: number;
  at(n: number): number;
}

/** Subjects of the corpus, tier by tier, so that those with the most repeats come first. */
export interface TieredSubjects extends Subjects {
  readonly tiers: readonly Step[];
}

/** Subjects of one cohort with the same repeats. */
interface Tier extends Step {
  readonly cohort: string;
  readonly firstPlace: number;
}

/** Subjects that are probed together: a cohort, or a range of repeats in a long tail. */
export interface ExposureBand extends Subjects {
  /** The start of the names of the band's probe files. */
  readonly name: string;
  readonly cohort?: string;
  readonly fewest: number;
  readonly most: number;
  readonly mean: number;
}

const SAME_ORDER: Ordering = { at: (index) => index, indexOf: (value) => value };

export function isEven({ cohorts, exposure_distribution }: FactsDesign): boolean {
  return cohorts.length === 0 && exposure_distribution === 'uniform';
}

function tiersOf({ cohorts, subjects, repeats, exposure_distribution, exposure_exponent }: FactsDesign): Tier[] {
  const sizes = cohortSizes(cohorts, subjects);
  const rest = sizes.reduce((left, size) => left - size, subjects);
  const hasTail = exposure_distribution === 'zipf' && rest > 0;
  const others = hasTail ? longTail(rest, repeats, exposure_exponent) : [{ size: rest, repeats }];
  const tiers = [
    ...cohorts.map(({ name, repeats }, place) => ({ cohort: name, size: sizes[place], repeats })),
    ...others.map((step) => ({ cohort: OTHERS, ...step })),
  ].filter(({ size }) => size > 0);
  const ends = runningTotalsOf(tiers.map(({ size }) => size));
  return tiers.map((tier, place) => ({ ...tier, firstPlace: ends[place] - tier.size }));
}

/**
 * How often each subject's facts are stated. A subject has a *place* in a random order, which is cut into the cohorts
 * and then the others, so that a cohort keeps its subjects when its repeats change. Its *rank* is by repeats, the most
 * first. With even exposure, place and rank are the subject's own index.
 */
export class Exposure {
  /** The subjects that are in the corpus, by rank. */
  readonly seen: TieredSubjects;
  private readonly order: Ordering;
  private readonly byPlace: readonly Tier[];
  private readonly placeEnds: Float64Array;
  private readonly firstRanks: Map<Tier, number>;

  constructor(private readonly design: FactsDesign) {
    const order = isEven(design) ? SAME_ORDER : new Permutation(streamOf(design.seed, 'exposure'), design.subjects);
    this.order = order;
    this.byPlace = tiersOf(design);
    this.placeEnds = runningTotalsOf(this.byPlace.map(({ size }) => size));
    const tiers = this.byPlace.filter(({ repeats }) => repeats > 0).sort((a, b) => b.repeats - a.repeats);
    const rankEnds = runningTotalsOf(tiers.map(({ size }) => size));
    this.firstRanks = new Map(tiers.map((tier, n) => [tier, rankEnds[n] - tier.size]));

    // Only a cohort moves ranks away from places, so there are few runs of tiers with a shift of their own.
    const shifts = tiers.map((tier, n) => tier.firstPlace + tier.size - rankEnds[n]);
    const endsRun = (_: number, n: number): boolean => shifts[n] !== shifts[n + 1];
    const [runEnds, runShifts] = [rankEnds.filter(endsRun), shifts.filter(endsRun)];
    const at = (rank: number): number => order.at(rank + runShifts[firstAbove(runEnds, rank)]);
    this.seen = { size: rankEnds[tiers.length - 1], tiers, at: isEven(design) ? SAME_ORDER.at : at };
  }

  repeatsOf(subject: number): number {
    return this.byPlace.length === 1 ? this.byPlace[0].repeats : this.tierAt(this.order.indexOf(subject)).repeats;
  }

  cohortOf(subject: number): string {
    return this.tierAt(this.order.indexOf(subject)).cohort;
  }

  /** The rank of a subject, which must be one that the corpus states. */
  rankOf(subject: number): number {
    const place = this.order.indexOf(subject);
    if (this.byPlace.length === 1) return place;
    const tier = this.tierAt(place);
    return (this.firstRanks.get(tier) ?? 0) + place - tier.firstPlace;
  }

  /** The subjects of a cohort, or undefined if there is no such cohort. */
  cohort(name: string): ExposureBand | undefined {
    const tiers = this.byPlace.filter(({ cohort }) => cohort === name);
    return tiers.length > 0 ? { ...this.bandOf(tiers), name: `cohort_${name}`, cohort: name } : undefined;
  }

  /** A band for each cohort, and in a long tail for 1 repeat, 2 to 3, 4 to 7 and so on. Even exposure has no bands. */
  bands(): ExposureBand[] {
    const { cohorts, exposure_distribution } = this.design;
    if (isEven(this.design)) return [];
    const hasTail = exposure_distribution === 'zipf';
    const tail = hasTail ? this.byPlace.filter(({ cohort }) => cohort === OTHERS) : [];
    const doublings = ({ repeats }: Tier): number => repeats.toString(2).length;
    const ranges = [...new Set(tail.map(doublings))].map((bits) => {
      const band = this.bandOf(tail.filter((tier) => doublings(tier) === bits));
      return { ...band, name: `repeats_${[...new Set([band.fewest, band.most])].join('-')}` };
    });
    const names = [...cohorts.map(({ name }) => name), ...(hasTail ? [] : [OTHERS])];
    return [...names.flatMap((name) => this.cohort(name) ?? []), ...ranges];
  }

  private tierAt(place: number): Tier {
    return this.byPlace[firstAbove(this.placeEnds, place)];
  }

  /** The band that some neighbouring tiers make together. */
  private bandOf(tiers: readonly Tier[]): Omit<ExposureBand, 'name'> {
    const size = sumOf(tiers, (tier) => tier.size);
    return {
      size,
      at: (n) => this.order.at(tiers[0].firstPlace + n),
      fewest: tiers[tiers.length - 1].repeats,
      most: tiers[0].repeats,
      mean: sumOf(tiers, (tier) => tier.size * tier.repeats) / size,
    };
  }
}
