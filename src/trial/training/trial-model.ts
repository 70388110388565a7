/**
 * The interface through which a trial trains either kind of model, and its implementation for the plain transformer.
 */
import { type Backend, type Examples, Learner, type Scores, type Weights } from '../../model';
import type { Bound } from '../../model/free/learner';
import type { TestSet, TrialData } from '../data/trial-data';
import type { TrialPlan } from '../planning/plan';
import type { Sampling } from './sampling';

/** A model of either kind, for one phase. Wait for each call before making the next. */
export interface TrialModel {
  /** Makes one update, and returns a value for each of the model's curves, among them `train_loss`. */
  step(examples: Examples, learningRate: number): Promise<Readonly<Record<string, number>>>;
  /** Scores each position without sight of later tokens. A model with a latent adds its ELBO. */
  score(examples: Examples): Promise<Scores & { readonly bound?: Bound }>;
  /** Measures what the model's latent decides, if it has one. */
  sample?(set: TestSet, trialData: TrialData): Promise<Sampling>;
  weights(): Weights;
  dispose(): void;
}

export async function plainModel(
  { shape, settings }: TrialPlan,
  weights: Weights,
  backend: Backend,
): Promise<TrialModel> {
  const learner = await Learner.create({ shape, weights, weightDecay: settings.weight_decay, backend });
  return {
    step: async (examples, learningRate) => ({ train_loss: await learner.step(examples, learningRate) }),
    score: (examples) => learner.score(examples),
    weights: () => learner.weights(),
    dispose: () => learner.dispose(),
  };
}
