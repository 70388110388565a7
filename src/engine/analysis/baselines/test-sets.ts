/** What a model is tested on, as a trial and a bundle's `probe.py` both describe it. */
import type { EditSet, ProbeFile } from '../../edits/edit-set';
import { describeGroup, type Fate, fateOf, isReverse } from '../../edits/groups';
import type { ProbeSet } from '../../facts/corpus/probes';
import type { FactsDataset } from '../../facts/dataset';
import type { ExposureBand } from '../../facts/exposure/exposure';
import { independentBits, isEntropyKnown } from '../../facts/graph/information';
import type { SequencesDataset, Split } from '../../sequences/dataset';
import { sequencesSchema } from '../../sequences/schema';
import { type Setting, settingsOf, type Values } from '../../settings/setting';
import { titleOfSplit } from '../sequences/split-titles';
import { groupBaselines, type ProbeFamily, probeFamilies } from './probe-baselines';
import { checkShortcuts, type Shortcut } from './shortcuts';
import { baselinesOf } from './split-baselines';

const SPLIT_LABELS: Partial<Record<string, string>> = {
  train: 'Training rows',
  val: 'Validation rows',
  test: 'Test rows',
};

/**
 * What an accuracy counts. A probe is right only if its whole answer is. In sequences, each answer of a task counts, or
 * each token if there are no labels.
 */
export type ScoredUnit = 'probes' | 'answers' | 'tokens';

export interface SetOutline {
  /** A probe file's path in the bundle, or a split's name. */
  readonly name: string;
  readonly label: string;
  readonly rows: number;
  readonly chance: number;
  readonly shortcut?: Shortcut;
  /** The accuracy of a perfect model, if that is known to be below 1. */
  readonly ceiling?: number;
  /** Whether this is a test that a task brings itself. Together, such tests answer the task's question. */
  readonly ownTest?: boolean;
  /** Whether a trial's verdict rests on this set. */
  readonly decides: boolean;
  /** What the edit should do to these probes. It is given only for probes in the form that the edit trains. */
  readonly fate?: Fate;
  /** How often the facts are stated, if they are those of a cohort or of a stretch of the long tail. */
  readonly band?: Pick<ExposureBand, 'cohort' | 'fewest' | 'most' | 'mean'>;
  /** Whether the probes are of facts that some sentences contradict. Such probes are in another set too. */
  readonly disputed?: boolean;
  /** For probes that ask for the subject, whether the corpus states their facts in that direction. */
  readonly backwards?: 'stated' | 'unstated';
  /** For one of several tests that differ in a setting: its value, and the lowest and highest in training. */
  readonly at?: { readonly axis: string; readonly value: number; readonly trained: readonly [number, number] };
}

const shortcutOf = (accuracy: number): Shortcut => ({ name: 'the commonest answer', accuracy });

const decides = ({ path, isTaught, isUnstated, isReworded, asksForSubject, band, isDisputed }: ProbeSet): boolean =>
  path.startsWith('validations/') && isTaught && !isUnstated && !isReworded && !asksForSubject && !band && !isDisputed;

export function familyOutline(family: ProbeFamily): SetOutline {
  const { path, label, rows, chance, commonest, band } = family;
  return {
    name: path,
    label,
    rows,
    chance,
    shortcut: shortcutOf(commonest),
    decides: decides(family),
    band: band && { cohort: band.cohort, fewest: band.fewest, most: band.most, mean: band.mean },
    disputed: family.isDisputed || undefined,
    backwards: family.asksForSubject ? (family.isTaught ? 'stated' : 'unstated') : undefined,
  };
}

