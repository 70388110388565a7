/** Trains and tests a model through one phase of a trial, such as pretraining or an edit. */
import { MEASURED_PROBES } from '../../engine/analysis/baselines/probe-baselines';
import { JUDGED } from '../../engine/analysis/baselines/shortcuts';
import type { Point } from '../../engine/analysis/charts/chart';
import { sumOf } from '../../engine/arithmetic/sum';
import { learningRateAt, type Weights } from '../../model';
import { type Phase, PRETRAIN, type TestSet, type TrialData } from '../data/trial-data';
import { checkpointsOf, curveName, LOSS_POINTS, type Result, TEST_POINTS } from '../results/report';
import { mixedAnswers, type Sample, sampleAnswerOf } from './sample-answers';
import type { Sampling } from './sampling';
import { type LearnedBits, learnedBitsOf, type Score, score } from './scoring';
import { brokenProbesOf, type SetTest, testSet } from './set-result';
import type { TrialModel } from './trial-model';

/** How many tokens of a set are scored for one point of its curve, and for its final result. */
const [WATCHED_TOKENS, TESTED_TOKENS] = [2000, JUDGED.tokens];
const SAMPLES = 6;
/** After an edit, this many answers are shown of each group that should change, and of the broken facts of each group. */
const SAMPLES_OF_GROUP = 2;

/** What a phase has found so far, as plain data. */
export interface PhaseState {
  stepsDone: number;
  /** The number of tokens read, without padding. */
  tokens: number;
  readonly curves: Record<string, readonly Point[]>;
  samples: Sample[];
  /** The final test of each set, by its name. */
  readonly tests: Record<string, SetTest>;
  sampling?: Sampling;
  bits?: LearnedBits;
  /** The trained weights, once the last step is done. */
  weights?: Weights;
}

export const newPhaseState = (): PhaseState => ({ stepsDone: 0, tokens: 0, curves: {}, samples: [], tests: {} });

export function resultsOfPhase({ name: phase, startsFrom, tested }: Phase, { tests }: PhaseState): Result[] {
  const start = startsFrom !== undefined && startsFrom !== PRETRAIN && { starts_from: startsFrom };
  return tested.flatMap(({ outline: { name: set, chance } }) =>
    tests[set] ? { phase, set, ...tests[set].scores, chance, ...start } : [],
  );
}

export class PhaseRun {
  private readonly lossSteps: ReadonlySet<number>;
  private readonly testSteps: ReadonlySet<number>;
  /** The set whose answers are shown while the phase runs. */
  private readonly shown: TestSet;
  /** The measures of each step since the last point of the curves. */
  private measures: Readonly<Record<string, number>>[] = [];

  /** It writes to `state`. For an edit, `before` is the state of the phase that it starts from. */
  constructor(
    private readonly phase: Phase,
    private readonly state: PhaseState,
    private readonly model: TrialModel,
    private readonly trialData: TrialData,
    private readonly before?: PhaseState,
  ) {
    const { steps, watched } = phase;
    this.lossSteps = new Set(checkpointsOf(steps, LOSS_POINTS));
    this.testSteps = new Set(checkpointsOf(steps, TEST_POINTS).slice(1, -1));
    this.shown = watched.find(({ outline }) => outline.decides || outline.fate === 'taught') ?? watched[0];
  }

  /** Runs one step, and the tests for the curves that are due after it. */
  async step(): Promise<void> {
    const { phase, state, model } = this;
    const rows = await phase.batchAt(state.stepsDone);
    this.measures.push(model.step(rows, learningRateAt(state.stepsDone, phase.steps, phase.learningRate)));
    state.tokens += sumOf(rows, ({ tokens }) => tokens.length);
    state.stepsDone++;
    if (this.lossSteps.has(state.stepsDone)) this.plotSteps();
    if (this.testSteps.has(state.stepsDone)) for (const set of phase.watched) await this.score(set, WATCHED_TOKENS);
  }

  /** Tests the model as it is, on each set that has no final test yet, and keeps its weights. */
  async finish(): Promise<void> {
    const { phase, state, model, trialData, before } = this;
    this.plotSteps();
    const editSamples: Sample[] = [];
    for (const set of phase.tested.filter(({ outline }) => !state.tests[outline.name])) {
      const { name } = set.outline;
      const found = await this.score(set, TESTED_TOKENS);
      state.tests[name] = testSet(model, found, trialData.scores, before?.tests[name]?.outcomes);
      if (before && phase.watched.includes(set))
        editSamples.push(...this.samplesOfGroup(set, found, before.tests[name]));
    }
    if (before) state.samples = editSamples;
    if (phase.name === PRETRAIN) {
      state.sampling ??= await model.sample?.(this.shown, trialData);
      state.bits ??= learnedBitsOf(model, trialData);
    }
    state.weights ??= model.weights();
  }

  dispose(): void {
    this.model.dispose();
  }

  private plot(measure: string, value: number, set?: string): void {
    const { curves, stepsDone } = this.state;
    const name = curveName(this.phase.name, measure, set);
    curves[name] = [...(curves[name] ?? []).filter(([step]) => step < stepsDone), [stepsDone, value]];
  }

  private plotSteps(): void {
    const { measures } = this;
    for (const name of Object.keys(measures[0] ?? {}))
      this.plot(name, sumOf(measures, (own) => own[name]) / measures.length);
    this.measures = [];
  }

  private async score(set: TestSet, tokens: number): Promise<Score> {
    const { model, trialData } = this;
    const { name, rows } = set.outline;
    const tested = await set.first(Math.min(rows, MEASURED_PROBES, Math.ceil(tokens / set.width)));
    const found = score(model, tested, trialData.scores);
    if (!this.phase.watched.includes(set)) return found;
    this.plot('accuracy', found.accuracy, name);
    this.plot('loss', found.loss, name);
    if (found.bound) this.plot('elbo', found.bound.elbo, name);
    if (set === this.shown) {
      this.state.samples = mixedAnswers(found, SAMPLES).map((answer) =>
        sampleAnswerOf(model, found, answer, trialData),
      );
    }
    return found;
  }

  /** Some answers of a group that an edit should change, and some of the facts that it broke. */
  private samplesOfGroup({ outline: { name, label, fate } }: TestSet, found: Score, before: SetTest): Sample[] {
    const { outcomes } = this.state.tests[name];
    if (!fate || !outcomes || !before.outcomes) return [];
    // A method of unlearning never trains on the edit's own answers, so it shows what became of the true ones.
    const { unlearns } = this.phase;
    const hasNewAnswers = fate === 'taught' || fate === 'follows';
    if (unlearns && hasNewAnswers) return [];
    const broken = fate === 'replaced' ? [] : brokenProbesOf(before.outcomes, outcomes);
    const shown = new Set([
      ...(hasNewAnswers || (unlearns && fate === 'replaced') ? mixedAnswers(found, SAMPLES_OF_GROUP) : []),
      ...found.answers.filter(({ row }) => broken[row]).slice(0, SAMPLES_OF_GROUP),
    ]);
    return Array.from(shown, (answer) => ({
      ...sampleAnswerOf(this.model, found, answer, this.trialData),
      group: label,
      isBroken: broken[answer.row],
    }));
  }
}
