/** Writes a dataset's probe files as text. */
import type { ProbeSet } from '../../facts/corpus/probes';
import { blankFact } from '../../facts/graph/fact';
import type { Vocabulary } from '../../facts/language/vocabulary';
import type { Content } from '../bytes/content';
import { BUFFERED_SENTENCES, SentenceBuffer, type TextTemplate, textTemplatesOf } from './text-templates';

/** Writes the probe files of a dataset, one at a time. Like Behemoth's, they have no newline after their last line. */
export class ProbeText {
  private buffer: SentenceBuffer | undefined;
  private readonly fact = blankFact();

  constructor(private readonly vocabulary: Vocabulary) {}

  contentOf(set: ProbeSet): Content {
    return {
      chunks: () => this.chunks(set),
      estimate: () => {
        set.read(0, this.fact);
        const { length } = textTemplatesOf(this.vocabulary, set.template)[this.fact.kind];
        return { bytes: length * set.rows - 1, exact: true };
      },
    };
  }

  private *chunks(set: ProbeSet): Generator<Uint8Array> {
    this.buffer ??= new SentenceBuffer(this.vocabulary.digits);
    const textTemplates = textTemplatesOf(this.vocabulary, set.template);
    for (let from = 0; from < set.rows; from += BUFFERED_SENTENCES) {
      const to = Math.min(set.rows, from + BUFFERED_SENTENCES);
      const end = this.print(this.buffer, set, textTemplates, from, to);
      yield this.buffer.bytes.subarray(0, to === set.rows ? end - 1 : end);
    }
  }

  private print(
    buffer: SentenceBuffer,
    set: ProbeSet,
    textTemplates: TextTemplate[],
    from: number,
    to: number,
  ): number {
    const { fact } = this;
    let end = 0;
    for (let row = from; row < to; row++) {
      set.read(row, fact);
      end = buffer.print(end, textTemplates[fact.kind], fact, set.phrasing, row);
    }
    return end;
  }
}
