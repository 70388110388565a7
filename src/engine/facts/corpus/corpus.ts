/** The training sentences of a design, which can be written as tokens from any row on. */
import { streamOf } from '../../random/hash';
import { blankFact, type Fact } from '../graph/fact';
import { type ProbeForm, QUESTION_FORM, REVERSE_FORM } from '../language/grammars';
import { Phrasing } from '../language/phrasing';
import { sentenceTemplate, type Template } from '../language/template';
import type { World } from '../world';
import { orderOf } from './corpus-order';
import type { CorpusOrder, TokenRows } from './rows';
import { QUESTION, REVERSAL, Sentences } from './sentences';

export interface CorpusRow {
  readonly fact: Fact;
  /** An index into the grammar's forms, QUESTION or REVERSAL. */
  readonly form: number;
}

/** The training sentences, in the order of the files. */
export class Corpus implements TokenRows {
  readonly sentences: Sentences;
  /** Each form that some sentences have. */
  readonly forms: readonly { form: number; template: Template; sentences: number }[];
  readonly phrasing: Phrasing;
  private readonly templates: readonly Template[];
  private ids = new Float64Array(0);

  constructor(
    readonly world: World,
    readonly order: CorpusOrder = orderOf(world),
  ) {
    const { counts, design, grammar, vocabulary } = world;
    this.sentences = new Sentences(world);
    const whole = ({ prompt, answer }: ProbeForm): string => `${prompt} ${answer}`;
    const forms = [
      { form: REVERSAL, pattern: whole(REVERSE_FORM), sentences: counts.reversals },
      { form: QUESTION, pattern: whole(QUESTION_FORM), sentences: counts.questions },
      ...grammar.forms.map(({ pattern, statements }, form) => ({ form, pattern, sentences: statements })),
    ];
    this.templates = forms.map(({ pattern, sentences }) => sentenceTemplate(vocabulary, sentences > 0 ? pattern : ''));
    this.forms = forms
      .map(({ form, sentences }) => ({ form, sentences, template: this.templateOf(form) }))
      .filter(({ sentences }) => sentences > 0);
    this.phrasing = new Phrasing(vocabulary, streamOf(design.seed, 'fillers'));
  }

  fill(tokens: Int32Array, firstRow: number, count: number, keeps?: (fact: Fact) => boolean): number {
    const ids = this.idsOf(firstRow, count);
    const fact = blankFact();
    let position = 0;
    for (let offset = 0; offset < count; offset++) {
      const id = ids[offset];
      const template = this.templateOf(this.sentences.formOf(id));
      this.sentences.read(id, fact);
      if (!keeps || keeps(fact)) position = this.phrasing.write(tokens, position, template, fact, id);
    }
    return position;
  }

  /** The same rows, of which those that fail a test give no tokens. */
  filtered(keeps: (fact: Fact) => boolean): TokenRows {
    return { fill: (tokens, firstRow, count) => this.fill(tokens, firstRow, count, keeps) };
  }

  /** What some rows say, for previews. */
  describe(firstRow: number, count: number): CorpusRow[] {
    return Array.from(this.idsOf(firstRow, count), (id) => {
      const fact = blankFact();
      this.sentences.read(id, fact);
      return { fact, form: this.sentences.formOf(id) };
    });
  }

  shardOf(row: number): number {
    const { shards, sentences } = this.world.counts;
    let shard = Math.min(shards - 1, Math.floor((row / sentences) * shards));
    while (this.order.shardStart(shard) > row) shard--;
    while (this.order.shardStart(shard + 1) <= row) shard++;
    return shard;
  }

  templateOf(form: number): Template {
    return this.templates[form - REVERSAL];
  }

  /** The sentence IDs of some rows, valid until the next call. */
  idsOf(firstRow: number, count: number): Float64Array {
    if (firstRow < 0 || firstRow + count > this.world.counts.sentences) {
      throw new RangeError(`Rows ${firstRow} to ${firstRow + count} are not all in the corpus`);
    }
    if (this.ids.length < count) this.ids = new Float64Array(count);
    const ids = this.ids.subarray(0, count);
    this.order.fill(ids, firstRow);
    return ids;
  }
}

export function shardPath(shard: number): string {
  return `data/full_text_${shard}.txt`;
}
