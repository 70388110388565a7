/** Shows one trial: its answer, the other trials beside it, and the details of one of its variants. */
import { memo, type ReactNode, useMemo } from 'react';
import { isSweep } from '../../engine/design/sweep';
import { countOf } from '../../engine/settings/numbers';
import type { Experiment } from '../../trial/experiment/experiment';
import { runCountsOf } from '../../trial/results/comparison';
import { runsOf } from '../../trial/results/estimates';
import { describeIntervals } from '../../trial/results/wording';
import type { ListedTrial } from '../../worker/trial-storage';
import { shownVariantOf } from '../state/trial-list';
import { Failures } from './Failures';
import { SweepLead } from './SweepLead';
import { similarModels } from './similar-trials';
import { TrialHeader } from './TrialHeader';
import { TrialList } from './TrialList';
import { trialName, trialTone } from './trial-names';
import { VariantPicker } from './VariantPicker';
import { VariantResult } from './VariantResult';

/** Says so if the answer does not rest on all the runs that the design asks for. */
function caveatOn(experiment: Experiment, isLive: boolean): string | undefined {
  const { planned, finished, failed } = runCountsOf(experiment);
  const share = `${finished} of ${countOf(planned, 'run')}`;
  if (finished === planned) return undefined;
  if (isLive) return planned > 1 ? `Not final: ${share} finished.` : 'Not final.';
  return finished + failed < planned ? `Stopped after ${share}.` : `This rests on ${share}, as ${failed} failed.`;
}

interface TrialResultProps {
  readonly trial: ListedTrial;
  readonly trials: readonly ListedTrial[];
  /** The index of the variant that the user picked, if any. */
  readonly variant?: number;
  readonly isLive: boolean;
}

export const TrialResult = memo(function TrialResult({ trial, trials, variant, isLive }: TrialResultProps): ReactNode {
  const { experiment } = trial;
  const { design, variants } = experiment;
  const picked = shownVariantOf(experiment, variant);
  const [name, tone] = [trialName(trial, trials), trialTone(trial)];
  const model = useMemo(
    () => picked.report && { name, tone, design: picked.design, report: picked.report },
    [name, tone, picked],
  );
  const similar = useMemo(() => similarModels(picked.design, trial, trials), [picked.design, trial, trials]);
  const caveat = caveatOn(experiment, isLive);
  const intervals = describeIntervals(Math.max(...variants.map(({ report }) => (report ? runsOf(report).length : 1))));
  const header = <TrialHeader trial={trial} name={name} hasModel={Boolean(picked.report?.isOver)} />;
  const overview = (
    <>
      <Failures experiment={experiment} />
      {trials.length > 1 && <TrialList trials={trials} shown={trial} />}
    </>
  );
  if (!isSweep(design))
    return (
      <>
        {header}
        {model ? (
          <VariantResult design={design} model={model} similar={similar} caveat={caveat} intervals={intervals}>
            {overview}
          </VariantResult>
        ) : (
          overview
        )}
      </>
    );
  return (
    <>
      {header}
      <SweepLead experiment={experiment} caveat={caveat} intervals={intervals} />
      {overview}
      <section aria-label="One variant" className="preview-content variant">
        <header className="variant-header">
          <h2>One variant</h2>
          <VariantPicker experiment={experiment} />
        </header>
        {model ? (
          <VariantResult
            design={design}
            model={model}
            similar={similar}
            caveat={caveatOn({ design, variants: [picked] }, isLive)}
          />
        ) : (
          <p className="card trial-note">No run of this variant has finished{isLive && ' yet'}.</p>
        )}
      </section>
    </>
  );
});
