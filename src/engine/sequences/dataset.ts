/** A dataset of sequences as a list of splits, each of which generates any of its rows on demand. */
import type { Random } from '../random/random';
import { Batch, type Batches, shardsFor } from '../rows/batch';
import { pause } from '../rows/pause';
import type { CodeRunner } from './custom-code';
import { isListed, isScored } from './design-generators';
import { DisjointRows } from './disjoint';
import { CodeDraws, type Draws, GeneratorDraws } from './draws';
import type { Features } from './features';
import type { OwnTest } from './generator';
import { asksFor, type SplitLayout, type SplitPart, splitLayoutsOf } from './layout';
import { SEQUENCE_LIMITS } from './limits';
import type { Overrides } from './overrides';
import type { SequencesDesign } from './schema';
import { isWithinBounds, type Stage } from './stages';

export class Split implements SplitLayout {
  readonly name: string;
  readonly rows: number;
  readonly overrides: Overrides;
  readonly design: SequencesDesign;
  readonly parts: readonly SplitPart[];
  readonly width: number;
  readonly ragged: boolean;
  readonly shards: number;
  readonly labelled: boolean;
  private readonly draws: Draws;
  private readonly disjoint: DisjointRows | undefined;
  private checked: Promise<void> | undefined;

  constructor(layout: SplitLayout, runCode: CodeRunner | undefined) {
    const { name, rows, design, width } = layout;
    this.name = name;
    this.rows = rows;
    this.overrides = layout.overrides;
    this.design = design;
    this.parts = layout.parts;
    this.width = width;
    this.ragged = layout.ragged;
    const bySize = shardsFor(rows, width, SEQUENCE_LIMITS.shards);
    this.shards = name === 'train' ? (design.shards ?? bySize) : bySize;
    this.labelled = isScored(design);
    this.draws = design.generator === 'custom' ? new CodeDraws(layout, runCode) : new GeneratorDraws(layout);
    this.disjoint = design.disjoint_splits && !isListed(design) ? new DisjointRows(this.draws) : undefined;
  }

  /** The generator's own test, if the split is one. */
  get ownTest(): OwnTest | undefined {
    return this.parts[0].test;
  }

  partOf(index: number): SplitPart {
    return this.parts[this.draws.partOf(index)];
  }

  /** Whether a stage takes a row. */
  isIn(stage: Stage, index: number, features: Features): boolean {
    return isWithinBounds(stage, features) && asksFor(stage.overrides ?? {}, this.partOf(index).overrides);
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

  /** A batch of the rows with these indexes, in the order given. */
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
    await pause();
    await (this.disjoint ?? this.draws).fill(batch, indexes);
  }
}

export interface SequencesDataset {
  readonly design: SequencesDesign;
  readonly train: Split;
  /** The splits that have rows, training first. */
  readonly splits: readonly Split[];
}

/** The dataset of a design. Without `runCode`, asking for the rows of a custom generator throws an InputError. */
export function sequencesDatasetOf(design: SequencesDesign, runCode?: CodeRunner): SequencesDataset {
  const splits = splitLayoutsOf(design).map((layout) => new Split(layout, runCode));
  return { design, train: splits[0], splits };
}

export async function checkSplits({ splits }: SequencesDataset): Promise<void> {
  for (const split of splits) await split.check();
}
