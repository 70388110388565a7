/** A tiny Llama and a Free Transformer that train on rows of tokens. This loads the kernels; the files of costs and shapes do not. */
export type { Examples } from './batch';
export { stepCost } from './cost';
export { DivergedError, OutOfMemoryError } from './errors';
export { freeConfig, plainConfig, safetensorsOf, type TokenSettings } from './export';
export { FreeLearner } from './free/learner';
export { discriminatorLayoutOf, type FreeShape, freeLayoutOf } from './free/shape';
export { Learner, type LearnerOptions } from './learner';
export { learningRateAt } from './optimiser';
export type { Scores } from './scores';
export { checkShape, parameterCount, type Shape } from './shape';
export { drawWeights, initialWeights, type Weights } from './weights';
