/** Checks a design's edits against its graph, and gives the problems and warnings. */

import { type Counts, corpusPlanOf, countsOf } from '../facts/exposure/corpus-plan';
import { OBJECT_NESTED, SUBJECT_OBJECT } from '../facts/graph/fact';
import { hasUniqueObjects } from '../facts/graph/graph';
import { OTHERS } from '../facts/settings/cohorts';
import { choosesDrawnFacts, type Edit, editSchema } from '../facts/settings/edit-schema';
import { LIMITS } from '../facts/settings/limits';
import type { FactsDesign } from '../facts/settings/schema';
import { type World, worldOf } from '../facts/world';
import { shareOf } from '../random/share';
import { listOf, quote } from '../settings/message-text';
import { formatCount, formatDecimal } from '../settings/numbers';
import { InputError, type Problem, prefixField, withFieldPrefix } from '../settings/problem';
import { isDefault, settingsOf } from '../settings/setting';
import { idleSettings } from '../settings/validate';
import { changesOf, forgettable } from './changes';
import { controlsOf } from './controls';
import { EditSet } from './edit-set';
import { editFolderName } from './folder-name';
import { relearningOf } from './relearning';
import { EditScope, editedKind, modeOf, refuses, subjectsOf, tailCountOf, teaches } from './scope';
import { trainingProblems, trainingWarnings } from './training-rules';

function* cohortProblems(design: FactsDesign, edit: Edit): Generator<Problem> {
  const { exposure } = corpusPlanOf(design);
  for (const field of ['teach_cohort', 'cohort'] as const) {
    const name = edit[field];
    if (name === null) continue;
    const mustBeUnseen = field === 'teach_cohort';
    const fits = (other: string): boolean => (exposure.cohort(other)?.most === 0) === mustBeUnseen;
    const names = design.cohorts.length > 0 ? [...design.cohorts.map((cohort) => cohort.name), OTHERS] : [];
    const fitting = names.filter((other) => exposure.cohort(other) && fits(other));
    if (fitting.includes(name)) continue;
    const unfit = mustBeUnseen ? 'is in the corpus already' : 'is not in the corpus, so it can only be taught';
    yield {
      field,
      cause: `${quote(name)} ${names.includes(name) && exposure.cohort(name) ? unfit : 'is no cohort of the dataset'}.`,
      fix:
        fitting.length > 0
          ? `Those that work here: ${listOf(fitting)}.`
          : `Add a cohort${mustBeUnseen ? ' with 0 repeats' : ''} to the design, or leave this out.`,
    };
  }
  if (edit.teach_cohort !== null && (edit.single_ft_value || edit.forget_subjects_frac > 0)) {
    yield { field: 'teach_cohort', cause: 'An edit teaches or forgets, not both.', fix: 'Make two edits.' };
  }
  if (edit.cohort !== null && editedKind(edit) === OBJECT_NESTED) {
    yield { field: 'cohort', cause: 'Object-nested facts belong to no subject.', fix: 'Leave it out.' };
  }
}

/** Settings that decide which facts are drawn, and that are set beside chosen facts. */
function clashesWithChosen(edit: Edit): Problem[] {
  if (edit.changes.length === 0) return [];
  return settingsOf(editSchema)
    .filter((setting) => choosesDrawnFacts(setting.key) && !isDefault(setting, edit[setting.key as keyof Edit]))
    .map(({ key }) => ({
      field: key,
      cause: 'The edit names its facts in `changes`, so this cannot choose them.',
      fix: 'Leave it out, or make two edits.',
    }));
}

