/** A tiny Llama that trains on rows of tokens. This loads jax-js; `cost`, `shape`, `errors` and `export` do not. */
export type { Backend } from './backend';
export { type Examples, NO_LABEL } from './batch';
export { chooseBackend } from './choose-backend';
export { flopsPerToken, MAX_STEP_BYTES, stepBytes } from './cost';
export { DivergedError, OutOfMemoryError } from './errors';
export { llamaConfig, safetensorsOf, type TokenSettings } from './export';
export { Learner, type LearnerOptions, type Scores } from './learner';
export { learningRateAt } from './optimiser';
export { checkShape, parameterCount, type Shape } from './shape';
export { initialWeights, type Weights } from './weights';
