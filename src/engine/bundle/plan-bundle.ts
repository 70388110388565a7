import type { Design } from '../design/design';
import { factsDatasetOf } from '../facts/dataset';
import { factsPlan } from './facts-plan';
import type { BundlePlan } from './plan';

export function planBundle(design: Design): BundlePlan {
  return factsPlan(factsDatasetOf(design));
}
