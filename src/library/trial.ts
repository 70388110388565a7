/** Runs a design's trial in the calling thread, one run after another. */
import { vmRunner } from '../cli/code-runner';
import { InputError } from '../engine/settings/problem';
import { localRunner, type Runner } from '../trial/experiment/runner';
import { Scheduler } from '../trial/experiment/scheduler';
import { trialEstimateOf } from '../trial/planning/estimate';
import { resultsJson } from '../trial/results/results-json';
import type { DesignContents } from './loaded-design';
import type { TrialOptions, TrialResults } from './types';

const nextTurn = (): Promise<void> => new Promise((resolve) => setTimeout(resolve));

export async function trialResultsOf(
  { opened: design, runCode }: DesignContents,
  { signal, onProgress }: TrialOptions,
): Promise<TrialResults> {
  signal?.throwIfAborted();
  const { problem } = trialEstimateOf(design);
  if (problem) throw new InputError(problem);

  const local = localRunner(runCode && vmRunner);
  // Timers, and with them the program's other work and its signal, run only between turns of the event loop.
  const runner: Runner = { ...local, advance: () => nextTurn().then(local.advance) };
  const experiment = await new Scheduler(design, {
    runners: [runner],
    onProgress({ share }) {
      // An error here leaves the scheduler's loop, so the runner is asked for no further step.
      signal?.throwIfAborted();
      onProgress?.(share);
    },
  }).run();

  if (experiment.variants.some(({ report }) => report)) return JSON.parse(resultsJson(experiment));
  const [{ problems, message }] = experiment.variants[0].failures;
  throw problems ? new InputError(...problems) : new Error(message);
}
