/** The `seed` setting, which designs of facts and of sequences share. */
import { wholeNumber } from './setting-types';

export const SEED_SETTING = wholeNumber({
  group: 'Output',
  label: 'Seed',
  help: 'The same design and seed give the same files.',
  default: 42,
  min: 0,
  max: Number.MAX_SAFE_INTEGER,
});
