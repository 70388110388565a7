/** Compiles a grammar's pattern into a template: a list of tokens with gaps for a fact's words. */
import {
  ANSWER_MARKER,
  END_OF_TEXT,
  FULL_STOP,
  grammarWord,
  OBJECT_MARKER,
  QUESTION_MARKER,
  RELATIONSHIP_MARKER,
  SUBJECT_MARKER,
  type Vocabulary,
} from './vocabulary';

/** A sentence with gaps. An entry of 0 or more is a token, and a negative one is one of the gaps below. */
export type Template = Int32Array;

export const HEAD_GAP = -1;
export const RELATIONSHIP_GAP = -2;
export const TAIL_GAP = -3;
export const FILLER_GAP = -4;

/** Probe files are token streams too; these IDs, just past the vocabulary, are spelled as their separators. */
export const tabToken = (vocabulary: Vocabulary): number => vocabulary.size;
export const newlineToken = (vocabulary: Vocabulary): number => vocabulary.size + 1;

const SYMBOLS: Record<string, number> = {
  SS: SUBJECT_MARKER,
  RR: RELATIONSHIP_MARKER,
  OO: OBJECT_MARKER,
  QQ: QUESTION_MARKER,
  AA: ANSWER_MARKER,
  '{s}': HEAD_GAP,
  '{r}': RELATIONSHIP_GAP,
  '{o}': TAIL_GAP,
  '?': FILLER_GAP,
};

/** A pattern lists markers, gaps and grammar words by name, with spaces between: `SS {s} W0 W1 RR {r} W2 OO {o}`. */
function compile(vocabulary: Vocabulary, pattern: string): number[] {
  const names = pattern.split(' ').filter(Boolean);
  return names.map((name) => SYMBOLS[name] ?? grammarWord(vocabulary, name));
}

export function sentenceTemplate(vocabulary: Vocabulary, pattern: string): Template {
  return Int32Array.from([...compile(vocabulary, pattern), FULL_STOP, END_OF_TEXT]);
}

/** The prompt, a tab and the answer. */
export function promptTemplate(vocabulary: Vocabulary, prompt: string, answer: string): Template {
  return Int32Array.from([...compile(vocabulary, prompt), tabToken(vocabulary), ...compile(vocabulary, answer)]);
}

/** One line of a probe file. */
export function probeTemplate(vocabulary: Vocabulary, prompt: string, answer: string): Template {
  return Int32Array.from([...promptTemplate(vocabulary, prompt, answer), newlineToken(vocabulary)]);
}
