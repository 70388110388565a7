import { type Stream, substream } from '../../engine/random/hash';
import { type Backend, startBackend } from '../backend';
import { batchOf, type Examples, paddedRows, scoredPositions } from '../batch';
import { checkMemory } from '../cost';
import { DivergedError } from '../errors';
import type { LearnerOptions } from '../learner';
import { AdamW, normOf } from '../optimiser';
import { Preconditions } from '../preconditions';
import { compile, lossAndGradients, type Program } from '../program';
import { partsOf, type Scores, scoreInParts, scoresOf } from '../scores';
import { checkShape } from '../shape';
import { meanLoss, passOf } from '../transformer';
import { checkWeights, mapValues, type Weights } from '../weights';
import { Adversary, type AdversaryOptions, type Contest } from './adversary';
import { freeStepBytes } from './cost';
import { noiseOf, presentIn, similarityOf } from './inputs';
import { type EncoderInput, encoded, objectiveOf, priorLogits, type TermWeights, type TrainingInput } from './network';
import { type FreeShape, freeLayoutOf } from './shape';
import { Writer } from './writer';

export interface FreeOptions extends LearnerOptions {
  readonly shape: FreeShape;
  readonly termWeights?: TermWeights;
  readonly adversary?: AdversaryOptions;
}

export interface Conditions {
  readonly klWeight: number;
  /** The free bits, in nats for each position. */
  readonly freeBits: number;
  /** The random stream for everything that a step samples. */
  readonly stream: Stream;
}

export interface Measures {
  /** `objective`, and each of its terms before its weight. */
  readonly terms: Readonly<Record<string, number>>;
  /** The KL of each bit, as a mean over the positions. */
  readonly klByBit: readonly number[];
  /** The negative ELBO, in nats for each scored token. */
  readonly elbo: number;
}

/** The negative ELBO, an upper bound on the loss, and the part of it that is KL. In nats for each scored token. */
export interface Bound {
  readonly elbo: number;
  readonly kl: number;
}

const sum = (values: Float32Array): number => values.reduce((total, value) => total + value, 0);

/** A Free Transformer and its optimiser. Wait for each call before making the next. */
export class FreeLearner {
  private readonly gate: Preconditions;
  private readonly optimiser: AdamW;
  private readonly training: Program<TrainingInput>;
  private readonly scoring: Program<'noise'>;
  private readonly bounding: Program<EncoderInput>;
  private readonly writer: Writer;
  private readonly adversary: Adversary | undefined;

  static async create({ shape, weights, backend = 'wasm', ...options }: FreeOptions): Promise<FreeLearner> {
    checkShape(shape);
    checkMemory(freeStepBytes(shape, options.adversary !== undefined, 1, 1));
    const layout = freeLayoutOf(shape);
    checkWeights(layout, weights);
    const copy = mapValues(layout, (_, name) => weights[name].slice());
    await startBackend(backend);
    return new FreeLearner(shape, backend, copy, options);
  }

  private constructor(
    readonly shape: FreeShape,
    backend: Backend,
    private readonly current: Weights,
    { weightDecay = 0.01, termWeights = {}, adversary }: Omit<FreeOptions, 'shape' | 'weights'>,
  ) {
    const layout = freeLayoutOf(shape);
    this.gate = new Preconditions(shape, backend, (...sizes) =>
      freeStepBytes(shape, adversary !== undefined, ...sizes),
    );
    this.optimiser = new AdamW(layout, current, weightDecay);
    this.training = compile(backend, layout, (parameters, batch) => {
      const { total, terms, klByBit } = objectiveOf(passOf(shape, parameters, batch), batch, termWeights);
      return { ...lossAndGradients(total, parameters), ...mapValues(terms, ({ value }) => value), klByBit };
    });
    this.scoring = compile(backend, layout, (parameters, batch) =>
      scoresOf(priorLogits(passOf(shape, parameters, batch), batch.noise), batch),
    );
    this.bounding = compile(backend, layout, (parameters, batch) => {
      const { logits, kl } = encoded(passOf(shape, parameters, batch), batch);
      return { loss: meanLoss(logits, batch).value, kl: kl.value };
    });
    this.writer = new Writer(shape, backend);
    this.adversary = adversary && new Adversary(shape, backend, this.writer, adversary, weightDecay);
  }

