/**
 * Generates rows by the number of their draw, with a built-in generator or with custom code. Row i of a split is draw
 * i. If disjoint splits reject that draw, the row is drawn again under a number past those of all rows.
 */
import { below, type Stream, streamOf } from '../random/hash';
import { Permutation } from '../random/permutation';
import { Random } from '../random/random';
import { firstAbove, runningTotalsOf } from '../random/running-totals';
import { apportion } from '../random/share';
import { BATCH_TOKENS, type Batch } from '../rows/batch';
import { InputError } from '../settings/problem';
import { shortestLength } from './common-settings';
import { type CodeRow, type CodeRunner, runRows } from './custom-code';
import { isScored } from './design-generators';
import { distributionOf, type RowWriter } from './generator';
import { labelsEveryToken, type SplitLayout } from './layout';
import { MARK } from './marks';

const MAX_BATCH_ROWS = 4096;
const CODE_CALL_MILLISECONDS = 200;
/**
 * The most that a call of custom code grows over the last. In the page each call passes through three threads, so a
 * preview needs few calls.
 */
const MAX_CALL_GROWTH = 8;
/** The fewest rows from which the speed of custom code is judged, since fewer may all happen to be quick. */
const ROWS_TO_JUDGE_BY = 4;
/** The distance between the draws of one row, which is above the most rows that a split can have. */
const DRAWS_PER_ATTEMPT = 1_073_741_824;

export const drawOf = (index: number, attempt: number): number => index + attempt * DRAWS_PER_ATTEMPT;
const indexOf = (draw: number): number => draw % DRAWS_PER_ATTEMPT;

/**
 * The draws of one split, which has its own streams so that its rows do not depend on the size of another. Each of its
 * parts has an exact share of the rows, in a seeded order.
 */
export abstract class Draws {
  /** How many draws to ask for in one call. */
  atOnce: number;
  private readonly shares: readonly number[];
  private readonly totals: Float64Array;
  private readonly order: Permutation;
  private readonly lengthStream: Stream;
  private readonly shortest: readonly number[];
  protected readonly content: Random;
  private readonly noise: Random;

  constructor(readonly layout: SplitLayout) {
    const { name, rows, width, parts, design } = layout;
    this.atOnce = Math.max(1, Math.min(MAX_BATCH_ROWS, Math.floor(BATCH_TOKENS / width)));
    this.shares = apportion(
      rows,
      parts.map(({ weight }) => weight),
    );
    this.totals = runningTotalsOf(this.shares);
    this.order = new Permutation(streamOf(design.seed, `${name} mixture`), rows);
    this.lengthStream = streamOf(design.seed, `${name} lengths`);
    this.shortest = parts.map((part) => shortestLength(part.design));
    this.content = new Random(streamOf(design.seed, `${name} tokens`));
    this.noise = new Random(streamOf(design.seed, `${name} noise`));
  }

  /** Fills a batch with one row for each draw. */
  async fill(batch: Batch, draws: readonly number[]): Promise<void> {
    batch.clear(indexOf(draws[0]));
    await this.write(batch, draws);
    if (this.layout.parts.some(({ design }) => design.noise_probability > 0)) this.addNoise(batch, draws);
  }

  /** The random numbers of a draw, from their start. */
  randomOf(draw: number): Random {
    return this.content.start(draw);
  }

  /** The index of the part that a draw belongs to. All draws of one row belong to the same part. */
  partOf(draw: number): number {
    return this.shares.length === 1 ? 0 : firstAbove(this.totals, this.order.at(indexOf(draw)));
  }

  /** For each part that has rows, the index of one of its rows and how many it has. */
  sources(): { index: number; rows: number }[] {
    return this.shares.flatMap((rows, place) =>
      rows > 0 ? [{ index: this.order.indexOf(this.totals[place] - 1), rows }] : [],
    );
  }

  protected abstract write(batch: Batch, draws: readonly number[]): void | Promise<void>;

  protected lengthOf(draw: number, part: number): number {
    const shortest = this.shortest[part];
    return shortest + below(this.lengthStream, draw, this.layout.parts[part].design.seq_length - shortest + 1);
  }

  /** Noise has its own stream, so the tokens that it leaves are those of the design without it. */
  private addNoise({ tokens, marks, starts }: Batch, draws: readonly number[]): void {
    const distribution = distributionOf(this.layout.design);
    for (const [row, draw] of draws.entries()) {
      const probability = this.layout.parts[this.partOf(draw)].design.noise_probability;
      const random = this.noise.start(draw);
      for (let place = starts[row]; place < starts[row + 1]; place++) {
        if (!random.chance(probability) || marks[place] === MARK.condition || marks[place] === MARK.padding) continue;
        tokens[place] = random.draw(distribution);
        marks[place] = MARK.noise;
      }
    }
  }
}

