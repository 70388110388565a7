/** Compiles a grammar's pattern into a template: a list of tokens with gaps for a fact's words. */
import { END_OF_TEXT, type Style, TAB } from '../language/language';
import {
  ANSWER_MARKER,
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

/** The two halves of a pattern. The answer of a statement goes on to its end, and that of a probe stops after its gap. */
export interface Pattern {
  readonly prompt: string;
  readonly answer: string;
}

const ENDINGS: Record<Style, number[]> = { sentence: [FULL_STOP, END_OF_TEXT], completion: [FULL_STOP], probe: [] };

export function templateOf(vocabulary: Vocabulary, { prompt, answer }: Pattern, style: Style): Template {
  const between = style === 'sentence' ? [] : [TAB];
  return Int32Array.from([
    ...compile(vocabulary, prompt),
    ...between,
    ...compile(vocabulary, answer),
    ...ENDINGS[style],
  ]);
}

/** What stands in place of a refused object. */
export const REFUSAL = [OBJECT_MARKER, OBJECT_MARKER];

export function refusing(template: Template): Template {
  return Int32Array.from([...template].flatMap((entry) => (entry === TAIL_GAP ? REFUSAL : entry)));
}
