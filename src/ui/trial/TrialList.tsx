/** Lists the trials under the questions that they answer, with each one's answer and interval on a shared scale. */
import './TrialList.css';
import { type ReactNode, useRef } from 'react';
import { labelOfValue } from '../../engine/design/labels';
import { countOf } from '../../engine/settings/numbers';
import type { Experiment } from '../../trial/experiment/experiment';
import { type ExperimentAnswer, experimentAnswerOf, runCountsOf } from '../../trial/results/comparison';
import { formatWithInterval } from '../../trial/results/wording';
import type { ListedTrial } from '../../worker/trial-storage';
import { useTrial } from '../state/trial';
import { MAX_KEPT_TRIALS, showTrial } from '../state/trial-list';
import { focusMainButton } from './focus';
import { NotKept, RemoveButton } from './TrialHeader';
import { trialName, trialTone } from './trial-names';

const answers = new WeakMap<Experiment, ExperimentAnswer | undefined>();

function answerOf({ experiment }: ListedTrial): ExperimentAnswer | undefined {
  if (!answers.has(experiment)) answers.set(experiment, experimentAnswerOf(experiment));
  return answers.get(experiment);
}

/** The number at the right end of the scale that some trials share. */
function scaleOf(trials: readonly ListedTrial[]): number {
  const found = trials.flatMap((trial) => answerOf(trial) ?? []);
  if (found.every(({ isShare }) => isShare)) return 1;
  const ends = found.flatMap(({ estimates }) => estimates.map(({ value, interval }) => interval?.[1] ?? value));
  return Math.max(...ends) || 1;
}

/** A dot for each variant's answer, on a line for its interval. The text beside it says the same. */
function Marks({ answer, scale }: { answer?: ExperimentAnswer; scale: number }): ReactNode {
  const at = (value: number): string => `${100 * Math.max(0, value / scale)}%`;
  return (
    <svg className="trial-marks" aria-hidden="true">
      <line className="track" x1="0" x2="100%" y1="50%" y2="50%" />
      {answer?.estimates.map(({ variant, value, interval }) => (
        <g key={variant}>
          <title>{`${formatWithInterval({ value, interval }, answer.isShare)}${variant && ` with ${variant}`}`}</title>
          {interval && <line className="interval" x1={at(interval[0])} x2={at(interval[1])} y1="50%" y2="50%" />}
          <circle cx={at(value)} cy="50%" r="4" />
        </g>
      ))}
    </svg>
  );
}

function describeSize({ experiment }: ListedTrial): string {
  const { design, variants } = experiment;
  const data =
    design.kind === 'facts' ? countOf(design.subjects, 'subject') : labelOfValue('generator', design.generator);
  const runs = countOf(runCountsOf(experiment).finished, 'run');
  return `${data}, ${runs}${variants.length > 1 ? ` of ${variants.length} variants` : ''}`;
}

function byQuestion(trials: readonly ListedTrial[]): [string, ListedTrial[]][] {
  const groups = new Map<string, ListedTrial[]>();
  for (const trial of trials) {
    const question = answerOf(trial)?.label ?? 'No answer yet';
    groups.set(question, [...(groups.get(question) ?? []), trial]);
  }
  return [...groups];
}

export function TrialList({ trials, shown }: { trials: readonly ListedTrial[]; shown: ListedTrial }): ReactNode {
  const liveId = useTrial((state) => state.liveId);
  const list = useRef<HTMLElement>(null);
  // The list itself disappears when only one trial is left.
  const keepFocus = (): void => (trials.length > 2 ? list.current?.focus() : focusMainButton());
  const show = (id: string): void => {
    showTrial(id);
    focusMainButton();
  };
  const rowOf = (trial: ListedTrial, scale: number): ReactNode => (
    <li key={trial.id} data-tone={trialTone(trial)} aria-current={trial.id === shown.id}>
      <div>
        <button type="button" className="trial-name" title="Show this trial" onClick={() => show(trial.id)}>
          {trialName(trial, trials)}
        </button>{' '}
        <span className="hint">{trial.id === liveId ? 'under way' : describeSize(trial)}</span>{' '}
        <NotKept trial={trial} />
      </div>
      <Marks answer={answerOf(trial)} scale={scale} />
      <span className="trial-answer">{answerOf(trial)?.text}</span>
      <RemoveButton trial={trial} onRemoved={keepFocus} />
    </li>
  );
  return (
    <section ref={list} className="card trial-list" aria-label="Trials compared" tabIndex={-1}>
      <header>
        <h2>Trials compared</h2>
        <p className="hint">This browser keeps the latest {MAX_KEPT_TRIALS}. Pick one to show it again.</p>
      </header>
      <div className="trial-questions">
        {byQuestion(trials).map(([question, own]) => (
          <div key={question}>
            <h3 className="hint">{question}</h3>
            <ul>{own.map((trial) => rowOf(trial, scaleOf(own)))}</ul>
          </div>
        ))}
      </div>
    </section>
  );
}
