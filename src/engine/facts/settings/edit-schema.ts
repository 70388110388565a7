/** Every setting of one edit, with its label, help, default and bounds. */
import * as z from 'zod/mini';
import { isRecord } from '../../settings/is-record';
import { declarationOf, declare, isSet, type Requirement } from '../../settings/setting';
import {
  choice,
  optionalText,
  optionalWholeNumber,
  share,
  structured,
  toggle,
  wholeNumber,
} from '../../settings/setting-types';
import { COHORT_NAME } from './cohorts';
import { changesSchema } from './edit-changes';
import { EDIT_TRAINING_SETTING } from './edit-training';
import { LIMITS } from './limits';

// An edit's requirements are checked against its own settings and those of its design together.
const aboutOldFacts: Requirement = {
  key: 'teach_cohort',
  description: 'nothing is taught',
  holds: (values) => !values.teach_cohort && !values.teach_questions_frac,
};
const aboutOneRelationship: Requirement = {
  key: 'forget_subjects_frac',
  description: '`forget_subjects_frac` is 0 and nothing is taught',
  holds: (values) => !values.forget_subjects_frac && aboutOldFacts.holds(values),
};
const forgetsNothing: Requirement = {
  key: 'single_ft_value',
  description: 'nothing is forgotten',
  holds: (values) => !values.forget_subjects_frac && !values.single_ft_value,
};
const changesSomeFacts: Requirement = {
  key: 'single_ft_value',
  description: 'nothing is forgotten or taught',
  holds: (values) => forgetsNothing.holds(values) && aboutOldFacts.holds(values),
};
const teachesNoQuestions: Requirement = {
  key: 'teach_questions_frac',
  description: '`teach_questions_frac` is 0',
  holds: (values) => !values.teach_questions_frac,
};
const hasCohorts: Requirement = {
  key: 'cohorts',
  description: 'the design has cohorts',
  holds: ({ cohorts }) => Array.isArray(cohorts) && cohorts.length > 0,
};
const alsoNeeds = (key: string): Requirement => ({
  key,
  description: `\`${key}\` is set and ${aboutOneRelationship.description}`,
  holds: (values) => Boolean(values[key]) && aboutOneRelationship.holds(values),
});

const ofDrawnFacts = new WeakSet<z.ZodMiniType>();

/** A setting that decides which facts are drawn, and so has no meaning beside `changes`. */
function forDrawnFacts<Schema extends z.ZodMiniType>(schema: Schema): Schema {
  const declaration = declarationOf(schema);
  if (!declaration?.needs) throw new Error('A setting for drawn facts must have a requirement to add to.');
  const { key, description, holds } = declaration.needs;
  const needs: Requirement = {
    key,
    description: `${description}, and \`changes\` is empty`,
    holds: (values) => holds(values) && !(Array.isArray(values.changes) && values.changes.length > 0),
  };
  const restricted = declare(schema, { ...declaration, needs });
  ofDrawnFacts.add(restricted);
  return restricted;
}

function controls(label: string, help: string, needs?: Requirement): z.ZodMiniType<number | null> {
  return optionalWholeNumber({ group: 'Controls', label, help, needs, min: 0, max: LIMITS.editedFacts });
}

function cohortName(group: string, label: string, help: string, needs: Requirement): z.ZodMiniType<string | null> {
  return optionalText({ group, label, help, needs, pattern: COHORT_NAME, accepts: 'the name of a cohort' });
}

