import { below, type Stream, streamOf } from '../random/hash';
import { Permutation } from '../random/permutation';
import { Random } from '../random/random';
import { apportion, firstAbove, runningTotalsOf } from '../random/share';
import { InputError } from '../settings/problem';
import { BATCH_TOKENS, Batch, type Batches, shardsFor } from './batch';
import { shortestLength } from './common-settings';
import { type CodeRequest, type CodeRunner, codeError, scriptOf } from './custom-code';
import { distributionOf, type Row } from './generator';
import { SEQUENCE_LIMITS } from './limits';
import { MARK } from './marks';
import { testDesignOf } from './open';
import { generatorsOf, type SequencesDesign } from './schema';

const MAX_BATCH_ROWS = 4096;
const CODE_CALL_MILLISECONDS = 200;

export type SplitName = 'train' | 'val' | 'test';

/** Each split has its own streams, so its rows do not depend on the size of another. */
export class Split {
  readonly shards: number;
  /** No row is longer. */
  readonly width: number;
  private readonly lengthStream: Stream;
  private readonly shortest: number;
  private readonly content: Random;
  private readonly noise: Random;
  private writeRow: ((row: Row, index: number) => void) | undefined;

  constructor(
    readonly design: SequencesDesign,
    readonly name: SplitName,
    readonly rows: number,
    private readonly runCode: CodeRunner | undefined,
  ) {
    const bySize = shardsFor(rows, design.seq_length, SEQUENCE_LIMITS.shards);
    this.shards = name === 'train' ? (design.shards ?? bySize) : bySize;
    this.width = design.seq_length;
    this.lengthStream = streamOf(design.seed, `${name} lengths`);
    this.shortest = shortestLength(design);
    this.content = new Random(streamOf(design.seed, `${name} tokens`));
    this.noise = new Random(streamOf(design.seed, `${name} noise`));
  }

  /** Whether some rows may be shorter than the width. */
  get ragged(): boolean {
    const { design } = this;
    return (
      this.shortest < this.width ||
      design.generator === 'custom' ||
      generatorsOf(design).some((generator) => generator.shortens?.(design))
    );
  }

  batches(from = 0, to = this.rows): Batches {
    const rowsAtOnce = Math.max(1, Math.min(MAX_BATCH_ROWS, Math.floor(BATCH_TOKENS / this.design.seq_length)));
    return this.design.generator === 'custom'
      ? this.runBatches(from, to, rowsAtOnce)
      : this.writeBatches(from, to, rowsAtOnce);
  }

  /** The random numbers of a row, from their start. */
  randomOf(index: number): Random {
    return this.content.start(index);
  }

  private lengthOf(index: number): number {
    return this.shortest + below(this.lengthStream, index, this.design.seq_length - this.shortest + 1);
  }

  /** In a mixture, each generator writes an exact share of the rows, in a seeded order. */
  private createWriter(): (row: Row, index: number) => void {
    const { design } = this;
    const generators = generatorsOf(design);
    const writers = generators.map((generator) => generator.create(design));
    if (writers.length === 1) return writers[0];
    const weights = generators.map(({ name }) => design.mixture[name] ?? 0);
    const totals = runningTotalsOf(apportion(this.rows, weights));
    const order = new Permutation(streamOf(design.seed, `${this.name} mixture`), this.rows);
    return (row, index) => writers[firstAbove(totals, order.at(index))](row);
  }

  private async *writeBatches(from: number, to: number, rowsAtOnce: number): Batches {
    this.writeRow ??= this.createWriter();
    const batch = new Batch(Math.min(rowsAtOnce, to - from) * this.design.seq_length);
    for (let first = from; first < to; first += rowsAtOnce) {
      batch.clear(first);
      batch.marks.fill(MARK.random);
      for (let index = first; index < Math.min(to, first + rowsAtOnce); index++) {
        const length = this.lengthOf(index);
        const start = batch.reserve(length);
        const [tokens, marks] = [
          batch.tokens.subarray(start, start + length),
          batch.marks.subarray(start, start + length),
        ];
        const row = { tokens, marks, length, random: this.randomOf(index) };
        this.writeRow(row, index);
        batch.endRow(row.length);
      }
      yield this.withNoise(batch);
    }
  }

  private async runRows(indexes: readonly number[]): Promise<readonly ArrayLike<number>[]> {
    const { code, custom_param, vocab_size, seq_length } = this.design;
    if (!this.runCode) {
      const fix = 'Read it, and if you trust it, add --allow-code.';
      throw new InputError({ field: 'code', cause: 'This design runs its own JavaScript.', fix });
    }
    const rows: CodeRequest['rows'] = indexes.map((index) => ({
      index,
      length: this.lengthOf(index),
      state: Array.from(this.randomOf(index).state),
    }));
    const request = { vocabSize: vocab_size, seqLength: seq_length, param: custom_param, split: this.name, rows };
    const answer = await this.runCode(scriptOf(code), request);
    if ('rows' in answer) return answer.rows;
    throw codeError(code, answer);
  }

  /** Calls start with one row and grow while they stay quick, so slow code is not mistaken for stuck code. */
  private async *runBatches(from: number, to: number, mostRows: number): Batches {
    const batch = new Batch();
    let count = 1;
    for (let first = from; first < to; first += batch.rows) {
      const indexes = Array.from({ length: Math.min(count, to - first) }, (_, offset) => first + offset);
      const started = Date.now();
      // The first row is asked for again at the end, which catches code that remembers earlier rows or reads the clock.
      const rows = await this.runRows([...indexes, first]);
      count = Date.now() - started < CODE_CALL_MILLISECONDS ? Math.min(mostRows, 2 * count) : Math.ceil(count / 2);
      if (String(rows[0]) !== String(rows[indexes.length])) {
        const cause = `The code gave two different sequences for row ${first}.`;
        throw new InputError({ field: 'code', cause, fix: 'Use only its arguments: keep nothing between calls.' });
      }
      batch.clear(first);
      for (const row of rows.slice(0, -1)) batch.addRow(row);
      batch.marks.fill(MARK.custom);
      yield this.withNoise(batch);
    }
  }

  /** Noise has its own stream, so the tokens that it leaves are those of the design without it. */
  private withNoise(batch: Batch): Batch {
    const probability = this.design.noise_probability;
    if (probability === 0) return batch;
    const distribution = distributionOf(this.design);
    const { tokens, marks, starts } = batch;
    for (let row = 0; row < batch.rows; row++) {
      const random = this.noise.start(batch.firstRow + row);
      for (let place = starts[row]; place < starts[row + 1]; place++) {
        if (!random.chance(probability) || marks[place] === MARK.condition || marks[place] === MARK.padding) continue;
        tokens[place] = random.draw(distribution);
        marks[place] = MARK.noise;
      }
    }
    return batch;
  }
}

export interface SequencesDataset {
  readonly design: SequencesDesign;
  readonly train: Split;
  /** The splits that have rows, training first. */
  readonly splits: readonly Split[];
}

/** Without `runCode`, the rows of a custom generator are refused. */
export function sequencesDatasetOf(design: SequencesDesign, runCode?: CodeRunner): SequencesDataset {
  const sizes = { train: design.num_train, val: design.num_val, test: design.num_test };
  const splits = (['train', 'val', 'test'] as const)
    .filter((name) => sizes[name] > 0)
    .map((name) => new Split(name === 'test' ? testDesignOf(design) : design, name, sizes[name], runCode));
  return { design, train: splits[0], splits };
}