export function editOutline(set: EditSet, { path, group, form, count }: ProbeFile): SetOutline {
  const { name } = group;
  const { chance, commonest } = groupBaselines(set.world, group);
  const isTrainedForm = form === set.forms.trained || isReverse(name);
  const { label } = describeGroup(name, set.scope.mode);
  const manner = path.startsWith('ft_questions/') ? ', as questions' : form.mannerInEdits || ', in another form';
  return {
    name: `${set.folder}/${path}`,
    label: isTrainedForm ? label : label + manner,
    rows: count,
    chance,
    shortcut: shortcutOf(commonest),
    decides: false,
    fate: isTrainedForm && name !== 'censored' ? fateOf(name, set.scope.kind) : undefined,
  };
}

/**
 * The number of stated facts that are independent of each other, their entropy, and their probes. It is undefined for a
 * stored graph, whose entropy is not known.
 */
export function informationOf(dataset: FactsDataset): { set: ProbeSet; facts: number; bits: number } | undefined {
  const { design, counts, exposure } = dataset;
  if (!isEntropyKnown(design)) return undefined;
  const set = probeFamilies(dataset).find(decides);
  const correlated = design.correlated_pair ? exposure.seen.size : 0;
  return set && { set, facts: counts.statedObjectFacts - correlated, bits: independentBits(dataset) };
}

export function scoredUnitOf({ train }: SequencesDataset): ScoredUnit {
  return train.labelled ? 'answers' : 'tokens';
}

/** Whether a split is a test that can differ from training only in its settings. */
const isSettingTest = ({ name, ownTest }: Split): boolean => name.startsWith('test') && !ownTest;

/** The setting that tells the most tests apart, if two or more differ in one. */
function axisOf({ splits }: SequencesDataset): Setting | undefined {
  const tests = splits.filter(isSettingTest);
  const valuesOf = ({ key }: Setting): number => new Set(tests.map(({ design }) => (design as Values)[key])).size;
  const keys = new Set(tests.flatMap(({ overrides }) => Object.keys(overrides)));
  const varied = settingsOf(sequencesSchema).filter((setting) => keys.has(setting.key) && valuesOf(setting) > 1);
  return varied.sort((a, b) => valuesOf(b) - valuesOf(a))[0];
}

function placeOf({ train }: SequencesDataset, split: Split, { key, label }: Setting): SetOutline['at'] {
  // Training has every value from a `min_` setting to its `max_`.
  const bounds = ['min_', 'max_'].map((end) => key.replace(/^(min|max)_/, end));
  const trained = train.parts.flatMap(({ design }) =>
    bounds.flatMap((bound) => (design as Values)[bound] ?? []).map(Number),
  );
  return {
    axis: label,
    value: Number((split.design as Values)[key]),
    trained: [Math.min(...trained), Math.max(...trained)],
  };
}

/** The best shortcut of each split that has one, by the split's name. */
export async function bestShortcuts(dataset: SequencesDataset): Promise<Record<string, Shortcut>> {
  const checks = await checkShortcuts(dataset);
  return Object.fromEntries(checks.map(({ split, shortcuts }) => [split, shortcuts[0]]));
}

/** One outline for each split, in the order of the splits. Shortcuts are slow to find, so they are given apart. */
export async function splitOutlines(
  dataset: SequencesDataset,
  shortcuts: Readonly<Record<string, Shortcut>> = {},
): Promise<SetOutline[]> {
  const { train, splits } = dataset;
  const axis = axisOf(dataset);
  const outlines: SetOutline[] = [];
  for (const split of splits) {
    const { name, rows, ownTest } = split;
    const { chanceAccuracy, highestAccuracy } = await baselinesOf(split);
    outlines.push({
      name,
      label: ownTest?.label ?? SPLIT_LABELS[name] ?? `Rows of ${titleOfSplit(split).replace('Test', 'test')}`,
      rows,
      chance: chanceAccuracy,
      shortcut: shortcuts[name],
      ceiling: highestAccuracy,
      ownTest: ownTest && true,
      decides: split === (splits[1] ?? train),
      at: axis && isSettingTest(split) ? placeOf(dataset, split, axis) : undefined,
    });
  }
  return outlines;
}
