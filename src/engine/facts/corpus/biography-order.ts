/** The order of a corpus that is not shuffled, in which the statements about a subject stand together. */
import { below, type Stream, streamOf } from '../../random/hash';
import { Permutation } from '../../random/permutation';
import { spreadBefore } from '../../random/share';
import type { TieredSubjects } from '../exposure/exposure';
import { listedSubjects } from '../exposure/partition';
import { RepeatIndex } from '../exposure/repeat-index';
import { SUBJECT_NESTED, SUBJECT_OBJECT } from '../graph/fact';
import { Memo } from '../memo';
import type { World } from '../world';
import type { CorpusOrder } from './rows';

/** All biographies that have one length, in a random order. */
interface LengthGroup {
  /** For each of its subjects, the slot of the first subject-object fact. */
  readonly firstSlots: Memo;
  readonly objectFacts: number;
  readonly length: number;
  readonly repeatIndex: RepeatIndex;
  readonly order: Permutation;
}

function lengthGroupsOf({ design, exposure, groups, index, table }: World): LengthGroup[] {
  const lengthGroup = (
    name: string,
    subjects: TieredSubjects,
    objectFacts: number,
    length = objectFacts,
  ): LengthGroup => {
    const repeatIndex = new RepeatIndex([subjects.tiers]);
    const order = new Permutation(streamOf(design.seed, `${name} biographies`), repeatIndex.count);
    const firstSlots = new Memo(subjects.size, (n) => index.firstSlotOf(subjects.at(n)));
    return { firstSlots, objectFacts, length, repeatIndex, order };
  };
  const { relationships } = design;
  if (table.isFull)
    return [
      lengthGroup('long', groups.nested, relationships, 2 * relationships),
      lengthGroup('short', groups.plain, relationships),
    ];
  const byLength: number[][] = [];
  for (let rank = 0; rank < exposure.seen.size; rank++) {
    const subject = exposure.seen.at(rank);
    const length = table.all.before(subject + 1) - table.all.before(subject);
    byLength[length] ??= [];
    byLength[length].push(subject);
  }
  return byLength.flatMap((subjects, length) => [
    lengthGroup(`${length}-fact`, listedSubjects(exposure, subjects), length),
  ]);
}

/**
 * The corpus is a run of blocks, each one biography and then some loose sentences. The biographies of each length are
 * spread evenly over the blocks that earlier lengths leave, and the loose sentences over all blocks, which gives the
 * first row of any block by arithmetic. Permutations decide which biography and which loose sentences stand there.
 */
export class BiographyOrder implements CorpusOrder {
  private readonly blocks: number;
  private readonly lengthGroups: readonly LengthGroup[];
  private readonly loose: Permutation;
  private readonly withinStream: Stream;
  private readonly biography: Float64Array;

  constructor(private readonly world: World) {
    const { design, counts, index } = world;
    this.blocks = counts.biographies;
    this.lengthGroups = lengthGroupsOf(world).filter(({ order }) => order.size > 0);
    this.loose = new Permutation(streamOf(design.seed, 'loose sentences'), index.looseCount);
    this.withinStream = streamOf(design.seed, 'order within biographies');
    this.biography = new Float64Array(2 * design.relationships);
  }

  shardStart(shard: number): number {
    return this.blockStart(spreadBefore(shard, this.blocks, this.world.counts.shards));
  }

  fill(ids: Float64Array, firstRow: number): void {
    const { index } = this.world;
    let block = this.blockAt(firstRow);
    let withinBlock = firstRow - this.blockStart(block);
    for (let filled = 0; filled < ids.length; block++, withinBlock = 0) {
      const length = this.composeBiography(block);
      const firstLoose = spreadBefore(block, this.loose.size, this.blocks);
      const blockLength = length + spreadBefore(block + 1, this.loose.size, this.blocks) - firstLoose;
      for (; withinBlock < blockLength && filled < ids.length; withinBlock++) {
        ids[filled++] =
          withinBlock < length
            ? this.biography[withinBlock]
            : index.looseId(this.loose.at(firstLoose + withinBlock - length));
      }
    }
  }

  private blockStart(block: number): number {
    let [row, place, places] = [spreadBefore(block, this.loose.size, this.blocks), block, this.blocks];
    for (const { order, length } of this.lengthGroups) {
      const before = spreadBefore(place, order.size, places);
      row += before * length;
      place -= before;
      places -= order.size;
    }
    return row;
  }

  private blockAt(row: number): number {
    // Blocks are spread so evenly that this guess is off by a few for each length at most.
    let block = spreadBefore(row, this.blocks, this.world.counts.sentences);
    while (this.blockStart(block) > row) block--;
    while (this.blockStart(block + 1) <= row) block++;
    return block;
  }

  /** Puts the sentence IDs of a block's biography in `this.biography`, in their order, and returns how many they are. */
  private composeBiography(block: number): number {
    let place = block;
    let places = this.blocks;
    for (let n = 0; n < this.lengthGroups.length - 1; n++) {
      const { size } = this.lengthGroups[n].order;
      const before = spreadBefore(place, size, places);
      if (spreadBefore(place + 1, size, places) > before) return this.take(this.lengthGroups[n], before, block);
      place -= before;
      places -= size;
    }
    return this.take(this.lengthGroups[this.lengthGroups.length - 1], place, block);
  }

  private take({ firstSlots, objectFacts, length, repeatIndex, order }: LengthGroup, n: number, block: number): number {
    const { biography } = this;
    const { design, index } = this.world;
    const drawn = order.at(n);
    const owner = repeatIndex.slotOf(drawn);
    const repeat = repeatIndex.repeatOf(drawn);
    const firstObjectFact = index.statements.idOf(SUBJECT_OBJECT, firstSlots.at(owner), repeat);
    const firstNestedFact =
      length > objectFacts ? index.statements.idOf(SUBJECT_NESTED, owner * objectFacts, repeat) : 0;
    for (let place = 0; place < length; place++) {
      // Fisher-Yates, inside out: each new sentence takes a random place, and the one there moves to the end.
      const swap = design.permute ? below(this.withinStream, block * biography.length + place, place + 1) : place;
      biography[place] = biography[swap];
      biography[swap] = place < objectFacts ? firstObjectFact + place : firstNestedFact + place - objectFacts;
    }
    return length;
  }
}
