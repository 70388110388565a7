/** The phases that follow pretraining in a trial of facts: each edit, and the relearning of what it forgot. */

import { indexesUpTo } from '../../engine/analysis/charts/bins';
import { forgottenSubjects } from '../../engine/edits/changes';
import { type EditRows, type EditSet, editSetOf } from '../../engine/edits/edit-set';
import { editPhaseNames, methodNameOf } from '../../engine/edits/folder-name';
import { teaches } from '../../engine/edits/scope';
import type { FactsDataset } from '../../engine/facts/dataset';
import { type Fact, OBJECT_NESTED } from '../../engine/facts/graph/fact';
import { type EditMethod, UNLEARNING_METHODS } from '../../engine/facts/settings/edit-training';
import { FINETUNE_RATE_SHARE, finetuneMethod } from '../methods/finetune';
import { loraMethod } from '../methods/lora';
import type { Method } from '../methods/method';
import { romeMethod } from '../methods/rome';
import { ascentMethod, differenceMethod, npoMethod } from '../methods/unlearning';
import { RELEARNING_STEPS, type TrialPlan } from '../planning/plan';
import { editBatches } from './edit-batches';
import { referencePhaseOf, relearningPhaseOf } from './phase-names';
import { type Phase, PRETRAIN, type TestSet } from './trial-data';

const METHODS: Record<EditMethod, Method> = {
  finetune: finetuneMethod,
  lora: loraMethod,
  rome: romeMethod,
  ascent: ascentMethod,
  difference: differenceMethod,
  npo: npoMethod,
};

export interface EditContext {
  readonly dataset: FactsDataset;
  readonly plan: TrialPlan;
  readonly corpusSets: readonly TestSet[];
  readonly probesBySet: ReadonlyMap<EditSet, readonly TestSet[]>;
  /** The batches of pretraining, with only the sentences whose fact `keeps` accepts, if it is given. */
  corpusBatches(keeps?: (fact: Fact) => boolean): Phase['batchAt'];
}

const cellOf = ({ kind, head, relationship }: Fact): string => `${kind} ${head} ${relationship}`;

/** An edit's controls are drawn from the true facts, which include those that earlier edits have changed. */
function withoutUndoing(rows: EditRows, own: EditSet, earlier: readonly EditSet[]): EditRows {
  const changed = new Set(
    earlier.flatMap((set) => (teaches(set.scope.mode) ? [] : Array.from(set.changes.after, cellOf))),
  );
  if (changed.size === 0) return rows;
  for (const fact of own.changes.after) changed.delete(cellOf(fact));
  const kept = indexesUpTo(rows.count).filter((row) => !changed.has(cellOf(rows.at(row).fact)));
  return { count: kept.length, at: (row) => rows.at(kept[row]) };
}

export function editPhasesOf({ dataset, plan, corpusSets, probesBySet, corpusBatches }: EditContext): Phase[] {
  const { edits } = dataset.design;
  const names = editPhaseNames(edits);
  const probesOf = (place: number) => probesBySet.get(editSetOf(dataset, place)) ?? [];
  const earlierOf = (place: number): number[] => {
    const { after } = edits[place].training;
    return after === null ? [] : [...earlierOf(after), after];
  };
  return edits.map(({ training }, place): Phase => {
    // An edit is tested on the probes of those before it, to see that they last, and of those that start from it.
    const next = [...edits.keys()].filter((other) => edits[other].training.after === place);
    const probes = [place, ...earlierOf(place), ...next].flatMap(probesOf);
    const [set, ...earlier] = [place, ...earlierOf(place)].map((each) => editSetOf(dataset, each));
    return {
      name: names[place],
      method: methodNameOf(edits[place]),
      unlearns: UNLEARNING_METHODS.includes(training.method) || undefined,
      startsFrom: training.after === null ? PRETRAIN : names[training.after],
      stages: [],
      watched: probesOf(place).filter(({ outline }) => outline.fate),
      tested: [...corpusSets, ...new Set(probes)],
      ...METHODS[training.method]({
        set,
        training,
        plan,
        withoutUndoing: (rows) => withoutUndoing(rows, set, earlier),
        corpusBatchAt: corpusBatches(),
      }),
    };
  });
}

/** Part of the forgotten facts are taught again, to each edit's model and to one that never saw any of them. */
export function relearningPhasesOf({ dataset, plan, probesBySet, corpusBatches }: EditContext): Phase[] {
  const names = editPhaseNames(dataset.design.edits);
  const { steps, learning_rate } = plan.settings;
  return [...probesBySet].flatMap(([set, probes]) => {
    const rows = set.relearnRows();
    if (!rows) return [];
    const tested = probes.filter(({ outline }) => outline.name.includes('/not_relearned_'));
    const common = { stages: [], watched: [], tested };
    const forgotten = forgottenSubjects(set.scope);
    const reference: Phase = {
      ...common,
      name: referencePhaseOf(set.folder),
      steps,
      learningRate: learning_rate,
      batchAt: corpusBatches(({ kind, head }) => kind === OBJECT_NESTED || !forgotten.has(head)),
    };
    const starts = [...names.filter((_, place) => editSetOf(dataset, place) === set), reference.name];
    const relearning = starts.map(
      (startsFrom): Phase => ({
        ...common,
        name: relearningPhaseOf(startsFrom),
        startsFrom,
        steps: RELEARNING_STEPS,
        learningRate: learning_rate * FINETUNE_RATE_SHARE,
        batchAt: editBatches(dataset, rows, plan, 'relearning').batchAt,
      }),
    );
    return [reference, ...relearning];
  });
}
