/** A discriminator that learns to tell the data's continuations from the model's, and the loss that it gives the model. */

import { numpy as np } from '@jax-js/jax';
import { type Stream, substream } from '../../engine/random/hash';
import { NO_LOSS } from '../../engine/rows/batch';
import { maskedFrame } from '../attention';
import type { Backend } from '../backend';
import { batchOf, type Examples } from '../batch';
import { stored } from '../kernels';
import { embed, linear, oneHot, rmsNorm, softmax, softplus, spread } from '../operations';
import { AdamW, normOf } from '../optimiser';
import { compile, lossAndGradients, type Program } from '../program';
import { add, apply, Tensor } from '../tensor';
import { type Pass, passOf, wholeBlock } from '../transformer';
import { mapValues, type Weights } from '../weights';
import { CONTINUATION_TOKENS, openings, PROMPT_TOKENS } from './continuation';
import { noiseOf, presentIn } from './inputs';
import { priorLogits } from './network';
import { isKey, lengthsOf, meansOfRows, sharesOf } from './padding';
import { discriminatorLayoutOf, type FreeShape, freeLayoutOf } from './shape';
import type { Writer } from './writer';

/** `given` is 0 at a token that the position before it wrote, and `sign` is 1 if rows should pass as real, or else -1. */
type Input = 'present' | 'given' | 'sign';

/**
 * Binary cross-entropy, averaged over the rows. A continuation is read only through `written`, which is one-hot at the
 * picked positions, so there is no way to judge it that the gradient does not take.
 */
function judged(
  { parameters, batch, frame }: Pass,
  { present, given, sign }: Record<Input, Tensor>,
  written: Tensor,
): Tensor {
  const weight = (name: string) => parameters[`discriminator.${name}.weight`];
  const prompts = apply((vectors) => vectors.mul(given.value), embed(weight('embed_tokens'), batch));
  const input = add(prompts, spread(linear(weight('written'), written), batch));
  const hidden = wholeBlock(parameters, 'discriminator.block', maskedFrame(frame, isKey(present, frame)), input);
  const votes = linear(weight('head'), rmsNorm(weight('norm'), hidden));
  const losses = softplus(apply((values) => meansOfRows(values, present, frame).mul(sign.value).neg(), votes));
  const isRow = new Tensor(lengthsOf(present, frame).greater(0).astype(np.float32));
  return apply((values) => values.mul(sharesOf(isRow)).sum(), losses);
}

export interface AdversaryOptions {
  /** The weight of the adversarial loss in the model's loss. */
  readonly weight: number;
  /** The discriminator's initial weights, which are copied. */
  readonly weights: Weights;
}

export interface Contest {
  readonly terms: { readonly adversarial: number; readonly discriminator: number };
  /** The gradients of the adversarial loss for the model, and of the discriminator's loss for the discriminator. */
  readonly ofModel: Weights;
  readonly ofDiscriminator: Weights;
  /** The model's continuations. */
  readonly written: Examples;
}

export class Adversary {
  readonly weight: number;
  private readonly current: Weights;
  private readonly optimiser: AdamW;
  private readonly judging: Program<Input>;
  private readonly fooling: Program<Input | 'noise'>;

  constructor(
    private readonly shape: FreeShape,
    backend: Backend,
    private readonly writer: Writer,
    options: AdversaryOptions,
    weightDecay: number,
  ) {
    const [own, ofModel] = [discriminatorLayoutOf(shape), freeLayoutOf(shape)];
    this.weight = options.weight;
    this.current = mapValues(own, (_, name) => options.weights[name].slice());
    this.optimiser = new AdamW(own, this.current, weightDecay);
    const writtenIn = ({ batch }: Pass) => stored(oneHot(batch.labels.value, shape.vocabSize));
    this.judging = compile(backend, own, (parameters, batch) => {
      const pass = passOf(shape, parameters, batch);
      return lossAndGradients(judged(pass, batch, new Tensor(writtenIn(pass))), parameters);
    });
    this.fooling = compile(backend, { ...own, ...ofModel }, (parameters, batch) => {
      const pass = passOf(shape, parameters, batch);
      // Straight through: a sampled token has no gradient, so it takes that of the chances that it was drawn from.
      const written = new Tensor(writtenIn(pass), [softmax(priorLogits(pass, batch.noise))], ({ value }) => [value]);
      return lossAndGradients(
        judged(pass, batch, written),
        mapValues(ofModel, (_, name) => parameters[name]),
      );
    });
  }

  /** Has the model continue the rows, with its latent from the prior. It changes nothing. */
  async contest(model: Weights, examples: Examples, stream: Stream): Promise<Contest> {
    const real = openings(examples, PROMPT_TOKENS, CONTINUATION_TOKENS);
    const { rows, length, labels } = real;
    const noise = noiseOf(real, this.shape.bits, substream(stream, 0));
    const written = await this.writer.write(model, real, noise, noiseOf(real, 1, substream(stream, 1)));
    const present = presentIn(real);
    const given = present.map((_, at) => Number(at % length === 0 || labels[at - 1] === NO_LOSS));
    const inputs = (of: Examples, sign: number) => ({
      ...batchOf(of, this.shape.vocabSize),
      present,
      given,
      sign: Float32Array.of(sign),
    });

    const { loss: lossOnReal, ...onReal } = await this.judging.run(this.current, inputs(real, 1), rows);
    const { loss: lossOnWritten, ...onWritten } = await this.judging.run(this.current, inputs(written, -1), rows);
    const { loss, ...ofModel } = await this.fooling.run(
      { ...this.current, ...model },
      { ...inputs(written, 1), noise },
      rows,
    );
    return {
      terms: { adversarial: loss[0], discriminator: (lossOnReal[0] + lossOnWritten[0]) / 2 },
      ofModel,
      ofDiscriminator: mapValues(onReal, (values, name) =>
        values.map((value, at) => (value + onWritten[name][at]) / 2),
      ),
      written,
    };
  }

  learn({ ofDiscriminator }: Contest, learningRate: number): void {
    this.optimiser.update(ofDiscriminator, normOf(ofDiscriminator), learningRate);
  }

  dispose(): void {
    this.judging.dispose();
    this.fooling.dispose();
  }
}