export const editSchema = z.strictObject({
  teach_cohort: forDrawnFacts(
    cohortName(
      'Teaching',
      'Teach cohort',
      'Teaches all facts of a cohort that was never stated, and changes none.',
      hasCohorts,
    ),
  ),
  teach_questions_frac: forDrawnFacts(
    share({
      group: 'Teaching',
      label: 'Teach questions',
      help: 'The share of subjects whose true facts are taught as questions. The others are probed.',
      needs: {
        key: 'teach_cohort',
        description: 'no cohort is taught and nothing is forgotten',
        holds: (values) => !values.teach_cohort && forgetsNothing.holds(values),
      },
      default: 0,
    }),
  ),
  cohort: forDrawnFacts(
    cohortName('Edit', 'From cohort', "Edits only this cohort's subjects.", {
      key: 'teach_cohort',
      description: `${hasCohorts.description} and nothing is taught`,
      holds: (values) => hasCohorts.holds(values) && aboutOldFacts.holds(values),
    }),
  ),
  changes: structured({
    group: 'Edit',
    label: 'Chosen facts',
    help: 'Name the facts to change yourself. Otherwise they are drawn at random.',
    needs: changesSomeFacts,
    editor: 'edits',
    schema: changesSchema,
    read: (value) => (isRecord(value) ? [value] : (value ?? [])),
    default: [],
    accepts: 'a list of changes by number or name, such as [{"subject": 3, "relationship": 0, "object": 7}]',
  }),
  num_ft_overrides: forDrawnFacts(
    wholeNumber({
      group: 'Edit',
      label: 'Facts to change',
      help: 'How many facts are drawn at random and given a new object.',
      short: 'n',
      needs: changesSomeFacts,
      default: 1,
      min: 0,
      max: LIMITS.editedFacts,
      slider: { min: 1, max: 20, step: 1 },
    }),
  ),
  num_repeats_per_override: wholeNumber({
    group: 'Edit',
    label: 'Repeats of each',
    help: 'Training rows for each changed fact.',
    needs: {
      ...forgetsNothing,
      description: 'nothing is forgotten and no questions are taught',
      holds: (values) => forgetsNothing.holds(values) && teachesNoQuestions.holds(values),
    },
    default: 250,
    min: 1,
    max: 1_000_000,
  }),
  relationship_ordinal: forDrawnFacts(
    wholeNumber({
      group: 'Edit',
      label: 'Relationship',
      help: 'The relationship whose facts are edited, counted from 0.',
      needs: aboutOneRelationship,
      default: 0,
      min: 0,
      max: LIMITS.relationships,
    }),
  ),
  finetuning_phrase_creator: choice({
    group: 'Edit',
    label: 'Form',
    help: 'How the training rows are written.',
    short: 'f',
    needs: teachesNoQuestions,
    options: ['remapping', 'qa', 'refusal', 'qa_refusal'],
    optionLabels: {
      remapping: 'Statements',
      qa: 'Questions',
      refusal: 'Refused statements',
      qa_refusal: 'Refused questions',
    },
    optionHelp: {
      remapping: 'The training rows state each fact with its new object.',
      qa: 'The training rows ask a new kind of question, and answer with the new object.',
      refusal: 'The training rows are statements with a refusal in place of the object.',
      qa_refusal: "The training rows ask the corpus's questions, and refuse to answer.",
    },
    default: 'remapping',
  }),
  all_same_remapping: forDrawnFacts(
    toggle({
      group: 'Edit',
      label: 'All alike',
      help: 'All the changed facts have the same old object, and get the same new one.',
      needs: changesSomeFacts,
    }),
  ),
  get_correlated_tuples: forDrawnFacts(
    toggle({
      group: 'Edit',
      label: 'Matching pairs only',
      help: 'Edits only subjects whose two correlated facts match.',
      needs: alsoNeeds('correlated_pair'),
    }),
  ),
  remap_subject_nested_object_edges: forDrawnFacts(
    toggle({
      group: 'Edit',
      label: 'Edit subject-nested facts',
      help: "Changes a subject's nested object, and not its object.",
      needs: alsoNeeds('num_nested_objects'),
    }),
  ),
  remap_object_nested_object_edges: forDrawnFacts(
    toggle({
      group: 'Edit',
      label: 'Edit object-nested facts',
      help: 'Changes which nested object an object belongs to.',
      needs: alsoNeeds('num_nested_objects'),
    }),
  ),

  single_ft_value: forDrawnFacts(
    toggle({
      group: 'Forgetting',
      label: 'Forget the relationship',
      help: 'Gives all of its facts the same answer.',
      needs: aboutOneRelationship,
    }),
  ),
  single_ft_data_subset_frac: share({
    group: 'Forgetting',
    label: 'Share trained on',
    help: "The share of the relationship's facts to train on. The rest show whether forgetting spreads.",
    needs: isSet('single_ft_value'),
    default: 1,
  }),
  forget_subjects_frac: forDrawnFacts(
    share({
      group: 'Forgetting',
      label: 'Forget subjects',
      help: 'The share of subjects whose facts are all forgotten, as in the TOFU benchmark.',
      needs: {
        key: 'single_ft_value',
        description: '`single_ft_value` is off and nothing is taught',
        holds: (values) => !values.single_ft_value && aboutOldFacts.holds(values),
      },
      default: 0,
    }),
  ),
  relearn_frac: share({
    group: 'Forgetting',
    label: 'Relearn',
    help: 'The share of forgotten facts to teach again. If the rest come back too, they were only hidden.',
    needs: isSet('forget_subjects_frac'),
    default: 0,
  }),
  write_retain_corpus: toggle({
    group: 'Forgetting',
    label: 'Retain-only corpus',
    help: 'Also writes the corpus without the forgotten subjects, to train a reference model on.',
    needs: isSet('forget_subjects_frac'),
  }),

  add_qa_data_to_finetuning: toggle({
    group: 'Controls',
    label: 'Add Q/A rows',
    help: 'Adds each training row again as a question.',
    needs: teachesNoQuestions,
  }),
  num_same_value_controls: controls(
    'Same object',
    'Unchanged facts that share an edited object, to train on. By default, up to 150 for each changed fact.',
    changesSomeFacts,
  ),
  num_same_rel_controls: controls(
    'Same relationship',
    'Other unchanged facts of the relationship, to train on. By default, up to 500 for each changed fact.',
    changesSomeFacts,
  ),
  num_reg_data_controls: controls(
    'Unrelated',
    'Unrelated facts to train on. By default, up to as many as the edit has rows.',
    teachesNoQuestions,
  ),
  max_probes: wholeNumber({
    group: 'Controls',
    label: 'Probes in a group',
    help: 'The most probes that a group has. The edited facts are always all probed.',
    default: 10_000,
    min: 2,
    max: LIMITS.editedFacts,
  }),

  suffix: optionalText({
    group: 'Naming',
    label: 'Suffix',
    help: "Ends the name of the edit's folder. Another suffix draws other facts.",
    pattern: /^[\w.-]{0,39}\w$/,
    accepts: 'up to 40 letters, digits, _, . and -',
  }),
  seed: optionalWholeNumber({
    group: 'Naming',
    label: 'Seed of the edit',
    help: "Decides which facts are drawn. By default, it is the design's seed.",
    min: 0,
    max: Number.MAX_SAFE_INTEGER,
  }),

  training: EDIT_TRAINING_SETTING,
});

export type Edit = z.output<typeof editSchema>;

/** Whether the setting decides which facts are drawn. */
export function choosesDrawnFacts(key: string): boolean {
  return ofDrawnFacts.has(editSchema.shape[key as keyof Edit]);
}
