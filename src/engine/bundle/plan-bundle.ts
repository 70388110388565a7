import type { Design } from '../design/design';
import { factsDatasetOf } from '../facts/dataset';
import type { CodeRunner } from '../sequences/custom-code';
import { sequencesDatasetOf } from '../sequences/dataset';
import { factsPlan } from './facts-plan';
import type { BundlePlan } from './plan';
import { sequencesPlan } from './sequences-plan';

/** Without `runCode`, a design with code of its own is refused when its rows are asked for. */
export function planBundle(design: Design, runCode?: CodeRunner): BundlePlan {
  return design.kind === 'facts'
    ? factsPlan(factsDatasetOf(design))
    : sequencesPlan(sequencesDatasetOf(design, runCode));
}
