/** Lists the settings in which two designs differ, in words that the page can show. */
import { type Edit, editSchema } from '../facts/settings/edit-schema';
import { editTrainingSchema } from '../facts/settings/edit-training';
import { formatCount } from '../settings/numbers';
import { type Setting, settingsOf, type Values } from '../settings/setting';
import { trialSchema } from '../settings/trial';
import { labelOfPath, labelOfValue } from './labels';
import { type Design, SCHEMAS } from './single-design';

export interface Difference {
  /** The path of the setting, such as `subjects`, `trial.steps` or `edits.0.suffix`. */
  readonly path: string;
  readonly label: string;
  readonly before: string;
  readonly after: string;
}

/** The settings whose keys the user chose: the names of relationships, and the symbols of a grammar. */
const USER_KEYED = ['phrases', 'rules'];

function describe(path: string, value: unknown): string {
  if (value === undefined) return '–';
  if (value === null) return 'auto';
  if (typeof value === 'object') return describeParts(path, value);
  return Number.isSafeInteger(value) ? formatCount(Number(value)) : labelOfValue(path, value);
}

/** A list or a record, in words: `Seed 1, 2, 3; Repeats 5, 10`. */
function describeParts(path: string, whole: object): string {
  const parts = Object.entries(whole).filter(([, part]) => part !== undefined);
  const isNested = parts.some(([, part]) => typeof part === 'object' && part !== null);
  const texts = parts.map(([key, part]) => {
    if (Array.isArray(whole)) return describe(path, part);
    if (key === 'name') return String(part);
    return `${USER_KEYED.includes(path) ? key : labelOfPath(key)} ${describe(key, part)}`;
  });
  return texts.join(isNested ? '; ' : ', ') || 'none';
}

const isSame = (before: unknown, after: unknown): boolean =>
  before === after || JSON.stringify(before) === JSON.stringify(after);

function differencesIn(
  settings: readonly Setting[],
  before: Values,
  after: Values,
  prefix = '',
  labelPrefix = '',
): Difference[] {
  return settings
    .filter(({ key }) => !isSame(before[key], after[key]))
    .map(({ key, label }) => ({
      path: prefix + key,
      label: labelPrefix + label,
      before: describe(prefix + key, before[key]),
      after: describe(prefix + key, after[key]),
    }));
}

function editDifferences(before: Edit, after: Edit, place: number): Difference[] {
  const [path, label] = [`edits.${place}.`, `Edit ${place + 1}: `];
  const plain = settingsOf(editSchema).filter(({ key }) => key !== 'training');
  const ofTraining = settingsOf(editTrainingSchema);
  return [
    ...differencesIn(plain, before, after, path, label),
    ...differencesIn(ofTraining, before.training, after.training, `${path}training.`, `${label}Training: `),
  ];
}

function factsDifferences(before: Design, after: Design): Difference[] {
  if (before.kind !== 'facts' || after.kind !== 'facts') return [];
  const graphs = [before, after].map(({ stored_graph }) => (stored_graph ? 'opened' : 'drawn'));
  const graphDifference = {
    path: 'stored_graph',
    label: 'Graph',
    before: graphs[0],
    after: graphs[0] === graphs[1] ? 'another' : graphs[1],
  };
  const countDifference = {
    path: 'edits',
    label: 'Edits',
    before: String(before.edits.length),
    after: String(after.edits.length),
  };
  return [
    ...(isSame(before.stored_graph, after.stored_graph) ? [] : [graphDifference]),
    ...(countDifference.before === countDifference.after ? [] : [countDifference]),
    ...before.edits
      .slice(0, after.edits.length)
      .flatMap((edit, place) => editDifferences(edit, after.edits[place], place)),
  ];
}

/** The settings in which two designs of one kind differ, with their values as text. */
export function differencesOf(before: Design, after: Design): Difference[] {
  const plain = settingsOf(SCHEMAS[after.kind]).filter(({ key }) => key !== 'edits' && key !== 'trial');
  return [
    ...differencesIn(plain, before, after),
    ...factsDifferences(before, after),
    ...differencesIn(settingsOf(trialSchema), before.trial, after.trial, 'trial.'),
  ];
}
