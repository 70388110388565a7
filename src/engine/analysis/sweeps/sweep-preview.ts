/** The statistics of every variant of a sweep. */
import type { Design } from '../../design/design';
import { type SweptValue, variantsOf } from '../../design/sweep';
import { factsDatasetOf } from '../../facts/dataset';
import type { CodeRunner } from '../../sequences/custom-code';
import { sequencesDatasetOf } from '../../sequences/dataset';
import { shortcutFigures } from '../baselines/baseline-figures';
import { factsFigures, graphFigures } from '../facts/facts-preview';
import { type Figure, withArrived } from '../preview';
import { inNats } from '../sequences/sequence-charts';
import { sequencesPreview } from '../sequences/sequences-preview';

export interface VariantFigures {
  readonly values: readonly SweptValue[];
  readonly figures: readonly Figure[];
  /** Whether some of the figures are from a sample. */
  readonly sampled: boolean;
}

async function figuresOf(design: Design, runCode: CodeRunner): Promise<Omit<VariantFigures, 'values'>> {
  if (design.kind === 'sequences') {
    const dataset = sequencesDatasetOf(design, runCode);
    const preview = await sequencesPreview(dataset, 'quick', 'main');
    const figures = withArrived(preview.figures, await shortcutFigures(dataset));
    // Variants share an axis, so the entropy has one unit whether or not a loss stands beside it.
    return { figures: figures.map(inNats), sampled: preview.refinable };
  }
  const dataset = factsDatasetOf(design);
  const { figures, sampled } = graphFigures(dataset);
  return { figures: [...factsFigures(dataset), ...figures], sampled };
}

export async function sweepFigures(design: Design, runCode: CodeRunner): Promise<VariantFigures[]> {
  const rows: VariantFigures[] = [];
  for (const { values, design: variant } of variantsOf(design))
    rows.push({ values, ...(await figuresOf(variant, runCode)) });
  return rows;
}
