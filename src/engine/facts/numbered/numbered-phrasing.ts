/** Writes a fact in numbered words, by filling the gaps of a template. */
import type { Stream } from '../../random/hash';
import { type Fact, NONE, OBJECT_NESTED } from '../graph/fact';
import type { BulkPrinter, PhrasedWord, Phrasing, PlacedFacts } from '../language/language';
import { bulkPrinter } from './bulk-printer';
import { Fillers } from './fillers';
import type { SentenceForms } from './sentence-forms';
import { FILLER_GAP, HEAD_GAP, REFUSAL, RELATIONSHIP_GAP, refusing, TAIL_GAP, type Template } from './template';
import { TextPrinter, type TextTemplate, textTemplatesOf } from './text-templates';
import { type FactWords, factWordsOf, spell, type Vocabulary } from './vocabulary';

const PARTS = new Map([
  [HEAD_GAP, 'head'],
  [RELATIONSHIP_GAP, 'relationship'],
  [TAIL_GAP, 'tail'],
] as const);

export class NumberedPhrasing implements Phrasing {
  readonly hasEvenLengths: boolean;
  private readonly factWords: readonly FactWords[];
  private readonly fillers: Fillers;
  private readonly printer: TextPrinter;
  /** By kind of fact, and then by form. They are made when the first sentence is printed. */
  private texts: TextTemplate[][] | undefined;
  private refusals: TextTemplate[] | undefined;

  /** `forms` chooses a template for each sentence of the corpus. Without it, there is only one template. */
  constructor(
    private readonly vocabulary: Vocabulary,
    fillerStream: Stream,
    private readonly templates: readonly Template[],
    private readonly forms?: SentenceForms,
  ) {
    this.hasEvenLengths = !forms;
    this.factWords = factWordsOf(vocabulary);
    this.fillers = new Fillers(vocabulary, fillerStream);
    this.printer = new TextPrinter(vocabulary.digits, this.fillers);
  }

  write(tokens: Int32Array, start: number, fact: Fact, id: number): number {
    const template = this.templates[this.formOf(id)];
    const { head, relationship, tail } = this.factWords[fact.kind];
    let position = start;
    for (let place = 0; place < template.length; place++) {
      const entry = template[place];
      if (entry >= 0) tokens[position++] = entry;
      else if (entry === FILLER_GAP) tokens[position++] = this.fillers.at(id, place);
      else if (entry === RELATIONSHIP_GAP) position = relationship.write(tokens, position, fact.relationship, 0);
      else if (entry === HEAD_GAP)
        position = head.write(tokens, position, fact.head, fact.kind === OBJECT_NESTED ? fact.relationship : 0);
      else if (fact.tail !== NONE) position = tail.write(tokens, position, fact.tail, fact.relationship);
      else for (const token of REFUSAL) tokens[position++] = token;
    }
    return position;
  }

  print(text: DataView, start: number, fact: Fact, id: number): number {
    if (fact.tail === NONE) {
      this.refusals ??= textTemplatesOf(this.vocabulary, refusing(this.templates[0]));
      return this.printer.print(text, start, this.refusals[fact.kind], fact, id);
    }
    this.texts ??= this.textsByKind();
    return this.printer.print(text, start, this.texts[fact.kind][this.formOf(id)], fact, id);
  }

  words(fact: Fact, id: number): PhrasedWord[] {
    const template = this.templates[this.formOf(id)];
    // Each of the three gaps takes up to two tokens.
    const written = new Int32Array(template.length + 3);
    this.write(written, 0, fact, id);
    let end = 0;
    return Array.from(template, (entry) => {
      const part = PARTS.get(entry as typeof HEAD_GAP);
      const isRefusal = part === 'tail' && fact.tail === NONE;
      const range = part && !isRefusal ? this.factWords[fact.kind][part] : undefined;
      const start = end;
      end += isRefusal ? REFUSAL.length : (range?.tokensPerWord ?? 1);
      const tokens = Array.from(written.subarray(start, end));
      const text = tokens.map((token) => spell(this.vocabulary, token)).join('');
      return { role: range?.role ?? 'grammar', text, tokens, part };
    });
  }

  inBulk(facts: PlacedFacts, ending: string): BulkPrinter | undefined {
    const { vocabulary, templates, fillers, forms } = this;
    return bulkPrinter({ vocabulary, templates, fillers, forms }, facts, ending);
  }

  private formOf(id: number): number {
    return this.forms ? this.forms.indexOf(id) : 0;
  }

  private textsByKind(): TextTemplate[][] {
    const byForm = this.templates.map((template) => textTemplatesOf(this.vocabulary, template));
    return this.factWords.map((_, kind) => byForm.map((byKind) => byKind[kind]));
  }
}
