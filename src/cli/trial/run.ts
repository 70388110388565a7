/** Runs a trial in the terminal: checks its size, shows its progress, prints the results and saves the model. */
import { availableParallelism } from 'node:os';
import { formatDuration } from '../../engine/bundle/writing/progress';
import type { Design } from '../../engine/design/design';
import { isSweep } from '../../engine/design/sweep';
import { countOf } from '../../engine/settings/numbers';
import { InputError } from '../../engine/settings/problem';
import type { Experiment } from '../../trial/experiment/experiment';
import { type ExperimentProgress, Scheduler } from '../../trial/experiment/scheduler';
import { modelFilesOf } from '../../trial/model-files';
import { trialEstimateOf } from '../../trial/planning/estimate';
import type { ScaledDown } from '../../trial/planning/scale-down';
import { latentWarning } from '../../trial/results/latent-verdict';
import { curveName } from '../../trial/results/report';
import { resultsJson } from '../../trial/results/results-json';
import { resultsCsv } from '../../trial/results/results-table';
import { describeVariant } from '../../trial/results/variant-names';
import type { TrainedWeights } from '../../trial/trial';
import { vmRunner } from '../code-runner';
import { printProblem, statusLine } from '../terminal';
import { describeExperiment } from './describe';
import { withRunners } from './runners';
import { saveModel } from './save';
import { checkTablePath, writeTable } from './table-file';

/** A run that would take longer starts only if its steps were given. */
const MAX_UNASKED_SECONDS = 900;

export interface TrialFlags {
  readonly json?: boolean;
  readonly csv?: string;
  readonly saveModel?: string;
  readonly force?: boolean;
  readonly scaleDown?: boolean;
  readonly allowCode?: boolean;
  readonly workers?: number;
}

const coresOf = ({ workers }: TrialFlags): number => workers ?? availableParallelism();

function describeChanges({ changes }: ScaledDown): string {
  return changes.map(({ path, before, after }) => `${path} from ${before} to ${after}`).join(', ');
}

/** The design itself, or its smaller copy if it is too large and that was asked for. */
function triable(design: Design, flags: TrialFlags): Design {
  const { seconds, problem, isTooLarge, smaller: small } = trialEstimateOf(design, coresOf(flags));
  if (small && flags.scaleDown) {
    printProblem('warning', `This is a scaled-down copy, with ${describeChanges(small)}.`);
    return small.design;
  }
  const offer = small ? ` --scale-down tries a copy with ${describeChanges(small)}.` : '';
  if (problem) throw new InputError({ ...problem, fix: problem.fix + offer });
  if (!isTooLarge) return design;
  const cause = `This trial would take about ${formatDuration(seconds)}.`;
  if (seconds > MAX_UNASKED_SECONDS && design.trial.steps === null && !('trial.steps' in design.sweep))
    throw new InputError({ cause, fix: `Give --steps to run it all the same.${offer}` });
  printProblem('warning', cause + offer);
  return design;
}

function describeProgress({ live, runs, runsDone, share }: ExperimentProgress, seconds: number): string {
  const left = `about ${formatDuration((seconds * (1 - share)) / share)} left`;
  if (!live || runs > 1) return `${runsDone} of ${runs} runs done, ${left}`;
  const { name, steps, stepsDone } = live.phases.findLast((phase) => phase.stepsDone > 0) ?? live.phases[0];
  const loss = live.curves[curveName(name, 'train_loss')]?.at(-1)?.[1].toFixed(3);
  return `${name.slice(0, 24)}: step ${stepsDone} of ${steps}, loss ${loss}, ${left}`;
}

interface Trained {
  readonly experiment: Experiment;
  /** The weights of the first run that finished, by the order of seeds, if they are to be saved. */
  readonly weights?: TrainedWeights;
  readonly wasStopped: boolean;
}

