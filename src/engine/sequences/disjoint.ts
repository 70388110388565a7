/**
 * Keeps splits disjoint. A keyed hash of its tokens assigns every possible row to one split, and a row is drawn again
 * until it belongs to the split that asks for it. The splits' shares are fixed, so the size of one split still never
 * changes another.
 */
import { mix, type Stream, streamOf } from '../random/hash';
import { Batch } from '../rows/batch';
import { countOf, formatCount } from '../settings/numbers';
import { InputError } from '../settings/problem';
import { varietyAdvice } from './design-generators';
import { type Draws, drawOf } from './draws';

const OWNERS = [...new Array<string>(8).fill('train'), 'val', 'test'];
/** A split must find LEAST_ROWS different rows within TRIAL_DRAWS draws, or as many as it has rows if that is fewer. */
const [LEAST_ROWS, TRIAL_DRAWS] = [10, 1000];
/**
 * The most draws for one row. Once `check` has passed, only custom code that fixes a row by its index can come near
 * this.
 */
const MAX_ATTEMPTS = 20_000;

function hashOf(key: Stream, tokens: Int32Array): number {
  let hash = key.low ^ tokens.length;
  for (let place = 0; place < tokens.length; place++) {
    hash = Math.imul(hash ^ tokens[place], 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return mix(hash + key.high) >>> 0;
}

export class DisjointRows {
  private readonly key: Stream;
  /** The split whose share of the possible rows is drawn from. Named tests use that of `test`. */
  private readonly owner: string;

  constructor(private readonly draws: Draws) {
    this.key = streamOf(draws.layout.design.seed, 'owners of rows');
    [this.owner] = draws.layout.name.split('_');
  }

  /** Fills a batch with the rows of these indexes, and returns the draw that each came from. */
  async fill(batch: Batch, indexes: readonly number[]): Promise<number[]> {
    const kept = new Batch(indexes.length * this.draws.layout.width);
    const found: { draw: number; row: number }[] = [];
    let waiting = indexes.map((_, place) => place);
    for (let attempt = 0; waiting.length > 0; attempt++) {
      if (attempt === MAX_ATTEMPTS) throw this.tooFew(`No draw of row ${formatCount(indexes[waiting[0]])} belongs`);
      const draws = waiting.map((place) => drawOf(indexes[place], attempt));
      await this.draws.fill(batch, draws);
      waiting = waiting.filter((place, row) => {
        if (!this.owns(hashOf(this.key, batch.tokensOf(row)))) return true;
        found[place] = { draw: draws[row], row: kept.rows };
        kept.copyRow(batch, row);
        return false;
      });
    }
    batch.clear(indexes[0]);
    for (const { row } of found) batch.copyRow(kept, row);
    return found.map(({ draw }) => draw);
  }

  /** Throws at once what would otherwise show only in the middle of a file, or as a split of a few rows repeated. */
  async check(): Promise<void> {
    const batch = new Batch();
    for (const { index, rows } of this.draws.sources()) {
      const own = new Set<number>();
      for (let attempt = 0; own.size < Math.min(rows, LEAST_ROWS); attempt += batch.rows) {
        if (attempt >= TRIAL_DRAWS)
          throw this.tooFew(`Of ${formatCount(attempt)} draws, ${countOf(own.size, 'different row')} can belong`);
        const length = Math.min(this.draws.atOnce, LEAST_ROWS, TRIAL_DRAWS - attempt);
        await this.draws.fill(
          batch,
          Array.from({ length }, (_, offset) => drawOf(index, attempt + offset)),
        );
        for (let row = 0; row < batch.rows; row++) {
          const hash = hashOf(this.key, batch.tokensOf(row));
          if (this.owns(hash)) own.add(hash);
        }
      }
    }
  }

  private owns(hash: number): boolean {
    return OWNERS[hash % OWNERS.length] === this.owner;
  }

  private tooFew(finding: string): InputError {
    return new InputError({
      field: 'disjoint_splits',
      cause: `There are too few possible rows. ${finding} to ${this.draws.layout.name}.`,
      fix: `Turn it off, or ${varietyAdvice(this.draws.layout.design)}.`,
    });
  }
}
