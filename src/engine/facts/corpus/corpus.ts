/** The training sentences of a design, which can be written as tokens from any row on. */
import { blankFact, type Fact, NONE } from '../graph/fact';
import type { PhrasedWord, Phrasing } from '../language/language';
import type { World } from '../world';
import { orderOf } from './corpus-order';
import type { CorpusOrder } from './rows';
import { Sentences, type SentenceType } from './sentences';

export interface CorpusRow {
  readonly id: number;
  readonly fact: Fact;
  readonly type: SentenceType;
}

/** Is called with each of some rows in turn. The fact is overwritten for the next row. */
export type RowVisitor = (fact: Fact, id: number, follows: boolean) => void;

/** The training sentences, in the order of the files. */
export class Corpus {
  readonly sentences: Sentences;
  readonly phrasing: Phrasing;
  private ids = new Float64Array(0);

  constructor(
    readonly world: World,
    readonly order: CorpusOrder = orderOf(world),
  ) {
    this.sentences = new Sentences(world);
    this.phrasing = world.language.corpus.phrasing('sentence');
  }

  visit(firstRow: number, count: number, onRow: RowVisitor): void {
    const { sentences } = this;
    // Only a pronoun depends on the sentence before it, which may be the one before the first row.
    const { hasPronouns } = this.world.language.corpus;
    const earlier = hasPronouns && firstRow > 0 ? 1 : 0;
    const ids = this.idsOf(firstRow - earlier, count + earlier);
    const fact = blankFact();
    let [lastSubject, lastRepeat] = [NONE, NONE];
    for (let offset = 0; offset < ids.length; offset++) {
      const id = ids[offset];
      sentences.read(id, fact);
      const repeat = hasPronouns ? sentences.biographyRepeatOf(id, fact) : NONE;
      const follows = repeat !== NONE && repeat === lastRepeat && fact.head === lastSubject;
      if (offset >= earlier) onRow(fact, id, follows);
      lastSubject = fact.head;
      lastRepeat = repeat;
    }
  }

  /** Writes `count` rows, which need up to the language's `maxTokens` each, and returns the number of tokens. */
  fill(tokens: Int32Array, firstRow: number, count: number): number {
    let position = 0;
    this.visit(firstRow, count, (fact, id, follows) => {
      position = this.phrasing.write(tokens, position, fact, id, follows);
    });
    return position;
  }

  /** What some rows say, for previews. */
  describe(firstRow: number, count: number): CorpusRow[] {
    const rows: CorpusRow[] = [];
    this.visit(firstRow, count, (fact, id) => rows.push({ id, fact: { ...fact }, type: this.sentences.typeOf(id) }));
    return rows;
  }

  wordsAt(row: number): PhrasedWord[] {
    const words: PhrasedWord[] = [];
    this.visit(row, 1, (fact, id, follows) => words.push(...this.phrasing.words(fact, id, follows)));
    return words;
  }

  shardOf(row: number): number {
    const { shards, sentences } = this.world.counts;
    let shard = Math.min(shards - 1, Math.floor((row / sentences) * shards));
    while (this.order.shardStart(shard) > row) shard--;
    while (this.order.shardStart(shard + 1) <= row) shard++;
    return shard;
  }

  /** The sentence IDs of some rows, valid until the next call. */
  idsOf(firstRow: number, count: number): Float64Array {
    if (firstRow < 0 || firstRow + count > this.world.counts.sentences) {
      throw new RangeError(`Rows ${firstRow} to ${firstRow + count} are not all in the corpus`);
    }
    if (this.ids.length < count) this.ids = new Float64Array(count);
    const ids = this.ids.subarray(0, count);
    this.order.fill(ids, firstRow);
    return ids;
  }
}

export function shardPath(shard: number): string {
  return `data/full_text_${shard}.txt`;
}
