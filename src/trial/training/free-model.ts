import { sumOf } from '../../engine/arithmetic/sum';
import { streamOf, substream } from '../../engine/random/hash';
import { adaptedFreeBitsAt, klWeightAt } from '../../engine/sequences/schedules';
import {
  type Backend,
  discriminatorLayoutOf,
  drawWeights,
  FreeLearner,
  learningRateAt,
  type Weights,
} from '../../model';
import { freeShapeOf } from '../planning/architecture';
import type { TrialPlan } from '../planning/plan';
import { sampleGroups } from './sampling';
import type { TrialModel } from './trial-model';

/** The Free Transformer under the design's schedules. */
export async function freeModel(
  { shape, settings, schedules }: TrialPlan,
  weights: Weights,
  backend: Backend,
): Promise<TrialModel> {
  if (!schedules) throw new Error('This plan has no schedules.');
  const { seed, steps, adversarial_weight: weight } = settings;
  const learner = await FreeLearner.create({
    shape: freeShapeOf(settings, shape),
    weights,
    weightDecay: settings.weight_decay,
    backend,
    termWeights: {
      diversity: settings.diversity_weight,
      consistency: settings.consistency_weight,
      sparsity: settings.sparsity_weight,
    },
    adversary: weight > 0 ? { weight, weights: drawWeights(discriminatorLayoutOf(shape), seed) } : undefined,
  });
  const [ofSteps, ofTests, ofSamples] = ['steps', 'tests', 'samples'].map((use) => streamOf(seed, `latent of ${use}`));
  const kls: number[] = [];
  return {
    async step(examples, learningRate) {
      const step = kls.length;
      const [klWeight, freeBits] = [klWeightAt(schedules, step), adaptedFreeBitsAt(schedules, kls)];
      const conditions = { klWeight, freeBits, stream: substream(ofSteps, step) };
      const discriminatorRate = learningRateAt(step, steps, settings.disc_learning_rate);
      const { terms, klByBit, elbo } = await learner.step(examples, conditions, learningRate, discriminatorRate);
      const kl = sumOf(klByBit);
      kls.push(kl);
      const ofBits = Object.fromEntries(klByBit.map((value, bit) => [`kl/bit_${bit}`, value]));
      return { train_loss: elbo, ...terms, kl_weight: klWeight, free_bits: freeBits, kl, ...ofBits };
    },
    score: async (examples) => ({
      ...(await learner.score(examples, ofTests)),
      bound: await learner.bound(examples, ofTests),
    }),
    sample: (set, trialData) =>
      sampleGroups((examples, latents) => learner.write(examples, latents, ofSamples), set, trialData),
    weights: () => learner.weights(),
    dispose: () => learner.dispose(),
  };
}
