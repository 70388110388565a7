/** Writes the shards of a corpus as text. This is the hottest path of a facts bundle. */
import type { Corpus } from '../../facts/corpus/corpus';
import { REVERSAL } from '../../facts/corpus/sentences';
import { blankFact } from '../../facts/graph/fact';
import { FILLER_GAP } from '../../facts/language/template';
import { joinTexts, type Texts } from '../../kernels/kernels';
import { BUFFERED_SENTENCES, copyText, SentenceBuffer, type TextTemplate, textTemplatesOf } from './text-templates';

/** Keeping a repeat's text pays while it stays in the processor's cache and is used several times. */
const MAX_KEPT_SENTENCES = 100_000;
const MIN_KEPT_REPEATS = 10;

function isWorthKeeping({ forms, world: { counts, index } }: Corpus): boolean {
  const [{ template }, ...others] = forms.filter(({ form }) => form >= 0);
  const repeatsAreAlike = others.length === 0 && !template.includes(FILLER_GAP) && counts.disputedFacts === 0;
  const { count, slots } = index.statements;
  return repeatsAreAlike && count >= MIN_KEPT_REPEATS * slots && slots <= MAX_KEPT_SENTENCES;
}

export class CorpusText {
  private readonly buffer: SentenceBuffer;
  /** The text templates by kind of fact, and then by form from REVERSAL on. */
  private readonly textTemplates: TextTemplate[][];
  private readonly fact = blankFact();
  private readonly slots = new Int32Array(BUFFERED_SENTENCES);
  /** The text of each statement of the first repeat, which later repeats copy. */
  private readonly kept: Texts | undefined;

  constructor(private readonly corpus: Corpus) {
    const { vocabulary, grammar } = corpus.world;
    this.buffer = new SentenceBuffer(vocabulary.digits);
    const byForm = Array.from({ length: grammar.forms.length - REVERSAL }, (_, place) =>
      textTemplatesOf(vocabulary, corpus.templateOf(place + REVERSAL)),
    );
    this.textTemplates = byForm[0].map((_, kind) => byForm.map((textTemplates) => textTemplates[kind]));
    this.kept = isWorthKeeping(corpus) ? this.keepRepeat() : undefined;
  }

  *chunks(from: number, to: number): Generator<Uint8Array> {
    for (let row = from; row < to; row += BUFFERED_SENTENCES) {
      const ids = this.corpus.idsOf(row, Math.min(BUFFERED_SENTENCES, to - row));
      yield this.buffer.bytes.subarray(0, this.kept ? this.copy(ids, this.slotsOf(ids), this.kept) : this.write(ids));
    }
  }

  private write(ids: Float64Array): number {
    let end = 0;
    for (let row = 0; row < ids.length; row++) end = this.putSentence(end, ids[row]);
    return end;
  }

  private keepRepeat(): Texts {
    const lengths = new Uint8Array(this.corpus.world.index.statements.slots);
    const form = this.corpus.sentences.formOf(0);
    const stride = Math.max(...this.textTemplates.map((textTemplates) => textTemplates[form - REVERSAL].text.length));
    const text = new Float64Array(lengths.length * stride);
    for (let slot = 0; slot < lengths.length; slot++) {
      lengths[slot] = this.putSentence(0, slot);
      for (let part = 0; part < stride; part++)
        text[slot * stride + part] = this.buffer.view.getFloat64(8 * part, true);
    }
    return { text, lengths, stride };
  }

  private slotsOf(ids: Float64Array): Int32Array {
    const { slots } = this;
    const { statements } = this.corpus.world.index;
    for (let row = 0; row < ids.length; row++)
      slots[row] = ids[row] < statements.count ? statements.slotOf(ids[row]) : -1;
    return slots.subarray(0, ids.length);
  }

  private copy(ids: Float64Array, slots: Int32Array, kept: Texts): number {
    const { bytes, view } = this.buffer;
    const joined = slots.includes(-1) ? undefined : joinTexts(bytes, 0, kept, slots);
    if (joined !== undefined) return joined;
    const { text, lengths, stride } = kept;
    // A loop that only reads waits for many cache misses at once, where the copy would wait for each in turn.
    let touched = 0;
    for (let row = 0; row < ids.length; row++) {
      const slot = slots[row];
      if (slot >= 0) touched += text[slot * stride] + text[(slot + 1) * stride - 1] + lengths[slot];
    }
    // Stored, or the compiler would drop that loop. The copy writes over it.
    view.setFloat64(0, touched);
    let end = 0;
    for (let row = 0; row < ids.length; row++) {
      const slot = slots[row];
      if (slot < 0) {
        end = this.putSentence(end, ids[row]);
        continue;
      }
      copyText(text, slot * stride, stride, view, end);
      end += lengths[slot];
    }
    return end;
  }

  private putSentence(start: number, id: number): number {
    const { fact } = this;
    const { sentences, phrasing } = this.corpus;
    sentences.read(id, fact);
    return this.buffer.print(start, this.textTemplates[fact.kind][sentences.formOf(id) - REVERSAL], fact, phrasing, id);
  }
}