  /** One update of the model and of any discriminator. Gives the measures before it; with nothing scored, it changes nothing. */
  async step(
    examples: Examples,
    conditions: Conditions,
    learningRate: number,
    discriminatorRate = 0,
  ): Promise<Measures> {
    const { gradients, contest, ...measures } = await this.gradients(examples, conditions);
    const norm = normOf(gradients);
    if (!Number.isFinite(measures.terms.objective + norm + normOf(contest?.ofDiscriminator ?? {})))
      throw new DivergedError();
    if (scoredPositions(examples).length === 0) return measures;
    this.optimiser.update(gradients, norm, learningRate);
    if (contest) this.adversary?.learn(contest, discriminatorRate);
    return measures;
  }

  /** The objective's gradient before clipping. */
  async gradients(
    examples: Examples,
    { klWeight, freeBits, stream }: Conditions,
  ): Promise<Measures & { gradients: Weights; contest?: Contest }> {
    this.gate.checkStep(examples);
    const padded = paddedRows(examples, 0, examples.rows);
    const inputs = {
      ...batchOf(padded, this.shape.vocabSize),
      noise: noiseOf(padded, this.shape.bits, substream(stream, 0)),
      present: presentIn(padded),
      similarity: similarityOf(padded),
      klWeight: Float32Array.of(klWeight),
      freeBits: Float32Array.of(freeBits),
    };
    const { loss, klByBit, ...results } = await this.training.run(this.current, inputs, padded.rows);
    const gradients = mapValues(this.current, (_, name) => results[name]);
    const terms: Record<string, number> = { objective: loss[0] };
    for (const [name, [value]] of Object.entries(results)) if (!(name in gradients)) terms[name] = value;
    const positionsToAToken = sum(inputs.present) / Math.max(1, scoredPositions(padded).length);
    const measures = { klByBit: [...klByBit], elbo: terms.reconstruction + sum(klByBit) * positionsToAToken };
    if (!this.adversary) return { ...measures, terms, gradients };

    const { weight } = this.adversary;
    const contest = await this.adversary.contest(this.current, padded, substream(stream, 1));
    return {
      ...measures,
      terms: { ...terms, ...contest.terms, objective: terms.objective + weight * contest.terms.adversarial },
      gradients: mapValues(gradients, (values, name) =>
        values.map((value, at) => value + weight * contest.ofModel[name][at]),
      ),
      contest,
    };
  }

  /** Scores with the latent from the prior, so no position knows a later token. Takes any number of rows. */
  async score(examples: Examples, stream: Stream): Promise<Scores> {
    return scoreInParts(this.gate, examples, ({ first, part, batch }) => {
      const noise = noiseOf(part, this.shape.bits, stream, (row) => first + row);
      return this.scoring.run(this.current, { ...batch, noise }, part.rows);
    });
  }

  /** The bound, with one latent for each row from the encoder. The KL is that of all positions, scored or not. */
  async bound(examples: Examples, stream: Stream): Promise<Bound> {
    let [reconstruction, kl] = [0, 0];
    for (const { first, part, batch } of partsOf(this.gate, examples)) {
      const noise = noiseOf(part, this.shape.bits, stream, (row) => first + row);
      const results = await this.bounding.run(this.current, { ...batch, noise, present: presentIn(part) }, part.rows);
      reconstruction += results.loss[0] * scoredPositions(part).length;
      kl += sum(results.kl);
    }
    if (!Number.isFinite(reconstruction + kl)) throw new DivergedError();
    const tokens = Math.max(1, scoredPositions(examples).length);
    return { elbo: (reconstruction + kl) / tokens, kl: Math.max(0, kl) / tokens };
  }

  /** The model's own tokens in place of the labels. Rows with the same number in `latents` share one latent from the prior. */
  async write(examples: Examples, latents: readonly number[], stream: Stream): Promise<Int32Array> {
    const labels = examples.labels.slice();
    for (const { first, part } of partsOf(this.gate, examples)) {
      const noise = noiseOf(part, this.shape.bits, substream(stream, 0), (row) => latents[first + row] ?? 0);
      const draws = noiseOf(part, 1, substream(stream, 1), (row) => first + row);
      const written = await this.writer.write(this.current, part, noise, draws);
      for (let row = 0; row < Math.min(part.rows, examples.rows - first); row++) {
        labels.set(
          written.labels.subarray(row * part.length, row * part.length + examples.length),
          (first + row) * examples.length,
        );
      }
    }
    return labels;
  }

  /** A copy of the model's weights, without the discriminator's. */
  weights(): Weights {
    return mapValues(this.current, (values) => values.slice());
  }

  dispose(): void {
    this.gate.close(
      this.training,
      this.scoring,
      this.bounding,
      this.writer,
      ...(this.adversary ? [this.adversary] : []),
    );
  }
}
