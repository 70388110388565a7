/** The store of the trial that is under way, and the actions that start, pause and stop it on the trial workers. */
import { create } from 'zustand';
import type { Design } from '../../engine/design/design';
import { messageOf } from '../../engine/settings/message-text';
import { InputError } from '../../engine/settings/problem';
import type { Experiment } from '../../trial/experiment/experiment';
import { type ExperimentProgress, newPretrainedModels, Scheduler } from '../../trial/experiment/scheduler';
import { WorkerRunner } from '../../worker/trial-runner';
import type { ListedTrial } from '../../worker/trial-storage';
import { keepWeights } from './trained-models';
import { estimateTrial } from './trial-estimate';
import { keepTrial, listTrial, newTrial, showTrial, unlistTrial } from './trial-list';
import { mayRun } from './trust';

/** However many workers report, the page is drawn again at most this often. */
const DRAW_MILLISECONDS = 250;
/** The next trial's worker starts this long after a trial, since it would take a core from the drawing of the results. */
const NEXT_WORKER_MILLISECONDS = 2000;

interface TrialState {
  readonly status: 'idle' | 'running' | 'paused' | 'stopping';
  /** The trial that is under way and its progress, from its first step on. */
  readonly liveId?: string;
  readonly progress?: ExperimentProgress;
  /** Why the last trial ended with no results at all. */
  readonly failure?: string;
}

export const useTrial = create<TrialState>(() => ({ status: 'idle' }));

const pretrained = newPretrainedModels();
/** This runner's worker is started ahead of time, so that the first point comes at once. */
const firstRunner = new WorkerRunner();

/** The experiment without the runs that were still under way. */
function finishedPartOf({ design, variants }: Experiment): Experiment {
  return {
    design,
    variants: variants.map(({ report, ...variant }) => ({
      ...variant,
      report: report?.isOver ? { ...report, liveCurves: undefined } : undefined,
    })),
  };
}

/** One trial, from the click on Train until its results are listed. */
class Training {
  private readonly runners = [firstRunner];
  private scheduler: Scheduler | undefined;
  private trial: ListedTrial | undefined;
  private latest: ExperimentProgress | undefined;
  private drawTimer: ReturnType<typeof setTimeout> | undefined;
  private isAborted = false;

  constructor(
    private readonly design: Design,
    private readonly isShown: boolean,
  ) {}

  async run(): Promise<void> {
    const { workers, problem } = await estimateTrial(this.design);
    if (problem) throw new InputError(problem);
    if (this.isAborted) return;
    while (this.runners.length < workers) this.runners.push(new WorkerRunner());
    this.scheduler = new Scheduler(this.design, {
      runners: this.runners,
      pretrained,
      onWeights: (run, weights) => keepWeights(run.design, weights),
      onProgress: (progress) => this.take(progress),
    });
    this.scheduler.setPaused(useTrial.getState().status === 'paused');
    await this.scheduler.run();
  }

  setPaused(isPaused: boolean): void {
    this.scheduler?.setPaused(isPaused);
  }

  stop(): void {
    this.scheduler?.stop();
  }

  /** Ends the workers in the middle of their work. The runs that this cuts off do not count as failed. */
  abort(): void {
    this.isAborted = true;
    this.stop();
    for (const runner of this.runners) runner.close();
  }

  /** Gives the workers' memory back and keeps the finished runs. If there are none, it returns why, if a run failed. */
  finish(): string | undefined {
    clearTimeout(this.drawTimer);
    this.abort();
    if (!this.trial || !this.latest) return undefined;
    const experiment = finishedPartOf(this.latest.experiment);
    if (experiment.variants.some(({ report }) => report)) {
      void keepTrial({ ...this.trial, experiment });
      return undefined;
    }
    unlistTrial(this.trial.id);
    return experiment.variants.flatMap(({ failures }) => failures)[0]?.message;
  }

  private take(progress: ExperimentProgress): void {
    if (this.isAborted) return;
    this.latest = progress;
    if (this.trial) this.drawTimer ??= setTimeout(() => this.draw(), DRAW_MILLISECONDS);
    else {
      this.trial = newTrial(progress.experiment);
      if (this.isShown) showTrial(this.trial.id);
      this.draw();
    }
  }

  private draw(): void {
    this.drawTimer = undefined;
    if (!this.trial || !this.latest) return;
    listTrial({ ...this.trial, experiment: this.latest.experiment });
    useTrial.setState({ liveId: this.trial.id, progress: this.latest });
  }
}

let training: Training | undefined;

export function prepareTraining(): void {
  if (!training) firstRunner.prepare();
}

/**
 * Trains every run of a design, unless a trial is under way or the design has code that the user has not agreed to.
 * With `isShown` false, the trial that is on screen stays there.
 */
export async function train(design: Design, { isShown = true } = {}): Promise<void> {
  if (training || !mayRun(design)) return;
  prepareTraining();
  training = new Training(design, isShown);
  useTrial.setState({ status: 'running', failure: undefined });
  const refusal = await training.run().then(() => undefined, messageOf);
  const failure = training.finish() ?? refusal;
  training = undefined;
  useTrial.setState({ status: 'idle', liveId: undefined, progress: undefined, failure });
  setTimeout(prepareTraining, NEXT_WORKER_MILLISECONDS);
}

export function togglePause(): void {
  const { status } = useTrial.getState();
  if (status !== 'running' && status !== 'paused') return;
  useTrial.setState({ status: status === 'paused' ? 'running' : 'paused' });
  training?.setPaused(status === 'running');
}

/**
 * Stops the trial and keeps its finished runs. If there are none, the first is tested as it is. Before the first step,
 * or on a second call, it ends at once.
 */
export function stop(): void {
  if (!training) return;
  const { status, progress } = useTrial.getState();
  if (status === 'stopping' || !progress) training.abort();
  else training.stop();
  useTrial.setState({ status: 'stopping' });
}
