/** Rows as the model takes them, and how well it answers them. */
import { sumOf } from '../../engine/arithmetic/sum';
import { NO_LOSS } from '../../engine/rows/batch';
import type { Examples } from '../../model/batch';
import type { Bound } from '../../model/free/learner';
import type { AnswerWord, TrialData, TrialRow } from '../data/trial-data';
import type { TrialReport } from '../results/report';
import type { TrialModel } from './trial-model';

/** A sample shows this much of what stands before its answer. */
export const SHOWN_TOKENS = 24;

/** Each length is compiled anew, so there are only two to a doubling. */
function paddedLength(length: number): number {
  let step = 4;
  while (4 * step < length) step *= 2;
  return Math.max(step, Math.ceil(length / step) * step);
}

/** A position's label becomes that of the position before it, from which it is predicted. Padding has no loss. */
export function examplesOf(rows: readonly TrialRow[], leastLength = 0): Examples {
  const length = paddedLength(rows.reduce((most, { tokens }) => Math.max(most, tokens.length - 1), leastLength));
  const tokens = new Int32Array(rows.length * length);
  const labels = new Int32Array(rows.length * length).fill(NO_LOSS);
  for (const [place, row] of rows.entries()) {
    tokens.set(row.tokens.subarray(0, -1), place * length);
    labels.set(row.labels.subarray(1), place * length);
  }
  const lengths = Int32Array.from(rows, (row) => Math.max(0, row.tokens.length - 1));
  return { rows: rows.length, length, tokens, labels, lengths };
}

export interface Sample {
  readonly prompt: readonly AnswerWord[];
  /** Whether the start of the prompt is left out. */
  readonly isCut: boolean;
  readonly right: readonly AnswerWord[];
  readonly given: readonly AnswerWord[];
  readonly isRight: boolean;
}

export interface Score {
  readonly rows: number;
  readonly accuracy: number;
  /** In nats for each scored token. */
  readonly loss: number;
  readonly bound?: Bound;
  /** Some of the first rows, with both right and wrong answers where there are both. */
  samples(count: number): Sample[];
}

export async function score(
  model: TrialModel,
  rows: readonly TrialRow[],
  { scores, wordOf }: TrialData,
): Promise<Score> {
  const examples = examplesOf(rows);
  const { losses, predictions, bound } = await model.score(examples);
  const guessAt = (row: number, place: number): number => predictions[row * examples.length + place - 1];
  const placesOf = ({ labels }: TrialRow): number[] =>
    [...labels.keys()].filter((place) => place > 0 && labels[place] !== NO_LOSS);
  /** Each is the places that have to be right together. */
  const answers = rows.flatMap((row, index) =>
    (scores === 'probes' ? [placesOf(row)] : placesOf(row).map((place) => [place])).map((places) => ({
      index,
      places,
      isRight: places.every((place) => guessAt(index, place) === row.labels[place]),
    })),
  );
  const tokens = sumOf(answers, ({ places }) => places.length);
  const sampleOf = ({ index, places, isRight }: (typeof answers)[number]): Sample => ({
    prompt: Array.from(rows[index].tokens.subarray(Math.max(0, places[0] - SHOWN_TOKENS), places[0]), wordOf),
    isCut: places[0] > SHOWN_TOKENS,
    right: places.map((place) => wordOf(rows[index].labels[place])),
    given: places.map((place) => wordOf(guessAt(index, place))),
    isRight,
  });
  return {
    rows: rows.length,
    accuracy: answers.filter(({ isRight }) => isRight).length / Math.max(1, answers.length),
    loss: sumOf(losses) / Math.max(1, tokens),
    bound,
    samples(count) {
      const lastOfRows = answers.filter(({ index }, place) => answers[place + 1]?.index !== index);
      const [right, wrong] = [true, false].map((wanted) => lastOfRows.filter(({ isRight }) => isRight === wanted));
      const shownWrong = wrong.slice(0, Math.max(Math.floor(count / 3), count - right.length));
      return [...right.slice(0, count - shownWrong.length), ...shownWrong].map(sampleOf);
    },
  };
}

/** The facts' information less the loss of their answers. It is a lower bound, so below 0 it says nothing. */
export async function bitsHeld(model: TrialModel, { information }: TrialData): Promise<TrialReport['bits']> {
  if (!information) return undefined;
  const { facts, bits, rows } = information;
  const { losses } = await model.score(examplesOf(rows));
  const lost = (sumOf(losses) / Math.LN2) * (facts / rows.length);
  return { learned: Math.max(0, bits - lost), of: bits };
}
