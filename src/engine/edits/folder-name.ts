/** The names of an edit: its folder in a bundle, its phase in a trial, and its training in words. */
import type { Edit } from '../facts/settings/edit-schema';
import { type EditTraining, METHOD_LABELS, UNLEARNING_METHODS } from '../facts/settings/edit-training';
import { listOf } from '../settings/message-text';
import { type Mode, modeOf, refuses } from './scope';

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
  const ofChosen = edit.changes.length > 0 && [
    `${edit.changes.length}chosen_${edit.num_repeats_per_override}overriderepeats`,
  ];
  const ofSubjects: Partial<Record<Mode, string[]>> = {
    'forget subjects': [`forget${edit.forget_subjects_frac}`],
    teach: [`teach_${edit.teach_cohort}`, `${edit.num_repeats_per_override}repeats`],
  };
  const clauses = [
    `ft${edit.finetuning_phrase_creator.replace('_', '')}`,
    ...(ofSubjects[mode] ?? (ofChosen || ofRelationship)),
    mode !== 'teach' && edit.cohort !== null && `cohort_${edit.cohort}`,
    edit.add_qa_data_to_finetuning && 'wqadata',
    edit.all_same_remapping && 'allsame',
    edit.remap_subject_nested_object_edges && 'remapSNO',
    edit.remap_object_nested_object_edges && 'remapONO',
    edit.suffix,
  ];
  return clauses.filter(Boolean).join('_');
}

/** The parts of a tag, each of which is empty where its setting has no effect or is left to the method. */
function tagParts({ method, layers, modules, beta, steps, learning_rate, after }: EditTraining): string[] {
  return [
    layers === null ? '' : `layer${layers.join('-')}`,
    method === 'rome' || modules === 'all' ? '' : modules,
    method === 'npo' ? `beta${beta}` : '',
    steps === null ? '' : `steps${steps}`,
    learning_rate === null ? '' : `rate${learning_rate}`,
    after === null ? '' : `after${after}`,
  ];
}

/** The method, with the settings in which it differs from other trainings of the same method. */
function tagOf(training: EditTraining, all: readonly EditTraining[]): string {
  const { method, rank } = training;
  const rivals = all.filter((other) => other.method === method).map(tagParts);
  const telling = tagParts(training).filter((part, n) => part && rivals.some((parts) => parts[n] !== part));
  return [method === 'lora' ? `lora_rank${rank}` : method, ...telling].join('_');
}

/**
 * The name of each edit's phase in a trial, and of its saved model's folder. It is the name of the edit's folder. Where
 * edits share a folder, a tilde and a tag follow, as in `FOLDER~lora_rank4`.
 */
export function editPhaseNames(edits: readonly Edit[]): string[] {
  const folders = edits.map(editFolderName);
  const names = edits.map(({ training }, place) => {
    const sharing = edits.filter((_, other) => folders[other] === folders[place]).map((edit) => edit.training);
    return sharing.length === 1 ? folders[place] : `${folders[place]}~${tagOf(training, sharing)}`;
  });
  // Edits that differ only in a setting without effect have the same tag.
  return names.map((name, place) => (names.indexOf(name) < place ? `${name}_edit${place}` : name));
}

function describeWeights({ method, layers, modules }: EditTraining): string {
  if (method === 'rome') return `in layer ${layers?.[0] ?? 0}`;
  const inLayers = layers && `${layers.length > 1 ? 'layers' : 'layer'} ${listOf(layers.map(String))}`;
  if (modules === 'all') return inLayers ? `in ${inLayers}` : '';
  return `in the ${modules === 'mlp' ? 'MLP' : 'attention'} of ${inLayers ?? 'every layer'}`;
}

/** The method and the weights that it changes, such as "LoRA of rank 4 in the MLP of layer 0". Edits count from 1, as on the page. */
export function describeTraining(training: EditTraining): string {
  const { method, rank, after } = training;
  const weights = describeWeights(training);
  const name = method === 'finetune' && !weights ? 'Full fine-tuning' : METHOD_LABELS[method];
  const words = [name, method === 'lora' && `of rank ${rank}`, weights, after !== null && `after edit ${after + 1}`];
  return words.filter(Boolean).join(' ');
}

/** The name of an edit's method in the form and in the results. Fine-tuning forgets by what its rows teach, so that leads the name. */
export function methodNameOf(edit: Edit): string {
  const { training } = edit;
  const words = describeTraining(training);
  if (!modeOf(edit).startsWith('forget') || UNLEARNING_METHODS.includes(training.method)) return words;
  const means = training.method === 'finetune' ? words[0].toLowerCase() + words.slice(1) : words;
  return `${refuses(edit) ? 'Refusal' : 'Wrong answers'} by ${means}`;
}