/** Ctrl-C ends several runs early, and keeps those that have finished. `signal` ends them and keeps nothing. */
async function train(design: Design, flags: TrialFlags, signal?: AbortSignal): Promise<Trained> {
  const { runs, workers, seconds } = trialEstimateOf(design, coresOf(flags));
  const status = statusLine();
  let first: { run: number; weights: TrainedWeights } | undefined;
  let wasStopped = false;
  const experiment = await withRunners(workers, Boolean(flags.allowCode), async (runners) => {
    const scheduler = new Scheduler(design, {
      runners,
      onProgress: (progress) => status.show((elapsed) => describeProgress(progress, elapsed)),
      onWeights({ run }, weights) {
        if (flags.saveModel !== undefined && run < (first?.run ?? runs)) first = { run, weights };
      },
    });
    const stop = (): void => {
      wasStopped = true;
      scheduler.stop();
    };
    if (signal) signal.addEventListener('abort', stop);
    else if (runs > 1) process.once('SIGINT', stop);
    const cost = `${runs} runs on ${countOf(workers, 'worker')} will take about ${formatDuration(seconds)}.`;
    if (runs > 1) process.stderr.write(`${cost}\n`);
    return scheduler.run().finally(() => process.off('SIGINT', stop));
  }).finally(status.clear);
  signal?.throwIfAborted();
  return { experiment, weights: first?.weights, wasStopped };
}

/** Prints the results, and writes the table. */
function report({ experiment }: Trained, flags: TrialFlags): void {
  const { variants } = experiment;
  const [first] = variants.flatMap((variant) => variant.report ?? []);
  if (!first) {
    const [failure] = variants.flatMap(({ failures }) => failures);
    throw failure?.problems ? new InputError(...failure.problems) : new Error(failure?.message ?? 'No run finished.');
  }
  for (const variant of variants) {
    const where = isSweep(experiment.design) ? `With ${describeVariant(variant)}: ` : '';
    const warning = variant.report && latentWarning(variant.report);
    if (warning) printProblem('warning', `${where}${warning.finding} ${warning.context}`);
    for (const { seed, message } of variant.failures)
      printProblem('warning', `${where}The run with seed ${seed} failed, and is left out. ${message}`);
  }
  process.stdout.write(flags.json ? resultsJson(experiment) : describeExperiment(experiment, first));
  if (flags.csv !== undefined) writeTable(flags.csv, resultsCsv(experiment));
}

/** What was finished has been printed and saved by now, but a script must still be told that runs are missing. */
function checkWhole({ experiment, wasStopped }: Trained): void {
  if (wasStopped) throw new Error('The trial was stopped. The results leave out the runs that had not finished.');
  const failed = experiment.variants.flatMap(({ failures }) => failures).length;
  if (failed > 0) throw new Error(`${countOf(failed, 'run')} failed. The results are those of the others.`);
}

export async function runTrialCommand(given: Design, flags: TrialFlags): Promise<void> {
  const design = triable(given, flags);
  if (flags.csv !== undefined) checkTablePath(flags.csv, Boolean(flags.force));
  if (flags.saveModel === undefined) {
    const trained = await train(design, flags);
    report(trained, flags);
    return checkWhole(trained);
  }
  if (isSweep(design)) {
    const fix = 'Take the sweep out of the design and set the values of one variant, which gives the same model.';
    throw new InputError({ field: '--save-model', cause: 'A sweep has a model for each variant.', fix });
  }
  let trained: Trained | undefined;
  // The results are printed first, so that a failure to save does not lose them.
  await saveModel({ folder: flags.saveModel, design, force: Boolean(flags.force) }, async (signal) => {
    trained = await train(design, flags, signal);
    report(trained, flags);
    const runCode = flags.allowCode ? vmRunner() : undefined;
    return modelFilesOf(design, trained.weights ?? {}, resultsJson(trained.experiment), runCode);
  });
  if (trained) checkWhole(trained);
}
