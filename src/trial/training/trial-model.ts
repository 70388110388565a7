import { type Backend, type Examples, Learner, type Scores, type Weights } from '../../model';
import type { Bound } from '../../model/free/learner';
import type { TestSet, TrialData } from '../data/trial-data';
import type { TrialPlan } from '../planning/plan';
import type { Sampling } from './sampling';

/** A model of either kind, for one phase. Wait for each call before making the next. */
export interface TrialModel {
  /** The next update. Gives a value for each of its curves, among them `train_loss`. */
  step(examples: Examples, learningRate: number): Promise<Readonly<Record<string, number>>>;
  /** No score knows a later token. A model with a latent adds its bound. */
  score(examples: Examples): Promise<Scores & { readonly bound?: Bound }>;
  /** What its latent decides, if it has one. */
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
