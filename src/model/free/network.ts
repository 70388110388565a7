/** The Free Transformer (Fleuret, 2025): a causal model whose second half also reads a latent code at each position. */
import { numpy as np } from '@jax-js/jax';
import { sigmoid } from '../operations';
import { add, apply, Tensor } from '../tensor';
import { hiddenBefore, meanLoss, type Pass } from '../transformer';
import { codesOf, klOfBits, sampledCodes } from './bits';
import { bitLogitsOf } from './encoders';
import { logitsGiven } from './injections';
import { sharesOf } from './padding';
import { type FreeShape, middleLayer } from './shape';
import { TERMS, type TermName } from './terms';

/** The logits with every code equally likely, and no encoder. */
export function priorLogits(pass: Pass<FreeShape>, noise: Tensor): Tensor {
  const codes = new Tensor(codesOf(0.5, noise, pass.shape.bits));
  return logitsGiven(pass, hiddenBefore(pass, middleLayer(pass.shape)), codes);
}

export type EncoderInput = 'noise' | 'present';

/**
 * Runs the model with codes from the encoder, which has seen later tokens. `kl` is [bits, positions], and 0 in the
 * padding.
 */
export function encoded(
  pass: Pass<FreeShape>,
  { noise, present }: Record<EncoderInput, Tensor>,
): Record<'logits' | 'bitLogits' | 'kl', Tensor> {
  const hidden = hiddenBefore(pass, middleLayer(pass.shape));
  const bitLogits = bitLogitsOf(pass, hidden, present);
  const kl = apply((ofBits) => ofBits.mul(present.value), klOfBits(bitLogits));
  return { logits: logitsGiven(pass, hidden, sampledCodes(bitLogits, noise)), bitLogits, kl };
}

export type TrainingInput = EncoderInput | 'similarity' | 'klWeight' | 'freeBits';
export type TermWeights = Readonly<Partial<Record<TermName, number>>>;

export interface Objective {
  readonly total: Tensor;
  /** The terms of the objective, before they are weighted. */
  readonly terms: Readonly<Record<string, Tensor>>;
  /** The KL of each bit, as a mean over the positions. */
  readonly klByBit: np.Array;
}

export function objectiveOf(
  pass: Pass<FreeShape>,
  inputs: Record<TrainingInput, Tensor>,
  weights: TermWeights,
): Objective {
  const { present, similarity, klWeight, freeBits } = inputs;
  const { logits, bitLogits, kl } = encoded(pass, inputs);
  const shares = new Tensor(sharesOf(present));
  const excess = apply((ofBits) => np.maximum(ofBits.sum(0).sub(freeBits.value), 0).mul(shares.value).sum(), kl);
  const terms: Record<string, Tensor> = { reconstruction: meanLoss(logits, pass.batch), excess_kl: excess };
  let total = add(
    terms.reconstruction,
    apply((value) => value.mul(klWeight.value.reshape([])), excess),
  );

  const plans = { chances: sigmoid(bitLogits), present, similarity, frame: pass.frame };
  for (const [name, term] of Object.entries(TERMS)) {
    const weight = weights[name as TermName];
    if (!weight) continue;
    terms[name] = term(plans);
    total = add(
      total,
      apply((value) => value.mul(weight), terms[name]),
    );
  }
  return { total, terms, klByBit: kl.value.mul(shares.value).sum(1) };
}
