/** Lets components find the model of a report, and ask the model worker about it. */
import { proxy, type Remote } from 'comlink';
import { useEffect, useMemo, useState } from 'react';
import type { Design } from '../../../engine/design/design';
import { messageOf } from '../../../engine/settings/message-text';
import { resultsOfRun } from '../../../trial/explore/run-results';
import type { ScoreDifference } from '../../../trial/explore/same-model';
import type { TrialReport } from '../../../trial/results/report';
import type { TrainedWeights } from '../../../trial/trial';
import { Bridge } from '../../../worker/bridge';
import type { ModelApi } from '../../../worker/model.worker';
import { Sandbox } from '../../../worker/sandbox';
import { latestOnly } from '../../state/latest';
import {
  createModelWorker,
  keptWeightsOf,
  keyOfRun,
  useTrainedModels,
  wereTrainedAgain,
} from '../../state/trained-models';
import { useMayRun } from '../../state/trust';

export interface KeptModel {
  readonly design: Design;
  readonly weights: TrainedWeights;
}

export type ModelQuestion<Answer> = (api: Remote<ModelApi>) => Promise<Answer>;

/** Opening a model takes a core, so it waits this long for the page to draw the results. */
const DRAWING_MILLISECONDS = 400;

const explorer = new Bridge<ModelApi>(createModelWorker);
/** What the worker has open. A worker that died is replaced by one with another `api`, which has nothing open. */
let opened: { api: Remote<ModelApi>; weights: TrainedWeights; sandbox: Sandbox } | undefined;

function ask<Answer>({ design, weights }: KeptModel, question: ModelQuestion<Answer>): Promise<Answer> {
  return explorer.call((api) => {
    if (opened?.api !== api || opened.weights !== weights) {
      opened?.sandbox.close();
      opened = { api, weights, sandbox: new Sandbox() };
      void api.open(design, weights, proxy(opened.sandbox.run));
    }
    return question(api);
  });
}

export const secondsToTrain = (design: Design): Promise<number> => explorer.call((api) => api.secondsToTrain(design));

export interface ModelAnswer<Answer> {
  /** While `isAwaited`, it is the answer to an earlier question about the same model. */
  readonly answer?: Answer;
  readonly failure?: string;
  readonly isAwaited: boolean;
}

interface Answered<Answer> extends Omit<ModelAnswer<Answer>, 'isAwaited'> {
  readonly model: KeptModel;
  readonly question: ModelQuestion<Answer>;
}

/** The latest answer to a question. The model and the question must keep their identities between renders. */
export function useModelAnswer<Answer>(model?: KeptModel, question?: ModelQuestion<Answer>): ModelAnswer<Answer> {
  const [last, setLast] = useState<Answered<Answer>>();
  const [schedule] = useState(latestOnly);
  useEffect(() => {
    if (!model || !question) return;
    schedule(() =>
      ask(model, question).then(
        (answer) => setLast({ model, question, answer }),
        (error: unknown) => setLast({ model, question, failure: messageOf(error) }),
      ),
    );
  }, [model, question, schedule]);
  if (!model || !question) return { isAwaited: false };
  if (last?.model !== model) return { isAwaited: true };
  return { answer: last.answer, failure: last.failure, isAwaited: last.question !== question };
}

export type ModelOfReport =
  | { readonly status: 'untrusted' | 'gone' | 'opening' }
  | { readonly status: 'failed'; readonly failure: string }
  | { readonly status: 'ready'; readonly model: KeptModel; readonly difference?: ScoreDifference };

/** Weights stay in use while they are on screen, even if the cache drops them meanwhile. */
function useKeptModel(design: Design, key: string): KeptModel | undefined {
  useTrainedModels(({ revision }) => revision);
  const [held, hold] = useState<{ key: string; model: KeptModel }>();
  const own = held?.key === key ? held.model : undefined;
  const weights = keptWeightsOf(design);
  if (!weights || weights === own?.weights) return own;
  const model = { design, weights };
  hold({ key, model });
  return model;
}

/** Whether `isSo` has held for a moment. */
function useHasLasted(isSo: boolean): boolean {
  const [hasLasted, setHasLasted] = useState(false);
  useEffect(() => {
    const timer = setTimeout(() => setHasLasted(isSo), DRAWING_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [isSo]);
  return isSo && hasLasted;
}

/**
 * The model that a report describes. Kept weights can be of another run of the same design, such as one that was
 * stopped, so they are first scored against the report.
 */
export function useModelOfReport(design: Design, report: TrialReport): ModelOfReport {
  const mayRun = useMayRun(design);
  const model = useKeptModel(design, keyOfRun(design));
  const mayOpen = useHasLasted(report.isOver);
  // Each further run that finishes brings a new report, in which this run's results are the same.
  const resultsText = useMemo(() => JSON.stringify(resultsOfRun(report, design.trial.seed)), [report, design]);
  const question = useMemo(
    (): ModelQuestion<ScoreDifference | undefined> => (api) => api.firstDifference(JSON.parse(resultsText)),
    [resultsText],
  );
  const { answer: difference, failure, isAwaited } = useModelAnswer(mayRun && mayOpen ? model : undefined, question);
  if (!mayRun) return { status: 'untrusted' };
  if (!model) return { status: 'gone' };
  if (isAwaited || !mayOpen) return { status: 'opening' };
  if (failure) return { status: 'failed', failure };
  if (difference && !wereTrainedAgain(model.weights)) return { status: 'gone' };
  return { status: 'ready', model, difference };
}
