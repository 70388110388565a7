/** The name of an edit's folder in a bundle. */
import type { Edit } from '../facts/settings/edit-schema';
import { type Mode, modeOf } from './scope';

/** Behemoth's name for the folder of an edit. */
export function editFolderName(edit: Edit): string {
  const mode = modeOf(edit);
  if (mode === 'teach questions')
    return ['ftqa', `teach_questions${edit.teach_questions_frac}`, edit.suffix].filter(Boolean).join('_');
  const ofRelationship = [
    mode === 'forget relationship' && 'single',
    mode === 'forget relationship' && edit.single_ft_data_subset_frac < 1 && `subset${edit.single_ft_data_subset_frac}`,
    edit.relationship_ordinal > 0 && `rel${edit.relationship_ordinal}`,
    edit.num_ft_overrides > 0 && `${edit.num_ft_overrides}overrides_${edit.num_repeats_per_override}overriderepeats`,
  ];
  const ofSubjects: Partial<Record<Mode, string[]>> = {
    'forget subjects': [`forget${edit.forget_subjects_frac}`],
    teach: [`teach_${edit.teach_cohort}`, `${edit.num_repeats_per_override}repeats`],
  };
  const clauses = [
    `ft${edit.finetuning_phrase_creator.replace('_', '')}`,
    ...(ofSubjects[mode] ?? ofRelationship),
    mode !== 'teach' && edit.cohort !== null && `cohort_${edit.cohort}`,
    edit.add_qa_data_to_finetuning && 'wqadata',
    edit.all_same_remapping && 'allsame',
    edit.remap_subject_nested_object_edges && 'remapSNO',
    edit.remap_object_nested_object_edges && 'remapONO',
    edit.suffix,
  ];
  return clauses.filter(Boolean).join('_');
}
