/** The size, cost and configuration of each kind of model, which can be known without loading the kernels. */
import type { TrialSettings } from '../../engine/settings/trial';
import { type StepCost, stepCost } from '../../model/cost';
import { freeConfig, plainConfig, type TokenSettings } from '../../model/export';
import { freeStepCost } from '../../model/free/cost';
import { type FreeShape, freeLayoutOf } from '../../model/free/shape';
import { type Shape, type WeightLayout, weightLayoutOf } from '../../model/shape';

export interface Architecture {
  readonly layout: WeightLayout;
  readonly needsSchedules: boolean;
  /** How to make it need less memory, as words that follow "Use". */
  readonly smaller: string;
  stepCost(rows: number, length: number, scoredShare: number): StepCost;
  /** The content of `config.json`. */
  config(tokens: TokenSettings): Record<string, unknown>;
}

/** The settings that do not apply to the model are left out, as the design's warnings say that they are. */
export function shapeOf(settings: TrialSettings, vocabSize: number): Shape {
  const { model, layers, width, heads, mixer, convolution, window } = settings;
  const mixing = model === 'transformer' && { mixer, convolution, window: mixer === 'attention' ? window : 0 };
  return { vocabSize, layers, width, heads, ...mixing };
}

export function freeShapeOf(
  { latent_dim, encoder, injection, num_injection_levels }: TrialSettings,
  shape: Shape,
): FreeShape {
  return { ...shape, bits: latent_dim, encoder, injection, levels: num_injection_levels };
}

const ARCHITECTURES: Record<TrialSettings['model'], (settings: TrialSettings, shape: Shape) => Architecture> = {
  transformer: (_, shape) => ({
    layout: weightLayoutOf(shape),
    needsSchedules: false,
    smaller: 'a smaller model',
    stepCost: (...sizes) => stepCost(shape, ...sizes),
    config: (tokens) => plainConfig(shape, tokens),
  }),
  free_transformer(settings, plain) {
    const shape = freeShapeOf(settings, plain);
    const hasAdversary = settings.adversarial_weight > 0;
    return {
      layout: freeLayoutOf(shape),
      needsSchedules: true,
      smaller: 'a smaller model or latent_dim',
      stepCost: (...sizes) => freeStepCost(shape, hasAdversary, ...sizes),
      config: (tokens) => freeConfig(shape, tokens),
    };
  },
};

export const architectureOf = (settings: TrialSettings, shape: Shape): Architecture =>
  ARCHITECTURES[settings.model](settings, shape);