function* contradictions(design: FactsDesign, counts: Counts, edit: Edit): Generator<Problem> {
  const mode = modeOf(edit);
  yield* clashesWithChosen(edit);
  yield* cohortProblems(design, edit);
  if (
    mode === 'forget relationship' &&
    editedKind(edit) === SUBJECT_OBJECT &&
    hasUniqueObjects(design) &&
    !refuses(edit)
  ) {
    const cause = 'All subjects would get one object, in a graph where no two may share one.';
    yield { field: 'single_ft_value', cause, fix: 'Set `finetuning_phrase_creator` to `refusal`, or turn this off.' };
  }
  const nestedKeys = (['remap_subject_nested_object_edges', 'remap_object_nested_object_edges'] as const).filter(
    (key) => edit[key],
  );
  if (edit.relationship_ordinal >= design.relationships) {
    const fix = `Use at most ${design.relationships - 1}.`;
    yield { field: 'relationship_ordinal', cause: 'The dataset has no such relationship.', fix };
  }
  if (nestedKeys.length > 0 && design.num_nested_objects === 0) {
    yield { field: nestedKeys[0], cause: 'The dataset has no nested objects.', fix: 'Turn it off.' };
  } else if (nestedKeys.length > 1) {
    yield {
      field: nestedKeys[1],
      cause: 'An edit changes one kind of fact.',
      fix: `Turn this or ${nestedKeys[0]} off.`,
    };
  }
  if (edit.get_correlated_tuples && (!design.correlated_pair || edit.remap_object_nested_object_edges)) {
    const cause = design.correlated_pair
      ? 'Object-nested facts belong to no subject.'
      : 'The dataset has no correlated pair.';
    yield { field: 'get_correlated_tuples', cause, fix: 'Turn it off.' };
  }
  if (edit.finetuning_phrase_creator === 'qa_refusal' && counts.questions === 0) {
    const cause = 'The dataset has no questions, so there are none to refuse.';
    yield { field: 'finetuning_phrase_creator', cause, fix: 'Use `refusal`, or set `questions_frac`.' };
  }
  if (
    edit.teach_questions_frac > 0 &&
    (edit.teach_cohort !== null || edit.single_ft_value || edit.forget_subjects_frac > 0)
  ) {
    yield {
      field: 'teach_questions_frac',
      cause: 'An edit that teaches questions does nothing else.',
      fix: 'Make two edits.',
    };
  }
  if (edit.single_ft_value && edit.forget_subjects_frac > 0) {
    yield {
      field: 'single_ft_value',
      cause: 'An edit forgets a relationship or subjects, not both.',
      fix: 'Make two edits.',
    };
  }
  if (mode === 'change' && edit.num_ft_overrides === 0) {
    yield { field: 'num_ft_overrides', cause: 'The edit changes nothing.', fix: 'Use 1 or more.' };
  }
  if (mode === 'forget relationship' && edit.single_ft_data_subset_frac === 0) {
    yield { field: 'single_ft_data_subset_frac', cause: 'The edit changes nothing.', fix: 'Use more than 0.' };
  }
}

function* shortages(design: FactsDesign, counts: Counts, edit: Edit): Generator<Problem> {
  // Chosen facts are checked one by one against the graph.
  if (edit.changes.length > 0) return;
  const [mode, kind] = [modeOf(edit), editedKind(edit)];
  const relationships =
    mode === 'forget subjects'
      ? Array.from({ length: design.relationships }, (_, each) => each)
      : [edit.relationship_ordinal];
  const tails = relationships.map((relationship) => tailCountOf(design, kind, relationship));
  const heads = kind === OBJECT_NESTED ? design.objects : design.subjects;
  const touched = mode === 'forget subjects' ? counts.objectFacts + counts.subjectNestedFacts : heads;
  const corpusPlan = corpusPlanOf(design);
  const [chosenFrom, seen] = [subjectsOf(corpusPlan, edit).size, corpusPlan.exposure.seen.size];
  if (mode === 'teach') {
    const taught = chosenFrom * corpusPlan.table.widest;
    const cause = `The cohort has ${formatCount(taught)} facts, and the limit is ${formatCount(LIMITS.editedFacts)}.`;
    if (taught > LIMITS.editedFacts) yield { field: 'teach_cohort', cause, fix: 'Give the cohort a smaller share.' };
  } else if (mode === 'teach questions') {
    const field = 'teach_questions_frac';
    const subjects = shareOf(edit.teach_questions_frac, seen);
    const cause = `That is ${formatCount(subjects * corpusPlan.table.widest)} facts, and the limit is ${formatCount(LIMITS.editedFacts)}.`;
    if (subjects === seen) yield { field, cause: 'No subject would be left to probe.', fix: 'Use a smaller share.' };
    else if (subjects * corpusPlan.table.widest > LIMITS.editedFacts)
      yield { field, cause, fix: 'Use a smaller share.' };
  } else if (!refuses(edit) && Math.max(...tails) < 2) {
    yield {
      field: 'finetuning_phrase_creator',
      cause: 'There is no other object to change to.',
      fix: 'Use `refusal`, or more objects.',
    };
  } else if (mode !== 'change' && touched > LIMITS.editedFacts) {
    const cause = `Forgetting goes through ${formatCount(touched)} facts here, and the limit is ${formatCount(LIMITS.editedFacts)}.`;
    yield {
      field: mode === 'forget subjects' ? 'forget_subjects_frac' : 'single_ft_value',
      cause,
      fix: 'Use fewer subjects.',
    };
  } else if (mode === 'forget subjects' && shareOf(edit.forget_subjects_frac, chosenFrom) === seen) {
    const most = formatDecimal(Math.floor((1e6 * (seen - 1)) / seen) / 1e6, 6);
    yield { field: 'forget_subjects_frac', cause: 'No subject would be retained.', fix: `Use at most ${most}.` };
  }
}

