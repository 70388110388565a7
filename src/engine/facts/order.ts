import { below, type Stream, streamOf } from '../random/hash';
import { Permutation } from '../random/permutation';
import { spreadBefore } from '../random/share';
import { unevenBiographyOrder } from './uneven-biographies';
import type { World } from './world';

/** Which sentence stands in each row of the corpus. */
export interface Order {
  /** Fills `ids` with the sentence IDs of the rows from `firstRow` on. */
  fill(ids: Float64Array, firstRow: number): void;
  /** The first row of a shard; for one past the last shard, the number of rows. */
  shardStart(shard: number): number;
}

export function orderOf(world: World): Order {
  if (world.design.shuffle) return shuffledOrder(world, 'sentence order');
  return world.gaps ? unevenBiographyOrder(world, world.gaps) : new BiographyOrder(world);
}

export function shuffledOrder({ design, counts }: World, stream: string): Order {
  const permutation = new Permutation(streamOf(design.seed, stream), counts.sentences);
  return {
    fill(ids, firstRow) {
      for (let offset = 0; offset < ids.length; offset++) ids[offset] = permutation.at(firstRow + offset);
    },
    shardStart: (shard) => spreadBefore(shard, counts.sentences, counts.shards),
  };
}

/**
 * The corpus is a run of blocks, each one biography and then some loose sentences (questions and object-to-nested
 * facts). A biography is long if it has the subject's nested facts too, else short. Long biographies and loose
 * sentences are spread evenly over the blocks, which gives the first row of any block by arithmetic; permutations
 * decide which biography and which loose sentences stand there.
 */
class BiographyOrder implements Order {
  private readonly blocks: number;
  private readonly long: Permutation;
  private readonly short: Permutation;
  private readonly loose: Permutation;
  private readonly withinStream: Stream;
  private readonly biography: Float64Array;

  constructor(private readonly world: World) {
    const { design, counts } = world;
    const permutation = (name: string, size: number): Permutation => new Permutation(streamOf(design.seed, name), size);
    this.blocks = design.subjects * design.repeats;
    this.long = permutation('long biographies', counts.nestedSubjects * design.repeats);
    this.short = permutation('short biographies', this.blocks - this.long.size);
    this.loose = permutation(
      'loose sentences',
      counts.sentences - (this.blocks + this.long.size) * design.relationships,
    );
    this.withinStream = streamOf(design.seed, 'order within biographies');
    this.biography = new Float64Array(2 * design.relationships);
  }

  shardStart(shard: number): number {
    return this.blockStart(spreadBefore(shard, this.blocks, this.world.counts.shards));
  }

  fill(ids: Float64Array, firstRow: number): void {
    let block = this.blockAt(firstRow);
    let withinBlock = firstRow - this.blockStart(block);
    for (let filled = 0; filled < ids.length; block++, withinBlock = 0) {
      const length = this.composeBiography(block);
      const firstLoose = spreadBefore(block, this.loose.size, this.blocks);
      const blockLength = length + spreadBefore(block + 1, this.loose.size, this.blocks) - firstLoose;
      for (; withinBlock < blockLength && filled < ids.length; withinBlock++) {
        ids[filled++] =
          withinBlock < length ? this.biography[withinBlock] : this.looseSentence(firstLoose + withinBlock - length);
      }
    }
  }

  private blockStart(block: number): number {
    const longBefore = spreadBefore(block, this.long.size, this.blocks);
    return (block + longBefore) * this.world.design.relationships + spreadBefore(block, this.loose.size, this.blocks);
  }

  private blockAt(row: number): number {
    // Blocks are of nearly equal length, so this guess is off by three at most.
    let block = spreadBefore(row, this.blocks, this.world.counts.sentences);
    while (this.blockStart(block) > row) block--;
    while (this.blockStart(block + 1) <= row) block++;
    return block;
  }

  /** Puts the sentence IDs of a block's biography in `this.biography`, shuffled, and returns how many they are. */
  private composeBiography(block: number): number {
    const { design, counts, groups } = this.world;
    const { relationships } = design;
    const longBefore = spreadBefore(block, this.long.size, this.blocks);
    const isLong = spreadBefore(block + 1, this.long.size, this.blocks) > longBefore;

    const owners = isLong ? counts.nestedSubjects : design.subjects - counts.nestedSubjects;
    const drawn = isLong ? this.long.at(longBefore) : this.short.at(block - longBefore);
    const repeat = Math.floor(drawn / owners);
    const owner = drawn - repeat * owners;
    const subject = isLong ? groups.nestedSubject(owner) : groups.plainSubject(owner);

    const firstObjectFact = repeat * counts.statementsPerRepeat + subject * relationships;
    const firstNestedFact = repeat * counts.statementsPerRepeat + counts.objectFacts + owner * relationships;
    const length = isLong ? 2 * relationships : relationships;
    for (let place = 0; place < length; place++) {
      // Fisher-Yates, inside out: each new sentence takes a random place, and the one there moves to the end.
      const swap = below(this.withinStream, block * 2 * relationships + place, place + 1);
      this.biography[place] = this.biography[swap];
      this.biography[swap] = place < relationships ? firstObjectFact + place : firstNestedFact + place - relationships;
    }
    return length;
  }

  private looseSentence(place: number): number {
    const { counts } = this.world;
    const drawn = this.loose.at(place);
    if (drawn < counts.questions) return counts.statements + drawn;
    const inBiographies = counts.objectFacts + counts.subjectNestedFacts;
    const perRepeat = counts.statementsPerRepeat - inBiographies;
    const statement = drawn - counts.questions;
    const repeat = Math.floor(statement / perRepeat);
    return repeat * counts.statementsPerRepeat + inBiographies + (statement - repeat * perRepeat);
  }
}
