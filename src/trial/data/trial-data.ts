/** What a trial trains on and tests. Facts and sequences each make one, and the run knows nothing of either. */

import type { ScoredUnit, SetOutline } from '../../engine/analysis/baselines/test-sets';
import type { ChartBand as Stage } from '../../engine/analysis/charts/chart';
import type { Tone } from '../../engine/analysis/charts/tones';
import type { Content } from '../../engine/formats/bytes/content';
import { streamOf, substream } from '../../engine/random/hash';
import { Permutation } from '../../engine/random/permutation';
import type { ChoiceInRow } from '../../engine/sequences/generator';
import type { TokenSettings } from '../../model/export';

export const PRETRAIN = 'pretrain';

/** Labels are as in a bundle: as many as the tokens, not shifted, and -100 where there is no loss. */
export interface TrialRow {
  readonly tokens: Int32Array;
  readonly labels: Int32Array;
}

export interface TestSet {
  readonly outline: SetOutline;
  /** About how many tokens a row has. */
  readonly width: number;
  /** Its first rows, which are a fair sample. */
  first(count: number): Promise<TrialRow[]>;
  /** As its generator's. */
  readonly secret?: { readonly name: string; read(tokens: Int32Array): ChoiceInRow };
}

export interface Phase {
  /** `pretrain`, or an edit's folder. An edit starts from the weights that pretraining ended with. */
  readonly name: string;
  readonly steps: number;
  readonly learningRate: number;
  readonly stages: readonly Stage[];
  /** In nats for each scored token, where it is known. */
  readonly lowestLoss?: number;
  /** The sets that get a curve, and all that are tested at the end. */
  readonly watched: readonly TestSet[];
  readonly tested: readonly TestSet[];
  batchAt(step: number): Promise<TrialRow[]>;
}

export interface AnswerWord {
  readonly text: string;
  readonly tone: Tone;
}

export interface CorpusOutline {
  readonly passesPerStep: number;
  /** The mean number of sentences that give a stated fact in one pass, and how many of those are questions. */
  readonly exposures: number;
  readonly questions: number;
  /** Whether every fact is known to have just that many. */
  readonly isEven: boolean;
}

/** The stated facts that tell nothing of each other, and their entropy. */
export interface Information {
  readonly facts: number;
  readonly bits: number;
  /** Probes of some of them. */
  readonly rows: readonly TrialRow[];
}

export interface TrialData {
  readonly scores: ScoredUnit;
  readonly phases: readonly Phase[];
  readonly corpus?: CorpusOutline;
  readonly information?: Information;
  readonly specialTokens: TokenSettings;
  tokenizerFiles(): Record<string, Content>;
  wordOf(token: number): AnswerWord;
}

/** The indexes of each step's rows: pass after pass over all of them, each in a new order. */
export function batchOrder(seed: number, purpose: string, rows: number, batchSize: number): (step: number) => number[] {
  const stream = streamOf(seed, `batches of ${purpose}`);
  let current: { pass: number; order: Permutation } | undefined;
  return (step) =>
    Array.from({ length: batchSize }, (_, offset) => {
      const drawn = step * batchSize + offset;
      const pass = Math.floor(drawn / rows);
      if (current?.pass !== pass) current = { pass, order: new Permutation(substream(stream, pass), rows) };
      return current.order.at(drawn - pass * rows);
    });
}
