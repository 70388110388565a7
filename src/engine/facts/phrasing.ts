import { below, type Stream } from '../random/hash';
import { FILLER_GAP, HEAD_GAP, RELATIONSHIP_GAP, type Template } from './template';
import { grammarWord, NONSENSE_FILLERS, type Vocabulary, type WordRange } from './vocabulary';

export const SUBJECT_OBJECT = 0;
export const SUBJECT_NESTED = 1;
export const OBJECT_NESTED = 2;
export type FactKind = typeof SUBJECT_OBJECT | typeof SUBJECT_NESTED | typeof OBJECT_NESTED;

/**
 * One fact, by index. Its head is a subject, or an object in an object-to-nested fact; its tail is an object or a
 * nested object. Generators overwrite one of these again and again instead of making an object for each sentence.
 */
export interface Fact {
  kind: FactKind;
  head: number;
  relationship: number;
  tail: number;
}

export function blankFact(): Fact {
  return { kind: SUBJECT_OBJECT, head: 0, relationship: 0, tail: 0 };
}

/** No template gives more tokens than this. */
export const MAX_SENTENCE_TOKENS = 32;

export interface FactWords {
  readonly head: WordRange;
  readonly relationship: WordRange;
  readonly tail: WordRange;
}

/** The words that each kind of fact is made of, indexed by FactKind. */
export function factWordsOf(vocabulary: Vocabulary): FactWords[] {
  const { subjects, objects, nestedObjects } = vocabulary;
  return [
    { head: subjects, relationship: vocabulary.relationships, tail: objects },
    { head: subjects, relationship: vocabulary.subjectNestedRelationships, tail: nestedObjects },
    { head: objects, relationship: vocabulary.objectNestedRelationships, tail: nestedObjects },
  ];
}

/** Turns facts into tokens by filling the gaps of templates. */
export class Phrasing {
  private readonly words: FactWords[];
  private fillers: Int32Array | undefined;

  constructor(
    private readonly vocabulary: Vocabulary,
    private readonly fillerStream: Stream,
  ) {
    this.words = factWordsOf(vocabulary);
  }

  /** Writes one sentence and returns the position after it. Its number `id` decides the random fillers. */
  write(tokens: Int32Array, start: number, template: Template, fact: Fact, id: number): number {
    const { head, relationship, tail } = this.words[fact.kind];
    let position = start;
    for (let place = 0; place < template.length; place++) {
      const entry = template[place];
      if (entry >= 0) tokens[position++] = entry;
      else if (entry === FILLER_GAP) tokens[position++] = this.filler(id, place);
      else if (entry === RELATIONSHIP_GAP) position = relationship.write(tokens, position, fact.relationship, 0);
      else if (entry !== HEAD_GAP) position = tail.write(tokens, position, fact.tail, fact.relationship);
      else position = head.write(tokens, position, fact.head, fact.kind === OBJECT_NESTED ? fact.relationship : 0);
    }
    return position;
  }

  /** The token for the filler gap at a place of a sentence's template. */
  filler(id: number, place: number): number {
    this.fillers ??= new Int32Array(NONSENSE_FILLERS).map((_, filler) => grammarWord(this.vocabulary, `W${filler}`));
    return this.fillers[below(this.fillerStream, id * MAX_SENTENCE_TOKENS + place, NONSENSE_FILLERS)];
  }
}
