/** The numbers of a trial that a sweep can plot, and that earlier runs are compared on. */
import type { SetOutline } from '../../engine/analysis/baselines/test-sets';
import { editFolderOf, isOfEdit } from '../data/phase-names';
import { PRETRAIN } from '../data/trial-data';
import type { Sampling } from '../training/sampling';
import { type EditMeasure, editMeasuresOf } from './edit-measures';
import { editScoresOf, relearningResultsOf } from './edit-scores';
import { type Estimate, lossEstimate, numberEstimate, type ShareKey, shareEstimate } from './estimates';
import { hasHeldOutWordings } from './held-out-wordings';
import { ownTestResults } from './own-tests-lead';
import type { Result, TrialReport } from './report';
import { headlineOf, inferredResults } from './verdict';

export interface Quantity {
  /** The same quantity has the same ID in every variant of a sweep, though an edit's folder may differ. */
  readonly id: string;
  readonly label: string;
  /** The quantity as the subject of a sentence, such as "the share of facts that follow the edit". */
  readonly noun: string;
  readonly isShare: boolean;
  readonly estimate: Estimate;
  /** What a guess would score, and how many probes each run was tested on. */
  readonly chance?: number;
  readonly rows?: number;
  /** The test, if this is the accuracy on one that a task brings itself. */
  readonly ownTest?: SetOutline;
  /** The setting's value, if this is the accuracy on one of several tests that differ in a setting. */
  readonly testedAt?: number;
}

type Name = Pick<Quantity, 'id' | 'label' | 'noun' | 'ownTest' | 'testedAt'>;

const shareNamed = (id: string, label: string): Name => ({
  id,
  label,
  noun: `the share of ${label[0].toLowerCase()}${label.slice(1)}`,
});

function accuracyNamed(id: string, set: SetOutline): Name {
  const caveat = hasHeldOutWordings([set]) ? ' (often low, as some words are new to the model)' : '';
  const { at, ownTest } = set;
  const rows = at
    ? `at ${at.value} (${at.axis.toLowerCase()})`
    : `on ${ownTest ? 'the ' : ''}${set.label.toLowerCase()}`;
  return {
    id,
    label: `Accuracy ${rows}${caveat}`,
    noun: `the accuracy ${rows}`,
    ownTest: ownTest ? set : undefined,
    testedAt: at?.value,
  };
}

/** Nothing, if there are no such results or they lack the measure. */
function shareOf(report: TrialReport, name: Name, results: readonly Result[], key: ShareKey = 'accuracy'): Quantity[] {
  if (results.length === 0 || results.some((result) => result[key] === undefined)) return [];
  const estimate = shareEstimate(report, results, key);
  const chance = key === 'accuracy' || key === 'among_objects' ? results[0].chance : undefined;
  return [{ ...name, isShare: true, estimate, chance, rows: estimate.rows }];
}

export function measureQuantity(report: TrialReport, { id, label, after, key }: EditMeasure): Quantity[] {
  return shareOf(report, shareNamed(id, label), after, key);
}

/** The first is the edit's own question. */
function editQuantities(report: TrialReport, place: number): Quantity[] {
  const phase = report.phases[place];
  const all = editScoresOf(report, phase.name);
  const guessed = shareNamed('reference', 'Forgotten facts that a model which never saw them answers');
  const refused = shareNamed('refused', 'Unchanged facts that are refused');
  const quantities = [
    ...editMeasuresOf(report, phase).flatMap((measure) => measureQuantity(report, measure)),
    ...shareOf(report, guessed, relearningResultsOf(report, phase.name).reference),
    ...shareOf(report, refused, all.with('survives').results('after'), 'refusals'),
    ...all.groups.flatMap(({ set, after }) =>
      shareOf(report, accuracyNamed(set.name.slice(editFolderOf(set.name).length), set), [after]),
    ),
  ];
  const isOnlyEdit = report.phases.length === 2;
  return quantities.map((quantity) => ({
    ...quantity,
    id: `edit ${place} ${quantity.id}`,
    label: isOnlyEdit ? quantity.label : `Edit ${place}: ${quantity.label}`,
    noun: isOnlyEdit ? quantity.noun : `${quantity.noun} after edit ${place}`,
  }));
}

function latentQuantities(report: TrialReport, results: readonly Result[]): Quantity[] {
  if (results[0].elbo === undefined) return [];
  const byRun = (report.runs ?? [{ samples: report.sampling?.measures }]).flatMap(({ samples }) => samples ?? []);
  const sampled = (id: string, label: string, numberOf: (measures: Sampling['measures']) => number | undefined) => {
    const values = byRun.flatMap((measures) => numberOf(measures) ?? []);
    if (values.length === 0) return [];
    const { interval, ...estimate } = numberEstimate(values);
    const bounded = interval && ([Math.max(0, interval[0]), Math.min(1, interval[1])] as const);
    return { ...shareNamed(id, label), isShare: true, estimate: { ...estimate, interval: bounded } };
  };
  const nats = (key: 'elbo' | 'kl', label: string, noun: string): Quantity => ({
    id: key,
    label,
    noun,
    isShare: false,
    estimate: lossEstimate(report, results, key),
  });
  return [
    sampled(
      'secret',
      `Samples with one latent that agree on ${byRun[0]?.secret?.name}`,
      ({ secret }) => secret?.shared,
    ),
    nats('elbo', 'Negative ELBO, in nats', 'the negative ELBO'),
    nats('kl', 'KL, in nats', 'the KL'),
    sampled('shared', 'Tokens that are equal under one latent', ({ tokens }) => tokens.shared),
    sampled('formed', 'Samples that are well formed', ({ secret }) => secret?.well_formed),
  ].flat();
}

function pretrainingQuantities(report: TrialReport): Quantity[] {
  const results = headlineOf(report)?.results;
  if (!results) return [];
  const { sets, scores, phases } = report;
  const ofSet = (result: Result) => shareOf(report, accuracyNamed(result.set, sets[result.set]), [result]);
  const isOfCorpus = ({ set }: Result) => !phases.some(({ name }) => isOfEdit(set, name));
  const inferred = [...ownTestResults(report), ...inferredResults(report)];
  const others = report.results.filter(
    (result) => result.phase === PRETRAIN && isOfCorpus(result) && ![...results, ...inferred].includes(result),
  );
  const accuracyName =
    scores === 'probes'
      ? shareNamed('accuracy', 'Facts that are learned')
      : accuracyNamed('accuracy', sets[results[0].set]);
  const accuracy = shareOf(report, accuracyName, results);
  const loss = {
    id: 'loss',
    label: 'Loss, in nats',
    noun: 'the loss',
    isShare: false,
    estimate: lossEstimate(report, results),
  };
  return [
    ...latentQuantities(report, results),
    ...inferred.flatMap(ofSet),
    ...(scores === 'tokens' ? [loss, ...accuracy] : [...accuracy, loss]),
    ...shareOf(report, shareNamed('among', 'Facts that are picked among objects'), results, 'among_objects'),
    ...others.flatMap(ofSet),
  ];
}

/** All that a report has so far. Once its run is over, the first answers the design's own question. */
export function quantitiesOf(report: TrialReport): Quantity[] {
  const ofEdits = report.phases.flatMap((_, place) => (place > 0 ? editQuantities(report, place) : []));
  return [...ofEdits, ...pretrainingQuantities(report)];
}
