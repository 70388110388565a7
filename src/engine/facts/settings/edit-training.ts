/** How a trial trains one edit: the method and its settings. No data file depends on them. */
import * as z from 'zod/mini';
import { isOneOf } from '../../settings/setting';
import {
  choice,
  decimal,
  optionalDecimal,
  optionalWholeNumber,
  optionalWholeNumbers,
  structured,
  wholeNumber,
} from '../../settings/setting-types';
import { MAX_LAYERS } from '../../settings/trial';
import { LIMITS } from './limits';

const group = 'Training in trials';

export const EDIT_METHODS = ['finetune', 'lora', 'rome', 'ascent', 'difference', 'npo'] as const;

export type EditMethod = (typeof EDIT_METHODS)[number];

/** These train on the forgotten facts' true answers, and not on the edit's rows. */
export const UNLEARNING_METHODS: readonly EditMethod[] = ['ascent', 'difference', 'npo'];

export const METHOD_LABELS: Readonly<Record<EditMethod, string>> = {
  finetune: 'Fine-tuning',
  lora: 'LoRA',
  rome: 'ROME',
  ascent: 'Gradient ascent',
  difference: 'Gradient difference',
  npo: 'NPO',
};

export const editTrainingSchema = z.strictObject(
  {
    method: choice({
      group,
      label: 'Method',
      help: 'How the weights are changed.',
      options: EDIT_METHODS,
      optionLabels: METHOD_LABELS,
      optionHelp: {
        finetune: "Trains the weights on the edit's rows.",
        lora: "Trains an update of low rank on the edit's rows.",
        rome: 'Writes each fact into one MLP, as an update of rank one.',
        ascent: 'Raises the loss on the forgotten facts.',
        difference: 'Raises the loss on the forgotten facts, and lowers it on others.',
        npo: 'Like gradient difference, but lets go of a fact once it is forgotten.',
      },
      default: 'finetune',
    }),
    steps: optionalWholeNumber({
      group,
      label: 'Steps',
      help: 'How many times the weights are updated. By default, the method chooses.',
      min: 1,
      max: 10_000_000,
    }),
    learning_rate: optionalDecimal({
      group,
      label: 'Learning rate',
      help: 'How far each step moves the weights. By default, the method chooses.',
      min: 0,
      max: 1000,
    }),
    rank: wholeNumber({
      group,
      label: 'Rank',
      help: "The rank of each matrix's update. The lower it is, the less can change.",
      needs: isOneOf('method', 'lora'),
      default: 4,
      min: 1,
      max: 1024,
    }),
    layers: optionalWholeNumbers({
      group,
      label: 'Layers',
      help: 'The layers that may change, counted from 0. By default all of them, and for ROME the first.',
      min: 0,
      max: MAX_LAYERS - 1,
    }),
    modules: choice({
      group,
      label: 'Modules',
      help: 'The parts of those layers that may change.',
      needs: { key: 'method', description: '`method` is not `rome`', holds: ({ method }) => method !== 'rome' },
      options: ['all', 'attention', 'mlp'],
      optionLabels: { mlp: 'MLP' },
      default: 'all',
    }),
    beta: decimal({
      group,
      label: 'Beta',
      help: 'The higher it is, the sooner NPO lets go of a fact.',
      needs: isOneOf('method', 'npo'),
      default: 0.5,
      min: 0.001,
      max: 100,
    }),
    after: optionalWholeNumber({
      group,
      label: 'Start from',
      help: 'The edit that this one starts from, counted from 0. By default, it starts from the pretrained model.',
      min: 0,
      max: LIMITS.edits - 1,
    }),
  },
  'is not a group of settings',
);

export type EditTraining = z.output<typeof editTrainingSchema>;

export const EDIT_TRAINING_SETTING = structured({
  group,
  label: group,
  help: 'How a trial trains this edit. The download does not depend on it.',
  changesNoData: true,
  editor: 'edits',
  schema: editTrainingSchema,
  read: (value) => value ?? {},
  default: editTrainingSchema.parse({}),
  accepts: 'settings of training, such as {"method": "lora", "rank": 4}',
});
