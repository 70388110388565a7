/** Writes a fact as tokens, by filling the gaps of a template. */
import { below, type Stream } from '../../random/hash';
import { oncePer } from '../../settings/once-per';
import { type Fact, OBJECT_NESTED } from '../graph/fact';
import { FILLER_GAP, HEAD_GAP, RELATIONSHIP_GAP, type Template } from './template';
import { grammarWord, NONSENSE_FILLERS, type Vocabulary, type WordRange } from './vocabulary';

/** No template gives more tokens than this. */
export const MAX_SENTENCE_TOKENS = 32;
/** Keeps apart the counters from which the fillers of two sentences are hashed. Changing it changes the data. */
const FILLER_STRIDE = 32;

export interface FactWords {
  readonly head: WordRange;
  readonly relationship: WordRange;
  readonly tail: WordRange;
}

/** The words that each kind of fact is made of, indexed by FactKind. */
export const factWordsOf = oncePer((vocabulary: Vocabulary): readonly FactWords[] => {
  const { subjects, objects, nestedObjects } = vocabulary;
  return [
    { head: subjects, relationship: vocabulary.relationships, tail: objects },
    { head: subjects, relationship: vocabulary.subjectNestedRelationships, tail: nestedObjects },
    { head: objects, relationship: vocabulary.objectNestedRelationships, tail: nestedObjects },
  ];
});

/** Turns facts into tokens by filling the gaps of templates. */
export class Phrasing {
  private readonly words: readonly FactWords[];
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
    return this.fillers[below(this.fillerStream, id * FILLER_STRIDE + place, NONSENSE_FILLERS)];
  }
}
