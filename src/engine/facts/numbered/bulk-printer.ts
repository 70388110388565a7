/**
 * Makes the tables from which a kernel prints many sentences at once: the tokens of each fact, and the text of each
 * template. That is several times quicker than printing them one by one, which tests hold it equal to.
 */
import { FACT_COLUMN, type GappedText, sentencePrinter, tokenRecordsOf } from '../../kernels/sentences';
import { oncePer } from '../../settings/once-per';
import { blankFact, OBJECT_NESTED } from '../graph/fact';
import { BULK_SENTENCES, type BulkPrinter, type PlacedFacts } from '../language/language';
import type { Fillers } from './fillers';
import type { SentenceForms } from './sentence-forms';
import { FILLER_GAP, HEAD_GAP, RELATIONSHIP_GAP, type Template } from './template';
import { type FactWords, factWordsOf, spell, type Vocabulary } from './vocabulary';

/** Past these, the tables would leave the processor's cache, and memory would no longer be flat. A token ID also fits 16 bits. */
const [MAX_FACTS, MAX_VOCABULARY] = [250_000, 50_000];

/** What all printers of a vocabulary share: the text of each token, and the table of tokens for each set of facts. */
const tablesOf = oncePer((vocabulary: Vocabulary) => ({
  tokens: tokenRecordsOf(vocabulary.size, 1 + vocabulary.digits, (token) => spell(vocabulary, token)),
  factRowsOf: oncePer(({ count, read }: PlacedFacts): { rows: Uint16Array; kinds: number } => {
    const [rows, fact, wordsByKind] = [new Int32Array(count * FACT_COLUMN.count), blankFact(), factWordsOf(vocabulary)];
    let kinds = 1;
    for (let place = 0, row = 0; place < count; place++, row += FACT_COLUMN.count) {
      read(place, fact);
      const { head, relationship, tail } = wordsByKind[fact.kind];
      kinds = Math.max(kinds, fact.kind + 1);
      rows[row + FACT_COLUMN.kind] = fact.kind;
      head.write(rows, row + FACT_COLUMN.head, fact.head, fact.kind === OBJECT_NESTED ? fact.relationship : 0);
      relationship.write(rows, row + FACT_COLUMN.relationship, fact.relationship, 0);
      tail.write(rows, row + FACT_COLUMN.tail, fact.tail, fact.relationship);
    }
    return { rows: new Uint16Array(rows), kinds };
  }),
}));

function gappedTextOf(vocabulary: Vocabulary, template: Template, words: FactWords, ending: string): GappedText {
  const gap = ' '.repeat(1 + vocabulary.digits);
  const gaps: number[] = [];
  const fillers: number[] = [];
  let text = '';
  for (let place = 0; place < template.length; place++) {
    const entry = template[place];
    if (entry >= 0) text += spell(vocabulary, entry);
    else if (entry === FILLER_GAP) {
      fillers.push(text.length, place);
      text += gap;
    } else {
      const part = entry === HEAD_GAP ? 'head' : entry === RELATIONSHIP_GAP ? 'relationship' : 'tail';
      for (let token = 0; token < words[part].tokensPerWord; token++, text += gap)
        gaps[FACT_COLUMN[part] + token] = text.length;
    }
  }
  return { text: text + ending, gaps, fillers };
}

export interface Wording {
  readonly vocabulary: Vocabulary;
  readonly templates: readonly Template[];
  readonly fillers: Fillers;
  /** It chooses a template for each statement. Without it, there is only one template. */
  readonly forms?: SentenceForms;
}

/** The facts must all have a tail, and the IDs must be those of statements. */
export function bulkPrinter(
  { vocabulary, templates, fillers, forms }: Wording,
  facts: PlacedFacts,
  ending: string,
): BulkPrinter | undefined {
  if (facts.count > MAX_FACTS || vocabulary.size > MAX_VOCABULARY) return undefined;
  const { tokens, factRowsOf } = tablesOf(vocabulary);
  const { rows, kinds } = factRowsOf(facts);
  const wordsByKind = factWordsOf(vocabulary).slice(0, kinds);
  const tables = {
    tokens,
    forms: templates.map((template) => wordsByKind.map((words) => gappedTextOf(vocabulary, template, words, ending))),
    facts: rows,
    fillers: fillers.draws(templates.some((template) => template.includes(FILLER_GAP))),
  };
  const print = sentencePrinter(tables, BULK_SENTENCES);
  return print && ((bytes, places, ids) => print(bytes, { places, forms: forms?.indexesOf(ids), ids }));
}
