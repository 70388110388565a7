/** A few of a model's answers, to show beside the right ones. */
import { answeredRow, promptTokensOf } from '../data/probe-rows';
import { type AnswerWord, SHOWN_TOKENS, type TrialData } from '../data/trial-data';
import { type Score, type ScoredAnswer, score } from './scoring';
import type { TrialModel } from './trial-model';

export interface Sample {
  readonly prompt: readonly AnswerWord[];
  /** Whether the start of the prompt is left out. */
  readonly isCut: boolean;
  readonly right: readonly AnswerWord[];
  readonly given: readonly AnswerWord[];
  readonly isRight: boolean;
  /** After an edit: the label of the probe's group, and whether the edit broke it. */
  readonly group?: string;
  readonly isBroken?: boolean;
}

/**
 * The model's own answer to a probe. The guesses of a scored answer each follow the right tokens, so after a wrong one
 * they are not what the model would write. It writes for as long as its tokens begin some object or the refusal.
 */
function writtenAnswer(model: TrialModel, { rows }: Score, { row, guesses, isRight }: ScoredAnswer): readonly number[] {
  const { choices } = rows[row];
  if (isRight || !choices) return guesses;
  const written = guesses.slice(0, 1);
  const isUnfinished = (tokens: Int32Array) =>
    tokens.length > written.length && written.every((token, place) => token === tokens[place]);
  while ([...choices.objects, choices.refusal].some(isUnfinished)) {
    const next = answeredRow([...promptTokensOf(rows[row]), ...written], written.slice(0, 1));
    written.push(score(model, [next], 'probes').answers[0].guesses[0]);
  }
  return written;
}

export function sampleAnswerOf(
  model: TrialModel,
  found: Score,
  answer: ScoredAnswer,
  { wordOf, refusal }: TrialData,
): Sample {
  const { tokens, labels, choices } = found.rows[answer.row];
  const [start] = answer.places;
  const wordsOf = (given: readonly number[]): AnswerWord[] =>
    refusal && String(given) === String(choices?.refusal) ? [{ text: refusal, tone: 'grammar' }] : given.map(wordOf);
  return {
    prompt: Array.from(tokens.subarray(Math.max(0, start - SHOWN_TOKENS), start), wordOf),
    isCut: start > SHOWN_TOKENS,
    right: wordsOf(answer.places.map((place) => labels[place])),
    given: wordsOf(writtenAnswer(model, found, answer)),
    isRight: answer.isRight,
  };
}

/** The last answers of some of the first rows, with both right and wrong ones where there are both. */
export function mixedAnswers({ answers }: Score, count: number): ScoredAnswer[] {
  const lastOfRows = answers.filter(({ row }, place) => answers[place + 1]?.row !== row);
  const [right, wrong] = [true, false].map((wanted) => lastOfRows.filter(({ isRight }) => isRight === wanted));
  const shownWrong = wrong.slice(0, Math.max(Math.floor(count / 3), count - right.length));
  return [...right.slice(0, count - shownWrong.length), ...shownWrong];
}
