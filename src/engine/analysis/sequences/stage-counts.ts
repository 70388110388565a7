/**
 * Counts the training rows that each stage of a curriculum takes, and warns of empty stages and of rows in no stage.
 */
import type { SequencesDataset, Split } from '../../sequences/dataset';
import { type Features, RowMeter } from '../../sequences/features';
import { countOf, formatCount, formatPercent } from '../../settings/numbers';
import type { Issue } from '../measures/checks';
import { sampledRows } from '../measures/sample-size';

const SAMPLE = { tokens: 2_000_000, rows: 50_000 };

export class StageCounts {
  /** The number of rows that each stage takes. */
  readonly taken: number[];
  /** The rows that no stage takes, if there are stages. */
  readonly strays = new Set<number>();
  private rows = 0;

  constructor(private readonly train: Split) {
    this.taken = train.design.stages.map(() => 0);
  }

  add(index: number, features: Features): void {
    let isTaken = false;
    for (const [place, stage] of this.train.design.stages.entries()) {
      if (!this.train.isIn(stage, index, features)) continue;
      this.taken[place]++;
      isTaken = true;
    }
    if (!isTaken) this.strays.add(index);
    this.rows++;
  }

  /** Words a count of sampled rows, scaled up to all training rows. */
  describe(count: number): string {
    const { rows } = this.train;
    return `${this.rows < rows ? 'about ' : ''}${countOf(Math.round((count * rows) / this.rows), 'row')}`;
  }

  issues(): Issue[] {
    return [...this.emptyIssues(), ...this.strayIssues()];
  }

  private emptyIssues(): Issue[] {
    const verdict = this.rows < this.train.rows ? 'has no row in the sample, and may be empty' : 'is empty';
    const advice = 'Widen its bounds, or raise num_train.';
    return this.train.design.stages
      .filter((_, place) => this.taken[place] === 0)
      .map(({ name }) => ({ check: 'empty_stage', count: 0, message: `The stage "${name}" ${verdict}.`, advice }));
  }

  private strayIssues(): Issue[] {
    const count = this.strays.size;
    if (count === 0) return [];
    const share = `${this.describe(count)} of ${formatCount(this.train.rows)} (${formatPercent(count / this.rows, 3)})`;
    const advice = 'The loader never trains on those. Widen a stage, or add one.';
    return [{ check: 'no_stage', count, message: `No stage takes ${share}.`, advice }];
  }
}

export async function firstFeatures(train: Split): Promise<Features[]> {
  const meter = new RowMeter();
  const features: Features[] = [];
  for await (const batch of train.batches(0, sampledRows(train, SAMPLE)))
    for (let row = 0; row < batch.rows; row++)
      features.push(meter.measure(batch.tokensOf(row)).features(train.design.vocab_size));
  return features;
}

export async function stageIssues({ design, train }: SequencesDataset): Promise<Issue[]> {
  if (design.stages.length === 0) return [];
  const counts = new StageCounts(train);
  for (const [index, features] of (await firstFeatures(train)).entries()) counts.add(index, features);
  return counts.issues();
}
