/** A tiny Llama and a Free Transformer that train on rows of tokens. This loads jax-js; `cost`, `shape`, `errors` and `export` do not. */
export type { Backend } from './backend';
export type { Examples } from './batch';
export { chooseBackend } from './choose-backend';
export { flopsPerToken, MAX_STEP_BYTES, stepBytes } from './cost';
export { DivergedError, OutOfMemoryError } from './errors';
export { freeConfig, llamaConfig, safetensorsOf, type TokenSettings } from './export';
export { FreeLearner } from './free/learner';
export { discriminatorLayoutOf, type FreeShape, freeLayoutOf } from './free/shape';
export { Learner, type LearnerOptions } from './learner';
export { learningRateAt } from './optimiser';
export type { Scores } from './scores';
export { checkShape, parameterCount, type Shape } from './shape';
export { drawWeights, initialWeights, type Weights } from './weights';