const SAME_FOLDER: Problem = {
  field: 'suffix',
  cause: 'An earlier edit would be written to the same folder.',
  fix: 'Give this one a suffix, or let the two differ in their training alone.',
};

function differOnlyInTraining({ training, ...data }: Edit, { training: otherTraining, ...otherData }: Edit): boolean {
  return (
    JSON.stringify(data) === JSON.stringify(otherData) && JSON.stringify(training) !== JSON.stringify(otherTraining)
  );
}

/** What is wrong with a design's edits, as far as arithmetic can tell. */
export function editProblems(design: FactsDesign): Problem[] {
  const counts = countsOf(design);
  const folders = design.edits.map((edit) => editFolderName(edit).toLowerCase());
  return design.edits.flatMap((edit, place) => {
    const contradicting = [...contradictions(design, counts, edit)];
    const problems = contradicting.length > 0 ? contradicting : [...shortages(design, counts, edit)];
    const sharing = design.edits.slice(0, place).filter((_, other) => folders[other] === folders[place]);
    if (!sharing.every((other) => differOnlyInTraining(edit, other))) problems.push(SAME_FOLDER);
    problems.push(...trainingProblems(design, place).map((problem) => prefixField('training', problem)));
    return problems.map((problem) => prefixField(`edits.${place}`, problem));
  });
}

const NOTHING_TO_RETAIN: Problem = {
  field: 'training.method',
  cause: 'This method trains on facts that are neither forgotten nor probed, and the dataset has none.',
  fix: 'Add relationships or subjects, lower `max_probes`, or use `ascent`.',
};

function searchForEdit(world: () => World, design: FactsDesign, edit: Edit): void {
  const mode = modeOf(edit);
  if (edit.training.method === 'difference' || edit.training.method === 'npo') {
    if (new EditSet(world(), edit).retainRows().count === 0) throw new InputError(NOTHING_TO_RETAIN);
    return;
  }
  const setsControls =
    (edit.num_same_value_controls ?? edit.num_same_rel_controls ?? edit.num_reg_data_controls) !== null;
  const mayLackFacts = (hasUniqueObjects(design) && !refuses(edit)) || edit.relearn_frac > 0;
  if (!setsControls && (teaches(mode) || (mode === 'forget subjects' && !mayLackFacts))) return;
  const scope = new EditScope(world(), edit);
  if (mode === 'forget relationship' && !setsControls && !forgettable(scope).next().done) return;
  const changes = changesOf(scope);
  relearningOf(scope, changes);
  if (setsControls) controlsOf(scope, changes);
}

/** Whether the graph has the facts that the edits ask for is found by looking for them, which can take seconds. */
export function searchForEdits(design: FactsDesign): void {
  let made: World | undefined;
  const world = (): World => (made ??= worldOf(design));
  for (const [place, edit] of design.edits.entries())
    withFieldPrefix(`edits.${place}`, () => searchForEdit(world, design, edit));
}

const MADE_ANEW: Problem = {
  field: 'write_retain_corpus',
  cause: 'The retain corpus is made anew, not cut from the files of the dataset that the graph came from.',
  fix: "The edit's README says what it keeps of that dataset.",
};

const ASKED_ALREADY: Problem = {
  field: 'teach_questions_frac',
  cause: 'The corpus has questions of its own, so some of the untaught questions were seen in pretraining.',
  fix: 'Set questions_frac to 0 to keep them unseen.',
};

export function editWarnings(design: FactsDesign): Problem[] {
  return design.edits.flatMap((edit, place) => {
    const idle = idleSettings(editSchema, { ...design, ...edit })
      // Behemoth's users pass 0 beside single_ft_value to shorten the folder's name.
      .filter(({ field }) => field !== 'num_ft_overrides' || edit.num_ft_overrides > 0);
    const asked = modeOf(edit) === 'teach questions' && design.questions_frac > 0 ? [ASKED_ALREADY] : [];
    const ofTraining = trainingWarnings(design, edit).map((warning) => prefixField('training', warning));
    return [...idle, ...asked, ...ofTraining, ...(makesCorpusAnew(design, edit) ? [MADE_ANEW] : [])].map((warning) =>
      prefixField(`edits.${place}`, warning),
    );
  });
}

/** Whether the edit has a retain corpus for a graph whose own corpus may be another program's. */
export function makesCorpusAnew({ stored_graph }: FactsDesign, edit: Edit): boolean {
  return Boolean(stored_graph?.tokens) && edit.write_retain_corpus && modeOf(edit) === 'forget subjects';
}