export class GeneratorDraws extends Draws {
  private writers: (RowWriter | undefined)[] | undefined;
  private readonly scoresAll = this.layout.parts.map(labelsEveryToken);

  protected write(batch: Batch, draws: readonly number[]): void {
    const { name: split, width, ragged, parts, design } = this.layout;
    this.writers ??= parts.map((part) => (part.test ?? part.generator)?.create(part.design));
    const { writers } = this;
    batch.reserve(draws.length * width);
    batch.marks.fill(MARK.random, 0, draws.length * width);
    if (parts.length === 1 && parts[0].generator?.hasIndependentTokens && !ragged) {
      this.content.fillRecords(batch.tokens, draws, width, distributionOf(parts[0].design));
      for (const _ of draws) batch.endRow(width, this.scoresAll[0]);
      return;
    }
    for (const draw of draws) {
      const part = this.partOf(draw);
      const length = this.lengthOf(draw, part);
      const start = batch.tokenCount;
      const row = {
        tokens: batch.tokens.subarray(start, start + length),
        marks: batch.marks.subarray(start, start + length),
        answers: batch.answers.subarray(start, start + length),
        showsAnswers: design.answers_in_input,
        length,
        split,
        index: indexOf(draw),
        random: this.randomOf(draw),
      };
      writers[part]?.(row);
      batch.endRow(row.length, this.scoresAll[part]);
    }
  }
}

/**
 * The draws of custom code. Calls start with one row and grow while they stay quick, so slow code is not mistaken for
 * stuck code.
 */
export class CodeDraws extends Draws {
  private readonly mostAtOnce = this.atOnce;

  constructor(
    layout: SplitLayout,
    private readonly runCode: CodeRunner | undefined,
  ) {
    super(layout);
    this.atOnce = 1;
  }

  run(draws: readonly number[]): Promise<readonly CodeRow[]> {
    const { design, name, parts } = this.layout;
    const rows = draws.map((draw) => {
      const part = this.partOf(draw);
      const { seq_length: longest, custom_param: param } = parts[part].design;
      const state = Array.from(this.randomOf(draw).state);
      return { index: indexOf(draw), length: this.lengthOf(draw, part), longest, param, state };
    });
    return runRows(design.code, { vocabSize: design.vocab_size, split: name, rows }, this.runCode);
  }

  protected async write(batch: Batch, draws: readonly number[]): Promise<void> {
    const started = Date.now();
    // The first row is asked for again at the end, which catches code that remembers earlier rows or reads the clock.
    const rows = await this.run([...draws, draws[0]]);
    const room = CODE_CALL_MILLISECONDS / Math.max(1, Date.now() - started);
    const growth = room > MAX_CALL_GROWTH && draws.length >= ROWS_TO_JUDGE_BY ? MAX_CALL_GROWTH : 2;
    if (room <= 1) this.atOnce = Math.ceil(draws.length / 2);
    else this.atOnce = Math.min(this.mostAtOnce, Math.max(this.atOnce, growth * draws.length));
    const [first, again] = [rows[0], rows[draws.length]].map(({ tokens, labels }) => `${tokens} ${labels}`);
    if (first !== again) {
      const cause = `The code gave two different sequences for row ${indexOf(draws[0])}.`;
      throw new InputError({ field: 'code', cause, fix: 'Use only its arguments: keep nothing between calls.' });
    }
    const hasLabels = isScored(this.layout.design);
    for (const [row, { tokens, labels }] of rows.slice(0, -1).entries()) {
      if (hasLabels !== (labels !== undefined)) {
        const cause = `Row ${indexOf(draws[row])} of ${this.layout.name} has ${labels ? '' : 'no '}labels, unlike the first training row.`;
        throw new InputError({ field: 'code', cause, fix: 'Return {tokens, labels} for every row, or for none.' });
      }
      const start = batch.tokenCount;
      batch.addRow(tokens);
      batch.marks.fill(MARK.custom, start, batch.tokenCount);
      if (labels) batch.answers.set(labels, start);
      for (let place = 0; labels && place < labels.length; place++)
        if (labels[place] >= 0) batch.marks[start + place] = MARK.answer;
    }
  }
}
