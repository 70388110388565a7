/** Writes the sentences of a corpus as text. This is the hottest path of a facts bundle. */
import type { Corpus } from '../../facts/corpus/corpus';
import type { FactsDataset } from '../../facts/dataset';
import { blankFact, type Fact } from '../../facts/graph/fact';
import { BULK_SENTENCES, type BulkPrinter, type SentenceParts } from '../../facts/language/language';
import { copyText } from '../../kernels/copy-text';
import { joinTexts, LEAST_IDS, type Texts } from '../../kernels/kernels';
import type { Size } from '../bytes/content';
import { TextBuffer } from './text-buffer';

/** Keeping a repeat's text pays while it stays in the processor's cache and is used several times. */
const MAX_KEPT_SENTENCES = 100_000;
const MIN_KEPT_REPEATS = 10;
const SAMPLED_SENTENCES = 500;

/** Prints each sentence anew. One instance serves a corpus's files in turn, since they share its buffer. */
export class CorpusText {
  private made: TextBuffer | undefined;

  constructor(protected readonly corpus: Corpus) {}

  protected get buffer(): TextBuffer {
    this.made ??= new TextBuffer(this.corpus.world.language);
    return this.made;
  }

  /** The text of some rows, without those whose fact fails `keeps`. */
  *chunks(from: number, to: number, keeps?: (fact: Fact) => boolean): Generator<Uint8Array> {
    for (let row = from; row < to; row += BULK_SENTENCES)
      yield this.buffer.bytes.subarray(0, this.print(row, Math.min(BULK_SENTENCES, to - row), keeps));
  }

  protected print(firstRow: number, count: number, keeps?: (fact: Fact) => boolean): number {
    const { view } = this.buffer;
    const { phrasing } = this.corpus;
    let end = 0;
    this.corpus.visit(firstRow, count, (fact, id, follows) => {
      if (!keeps || keeps(fact)) end = phrasing.print(view, end, fact, id, follows);
    });
    return end;
  }
}

/** A writer that prepares something for each slot, which is a fact's place within one repeat of all facts. */
abstract class SlotText extends CorpusText {
  private readonly slots = new Int32Array(BULK_SENTENCES);

  /** The slot of each sentence, or -1 for one that is no statement. */
  protected slotsOf(ids: Float64Array): { slots: Int32Array; areAllStatements: boolean } {
    const slots = this.slots.subarray(0, ids.length);
    return { slots, areAllStatements: this.corpus.world.index.statements.slotsOf(ids, slots) };
  }
}

/** Prints each statement once, and copies that text for its repeats. */
class RepeatedText extends SlotText {
  private readonly fact = blankFact();
  private readonly kept: Texts;

  constructor(corpus: Corpus, statementBytes: number) {
    super(corpus);
    const lengths = new Uint8Array(corpus.world.index.statements.slots);
    // Texts are copied 32 bytes at a time, which is four floats.
    const stride = 4 * Math.ceil(statementBytes / 32);
    const text = new Float64Array(lengths.length * stride);
    const { view } = this.buffer;
    for (let slot = 0; slot < lengths.length; slot++) {
      lengths[slot] = this.putSentence(0, slot);
      for (let part = 0; part < stride; part++) text[slot * stride + part] = view.getFloat64(8 * part, true);
    }
    this.kept = { text, lengths, stride };
  }

  protected override print(firstRow: number, count: number, keeps?: (fact: Fact) => boolean): number {
    if (keeps) return super.print(firstRow, count, keeps);
    const ids = this.corpus.idsOf(firstRow, count);
    const { slots, areAllStatements } = this.slotsOf(ids);
    const joined = areAllStatements ? joinTexts(this.buffer.bytes, 0, this.kept, slots) : undefined;
    return joined ?? this.copy(ids, slots);
  }

  private copy(ids: Float64Array, slots: Int32Array): number {
    const { view } = this.buffer;
    const { text, lengths, stride } = this.kept;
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
    const { fact, corpus } = this;
    corpus.sentences.read(id, fact);
    return corpus.phrasing.print(this.buffer.view, start, fact, id);
  }
}

/** Reads each fact once, and prints its statements in bulk, each in a form of its own. */
class BulkText extends SlotText {
  constructor(
    corpus: Corpus,
    private readonly printer: BulkPrinter,
  ) {
    super(corpus);
  }

  protected override print(firstRow: number, count: number, keeps?: (fact: Fact) => boolean): number {
    if (keeps) return super.print(firstRow, count, keeps);
    const ids = this.corpus.idsOf(firstRow, count);
    return this.printer(this.buffer.bytes, this.slotsOf(ids).slots, ids);
  }
}

/** Lists the parts of many sentences, and has a kernel join their texts. */
class JoinedText extends CorpusText {
  private readonly listed: Int32Array;
  private canJoin = true;

  constructor(
    corpus: Corpus,
    private readonly parts: SentenceParts,
  ) {
    super(corpus);
    this.listed = new Int32Array(BULK_SENTENCES * parts.mostParts);
  }

  protected override print(firstRow: number, count: number, keeps?: (fact: Fact) => boolean): number {
    if (keeps || !this.canJoin || count < LEAST_IDS) return super.print(firstRow, count, keeps);
    const { listed, parts } = this;
    let end = 0;
    this.corpus.visit(firstRow, count, (fact, id, follows) => {
      end = parts.list(listed, end, fact, id, follows);
    });
    const joined = joinTexts(this.buffer.bytes, 0, parts.texts, listed.subarray(0, end));
    this.canJoin = joined !== undefined;
    return joined ?? super.print(firstRow, count);
  }
}

/** The quickest writer for all the shards of a corpus. */
export function shardTextOf(corpus: Corpus): CorpusText {
  const { language, index, counts } = corpus.world;
  const { count, slots } = index.statements;
  const isWorthKeeping = count >= MIN_KEPT_REPEATS * slots;
  if (isWorthKeeping && count === counts.sentences && counts.disputedFacts === 0) {
    // The statements of the first repeat have their slots as their IDs.
    const printer = corpus.phrasing.inBulk?.({ count: slots, read: (id, fact) => corpus.sentences.read(id, fact) }, '');
    if (printer) return new BulkText(corpus, printer);
  }
  const { repeatedBytes } = language.corpus;
  if (isWorthKeeping && repeatedBytes && slots <= MAX_KEPT_SENTENCES) return new RepeatedText(corpus, repeatedBytes);
  const parts = language.corpus.asParts?.();
  return parts ? new JoinedText(corpus, parts) : new CorpusText(corpus);
}

/** The size of the corpus as text: by arithmetic, or else from the bytes that its first sentences take for a token. */
export function corpusTextSize({ corpus, corpusSize, counts, language }: FactsDataset): Size {
  if (corpusSize.bytes !== undefined) return { bytes: corpusSize.bytes, exact: true };
  const sampled = Math.min(counts.sentences, SAMPLED_SENTENCES);
  const [view, tokens] = [new DataView(new ArrayBuffer(language.maxBytes)), new Int32Array(language.maxTokens)];
  let [sampleBytes, sampleTokens] = [0, 0];
  corpus.visit(0, sampled, (fact, id, follows) => {
    sampleBytes += corpus.phrasing.print(view, 0, fact, id, follows);
    sampleTokens += corpus.phrasing.write(tokens, 0, fact, id, follows);
  });
  return { bytes: Math.round((corpusSize.tokens / sampleTokens) * sampleBytes), exact: sampled === counts.sentences };
}
