/**
 * What a trial trains on and tests. Facts and sequences are both turned into this form, so the run handles them alike.
 */

import type { Shortcut } from '../../engine/analysis/baselines/shortcuts';
import type { ScoredUnit, SetOutline } from '../../engine/analysis/baselines/test-sets';
import type { ChartBand as Stage } from '../../engine/analysis/charts/chart';
import type { Tone } from '../../engine/analysis/charts/tones';
import type { Content } from '../../engine/formats/bytes/content';
import type { ChoiceInRow } from '../../engine/sequences/generator';
import type { Examples } from '../../model/batch';
import type { TokenSettings } from '../../model/export';
import type { Bound } from '../../model/free/learner';
import type { LogitsReader, Scores } from '../../model/scores';
import type { Weights } from '../../model/weights';

export const PRETRAIN = 'pretrain';

/** Labels are as in a bundle: as many as the tokens, not shifted, and -100 where there is no loss. */
export interface TrialRow {
  readonly tokens: Int32Array;
  readonly labels: Int32Array;
  /** For a probe that asks for an object, the answers that it could have. */
  readonly choices?: AnswerChoices;
  /** For a probe whose answer an edit should change, the answer that the corpus gives it. */
  readonly oldAnswer?: Int32Array;
  /** In a batch for unlearning, whether the row is one to forget. */
  readonly isForgotten?: boolean;
  /** In a batch for ROME, the position of the subject's last token. */
  readonly subjectEnd?: number;
}

/** The tokens of each object of a relationship, and of a refusal. */
export interface AnswerChoices {
  readonly objects: readonly Int32Array[];
  readonly refusal: Int32Array;
}

export interface TestSet {
  readonly outline: SetOutline;
  /** About how many tokens a row has. */
  readonly width: number;
  /** The set's first rows, which are a fair sample of it. */
  first(count: number): Promise<TrialRow[]>;
  /** The hidden choice that the generator makes for each row, and how to read it back from the tokens. */
  readonly secret?: { readonly name: string; read(tokens: Int32Array): ChoiceInRow };
}

/** A model for one phase. */
export interface PhaseModel {
  /** Makes one update, and returns a value for each of the model's curves, among them `train_loss`. */
  step(rows: readonly TrialRow[], learningRate: number): Readonly<Record<string, number>>;
  /** Scores each position without sight of later tokens. A model with a latent adds its ELBO. */
  score(examples: Examples, readLogits?: LogitsReader): Scores & { readonly bound?: Bound };
  weights(): Weights;
  dispose(): void;
}

export interface Phase {
  /** The name is `pretrain`, or starts with an edit's folder. */
  readonly name: string;
  /** The name of the phase whose weights it starts from. By default it starts from new ones. */
  readonly startsFrom?: string;
  /** For an edit, its method in words, and whether that trains against the true answers in place of the edit's rows. */
  readonly method?: string;
  readonly unlearns?: boolean;
  readonly steps: number;
  readonly learningRate: number;
  readonly stages: readonly Stage[];
  /** The watched sets get a curve during training. The tested sets are all scored at the end. */
  readonly watched: readonly TestSet[];
  readonly tested: readonly TestSet[];
  batchAt(step: number): Promise<TrialRow[]>;
  /** Makes the model, with its objective and the weights that it may change. By default that is the plan's own. */
  modelOf?(weights: Weights): PhaseModel | Promise<PhaseModel>;
}

/** The most tokens that a sample shows before its answer. */
export const SHOWN_TOKENS = 24;

export interface AnswerWord {
  readonly text: string;
  readonly tone: Tone;
  /** Whether the word follows the one before it without a space, as a comma does. */
  readonly isJoined?: boolean;
}

export interface CorpusOutline {
  readonly passesPerStep: number;
  /** The mean number of sentences that give a stated fact in one pass, and how many of those are questions. */
  readonly exposures: number;
  readonly questions: number;
  /** Whether every fact is known to have exactly the mean number of exposures. */
  readonly isEven: boolean;
}

/** The stated facts that tell nothing of each other, and their entropy. */
export interface Information {
  readonly facts: number;
  readonly bits: number;
  /** Probes of a sample of those facts. */
  readonly rows: readonly TrialRow[];
}

/** The baselines that take a while to work out. Training does not need them, so it starts before they are known. */
export interface SlowBaselines {
  /** The lowest loss that pretraining can reach, in nats for each scored token, where it is known. */
  readonly lowestLoss?: number;
  /** The best shortcut of each set whose outline has none, by the set's name. */
  readonly shortcuts?: Readonly<Record<string, Shortcut>>;
}

export interface TrialData {
  readonly scores: ScoredUnit;
  /** Pretraining, and then each edit. */
  readonly phases: readonly Phase[];
  /** The phases that test whether forgotten facts can be relearned. Their weights are not kept. */
  readonly relearning?: readonly Phase[];
  readonly corpus?: CorpusOutline;
  readonly information?: Information;
  readonly specialTokens: TokenSettings;
  /** What samples show in place of a refusal whose own tokens would not say that it is one. */
  readonly refusal?: string;
  slowBaselines(): Promise<SlowBaselines>;
  tokenizerFiles(): Record<string, Content>;
  wordOf(token: number): AnswerWord;
}
