/**
 * Rows by the number of their draw. Row i of a split is draw i, unless that belongs to another split: then it is drawn
 * again under a number past those of all rows.
 */
import { below, type Stream, streamOf } from '../random/hash';
import { Permutation } from '../random/permutation';
import { Random } from '../random/random';
import { apportion, firstAbove, runningTotalsOf } from '../random/share';
import { BATCH_TOKENS, type Batch } from '../rows/batch';
import { InputError } from '../settings/problem';
import { shortestLength } from './common-settings';
import { type CodeRunner, codeError, scriptOf } from './custom-code';
import { distributionOf, type RowWriter } from './generator';
import { MARK } from './marks';
import { generatorsOf, type SequencesDesign } from './schema';

const MAX_BATCH_ROWS = 4096;
const CODE_CALL_MILLISECONDS = 200;
/** Above the most rows that a split can have. */
const DRAWS_PER_ATTEMPT = 1_073_741_824;

export const drawOf = (index: number, attempt: number): number => index + attempt * DRAWS_PER_ATTEMPT;
const indexOf = (draw: number): number => draw % DRAWS_PER_ATTEMPT;

/** The draws of one split, which has its own streams so that its rows do not depend on the size of another. */
export abstract class Draws {
  /** How many draws to ask for in one call. */
  atOnce: number;
  private readonly lengthStream: Stream;
  private readonly shortest: number;
  private readonly content: Random;
  private readonly noise: Random;

  constructor(
    readonly design: SequencesDesign,
    readonly split: string,
    readonly rows: number,
  ) {
    this.atOnce = Math.max(1, Math.min(MAX_BATCH_ROWS, Math.floor(BATCH_TOKENS / design.seq_length)));
    this.lengthStream = streamOf(design.seed, `${split} lengths`);
    this.shortest = shortestLength(design);
    this.content = new Random(streamOf(design.seed, `${split} tokens`));
    this.noise = new Random(streamOf(design.seed, `${split} noise`));
  }

  /** Makes these draws the rows of a batch. */
  async fill(batch: Batch, draws: readonly number[]): Promise<void> {
    batch.clear(indexOf(draws[0]));
    await this.write(batch, draws);
    if (this.design.noise_probability > 0) this.addNoise(batch, draws);
  }

  /** The random numbers of a draw, from their start. */
  randomOf(draw: number): Random {
    return this.content.start(draw);
  }

  /** For each generator in use, one of the rows that it writes and the number of them. */
  abstract sources(): { index: number; rows: number }[];

  protected abstract write(batch: Batch, draws: readonly number[]): void | Promise<void>;

  protected lengthOf(draw: number): number {
    return this.shortest + below(this.lengthStream, draw, this.design.seq_length - this.shortest + 1);
  }

  /** Noise has its own stream, so the tokens that it leaves are those of the design without it. */
  private addNoise({ tokens, marks, starts }: Batch, draws: readonly number[]): void {
    const probability = this.design.noise_probability;
    const distribution = distributionOf(this.design);
    for (const [row, draw] of draws.entries()) {
      const random = this.noise.start(draw);
      for (let place = starts[row]; place < starts[row + 1]; place++) {
        if (!random.chance(probability) || marks[place] === MARK.condition || marks[place] === MARK.padding) continue;
        tokens[place] = random.draw(distribution);
        marks[place] = MARK.noise;
      }
    }
  }
}

/** In a mixture, each generator writes an exact share of the rows, in a seeded order. */
export class GeneratorDraws extends Draws {
  private readonly generators = generatorsOf(this.design);
  private readonly shares =
    this.generators.length === 1
      ? [this.rows]
      : apportion(
          this.rows,
          this.generators.map(({ name }) => this.design.mixture[name] ?? 0),
        );
  private readonly totals = runningTotalsOf(this.shares);
  private readonly order = new Permutation(streamOf(this.design.seed, `${this.split} mixture`), this.rows);
  private writers: RowWriter[] | undefined;

  sources(): { index: number; rows: number }[] {
    return this.shares.flatMap((rows, place) =>
      rows > 0 ? [{ index: this.order.indexOf(this.totals[place] - 1), rows }] : [],
    );
  }

  protected write(batch: Batch, draws: readonly number[]): void {
    this.writers ??= this.generators.map((generator) => generator.create(this.design));
    const { writers } = this;
    const showsAnswers = this.design.answers_in_input;
    batch.marks.fill(MARK.random, 0, draws.length * this.design.seq_length);
    for (const draw of draws) {
      const length = this.lengthOf(draw);
      const start = batch.reserve(length);
      const row = {
        tokens: batch.tokens.subarray(start, start + length),
        marks: batch.marks.subarray(start, start + length),
        answers: batch.answers.subarray(start, start + length),
        showsAnswers,
        length,
        random: this.randomOf(draw),
      };
      writers[writers.length === 1 ? 0 : firstAbove(this.totals, this.order.at(indexOf(draw)))](row);
      batch.endRow(row.length);
    }
  }
}

/** Calls start with one row and grow while they stay quick, so slow code is not mistaken for stuck code. */
export class CodeDraws extends Draws {
  private readonly mostAtOnce = this.atOnce;

  constructor(
    design: SequencesDesign,
    split: string,
    rows: number,
    private readonly runCode: CodeRunner | undefined,
  ) {
    super(design, split, rows);
    this.atOnce = 1;
  }

  sources(): { index: number; rows: number }[] {
    return [{ index: 0, rows: this.rows }];
  }

  protected async write(batch: Batch, draws: readonly number[]): Promise<void> {
    const started = Date.now();
    // The first row is asked for again at the end, which catches code that remembers earlier rows or reads the clock.
    const rows = await this.run([...draws, draws[0]]);
    if (Date.now() - started >= CODE_CALL_MILLISECONDS) this.atOnce = Math.ceil(draws.length / 2);
    else this.atOnce = Math.min(this.mostAtOnce, Math.max(this.atOnce, 2 * draws.length));
    if (String(rows[0]) !== String(rows[draws.length])) {
      const cause = `The code gave two different sequences for row ${indexOf(draws[0])}.`;
      throw new InputError({ field: 'code', cause, fix: 'Use only its arguments: keep nothing between calls.' });
    }
    for (const row of rows.slice(0, -1)) batch.addRow(row);
    batch.marks.fill(MARK.custom);
  }

  private async run(draws: readonly number[]): Promise<readonly ArrayLike<number>[]> {
    const { code, custom_param, vocab_size, seq_length } = this.design;
    if (!this.runCode) {
      const fix = 'Read it, and if you trust it, add --allow-code.';
      throw new InputError({ field: 'code', cause: 'This design runs its own JavaScript.', fix });
    }
    const rows = draws.map((draw) => ({
      index: indexOf(draw),
      length: this.lengthOf(draw),
      state: Array.from(this.randomOf(draw).state),
    }));
    const request = { vocabSize: vocab_size, seqLength: seq_length, param: custom_param, split: this.split, rows };
    const answer = await this.runCode(scriptOf(code), request);
    if ('rows' in answer) return answer.rows;
    throw codeError(code, answer);
  }
}
