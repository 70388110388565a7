/** The random filler words of the `nonsense` grammar. */
import type { FillerDraws } from '../../kernels/sentences';
import { below, type Stream } from '../../random/hash';
import { grammarWord, NONSENSE_FILLERS, type Vocabulary } from './vocabulary';

/** This keeps apart the counters from which the fillers of two sentences are hashed. Changing it changes the data. */
const FILLER_STRIDE = 32;

export class Fillers {
  private tokens: Int32Array | undefined;

  constructor(
    private readonly vocabulary: Vocabulary,
    private readonly stream: Stream,
  ) {}

  /** The token for the filler gap at a place of a sentence's template. */
  at(id: number, place: number): number {
    return this.allTokens()[below(this.stream, id * FILLER_STRIDE + place, NONSENSE_FILLERS)];
  }

  /** What a kernel needs to draw the same fillers. Only a grammar that has fillers has their tokens. */
  draws(areUsed: boolean): FillerDraws {
    return { tokens: areUsed ? this.allTokens() : new Int32Array(), stream: this.stream, stride: FILLER_STRIDE };
  }

  private allTokens(): Int32Array {
    this.tokens ??= new Int32Array(NONSENSE_FILLERS).map((_, filler) => grammarWord(this.vocabulary, `W${filler}`));
    return this.tokens;
  }
}
