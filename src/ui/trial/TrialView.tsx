/** The Trial tab: the controls, and the trial or the opened results that are on screen. */
import './trial.css';
import { type ReactNode, useDeferredValue, useEffect } from 'react';
import { withLabels } from '../../engine/design/labels';
import { useChecked } from '../state/design';
import { useResults } from '../state/results';
import { prepareTraining, useTrial } from '../state/trial';
import { useTrialEstimate } from '../state/trial-estimate';
import { readKeptTrials, shownTrialOf, useTrialList } from '../state/trial-list';
import { useMayRun } from '../state/trust';
import { OpenedResults } from './OpenedResults';
import { TooLarge } from './TooLarge';
import { TrialControls } from './TrialControls';
import { TrialResult } from './TrialResult';

const INVITATIONS = {
  facts:
    'A tiny transformer reads this corpus, here in the page, and is then asked for its facts. Each edit is fine-tuned after that, to see whether it takes, ripples, or breaks other facts.',
  sequences:
    'A tiny transformer trains on these rows, here in the page, and is tested on the other splits against chance and the best shortcut.',
};

export default function TrialView(): ReactNode {
  const { design } = useChecked();
  const mayRun = useMayRun(design);
  const estimated = useTrialEstimate(design);
  const { estimate } = estimated;
  // The trials are drawn at low priority, so that typing goes on between the charts.
  const list = useDeferredValue(useTrialList());
  const liveId = useDeferredValue(useTrial((state) => state.liveId));
  const failure = useTrial((state) => state.failure) ?? estimated.failure;
  const file = useResults((state) => state.file);
  useEffect(() => {
    prepareTraining();
    // A font that arrives later has the whole page laid out again, and the first answers of a model need this one.
    document.fonts.load(`1em ${getComputedStyle(document.body).getPropertyValue('--mono')}`).catch(() => undefined);
    void readKeptTrials();
    // Another tab may have kept or removed trials meanwhile.
    window.addEventListener('focus', readKeptTrials);
    return () => window.removeEventListener('focus', readKeptTrials);
  }, []);
  const shown = shownTrialOf(list);
  const isRefused = estimated.design === design && estimate?.problem !== undefined;
  const isTooLarge = estimate !== undefined && (estimate.isTooLarge || estimate.problem !== undefined);
  return (
    <div className="preview-content trial">
      <TrialControls
        design={mayRun && !isRefused ? design : undefined}
        estimate={estimate}
        isValid={design !== undefined}
      />
      {failure && (
        <p className="card trial-note problem" role="alert">
          The trial ended: {withLabels(failure)}
        </p>
      )}
      {design && isTooLarge && <TooLarge estimate={estimate} />}
      {file && <OpenedResults file={file} design={design} trials={list.trials} />}
      {shown && (
        <TrialResult
          key={shown.id}
          trial={shown}
          trials={list.trials}
          variant={list.variant}
          isLive={shown.id === liveId}
        />
      )}
      {!shown && !file && design && !isTooLarge && (
        <div className="trial-invitation">
          <h2>Does a model learn this design?</h2>
          <p>{INVITATIONS[design.kind]}</p>
          <p>Trained one yourself? Drop the results.json of the bundle's probe.py here.</p>
        </div>
      )}
    </div>
  );
}
