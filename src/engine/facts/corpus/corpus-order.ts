/** Chooses the order in which a design's sentences stand in its corpus. */
import { streamOf } from '../../random/hash';
import { Permutation } from '../../random/permutation';
import { spreadBefore } from '../../random/share';
import { isEven } from '../exposure/exposure';
import type { World } from '../world';
import { BiographyOrder } from './biography-order';
import { biographyPasses } from './biography-passes';
import type { CorpusOrder } from './rows';

export function orderOf(world: World): CorpusOrder {
  const { design, counts, table } = world;
  if (design.shuffle) return shuffledOrder(world, 'sentence order');
  // Released data has this order for such tables, and so keeps it.
  const isInPasses = !table.isFull && isEven(design) && counts.reversals === 0;
  return isInPasses ? biographyPasses(world) : new BiographyOrder(world);
}

export function shuffledOrder({ design, counts }: World, stream: string): CorpusOrder {
  const permutation = new Permutation(streamOf(design.seed, stream), counts.sentences);
  return {
    fill: (ids, firstRow) => permutation.fill(ids, firstRow),
    shardStart: (shard) => spreadBefore(shard, counts.sentences, counts.shards),
  };
}
