import type { Random } from '../random/random';
import { Batch, type Batches, shardsFor } from '../rows/batch';
import type { CodeRunner } from './custom-code';
import { DisjointRows } from './disjoint';
import { CodeDraws, type Draws, GeneratorDraws } from './draws';
import { SEQUENCE_LIMITS } from './limits';
import { testDesignOf } from './open';
import { isRagged, type SequencesDesign } from './schema';

export type SplitName = 'train' | 'val' | 'test';

export class Split {
  readonly shards: number;
  /** No row is longer. */
  readonly width: number;
  /** Whether some rows may be shorter than the width. */
  readonly ragged: boolean;
  private readonly draws: Draws;
  private readonly disjoint: DisjointRows | undefined;
  private checked: Promise<void> | undefined;

  constructor(
    readonly design: SequencesDesign,
    readonly name: SplitName,
    readonly rows: number,
    runCode: CodeRunner | undefined,
  ) {
    const bySize = shardsFor(rows, design.seq_length, SEQUENCE_LIMITS.shards);
    this.shards = name === 'train' ? (design.shards ?? bySize) : bySize;
    this.width = design.seq_length;
    this.ragged = isRagged(design);
    this.draws =
      design.generator === 'custom'
        ? new CodeDraws(design, name, rows, runCode)
        : new GeneratorDraws(design, name, rows);
    this.disjoint = design.disjoint_splits ? new DisjointRows(this.draws) : undefined;
  }

  /** Rejects with an InputError if the split cannot be kept apart from the others. */
  async check(): Promise<void> {
    this.checked ??= this.disjoint?.check();
    await this.checked;
  }

  async *batches(from = 0, to = this.rows): Batches {
    const batch = new Batch(Math.min(this.draws.atOnce, to - from) * this.width);
    for (let first = from; first < to; first += batch.rows) {
      const length = Math.min(this.draws.atOnce, to - first);
      await this.fill(
        batch,
        Array.from({ length }, (_, offset) => first + offset),
      );
      yield batch;
    }
  }

  /** Any rows, in the order given. */
  async pick(indexes: readonly number[]): Promise<Batch> {
    const [picked, part] = [new Batch(), new Batch()];
    while (picked.rows < indexes.length) {
      await this.fill(part, indexes.slice(picked.rows, picked.rows + this.draws.atOnce));
      for (let row = 0; row < part.rows; row++) picked.copyRow(part, row);
    }
    return picked;
  }

  /** The random numbers that gave a row, from their start. */
  async randomOf(index: number): Promise<Random> {
    await this.check();
    const [draw] = (await this.disjoint?.fill(new Batch(), [index])) ?? [index];
    return this.draws.randomOf(draw);
  }

  private async fill(batch: Batch, indexes: readonly number[]): Promise<void> {
    await this.check();
    await (this.disjoint ?? this.draws).fill(batch, indexes);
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

export async function checkSplits({ splits }: SequencesDataset): Promise<void> {
  for (const split of splits) await split.check();
}
