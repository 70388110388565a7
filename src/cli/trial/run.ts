/** Runs a trial in the terminal: checks its size, shows its progress, prints the results and saves the model. */
import { setImmediate } from 'node:timers/promises';
import { formatDuration } from '../../engine/bundle/writing/progress';
import type { Design } from '../../engine/design/design';
import { InputError } from '../../engine/settings/problem';
import { trialEstimateOf } from '../../trial/planning/estimate';
import type { ScaledDown } from '../../trial/planning/scale-down';
import { latentWarning } from '../../trial/results/latent-verdict';
import { curveName, progressOf, resultsJson, type TrialReport } from '../../trial/results/report';
import { Trial } from '../../trial/trial';
import { vmRunner } from '../code-runner';
import { printProblem, statusLine } from '../terminal';
import { describeTrial } from './describe';
import { saveModel } from './save';

/** A trial that would take longer starts only if its steps were given. */
const MAX_UNASKED_SECONDS = 900;

export interface TrialFlags {
  readonly json?: boolean;
  readonly saveModel?: string;
  readonly force?: boolean;
  readonly scaleDown?: boolean;
  readonly allowCode?: boolean;
}

function describeChanges({ changes }: ScaledDown): string {
  return changes.map(({ path, before, after }) => `${path} from ${before} to ${after}`).join(', ');
}

/** The design itself, or its smaller copy if it is too large and that was asked for. */
function triable(design: Design, flags: TrialFlags): Design {
  const { seconds, problem, isTooLarge, smaller: small } = trialEstimateOf(design);
  if (!isTooLarge) return design;
  if (small && flags.scaleDown) {
    printProblem('warning', `This is a scaled-down copy, with ${describeChanges(small)}.`);
    return small.design;
  }
  const offer = small ? ` --scale-down tries a copy with ${describeChanges(small)}.` : '';
  if (problem) throw new InputError({ ...problem, fix: problem.fix + offer });
  const cause = `This trial would take about ${formatDuration(seconds)}.`;
  if (seconds > MAX_UNASKED_SECONDS && design.trial.steps === null)
    throw new InputError({ cause, fix: `Give --steps to run it all the same.${offer}` });
  printProblem('warning', cause + offer);
  return design;
}

function describeProgress(report: TrialReport, seconds: number): string {
  const { name, steps, stepsDone } = report.phases.findLast((phase) => phase.stepsDone > 0) ?? report.phases[0];
  const loss = report.curves[curveName(name, 'train_loss')]?.at(-1)?.[1].toFixed(3);
  const done = progressOf(report);
  return `${name.slice(0, 24)}: step ${stepsDone} of ${steps}, loss ${loss}, about ${formatDuration((seconds * (1 - done)) / done)} left`;
}

/** Trains to the end, and prints the results. */
async function trainAndReport(design: Design, flags: TrialFlags, signal?: AbortSignal): Promise<Trial> {
  const trial = await Trial.start(design, flags.allowCode ? vmRunner() : undefined);
  const status = statusLine();
  try {
    while (!trial.isOver) {
      await trial.advance();
      status.show((seconds) => describeProgress(trial.report(), seconds));
      // Signals and timers are heard only between turns of the event loop.
      await setImmediate();
      signal?.throwIfAborted();
    }
  } finally {
    status.clear();
    trial.dispose();
  }
  const warning = latentWarning(trial.report());
  if (warning) printProblem('warning', `${warning.finding} ${warning.context}`);
  process.stdout.write(flags.json ? resultsJson(trial.report(), design) : describeTrial(trial.report()));
  return trial;
}

export async function runTrial(given: Design, flags: TrialFlags): Promise<void> {
  const design = triable(given, flags);
  if (flags.saveModel === undefined) {
    await trainAndReport(design, flags);
    return;
  }
  // The results are printed first, so that a failure to save does not lose them.
  await saveModel({ folder: flags.saveModel, design, force: Boolean(flags.force) }, async (signal) =>
    (await trainAndReport(design, flags, signal)).modelFiles(),
  );
}
