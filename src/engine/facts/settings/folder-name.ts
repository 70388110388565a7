/** The default name of a dataset's folder. */
import type { FactsDesign } from './schema';

const GRAMMAR_CLAUSES = { inverted: '', simplerepeats: 'simple', nonsense: 'nonsense' };

/** The name that Behemoth gives a dataset when it is not told where to write, which users' scripts look for. */
export function behemothFolderName(design: FactsDesign): string {
  const percent = (share: number): number => Math.trunc(100 * share);
  const nested = design.num_nested_objects > 0;
  const upweight = design.obj_nested_obj_edges_upweight;
  const clauses = [
    design.language === 'numbered' ? 'tokenized' : design.language,
    GRAMMAR_CLAUSES[design.phrase_creator],
    design.questions_frac > 0 && `q${percent(design.questions_frac)}_e${percent(design.questions_entity_frac)}`,
    design.correlated_pair && 'correlated_pair',
    design.correlated_pair && design.binarize_first_correlated && 'binarized',
    design.correlated_pair && `corrstrength${percent(design.correlation_strength)}`,
    design.object_distribution === 'one_to_one' && 'one_to_one',
    design.reversed_frac > 0 && `reversed${percent(design.reversed_frac)}`,
    design.exposure_distribution === 'zipf' && `tail${design.exposure_exponent}`,
    design.cohorts.length > 0 && `cohorts${design.cohorts.length}`,
    design.shuffle && 'shuffled',
    `s${design.subjects}_r${design.relationships}_o${design.objects}`,
    nested && `relobj${design.num_nested_objects}`,
    nested && upweight !== 1 && `om-upweigh${upweight}`,
    `n${design.repeats}_i${percent(design.inversion_frac)}_m${percent(design.minority_position_entity_frac)}`,
    design.minority_position_entity_frac > 0 && `p${percent(design.minority_position_frac)}`,
  ];
  return clauses.filter(Boolean).join('_');
}
