/** What a model is tested on, as a trial and a bundle's `probe.py` both describe it. */
import type { EditSet, ProbeFile } from '../edits/edit-set';
import { type Fate, fateOf, GROUP_LABELS, isReverse } from '../edits/groups';
import type { FactsDataset } from '../facts/dataset';
import type { Band } from '../facts/exposure';
import { independentBits } from '../facts/information';
import type { ProbeSet } from '../facts/probes';
import { labelsOf, NO_LOSS } from '../formats/token-split';
import type { SequencesDataset, Split } from '../sequences/dataset';
import { soleGenerator } from '../sequences/schema';
import { indexesUpTo } from './chart';
import { groupBaselines, type ProbeFamily, probeFamilies } from './probe-baselines';
import { checkShortcuts, type Shortcut } from './shortcuts';

const CHANCE_TOKENS = 50_000;
const SPLIT_LABELS = { train: 'Training rows', val: 'Validation rows', test: 'Test rows' };

/** A probe is right only if its whole answer is. In sequences each answer of a task counts, or else each token. */
export type Scores = 'probes' | 'answers' | 'tokens';

export interface SetOutline {
  /** A probe file's path in the bundle, or a split's name. */
  readonly name: string;
  readonly label: string;
  readonly rows: number;
  readonly chance: number;
  readonly shortcut?: Shortcut;
  /** Whether the verdict rests on it. */
  readonly decides: boolean;
  /** For an edit's probes, in the form that the edit trains. */
  readonly fate?: Fate;
  /** For the facts of a cohort or of a stretch of the long tail. */
  readonly band?: Pick<Band, 'cohort' | 'fewest' | 'most' | 'mean'>;
  /** For probes that ask for the subject, whether the corpus states them so. */
  readonly backwards?: 'stated' | 'unstated';
}

const shortcutOf = (accuracy: number): Shortcut => ({ name: 'the commonest answer', accuracy });

const decides = ({ path, isTaught, isUnstated, asksForSubject, band }: ProbeSet): boolean =>
  path.startsWith('validations/') && isTaught && !isUnstated && !asksForSubject && !band;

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
    backwards: family.asksForSubject ? (family.isTaught ? 'stated' : 'unstated') : undefined,
  };
}

export function editOutline(set: EditSet, { path, group, form, count }: ProbeFile): SetOutline {
  const { name } = group;
  const { chance, commonest } = groupBaselines(set.world, group);
  const isTrainedForm = form === set.forms.trained || isReverse(name);
  const otherForm = path.startsWith('ft_questions/') ? 'as questions' : 'in another form';
  return {
    name: `${set.folder}/${path}`,
    label: isTrainedForm ? GROUP_LABELS[name] : `${GROUP_LABELS[name]}, ${otherForm}`,
    rows: count,
    chance,
    shortcut: shortcutOf(commonest),
    decides: false,
    fate: isTrainedForm && name !== 'censored' ? fateOf(name, set.scope.kind) : undefined,
  };
}

/** The stated facts that tell nothing of each other, their entropy, and the probes of the subject-object facts. */
export function informationOf(dataset: FactsDataset): { set: ProbeSet; facts: number; bits: number } | undefined {
  const { design, counts, exposure } = dataset;
  const set = probeFamilies(dataset).find(decides);
  const correlated = design.correlated_pair ? exposure.seen.size : 0;
  return set && { set, facts: counts.statedObjectFacts - correlated, bits: independentBits(dataset) };
}

export function scoresOf({ design }: SequencesDataset): Scores {
  return soleGenerator(design)?.scored ? 'answers' : 'tokens';
}

/** Where no formula gives it: the share of the commonest token among those that are predicted. */
async function measuredChance(split: Split, scores: Scores): Promise<number> {
  const batch = await split.pick(indexesUpTo(Math.min(split.rows, Math.ceil(CHANCE_TOKENS / split.width))));
  const counts = new Map<number, number>();
  let [most, all] = [0, 0];
  for (let row = 0; row < batch.rows; row++) {
    for (const label of (scores === 'answers' ? labelsOf(batch, row) : batch.tokensOf(row)).subarray(1)) {
      if (label === NO_LOSS) continue;
      const count = (counts.get(label) ?? 0) + 1;
      counts.set(label, count);
      [most, all] = [Math.max(most, count), all + 1];
    }
  }
  return most / Math.max(1, all);
}

/** One for each split, in their order. */
export async function splitOutlines(dataset: SequencesDataset): Promise<SetOutline[]> {
  const { design, train, splits } = dataset;
  const checks = await checkShortcuts(dataset, 'thorough');
  const outlines: SetOutline[] = [];
  for (const split of splits) {
    const known = soleGenerator(design)?.baselines?.(split.design);
    outlines.push({
      name: split.name,
      label: SPLIT_LABELS[split.name],
      rows: split.rows,
      chance: known?.chanceAccuracy ?? (await measuredChance(split, scoresOf(dataset))),
      shortcut: checks.find((check) => check.split === split.name)?.shortcuts[0],
      decides: split === (splits[1] ?? train),
    });
  }
  return outlines;
}
