import { editSchema } from '../facts/edit-schema';
import { formatCount } from '../settings/numbers';
import { type Setting, settingsOf, type Values } from '../settings/setting';
import { trialSchema } from '../settings/trial';
import { type Design, SCHEMAS } from './single-design';

export interface Difference {
  /** Such as `subjects`, `trial.steps` or `edits.0.suffix`. */
  readonly path: string;
  readonly label: string;
  readonly before: string;
  readonly after: string;
}

function describe(value: unknown): string {
  if (typeof value === 'boolean') return value ? 'on' : 'off';
  if (value === undefined) return '–';
  if (value === null) return 'auto';
  if (typeof value === 'object') return Object.keys(value).length === 0 ? 'none' : JSON.stringify(value);
  return Number.isSafeInteger(value) ? formatCount(Number(value)) : String(value);
}

function differencesIn(
  settings: readonly Setting[],
  before: Values,
  after: Values,
  prefix = '',
  owner = '',
): Difference[] {
  return settings
    .map(({ key, label }) => ({
      path: prefix + key,
      label: owner + label,
      before: describe(before[key]),
      after: describe(after[key]),
    }))
    .filter((difference) => difference.before !== difference.after);
}

function factsDifferences(before: Design, after: Design): Difference[] {
  if (before.kind !== 'facts' || after.kind !== 'facts') return [];
  const graphs = [before, after].map(({ stored_graph }) => (stored_graph ? 'opened' : 'drawn'));
  const isSameGraph =
    before.stored_graph === after.stored_graph || describe(before.stored_graph) === describe(after.stored_graph);
  const ofGraph = {
    path: 'stored_graph',
    label: 'Graph',
    before: graphs[0],
    after: graphs[0] === graphs[1] ? 'another' : graphs[1],
  };
  const ofCount = {
    path: 'edits',
    label: 'Edits',
    before: String(before.edits.length),
    after: String(after.edits.length),
  };
  return [
    ...(isSameGraph ? [] : [ofGraph]),
    ...(ofCount.before === ofCount.after ? [] : [ofCount]),
    ...before.edits
      .slice(0, after.edits.length)
      .flatMap((edit, place) =>
        differencesIn(settingsOf(editSchema), edit, after.edits[place], `edits.${place}.`, `Edit ${place + 1}: `),
      ),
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
