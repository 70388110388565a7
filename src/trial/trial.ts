/**
 * One run of a trial: trains a tiny model on a design, phase by phase, and tests it. The caller asks for each step, and
 * pauses the run by not asking.
 */

import { checkedDesign } from '../engine/design/checked-code';
import type { Design } from '../engine/design/design';
import type { CodeRunner } from '../engine/sequences/custom-code';
import { InputError } from '../engine/settings/problem';
import { drawWeights, type Weights } from '../model';
import { trialDataOf } from './data/design-data';
import { isOfEdit } from './data/phase-names';
import { type Phase, PRETRAIN, type SlowBaselines, type TestSet, type TrialData } from './data/trial-data';
import { architectureOf } from './planning/architecture';
import { type TrialPlan, trialPlanOf } from './planning/plan';
import type { PhaseReport, TrialReport } from './results/report';
import { freeModel } from './training/free-model';
import { newPhaseState, PhaseRun, type PhaseState, resultsOfPhase } from './training/phase-run';
import { plainModel } from './training/trial-model';

const MODELS = { transformer: plainModel, free_transformer: freeModel };

/** The weights that each finished phase ended with, by the phase's name. */
export type TrainedWeights = Readonly<Record<string, Weights>>;

export class Trial {
  /** Each phase with its state: pretraining, the edits, and then any relearning. */
  private readonly states: ReadonlyMap<Phase, PhaseState>;
  /** The phases that are not over, in the order in which they run. */
  private waiting: Phase[];
  private running: PhaseRun | undefined;
  private baselines: SlowBaselines | undefined;

  /**
   * Throws an InputError if the design cannot be tried. `pretrained` comes from a run of a design that differs only
   * in its edits, and saves pretraining again.
   */
  static async start(asked: Design, runCode?: CodeRunner, pretrained?: PhaseState): Promise<Trial> {
    const design = await checkedDesign(asked, runCode);
    const plan = trialPlanOf(design);
    if (plan.problem) throw new InputError(plan.problem);
    return new Trial(plan, await trialDataOf(design, plan, runCode), pretrained);
  }

  private constructor(
    private readonly plan: TrialPlan,
    private readonly trialData: TrialData,
    pretrained?: PhaseState,
  ) {
    const phases = [...trialData.phases, ...(trialData.relearning ?? [])];
    const stateOf = ({ name }: Phase) => (name === PRETRAIN && structuredClone(pretrained)) || newPhaseState();
    this.states = new Map(phases.map((phase) => [phase, stateOf(phase)]));
    // An edit may start from one that is listed after it.
    const withStarts = (phase: Phase): Phase[] => {
      const start = this.startOf(phase);
      return [...(start ? withStarts(start) : []), phase];
    };
    this.waiting = [...new Set(phases.flatMap(withStarts))];
  }

  get isOver(): boolean {
    return this.waiting.length === 0;
  }

  /** Runs one step, and the tests that are due after it. Wait for each call before the next. */
  async advance(): Promise<void> {
    const [phase] = this.waiting;
    if (!phase) return;
    const [run, state] = [await this.runOf(phase), this.stateOf(phase)];
    if (state.stepsDone < phase.steps) await run.step();
    // The first step is reported without them, so that a curve starts at once.
    if (state.stepsDone > 1 || state.stepsDone === phase.steps) await this.findBaselines();
    if (state.stepsDone < phase.steps) return;
    await run.finish();
    this.dispose();
    this.waiting.shift();
  }

  /** Ends the run early, and tests the model as it is. */
  async stop(): Promise<void> {
    const [phase] = this.waiting;
    await this.findBaselines();
    if (phase && this.stateOf(phase).stepsDone > 0) await (await this.runOf(phase)).finish();
    this.dispose();
    this.waiting = [];
  }

  dispose(): void {
    this.running?.dispose();
    this.running = undefined;
  }

  report(): TrialReport {
    const { settings, parameters, schedules } = this.plan;
    const { scores, corpus, phases, relearning = [] } = this.trialData;
    const { tokens, bits, sampling } = this.stateOf(phases[0]);
    const reportOf = (phase: Phase): PhaseReport => {
      const { name, method, unlearns, steps, stages, watched } = phase;
      const lowestLoss = name === PRETRAIN ? this.baselines?.lowestLoss : undefined;
      const { stepsDone, samples } = this.stateOf(phase);
      const names = watched.map(({ outline }) => outline.name);
      return { name, method, unlearns, steps, stepsDone, stages, lowestLoss, watched: names, samples };
    };
    const outlineOf = ({ outline }: TestSet) => ({
      ...outline,
      shortcut: outline.shortcut ?? this.baselines?.shortcuts?.[outline.name],
    });
    return {
      plan: { settings, parameters, schedules },
      scores,
      sets: Object.fromEntries(phases[0].tested.map((set) => [set.outline.name, outlineOf(set)])),
      phases: phases.map(reportOf),
      relearning: relearning.length > 0 ? relearning.map(reportOf) : undefined,
      tokens,
      corpus,
      bits,
      curves: Object.assign({ train_loss: [] }, ...Array.from(this.states.values(), ({ curves }) => curves)),
      results: [...this.states].flatMap(([phase, state]) => resultsOfPhase(phase, state)),
      sampling,
      isOver: this.isOver,
    };
  }

  weights(): TrainedWeights {
    const named = this.trialData.phases.map((phase) => [phase.name, this.stateOf(phase).weights] as const);
    return Object.fromEntries(named.flatMap(([name, weights]) => (weights ? [[name, weights]] : [])));
  }

  /** What pretraining found, without the tests of any edit's probes, once all of its steps are done. */
  pretrained(): PhaseState | undefined {
    const [pretraining, ...edits] = this.trialData.phases;
    const state = this.stateOf(pretraining);
    if (!state.weights || state.stepsDone < pretraining.steps) return undefined;
    const ofCorpus = Object.entries(state.tests).filter(([set]) => !edits.some(({ name }) => isOfEdit(set, name)));
    return { ...state, tests: Object.fromEntries(ofCorpus) };
  }

  private async findBaselines(): Promise<void> {
    this.baselines ??= await this.trialData.slowBaselines();
  }

  private stateOf(phase: Phase): PhaseState {
    return this.states.get(phase) as PhaseState;
  }

  private startOf({ startsFrom }: Phase): Phase | undefined {
    return [...this.states.keys()].find(({ name }) => name === startsFrom);
  }

  /** Each phase has a model of its own, with a new optimiser. */
  private async runOf(phase: Phase): Promise<PhaseRun> {
    if (this.running) return this.running;
    const { plan, trialData } = this;
    const { settings, shape } = plan;
    const [state, start] = [this.stateOf(phase), this.startOf(phase)];
    const before = start && this.stateOf(start);
    const weights =
      state.weights ?? before?.weights ?? drawWeights(architectureOf(settings, shape).layout, settings.seed);
    const model = (await phase.modelOf?.(weights)) ?? MODELS[settings.model](plan, weights);
    this.running = new PhaseRun(phase, state, model, trialData, before);
    return this.running;
  }
}
